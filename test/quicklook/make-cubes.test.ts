import fs from "node:fs";
import path from "node:path";
import { momentMap, writeSdfits, writeSimulation } from "../../src/index";
import { openRecords } from "../../src/sdfits/read/open-records";
import { fileOf, raster, readImage } from "../imaging/maps";
import { unpacked } from "../measurement-set/layouts";
import { assertClose, assertUserError } from "../support/assertions";
import { copyOfData, describeWithData, scratchFolder } from "../support/files";
import { SOURCE, simulatedFile } from "../support/observations";
import { createSession } from "../support/session";

function makecubes(data, options = {}) {
  const session = createSession();
  const outdir = options.outdir ?? path.join(scratchFolder(), "cubes");
  const { cubes, script } = session.procs.makecubes(data, { ...options, outdir });
  const lines = fs.readFileSync(script, "utf8").split("\n");
  const calls = lines.filter((line) => line.startsWith("getmap"));
  return { ...session, outdir, cubes, lines, calls, output: session.takeOutput() };
}

/** The sum over the map of a Gaussian line in a Gaussian source, in K km/s times the telescope's beam. */
function trueFlux({ sizeDeg = 0, lines: [{ peakK, fwhmKmps }] }, frequencyHz) {
  const beamDeg = (((1.2 * 299_792_458) / frequencyHz / 100) * 180) / Math.PI;
  return peakK * fwhmKmps * 1.064467 * (1 + (sizeDeg / beamDeg) ** 2);
}

const fluxOf = ({ outfile }, halfKmps) =>
  momentMap(outfile, 0, { range: [`-${halfKmps}km/s`, `${halfKmps}km/s`] }).flux;

/** (∫k)² / ∫k² of the GJINC kernel, in pixels: the area over which it averages the noise. */
function kernelArea() {
  const jinc = (x) => [...Array(12).keys()].reduceRight((sum, m) => 1 - (sum * x * x) / (4 * (m + 1) * (m + 2)), 1);
  const rings = Array.from({ length: 189 }, (_, i) => (i + 0.5) / 100);
  const integral = (power) =>
    rings.reduce(
      (sum, r) => sum + 0.02 * Math.PI * r * (jinc((Math.PI * r) / 1.55) * Math.exp(-((r / 2.52) ** 2))) ** power,
      0,
    );
  return integral(1) ** 2 / integral(2);
}

