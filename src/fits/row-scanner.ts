import { isDeepStrictEqual } from "node:util";
import { Kernel } from "../numeric/kernel";
import { ReadAhead, type FileSpan } from "./ahead/read-ahead";
import { spansIn, type ByteSource } from "./byte-source";
import { ROWS_PER_BLOCK, type RowBlock } from "./packed-rows";
import { cachedBlocks } from "./row-cache";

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

/** See numeric/assembly/table.kernel.ts. */
interface TableKernels {
  keepSpans(rows: number, rowBytes: number, rowCount: number, spans: number, spanCount: number): void;
  findVarying(positions: number, rows: number, rowBytes: number, rowCount: number): number;
  gatherWords(out: number, rows: number, rowBytes: number, rowCount: number, positions: number, count: number): void;
}

const SPARE_BYTES = 16;

let loaded: Kernel<TableKernels> | undefined;
const kernel = () => (loaded ??= new Kernel<TableKernels>("table"));

/** The pieces of the file that hold the spans of some rows. The tail of a row and the head of the next are one piece. */
function forEachPiece(
  { rowBytes, spans }: RowLayout,
  position: number,
  rowCount: number,
  visit: (position: number, length: number) => void,
): void {
  let start = position;
  let end = position;
  for (let row = 0; row < rowCount; row++) {
    for (let i = 0; i < spans.length; i++) {
      const at = position + row * rowBytes + spans[i].offset;
      if (at !== end) {
        visit(start, end - start);
        start = at;
      }
      end = at + spans[i].bytes;
    }
  }
  visit(start, end - start);
}

function packBlock(rows: number, rowBytes: number, rowCount: number): RowBlock {
  const memory = kernel();
  const wordCount = Math.ceil(rowBytes / 4);
  const [positions, words] = [memory.allocate(4 * wordCount), memory.allocate(4 * wordCount * rowCount)];
  memory.bytes(rows + rowCount * rowBytes, SPARE_BYTES).fill(0);
  const varyingCount = memory.run.findVarying(positions, rows, rowBytes, rowCount);
  memory.run.gatherWords(words, rows, rowBytes, rowCount, positions, varyingCount);
  return {
    rowCount,
    firstRow: memory.int32(rows, wordCount).slice(),
    varying: memory.int32(positions, varyingCount).slice(),
    words: memory.int32(words, rowCount * varyingCount).slice(),
  };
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
  const memory = kernel();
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
      let target = rows;
      forEachPiece(layout, position, count, (start, length) => {
        source.read(memory.heap, start, target, length);
        target += length;
      });
    }
    return packBlock(rows, keptBytes, count);
  });
}

function spansOfBlock(source: ByteSource, layout: RowLayout, index: number): FileSpan[] {
  const { position, count } = placeOfBlock(layout, index);
  if (layout.rowBytes <= MAX_BULK_ROW_BYTES) return spansIn(source, position, count * layout.rowBytes);
  const spans: FileSpan[] = [];
  forEachPiece(layout, position, count, (start, length) => spans.push(...spansIn(source, start, length)));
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
  const whole = known.filter((block, i) => block.rowCount === ROWS_PER_BLOCK && (i + 1) * ROWS_PER_BLOCK <= rowCount);
  // A file that was overwritten with a longer one only seems to have grown.
  const hasGrown = whole.length > 0 && isDeepStrictEqual(whole.at(-1), readBlock(source, layout, whole.length - 1));
  return hasGrown ? [...whole, ...readBlocks(source, layout, whole.length)] : readAll();
}
