// How threads share the lines of a map. Each goes upwards, so that its window of rows slides, until it meets a line that
// is taken. It then starts again halfway up the longest stretch that is left. So they all end at about the same time.

/** A new start fills a whole window of rows, which is not worth while for fewer lines. */
const FEWEST_SHARED_LINES = 4;

export const claimLine = (taken: Int32Array, line: number): boolean =>
  line < taken.length && Atomics.compareExchange(taken, line, 0, 1) === 0;

function longestFreeStretch(taken: Int32Array): [first: number, end: number] {
  let longest: [number, number] = [0, 0];
  for (let first = 0, end = 0; first < taken.length; first = ++end) {
    while (end < taken.length && Atomics.load(taken, end) === 0) end++;
    if (end - first > longest[1] - longest[0]) longest = [first, end];
  }
  return longest;
}

/** Takes the first line of a band, whose others are free so far. Undefined if the threads at work will reach all the rest. */
export function claimBand(taken: Int32Array): [first: number, end: number] | undefined {
  for (;;) {
    const [first, end] = longestFreeStretch(taken);
    if (end === 0 || (first > 0 && end - first < FEWEST_SHARED_LINES)) return undefined;
    const start = first === 0 ? 0 : (first + end + 1) >> 1;
    if (claimLine(taken, start)) return [start, end];
  }
}