describe("a simulated map of 16 feeds with drift, stripes and bad rows", () => {
  const REST_HZ = 88.6318e9;
  const SPACING_DEG = 0.002;
  const CHANNEL_HZ = 1e5;
  const SIGMA_K = 100 / Math.sqrt(CHANNEL_HZ * 1);
  const source = { ...SOURCE, sizeDeg: 0.002, lines: [{ peakK: 15, fwhmKmps: 4 }] };
  const fdnums = [...Array(16).keys()];
  const off = { mode: "Off", source, fdnums, integrations: 20 };
  const map = {
    mode: "Map",
    source,
    fdnums,
    rows: 13,
    integrations: 13,
    spacingDeg: SPACING_DEG,
    feedSpacingDeg: 0.0015,
  };
  const faulty = { ...map, stripeK: 2 * SIGMA_K, badFraction: 0.03 };
  function reduced(procedures, receiver) {
    const raw = path.join(scratchFolder(), "raw.fits");
    writeSimulation(raw, {
      ...{ restFrequenciesHz: [REST_HZ], polarizations: ["XX"], channelCount: 256, bandwidthHz: 256 * CHANNEL_HZ },
      ...{ tsysK: 100, integrationSeconds: 1, procedures, ...receiver },
    });
    return makecubes(raw);
  }
  const crossing = [faulty, { ...faulty, direction: "Dec" }];
  let run;
  beforeAll(() => {
    run = reduced([off, ...crossing, off], { tcalK: 10, gainDriftPerHour: 0.5 });
  }, 120_000);

  /** In the line-free channels of the middle of the map, over what the radiometer equation gives there. */
  function noiseRatio(file) {
    const { header, data } = readImage(file);
    const isInner = (pixel, axis) => Math.abs(pixel + 1 - header[`CRPIX${axis}`]) <= 10;
    const quiet = data.filter((_, i) => {
      const channel = Math.floor(i / header.NAXIS1 / header.NAXIS2);
      const isFree = Math.abs(channel - 128) > 25 && Math.abs(channel - 128) < 110;
      return isFree && isInner(i % header.NAXIS1, 1) && isInner(Math.floor(i / header.NAXIS1) % header.NAXIS2, 2);
    });
    const secondsPerPixel = 2 * 16 * (header.CDELT2 / SPACING_DEG) ** 2;
    const expectedK = SIGMA_K / Math.sqrt(secondsPerPixel * kernelArea());
    return Math.sqrt(quiet.reduce((sum, value) => sum + value * value, 0) / quiet.length) / expectedK;
  }

  /** No weave recovers the zero level, so as in any photometry it is taken from the sky around the source. */
  function fluxInAperture(file) {
    const { header } = readImage(file);
    const { values, flux } = momentMap(file, 0, { range: ["-6km/s", "6km/s"] });
    const radiusDeg = (i) =>
      header.CDELT2 *
      Math.hypot((i % header.NAXIS1) + 1 - header.CRPIX1, Math.floor(i / header.NAXIS1) + 1 - header.CRPIX2);
    const sumOf = (pixels) => pixels.filter(Number.isFinite).reduce((sum, value) => sum + value, 0);
    const inside = values.filter((_, i) => radiusDeg(i) < 0.005);
    const around = values.filter((_, i) => radiusDeg(i) >= 0.005 && radiusDeg(i) < 0.008);
    return (flux / sumOf(values)) * (sumOf(inside) - (inside.length * sumOf(around)) / around.length);
  }

  test("comes out with its flux to 2%, and the radiometer's noise to 15%", () => {
    assertClose(fluxInAperture(run.cubes[0].outfile) / trueFlux(source, REST_HZ), 1, 0.02);
    assertClose(noiseRatio(run.cubes[0].outfile), 1, 0.15);
  });

  test("does so too with a vane, and the ends of its rows as the reference", () => {
    const { cubes } = reduced([{ mode: "Vane", source, fdnums }, ...crossing], { tcalK: 0, gainDriftPerHour: 0.03 });
    assertClose(fluxInAperture(cubes[0].outfile) / trueFlux(source, REST_HZ), 1, 0.02);
    assertClose(noiseRatio(cubes[0].outfile), 1, 0.15);
  }, 120_000);

  test("owes that noise to the destriping", () => {
    const outfile = path.join(scratchFolder(), "striped.fits");
    run.procs.sdimaging(path.join(run.outdir, "LINE_if0.spectra.fits"), { outfile, gridfunction: "GJINC" });
    expect(noiseRatio(outfile)).toBeGreaterThan(1.15);
  });

  test("has its guesses announced, and its bad rows counted by reason", () => {
    expect(run.output).toMatch(
      /26 scans of 16 feeds[^]*against reference scans 1, 28[^]*lines found at -[^]*destriped/,
    );
    expect(run.warnings).toHaveLength(1);
    // 1% of 5408 spectra are of each kind, which is 54 ± 7.
    const counts = ["constant", "noisier", "with more ripple"].map(
      (kind) => RegExp(`(\\d+) ${kind}`).exec(run.warnings[0])[1],
    );
    assertClose(counts.map(Number), [54, 54, 54], 21);
  });
});

const MAP = { mode: "Map", rows: 9, integrations: 13, spacingDeg: 0.08 };
const WIDE = { ...SOURCE, lines: [{ peakK: 2, fwhmKmps: 60 }] };
const SMALL = { channelCount: 256, bandwidthHz: -6e6, polarizations: ["XX"], noise: true, integrationSeconds: 400 };
const observed = (procedures, setup = {}) =>
  simulatedFile(
    procedures.map((each) => ({ source: WIDE, ...(typeof each === "string" ? { mode: each } : each) })),
    { ...SMALL, ...setup },
  );
const FLUX = trueFlux(WIDE, 1420.4e6);

test.each([
  [
    "a vane and no reference",
    [{ mode: "Vane", fdnums: [0] }, MAP],
    { tcalK: 0 },
    /rowends=3, \/fitoff, vane=1, nfit=1/,
  ],
  [
    "frequency switching",
    [{ ...MAP, throwHz: 1.125e6 }],
    { tsysK: 100, integrationSeconds: 40_000 },
    /fdnum=0, nfit=1, exclude/,
  ],
])("a map with %s keeps its flux", (_, procedures, setup, call) => {
  const { cubes, calls } = makecubes(observed(procedures, setup));
  expect(calls).toEqual([expect.stringMatching(call)]);
  assertClose(fluxOf(cubes[0], 100) / FLUX, 1, 0.02);
});

