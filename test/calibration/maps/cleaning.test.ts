import fs from "node:fs";
import { readLineMask } from "../../../src/index";
import { uniformDeviates } from "../../../src/simulate/noise";
import { grid, mapRow, withCards } from "../../imaging/maps";
import { assertClose, assertUserError } from "../../support/assertions";
import {
  PEAK_K,
  SOURCE,
  blankChannels,
  openDataSet,
  peakOf,
  sessionOn,
  simulatedFile,
} from "../../support/observations";

const EMPTY_SKY = { ...SOURCE, lines: [] };
const gaussian = (offset, fwhm) => Math.exp(-4 * Math.LN2 * (offset / fwhm) ** 2);
const spectraOf = (data, options) => [...data.getmap(options).usableIntegrations()];
const largest = (values) => Math.max(...values.map(Math.abs));

describe("with Tsys 20 K, channels of 10 kHz and 1 s, so that the noise is 0.2 K", () => {
  const SIGMA_K = 0.2;
  const COUNT = 40;
  const LIMITS = { ref: 1, tsys: 20, regions: [51, 409, 614, 972], maxnoise: 1.25, maxripple: 2 };

  /** `shape` gives each channel in units of the noise. The reference has none. */
  function observe(shape, noiseFactor = 1) {
    const uniform = uniformDeviates(3);
    const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    const edit = (row) =>
      row.scan_number === 1
        ? row.with({ exposure: 1e6 })
        : row.with({
            data: row.data.map((level, i) => level * (1 + (SIGMA_K * (shape(i) + noiseFactor * normal())) / 20)),
          });
    const map = { mode: "Map", source: EMPTY_SKY, rows: 1, integrations: COUNT, spacingDeg: 0.01 };
    const setup = { tcalK: 0, polarizations: ["XX"], bandwidthHz: 10.24e6, integrationSeconds: 1, edit };
    return openDataSet(simulatedFile([{ mode: "Off", source: EMPTY_SKY }, map], setup));
  }
  const sine = (amplitude) => (i) => amplitude * Math.sin((2 * Math.PI * i) / 128);

  test.each([
    ["noise", () => 0, 1, undefined],
    ["1.5 times the noise", () => 0, 1.5, "noisier than maxnoise"],
    ["a sine of the noise's height", sine(1), 1, undefined],
    ["a sine of 4 times that", sine(4), 1, "with more ripple than maxripple"],
    ["a steep slope", (i) => i / 50, 1, undefined],
    ["a continuum as strong as Tsys, with its noise", () => 100, 2, undefined],
  ])("%s", (_, shape, noiseFactor, reason) => {
    const { data, warnings } = observe(shape, noiseFactor);
    expect(spectraOf(data, LIMITS)).toHaveLength(reason ? 0 : COUNT);
    expect(warnings).toEqual(
      reason ? [`Left out 40 of 40 spectra, in IF 0:\n  40 ${reason}, in scan 2; by fdnum: 0 (40)`] : [],
    );
  });

  test("the noise limit holds in other units and with a gain", () => {
    const options = { ...LIMITS, units: "Jy", gain: 3 };
    expect([1, 1.5].map((factor) => spectraOf(observe(() => 0, factor).data, options).length)).toEqual([COUNT, 0]);
  });

  test("a spike costs three channels, and only on request", () => {
    const { data } = observe((i) => (i === 500 ? 20 : 0));
    expect(blankChannels(spectraOf(data, { ...LIMITS, despike: true })[0])).toEqual([499, 500, 501]);
    expect(blankChannels(spectraOf(data, LIMITS)[0])).toEqual([]);
  });

  test.each([
    ["a spike", (i) => (i === 500 ? 20 : 0), 0],
    ["a narrow line", (i) => 100 * gaussian(i - 500, 4), 1],
  ])("despiking %s warns only if it may be a line", (_, shape, warningCount) => {
    const { data, warnings } = observe(shape);
    spectraOf(data, { ...LIMITS, despike: true });
    expect(warnings.filter((warning) => /several channels wide/.test(warning))).toHaveLength(warningCount);
  });

  test.each([
    [
      "regions",
      {
        regions: [
          [51, 409],
          [614, 972],
        ],
      },
      1,
    ],
    ["exclude", { exclude: [410, 613] }, 1],
    ["a window that holds it", { regions: [30, 972] }, 0.78],
  ])("a central line on a slope, with %s", (_, window, expectedShare) => {
    const { data } = observe((i) => 5 * gaussian(i - 512, 50) + 3 + i / 200, 0);
    const [{ data: samples }] = spectraOf(data, { ref: 1, tsys: 20, ...window });
    const area = samples.subarray(412, 612).reduce((sum, value) => sum + value);
    assertClose(area / (5 * SIGMA_K * 50 * 1.064467), expectedShare, 0.01);
  });

  test("a cubic goes, blanks and all", () => {
    const { data } = observe((i) => (i % 97 === 0 ? NaN : (i / 300 - 1) ** 3), 0);
    expect(largest(spectraOf(data, { ref: 1, tsys: 20, nfit: 3 })[0].data.filter(Number.isFinite))).toBeLessThan(1e-4);
  });

  test("few channels draw a warning, and too few are refused", () => {
    const { data, warnings } = observe(() => 0);
    spectraOf(data, { ...LIMITS, regions: [100, 160] });
    expect(warnings[0]).toMatch(/so few line-free channels.*Raise it to 1.7/);
    expect(spectraOf(data, { ref: 1, tsys: 20, regions: [100, 110], nfit: 5 })).toEqual([]);
    expect(warnings.at(-1)).toMatch(/40 with too few channels for the baseline/);
    assertUserError(() => spectraOf(data, { ref: 1, tsys: 20, exclude: [0, 1023] }), /No line-free channel/);
    assertUserError(() => data.getmap({ ref: 1, regions: [1, 2, 3] }), /pairs of ends/);
  });
});

