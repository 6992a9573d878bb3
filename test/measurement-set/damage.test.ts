import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { gridToCube } from "../../src/imaging/sdimaging";
import { openRecords } from "../../src/sdfits/read/open-records";
import { scratchFolder } from "../support/files";
import { fuzz, unlessRefused } from "../support/fuzz";
import { LAYOUTS, filesOf, patch, unpacked } from "./layouts";

const reporter = { warn: () => undefined, progress: () => undefined };

function readSome(set) {
  const source = openRecords(set, { reporter });
  try {
    for (let record = 0; record < source.recordCount; record += 41) source.readSpectrum(record);
    return source.recordCount;
  } finally {
    source.close();
  }
}

test.each([
  ["table.dat", "TiledShapeStMan", "TiledWeirdStMan", /uses the storage manager TiledWeirdStMan for FLOAT_DATA/],
  ["table.dat", "Table\0\0\0\x02", "Table\0\0\0\x03", /uses version 3 of Table/],
  ["table.dat", "\nPlainTable", "\x08RefTable\0\0", /a selection from another table \(RefTable\)/],
  ["table.dat", "\nPlainTable", "\vConcatTable", /ConcatTable, or a multi-MS/],
  ["table.dat", "\xff\xff\xff\xfe", "\xff\xff\xff\xfd", /MultiFile/],
  ["table.dat", "MS_VERSION", "XX_VERSION", /is a CASA table, but not a MeasurementSet/],
  ["table.dat", "FLOAT_DATA", "FLOAT_DATX", /holds no spectra/],
  ["ANTENNA/table.f0", "StandardStMan\x03", "StandardStMan\x07", /uses version 7 of StandardStMan/],
  ["POINTING/table.f0", "IncrementalStMan\x05", "IncrementalStMan\x06", /uses version 6 of IncrementalStMan/],
  ["POINTING/table.dat", "J2000", "COMET", /in the frame COMET/],
  ["table.lock", "sync\0\0\0\x01\0\0\x01\x40", "sync\0\0\0\x01\0\0\x01\x3f", /319 rows, but its column \w+ has 320/],
  ["table.lock", "sync\0\0\0\x01\0\0", "sync\0\0\0\x01\x7f\0", /reads at most 50000000/],
])("a change to %s is named in the refusal (%#)", (file, from, to, message) => {
  const set = unpacked("tiled");
  patch(path.join(set, file), from, to);
  expect(() => readSome(set)).toThrow(message);
});

test("a missing or shortened file is named", () => {
  const set = unpacked("tiled");
  const tiles = filesOf(set).filter((file) => file.includes("_TSM"));
  for (const file of tiles) fs.truncateSync(file, fs.statSync(file).size >> 1);
  expect(() => readSome(set)).toThrow(/_TSM\d is damaged: it has \d+ bytes, but data are expected/);
  fs.rmSync(path.join(set, "table.dat"));
  expect(() => readSome(set)).toThrow(/table.dat is missing/);
});

test.each(LAYOUTS)("without table.lock, the managers of the %s layout give the number of rows", (layout) => {
  const set = unpacked(layout);
  const recordCount = readSome(set);
  for (const file of filesOf(set)) if (file.endsWith("table.lock")) fs.rmSync(file);
  expect(readSome(set)).toBe(recordCount);
});

test.each(LAYOUTS)("a damaged set of the %s layout is read and gridded, or refused with a UserError", (layout) => {
  const set = unpacked(layout);
  const outfile = path.join(scratchFolder(), "cube.fits");
  const map = {
    infiles: [set],
    outfile,
    overwrite: true,
    reporter,
    scan: "3",
    intent: "",
    imsize: [3],
    cell: ["1arcmin"],
    nchan: 4,
  };
  const files = filesOf(set).filter((file) => !file.endsWith("table.info") && fs.statSync(file).size > 0);
  const word = fc.oneof(
    fc.constantFrom([0], [255, 255, 255, 255], [0, 0, 0, 0], [127, 255, 255, 255], [255, 255, 255, 127], [1]),
    fc.array(fc.nat(255), { minLength: 1, maxLength: 8 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), word), { minLength: 1, maxLength: 4 });
  let refusals = 0;
  const survives = fc.property(fc.constantFrom(...files), edits, fc.nat(9), fc.nat(), (file, changes, mode, length) => {
    const sound = fs.readFileSync(file);
    const bytes = Buffer.from(sound);
    // Most of a file is padding, so the damage goes where there is something to harm.
    const used = [];
    for (let at = 0; at < sound.length; at++) if (sound[at] !== 0) used.push(at);
    for (const [place, before, values] of changes)
      Buffer.from(values).copy(bytes, Math.max(0, (used[place % used.length] ?? 0) - before));
    fs.writeFileSync(file, mode === 9 ? sound.subarray(0, length % sound.length) : bytes);
    try {
      if (!unlessRefused(() => readSome(set) && gridToCube(map))) refusals++;
    } finally {
      fs.writeFileSync(file, sound);
    }
  });
  expect(gridToCube(map).spectra).toBeGreaterThan(30);
  fuzz(survives, 60);
  expect(refusals).toBeGreaterThan(0);
});
