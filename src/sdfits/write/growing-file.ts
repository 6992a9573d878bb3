import fs from "node:fs";
import { renewChecksums } from "../../fits/checksum";
import { appendRows, appendTable, dataEnd, hasSize, writeAt } from "../../fits/growing-table";
import { addCards, measureHeader, rewriteTable } from "../../fits/spare-cards";
import { CARD_BYTES, closeHeader, encodeHeader, paddedLength, type Card } from "../../fits/write-header";
import { withDescriptor, writeAtomically } from "../../support/disk/atomic-file";
import { withCleanup } from "../../support/cleanup";
import { unitCard, withdrawUnit } from "../file-unit";
import { MAX_HEADER_CARDS, historyCards, type RowHistory } from "../history-cards";
import { TableRecipes } from "../recipe-cards";
import type { SdfitsLayout, SdfitsStyle } from "./output-columns";
import { ownTables, type StoredTable } from "./own-file";

/** Room for the history of the next few spectra. */
const FIRST_SPARE_CARDS = 72;
/** A header that runs out of room is enlarged by copying the file. Past this size a new table is started instead. */
const MAX_COPIED_BYTES = 256 * 2 ** 20;

/** Encoded rows of one layout. */
export interface Batch {
  readonly layout: SdfitsLayout;
  readonly primaryCards: readonly Card[];
  readonly bytes: Uint8Array;
  readonly units: ReadonlySet<string>;
  /** One for each row. */
  readonly histories: readonly RowHistory[];
}

/** Where a row is: its record and row count from 0, its extension from 1. */
export interface RowPlace {
  readonly record: number;
  readonly extension: number;
  readonly row: number;
}

/** An SDFITS file that batches of rows are added to. The caller holds its lock. */
export class GrowingFile {
  private known?: { table: StoredTable; stamp: string };
  /** Those that the last table is known to hold. */
  private recipes = new TableRecipes();
  private rewrittenStamp?: string;

  constructor(
    private readonly file: string,
    private readonly style: SdfitsStyle,
  ) {}

  /** Whether nothing else has touched the file since the last batch was added. */
  get isAsLeft(): boolean {
    if (!this.known || !fs.existsSync(this.file)) return false;
    return withDescriptor(fs.openSync(this.file, "r"), (descriptor) => this.knownTable(descriptor) !== undefined);
  }

  /** Returns the place of the first row. */
  append(batch: Batch): RowPlace {
    if (!fs.statSync(this.file, { throwIfNoEntry: false })?.size) return this.create(batch);
    return withDescriptor(fs.openSync(this.file, "r+"), (descriptor) => {
      const last = this.lastTable(descriptor);
      withdrawUnit(descriptor, last.primaryBytes, batch.units);
      if (!last.holds(batch.layout)) return this.startTable(descriptor, last, batch, FIRST_SPARE_CARDS);
      const { cards, noteStored } = historyCards(batch.histories, last.rowCount, this.recipes);
      if (cards.length <= last.spareBytes) {
        const place = this.extend(descriptor, last, batch, cards);
        noteStored();
        return place;
      }
      const neededCards = (last.usedBytes + cards.length) / CARD_BYTES;
      const spareCards = Math.min(3 * neededCards, MAX_HEADER_CARDS - last.usedBytes / CARD_BYTES);
      if (neededCards > MAX_HEADER_CARDS || dataEnd(last) > MAX_COPIED_BYTES) {
        return this.startTable(descriptor, last, batch, Math.min(3 * neededCards, MAX_HEADER_CARDS / 2));
      }
      rewriteTable(this.file, descriptor, last, { spareCards });
      this.noteRewritten();
      return this.append(batch);
    });
  }

  /** A header that was enlarged still holds its recipes. */
  private noteRewritten(): void {
    this.known = undefined;
    this.rewrittenStamp = stampOf(fs.statSync(this.file));
  }

