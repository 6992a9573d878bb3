import { sameBytes, type Planes } from "./planes";

const HALF_WORDS = 2 ** 16;

/** Visits each run of equal weight planes once. Most channels of a cube have the same weights. */
function forEachDistinctPlane(planes: Planes, visit: (bits: Int32Array, repeats: number) => void): void {
  const held = planes.weights(0).slice();
  let repeats = 1;
  for (let index = 1; index <= planes.count; index++, repeats++) {
    const next = index < planes.count ? planes.weights(index) : undefined;
    if (next && sameBytes(held, next)) continue;
    visit(new Int32Array(held.buffer), repeats);
    if (next) held.set(next);
    repeats = 0;
  }
}

function binOfRank(counts: Float64Array, rank: number): [bin: number, rankInBin: number] {
  let bin = 0;
  for (; rank >= counts[bin]; bin++) rank -= counts[bin];
  return [bin, rank];
}

/**
 * The exact median of a cube's positive weights, in two passes and fixed memory; 0 if there are none.
 * Positive floats sort as their bits do, so the first pass settles the upper 16 bits and the second the rest.
 */
export function medianWeight(planes: Planes): number {
  const upperCounts = new Float64Array(HALF_WORDS);
  forEachDistinctPlane(planes, (bits, repeats) => {
    for (let i = 0; i < bits.length; i++) if (bits[i] > 0) upperCounts[bits[i] >> 16] += repeats;
  });
  const total = upperCounts.reduce((sum, count) => sum + count);
  if (total === 0) return 0;
  const middles = [Math.floor((total - 1) / 2), Math.floor(total / 2)].map((rank) => {
    const [upper, rankInBin] = binOfRank(upperCounts, rank);
    return { upper, rankInBin, lowerCounts: new Float64Array(HALF_WORDS) };
  });
  forEachDistinctPlane(planes, (bits, repeats) => {
    for (const { upper, lowerCounts } of middles) {
      for (let i = 0; i < bits.length; i++)
        if (bits[i] > 0 && bits[i] >> 16 === upper) lowerCounts[bits[i] & 0xffff] += repeats;
    }
  });
  const words = middles.map(
    ({ upper, rankInBin, lowerCounts }) => (upper << 16) | binOfRank(lowerCounts, rankInBin)[0],
  );
  const [below, above] = new Float32Array(Int32Array.from(words).buffer);
  return (below + above) / 2;
}
