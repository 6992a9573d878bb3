// Appending to a FITS file so that it is valid at every instant, for readers and after a kill:
//
//   1. the file is lengthened with zeros, which readers take for its end;
//   2. PCOUNT of the last table claims them as heap, which nothing points into;
//   3. the new rows, or a whole new table, are written there;
//   4. one small write sets NAXIS2 and gives the heap up, which reveals them.
import fs from "node:fs";
import { CARD_BYTES, formatCard, paddedLength } from "./write-header";

/** NAXIS2 and PCOUNT are always the fifth and sixth cards. */
const SIZE_CARDS_OFFSET = 4 * CARD_BYTES;
const CHUNK_BYTES = 2 ** 20;

/** The last HDU of a file: a binary table without variable-length columns. */
export interface TablePlace {
  readonly headerOffset: number;
  readonly dataOffset: number;
  readonly rowBytes: number;
  readonly rowCount: number;
}

export function dataEnd({ dataOffset, rowBytes, rowCount }: TablePlace): number {
  return dataOffset + rowBytes * rowCount;
}

export function readHeaderBytes(descriptor: number, { headerOffset, dataOffset }: TablePlace): Buffer {
  const header = Buffer.alloc(dataOffset - headerOffset);
  fs.readSync(descriptor, header, 0, header.length, headerOffset);
  return header;
}

export function appendRows(descriptor: number, table: TablePlace, rows: Uint8Array): void {
  grow(descriptor, table, dataEnd(table), [rows], table.rowCount + rows.length / table.rowBytes);
}

export function appendTable(descriptor: number, last: TablePlace, header: Uint8Array, rows: Uint8Array): void {
  grow(descriptor, last, paddedLength(dataEnd(last)), [header, rows], last.rowCount);
}

function grow(descriptor: number, table: TablePlace, start: number, parts: Uint8Array[], rowCount: number): void {
  const end = parts.reduce((offset, part) => offset + part.length, start);
  try {
    fs.ftruncateSync(descriptor, paddedLength(end));
    setSize(descriptor, table, table.rowCount, end - dataEnd(table));
    parts.reduce((offset, part) => writeAt(descriptor, part, offset), start);
    setSize(descriptor, table, rowCount, 0);
  } catch (error) {
    discardUnfinishedAppend(descriptor, table);
    throw error;
  }
}

/** Puts the file back as it was before an append that failed or was killed. */
export function discardUnfinishedAppend(descriptor: number, table: TablePlace): void {
  // Zeros go only where something was written, so that a full disk is asked for no space.
  for (const [offset, length] of writtenChunks(descriptor, dataEnd(table)))
    writeAt(descriptor, Buffer.alloc(length), offset);
  setSize(descriptor, table, table.rowCount, 0);
  fs.ftruncateSync(descriptor, paddedLength(dataEnd(table)));
}

/** From `start` to the end of the file, each chunk's offset and its length up to its last byte that is not zero. */
export function* writtenChunks(descriptor: number, start: number): Generator<[offset: number, length: number]> {
  const { size } = fs.fstatSync(descriptor);
  const chunk = Buffer.alloc(Math.max(0, Math.min(CHUNK_BYTES, size - start)));
  for (let offset = start; offset < size; offset += chunk.length) {
    let length = fs.readSync(descriptor, chunk, 0, chunk.length, offset);
    while (length > 0 && chunk[length - 1] === 0) length--;
    if (length > 0) yield [offset, length];
  }
}

/** Whether the table's header still says that it has just these rows and no heap. */
export function hasSize(descriptor: number, table: TablePlace): boolean {
  const cards = Buffer.alloc(2 * CARD_BYTES);
  fs.readSync(descriptor, cards, 0, cards.length, table.headerOffset + SIZE_CARDS_OFFSET);
  return cards.equals(sizeCards(table.rowCount, 0));
}

function setSize(descriptor: number, table: TablePlace, rowCount: number, heapBytes: number): void {
  writeAt(descriptor, sizeCards(rowCount, heapBytes), table.headerOffset + SIZE_CARDS_OFFSET);
}

function sizeCards(rowCount: number, heapBytes: number): Buffer {
  return Buffer.from(formatCard(["NAXIS2", rowCount]) + formatCard(["PCOUNT", heapBytes]), "latin1");
}

/** Writes all of the bytes, and returns the offset after them. */
export function writeAt(descriptor: number, bytes: Uint8Array, offset: number): number {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
  return offset + bytes.length;
}

/** Copies a range of one file to an offset in another, and returns the offset after it. */
export function copyBytes(from: number, start: number, end: number, to: number, offset: number): number {
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start));
  for (let position = start; position < end; position += chunk.length) {
    const length = fs.readSync(from, chunk, 0, Math.min(chunk.length, end - position), position);
    writeAt(to, chunk.subarray(0, length), offset + position - start);
  }
  return offset + end - start;
}
