import type { Region } from "../../spectrum/regions";
import type { GridRows } from "./grid-job";
import type { MapRow } from "../rows/map-rows";
import type { PlacedRow } from "../plan/place-rows";

/** Numbers the distinct values, in order of first appearance. */
function numbering<T>(keyOf: (value: T) => string) {
  const values: T[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (value: T) => {
    const key = keyOf(value);
    if (!numbers.has(key)) numbers.set(key, values.push(value) - 1);
    return numbers.get(key) ?? 0;
  };
  return { values, numberOf };
}

function column<A extends Float64Array | Int32Array>(into: A, valueAt: (index: number) => number): A {
  for (let i = 0; i < into.length; i++) into[i] = valueAt(i);
  return into;
}

/** Packs rows, already in order of y, for the threads. */
export function packRows(placed: readonly PlacedRow[]): GridRows {
  const reals = (of: (row: PlacedRow) => number) => column(new Float64Array(placed.length), (i) => of(placed[i]));
  const integers = (of: (row: MapRow, index: number) => number) =>
    column(new Int32Array(placed.length), (i) => of(placed[i].row, i));
  const locations = placed.map(({ row }) => row.source.locate(row.record));
  const files = numbering<string>((file) => file);
  const blanks = numbering<readonly Region[]>(String);
  const noBlanks = blanks.numberOf([]);
  return {
    x: reals(({ x }) => x),
    y: reals(({ y }) => y),
    weight: reals(({ row }) => row.weight),
    firstHz: reals(({ axis }) => axis.firstHz),
    intervalHz: reals(({ axis }) => axis.intervalHz),
    channelCount: integers((row) => row.channelCount),
    blankSet: integers(({ flagged, channels: { deselected } }) =>
      flagged.length + deselected.length === 0 ? noBlanks : blanks.numberOf([...flagged, ...deselected]),
    ),
    blankSets: blanks.values,
    file: integers((_, i) => (locations[i] ? files.numberOf(locations[i].file) : -1)),
    files: files.values,
    byteOffset: column(new Float64Array(placed.length), (i) => locations[i]?.byteOffset ?? 0),
  };
}
