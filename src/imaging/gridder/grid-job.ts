import type { Region } from "../../spectrum/regions";
import type { GridKernel } from "../plan/kernel";
import type { CubeInterpolation } from "../options";
import type { ChannelGrid } from "../plan/regrid";

/** The rows of one polarization, in order of y, as plain data that threads can take. */
export interface GridRows {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly weight: Float64Array;
  readonly firstHz: Float64Array;
  readonly intervalHz: Float64Array;
  readonly channelCount: Int32Array;
  /** Flagged and deselected channels: an index into `blankSets`. */
  readonly blankSet: Int32Array;
  readonly blankSets: readonly (readonly Region[])[];
  /** An index into `files`, or -1 for a row that only its data set can read. */
  readonly file: Int32Array;
  readonly files: readonly string[];
  readonly byteOffset: Float64Array;
  /** If the file is a MeasurementSet, the row of its main table; otherwise -1. */
  readonly setRow: Int32Array;
  /** The place of the spectrum among that row's polarizations. */
  readonly hand: Int8Array;
  /** The hand that shares its WEIGHT_SPECTRUM, which may be itself; -1 if all its channels have the row's weight. */
  readonly weightPartner: Int8Array;
}

/** The work of gridding one slab. All threads write to the same `values`, `weights`, `takenLines` and `counters`. */
export interface GridJob {
  readonly rows: GridRows;
  readonly size: readonly [nx: number, ny: number];
  readonly kernel: GridKernel;
  readonly channels: ChannelGrid;
  readonly interpolation: CubeInterpolation;
  readonly clipsExtremes: boolean;
  /** Channel by channel, as in the cube. */
  readonly values: Float32Array;
  readonly weights: Float32Array;
  /** For each line of pixels, 1 once a thread has taken it. */
  readonly takenLines: Int32Array;
  /** About how much of its kernel's memory each thread needs. */
  readonly threadBytes: number;
  readonly counters: Int32Array;
}

export const LINES_DONE = 0;
export const FAILED = 1;

/** Calls `visit` for each line of pixels with the rows, from `first` up to `end`, that can reach it, until it returns false. */
export function forEachLine(
  y: Float64Array,
  reach: number,
  lines: readonly [number, number],
  visit: (line: number, first: number, end: number) => unknown,
): void {
  let [first, end] = [0, 0];
  for (let line = lines[0]; line < lines[1]; line++) {
    while (first < y.length && y[first] < line - reach) first++;
    while (end < y.length && y[end] <= line + reach) end++;
    if (visit(line, first, end) === false) return;
  }
}

/** The most rows that one line of pixels needs at once. */
export function windowSize(y: Float64Array, reach: number, lineCount: number): number {
  let most = 0;
  forEachLine(y, reach, [0, lineCount], (_, first, end) => (most = Math.max(most, end - first)));
  return most;
}
