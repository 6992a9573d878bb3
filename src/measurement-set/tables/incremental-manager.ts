// IncrementalStMan: a value is stored only where it changes, and holds until the next change.
import type { ColumnDescription } from "./description";
import { damaged } from "./faults";
import { ObjectReader } from "./object-reader";
import { HEADER_BYTES, firstAtLeast, indirectCells, requireAscending, wholeCell } from "./storage";
import type { CellFinder, ManagerSetting, StorageManager } from "./storage";
import type { TableFile } from "./table-files";

const INDEX_OFFSET_MASK = 0x0fffffff;
/** A bucket's values follow the offset of its index, and a string's characters follow its length. */
const PREFIX_BYTES = 4;

/** The rows of a bucket at which one column changes, and where in the file each new value lies. */
interface Changes {
  readonly rows: readonly number[];
  readonly positions: readonly number[];
}

export class IncrementalManager implements StorageManager {
  readonly rowCount: number;
  private readonly file: TableFile;
  private readonly bucketBytes: number;
  /** The first row of each bucket, and then the number of rows. */
  private readonly firstRows: readonly number[];
  private readonly buckets: readonly number[];

  constructor(private readonly setting: ManagerSetting) {
    const { littleEndian } = setting;
    const file = (this.file = setting.file());
    const header = new ObjectReader(file.path, file.bytes(0, HEADER_BYTES), littleEndian);
    // Big-endian tables are written in version 4, which lacks the flag for byte order.
    const { bucketBytes, bucketCount } = header.topLevelObject("IncrementalStMan", [littleEndian ? 5 : 4], () => {
      if (littleEndian) header.bool();
      return { bucketBytes: header.uint32(), bucketCount: header.uint32() };
    });
    const indexStart = HEADER_BYTES + bucketCount * bucketBytes;
    const reader = new ObjectReader(file.path, file.bytes(indexStart, Math.max(0, file.size - indexStart)), littleEndian);
    const { firstRows, buckets } = reader.topLevelObject("ISMIndex", [1], () => {
      reader.uint32();
      return { firstRows: reader.block(), buckets: reader.block() };
    });
    if (firstRows[0] !== 0 || firstRows.length !== buckets.length + 1) throw reader.damaged("its index is incomplete");
    this.rowCount = firstRows[buckets.length];
    if (this.rowCount > 0) requireAscending(file, firstRows);
    this.bucketBytes = bucketBytes;
    this.firstRows = firstRows;
    this.buckets = buckets;
  }

  cells(column: ColumnDescription): CellFinder {
    const positionOf = this.valueFinder(column);
    if (column.isArray && !column.isDirect) return indirectCells(this.setting, positionOf);
    return (row) => wholeCell(this.file, column.shape, positionOf(row));
  }

  texts(column: ColumnDescription): (row: number) => string {
    const positionOf = this.valueFinder(column);
    return (row) => {
      const position = positionOf(row);
      const length = this.file.uint32(position, this.setting.littleEndian) - PREFIX_BYTES;
      return this.file.bytes(position + PREFIX_BYTES, length).toString();
    };
  }

  private readChanges(bucket: number, place: number): Changes {
    const { file, bucketBytes } = this;
    const { littleEndian } = this.setting;
    const start = HEADER_BYTES + bucket * bucketBytes;
    const indexOffset = file.uint32(start, littleEndian) & INDEX_OFFSET_MASK;
    const reader = new ObjectReader(file.path, file.bytes(start + indexOffset, bucketBytes - indexOffset), littleEndian);
    for (let earlier = 0; earlier < place; earlier++) reader.skip(8 * reader.uint32());
    const rows = reader.list(() => reader.uint32());
    const positions = rows.map(() => start + PREFIX_BYTES + reader.uint32());
    requireAscending(file, rows);
    if (rows[0] !== 0 || positions.some((position) => position >= start + indexOffset))
      throw damaged(file.path, `the index of bucket ${bucket} does not match its values`);
    return { rows, positions };
  }

  private valueFinder(column: ColumnDescription): (row: number) => number {
    const place = this.setting.columns.indexOf(column);
    const known: (Changes | undefined)[] = [];
    return (row) => {
      const i = firstAtLeast(this.firstRows, row + 1) - 1;
      const { rows, positions } = (known[i] ??= this.readChanges(this.buckets[i], place));
      return positions[firstAtLeast(rows, row - this.firstRows[i] + 1) - 1];
    };
  }
}
