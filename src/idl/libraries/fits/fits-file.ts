// Reading the HDUs of a file as cards and bytes, and writing a file anew with one of them added or replaced.
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { openBytes, type ByteSource } from "../../../fits/byte-source";
import { renewChecksums } from "../../../fits/checksum";
import { listHdus, type Hdu } from "../../../fits/hdu-list";
import { CARD_BYTES, closeHeader, paddedLength } from "../../../fits/write-header";
import { removeIndex } from "../../../sdfits/write/index-file";
import { withCleanup } from "../../../support/cleanup";
import { writeAtomically } from "../../../support/disk/atomic-file";
import { withFileLock } from "../../../support/disk/file-lock";
import { UserError } from "../../../support/user-error";
import type { Call } from "../../builtins/builtin";
import { asInputOutput } from "../../system/open-file";
import { requireNotInput } from "../../system/output-guard";
import { expandFileName } from "../../system/search-path";
import { toText } from "../../values/convert";
import { long, Structure, type Value } from "../../values/values";
import { Cards } from "./cards";

const COPY_BYTES = 2 ** 22;
const MAX_READ_BYTES = 2 ** 32;

/** The file has no HDU of the number or name asked for. */
class NoSuchExtension extends UserError {}

export class FitsFile {
  readonly source: ByteSource;
  readonly hdus: readonly Hdu[];
  /** Why the end of the file was left out, if it was. */
  readonly problem?: string;

  constructor(readonly path: string) {
    this.source = openBytes(path);
    ({ hdus: this.hdus, problem: this.problem } = withCleanup(
      () => this.source.close(),
      () => listHdus(this.source),
    ));
  }

  /** As in the astronomy library, a missing file is also looked for with .gz added. */
  static named(name: string): FitsFile {
    const path = expandFileName(name.trim());
    return new FitsFile(!fs.existsSync(path) && fs.existsSync(`${path}.gz`) ? `${path}.gz` : path);
  }

  /** By number from 0, or by EXTNAME. */
  hdu(extension: number | string, version?: number): Hdu {
    const isNamed = ({ header }: Hdu) =>
      header.text("EXTNAME")?.trim().toUpperCase() === String(extension).trim().toUpperCase() &&
      (version === undefined || (header.number("EXTVER") ?? 1) === version);
    const hdu = typeof extension === "number" ? (this.hdus[extension] as Hdu | undefined) : this.hdus.find(isNamed);
    if (hdu) return hdu;
    if (this.problem) throw new UserError(`${this.path} ${this.problem}.`, "Fetch or write it again.");
    throw new NoSuchExtension(`${this.path} has no extension ${extension}.`, "fits_info lists what it has.");
  }

  cards({ headerOffset, dataOffset }: Hdu): Cards {
    const text = this.bytes(headerOffset, dataOffset - headerOffset).toString("latin1");
    const cards = new Cards(
      Array.from({ length: text.length / CARD_BYTES }, (_, i) => text.substr(i * CARD_BYTES, CARD_BYTES)),
    );
    // Blank cards before END are only room for later ones.
    return new Cards(cards.lines);
  }

  /** Part of an HDU's data. */
  data(hdu: Hdu, start = 0, length = hdu.dataBytes - start): Buffer {
    if (start < 0 || length < 0 || start + length > hdu.dataBytes)
      throw new UserError(
        `Extension ${hdu.index} of ${this.path} points outside its own data.`,
        "Fetch or write it again.",
      );
    return this.bytes(hdu.dataOffset + start, length);
  }

  bytes(position: number, length: number): Buffer {
    if (position + length > this.source.size)
      throw new UserError(`${this.path} is cut short.`, "Fetch or write it again.");
    if (length >= MAX_READ_BYTES)
      throw new UserError(`That is over 4 GB of ${this.path}.`, "Read fewer rows or planes at a time.");
    const bytes = Buffer.allocUnsafe(length);
    withCleanup(
      () => this.source.close(),
      () => this.source.read(bytes, position),
    );
    return bytes;
  }
}

/** A file's name, or the control block that `fits_open` made for it. */
export function fileNameIn(call: Call): string {
  const given = call.value(0);
  return toText(given instanceof Structure ? (given.get("filename") ?? given) : given);
}

/** An extension given as a number or as a name. */
export function extensionIn(call: Call, key: number | string, fallback = 0): number | string {
  const given = call.optional(key);
  return typeof given === "string" ? given : call.integer(key, fallback);
}