  private create(batch: Batch): RowPlace {
    const primary = encodeHeader([...batch.primaryCards, ...(this.style === "keep" ? [unitCard(batch.units)] : [])]);
    const position = { extension: 1, firstRecord: 0, primaryBytes: primary.length };
    const { header, table } = this.newTable(batch, primary.length, FIRST_SPARE_CARDS, position);
    writeAtomically(this.file, (descriptor) => {
      [primary, header, batch.bytes].reduce((offset: number, part) => writeAt(descriptor, part, offset), 0);
      fs.ftruncateSync(descriptor, paddedLength(dataEnd(table)));
    });
    this.known = { table, stamp: stampOf(fs.statSync(this.file)) };
    return placeOf(table, 0);
  }

  /** History comes second, so that a kill in between cannot leave it to whichever rows come next. */
  private extend(descriptor: number, last: StoredTable, batch: Batch, cards: string): RowPlace {
    let table = last;
    withCleanup(
      () => (table = withTrueChecksums(descriptor, table)),
      () => {
        appendRows(descriptor, last, batch.bytes);
        table = { ...last, rowCount: last.rowCount + batch.histories.length };
        table = addCards(descriptor, table, cards);
      },
    );
    this.known = { table, stamp: stampOf(fs.fstatSync(descriptor)) };
    return placeOf(table, last.rowCount);
  }

  private startTable(descriptor: number, last: StoredTable, batch: Batch, spareCards: number): RowPlace {
    const { primaryBytes } = last;
    const position = { extension: last.extension + 1, firstRecord: last.firstRecord + last.rowCount, primaryBytes };
    const { header, table } = this.newTable(batch, paddedLength(dataEnd(last)), spareCards, position);
    // Adding a table rewrites two cards of the one before it.
    withCleanup(
      () => withTrueChecksums(descriptor, last),
      () => appendTable(descriptor, last, header, batch.bytes),
    );
    this.known = { table, stamp: stampOf(fs.fstatSync(descriptor)) };
    return placeOf(table, 0);
  }

  private newTable(
    { layout, histories }: Batch,
    headerOffset: number,
    spareCards: number,
    position: Pick<StoredTable, "extension" | "firstRecord" | "primaryBytes">,
  ): { header: Buffer; table: StoredTable } {
    // Should the write fail, the file is read anew before the next, and these are forgotten.
    this.known = this.rewrittenStamp = undefined;
    this.recipes = new TableRecipes();
    const history = historyCards(histories, 0, this.recipes);
    history.noteStored();
    const cards = layout.cardImages(histories.length) + history.cards;
    const header = closeHeader(cards, this.style === "keep" ? spareCards : 0);
    const table = {
      ...position,
      ...measureHeader(header),
      headerOffset,
      dataOffset: headerOffset + header.length,
      rowBytes: layout.rowBytes,
      rowCount: histories.length,
      holds: (other: SdfitsLayout) => other === layout || other.cardImages(0) === layout.cardImages(0),
    };
    return { header, table };
  }

  private knownTable(descriptor: number): StoredTable | undefined {
    const { known } = this;
    const isCurrent = known?.stamp === stampOf(fs.fstatSync(descriptor)) && hasSize(descriptor, known.table);
    return isCurrent ? known.table : undefined;
  }

  /** The headers are read again only if something else has touched the file. */
  private lastTable(descriptor: number): StoredTable {
    const known = this.knownTable(descriptor);
    if (known) return known;
    if (this.rewrittenStamp !== stampOf(fs.fstatSync(descriptor))) this.recipes = new TableRecipes();
    const tables = ownTables(this.file, descriptor, this.style);
    return tables[tables.length - 1];
  }
}

function withTrueChecksums(descriptor: number, table: StoredTable): StoredTable {
  return table.hasChecksums ? { ...table, dataSum: renewChecksums(descriptor, table, table.dataSum) } : table;
}

function stampOf({ ino, size, mtimeMs }: fs.Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}

function placeOf({ firstRecord, extension }: StoredTable, row: number): RowPlace {
  return { record: firstRecord + row, extension, row };
}
