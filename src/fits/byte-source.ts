import fs from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { isOutOfMemory } from "../support/address-space";
import { errorCode, explainingFileErrors } from "../support/file-errors";
import { UserError } from "../support/user-error";
import { currentReadAhead, type FileSpan, type PacedFile, type Strip } from "./ahead/read-ahead";
import { paceOfDevice, type StoragePace } from "./ahead/storage-pace";

const MAX_UNPACKED_BYTES = 2 ** 31 - 1;
const MAX_OPEN_FILES = 64;
const PAGE_BYTES = 4096;

/** The bytes of a file as it was when opened, unpacked if it is gzipped. */
export interface ByteSource {
  readonly path: string;
  readonly size: number;
  /** False if positions are not those of the file on disk. */
  readonly isPlain: boolean;
  /** The file on disk, if it is plain. */
  readonly onDisk?: PacedFile;
  /** What the file looked like when it was opened. */
  readonly stats: fs.Stats;
  /** Fills `length` bytes of `into`, from `offset` on. */
  read(into: Uint8Array, position: number, offset?: number, length?: number): void;
  /** Gives up the descriptor. A later read takes another. */
  close(): void;
}

/** Descriptors belong to the process, so the bound on them does too. Oldest first. */
const descriptors = new Map<PlainFile, number>();

class PlainFile implements ByteSource, PacedFile {
  readonly isPlain = true;
  readonly onDisk = this;
  readonly pace: StoragePace;
  readonly size: number;

  constructor(
    readonly path: string,
    readonly stats: fs.Stats,
  ) {
    this.size = stats.size;
    this.pace = paceOfDevice(stats.dev);
  }

  read(into: Uint8Array, position: number, offset = 0, length = into.length - offset): void {
    const ahead = currentReadAhead();
    if (ahead?.isOfUse(this) && ahead.serve({ file: this, position, length }, into, offset)) return;
    this.readNow(into, position, offset, length);
  }

  readNow(into: Uint8Array, position: number, offset: number, length: number): void {
    if (length === 0) return;
    const descriptor = descriptors.get(this) ?? this.open();
    // The first write to a fresh page of memory is slow too, and must not be taken for slow storage.
    if (this.pace.wasLastSlow) for (let at = offset; at < offset + length; at += PAGE_BYTES) into[at] = 0;
    const startS = process.uptime();
    for (let done = 0; done < length;) {
      const count = fs.readSync(descriptor, into, offset + done, length - done, position + done);
      if (count === 0) throw this.changed();
      done += count;
    }
    this.pace.note(length, process.uptime() - startS);
  }

  /** A clock costs a tenth of a small read, so while the reads are quick only the first is timed. */
  readStripNow({ position, length, count, strideBytes }: Strip, into: Uint8Array, offset: number): void {
    const descriptor = descriptors.get(this) ?? this.open();
    for (let i = 0; i < count; i++, position += strideBytes, offset += length) {
      const isTimed = i === 0 || this.pace.wasLastSlow;
      if (isTimed || fs.readSync(descriptor, into, offset, length, position) < length) {
        this.readNow(into, position, offset, length);
      }
    }
  }

  close(): void {
    const descriptor = descriptors.get(this);
    descriptors.delete(this);
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  private open(): number {
    if (descriptors.size >= MAX_OPEN_FILES) descriptors.keys().next().value?.close();
    const descriptor = explainingFileErrors("read", this.path, () => fs.openSync(this.path, "r"));
    descriptors.set(this, descriptor);
    if (fs.fstatSync(descriptor).ino === this.stats.ino) return descriptor;
    this.close();
    throw this.changed();
  }

  private changed(): UserError {
    return new UserError(`${this.path} was replaced or shortened after it was opened.`, "Open it again.");
  }
}

function unpack(path: string, stats: fs.Stats): Buffer {
  const tooLarge = () => new UserError(`${path} unpacks to more than 2 GB.`, "Unpack it with gunzip first.");
  if (stats.size > MAX_UNPACKED_BYTES) throw tooLarge();
  const packed = explainingFileErrors("read", path, () => fs.readFileSync(path));
  try {
    // With this flush a file that was cut short gives what it holds.
    const options = { maxOutputLength: MAX_UNPACKED_BYTES, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 20 };
    // The start is enough to refuse what is not FITS.
    const start = gunzipSync(packed.subarray(0, 8192), options);
    return "SIMPLE".startsWith(start.toString("latin1", 0, 6)) ? gunzipSync(packed, options) : start;
  } catch (cause) {
    if (errorCode(cause) === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
    if (isOutOfMemory(cause)) throw cause;
    throw new UserError(`${path} is a damaged gzip file.`, "Fetch it again.", { cause });
  }
}

function gzippedFile(path: string, stats: fs.Stats): ByteSource {
  const bytes = unpack(path, stats);
  return {
    path,
    stats,
    size: bytes.length,
    isPlain: false,
    read: (into, position, offset = 0, length = into.length - offset) =>
      into.set(bytes.subarray(position, position + length), offset),
    close: () => undefined,
  };
}

/** For a file of any format, whose bytes are taken as they are. */
export const plainBytes = (path: string, stats: fs.Stats): ByteSource => new PlainFile(path, stats);

export function openBytes(path: string): ByteSource {
  const stats = explainingFileErrors("read", path, () => fs.statSync(path));
  if (!stats.isFile()) throw new UserError(`${path} is not a regular file.`, "Name a FITS file.");
  const file = new PlainFile(path, stats);
  const magic = new Uint8Array(Math.min(2, file.size));
  file.read(magic, 0);
  if (magic[0] !== 0x1f || magic[1] !== 0x8b) return file;
  file.close();
  return gzippedFile(path, stats);
}

export function readStrip(source: ByteSource, strip: Strip, into: Uint8Array, offset: number): void {
  const { position, length, count, strideBytes } = strip;
  const file = source.onDisk;
  if (!file) {
    for (let i = 0; i < count; i++) source.read(into, position + i * strideBytes, offset + i * length, length);
    return;
  }
  const ahead = currentReadAhead();
  if (!(ahead?.isOfUse(file) && ahead.serve({ file, ...strip }, into, offset))) file.readStripNow(strip, into, offset);
}

/** A piece of a file, for a plan to read ahead. There is none if the file is unpacked in memory. */
export function spansIn({ onDisk }: ByteSource, position: number, length: number): FileSpan[] {
  return onDisk ? [{ file: onDisk, position, length }] : [];
}

/** Whether the file has been written to, replaced or removed since it was opened. */
export function hasChanged({ path, stats }: ByteSource): boolean {
  const now = explainingFileErrors("read", path, () => fs.statSync(path, { throwIfNoEntry: false }));
  return now?.ino !== stats.ino || now.size !== stats.size || now.mtimeMs !== stats.mtimeMs;
}
