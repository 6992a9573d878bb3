import { isDeepStrictEqual } from "node:util";
import { Kernel } from "../numeric/kernel";
import type { ByteSource } from "./byte-source";
import { ROWS_PER_BLOCK, type RowBlock } from "./packed-rows";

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

/** Reads only the spans of some rows. The tail of a row and the head of the next take one call. */
function readSpans(source: ByteSource, layout: RowLayout, position: number, rowCount: number, into: Uint8Array): void {
  const { rowBytes, spans } = layout;
  let [start, end, target] = [position, position, 0];
  for (let row = 0; row < rowCount; row++) {
    for (let i = 0; i < spans.length; i++) {
      const at = position + row * rowBytes + spans[i].offset;
      if (at !== end) {
        source.read(into, start, target, end - start);
        target += end - start;
        start = at;
      }
      end = at + spans[i].bytes;
    }
  }
  source.read(into, start, target, end - start);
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

/** Reads the spans of every row. `known` holds blocks that were read before the table grew. */
export function scanRows(source: ByteSource, layout: RowLayout, known: readonly RowBlock[] = []): RowBlock[] {
  const { dataOffset, rowBytes, rowCount, spans } = layout;
  const keptBytes = spans.reduce((sum, span) => sum + span.bytes, 0);
  const spanWords = spans.flatMap(({ offset, bytes }) => [offset, bytes]);
  const inBulk = rowBytes <= MAX_BULK_ROW_BYTES;
  const memory = kernel();

  const readBlock = (index: number): RowBlock =>
    memory.scope(() => {
      const count = Math.min(ROWS_PER_BLOCK, rowCount - index * ROWS_PER_BLOCK);
      const position = dataOffset + index * ROWS_PER_BLOCK * rowBytes;
      const byteCount = count * (inBulk ? rowBytes : keptBytes);
      const rows = memory.allocate(byteCount + SPARE_BYTES);
      if (inBulk) {
        source.read(memory.bytes(rows, byteCount), position);
        const spanTable = memory.allocate(4 * spanWords.length);
        memory.int32(spanTable, spanWords.length).set(spanWords);
        memory.run.keepSpans(rows, rowBytes, count, spanTable, spans.length);
      } else {
        readSpans(source, layout, position, count, memory.bytes(rows, byteCount));
      }
      return packBlock(rows, keptBytes, count);
    });

  const whole = known.filter((block, i) => block.rowCount === ROWS_PER_BLOCK && (i + 1) * ROWS_PER_BLOCK <= rowCount);
  // A file that was overwritten with a longer one only seems to have grown.
  const hasGrown = whole.length > 0 && isDeepStrictEqual(whole.at(-1), readBlock(whole.length - 1));
  const blocks = hasGrown ? whole : [];
  while (blocks.length * ROWS_PER_BLOCK < rowCount) blocks.push(readBlock(blocks.length));
  return blocks;
}
