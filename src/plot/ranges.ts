import type { CurveLayer, PlotRange, PlotSamples } from "./figure";
import { ascending } from "./viewport";

const Y_MARGIN = 0.06;

/** Least and greatest finite value; undefined if there is none. */
export function extentOf(arrays: readonly ArrayLike<number>[]): PlotRange | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** A range that an axis can have: never empty, with `margin` of its length added at each end. */
export function paddedRange(extent: PlotRange | undefined, margin = 0, log = false): PlotRange {
  if (log) {
    const [low, high] = paddedRange(extent && [Math.log10(extent[0]), Math.log10(extent[1])], margin);
    return [10 ** low, 10 ** high];
  }
  const [low, high] = extent ?? [0, 1];
  const padding = high > low ? (high - low) * margin : Math.abs(low) * 0.05 || 1;
  return [low - padding, high + padding];
}

/** The indices, end excluded, of the sorted values that lie in a range. */
export function indicesWithin(sorted: PlotSamples, range: PlotRange): [start: number, end: number] {
  const [low, high] = ascending(range);
  const countWhile = (holds: (value: number) => boolean) => {
    let [start, end] = [0, sorted.length];
    while (start < end) {
      const middle = (start + end) >>> 1;
      if (holds(sorted[middle])) start = middle + 1;
      else end = middle;
    }
    return start;
  };
  return sorted[0] <= sorted[sorted.length - 1]
    ? [countWhile((x) => x < low), countWhile((x) => x <= high)]
    : [countWhile((x) => x > high), countWhile((x) => x >= low)];
}

/** A y range that holds what the curves show within an x range. */
export function fittingYRange(curves: readonly CurveLayer[], xRange: PlotRange, log = false): PlotRange {
  const [low, high] = ascending(xRange);
  const visible = curves.map(({ x, y, sorted }) =>
    sorted ? y.subarray(...indicesWithin(x, xRange)) : y.filter((_, i) => x[i] >= low && x[i] <= high),
  );
  return paddedRange(extentOf(log ? visible.map((y) => y.filter((value) => value > 0)) : visible), Y_MARGIN, log);
}

export function isSorted(values: PlotSamples): boolean {
  const direction = values[0] <= values[values.length - 1] ? 1 : -1;
  for (let i = 1; i < values.length; i++) if (!((values[i] - values[i - 1]) * direction >= 0)) return false;
  return true;
}
