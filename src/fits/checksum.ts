// The CHECKSUM and DATASUM cards of the FITS standard (appendix J). We add none, but keep true those that a file has.
import fs from "node:fs";
import { dataEnd, readHeaderBytes, writeAt, type TablePlace } from "./growing-table";
import { CARD_BYTES, formatCard } from "./write-header";

const CHUNK_BYTES = 2 ** 20;
const EQUALS_SIGN = 0x3d;
const ALL_ONES = 2 ** 32 - 1;

/** The sum of a table's data up to an offset in the file, so that only what is added need be read. */
export interface DataSum {
  readonly sum: number;
  readonly end: number;
}

/** Adds big-endian 32-bit words, with each carry brought round to the lowest bit. */
function addWords(start: number, words: Buffer): number {
  const view = new DataView(words.buffer, words.byteOffset, words.length);
  let sum = start;
  for (let at = 0; at < words.length; at += 4) {
    sum += view.getUint32(at);
    if (sum > ALL_ONES) sum -= ALL_ONES;
  }
  return sum;
}

/** An HDU starts on a word boundary, so a byte's place in its word follows from its offset in the file. */
function extendSum(descriptor: number, earlier: DataSum, end: number): DataSum {
  let { sum } = earlier;
  for (let position = earlier.end; position < end; position += CHUNK_BYTES) {
    const length = Math.min(CHUNK_BYTES, end - position);
    const words = Buffer.alloc(4 * Math.ceil(((position % 4) + length) / 4));
    fs.readSync(descriptor, words, position % 4, length, position);
    sum = addWords(sum, words);
  }
  return { sum, end };
}

/** Sixteen letters and digits which, in place of sixteen zeros, add `value` to the sum. */
function encodeChecksum(value: number): string {
  const isPunctuation = (code: number) => !/[0-9A-Za-z]/.test(String.fromCharCode(code));
  const text = Buffer.alloc(16);
  for (let place = 0; place < 4; place++) {
    const byte = (value >>> (24 - 8 * place)) & 0xff;
    const codes = [byte % 4, 0, 0, 0].map((remainder) => "0".charCodeAt(0) + (byte >> 2) + remainder);
    for (const pair of [0, 2]) {
      while (isPunctuation(codes[pair]) || isPunctuation(codes[pair + 1])) {
        codes[pair]++;
        codes[pair + 1]--;
      }
    }
    // The value starts in column 12, one byte before a word boundary.
    codes.forEach((code, word) => (text[(4 * word + place + 1) % 16] = code));
  }
  return text.toString("latin1");
}

/** The offset of a keyword's card in a header. */
export function findCard(header: Buffer, keyword: string): number | undefined {
  const start = `${keyword.padEnd(8)}=`;
  for (let offset = 0; offset < header.length; offset += CARD_BYTES) {
    const mayBeIt = header[offset + 8] === EQUALS_SIGN && header[offset] === start.charCodeAt(0);
    if (mayBeIt && header.toString("latin1", offset, offset + start.length) === start) return offset;
  }
  return undefined;
}

export function hasChecksums(header: Buffer): boolean {
  return (findCard(header, "CHECKSUM") ?? findCard(header, "DATASUM")) !== undefined;
}

/** Brings an HDU's checksum cards up to date, if it has any. `known` is what the last call for it returned. */
export function renewChecksums(descriptor: number, place: TablePlace, known?: DataSum): DataSum | undefined {
  const header = readHeaderBytes(descriptor, place);
  if (!hasChecksums(header)) return undefined;
  const data = extendSum(descriptor, known ?? { sum: 0, end: place.dataOffset }, dataEnd(place));
  const setCard = (keyword: string, value: string) => {
    const offset = findCard(header, keyword);
    if (offset !== undefined) header.write(formatCard([keyword, value]), offset, "latin1");
    return offset;
  };
  const dataCard = setCard("DATASUM", String(data.sum));
  setCard("CHECKSUM", "0".repeat(16));
  const sumCard = setCard("CHECKSUM", encodeChecksum(ALL_ONES - addWords(data.sum, header)));
  for (const offset of [dataCard, sumCard]) {
    if (offset !== undefined)
      writeAt(descriptor, header.subarray(offset, offset + CARD_BYTES), place.headerOffset + offset);
  }
  return data;
}
