import { UserError } from "../support/user-error";
import type { ByteSource } from "./byte-source";
import type { Hdu } from "./hdu-list";
import { parseFitsNumber } from "./header-parser";
import { cellReader, type CellDecoder, type RowBlock, type RowReader } from "./packed-rows";
import { scanRows } from "./row-scanner";
import { byteCount, decodeElement, decodeString, tableColumns, type TableColumn } from "./table-columns";

/** Larger cells stay on disk until they are asked for. */
const MAX_KEPT_CELL_BYTES = 128;
/** A column with more distinct texts than this, such as the time, has nothing to gain from sharing them. */
const MAX_SHARED_TEXTS = 1024;
export const MAX_ROWS = 20_000_000;

/** The array in one cell: its length and its place in the file. */
export interface CellArray {
  readonly count: number;
  readonly position: number;
}

/** A binary table. Opening it reads its small cells, in one pass. */
export class TableReader {
  readonly columns: readonly TableColumn[];
  readonly declaredRowCount: number;
  /** The rows that are wholly in the file, with their variable-length arrays. */
  readonly rowCount: number;
  private readonly rowBytes: number;
  private readonly packedOffsets = new Map<TableColumn, number>();
  private readonly blocks: readonly RowBlock[];

  /** `earlier` is the same table before rows were added to it. */
  constructor(
    readonly source: ByteSource,
    readonly hdu: Hdu,
    earlier?: TableReader,
  ) {
    this.columns = tableColumns(hdu, source.path);
    this.rowBytes = hdu.header.number("NAXIS1") ?? 0;
    this.declaredRowCount = hdu.header.number("NAXIS2") ?? 0;
    const rowsInFile = this.rowBytes === 0 ? 0 : Math.floor((source.size - hdu.dataOffset) / this.rowBytes);
    this.rowCount = Math.min(this.declaredRowCount, rowsInFile);
    if (this.rowCount > MAX_ROWS) {
      throw new UserError(`${source.path} has a table of more than ${MAX_ROWS} rows.`, "Split it into parts.");
    }
    const layout = { dataOffset: hdu.dataOffset, rowBytes: this.rowBytes, rowCount: this.rowCount, spans: this.pack() };
    this.blocks = scanRows(source, layout, earlier?.blocks);
    this.rowCount = this.rowsWithWholeArrays();
  }

  column(name: string): TableColumn | undefined {
    return this.columns.find((column) => column.name === name && column.repeat > 0);
  }

  /** One element of each cell. Text that spells a number counts; NaN where there is none. */
  numbers(column: TableColumn, element = 0): RowReader<number> {
    if (column.type === "A") {
      const text = this.texts(column);
      return (row) => parseFitsNumber(text(row).trim()) ?? NaN;
    }
    return this.cells(column, (count) => (_, view, start) => {
      return element < count ? decodeElement(column, view, start, element) : NaN;
    });
  }

  /** Logicals read as T and F. Equal texts mostly share one string. */
  texts(column: TableColumn): RowReader<string> {
    if (column.type !== "A") {
      const number = this.numbers(column);
      return column.type === "L" ? (row) => (number(row) ? "T" : "F") : (row) => String(number(row));
    }
    const known = new Map<string, string>();
    return this.cells(column, (count) => (bytes, _, start) => {
      const text = decodeString(bytes, start, count);
      if (count > MAX_KEPT_CELL_BYTES || known.size > MAX_SHARED_TEXTS) return text;
      return known.get(text) ?? (known.set(text, text), text);
    });
  }

  arrays(column: TableColumn): RowReader<CellArray> {
    const { dataOffset, header } = this.hdu;
    if (!column.descriptor) {
      return (row) => ({ count: column.repeat, position: dataOffset + row * this.rowBytes + column.offset });
    }
    const heap = dataOffset + (header.number("THEAP") ?? this.declaredRowCount * this.rowBytes);
    return cellReader(this.blocks, this.packedOffsets.get(column) ?? 0, keptBytes(column), (_, view, start) =>
      column.descriptor === "P"
        ? { count: view.getUint32(start), position: heap + view.getUint32(start + 4) }
        : { count: Number(view.getBigUint64(start)), position: heap + Number(view.getBigUint64(start + 8)) },
    );
  }

  /** The stored bytes of an array. */
  readArray(column: TableColumn, { count, position }: CellArray): Buffer {
    const bytes = Buffer.allocUnsafe(byteCount(column.type, count));
    this.source.read(bytes, position);
    return bytes;
  }

  /** The stored bytes of a row, without its variable-length arrays. */
  readRow(row: number): Buffer {
    const bytes = Buffer.allocUnsafe(this.rowBytes);
    this.source.read(bytes, this.hdu.dataOffset + row * this.rowBytes);
    return bytes;
  }

  private cells<T>(column: TableColumn, decoderFor: (count: number) => CellDecoder<T>): RowReader<T> {
    const offset = this.packedOffsets.get(column);
    if (offset !== undefined && !column.descriptor) {
      return cellReader(this.blocks, offset, column.bytes, decoderFor(column.repeat));
    }
    const arrayOf = this.arrays(column);
    return (row) => {
      const array = arrayOf(row);
      const bytes = this.readArray(column, array);
      return decoderFor(array.count)(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0);
    };
  }

  /** Gives each small cell its place in a packed row, and returns where they are in a stored one. */
  private pack(): { offset: number; bytes: number }[] {
    const spans: { offset: number; bytes: number }[] = [];
    let packedBytes = 0;
    for (const column of this.columns) {
      const bytes = keptBytes(column);
      if (bytes === 0) continue;
      this.packedOffsets.set(column, packedBytes);
      packedBytes += bytes;
      const last = spans.at(-1);
      if (last && last.offset + last.bytes === column.offset) last.bytes += bytes;
      else spans.push({ offset: column.offset, bytes });
    }
    return spans;
  }

  private rowsWithWholeArrays(): number {
    const end = Math.min(this.source.size, this.hdu.dataOffset + this.hdu.dataBytes);
    let whole = this.rowCount;
    for (const column of this.columns.filter(({ descriptor, repeat }) => descriptor && repeat > 0)) {
      const arrayOf = this.arrays(column);
      for (let row = 0; row < whole; row++) {
        const { count, position } = arrayOf(row);
        const isInside = Number.isInteger(position) && position >= this.hdu.dataOffset;
        if (count > 0 && !(isInside && position + byteCount(column.type, count) <= end)) whole = row;
      }
    }
    return whole;
  }
}

function keptBytes({ descriptor, bytes, repeat }: TableColumn): number {
  if (descriptor && repeat > 0) return bytes / repeat;
  return bytes <= MAX_KEPT_CELL_BYTES ? bytes : 0;
}