/** Library routines hand a failure to `errmsg=` or `status=` if the caller takes it. Otherwise it stops the program. */
export function reportingFailure(call: Call, work: () => unknown): Value {
  try {
    const result = (work() as Value | undefined) ?? long(0);
    call.give("errmsg", () => "");
    call.give("message", () => "");
    call.give("status", () => long(0));
    return result;
  } catch (error) {
    const isTaken = call.flag("no_abort") || ["errmsg", "status"].some((key) => call.variable(key));
    if (!(error instanceof UserError) || !isTaken) throw error;
    const isEnd = error instanceof NoSuchExtension;
    if (call.variable("status") && !call.variable("errmsg") && !isEnd)
      call.runtime.console.warn(`${call.builtin.name}: ${error.message}`);
    call.give("errmsg", () => error.message);
    call.give("message", () => error.message);
    call.give("status", () => long(isEnd ? -2 : -1));
    return long(call.variable("status") ? 0 : -1);
  }
}

export const reporting = (work: (call: Call) => unknown) => (call: Call) => reportingFailure(call, () => work(call));

export interface NewHdu {
  readonly cards: Cards;
  readonly data: Buffer;
}

/** HDUs to write, and those of the old file to copy. */
export type Plan = readonly (NewHdu | Hdu)[];

function writeHdu(descriptor: number, headerOffset: number, { cards, data }: NewHdu): number {
  const header = closeHeader(cards.images().slice(0, -1).join(""), 0);
  const padding = Buffer.alloc(paddedLength(data.length) - data.length, cards.text("XTENSION") === "TABLE" ? " " : 0);
  for (const piece of [header, data, padding]) fs.writeFileSync(descriptor, piece);
  const rowBytes = data.length + padding.length;
  renewChecksums(descriptor, { headerOffset, dataOffset: headerOffset + header.length, rowBytes, rowCount: 1 });
  return header.length + rowBytes;
}

function copyHdu(descriptor: number, file: FitsFile, { headerOffset, dataOffset, dataBytes, endOffset }: Hdu): number {
  // A missing last padding is made good; missing data are an error.
  const end = Math.max(Math.min(endOffset, file.source.size), dataOffset + dataBytes);
  for (let position = headerOffset; position < end; position += COPY_BYTES)
    fs.writeFileSync(descriptor, file.bytes(position, Math.min(COPY_BYTES, end - position)));
  fs.writeFileSync(descriptor, Buffer.alloc(endOffset - end));
  return endOffset - headerOffset;
}

function compressInPlace(descriptor: number, size: number): void {
  const plain = Buffer.allocUnsafe(size);
  for (let done = 0; done < size;)
    done += fs.readSync(descriptor, plain, done, Math.min(COPY_BYTES, size - done), done);
  const packed = gzipSync(plain);
  fs.ftruncateSync(descriptor);
  for (let done = 0; done < packed.length;) done += fs.writeSync(descriptor, packed, done, packed.length - done, done);
}

/**
 * The file changes whole or not at all. `plan` may open the old file, which it gets as undefined if there is none.
 * A name that ends in .gz is compressed.
 */
export function writeFits(call: Call, name: string, plan: (openOld: () => FitsFile | undefined) => Plan): void {
  const path = expandFileName(name.trim());
  asInputOutput("write", path, () => {
    requireNotInput(call.runtime.context.workspace, path);
    withFileLock(path, () => {
      let old: FitsFile | undefined;
      const parts = plan(() => {
        if (fs.statSync(path, { throwIfNoEntry: false })?.size) old ??= new FitsFile(path);
        if (old?.problem)
          throw new UserError(`${path} ${old.problem}, so it is left as it is.`, "Write to another file.");
        return old;
      });
      const write = (descriptor: number) => {
        let size = 0;
        for (const part of parts)
          size += "cards" in part ? writeHdu(descriptor, size, part) : copyHdu(descriptor, old as FitsFile, part);
        if (path.endsWith(".gz") || old?.source.isPlain === false) compressInPlace(descriptor, size);
      };
      writeAtomically(path, write, { durable: old !== undefined });
      // The index of a keep file would describe the old rows.
      if (path.endsWith(".fits")) removeIndex(path);
    });
  });
}

export function requireOld(call: Call, old: FitsFile | undefined, name: string): FitsFile {
  if (old) return old;
  throw call.error(`there is no FITS file ${name}.`, "Write its primary header first, with writefits or fxwrite.");
}
