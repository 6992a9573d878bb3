import fs from "node:fs";
import { gunzipSync } from "node:zlib";
import { withDescriptor } from "./atomic-file";
import { errorCode, explainingFileErrors } from "../file-errors";
import { fileStart } from "./file-start";
import { expandHome } from "../paths";
import type { Reporter } from "../reporter";
import { codePageWarning, decodeText, refuseOtherFormats } from "../text/text-encoding";
import { UserError } from "../user-error";

export { decodeText };

const MAX_TEXT_MB = 256;
/** For files that become an object or more for each line, which takes many times their size. */
const MAX_TABLE_MB = 64;
const MAX_TABLE_LINES = 2_000_000;

const wrongFile = (problem: string) => new UserError(problem, "Check that it is the file you meant.");

/**
 * Reads text as people save it: gzipped or not, UTF-8, UTF-16 or Windows-1252, any line ending. Lines end in "\n".
 * Readers of data give a reporter, and the guess of a code page is then checked and announced.
 */
export function readTextFile(file: string, maxMegabytes = MAX_TEXT_MB, reporter?: Reporter): string {
  const maxBytes = maxMegabytes * 2 ** 20;
  const stored = explainingFileErrors("read", file, () =>
    withDescriptor(fs.openSync(expandHome(file), "r"), (descriptor) => readAtMost(descriptor, maxBytes)),
  );
  const bytes = stored?.[0] === 0x1f && stored[1] === 0x8b ? unpackAtMost(file, stored, maxBytes) : stored;
  if (!bytes) throw wrongFile(`${file} holds more than ${maxMegabytes} MB of text.`);
  refuseOtherFormats(file, bytes);
  const text = decodeText(bytes);
  const warning = reporter && !text.includes("\0") ? codePageWarning(file, bytes, text) : undefined;
  if (warning) reporter?.warn(warning);
  return text;
}

/** The text of a table, a catalogue or a list of rules. */
export function readTableText(file: string, reporter?: Reporter): string {
  const text = readTextFile(file, MAX_TABLE_MB, reporter);
  if (text.slice(0, 16).includes("\0")) throw wrongFile(`${file} is not a text file.`);
  for (let lineCount = 1, end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
    if (++lineCount > MAX_TABLE_LINES)
      throw wrongFile(`${file} has more than ${MAX_TABLE_LINES.toLocaleString("en-US")} lines.`);
  }
  return text;
}

export const readTextLines = (file: string): string[] => readTableText(file).split("\n");

function unpackAtMost(file: string, packed: Uint8Array, maxBytes: number): Uint8Array | undefined {
  try {
    return gunzipSync(packed, { maxOutputLength: maxBytes });
  } catch (cause) {
    if (errorCode(cause) === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw new UserError(`${file} is a damaged gzip file.`, "Fetch it again.", { cause });
  }
}

/** Undefined past the limit. A pipe or a device tells no size, so it is read in pieces. */
function readAtMost(descriptor: number, maxBytes: number): Uint8Array | undefined {
  const stat = fs.fstatSync(descriptor);
  if (stat.isFile()) return stat.size > maxBytes ? undefined : fs.readFileSync(descriptor);
  const pieces: Buffer[] = [];
  const piece = Buffer.allocUnsafe(2 ** 16);
  for (let total = 0; total <= maxBytes;) {
    const length = fs.readSync(descriptor, piece);
    if (length === 0) return Buffer.concat(pieces);
    pieces.push(Buffer.from(piece.subarray(0, length)));
    total += length;
  }
  return undefined;
}

/** Whether there is such a file, and it starts with this ASCII text. */
export function startsWith(file: string, text: string): boolean {
  try {
    return fileStart(file, text.length) === text;
  } catch {
    return false;
  }
}
