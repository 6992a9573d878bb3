// Filters and resampling for arrays of any number of dimensions, whose first index varies fastest.
import type { ConvolutionOptions } from "./convolution";
import { clamp } from "../rounding";
import { median } from "../statistics";

export interface Grid {
  readonly values: ArrayLike<number>;
  readonly dims: readonly number[];
}

export const GRID_EDGES = ["wrap", "truncate", "zero", "mirror"] as const;
export type GridEdge = (typeof GRID_EDGES)[number];

/** The subscripts of a flat index. */
export function subscriptsOf(index: number, dims: readonly number[]): number[] {
  let rest = index;
  return dims.map((size) => {
    const subscript = rest % size;
    rest = Math.floor(rest / size);
    return subscript;
  });
}

/** The subscript that stands for one beyond an end; NaN if none does. */
function standIn(subscript: number, size: number, edge: GridEdge | undefined): number {
  if (subscript >= 0 && subscript < size) return subscript;
  if (edge === "truncate") return clamp(subscript, 0, size - 1);
  if (edge === "wrap") return ((subscript % size) + size) % size;
  if (edge === "mirror") return standIn(subscript < 0 ? -subscript - 1 : 2 * size - 1 - subscript, size, edge);
  return NaN;
}

/** For each element, the flat index of its neighbour at an offset; NaN where there is none. */
export function neighbours(dims: readonly number[], offset: readonly number[], edge?: GridEdge): Float64Array {
  return dims.reduce((lower, size, axis) => {
    const all = new Float64Array(lower.length * size);
    for (let k = 0; k < size; k++) {
      const start = standIn(k + (offset[axis] ?? 0), size, edge) * lower.length;
      for (let i = 0; i < lower.length; i++) all[k * lower.length + i] = start + lower[i];
    }
    return all;
  }, new Float64Array(1));
}

/** `convolve` for any number of dimensions, by direct sums. */
export function convolveGrid(
  { values, dims }: Grid,
  kernel: Grid,
  options: Omit<ConvolutionOptions, "edge"> & { readonly edge?: GridEdge },
): Float64Array {
  const { edge, center = true, nan, normalize, missing = NaN } = options;
  const sums = new Float64Array(values.length);
  const weights = new Float64Array(values.length);
  const isUsed = new Uint8Array(values.length);
  const overhangs = new Uint8Array(values.length);
  for (let k = 0; k < kernel.values.length; k++) {
    const weight = kernel.values[k];
    const offset = subscriptsOf(k, kernel.dims).map((at, axis) => (center ? at - (kernel.dims[axis] >> 1) : -at));
    const sources = neighbours(dims, offset, edge);
    for (let i = 0; i < sums.length; i++) {
      const isOutside = Number.isNaN(sources[i]);
      if (isOutside && !edge) overhangs[i] = 1;
      const sample = isOutside ? 0 : values[sources[i]];
      if (nan && !Number.isFinite(sample)) continue;
      sums[i] += weight * sample;
      weights[i] += Math.abs(weight);
      isUsed[i] = 1;
    }
  }
  return sums.map((sum, i) => (overhangs[i] ? 0 : !isUsed[i] ? missing : normalize ? sum / weights[i] : sum));
}

/** The median of the square about each element of an image. Elements too near an edge are kept. */
export function medianOfSquares({ values, dims: [columns, rows] }: Grid, width: number): Float64Array {
  const medians = Float64Array.from(values);
  const half = width >> 1;
  const square = new Float64Array(width * width);
  for (let top = 0; top + width <= rows; top++) {
    for (let left = 0; left + width <= columns; left++) {
      for (let k = 0; k < square.length; k++)
        square[k] = values[(top + Math.floor(k / width)) * columns + left + (k % width)];
      medians[(top + half) * columns + left + half] = median(square, "upper");
    }
  }
  return medians;
}

/** The samples along one axis that make up a value between them, each with its weight. */
export type Taps = readonly (readonly [subscript: number, weight: number])[];

/** Linear, or Keys' cubic convolution with its parameter (−1 to 0). Positions past an end take the end value. */
export function tapsAt(position: number, size: number, cubic?: number): Taps {
  if (Number.isNaN(position)) return [[0, NaN]];
  const inside = clamp(position, 0, size - 1);
  const below = Math.floor(inside);
  if (inside === below) return [[below, 1]];
  const weightAt = (d: number) =>
    cubic === undefined
      ? 1 - d
      : d < 1
        ? ((cubic + 2) * d - cubic - 3) * d * d + 1
        : cubic * (((d - 5) * d + 8) * d - 4);
  return (cubic === undefined ? [0, 1] : [-1, 0, 1, 2]).map((step) => [
    clamp(below + step, 0, size - 1),
    weightAt(Math.abs(below + step - inside)),
  ]);
}

/** The weighted sum of the samples that the taps of every axis pick out. */
export function sampleGrid(grid: Grid, taps: readonly Taps[], axis = taps.length - 1, outer = 0): number {
  if (axis < 0) return grid.values[outer];
  let sum = 0;
  for (const [subscript, weight] of taps[axis])
    sum += weight * sampleGrid(grid, taps, axis - 1, outer * grid.dims[axis] + subscript);
  return sum;
}