describe("a gain that rises by 1% along a row of 40 integrations", () => {
  const row = { mode: "Map", source: EMPTY_SKY, rows: 1, integrations: 40, spacingDeg: 0.01 };
  const drifting = (edit) => {
    const setup = {
      tcalK: 0,
      polarizations: ["XX"],
      integrationSeconds: 1,
      gainDriftPerHour: (0.01 * 3600) / 39,
      edit,
    };
    return openDataSet(simulatedFile([row], setup)).data;
  };
  const ENDS = { rowends: 10, tsys: 20 };

  test("leaves 0.1 K at the ends against one mean, and only float32 rounding against a line", () => {
    const plain = spectraOf(drifting(), ENDS).map(peakOf);
    assertClose([plain[0], plain[39]], [-0.1, 0.1], 1e-3);
    expect(largest(spectraOf(drifting(), { ...ENDS, fitoff: true }).map(peakOf))).toBeLessThan(1e-5);
  });

  test("is followed in time, across missing and blank integrations", () => {
    const edit = (each) =>
      [3, 12, 13, 14].includes(each.integration) ? [] : void (each.integration === 35 && each.data.fill(NaN, 500, 600));
    const spectra = spectraOf(drifting(edit), { ...ENDS, fitoff: true, smthoff: 1 });
    expect(largest(spectra.map(peakOf).filter(Number.isFinite))).toBeLessThan(1e-5);
  });

  test("the exposure counts the noise of the slope", () => {
    // The 20 Offs lie 10.5 to 19.5 s from the middle, with a mean square of 233.25 s².
    const referenceS = 20 / (1 + 19.5 ** 2 / 233.25);
    assertClose(spectraOf(drifting(), { ...ENDS, fitoff: true })[0].exposure, referenceS / (1 + referenceS), 1e-5);
  });

  test("with one end lost, the mean of the other serves", () => {
    const spectra = spectraOf(
      drifting((each) => void (each.integration >= 30 && each.data.fill(0))),
      { ...ENDS, fitoff: true },
    );
    assertClose(peakOf(spectra[29]), (20 * 0.01 * (29 - 4.5)) / 39, 1e-3);
  });
});

