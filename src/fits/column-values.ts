// Reads a whole column at a fraction of the cost of reading each row: stored values mostly repeat, so a kernel finds the
// distinct ones, and each is decoded once.
import { ROWS_PER_BLOCK, type RowReader, type StoredCell } from "./packed-rows";
import { tableKernel } from "./table-kernel";

/** So many rows are compared with one another at a time, which bounds the kernel's memory. */
const BATCH_ROWS = 32 * ROWS_PER_BLOCK;

/** A typed array serves only for numbers. */
export type RowValues<T> = T[] | Int32Array | Float64Array;

/** Declares that what `read` gives for a row follows from what the inputs give for that row, and from nothing else. */
export function dependingOn<T>(inputs: readonly RowReader<unknown>[], read: RowReader<T>): RowReader<T> {
  read.inputs = inputs;
  return read;
}

/** The cells that decide a reader's values, if they are known and all in one table. */
function cellsOf({ cell, inputs }: RowReader<unknown>, found: StoredCell[] = []): StoredCell[] | undefined {
  if (!cell) return inputs?.every((input) => cellsOf(input, found)) ? found : undefined;
  found.push(cell);
  return cell.blocks === found[0].blocks ? found : undefined;
}

/** For each word that the cells lie in, its position in a packed row, a mask of their bytes, and two words of scratch. */
function partsOf(cells: readonly StoredCell[]): number[] {
  const parts: number[] = [];
  for (const { offset, length } of cells) {
    for (let word = offset >> 2; 4 * word < offset + length; word++) {
      const before = offset - 4 * word;
      parts.push(word, (-1 << (8 * Math.max(0, before))) & (-1 >>> (8 * Math.max(0, 4 - before - length))), 0, 0);
    }
  }
  return parts;
}

/** The address of the codes lasts while `use` runs. Each is the place of a row's value in `distinct`. */
type UseBatch<T> = (distinct: T[], codes: number, first: number, end: number) => void;

function codeBatch<T>(read: RowReader<T>, cells: readonly StoredCell[], first: number, end: number, use: UseBatch<T>) {
  const memory = tableKernel();
  const { blocks } = cells[0];
  const partWords = partsOf(cells);
  const partCount = partWords.length / 4;
  const slotBits = Math.ceil(Math.log2(end - first)) + 1;
  const parts = memory.allocate(4 * partWords.length);
  const slots = memory.allocate(4 << slotBits);
  const codes = memory.allocate(4 * (end - first));
  const keys = memory.allocate(4 * (partCount + 1) * (end - first));
  const copy = memory.allocate(4 * (ROWS_PER_BLOCK + 5) * (blocks[0][1] + 1));
  const words = memory.int32(0, memory.heap.length / 4);
  words.set(partWords, parts / 4);
  words.fill(0, slots / 4, slots / 4 + (1 << slotBits));
  let keyCount = 0;
  for (let start = first - (first % ROWS_PER_BLOCK); start < end; start += ROWS_PER_BLOCK) {
    const from = Math.max(first, start);
    const to = Math.min(end, start + ROWS_PER_BLOCK);
    words.set(blocks[start / ROWS_PER_BLOCK], copy / 4);
    const at = codes + 4 * (from - first);
    // prettier-ignore
    keyCount = memory.run.codeRows(at, copy, from - start, to - start, start, parts, partCount, keys, keyCount, slots, slotBits);
  }
  const distinct: T[] = [];
  const firstRows = words.slice(keys / 4, keys / 4 + (partCount + 1) * keyCount);
  for (let code = 0; code < keyCount; code++) distinct.push(read(firstRows[(partCount + 1) * code]));
  use(distinct, codes, first, end);
}

function forEachBatch<T>(
  read: RowReader<T>,
  cells: readonly StoredCell[],
  first: number,
  end: number,
  use: UseBatch<T>,
) {
  if (cells.length === 0 && first < end) return use([read(first)], NaN, first, end);
  for (let from = first; from < end; from += BATCH_ROWS) {
    tableKernel().scope(() => codeBatch(read, cells, from, Math.min(end, from + BATCH_ROWS), use));
  }
}

function decodeNumbers(distinct: readonly number[], codes: number, count: number): Float64Array {
  const memory = tableKernel();
  const [numbers, out] = [memory.allocate(8 * distinct.length), memory.allocate(8 * count)];
  memory.float64(numbers, distinct.length).set(distinct);
  memory.run.decodeRows(out, numbers, codes, count);
  return memory.float64(out, count);
}

function decodeInto<T>(values: T[], at: number, distinct: readonly T[], codes: Int32Array): void {
  for (let i = 0; i < codes.length; i++) values[at + i] = distinct[codes[i]];
}

/** Puts the values of `count` rows, from `first` on, into `values` from position `at` on. */
export function readRows<T>(read: RowReader<T>, first: number, count: number, values: RowValues<T>, at = 0): void {
  const shift = at - first;
  const list = values as T[];
  const typed = ArrayBuffer.isView(values) ? values : undefined;
  if (typed && read.all) return typed.set(read.all().subarray(first, first + count), at);
  const cells = cellsOf(read);
  if (!cells) {
    for (let row = first; row < first + count; row++) list[row + shift] = read(row);
    return;
  }
  forEachBatch(read, cells, first, first + count, (distinct, codes, from, to) => {
    if (distinct.length === 1) list.fill(distinct[0], from + shift, to + shift);
    else if (typed) typed.set(decodeNumbers(distinct as number[], codes, to - from), from + shift);
    else decodeInto(list, from + shift, distinct, tableKernel().int32(codes, to - from));
  });
}

export function columnValues<T>(read: RowReader<T>, rowCount: number): T[] {
  const values = new Array<T>(rowCount);
  readRows(read, 0, rowCount, values);
  return values;
}

/** The values that a reader gives, each once and in order of appearance. */
export function distinctValues<T>(read: RowReader<T>, rowCount: number): T[] {
  const cells = cellsOf(read);
  if (!cells) return [...new Set(columnValues(read, rowCount))];
  const found = new Set<T>();
  forEachBatch(read, cells, 0, rowCount, (distinct) => distinct.forEach((value) => found.add(value)));
  return [...found];
}

/** A column as the values that occur in it, and for each row the place of its own among them. */
export function codedColumn<T>(read: RowReader<T>, rowCount: number): { values: T[]; codes: Int32Array } {
  const places = new Map<T, number>();
  const placeOf = (row: number) => {
    const value = read(row);
    if (!places.has(value)) places.set(value, places.size);
    return places.get(value) ?? NaN;
  };
  const codes = new Int32Array(rowCount);
  readRows(dependingOn([read], placeOf), 0, rowCount, codes);
  return { values: [...places.keys()], codes };
}
