// A file behind a unit number, for text and binary transfers alike.
import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { readTextFile } from "../../support/disk/text-file";
import { explainingFileErrors } from "../../support/file-errors";
import { decodeText } from "../../support/text/text-encoding";
import { UserError } from "../../support/user-error";
import { InputOutputError } from "../errors";

const WINDOW_BYTES = 2 ** 16;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** Makes the failures of file work ones that `on_ioerror` can take. */
export function asInputOutput<T>(verb: "read" | "write", file: string, work: () => T): T {
  try {
    if (file === "" || file.includes("\0"))
      throw new UserError(`'${file}' is not a file name.`, "Check how it was put together.");
    return explainingFileErrors(verb, file, work);
  } catch (error) {
    throw error instanceof UserError ? new InputOutputError(error.message, error.remedy) : error;
  }
}

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The whole of a file, unpacked if it is gzipped. */
function readUnpacked(path: string): Buffer {
  const stored = fs.readFileSync(path);
  try {
    return isGzip(stored) ? gunzipSync(stored, { maxOutputLength: 2 ** 31 - 1 }) : stored;
  } catch (cause) {
    throw new UserError(`${path} is a damaged gzip file, or unpacks to over 2 GB.`, "Check it with gunzip.", { cause });
  }
}

export interface OpenOptions {
  /** As for `fs.openSync`. */
  readonly flags: "r" | "r+" | "w+";
  readonly append: boolean;
  readonly compress: boolean;
  readonly deleteOnClose: boolean;
  readonly bigEndian: boolean;
  readonly layout: "plain" | "xdr" | "f77";
  readonly width: number;
  /** Throws if the file may not be changed now. */
  readonly beforeWrite?: (kind: "text" | "binary") => void;
}

/** Writes are not buffered, so a file that is never closed is still whole. */
export class OpenFile {
  position = 0;
  /** The number of elements that the last binary transfer moved. */
  transferCount = 0;
  private readonly descriptor: number;
  private readonly isRegular: boolean;
  /** The contents, if they are not the bytes on disk. */
  private unpacked?: Buffer;
  private window = { start: 0, bytes: Buffer.alloc(0) };
  /** Others may append to the same log meanwhile. */
  private followsEnd: boolean;

  constructor(
    readonly path: string,
    readonly options: OpenOptions,
  ) {
    const { flags, append, compress } = options;
    const stat = fs.statSync(path, { throwIfNoEntry: false });
    this.isRegular = stat?.isFile() ?? true;
    if (flags === "r" && (compress || !this.isRegular))
      this.unpacked = this.isRegular ? readUnpacked(path) : Buffer.from(readTextFile(path));
    if (this.unpacked) this.descriptor = -1;
    else this.descriptor = fs.openSync(path, !this.isRegular ? "w" : append && stat && flags === "w+" ? "r+" : flags);
    this.followsEnd = append;
    if (append) this.position = this.size;
  }

  get size(): number {
    return this.unpacked?.length ?? fs.fstatSync(this.descriptor).size;
  }

  get isAtEnd(): boolean {
    return this.position >= this.window.start + this.window.bytes.length && this.position >= this.size;
  }

  seek(position: number): void {
    if (!Number.isSafeInteger(position) || position < 0)
      throw new InputOutputError(`${position} is not a position in ${this.path}.`, "Give a count of bytes from 0.");
    this.requireUncompressedOutput();
    this.followsEnd = false;
    this.position = position;
    this.window = { start: 0, bytes: Buffer.alloc(0) };
  }

  /** Exactly so many bytes, which the caller must not change. */
  read(byteCount: number): Buffer {
    const bytes = this.peek(byteCount).subarray(0, byteCount);
    if (bytes.length < byteCount) throw this.endOfFile();
    this.position += byteCount;
    return bytes;
  }

  /** A line ends in LF, CR LF or CR. */
  readLine(): string {
    if (this.position === 0) this.unpackText();
    if (this.isAtEnd) throw this.endOfFile();
    for (let wanted = 256; ; wanted *= 4) {
      const bytes = this.peek(wanted);
      let end = 0;
      while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== CARRIAGE_RETURN) end++;
      if (end + 1 >= bytes.length && bytes.length >= wanted) continue;
      const endingBytes = bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1;
      this.position += Math.min(end + endingBytes, bytes.length);
      const text = bytes.toString("utf8", 0, end);
      return /[\uFFFD\uFEFF]/.test(text) ? decodeText(bytes.subarray(0, end)) : text;
    }
  }

  writeText(text: string): void {
    this.write(Buffer.from(text), "text");
  }

  write(bytes: Buffer, kind: "text" | "binary" = "binary"): void {
    this.changing(kind, () => {
      const { compress } = this.options;
      if (this.followsEnd && !compress) this.position = this.size;
      // Each write is a gzip member of its own, so the file is whole at every moment.
      const stored = compress ? gzipSync(bytes) : bytes;
      const start = compress ? this.size : this.position;
      for (let done = 0; done < stored.length;)
        done += fs.writeSync(this.descriptor, stored, done, stored.length - done, this.isRegular ? start + done : null);
      this.position += bytes.length;
    });
  }

  /** Drops everything from the present position on. */
  truncate(): void {
    this.requireUncompressedOutput();
    this.changing("binary", () => fs.ftruncateSync(this.descriptor, this.position));
  }

  close(): void {
    if (this.descriptor >= 0) fs.closeSync(this.descriptor);
    if (this.options.deleteOnClose) fs.rmSync(this.path, { force: true });
  }

  private changing(kind: "text" | "binary", change: () => void): void {
    if (this.options.flags === "r")
      throw new InputOutputError(`${this.path} is open for reading.`, "Open it with openw or openu.");
    this.options.beforeWrite?.(kind);
    this.window = { start: 0, bytes: Buffer.alloc(0) };
    asInputOutput("write", this.path, change);
  }

  /** What follows the position: at least `byteCount` bytes unless the file ends first. */
  private peek(byteCount: number): Buffer {
    if (this.unpacked) return this.unpacked.subarray(this.position);
    const offset = this.position - this.window.start;
    if (offset >= 0 && offset + byteCount <= this.window.bytes.length) return this.window.bytes.subarray(offset);
    this.requireUncompressedOutput();
    const bytes = Buffer.allocUnsafe(
      Math.max(Math.min(Math.max(byteCount, WINDOW_BYTES), this.size - this.position), 0),
    );
    let filled = 0;
    for (let count = 1; count > 0 && filled < bytes.length; filled += count) {
      const read = () => fs.readSync(this.descriptor, bytes, filled, bytes.length - filled, this.position + filled);
      count = asInputOutput("read", this.path, read);
    }
    this.window = { start: this.position, bytes: bytes.subarray(0, filled) };
    return this.window.bytes;
  }

  /** Text that is gzipped or in UTF-16 is read as if it were plain. */
  private unpackText(): void {
    if (this.options.flags !== "r") return;
    const start = this.peek(4);
    if (!isGzip(start) && !/^(\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(start.toString("latin1", 0, 4)))
      return;
    this.unpacked = Buffer.from(asInputOutput("read", this.path, () => readTextFile(this.path)));
    this.window = { start: 0, bytes: Buffer.alloc(0) };
  }

  private requireUncompressedOutput(): void {
    if (this.options.compress && this.options.flags !== "r")
      throw new InputOutputError(`${this.path} is being compressed, so it can only be added to.`, "Close it first.");
  }

  private endOfFile(): InputOutputError {
    return new InputOutputError(`End of file in ${this.path}, which has ${this.size} bytes.`, "Test with eof first.");
  }
}
