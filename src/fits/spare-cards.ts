// Adding cards to the header of a table that is already on disk, in the blank cards before its END.
import fs from "node:fs";
import { writeAtomically } from "../support/disk/atomic-file";
import { hasChecksums, renewChecksums } from "./checksum";
import { copyBytes, readHeaderBytes, writeAt, type TablePlace } from "./growing-table";
import { CARD_BYTES, closeHeader } from "./write-header";

export interface RoomyTable extends TablePlace {
  /** The cards in use, from the start of the header. */
  readonly usedBytes: number;
  /** The blank cards between them and END. */
  readonly spareBytes: number;
  readonly hasChecksums: boolean;
}

export function measureHeader(header: Buffer): Omit<RoomyTable, keyof TablePlace> {
  const card = (offset: number) => header.toString("latin1", offset, offset + CARD_BYTES).trimEnd();
  let end = header.length - CARD_BYTES;
  while (end > 0 && card(end) !== "END") end -= CARD_BYTES;
  let usedBytes = end;
  while (usedBytes > 0 && card(usedBytes - CARD_BYTES) === "") usedBytes -= CARD_BYTES;
  return { usedBytes, spareBytes: end - usedBytes, hasChecksums: hasChecksums(header) };
}

/** The table must have room for them. */
export function addCards<T extends RoomyTable>(descriptor: number, table: T, cardImages: string): T {
  writeAt(descriptor, Buffer.from(cardImages, "latin1"), table.headerOffset + table.usedBytes);
  return { ...table, usedBytes: table.usedBytes + cardImages.length, spareBytes: table.spareBytes - cardImages.length };
}

export interface TableRevision {
  /** Takes and returns the card images that are in use. */
  readonly reviseCards?: (cardImages: string) => string;
  readonly spareCards?: number;
  readonly newRow?: { readonly row: number; readonly bytes: Uint8Array };
}

/** Replaces the file, whole or not at all, by a copy in which one table is revised. */
export function rewriteTable(file: string, descriptor: number, table: TablePlace, revision: TableRevision): void {
  const { reviseCards = (same) => same, spareCards, newRow } = revision;
  const old = readHeaderBytes(descriptor, table);
  const { usedBytes, spareBytes } = measureHeader(old);
  const cards = reviseCards(old.toString("latin1", 0, usedBytes));
  const header = closeHeader(cards, spareCards ?? Math.max(0, usedBytes + spareBytes - cards.length) / CARD_BYTES);
  writeAtomically(
    file,
    (copy) => {
      const dataOffset = writeAt(copy, header, copyBytes(descriptor, 0, table.headerOffset, copy, 0));
      copyBytes(descriptor, table.dataOffset, fs.fstatSync(descriptor).size, copy, dataOffset);
      if (newRow) writeAt(copy, newRow.bytes, dataOffset + newRow.row * table.rowBytes);
      renewChecksums(copy, { ...table, dataOffset });
    },
    { durable: true },
  );
}
