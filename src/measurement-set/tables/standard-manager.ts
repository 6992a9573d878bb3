// StandardStMan: each bucket holds a run of rows, column after column. Long strings lie in buckets of their own.
import type { ColumnDescription } from "./description";
import { damaged } from "./faults";
import { ObjectReader } from "./object-reader";
import { HEADER_BYTES, firstAtLeast, indirectCells, product, requireAscending, wholeCell } from "./storage";
import type { CellFinder, ManagerSetting, StorageManager } from "./storage";
import type { TableFile } from "./table-files";
import { NUMBER_TYPES } from "./value-types";

const INDEX_HEAD_BYTES = 8;
const HEAP_HEAD_BYTES = 16;
const STRING_CELL_BYTES = 12;
const INLINE_STRING_BYTES = 8;

/** For each bucket in use, its last row and its number. */
interface BucketIndex {
  readonly lastRows: readonly number[];
  readonly buckets: readonly number[];
}

function readHeader(file: TableFile, littleEndian: boolean) {
  const reader = new ObjectReader(file.path, file.bytes(0, HEADER_BYTES), littleEndian);
  // Big-endian tables are written in version 2, which lacks the flag for byte order.
  return reader.topLevelObject("StandardStMan", [littleEndian ? 3 : 2], () => {
    if (littleEndian) reader.bool();
    const bucketBytes = reader.uint32();
    if (bucketBytes <= HEAP_HEAD_BYTES) throw reader.damaged(`its buckets have ${bucketBytes} bytes`);
    reader.skip(20);
    const indexBucket = reader.uint32();
    const indexOffset = reader.int32();
    reader.skip(4);
    return { bucketBytes, indexBucket, indexOffset, indexBytes: reader.uint32(), indexCount: reader.uint32() };
  });
}

export class StandardManager implements StorageManager {
  readonly rowCount: number;
  private readonly file: TableFile;
  private readonly bucketBytes: number;
  private readonly indexes: BucketIndex[] = [];
  /** For each column, where it starts in a bucket and which index it follows. */
  private readonly layout: { readonly offsets: readonly number[]; readonly indexNumbers: readonly number[] };

  constructor(private readonly setting: ManagerSetting) {
    const file = (this.file = setting.file());
    const info = new ObjectReader(file.path.replace(/f\d+$/, "dat"), setting.info);
    this.layout = info.topLevelObject("SSM", [2], () => {
      info.string();
      return { offsets: info.block(), indexNumbers: info.block() };
    });
    const { bucketBytes, indexBucket, indexOffset, indexBytes, indexCount } = readHeader(file, setting.littleEndian);
    this.bucketBytes = bucketBytes;
    const stored =
      indexOffset > 0
        ? file.bytes(this.bucketStart(indexBucket) + indexOffset, indexBytes)
        : this.chained(indexBucket, INDEX_HEAD_BYTES, 0, indexBytes);
    const reader = new ObjectReader(file.path, stored, setting.littleEndian);
    while (this.indexes.length < indexCount) this.indexes.push(this.readIndex(reader));
    const [count = 0, ...others] = this.indexes.map(({ lastRows }) => (lastRows.at(-1) ?? -1) + 1);
    if (others.some((other) => other !== count)) throw damaged(file.path, "its indexes differ in their rows");
    this.rowCount = count;
  }

  cells(column: ColumnDescription): CellFinder {
    if (column.isArray && !column.isDirect) {
      const bitOf = this.cellFinder(column, 64);
      return indirectCells(this.setting, (row) => bitOf(row) / 8);
    }
    const elementBits = 8 * (NUMBER_TYPES.get(column.type)?.bytes ?? 0) || 1;
    const bitOf = this.cellFinder(column, elementBits * product(column.shape));
    return (row) => {
      const bit = bitOf(row);
      return wholeCell(this.file, column.shape, Math.floor(bit / 8), bit % 8);
    };
  }

  texts(column: ColumnDescription): (row: number) => string {
    const { file } = this;
    const { littleEndian } = this.setting;
    const bitOf = this.cellFinder(column, 8 * (column.stringBytes || STRING_CELL_BYTES));
    return (row) => {
      const position = bitOf(row) / 8;
      if (column.stringBytes > 0) return file.bytes(position, column.stringBytes).toString().split("\0")[0];
      const length = file.uint32(position + INLINE_STRING_BYTES, littleEndian);
      if (length <= INLINE_STRING_BYTES) return file.bytes(position, length).toString();
      const bucket = file.uint32(position, littleEndian);
      return this.chained(bucket, HEAP_HEAD_BYTES, file.uint32(position + 4, littleEndian), length).toString();
    };
  }

  private bucketStart(bucket: number): number {
    return HEADER_BYTES + bucket * this.bucketBytes;
  }

  private readIndex(reader: ObjectReader): BucketIndex {
    const index = reader.topLevelObject("SSMIndex", [1], () => {
      reader.skip(12);
      reader.skipObject();
      return { lastRows: reader.block(), buckets: reader.block() };
    });
    requireAscending(this.file, index.lastRows);
    if (index.buckets.length !== index.lastRows.length) throw reader.damaged("its index is incomplete");
    return index;
  }

  /** Bytes that run on through buckets. The head of each ends in the number of the next, always big-endian. */
  private chained(firstBucket: number, headBytes: number, firstOffset: number, length: number): Buffer {
    const { file } = this;
    if (length > file.size || headBytes + firstOffset > this.bucketBytes)
      throw damaged(file.path, "a string or an index does not fit in it");
    const pieces: Buffer[] = [];
    let start = this.bucketStart(firstBucket);
    for (let left = length, offset = headBytes + firstOffset; left > 0; offset = headBytes) {
      const piece = file.bytes(start + offset, Math.min(left, this.bucketBytes - offset));
      pieces.push(piece);
      left -= piece.length;
      start = this.bucketStart(file.uint32(start + headBytes - 4, false));
    }
    return Buffer.concat(pieces);
  }

  /** Gives the position of a row's cell in bits, since Bools run on from row to row. */
  private cellFinder(column: ColumnDescription, cellBits: number): (row: number) => number {
    const place = this.setting.columns.indexOf(column);
    const offset = this.layout.offsets[place];
    const index = this.indexes[this.layout.indexNumbers[place]] as BucketIndex | undefined;
    const rowsIn = (lastRows: readonly number[], i: number) => lastRows[i] - (lastRows[i - 1] ?? -1);
    if (!index?.lastRows.every((_, i, all) => offset + (rowsIn(all, i) * cellBits) / 8 <= this.bucketBytes))
      throw damaged(this.file.path, `${column.name} does not fit in its buckets`);
    const { lastRows, buckets } = index;
    return (row) => {
      const i = firstAtLeast(lastRows, row);
      const firstRow = i === 0 ? 0 : lastRows[i - 1] + 1;
      return 8 * (this.bucketStart(buckets[i]) + offset) + (row - firstRow) * cellBits;
    };
  }
}
