// Whole columns, read through the packing kernels, against the bytes that were written.
import fc from "fast-check";
import { codedColumn, columnValues, dependingOn, distinctValues, readRows } from "../../src/fits/column-values";
import { cellReader } from "../../src/fits/packed-rows";
import { scanRows } from "../../src/fits/row-scanner";

const HEAD_BYTES = 13;
const TAIL_BYTES = 22;

/** Rows of a head, a gap that is left out, and a tail. Each byte changes at its own pace, or never. */
function tableOf(rowCount, gapBytes, periods) {
  const rowBytes = HEAD_BYTES + gapBytes + TAIL_BYTES;
  const kept = Array.from({ length: rowCount }, (_, row) => Buffer.from(periods.map((p) => Math.floor(row / p) % 3)));
  const gap = (row) => Buffer.alloc(gapBytes, row);
  const file = Buffer.concat(kept.flatMap((b, row) => [b.subarray(0, HEAD_BYTES), gap(row), b.subarray(HEAD_BYTES)]));
  const read = (into, position, offset = 0, length = into.length - offset) =>
    into.set(file.subarray(position, position + length), offset);
  const spans = [
    { offset: 0, bytes: HEAD_BYTES },
    { offset: HEAD_BYTES + gapBytes, bytes: TAIL_BYTES },
  ];
  const blocks = scanRows({ read }, { dataOffset: 0, rowBytes, rowCount, spans });
  return {
    reader: ([offset, length]) =>
      cellReader(blocks, offset, length, (bytes, _, start) => bytes.toString("hex", start, start + length)),
    written: ([offset, length]) => kept.map((bytes) => bytes.toString("hex", offset, offset + length)),
  };
}

const period = fc.constantFrom(1, 2, 7, 100, 128, Infinity, Infinity, Infinity);
const periods = fc.array(period, { minLength: HEAD_BYTES + TAIL_BYTES, maxLength: HEAD_BYTES + TAIL_BYTES });
const cell = fc.tuple(fc.nat(26), fc.integer({ min: 1, max: 9 }));

test.each([
  ["narrow rows, read whole", 5],
  ["wide rows, read in parts", 9001],
])("any stretch of any two cells reads as it was written: %s", (_, gapBytes) => {
  const property = fc.property(fc.nat(300), fc.nat(200), periods, cell, cell, (first, count, paces, a, b) => {
    const { reader, written } = tableOf(first + count + 1, gapBytes, paces);
    const [readA, readB, writtenB] = [reader(a), reader(b), written(b)];
    const both = dependingOn([readA, readB], (row) => readA(row) + readB(row));
    const values = new Array(count + 2).fill("untouched");
    readRows(both, first, count, values, 1);
    const expected = written(a).map((text, row) => text + writtenB[row]);
    expect(values).toEqual(["untouched", ...expected.slice(first, first + count), "untouched"]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("numbers, codes and distinct values are right across thousands of rows", () => {
  const paces = Array.from({ length: HEAD_BYTES + TAIL_BYTES }, (_, i) => [1, 7, 100, 128, 5000][i % 5]);
  const { reader, written } = tableOf(9000, 5, paces);
  const texts = written([11, 5]);
  const stored = reader([11, 5]);
  const numbers = new Float64Array(9000);
  readRows(
    dependingOn([stored], (row) => parseInt(stored(row), 16)),
    0,
    9000,
    numbers,
  );
  expect([...numbers]).toEqual(texts.map((text) => parseInt(text, 16)));
  expect(distinctValues(stored, 9000)).toEqual([...new Set(texts)]);
  const { values, codes } = codedColumn(stored, 9000);
  expect(values).toEqual([...new Set(texts)]);
  expect(Array.from(codes, (code) => values[code])).toEqual(texts);
});

test("a reader with an input of unknown origin is asked for every row", () => {
  const { reader } = tableOf(3, 5, new Array(HEAD_BYTES + TAIL_BYTES).fill(Infinity));
  const [stored, number] = [reader([0, 1]), (row) => row];
  const read = dependingOn([stored, number], (row) => `${stored(row)} ${number(row)}`);
  expect(columnValues(read, 3)).toEqual(["00 0", "00 1", "00 2"]);
});
