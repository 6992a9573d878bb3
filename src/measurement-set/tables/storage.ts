// What the storage managers have in common. Each says where a row's cell lies; `Column` decodes it.
import type { ColumnDescription, ManagerDescription } from "./description";
import { damaged } from "./faults";
import type { TableFile } from "./table-files";

/**
 * Where a cell's numbers lie. The cell is cut into tiles, and both the tiles and the elements within one run with the
 * first axis fastest. A cell that is stored in one piece is a single tile.
 */
export interface Cell {
  readonly file: TableFile;
  readonly shape: readonly number[];
  readonly tileShape: readonly number[];
  /** Where the first tile starts, in bytes. */
  readonly position: number;
  /** The distance from one tile to the next. */
  readonly tileBytes: number;
  /** How many elements of other rows come first in each tile. */
  readonly skipped: number;
}

/** Gives undefined for a row whose array was never written. */
export type CellFinder = (row: number) => Cell | undefined;

export interface StorageManager {
  readonly rowCount: number;
  cells(column: ColumnDescription): CellFinder;
  texts(column: ColumnDescription): (row: number) => string;
}

export interface ManagerSetting extends ManagerDescription {
  /** The columns that it holds, in the table's order. */
  readonly columns: readonly ColumnDescription[];
  readonly littleEndian: boolean;
  /** Opens table.fn, or the file whose name adds `ending` to that. */
  file(ending?: string): TableFile;
}

/** The buckets of a Standard or Incremental file follow a header of this size. */
export const HEADER_BYTES = 512;
const MAX_AXES = 32;

export const product = (lengths: readonly number[]) => lengths.reduce((total, length) => total * length, 1);

export function wholeCell(file: TableFile, shape: readonly number[], position: number, skipped = 0): Cell {
  return { file, shape, tileShape: shape, position, tileBytes: 0, skipped };
}

/** The first place in an ascending list whose value is at least `value`; the list's length if there is none. */
export function firstAtLeast(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function requireAscending(file: TableFile, rows: readonly number[]): void {
  if (rows.some((row, i) => i > 0 && row <= rows[i - 1])) throw damaged(file.path, "its index is out of order");
}

/** Finds arrays in table.fni, given the cells that hold their offsets there. */
export function indirectCells(setting: ManagerSetting, offsetPosition: (row: number) => number): CellFinder {
  const { littleEndian } = setting;
  const offsets = setting.file();
  const file = setting.file("i");
  const referenceCountBytes = file.size > 0 && file.uint32(0, littleEndian) > 0 ? 4 : 0;
  return (row) => {
    const offset = offsets.uint64(offsetPosition(row), littleEndian);
    if (offset === 0) return undefined;
    const start = offset + referenceCountBytes;
    const axisCount = file.uint32(start, littleEndian);
    if (axisCount > MAX_AXES) throw damaged(file.path, `the array of row ${row} has ${axisCount} axes`);
    const shape: number[] = [];
    for (let axis = 1; axis <= axisCount; axis++) shape.push(file.uint32(start + 4 * axis, littleEndian));
    return axisCount === 0 ? undefined : wholeCell(file, shape, start + 4 * (axisCount + 1));
  };
}
