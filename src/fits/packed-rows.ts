// The small cells of a table's rows, held in memory. Most of their bytes repeat from row to row, so each block of
// rows keeps its first row whole and, of the others, only the 32-bit words that vary within the block.

export const ROWS_PER_BLOCK = 128;

/** The same bytes of every packed row. */
export interface StoredCell {
  readonly blocks: readonly RowBlock[];
  readonly offset: number;
  readonly length: number;
}

/** One that says where its values come from can be read in bulk; see column-values.ts. */
export interface RowReader<T> {
  (row: number): T;
  cell?: StoredCell;
  inputs?: readonly RowReader<unknown>[];
  /** The values of all rows, for a reader that holds them anyway. */
  all?: () => Int32Array;
}

/**
 * The number of rows, of words in a row and of words that vary. Then the first row, the ascending positions of the words
 * that vary, and those words, row after row. numeric/assembly/table.kernel.ts makes it.
 */
export type RowBlock = Int32Array;

const SIZE_WORDS = 3;

export const rowCountOf = (block: RowBlock): number => block[0];

/** The length of the block that starts at a place in some words. */
export function blockLengthAt(words: Int32Array, at: number): number {
  return SIZE_WORDS + words[at + 1] + (words[at] + 1) * words[at + 2];
}

export type CellDecoder<T> = (bytes: Buffer, view: DataView, start: number) => T;

/** Reads the same bytes of any row. It decodes only when they differ from those of the row that it read last. */
export function cellReader<T>(
  blocks: readonly RowBlock[],
  offset: number,
  length: number,
  decode: CellDecoder<T>,
): RowReader<T> {
  const firstWord = offset >> 2;
  const cell = new Int32Array(((offset + length + 3) >> 2) - firstWord);
  let bytes: Buffer | undefined;
  let view: DataView | undefined;
  let loaded: RowBlock | undefined;
  // The places in the loaded block's list of varying words that lie in this cell.
  let from = 0;
  let to = 0;
  let value: T;

  const read: RowReader<T> = (row) => {
    const block = blocks[Math.floor(row / ROWS_PER_BLOCK)];
    const varying = SIZE_WORDS + block[1];
    const varyingCount = block[2];
    const last = loaded;
    let changed = last === undefined;
    loaded = undefined; // So that Ctrl-C below cannot leave `value` and `cell` at odds.
    if (block !== last) {
      for (let i = 0; i < cell.length; i++) {
        changed ||= cell[i] !== block[SIZE_WORDS + firstWord + i];
        cell[i] = block[SIZE_WORDS + firstWord + i];
      }
      for (from = 0; from < varyingCount && block[varying + from] < firstWord;) from++;
      for (to = from; to < varyingCount && block[varying + to] < firstWord + cell.length;) to++;
    }
    const words = varying + (1 + (row % ROWS_PER_BLOCK)) * varyingCount;
    for (let i = from; i < to; i++) {
      const place = block[varying + i] - firstWord;
      changed ||= cell[place] !== block[words + i];
      cell[place] = block[words + i];
    }
    if (changed) value = decode((bytes ??= Buffer.from(cell.buffer)), (view ??= new DataView(cell.buffer)), offset & 3);
    loaded = block;
    return value;
  };
  read.cell = { blocks, offset, length };
  return read;
}
