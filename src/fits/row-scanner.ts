import { isDeepStrictEqual } from "node:util";
import { ReadAhead, type PlannedSpan, type Strip } from "./ahead/read-ahead";
import { readStrip, spansIn, type ByteSource } from "./byte-source";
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

/** Slow storage is noticed, and this thread is helped, only between one strip and the next. */
const MAX_STRIP_PIECES = 16;

/** The pieces of the file that hold the spans of some rows, in order. The tail of a row and the head of the next are one. */
function stripsOf({ rowBytes, spans }: RowLayout, position: number, rowCount: number): Strip[] {
  const strip = (row: number, { offset, bytes }: ByteSpan, count = 1): Strip => {
    return { position: position + row * rowBytes + offset, length: bytes, count, strideBytes: rowBytes };
  };
  const [head, tail] = [spans[0], spans[spans.length - 1]];
  const wraps = spans.length > 1 && head.offset === 0 && tail.offset + tail.bytes === rowBytes;
  const repeated = wraps ? [...spans.slice(1, -1), { offset: tail.offset, bytes: tail.bytes + head.bytes }] : spans;
  const repeatCount = wraps ? rowCount - 1 : rowCount;
  const strips = wraps ? [strip(0, head)] : [];
  const rowsAtOnce = repeated.length === 1 ? MAX_STRIP_PIECES : 1;
  for (let row = 0; row < repeatCount; row += rowsAtOnce) {
    for (const span of repeated) strips.push(strip(row, span, Math.min(rowsAtOnce, repeatCount - row)));
  }
  return wraps ? [...strips, ...spans.slice(1).map((span) => strip(rowCount - 1, span))] : strips;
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
      let target = rows;
      for (const strip of stripsOf(layout, position, count)) {
        readStrip(source, strip, memory.heap, target);
        target += strip.count * strip.length;
      }
    }
    const block = memory.allocate((count + 2) * (keptBytes + 4) + SPARE_BYTES);
    return memory.int32(block, memory.run.packBlock(block, rows, keptBytes, count)).slice();
  });
}

function spansOfBlock(source: ByteSource, layout: RowLayout, index: number): PlannedSpan[] {
  const { position, count } = placeOfBlock(layout, index);
  if (layout.rowBytes <= MAX_BULK_ROW_BYTES) return spansIn(source, position, count * layout.rowBytes);
  const file = source.onDisk;
  return file ? stripsOf(layout, position, count).map((strip) => ({ file, ...strip })) : [];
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
