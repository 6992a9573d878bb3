import fs from "node:fs";
import { openBytes } from "../../src/fits/byte-source";
import { listHdus } from "../../src/fits/hdu-list";
import { TableReader } from "../../src/fits/table-reader";
import { assertUserError } from "../support/assertions";
import { fitsFile, headerBytes, padded, primaryBytes, saveBytes, tableBytes } from "../support/fits-builder";
import { watchingReads } from "../support/slow-storage";

function openTable(file) {
  const source = openBytes(file);
  return new TableReader(source, listHdus(source).hdus[1]);
}

test.each([
  ["a D exponent", ["KEY     =       1.42040575D+09 / Hz"], 1.42040575e9],
  ["a doubled quote and a slash", ["KEY     = 'O''Neil / K  ' / who"], "O'Neil / K"],
  ["a logical", ["KEY     =                    F"], false],
  ["a continued string", ["KEY     = 'one &'", "CONTINUE  'two &'", "CONTINUE  'three'"], "one two three"],
  ["HIERARCH", ["HIERARCH KEY = -3"], -3],
  ["the first of two", ["KEY     = 1", "KEY     = 2"], 1],
  ["no value", ["KEY     =    / nothing"], undefined],
])("header value: %s", (_, cards, expected) => {
  const [{ header }] = listHdus(openBytes(saveBytes([primaryBytes({}, cards)]))).hdus;
  expect(header.value("KEY")).toBe(expected);
});

test("HDUs are found behind an image and a heap", () => {
  const image = [
    headerBytes({ SIMPLE: true, BITPIX: -32, NAXIS: 2, NAXIS1: 30, NAXIS2: 25 }),
    padded(Buffer.alloc(3000)),
  ];
  const withHeap = tableBytes([{ A: Array(800).fill(1) }], { formats: { A: "1PE" } });
  const { hdus, problem } = listHdus(openBytes(saveBytes([...image, withHeap, tableBytes([{ B: 1 }])])));
  expect(hdus.map((hdu) => [hdu.headerOffset / 2880, hdu.dataBytes])).toEqual([
    [0, 3000],
    [3, 3208],
    [6, 8],
  ]);
  expect(problem).toBeUndefined();
});

test.each([
  ["narrow rows, read in bulk", 50],
  ["wide rows, read in pieces", 2100],
])("cells read back in any order: %s", (_, width) => {
  const rows = Array.from({ length: 300 }, (_, i) => ({
    FLAG: i % 3 === 0,
    NAME: `source ${i >> 4}`,
    WIDE: Array(width).fill(i),
    X: i * 0.1,
    SAME: 7,
    MASK: Array(200).fill(1),
    N: -i || 0,
  }));
  const table = openTable(fitsFile(rows, { formats: { N: "1I", MASK: "200B" } }));
  const [flag, name] = ["FLAG", "NAME"].map((column) => table.texts(table.column(column)));
  const [x, same, n, wide] = ["X", "SAME", "N", "WIDE"].map((column) => table.numbers(table.column(column)));
  for (const i of rows.map((_, step) => (step * 77) % 300)) {
    const { FLAG, NAME, X, N } = rows[i];
    expect([flag(i), name(i), x(i), same(i), n(i), wide(i)]).toEqual([FLAG ? "T" : "F", NAME, X, 7, N, i]);
  }
});

test("opening a table reads none of its wide arrays", () => {
  const source = openBytes(fitsFile(Array(20).fill({ A: 1, DATA: Array(4096).fill(0), B: 2 })));
  const hdu = listHdus(source).hdus[1];
  const lengths = watchingReads(source.path, () => new TableReader(source, hdu)).reads.map(({ length }) => length);
  expect(lengths).toEqual([8, ...Array(19).fill(16), 8]);
});

test("integers are scaled, and TNULL is blank", () => {
  const keywords = { TSCAL1: 0.5, TZERO1: 10, TNULL1: -99 };
  const table = openTable(fitsFile([{ A: 4 }, { A: -99 }], { formats: { A: "1J" }, keywords }));
  expect([0, 1].map(table.numbers(table.columns[0]))).toEqual([12, NaN]);
});

test("many files hold a bounded number of descriptors, and all stay readable", () => {
  const file = saveBytes([primaryBytes()]);
  const [opened, closed] = [jest.spyOn(fs, "openSync"), jest.spyOn(fs, "closeSync")];
  const sources = Array.from({ length: 200 }, () => openBytes(file));
  expect(opened.mock.calls.length - closed.mock.calls.length).toBeLessThanOrEqual(64);
  jest.restoreAllMocks();
  expect(listHdus(sources[0]).hdus).toHaveLength(1);
});

test("a file replaced after it was opened is not read as though it were the same", () => {
  const file = saveBytes([primaryBytes()]);
  const source = openBytes(file);
  source.close();
  fs.renameSync(saveBytes([primaryBytes()], `${file}.new`), file);
  assertUserError(() => listHdus(source), /replaced or shortened/);
});
