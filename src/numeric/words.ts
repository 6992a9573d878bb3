// Quick passes over long arrays of 32-bit words, a piece at a time in the kernel's memory.
import { Kernel } from "./kernel";

/** See assembly/words.kernel.ts. */
interface WordKernels {
  hashWords(lanes: number, words: number, size: number): void;
  swapAndWiden(limits: number, floats: number, size: number): void;
}

const PIECE_WORDS = 2 ** 16;

let loaded: { kernel: Kernel<WordKernels>; state: number; piece: number } | undefined;

function memory() {
  if (loaded) return loaded;
  const kernel = new Kernel<WordKernels>("words", { expectedBytes: 8 * PIECE_WORDS });
  return (loaded = { kernel, state: kernel.allocate(32), piece: kernel.allocate(4 * PIECE_WORDS) });
}

/** One step of a multiply-and-rotate hash. No two words give the same result from one hash. */
export const mixWord = (hash: number, word: number) => Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);

/** Four hashes, each of every fourth word. A change to any one word changes one of them. */
export function hashLanes(words: Int32Array): number[] {
  const { kernel, state, piece } = memory();
  const wholeCount = words.length - (words.length % 4);
  kernel.int32(state, 4).set([words.length, 1, 2, 3]);
  for (let first = 0; first < wholeCount; first += PIECE_WORDS) {
    const part = words.subarray(first, Math.min(wholeCount, first + PIECE_WORDS));
    kernel.int32(piece, part.length).set(part);
    kernel.run.hashWords(state, piece, part.byteLength);
  }
  const lanes = [...kernel.int32(state, 4)];
  for (let i = wholeCount; i < words.length; i++) lanes[0] = mixWord(lanes[0], words[i]);
  return lanes;
}

export interface ValueRange {
  lowest: number;
  highest: number;
}

/** Gives `use` the values as big-endian bytes, piece by piece, and widens `range` to hold all that are not blank. */
export function asBigEndian(values: Float32Array, range: ValueRange, use: (bytes: Uint8Array) => void): void {
  const { kernel, state, piece } = memory();
  for (let first = 0; first < values.length; first += PIECE_WORDS) {
    const part = values.subarray(first, first + PIECE_WORDS);
    const padded = kernel.float32(piece, 4 * Math.ceil(part.length / 4));
    padded.fill(NaN, part.length).set(part);
    const limits = kernel.float32(state, 8).fill(range.lowest, 0, 4).fill(range.highest, 4);
    kernel.run.swapAndWiden(state, piece, padded.byteLength);
    range.lowest = Math.min(...limits.subarray(0, 4));
    range.highest = Math.max(...limits.subarray(4));
    use(kernel.bytes(piece, part.byteLength));
  }
}
