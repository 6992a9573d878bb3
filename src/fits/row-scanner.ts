import { isDeepStrictEqual } from "node:util";
import { ReadAhead, type FileSpan } from "./ahead/read-ahead";
import { spansIn, type ByteSource } from "./byte-source";
import { ROWS_PER_BLOCK, rowCountOf, type RowBlock } from "./packed-rows";
import { cachedBlocks } from "./row-cache";
import { tableKernel } from "./table-kernel";

/** Below this width it is cheaper to read whole rows than to make a system call for each. */
const MAX_BULK_ROW_BYTES = 8192;

export interface ByteSpan {
  readonly offset: number;
  readonly bytes: number;
}

export interface RowLayout {
  readonly dataOffset: number;
  readonly rowBytes: number;
  readonly rowCount: number;
  /** The parts of each row to keep, in order. */
  readonly spans: readonly ByteSpan[];
}

const SPARE_BYTES = 16;

/**
 * The pieces of the file that hold the spans of some rows, each as its position and its length. The tail of a row and the
 * head of the next are one piece.
 */
function piecesOf({ rowBytes, spans }: RowLayout, position: number, rowCount: number): number[] {
  const pieces: number[] = [];
  let end = NaN;
  for (let row = 0; row < rowCount; row++) {
    for (let i = 0; i < spans.length; i++) {
      const { offset, bytes } = spans[i];
      const at = position + row * rowBytes + offset;
      if (at === end) pieces[pieces.length - 1] += bytes;
      else pieces.push(at, bytes);
      end = at + bytes;
    }
  }
  return pieces;
}

function readPieces(source: ByteSource, pieces: readonly number[], into: Uint8Array, at: number): void {
  for (let i = 0; i < pieces.length; at += pieces[i + 1], i += 2) source.read(into, pieces[i], at, pieces[i + 1]);
}

/** Where a block of rows starts in the file, and how many rows it has. */
function placeOfBlock({ dataOffset, rowBytes, rowCount }: RowLayout, index: number) {
  const firstRow = index * ROWS_PER_BLOCK;
  return { position: dataOffset + firstRow * rowBytes, count: Math.min(ROWS_PER_BLOCK, rowCount - firstRow) };
}

function readBlock(source: ByteSource, layout: RowLayout, index: number): RowBlock {
  const { rowBytes, spans } = layout;
  const { position, count } = placeOfBlock(layout, index);
  const keptBytes = spans.reduce((sum, span) => sum + span.bytes, 0);
  const inBulk = rowBytes <= MAX_BULK_ROW_BYTES;
  const memory = tableKernel();
  return memory.scope(() => {
    const byteCount = count * (inBulk ? rowBytes : keptBytes);
    const rows = memory.allocate(byteCount + SPARE_BYTES);
    if (inBulk) {
      source.read(memory.bytes(rows, byteCount), position);
      const spanWords = spans.flatMap(({ offset, bytes }) => [offset, bytes]);
      const spanTable = memory.allocate(4 * spanWords.length);
      memory.int32(spanTable, spanWords.length).set(spanWords);
      memory.run.keepSpans(rows, rowBytes, count, spanTable, spans.length);
    } else {
      readPieces(source, piecesOf(layout, position, count), memory.heap, rows);
    }
    const block = memory.allocate((count + 2) * (keptBytes + 4) + SPARE_BYTES);
    return memory.int32(block, memory.run.packBlock(block, rows, keptBytes, count)).slice();
  });
}

function spansOfBlock(source: ByteSource, layout: RowLayout, index: number): FileSpan[] {
  const { position, count } = placeOfBlock(layout, index);
  if (layout.rowBytes <= MAX_BULK_ROW_BYTES) return spansIn(source, position, count * layout.rowBytes);
  const spans: FileSpan[] = [];
  const file = source.onDisk;
  const pieces = piecesOf(layout, position, count);
  for (let i = 0; file && i < pieces.length; i += 2) spans.push({ file, position: pieces[i], length: pieces[i + 1] });
  return spans;
}

function readBlocks(source: ByteSource, layout: RowLayout, first: number): RowBlock[] {
  const count = Math.ceil(layout.rowCount / ROWS_PER_BLOCK) - first;
  const ahead = new ReadAhead({ count, spansAt: (step) => spansOfBlock(source, layout, first + step) });
  return ahead.during(() => Array.from({ length: count }, (_, step) => readBlock(source, layout, first + step)));
}

/** Reads the spans of every row. `known` holds blocks that were read before the table grew. */
export function scanRows(source: ByteSource, layout: RowLayout, known?: readonly RowBlock[]): RowBlock[] {
  const readAll = () => readBlocks(source, layout, 0);
  if (!known) return source.onDisk ? cachedBlocks(source.onDisk, layout, readAll) : readAll();
  const { rowCount } = layout;
  const whole = known.filter(
    (block, i) => rowCountOf(block) === ROWS_PER_BLOCK && (i + 1) * ROWS_PER_BLOCK <= rowCount,
  );
  // A file that was overwritten with a longer one only seems to have grown.
  const hasGrown = whole.length > 0 && isDeepStrictEqual(whole.at(-1), readBlock(source, layout, whole.length - 1));
  return hasGrown ? [...whole, ...readBlocks(source, layout, whole.length)] : readAll();
}
