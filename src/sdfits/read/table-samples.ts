import type { FileSpan } from "../../fits/ahead/read-ahead";
import { spansIn } from "../../fits/byte-source";
import { byteCount, decodeElement, type TableColumn } from "../../fits/table-columns";
import type { CellArray, TableReader } from "../../fits/table-reader";
import type { Region } from "../../spectrum/regions";
import type { Planes } from "./planes";
import type { SampleLocation } from "../record-source";
import type { Reader, Warn } from "./virtual-columns";

/** The spectra of one table, and the mask that some files store beside them. */
export class TableSamples {
  private readonly dataArrays: Reader<CellArray>;
  private readonly mask?: { column: TableColumn; arrays: Reader<CellArray> };
  private readonly isPlainFloat: boolean;

  constructor(
    private readonly table: TableReader,
    private readonly data: TableColumn,
    private readonly planes: Planes,
    warn: Warn,
  ) {
    this.dataArrays = table.arrays(data);
    this.isPlainFloat = data.type === "E" && data.scale === 1 && data.zero === 0;
    const column = table.column("FLAGGED") ?? table.column("FLAGS");
    this.mask = column && column.type !== "A" ? { column, arrays: table.arrays(column) } : undefined;
    const maskLength = this.mask?.arrays(0).count;
    if (maskLength && maskLength !== this.dataArrays(0).count) {
      warn(`its ${this.maskName} column is not shaped like its data, and is not applied`);
    }
  }

  /** The column that marks bad channels, if there is one. */
  get maskName(): string | undefined {
    return this.mask?.column.name;
  }

  read(record: number): Float32Array {
    const position = this.floatPosition(record);
    if (position === undefined)
      return this.decode(record, this.data, this.readBytes(record, this.data, this.dataArrays));
    const samples = new Float32Array(this.planes.channelCount(record));
    const bytes = Buffer.from(samples.buffer);
    this.table.source.read(bytes, position);
    bytes.swap32();
    return samples;
  }

  readBigEndian(record: number, into: Uint8Array, at: number): void {
    const position = this.floatPosition(record);
    if (position === undefined) into.set(Buffer.from(this.read(record).buffer).swap32(), at);
    else this.table.source.read(into, position, at, 4 * this.planes.channelCount(record));
  }

  locate(record: number): SampleLocation | undefined {
    const { isPlain, path } = this.table.source;
    const byteOffset = this.floatPosition(record);
    return isPlain && byteOffset !== undefined ? { file: path, byteOffset } : undefined;
  }

  floatSpan(record: number): FileSpan | undefined {
    const file = this.table.source.onDisk;
    const position = this.floatPosition(record);
    if (!file || position === undefined || this.mask) return undefined;
    return { file, position, length: 4 * this.planes.channelCount(record) };
  }

  /** What `read` and `maskedChannels` take from the file. */
  storedSpans(record: number): FileSpan[] {
    const { source } = this.table;
    const spansOf = (column: TableColumn, arrays: Reader<CellArray>) => {
      const { position, count } = this.arrayUpTo(record, arrays);
      return spansIn(source, position, byteCount(column.type, count));
    };
    const position = this.floatPosition(record);
    const samples =
      position === undefined
        ? spansOf(this.data, this.dataArrays)
        : spansIn(source, position, 4 * this.planes.channelCount(record));
    const mask = this.maskOf(record);
    return mask ? [...samples, ...spansOf(mask.column, mask.arrays)] : samples;
  }

  /** The channels that a FLAGGED or FLAGS array, shaped like DATA, marks as bad. */
  maskedChannels(record: number): Region[] {
    const mask = this.maskOf(record);
    if (!mask) return [];
    const { column, arrays } = mask;
    const bytes = this.readBytes(record, column, arrays);
    const isAllZero = bytes[0] === 0 && bytes.subarray(1).equals(bytes.subarray(0, -1));
    if (isAllZero && column.zero === 0) return [];
    const marks = this.decode(record, column, bytes);
    const ranges: [number, number][] = [];
    for (let channel = 0; channel < marks.length; channel++) {
      if (marks[channel] === 0) continue;
      const last = ranges.at(-1);
      if (last?.[1] === channel - 1) last[1] = channel;
      else ranges.push([channel, channel]);
    }
    return ranges;
  }

  private maskOf(record: number) {
    const { mask } = this;
    const row = this.rowOf(record);
    return mask && mask.arrays(row).count === this.dataArrays(row).count ? mask : undefined;
  }

  private rowOf(record: number): number {
    return this.planes.rows ? this.planes.rows[record] : record;
  }

  /** Where the record's samples start, if they are float32 and side by side. */
  private floatPosition(record: number): number | undefined {
    const { first, stride } = this.planes.slice(record);
    return this.isPlainFloat && stride === 1 ? this.dataArrays(this.rowOf(record)).position + 4 * first : undefined;
  }

  /** The row's array, as far as the record's last element. */
  private arrayUpTo(record: number, arrays: Reader<CellArray>): CellArray {
    const { first, stride, count } = this.planes.slice(record);
    const { position } = arrays(this.rowOf(record));
    return { position, count: first + (count - 1) * stride + 1 };
  }

  private readBytes(record: number, column: TableColumn, arrays: Reader<CellArray>): Buffer {
    return this.table.readArray(column, this.arrayUpTo(record, arrays));
  }

  private decode(record: number, column: TableColumn, bytes: Buffer): Float32Array {
    const { first, stride, count } = this.planes.slice(record);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values = new Float32Array(count);
    for (let channel = 0; channel < count; channel++) {
      values[channel] = decodeElement(column, view, 0, first + channel * stride);
    }
    return values;
  }
}