test("a row that was aborted on the source is left out by makecubes, and named by getmap", () => {
  const whole = observed([MAP, MAP]);
  const { procs, warnings } = createSession();
  const aborted = path.join(scratchFolder(), "aborted.fits");
  const isKept = ({ scan_number, integration }) => scan_number !== 5 || integration < 8;
  const source = openRecords(whole);
  const rows = source.scans.flatMap(({ records }) => Array.from(records, (record) => source.readSpectrum(record)));
  writeSdfits(aborted, rows.filter(isKept));

  const run = makecubes(aborted, { nfit: -1, maxnoise: 9, maxripple: 9 });
  expect(run.warnings).toEqual([expect.stringMatching(/Left out scan 5: a row that was cut short/)]);
  expect(run.cubes[0].spectra).toBe(17 * 13);

  procs.filein(aborted);
  procs.fileout(path.join(scratchFolder(), "kept.fits"));
  procs.getmap([3, 4, 5, 6], { rowends: 3 });
  expect(warnings).toEqual([expect.stringMatching(/Scan 5 is shorter than the other rows/)]);
});

test("a map that keeps its continuum is destriped without damping", () => {
  const { lines } = makecubes(observed([MAP, { ...MAP, direction: "Dec" }], { channelCount: 32 }), { noclean: true });
  expect(lines.find((line) => line.startsWith("sdimaging"))).toMatch(/\/destripe$/);
});

test("a MeasurementSet is referred to sdimaging", () => {
  assertUserError(() => makecubes(unpacked("standard")), /is a MeasurementSet.*sdimaging/);
});

describe("the scans", () => {
  const ROW = { ...MAP, rows: 2 };
  const other = { ...WIDE, name: "../Other one", decDeg: 45 };
  const callsFor = (procedures, setup, options) =>
    makecubes(observed(procedures, setup), { noclean: true, ...options }).calls.map((call) =>
      call.replace(" ifnum=0, fdnum=0,", ""),
    );
  const unmarked = (row) => void (row.procscan = "ON");

  test.each([
    ["marked references", ["Off", "Off", ROW, "Off"], {}, ["getmap, [3,4], refscan=[2,5]"]],
    ["a plain scan beside the map", ["Off", ROW], { edit: unmarked }, ["getmap, [2,3], refscan=1"]],
    ["a plain scan on the source", ["Track", ROW], {}, ["getmap, [2,3], rowends=3, /fitoff"]],
    [
      "another source in between",
      ["Off", { mode: "Track", source: other }, ROW],
      {},
      ["getmap, [3,4], rowends=3, /fitoff"],
    ],
    [
      "two vanes",
      ["Vane", ROW, ROW, "Vane"],
      { tcalK: 0, integrationSeconds: 10 },
      ["getmap, [3,4], rowends=3, /fitoff, vane=1", "getmap, [5,6], rowends=3, /fitoff, vane=7"],
    ],
    [
      "rasters of different lengths",
      [{ ...ROW, integrations: 31 }, ROW],
      {},
      ["getmap, [1,2], rowends=5, /fitoff", "getmap, [3,4], rowends=3, /fitoff"],
    ],
    [
      "a nearer vane whose number is also that of an earlier scan",
      ["Vane", ROW, ROW, "Vane"],
      { tcalK: 0, integrationSeconds: 10, edit: (row) => void (row.scan_number -= row.scan_number > 6 ? 6 : 0) },
      ["getmap, seq(3,6), rowends=3, /fitoff, vane=1"],
    ],
    [
      "repeated numbers",
      [ROW, ROW],
      { edit: (row) => void (row.scan_number = ((row.scan_number - 1) % 2) + 1) },
      [0, 1].map((i) => `getmap, [1,2], rowends=3, /fitoff, instance=${i}`),
    ],
  ])("with %s", (_, procedures, setup, calls) => expect(callsFor(procedures, setup)).toEqual(calls));

  test("that wander, as a daisy does, are not their own reference", () => {
    const edit = (row) => void (row.latitude_axis += 0.3 * Math.sin(2 * row.integration));
    assertUserError(() => callsFor([ROW], { edit }), /needs one kind of reference/);
  });

  test("are the user's to choose", () => {
    expect(callsFor(["Off", "Track", "Track"], {}, { scan: [1, 2], refscan: 3, units: "Jy" })).toEqual([
      "getmap, 2, refscan=3, units='Jy', ap_eff='gbt'",
    ]);
  });

  test("of each source and IF make a cube, and a copy of the data adds nothing", () => {
    const project = scratchFolder();
    const raw = observed([ROW, { ...ROW, source: other }], { restFrequenciesHz: [1420e6, 1665e6] });
    for (const name of ["a.fits", "b.fits"]) fs.copyFileSync(raw, path.join(project, name));
    const options = { outdir: path.join(project, "cubes"), noclean: true };
    const { cubes, warnings } = makecubes(project, options);
    const names = ["LINE_if0", "LINE_if1", "Other_one_if0", "Other_one_if1"];
    expect(cubes.map(({ outfile, spectra }) => [path.basename(outfile, ".fits"), spectra])).toEqual(
      names.map((name) => [name, 26]),
    );
    expect(warnings).toEqual([expect.stringMatching(/scans of .*b.fits that other raw data hold too/)]);
    assertUserError(() => makecubes(project, options), /LINE_if0.fits exists.*overwrite/);
    expect(makecubes(project, { ...options, overwrite: true, ifnum: 1 }).warnings).toEqual(warnings);
  });

  test("that give no cube leave nothing behind", () => {
    const outdir = path.join(scratchFolder(), "cubes");
    assertUserError(() => makecubes(observed(["OnOff"]), { outdir }), /procedures are OnOff.*quicklook/);
    assertUserError(
      () => makecubes(observed([{ ...ROW, spacingDeg: 0.001 }]), { outdir }),
      /needs one kind of reference/,
    );
    assertUserError(() => makecubes(observed([ROW]), { outdir, start: "9000" }), /outside the data/);
    expect(fs.existsSync(outdir)).toBe(false);
  });
});

