import fs from "node:fs";
import { hasChanged, plainBytes, type ByteSource } from "../../fits/byte-source";
import { explainingFileErrors } from "../../support/file-errors";
import { UserError } from "../../support/user-error";
import { damaged } from "./faults";

/** Small reads go through a cache. Each slot holds two pages, so a read that starts in the first one fits. */
const PAGE_BYTES = 4096;
const SLOT_BYTES = 2 * PAGE_BYTES;
const SLOT_COUNT = 32;
/** No description, index, string or run of samples may be larger. */
const MAX_READ_BYTES = 2 ** 28;

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const NO_BYTES = viewOf(new Uint8Array(0));

export function statOf(path: string): fs.Stats | undefined {
  return explainingFileErrors("read", path, () => fs.statSync(path, { throwIfNoEntry: false }));
}

/** One file of a table, opened only for reading. Every read is checked against its size. */
export class TableFile {
  readonly size: number;
  /** Holds the bytes of the latest `load`. */
  view: DataView = NO_BYTES;
  private readonly source: ByteSource;
  private readonly pageInSlot = new Float64Array(SLOT_COUNT).fill(-1);
  private slots = NO_BYTES;
  private scratch = NO_BYTES;

  constructor(readonly path: string) {
    const stats = statOf(path);
    if (!stats?.isFile())
      throw new UserError(`${path} is missing.`, "Copy the whole MeasurementSet again, with all its files.");
    this.source = plainBytes(path, stats);
    this.size = stats.size;
  }

  /** A copy of some of the file. */
  bytes(position: number, length: number): Buffer {
    this.requireInside(position, length);
    const bytes = Buffer.allocUnsafe(length);
    this.read(viewOf(bytes), 0, position, length);
    return bytes;
  }

  /** Brings some of the file into `view`, and returns where it starts there. It lasts until the next call. */
  load(position: number, length: number): number {
    this.requireInside(position, length);
    if (length > PAGE_BYTES) {
      if (this.scratch.byteLength < length) this.scratch = viewOf(Buffer.allocUnsafeSlow(length));
      this.read((this.view = this.scratch), 0, position, length);
      return 0;
    }
    if (this.slots === NO_BYTES) this.slots = viewOf(Buffer.allocUnsafeSlow(SLOT_COUNT * SLOT_BYTES));
    const page = Math.floor(position / PAGE_BYTES);
    const slot = page % SLOT_COUNT;
    const start = page * PAGE_BYTES;
    if (this.pageInSlot[slot] !== page) {
      this.pageInSlot[slot] = -1;
      this.read(this.slots, slot * SLOT_BYTES, start, Math.min(SLOT_BYTES, this.size - start));
      this.pageInSlot[slot] = page;
    }
    this.view = this.slots;
    return slot * SLOT_BYTES + position - start;
  }

  uint32(position: number, littleEndian: boolean): number {
    const at = this.load(position, 4);
    return this.view.getUint32(at, littleEndian);
  }

  uint64(position: number, littleEndian: boolean): number {
    const first = this.uint32(position, littleEndian);
    const second = this.uint32(position + 4, littleEndian);
    return littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }

  hasChanged(): boolean {
    return hasChanged(this.source);
  }

  /** Gives up the descriptor and the cache. A later read takes others. */
  close(): void {
    this.source.close();
    this.view = this.slots = this.scratch = NO_BYTES;
    this.pageInSlot.fill(-1);
  }

  private requireInside(position: number, length: number): void {
    if (!(position >= 0 && length >= 0 && position + length <= this.size))
      throw damaged(this.path, `it has ${this.size} bytes, but data are expected up to byte ${position + length}`);
    if (length > MAX_READ_BYTES) throw damaged(this.path, "it describes an item of more than 256 MB");
  }

  private read(into: DataView, offset: number, position: number, length: number): void {
    this.source.read(new Uint8Array(into.buffer, into.byteOffset + offset, length), position);
  }
}

/** The files that a table and its subtables have needed so far. */
export class TableFiles {
  private readonly opened = new Map<string, TableFile>();

  open(path: string): TableFile {
    const file = this.opened.get(path) ?? new TableFile(path);
    this.opened.set(path, file);
    return file;
  }

  hasChanged(): boolean {
    return [...this.opened.values()].some((file) => file.hasChanged());
  }

  close(): void {
    for (const file of this.opened.values()) file.close();
  }
}
