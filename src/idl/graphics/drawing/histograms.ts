import { extentOf } from "../../../plot/ranges";
import type { Points } from "./coordinates";
import type { Drawing } from "./keywords";

const MOST_BINS = 1e6;

/** The finite values of the first argument. */
export function valuesToCount(drawing: Drawing): Float64Array {
  const values = drawing.samples(0).filter(Number.isFinite);
  const [low, high] = extentOf([values]) ?? [0, 0];
  if (high > low) return values;
  throw drawing.call.error("the array needs at least two different values.", "Check it with minmax.");
}

/** Scott's rule (1979), 3.5 σ / ∛n. */
export function usualBinWidth(values: Float64Array): number {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return (3.5 * Math.sqrt(variance)) / Math.cbrt(values.length);
}

/** How many of the bins' numbers are 0, 1, ... up to `count` - 1. */
export function countsOf({ call }: Drawing, bins: Float64Array, count: number): Float64Array {
  if (!(count >= 1 && count <= MOST_BINS))
    throw call.error(`the histogram would have ${count} bins.`, "Choose another width of bin.");
  const counts = new Float64Array(count);
  for (const bin of bins) if (bin >= 0 && bin < count) counts[bin]++;
  return counts;
}

/** The outline of bars that start at `start` and stand on `floor`. With `boxes`, it goes down between every two. */
export function barOutline(start: number, width: number, heights: Float64Array, floor: number, boxes: boolean): Points {
  const corners = Array.from(heights).flatMap((count, i) => {
    const [left, right] = [start + i * width, start + (i + 1) * width];
    const height = Math.max(floor, count);
    return [[left, height], [right, height], ...(boxes || i === heights.length - 1 ? [[right, floor]] : [])];
  });
  const [x, y] = [0, 1].map((side) => Float64Array.from([[start, floor], ...corners], (corner) => corner[side]));
  return { x, y };
}
