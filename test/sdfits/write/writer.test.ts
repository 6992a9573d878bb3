import fs from "node:fs";
import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { SdfitsWriter, writeSdfits } from "../../../src/sdfits/write/writer";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";

const newFile = () => path.join(scratchFolder(), "out.fits");
const listed = (source, column) => Array.from(source.numbers(column));

test("the keep style gives back every field and sample", () => {
  const file = newFile();
  const spectrum = sampleSpectrum(7, 16, { history: ["getps, 7"] });
  writeSdfits(file, [spectrum]);
  expect(openRecords(file).readSpectrum(0)).toEqual(spectrum);
});

test("the raw style has the filler's 74 columns, with the rest as keywords", () => {
  const file = newFile();
  writeSdfits(file, [sampleSpectrum()], { style: "raw" });
  const text = fs.readFileSync(file, "latin1");
  expect(text).toMatch(/INSTRUME= 'VEGAS +'.*SDFITVER.*TFIELDS = +74 .*PROJID += 'AGBT26A_001_02'/);
  expect(text).not.toMatch(/GUIDEVER|'INT {5}'/);
  expect(openRecords(file).readSpectrum(0)).toEqual(sampleSpectrum(7, 16, { integration: 0, freq_switch_offset: 0 }));
});

test("one container can be reused for more rows than a batch holds", () => {
  const file = newFile();
  const spectrum = sampleSpectrum(0, 32_768);
  function* rows() {
    for (let scan = 0; scan < 70; scan++) yield Object.assign(spectrum, { scan_number: (spectrum.data[0] = scan) });
  }
  writeSdfits(file, rows(), { style: "raw" });
  const source = openRecords(file);
  const scans = Array.from({ length: 70 }, (_, scan) => scan);
  expect(listed(source, "scan")).toEqual(scans);
  expect(scans.map((record) => source.readSpectrum(record).data[0])).toEqual(scans);
  expect(source.numbers("extension")[69]).toBe(1);
});

test("a later writer appends, starting a table when the channel count changes", () => {
  const file = newFile();
  for (const [scan, nchan] of [
    [1, 16],
    [2, 16],
    [3, 8],
  ]) {
    const writer = new SdfitsWriter(file, { style: "raw" });
    writer.write(sampleSpectrum(scan, nchan));
    writer.flush();
    expect(openRecords(file).recordCount).toBe(scan);
  }
  expect(listed(openRecords(file), "extension")).toEqual([1, 1, 2]);
});

test("units and names longer than GBTIDL's columns are not cut", () => {
  const file = newFile();
  const long = { units: "Jy/beam", source: "a source with a name of more than thirty-two letters" };
  writeSdfits(file, [sampleSpectrum(1), sampleSpectrum(2, 16, long), sampleSpectrum(3)]);
  const source = openRecords(file);
  expect(source.header(1)).toMatchObject(long);
  expect(listed(source, "extension")).toEqual([1, 2, 2]);
});

test("a failure part of the way leaves nothing", () => {
  const file = newFile();
  const rows = [sampleSpectrum(1, 8), sampleSpectrum(2), sampleSpectrum(3, 16, { feed: 70_000 })];
  assertUserError(() => writeSdfits(file, rows), /Cannot store 70000 as FEED/);
  expect(fs.readdirSync(path.dirname(file))).toEqual([]);
});

test("an existing file is replaced only when asked, and only if it is ours", () => {
  const file = newFile();
  writeSdfits(file, [sampleSpectrum(1)]);
  assertUserError(() => writeSdfits(file, [sampleSpectrum(2)]), /already exists/);
  writeSdfits(file, [sampleSpectrum(2)], { overwrite: true });
  expect(listed(openRecords(file), "scan")).toEqual([2]);
  fs.writeFileSync(file, "notes");
  assertUserError(() => writeSdfits(file, [sampleSpectrum()], { overwrite: true }), /not written by gbt or GBTIDL/);
});
