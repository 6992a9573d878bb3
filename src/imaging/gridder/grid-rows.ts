import type { Region } from "../../spectrum/regions";
import type { GridRows } from "./grid-job";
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

/** Packs rows, already in order of y, for the threads. */
export function packRows(placed: readonly PlacedRow[]): GridRows {
  const files = numbering<string>((file) => file);
  const blanks = numbering<readonly Region[]>(String);
  const noBlanks = blanks.numberOf([]);
  const reals = () => new Float64Array(placed.length);
  const integers = () => new Int32Array(placed.length);
  const packed = {
    x: reals(),
    y: reals(),
    weight: reals(),
    firstHz: reals(),
    intervalHz: reals(),
    channelCount: integers(),
    blankSet: integers(),
    blankSets: blanks.values,
    file: integers(),
    files: files.values,
    byteOffset: reals(),
    setRow: integers(),
    hand: new Int8Array(placed.length),
    weightPartner: new Int8Array(placed.length),
  };
  placed.forEach(({ row, axis, x, y }, i) => {
    const { flagged, channels, location, inSet } = row;
    const file = location?.file ?? inSet?.set.table.path;
    const hasBlanks = flagged.length + channels.deselected.length > 0;
    packed.x[i] = x;
    packed.y[i] = y;
    packed.weight[i] = row.weight;
    packed.firstHz[i] = axis.firstHz;
    packed.intervalHz[i] = axis.intervalHz;
    packed.channelCount[i] = row.channelCount;
    packed.blankSet[i] = hasBlanks ? blanks.numberOf([...flagged, ...channels.deselected]) : noBlanks;
    packed.file[i] = file === undefined ? -1 : files.numberOf(file);
    packed.byteOffset[i] = location?.byteOffset ?? 0;
    packed.setRow[i] = inSet?.row ?? -1;
    packed.hand[i] = inSet?.hand ?? 0;
    packed.weightPartner[i] = inSet?.weighsChannels ? inSet.partner : -1;
  });
  return packed;
}