test("lines that fill the band are not fitted away in silence", () => {
  const source = {
    ...WIDE,
    sizeDeg: 5,
    lines: [-450, -300, -150, 0, 150, 300, 450].map((offsetKmps) => ({ peakK: 2, fwhmKmps: 60, offsetKmps })),
  };
  const { output } = makecubes(observed(["Off", { ...MAP, rows: 2, source }]));
  expect(output).toMatch(/Too little of the band seems free|Weaker features fill the band/);
});

test("the script makes the same cube, however long its lists", () => {
  const fdnums = Array.from({ length: 18 }, (_, i) => 2 * i);
  const raw = observed([{ ...MAP, rows: 4, fdnums }], { channelCount: 64 });
  const { cubes, lines, outdir } = makecubes(raw, { gain: fdnums.map((i) => 1 + i / 64), width: 2 });
  const first = readImage(cubes[0].outfile).data;
  fs.rmSync(outdir, { recursive: true });
  const { guide } = createSession();
  for (const line of lines) Array.from(guide.runLine(line));
  expect(readImage(cubes[0].outfile).data).toEqual(first);
});

describeWithData("real Argus data", () => {
  test("of DR21, switched in frequency, have their line found among the ripple", () => {
    const { calls } = makecubes(copyOfData("argus-freqswitch"), { scan: 12, width: 64 });
    const ends = /vane=10.*exclude=\[(.*)\]/
      .exec(calls[0])[1]
      .match(/-?[\d.]+/g)
      .map(Number);
    // N2H+ is at -3 km/s there.
    expect(ends.some((end, i) => i % 2 === 0 && end < -6 && ends[i + 1] > 0)).toBe(true);
  });

  test("of 16 feeds in 8 files all reach the cube", () => {
    expect(makecubes(copyOfData("argus-vane-nod"), { scan: 331, refscan: 332, width: 16 }).cubes[0].spectra).toBe(16);
  });
});

test("a map that is already calibrated is gridded as it is", () => {
  const { cubes, output } = makecubes(fileOf(raster({ change: () => ({ scan_number: 1 }) })));
  expect(output).toContain("rows.fits is already calibrated");
  assertClose(momentMap(cubes[0].outfile, "peak").pixels.get(3, 3), 1, 1e-6);
});

test("quicklook shows the cube of a map, and can be run again in the same folder", () => {
  const raw = observed([{ mode: "Off", integrations: 200 }, MAP]);
  const outfile = path.join(path.dirname(raw), "look.html");
  const { procs, warnings } = createSession();
  for (let time = 0; time < 2; time++) procs.quicklook(path.dirname(raw), { outfile });
  expect(warnings).toEqual([]);
  expect(fs.readFileSync(outfile, "utf8")).toMatch(/<h2>Maps<\/h2>[^]*<svg[^]*against reference scan 1/);
  assertClose(fluxOf({ outfile: path.join(path.dirname(raw), "look-cubes/LINE_if0.fits") }, 100) / FLUX, 1, 0.02);
});
