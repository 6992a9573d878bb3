import fs from "node:fs";
import path from "node:path";
import { quickLook } from "../../src/index";
import { featuresIn } from "../../src/quicklook/features";
import { assertClose, assertUserError } from "../support/assertions";
import { copyOfData, describeWithData, scratchFolder } from "../support/files";
import { PEAK_K, SOURCE, simulatedFile } from "../support/observations";
import { runGbt } from "../support/processes";
import { createSession } from "../support/session";

const plain = (markup) =>
  markup
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ")
    .trim();

function look(data, options = {}, session = createSession()) {
  const outfile = options.outfile ?? path.join(scratchFolder(), "report.html");
  session.procs.quicklook(data, { ...options, outfile });
  const scriptFile = outfile.replace(/html$/, "gbt");
  const page = fs.readFileSync(outfile, "utf8");
  const [headings, ...rows] = page
    .match(/<table>[^]*?<\/table>/)[0]
    .match(/<tr>[^]*?<\/tr>/g)
    .map((row) => row.match(/<t[dh]>[^]*?<\/t[dh]>/g).map(plain));
  const averages = rows.map((cells) => Object.fromEntries(headings.map((heading, i) => [heading, cells[i]])));
  const peaks = page
    .match(/<section[^]*?<\/section>/g)
    .map((section) => Number(/peak (\S+)/.exec(plain(section))?.[1]));
  return { page, text: plain(page), averages, peaks, outfile, scriptFile, script: fs.readFileSync(scriptFile, "utf8") };
}

const NOISY = { noise: true, integrationSeconds: 3000 };
const NO_DIODE = { ...NOISY, tcalK: 0 };
const observed = (procedures, setup = NOISY) => simulatedFile(procedures, setup);
const briefly = ({ averages }) => averages.map(({ Source, Method, Scans }) => `${Source}; ${Method}; ${Scans}`);

test.each([
  ["OnOff", ["OnOff"], NOISY, "position switching", PEAK_K],
  ["OffOn", ["OffOn", "OffOn"], NOISY, "position switching", PEAK_K],
  ["frequency switching", [{ mode: "FSwitch", throwHz: 2e6 }], NOISY, "frequency switching", PEAK_K],
  ["a nod", [{ mode: "Nod", fdnums: [3, 7] }], NOISY, "nodding", PEAK_K],
  ["a sub-beam nod", [{ mode: "SubBeamNod", integrations: 16 }], NOISY, "sub-beam nodding", PEAK_K],
  ["a track and its reference", ["Track", "Off"], NOISY, "reference scan", PEAK_K],
  ["a nod after a vane", [{ mode: "Vane", fdnums: [0, 1] }, "Nod"], NO_DIODE, "nodding", PEAK_K],
  ["a nod after a calibration sequence", ["Calseq", "Nod"], NO_DIODE, "nodding", PEAK_K],
  ["no diode and no load", ["OnOff"], NO_DIODE, "position switching", PEAK_K / 20],
  // One state has the source in the reference, which lowers that half by Tsys / (Tsys + Ta).
  ["a beam switch", ["BeamSwitch"], NOISY, "beam switching", (PEAK_K * (1 + 20 / 22)) / 2],
])("%s gives the simulated line, with the radiometer's noise", (_, procedures, setup, method, peak) => {
  const { averages, peaks } = look(observed(procedures, setup));
  expect(averages.map(({ Method }) => Method)).toEqual([method]);
  assertClose(peaks[0], peak, 0.03 * peak);
  assertClose(Number(averages[0]["RMS/expected"]), 1, 0.3);
});

test("scans are averaged by source, wherever they stand", () => {
  const other = { ...SOURCE, name: "OTHER", lines: [{ peakK: 1, fwhmKmps: 20 }] };
  const report = look(observed(["OnOff", { mode: "OnOff", source: other }, "OffOn"]));
  expect(briefly(report)).toEqual(["LINE; position switching; 1, 2, 5, 6", "OTHER; position switching; 3, 4"]);
  assertClose(report.peaks, [PEAK_K, 1], 0.05);
  assertClose(report.averages[0]["Time (s)"] / report.averages[1]["Time (s)"], 2, 1e-3);
});

