// Telling text from other files, and one encoding from another.
import { isUtf8 } from "node:buffer";
import { UserError } from "../user-error";

const DOS_END_MARK = "\x1a";
const UNREADABLE = "\ufffd";
const AS_UTF_8 = "Save it as UTF-8.";
const AS_TEXT = "Save it as CSV or plain text.";
const UNPACK = "Unpack it, or compress it with gzip.";

/** What files that would pass for garbled text start with, as Latin-1. */
const OTHER_FORMATS: readonly (readonly [start: string, what: string, remedy: string])[] = [
  ["\xff\xfe\0\0", "in the encoding UTF-32", AS_UTF_8],
  ["\0\0\xfe\xff", "in the encoding UTF-32", AS_UTF_8],
  ["+/v8", "in the encoding UTF-7", AS_UTF_8],
  ["\x84\x31\x95\x33", "in the encoding GB18030", AS_UTF_8],
  ["PK\x03\x04", "a ZIP archive or a spreadsheet (.xlsx, .ods)", AS_TEXT],
  ["\xd0\xcf\x11\xe0", "an Excel or Word document", AS_TEXT],
  ["{\\rtf", "a rich-text (RTF) document", AS_TEXT],
  ["%PDF-", "a PDF document", AS_TEXT],
  ["\x89HDF", "an HDF5 file", AS_TEXT],
  ["\x93NUMPY", "a NumPy array", AS_TEXT],
  ["BZh9", "compressed with bzip2", UNPACK],
  ["\xfd7zXZ", "compressed with xz", UNPACK],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK],
];

export function refuseOtherFormats(file: string, bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const isBareUtf32 = /^([^\0]\0\0\0){2}|^(\0\0\0[^\0]){2}/.test(start);
  const format = isBareUtf32 ? OTHER_FORMATS[0] : OTHER_FORMATS.find(([mark]) => start.startsWith(mark));
  if (format) throw new UserError(`${file} is not a text file that gbt reads: it is ${format[1]}.`, format[2]);
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows as a NUL beside the first ASCII character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  // A stray byte does not make the rest of a UTF-8 file Windows-1252.
  const others = new TextDecoder().decode(bytes.subarray(0, 2 ** 20)).replace(/[\0-\x7f]+/g, "");
  return 2 * others.replaceAll(UNREADABLE, "").length > others.length ? "utf-8" : "windows-1252";
}

/** UTF-8, UTF-16 or Windows-1252, with any line ending. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  // A file converted to CRLF twice has two CRs before each LF.
  return (text.endsWith(DOS_END_MARK) ? text.slice(0, -1) : text).replace(/\r{1,3}\n|\r/g, "\n");
}

/**
 * No file says which code page it is in, so Windows-1252 is a guess. This gives the warning to pass on if the guess
 * touches anything but comments, and refuses text that cannot be Western: whole words of accented letters.
 */
export function codePageWarning(file: string, bytes: Uint8Array, text: string): string | undefined {
  const encoding = encodingOf(bytes);
  if (encoding !== "windows-1252" && !text.includes(UNREADABLE)) return undefined;
  const lines = text.split("\n").map((line) => (/^\s*#/.test(line) ? "" : line));
  if (encoding !== "windows-1252") {
    const damaged = lines.findIndex((line) => line.includes(UNREADABLE));
    return damaged < 0
      ? undefined
      : `${file}:${damaged + 1}: a character is not valid ${encoding.toUpperCase()}, and is lost.`;
  }
  const foreign = lines.findIndex((line) => /[^\0-\x7f\u00a0]{4}/.test(line));
  if (foreign >= 0) {
    throw new UserError(
      `${file}:${foreign + 1}: the encoding is none that gbt knows (UTF-8, UTF-16 or Windows-1252); it may be Shift JIS, GBK or Windows-1251.`,
      AS_UTF_8,
    );
  }
  const index = lines.findIndex((line) => /[^\t -~]/.test(line));
  const word = lines[index]?.split(/[\t ,;|]/).find((part) => /[^ -~]/.test(part));
  if (!word) return undefined;
  return `${file} is not UTF-8 and is read as Windows-1252, which gives '${word.slice(0, 40)}' at line ${index + 1}. If that is wrong, save it as UTF-8.`;
}
