// Sets of integers as lists of regions. An open end is infinite.
import { mergeRegions, type Region } from "../../spectrum/regions";

/** Sorted, with reversed pairs swapped and overlapping or touching ranges joined. */
export function mergeRanges(ranges: readonly Region[]): readonly Region[] {
  return mergeRegions(ranges, { joinsNeighbours: true });
}

export function rangesOf(values: Iterable<number>): readonly Region[] {
  return mergeRanges(Array.from(values, (value) => [value, value]));
}

/** No ranges at all stand for any value. */
export function allows(ranges: readonly Region[] | undefined, value: number): boolean {
  return ranges === undefined || ranges.some((range) => range[0] <= value && value <= range[1]);
}

/** The members, or undefined if there are more than `limit`. */
export function membersOf(ranges: readonly Region[], limit: number): number[] | undefined {
  if (!(ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0) <= limit)) return undefined;
  return ranges.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
}
