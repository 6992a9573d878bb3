import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { ReadAhead } from "../../src/fits/ahead/read-ahead";
import { openBytes, spansIn } from "../../src/fits/byte-source";
import { scratchFolder } from "../support/files";
import { openDataSet, simulatedFile } from "../support/observations";
import { watchingReads } from "../support/slow-storage";

const SLOW = { waitMs: 1 };
const FILE_BYTES = 24 * 2 ** 20;

/** Every 32-bit word holds its own number, so a byte from any other place is noticed. */
function numberedFile() {
  const bytes = Buffer.from(new Int32Array(FILE_BYTES / 4).map((_, word) => word + 1).buffer);
  const file = path.join(scratchFolder(), "numbered.dat");
  fs.writeFileSync(file, bytes);
  return { file, bytes };
}

function planOf(source, pieces) {
  return new ReadAhead({ count: pieces.length, spansAt: (step) => spansIn(source, ...pieces[step]) });
}

function readPiece(source, [position, length]) {
  const into = Buffer.alloc(length + 3);
  source.read(into, position, 3, length);
  return into.subarray(3);
}

const evenPieces = (count, stride, length) => Array.from({ length: count }, (_, i) => [i * stride, length]);
const { file, bytes } = numberedFile();
const isRight = (source, piece) => readPiece(source, piece).equals(bytes.subarray(piece[0], piece[0] + piece[1]));

test("neighbouring pieces are read as one", () => {
  const source = openBytes(file);
  const pieces = evenPieces(1000, 1000, 900);
  const readAll = () => planOf(source, pieces).during(() => pieces.every((piece) => isRight(source, piece)));
  const { result, reads } = watchingReads(file, readAll, SLOW);
  expect(result).toBe(true);
  // A few show that the storage is slow, and a megabyte then takes two.
  expect(reads.length).toBeLessThan(10);
});

test("pieces that lie apart are read by another thread, and what lies between them is not", () => {
  const source = openBytes(file);
  const pieces = evenPieces(4000, 6000, 100);
  const readAll = () => planOf(source, pieces).during(() => pieces.every((piece) => isRight(source, piece)));
  const { result, reads } = watchingReads(file, readAll, { waitMs: 10 });
  expect(result).toBe(true);
  expect(reads.length).toBeLessThan(pieces.length / 2);
  expect(reads.filter(({ position, length }) => (position % 6000) + length > 100)).toEqual([]);
});

test("once the storage has become quick, this thread reads for itself again", () => {
  const source = openBytes(file);
  const pieces = evenPieces(4000, 6000, 100);
  const plan = planOf(source, pieces);
  const readAll = (part) => () => plan.during(() => part.every((piece) => isRight(source, piece)));
  expect(watchingReads(file, readAll(pieces.slice(0, 1000)), { waitMs: 10 }).result).toBe(true);
  // By a clock that stands still, a second later, no read takes any time.
  const clock = jest.spyOn(process, "uptime").mockReturnValue(process.uptime() + 1);
  const { result, reads } = watchingReads(file, readAll(pieces.slice(1000)));
  clock.mockRestore();
  expect(result).toBe(true);
  // At most 256 were lined up by then.
  expect(reads.length).toBeGreaterThan(2700);
});

test("on slow storage, wide rows are opened by another thread, with the same headers", () => {
  const raw = simulatedFile([{ mode: "OnOff", integrations: 200 }], { channelCount: 4096 });
  const headersOf = ({ recordSource }) =>
    [...Array(recordSource.recordCount).keys()].map((i) => recordSource.header(i));
  const copy = path.join(scratchFolder(), "copy.fits");
  fs.copyFileSync(raw, copy);
  const { result, reads } = watchingReads(copy, () => openDataSet(copy).data, { waitMs: 10 });
  expect(reads.length).toBeLessThan(result.recordSource.recordCount / 2);
  expect(headersOf(result)).toEqual(headersOf(openDataSet(raw).data));
});

test("the bytes are right whatever is planned, in whatever order they are read, and with two plans in turn", () => {
  const source = openBytes(file);
  const length = fc.oneof(fc.integer({ min: 0, max: 5000 }), fc.integer({ min: 0, max: 3 * 2 ** 20 }));
  const piece = fc.tuple(fc.integer({ min: 0, max: FILE_BYTES - 3 * 2 ** 20 }), length);
  const pieces = fc.array(piece, { minLength: 20, maxLength: 40 });
  const moves = fc.array(fc.tuple(fc.nat(9), fc.constantFrom(1, 1, 1, 1, 0, 2, 7, -3)), { minLength: 40 });
  const property = fc.property(pieces, moves, (planned, steps) => {
    const plans = [planOf(source, planned), planOf(source, planned.toReversed())];
    let at = 0;
    return steps.every(([choice, stride]) => {
      at = Math.abs(at + stride) % planned.length;
      return plans[choice === 0 ? 1 : 0].during(() => isRight(source, planned[at]));
    });
  });
  watchingReads(file, () => fc.assert(property, { numRuns: 10 }), { waitMs: 3 });
});

test("a file that is cut short while it is read ahead gives the usual error", () => {
  const own = numberedFile();
  const source = openBytes(own.file);
  const pieces = evenPieces(2000, 10000, 100);
  fs.truncateSync(own.file, 10_000_000);
  let done = 0;
  const readAll = () =>
    planOf(source, pieces).during(() => pieces.forEach((each) => (readPiece(source, each), done++)));
  expect(() => watchingReads(own.file, readAll, SLOW)).toThrow("was replaced or shortened after it was opened");
  expect(done).toBe(1000);
});

test("on slow storage getps gives the same bits, and reads only its own rows", () => {
  const channelCount = 4096;
  const raw = simulatedFile([{ mode: "OnOff", integrations: 30 }], { channelCount, noise: true });
  const { data } = openDataSet(raw);
  const calibrate = () => data.getps({ scan: 1, plnum: 1 }).timeaverage();
  const { result, reads } = watchingReads(raw, calibrate, SLOW);
  expect(result.data).toEqual(calibrate().data);
  const { recordSource: records } = data;
  const others = [...Array(records.recordCount).keys()].filter((record) => records.numbers("plnum")[record] !== 1);
  const touches = (start) =>
    reads.some(({ position, length }) => position < start + 4 * channelCount && start < position + length);
  expect(others.map((record) => records.locate(record).byteOffset).filter(touches)).toEqual([]);
  expect(reads.length).toBeLessThan(70);
});
