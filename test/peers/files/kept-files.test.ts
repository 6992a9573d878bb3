import { spawnSync } from "node:child_process";
import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { writeSdfits } from "../../../src/sdfits/write/writer";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { runPython } from "../../support/processes";
import { createSession } from "../../support/session";

const folder = scratchFolder();
const [keptFile, rawFile, dyshFile] = ["kept.fits", "raw.fits", "dysh.fits"].map((name) => path.join(folder, name));
const singleFile = path.join(folder, "single.fits");
const kept = [
  sampleSpectrum(1, 16, { units: "Ta", history: ["getps, 1"] }),
  sampleSpectrum(2, 16, { units: "Ta*", source: "<script>=1+1 é" }),
  sampleSpectrum(3, 8, { units: "Ta*" }),
];
const withNulls = (data) => Array.from(data, (value) => (Number.isNaN(value) ? null : value));

/** Off 100 counts, the diode 10 and the source 21, so that Tsys = 1.5·100/10 + 0.75 K and Ta = Tsys·21/105. */
function* onOffRows() {
  for (const [scan, state] of [
    [1, "PSWITCHON"],
    [2, "PSWITCHOFF"],
  ]) {
    for (const integration of [0, 1]) {
      for (const cal_state of [1, 0]) {
        const setup = { if_number: 0, polarization_num: 0, feed_num: 0, units: "Counts", tsys: 1 };
        const when = { mjd: 59_255.25 + (2 * scan + integration) / 1440, timestamp: `2021_02_10_06:0${2 * scan}:00` };
        const row = sampleSpectrum(scan, 64, { ...setup, ...when, procseqn: scan, switch_state: state, cal_state });
        row.data.fill(100 + 10 * cal_state + (scan === 1 ? 21 : 0));
        yield row.with({ procscan: scan === 1 ? "ON" : "OFF", vspdelt: 2048, vsprpix: 32 });
      }
    }
  }
}

let astropy, dysh, throughIndex, calibrated;
beforeAll(() => {
  const { procs } = createSession();
  procs.fileout(keptFile);
  kept.forEach((spectrum) => procs.keep(spectrum));
  procs.fileout(singleFile);
  procs.keep(kept[0]);
  writeSdfits(rawFile, onOffRows(), { style: "raw" });
  [astropy, throughIndex, calibrated, , ...dysh] = runPython(path.join(__dirname, "kept_files.py"), [
    ["with_astropy", keptFile],
    ["with_dysh", singleFile, 0, 0],
    ["calibrated_by_dysh", rawFile, 1],
    ["rewritten_by_dysh", keptFile, dyshFile],
    ...[
      [0, 0],
      [0, 1],
      [1, 0],
    ].map((place) => ["with_dysh", keptFile, ...place]),
  ]);
});

test.each([keptFile, rawFile].map((file) => [path.basename(file), file]))(
  "fitsverify finds no error in %s",
  (_, file) => {
    expect(spawnSync("fitsverify", [file], { encoding: "utf8" }).stdout).toMatch(/and 0 error\(s\)/);
  },
);

test("astropy reads the rows, the 83 columns and the history", () => {
  expect(astropy.rows.map(({ data }) => data)).toEqual(kept.map(({ data }) => withNulls(data)));
  expect(astropy.rows[1].source).toBe("<script>=1+1 e");
  expect([astropy.columns.length, astropy.columns[6]]).toEqual([83, "DATA"]);
  expect(astropy.history).toContain("> getps, 1");
});

test("trap 4: units, blanks, Tsys, exposure and the axis reach dysh", () => {
  expect(dysh.map(({ unit }) => unit)).toEqual(["K", "K", "K"]);
  kept.forEach((spectrum, record) => {
    expect(dysh[record]).toMatchObject({ data: withNulls(spectrum.data), tsys: 17.25, exposure: 29.5 });
    assertClose(
      dysh[record].frequencies,
      Array.from(spectrum.data, (_, i) => 1.42e9 - 1000 * (i - 8)),
      1e-3,
    );
  });
});

test("dysh reads a single spectrum through the index", () => expect(throughIndex).toEqual(dysh[0]));

test("trap 4: and come back from it", () => {
  const source = openRecords(dyshFile);
  kept.forEach(({ data, units, tsys, exposure, reference_channel, frequency_interval }, record) => {
    expect(source.readSpectrum(record)).toMatchObject({
      data,
      units,
      tsys,
      exposure,
      reference_channel,
      frequency_interval,
    });
  });
});

test("dysh calibrates a file in the raw style", () => {
  assertClose(calibrated.tsys, 15.75, 1e-5);
  assertClose(calibrated.data, Array(64).fill(3.15), 1e-5);
});
