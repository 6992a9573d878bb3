import { countBelow, finiteValues } from "../statistics";

/**
 * IDL's MEDIAN filter: the median (the upper one of an even count) of the finite samples among the `width` from
 * i − floor(width/2) on. The outer floor(width/2) samples at each end pass through. O(N log N) at any width.
 */
export function runningMedian(samples: ArrayLike<number>, width: number): Float64Array {
  const half = width >> 1;
  const medians = new Float64Array(samples);
  const sorted = finiteValues(samples).sort();
  const ranks = new Int32Array(samples.length).map((_, i) =>
    Number.isFinite(samples[i]) ? countBelow(sorted, samples[i]) : -1,
  );
  const window = new RankCounter(sorted.length);
  for (let i = 0; i < width - 1; i++) window.add(ranks[i], 1);
  for (let i = half; i < samples.length - half; i++) {
    window.add(ranks[i - half + width - 1], 1);
    medians[i] = window.count > 0 ? sorted[window.select(window.count >> 1)] : NaN;
    window.add(ranks[i - half], -1);
  }
  return medians;
}

/** A Fenwick tree that counts how often each rank is present. Rank −1, a blank, is not counted. */
class RankCounter {
  count = 0;
  private readonly tree: Int32Array;

  constructor(rankCount: number) {
    this.tree = new Int32Array(rankCount + 1);
  }

  add(rank: number, change: number): void {
    if (rank < 0) return;
    this.count += change;
    for (let node = rank + 1; node < this.tree.length; node += node & -node) this.tree[node] += change;
  }

  /** The rank of the member that has `below` members before it. */
  select(below: number): number {
    let rank = 0;
    for (let step = 1 << (31 - Math.clz32(this.tree.length)); step > 0; step >>= 1) {
      if (rank + step >= this.tree.length || this.tree[rank + step] > below) continue;
      rank += step;
      below -= this.tree[rank];
    }
    return rank;
  }
}
