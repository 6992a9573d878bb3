import fc from "fast-check";
import { asBigEndian, hashLanes, mixWord } from "../../src/numeric/words";

/** Lengths on both sides of a vector's and of a piece's. */
const LENGTHS = [0, 1, 3, 4, 7, 65535, 65536, 65541];

test.each(LENGTHS)("the hash of %d words is that of a plain loop", (length) => {
  const words = Int32Array.from({ length }, (_, i) => Math.imul(i + 1, 2654435761) ^ (i << 7));
  const lanes = [length, 1, 2, 3];
  words.forEach((word, i) => {
    const lane = i < length - (length % 4) ? i % 4 : 0;
    lanes[lane] = mixWord(lanes[lane], word);
  });
  expect(hashLanes(words)).toEqual(lanes);
});

function convert(values) {
  const range = { lowest: Infinity, highest: -Infinity };
  const pieces = [];
  asBigEndian(values, range, (bytes) => pieces.push(Buffer.from(bytes)));
  return { range, bytes: Buffer.concat(pieces) };
}

test.each(LENGTHS)("%d floats become big-endian", (length) => {
  const values = Float32Array.from({ length }, (_, i) => i + 0.5);
  const { range, bytes } = convert(values);
  expect(bytes.equals(Buffer.from(values.slice().buffer).swap32())).toBe(true);
  expect(range).toEqual(length > 0 ? { lowest: 0.5, highest: length - 0.5 } : { lowest: Infinity, highest: -Infinity });
});

test("the range passes over blanks", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.constant(NaN), fc.integer({ min: -99, max: 99 }))), (values) => {
      const good = values.filter((value) => !Number.isNaN(value));
      expect(convert(Float32Array.from(values)).range).toEqual({
        lowest: Math.min(...good),
        highest: Math.max(...good),
      });
    }),
  );
});
