import fs from "node:fs";
import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { writeSdfits } from "../../../src/sdfits/write/writer";
import { ROOT, scratchFolder } from "../../support/files";
import { editRows } from "../../support/fits-parts";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

const OBJECT_BYTES = 32;
const DATA_OFFSET = 86;
const LONG_HISTORY = ["getps, 7", `note, 'é${" long".repeat(20)}'`];

function historiesOf(file) {
  const source = openRecords(file);
  return Array.from(source.numbers("index"), (record) => source.readSpectrum(record).history);
}

function keptFile(spectra) {
  const file = path.join(scratchFolder(), "kept.fits");
  writeSdfits(file, spectra);
  return file;
}

function copyOfSample(version) {
  const file = path.join(scratchFolder(), "kept.fits");
  fs.writeFileSync(file, fs.readFileSync(path.join(ROOT, `test/formats/kept-history-${version}.fits`)));
  return file;
}

/** astropy pads text with NULs when it writes a row. */
const repadded = (row) => row.fill(0, row.toString("latin1", 0, OBJECT_BYTES).trimEnd().length, OBJECT_BYTES);

test("the stored sample of each version opens whole", () => {
  expect(historiesOf(copyOfSample(1))).toEqual([LONG_HISTORY]);
  expect(historiesOf(copyOfSample(2))).toEqual([LONG_HISTORY, ...Array(8).fill(["getps, 8"])]);
});

test("a history follows its row when another program reorders the table", () => {
  const spectra = [
    sampleSpectrum(1, 16, { history: ["first"] }),
    sampleSpectrum(1, 16, { history: ["only the header differs"], reference_channel: 9 }),
    sampleSpectrum(2),
    ...[3, 4].map((scan) => sampleSpectrum(scan, 16, { history: ["shared"] })),
  ];
  const file = keptFile(spectra);
  editRows(file, (rows) => rows.reverse().map(repadded));
  expect(historiesOf(file)).toEqual([["shared"], ["shared"], [], ["only the header differs"], ["first"]]);
});

test("equal rows keep their own histories in place, and a copy elsewhere gets none", () => {
  const file = keptFile([...["a", "b"].map((line) => sampleSpectrum(1, 16, { history: [line] })), sampleSpectrum(2)]);
  editRows(file, ([a, b]) => [a, b, a]);
  expect(historiesOf(file)).toEqual([["a"], ["b"], []]);
});

test("a row that another program overwrote, as GBTIDL's nsave does, has no history", () => {
  const file = keptFile([1, 2].map((scan) => sampleSpectrum(scan, 16, { history: [`getps, ${scan}`] })));
  editRows(file, (rows) => {
    rows[0].writeFloatBE(-1, DATA_OFFSET);
    return rows;
  });
  expect(historiesOf(file)).toEqual([[], ["getps, 2"]]);
});

test("version 1 gives none for a row that astropy has rewritten", () => {
  const file = copyOfSample(1);
  editRows(file, (rows) => rows.map(repadded));
  expect(historiesOf(file)).toEqual([[]]);
});

test("a version 1 file can be added to", () => {
  const file = copyOfSample(1);
  const { procs } = createSession();
  procs.fileout(file);
  procs.keep(sampleSpectrum(9, openRecords(file).numbers("numchn")[0], { history: ["getps, 9"] }));
  expect(historiesOf(file)).toEqual([LONG_HISTORY, ["getps, 9"]]);
});
