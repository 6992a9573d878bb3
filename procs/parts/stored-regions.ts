import { UserError, tidyRegions, type Region, type Workspace } from "../../src/index";

const MAX_REGIONS = 100;

/** `!g` for baselines, and `!g.gauss` for Gaussians. */
interface RegionHolder {
  regions: Int32Array[];
  nregion: number;
}

/** As they stand. A script that assigns them may leave an overlap, which GBTIDL's baselines count twice. */
export function storedPairs({ regions, nregion }: RegionHolder): Region[] {
  return regions.slice(0, Math.max(nregion, 0)).map(([first, last]) => [first, last]);
}

/** Tidied again, because scripts assign to these fields themselves. */
export function storedRegions(holder: RegionHolder): Region[] {
  return tidyRegions(storedPairs(holder).flat());
}

export function storeRegions(holder: RegionHolder, regions: readonly Region[]): void {
  holder.regions = Array.from({ length: MAX_REGIONS }, (_, i) => Int32Array.from(regions[i] ?? [-1, -1]));
  holder.nregion = regions.length;
}

export function regionsFromEnds(ends: ArrayLike<number>): Region[] {
  const isUsable = Array.from(ends).every((end) => Math.abs(end) < 2 ** 31);
  if (isUsable && ends.length >= 2 && ends.length >> 1 <= MAX_REGIONS) return tidyRegions(ends);
  throw new UserError(
    "The ranges cannot be used.",
    `They must be 1 to ${MAX_REGIONS} pairs of channel numbers, such as [100,400,600,900].`,
  );
}

/** The regions of `nregion` or `gregion`. */
export function typedRegions(ends: Float64Array, console: Workspace["console"]): Region[] {
  const regions = regionsFromEnds(ends);
  if (ends.length % 2 === 1) console.warn(`The last channel, ${ends.at(-1)}, has no partner and is left out.`);
  return regions;
}

/** The first `count` pairs of an array such as `!g.regions`, as they stand. */
export function leadingRegions(ends: Float64Array, count: number): Region[] {
  const pairAt = (i: number): Region => [Math.trunc(ends[2 * i]), Math.trunc(ends[2 * i + 1])];
  if (2 * count <= ends.length) return Array.from({ length: count }, (_, i) => pairAt(i));
  throw new UserError(
    `nregion cannot be ${count}.`,
    `It must be from 0 to the ${ends.length >> 1} pair(s) in regions.`,
  );
}