describe("three feeds and two IFs", () => {
  const fdnums = [0, 1, 5];
  const map = { mode: "Map", rows: 1, integrations: 3, spacingDeg: 1e-6, fdnums };
  const observe = (edit) =>
    simulatedFile([{ mode: "Off", fdnums }, map], { restFrequenciesHz: [1420e6, 1665e6], edit });
  const file = observe();

  test("the defaults say what they leave", () => {
    const { data, warnings } = openDataSet(file);
    expect(spectraOf(data, { ref: 1 })).toHaveLength(6);
    expect(warnings).toEqual([
      "Only fdnum=0 is calibrated, and fdnum=1, 5 left out. For all feeds give fdnum=[0,1,5].",
      "Only ifnum=0 is calibrated, and ifnum=1 left out. For all IFs give ifnum=[0,1].",
    ]);
  });

  test("the command takes lists", () => {
    const { run, takeOutput, warnings, workspace } = sessionOn(file);
    run("getmap, 2, refscan=1, fdnum=[0,1,5], ifnum=[0,1], exclude=['-60km/s', '60km/s']");
    expect(takeOutput()).toMatch(/Kept 36 spectra of 1 scans x 3 feeds x 2 IFs/);
    expect(warnings).toEqual([]);
    assertClose(peakOf(workspace.output.source.readSpectrum(35)), PEAK_K, 1e-3);
  });

  test.each([
    [
      [2, 3],
      [2, 2, 3, 3],
    ],
    [
      [2, 3, 4, 5],
      [2, 3, 4, 5],
    ],
  ])("gain=%j scales spectra and Tsys in the order of fdnum", (gain, factors) => {
    const spectra = spectraOf(openDataSet(file).data, { ref: 1, ifnum: 0, fdnum: [5, 0], intnum: 1, gain });
    expect(spectra.map(({ feed_num }) => feed_num)).toEqual([5, 5, 0, 0]);
    assertClose(
      spectra.map((each) => peakOf(each) / PEAK_K),
      factors,
      1e-3,
    );
    assertClose(
      spectra.map(({ tsys }) => tsys / 20),
      factors,
      1e-3,
    );
  });

  test("a wrong number of gains, and a mean over IFs, are refused", () => {
    const { data } = openDataSet(file);
    assertUserError(() => data.getmap({ ref: 1, fdnum: fdnums, gain: [1, 2] }), /gain has 2 values.*3 feed/);
    assertUserError(() => data.getmap({ ref: 1, ifnum: [0, 1] }).timeaverage(), /different IFs/);
  });

  test("a dead feed and a hot one cost only themselves, and are counted", () => {
    const { data, warnings } = openDataSet(observe((row) => void (row.feed_num === 1 && row.data.fill(0))));
    expect(spectraOf(data, { ref: 1, ifnum: 0, fdnum: fdnums, gain: [1, 1, 3], maxtsys: 50 })).toHaveLength(6);
    expect(warnings.at(-1).split("\n")).toEqual([
      "Left out 12 of 18 spectra, in IF 0:",
      "  6 with no usable reference, in scan 2; by fdnum: 1 (6)",
      "  6 with Tsys beyond mintsys or maxtsys, in scan 2; by fdnum: 5 (6)",
    ]);
  });
});

test.each([2e6, -3e6])(
  "a map switched by %d Hz keeps its line, since the baseline avoids the images too",
  (throwHz) => {
    const { data } = openDataSet(simulatedFile([{ mode: "Map", rows: 1, integrations: 1, spacingDeg: 0.01, throwHz }]));
    const [plain] = data.getfs({ scan: 1 }).integrations();
    const [cleaned] = spectraOf(data, { exclude: ["-70km/s", "70km/s"], nfit: 2 });
    expect(peakOf(plain)).toBeGreaterThan(0.95 * PEAK_K);
    assertClose(cleaned.data, plain.data, 1e-3);
  },
);

describe("a mask cube", () => {
  // The line moves by 500 km/s from the first position to the second, so no one window suits both.
  const moved = { ...SOURCE, decDeg: 41, lines: [{ ...SOURCE.lines[0], offsetKmps: 500 }] };
  const point = { mode: "Map", rows: 1, integrations: 1, spacingDeg: 0.01 };
  const { data, warnings } = openDataSet(
    simulatedFile(["Off", point, { ...point, source: moved }], { polarizations: ["XX"] }),
  );
  const plain = spectraOf(data, { ref: 1 });
  const marks = plain.map((each) => each.with({ data: each.data.map((value) => Number(value > 1e-4)) }));
  const { outfile } = grid(marks, {
    cell: "20arcmin",
    phasecenter: "GALACTIC 182deg 52deg",
    mode: "velocity",
    width: "10km/s",
    outframe: "BARY",
  });

  test("in other coordinates and another frame keeps the baseline off the line at each position", () => {
    const masked = spectraOf(data, { ref: 1, mask: readLineMask(outfile) });
    for (const i of [0, 1]) assertClose(masked[i].data, plain[i].data, 1e-4);
    expect(plain[0].data[100] - spectraOf(data, { ref: 1, nfit: 1 })[0].data[100]).toBeGreaterThan(5e-3);
    expect(masked[0].history[0]).toContain(outfile);
    expect(warnings).toEqual([]);
  });

  test("may hold bytes", () => {
    const { outfile: floats } = grid([mapRow(10, 0, [0, 1, 0, 0])], { imsize: 1 });
    const file = withCards(floats, { BITPIX: 8 });
    const bytes = fs.readFileSync(file);
    fs.writeFileSync(file, bytes.fill(0, bytes.length - 2880).fill(1, bytes.length - 2878, bytes.length - 2877));
    expect([...readLineMask(file).cells.edgesHzByPixel.values()]).toEqual([[1420.0015e6, 1420.0025e6]]);
  });

  test("of measurements, or of another line, is refused", () => {
    const maskOf = (samples, changes) => readLineMask(grid([mapRow(150, 40, samples, changes)], { imsize: 1 }).outfile);
    assertUserError(() => maskOf([0.1, -0.2, 3]), /negative values/);
    const mask = maskOf([0, 1, 0], { reference_frequency: 1665e6 });
    assertUserError(() => spectraOf(data, { ref: 1, mask }), /covers no channel of IF 0/);
  });
});