test("a scan that lost its partner is shown as total power, with the reason", () => {
  const report = look(observed(["OnOff", "OnOff"], { ...NOISY, edit: (row) => (row.scan_number === 4 ? [] : row) }));
  expect(briefly(report)).toEqual(["LINE; position switching; 1, 2", "LINE; total power; 3"]);
  expect(report.text).toContain("Scan 3 has no partner");
});

test("a repeated scan number is taken once for each time that it was observed", () => {
  const edit = (row) => void (row.scan_number = ((row.scan_number - 1) % 2) + 1);
  const [once, twice] = [["OnOff"], ["OnOff", "OnOff"]].map((plan) => look(observed(plan, { ...NOISY, edit })));
  assertClose(twice.averages[0]["Time (s)"] / once.averages[0]["Time (s)"], 2, 1e-3);
  expect(new Set(twice.script.match(/timestamp='[^']*'/g)).size).toBe(2);
});

test("the sessions of a project are averaged, but copies of one are not", () => {
  const project = scratchFolder();
  const starts = { a: "2024-02-10T05:00:00", b: "2024-02-11T05:00:00", "copy of a": "2024-02-10T05:00:00" };
  for (const [name, start] of Object.entries(starts)) {
    fs.mkdirSync(path.join(project, name));
    fs.copyFileSync(observed(["OnOff"], { ...NOISY, start }), path.join(project, name, "raw.fits"));
  }
  const [both, copy] = look(project).averages;
  assertClose(both["Time (s)"] / copy["Time (s)"], 2, 1e-3);
});

/** A folder with copies of files, each under its relative name. */
function projectWith(files) {
  const project = scratchFolder();
  for (const [name, original] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
    fs.copyFileSync(original, path.join(project, name));
  }
  return project;
}

function keptFrom(raw, times = 1) {
  const { procs } = createSession();
  const file = path.join(scratchFolder(), "kept.fits");
  procs.filein(raw);
  procs.fileout(file);
  procs.getps(1);
  for (let i = 0; i < times; i++) procs.keep();
  return file;
}

test("a keep file neither hides the sessions below it nor parts them", () => {
  const [night1, night2] = [10, 11].map((day) => observed(["OnOff"], { ...NOISY, start: `2024-02-${day}T05:00:00` }));
  const report = look(
    projectWith({ "keep.fits": keptFrom(night1), "night1/ps.fits": night1, "night2/ps.fits": night2 }),
  );
  expect(briefly(report)).toEqual(["LINE; as stored; 1", "LINE; position switching; 1, 2"]);
  // The kept spectrum is one polarization of one night.
  assertClose(report.averages[1]["Time (s)"] / report.averages[0]["Time (s)"], 4, 1e-2);
  expect(report.text).toContain("night1/ps.fits, night2/ps.fits");
});

test("whatever is passed over is named, at the prompt and in the report", () => {
  const raw = observed(["OnOff", { mode: "Off", source: { ...SOURCE, name: "ELSEWHERE" } }]);
  const names = ["ps.fits", "x.raw.dcr.fits", "packed.fits.bz2", "a/b/c/d/deep.fits", "tp.ms/table.dat"];
  const project = projectWith({
    ...Object.fromEntries(names.map((name) => [name, raw])),
    "notes/bad.fits": __filename,
  });
  fs.symlinkSync(project, path.join(project, "loop"));
  const session = createSession();
  const report = look(project, {}, session);
  expect(briefly(report)).toEqual(["LINE; position switching; 1, 2"]);
  for (const text of [report.text, session.warnings.join("\n")])
    for (const part of ["x.raw.dcr.fits", "packed.fits.bz2", "a/b/c/d", "tp.ms", "bad.fits", "scan(s) 3 of"])
      expect(text).toContain(part);
});

test("a spectrum that was kept twice is not passed off as twice the time", () => {
  const raw = observed(["OnOff"]);
  expect([1, 2].map((times) => /versions of one spectrum/.test(look(keptFrom(raw, times)).text))).toEqual([
    false,
    true,
  ]);
});

test("an integration of zeros is left out and counted", () => {
  let edited = 0;
  const edit = (row) => void (row.scan_number === 1 && row.polarization_num === 0 && edited++ < 2 && row.data.fill(0));
  const report = look(observed([{ mode: "OnOff", integrations: 3 }], { ...NOISY, edit }));
  assertClose(report.peaks[0], PEAK_K, 0.06);
  expect(report.text).toMatch(/1 integration of 3: 1 constant/);
  expect(report.averages[0].Warnings).toBe("1");
});

test("a lost pointing is not taken for a second target", () => {
  const edit = (row) => void (row.scan_number === 3 && Object.assign(row, { target_longitude: 0, target_latitude: 0 }));
  expect(look(observed(["OnOff", "OnOff"], { ...NOISY, edit })).text).not.toContain("half a beam apart");
});

test("a feature is given with its place, frame and definition, and the noise with its channel width", () => {
  const file = observed(["OnOff"]);
  const [fine, coarse] = [1024, 256].map((nchan) => look(file, { nchan }));
  const [, place] = /km\/s \(LSR, RADIO\): peak \S+ K at (\S+),/.exec(fine.text);
  assertClose(Number(place), 0, 4);
  assertClose(coarse.averages[0]["Smoothed to (kHz)"] / fine.averages[0]["Smoothed to (kHz)"], 4, 0.01);
});

test.each([
  [{ scans: [1] }, /no keyword scans/],
  [{ scan: "1~2" }, /scan cannot be '1~2'/],
  [{ data: [] }, /data cannot be/],
  [{ nchan: 0 }, /nchan cannot be 0/],
  [{ tsys: -5 }, /tsys cannot be -5/],
  [{ overwrite: "no" }, /overwrite cannot be/],
])("the library refuses %j", (options, message) => {
  const { workspace, commands } = createSession();
  const sound = { data: ["a.fits"], outfile: path.join(scratchFolder(), "x.html") };
  assertUserError(() => quickLook(workspace, commands.all(), { ...sound, ...options }), message);
});

test("scan= and tsys= narrow and scale it", () => {
  const report = look(observed(["OnOff", "OnOff"], NO_DIODE), { scan: 4, tsys: 40 });
  expect(briefly(report)).toEqual(["LINE; position switching; 3, 4"]);
  assertClose(report.peaks[0], 2 * PEAK_K, 0.1);
});

test("the user's workspace is left as it was", () => {
  const session = createSession();
  const file = observed(["OnOff"]);
  session.procs.filein(file);
  session.procs.gettp(1);
  const before = session.g.s[0];
  look(undefined, {}, session);
  expect([session.g.s[0], session.g.frozen, session.g.nregion]).toEqual([before, 0, 0]);
});

test("a source's name stays text in the page and in the script", () => {
  const name = "<script>'&$";
  const report = look(observed([{ mode: "OnOff", source: { ...SOURCE, name } }]));
  expect(report.averages[0].Source).toBe(name);
  expect(report.page).not.toMatch(/<script|(src|href)="(?!#)/);
  expect(runGbt([report.scriptFile]).status).toBe(0);
});

test("a rerun replaces its own files, but not edited ones", () => {
  const file = observed(["OnOff"]);
  const { outfile, scriptFile } = look(file);
  const edited = look(file, { outfile, nchan: 256 }).script.replace("autobaseline", "autobaseline, nfit=1");
  expect(edited).toContain("boxcar");
  fs.writeFileSync(scriptFile, edited);
  assertUserError(() => look(file, { outfile }), /report\.gbt exists/);
  expect(fs.readFileSync(scriptFile, "utf8")).toBe(edited);
  expect(look(file, { outfile, overwrite: true }).script).not.toContain("nfit=1");
});

test.each([
  ["a missing file", () => "nowhere.fits", {}, /no file or folder/],
  ["loads alone", () => observed(["Vane"], NO_DIODE), {}, /only loads/],
  ["a scan that is not there", () => observed(["OnOff"]), { scan: 9 }, /No scan/],
  ["half of the weather", () => observed(["OnOff"]), { tau: 0.1 }, /both tau= and tatm=/],
])("%s is refused, and nothing is written", (_, data, options, message) => {
  const folder = scratchFolder();
  assertUserError(() => look(data(), { ...options, outfile: path.join(folder, "x.html") }), message);
  expect(fs.readdirSync(folder)).toEqual([]);
});

describeWithData("on real observations", () => {
  test("the baseline of the Argus frequency switch makes no line at −150 km/s", () => {
    const { script } = look(copyOfData("argus-freqswitch"));
    const { guide, procs } = createSession();
    for (const line of script.split("\n").filter((each) => /^\w/.test(each))) Array.from(guide.runLine(line));
    // Before any baseline the spectrum stands 0.35 K high there.
    expect(Math.abs(procs.stats(-165, -135, { quiet: true }).mean)).toBeLessThan(0.35);
  });

  test.each([
    ["argus-freqswitch", ["DR21; frequency switching; 12"]],
    ["argus-subbeamnod", ["src_4; sub-beam nodding; 20"]],
    ["argus-two-banks", ["1-631680; nodding; 289, 290"]],
    ["argus-vane-nod", ["NGC5908; nodding; 331:334"]],
    ["calibrated-hi", ["NGC5291; as stored; 51"]],
    ["frames", Array(2).fill("NGC2782; total power; 156")],
    ["freqswitch-w3oh", ["W3OH; frequency switching; 20"]],
    ["maps", ["KC-Test; as stored; 0", "Cygnus-X; as stored; 0", "KC-Test; as stored; 0"]],
    ["nod-kfpa", ["W3_1; nodding; 62, 63"]],
    [
      "offon-acs",
      [
        "3C286; position switching; 220, 221, 226, 227",
        "U8091; position switching; 263, 264",
        "U10629; position switching; 295, 296",
        "U8091; total power; 274",
        "U8249; total power; 269",
      ],
    ],
    ["old-gbtidl", ["3C286; as stored; 10"]],
    ["onoff-lband", Array(3).fill("NGC2415; position switching; 152, 153")],
    ["subbeamnod-ka", ["1256-0547; sub-beam nodding; 43"]],
    ["two-tables", [...Array(2).fill("NGC6946; total power; 14"), "3C286; total power; 6"]],
    ["wband-calseq", ["M82; nodding; 131, 132"]],
  ])("%s is reduced by its own mode, and the script gives the report's noise", (folder, expected) => {
    const data = copyOfData(folder);
    // It holds GBTIDL's results, which would be reported too.
    fs.rmSync(path.join(data, "expected"), { recursive: true, force: true });
    const report = look(data);
    expect(briefly(report)).toEqual(expected);
    const { status, stdout } = runGbt([report.scriptFile]);
    const replayed = [...stdout.matchAll(/^Baseline .* rms (\S+)/gm)].map(([, rms]) => Number(rms));
    const reported = report.averages.map(({ RMS }) => parseFloat(RMS)).filter(Number.isFinite);
    expect([status, replayed.length]).toEqual([0, reported.length]);
    // The report rounds to three digits.
    replayed.forEach((rms, i) => assertClose(rms / reported[i], 1, 6e-3));
  });
});

test("a line is given with its width and area, and the catalogue velocity is marked", () => {
  const source = { ...SOURCE, lines: [{ peakK: PEAK_K, fwhmKmps: 100 }] };
  const { text } = look(observed([{ mode: "OnOff", source }]));
  const [, width, area] = /width at half peak (\S+) km\/s; area (\S+) ± \S+ K km\/s/.exec(text);
  assertClose([width / 100, area / (1.0645 * PEAK_K * 100)], [1, 1], 0.02);
  expect(text).toContain("The catalogue velocity, 0 km/s, is the dashed line.");
});

test.each([undefined, "Jy"])("a bright continuum counts in the expected noise, with units=%s", (units) => {
  // Four times the power, noise included, is 60 K on top of a Tsys of 20 K.
  const edit = (row) => (row.scan_number === 1 ? row.with({ data: row.data.map((counts) => 4 * counts) }) : row);
  const { averages, script } = look(observed(["OnOff"], { ...NOISY, edit }), { units });
  assertClose(Number(averages[0]["RMS/expected"]), 1, 0.1);
  expect(script.includes("units='Jy', ap_eff='gbt'")).toBe(units === "Jy");
});

test("a range that the baseline left out is no feature unless it stands above the noise", () => {
  const data = Float32Array.from({ length: 400 }, (_, i) => (i < 100 ? 0.9 : i === 150 ? 3 : i === 250 ? -8 : 0));
  const ranges = [
    [0, 99],
    [140, 160],
    [240, 260],
  ];
  expect(featuresIn(data, ranges, 1).map(({ peak }) => peak)).toEqual([-8]);
});
