import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { readTableText, readTextFile, readTextLines } from "../../../src/support/disk/text-file";
import { assertUserError } from "../assertions";
import { scratchFolder } from "../files";

const file = path.join(scratchFolder(), "text");
const linesOf = (content) => (fs.writeFileSync(file, content), readTextLines(file));
const TEXT = "Pléiades\n\n1 2";

test.each([
  ["CRLF and a byte-order mark", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
  ["CR alone", TEXT.replaceAll("\n", "\r")],
  ["CRLF converted twice", TEXT.replaceAll("\n", "\r\r\n")],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(TEXT, "utf16le").swap16()],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["the end mark of DOS", `${TEXT}\x1a`],
  ["gzip", gzipSync(TEXT)],
])("text saved with %s gives the same lines", (_, content) =>
  expect(linesOf(content)).toEqual(["Pléiades", "", "1 2"]),
);

test("one stray byte does not garble the rest of a UTF-8 file", () => {
  expect(linesOf(Buffer.concat([Buffer.from("é ü\n"), Buffer.of(0xff)]))).toEqual(["é ü", "\ufffd"]);
});

test("a million carriage returns are a million line ends", () => {
  expect(linesOf("\r".repeat(1e6)).length).toBe(1e6 + 1);
});

test.each([
  ["too many lines", "\n".repeat(2e6 + 1), /more than 2,000,000 lines/],
  ["a small file that unpacks past the limit", gzipSync(Buffer.alloc(65 * 2 ** 20, "a"), { level: 1 }), /64 MB/],
  ["a damaged gzip file", gzipSync(TEXT).subarray(0, 15), /damaged gzip/],
  ["a binary file", Buffer.from("\x01\x02\x03\0\0"), /not a text file/],
  ["a spreadsheet", Buffer.from("PK\x03\x04\0\0"), /spreadsheet.*Save it as CSV/],
  ["UTF-32", Buffer.from("fffe000031000000", "hex"), /UTF-32.*UTF-8/],
  ["UTF-32 without a mark", Buffer.from("0000003100000032", "hex"), /UTF-32/],
])("%s is refused", (_, content, message) => assertUserError(() => linesOf(content), message));

test("a file or a stream past the limit is refused", () => {
  fs.truncateSync(file, 2 ** 32);
  assertUserError(() => readTextFile(file), /more than 256 MB/);
  assertUserError(() => readTextLines("/dev/zero"), /more than 64 MB/);
});

test("a code page is announced where it matters, and refused where it cannot be Western", () => {
  const warn = jest.fn();
  const read = (text) => (fs.writeFileSync(file, text, "latin1"), readTableText(file, { warn }));
  const russian = "\xcb\xe8\xed\xe8\xff";
  read(`# ${russian}\n1 2`);
  read(TEXT);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/Windows-1252, which gives 'Pléiades' at line 1/)]]);
  assertUserError(() => read(`1 2\n${russian} 3`), /:2: the encoding is none that gbt knows/);
});
