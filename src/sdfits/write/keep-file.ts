import fs from "node:fs";
import { rewriteTable } from "../../fits/spare-cards";
import type { Container } from "../../spectrum/container";
import { withDescriptor } from "../../support/disk/atomic-file";
import { explainingFileErrors } from "../../support/file-errors";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { withdrawUnit } from "../file-unit";
import { isFlagFile } from "../flags/flag-file";
import { companionFile } from "../gbtidl-header";
import type { RowPlace } from "./growing-file";
import { withRowHistory } from "../history-cards";
import { extendIndex, indexEntry, mayWriteIndex, removeIndex, writeIndex, type IndexEntry } from "./index-file";
import { SdfitsLayout } from "./output-columns";
import { ownTables, requireOwnFile } from "./own-file";
import type { RecordSource } from "../record-source";
import { rowDigest } from "../row-digest";
import { SdfitsWriter, historyOf } from "./writer";

const NO_SLOT = -1;

/** GBTIDL's output file: spectra in its layout, some under nsave numbers, with its index beside them. */
export class KeepFile extends SdfitsWriter {
  /** For the rows that wait for a flush. */
  private entries: IndexEntry[] = [];
  private hasWarnedOfIndex = false;
  /** Holds at least the numbers in use, for as long as only we add to the file. It saves reading it for each nsave. */
  private usedSlots?: Set<number>;

  /** `records` gives the file's records as they are at that moment. */
  constructor(
    file: string,
    private readonly records: () => RecordSource,
    private readonly reporter: Reporter,
  ) {
    super(file);
  }

  get exists(): boolean {
    return fs.existsSync(this.file) && fs.statSync(this.file).size > 0;
  }

  /** A spectrum that came from a slot is stored without its number, which must stay unique. */
  append(spectra: Iterable<Container>, slot = NO_SLOT): void {
    this.discard();
    this.entries = [];
    for (const spectrum of spectra) {
      const row = inSlot(spectrum, slot);
      this.write(row);
      this.entries.push(indexEntry(row, row.nchan));
    }
    this.flush();
  }

  /** Stores a spectrum under a number. A used slot is replaced whole or not at all. */
  save(slot: number, spectrum: Container, { overwrite }: { readonly overwrite: boolean }): void {
    this.locked(() => {
      this.usedSlots ??= new Set(this.storedSlots());
      const record = this.usedSlots.has(slot) ? this.storedSlots().indexOf(slot) : -1;
      this.usedSlots.add(slot);
      if (record < 0) return this.append([spectrum], slot);
      if (!overwrite) {
        throw new UserError(
          `Slot ${slot} of ${this.file} is in use.`,
          "Choose another, or allow overwriting with sprotect_off.",
        );
      }
      this.replace(record, inSlot(spectrum, slot));
    });
  }

  /** Deletes the file with its index, and with its flags, which would blank whatever is kept next. */
  remove(): void {
    this.locked(() => {
      if (fs.existsSync(this.file)) requireOwnFile(this.file, "keep");
      const flags = companionFile(this.file, "flag");
      const hasFlags = isFlagFile(flags);
      removeIndex(this.file);
      fs.rmSync(this.file, { force: true });
      if (hasFlags) fs.rmSync(flags, { force: true });
    });
  }

  protected override locked<T>(work: () => T): T {
    return super.locked(() => {
      if (this.usedSlots && !this.target.isAsLeft) this.usedSlots = undefined;
      return work();
    });
  }

  protected override stored(first: RowPlace): void {
    const { entries } = this;
    this.entries = [];
    this.updateIndex(() => {
      if (first.record === 0)
        writeIndex(
          this.file,
          entries.map((entry, row) => [entry, { ...first, record: row, row }]),
        );
      else if (!extendIndex(this.file, entries, first)) this.rebuildIndex();
    });
  }

  /** The nsave number of each record. */
  private storedSlots(): number[] {
    if (!this.exists) return [];
    requireOwnFile(this.file, "keep");
    return Array.from(this.records().numbers("nsave"));
  }

  private replace(record: number, spectrum: Container): void {
    const source = this.records();
    const { extension, row } = placeIn(source, record);
    const nchan = source.numbers("numchn")[record];
    const refusal = (why: string) =>
      new UserError(`Slot ${spectrum.nsave} cannot be overwritten: ${why}.`, "Choose another slot.");
    if (nchan !== spectrum.nchan) throw refusal(`it holds ${nchan} channels, not ${spectrum.nchan}`);
    withDescriptor(fs.openSync(this.file, "r+"), (descriptor) => {
      const table = ownTables(this.file, descriptor, "keep")[extension - 1];
      const layout = [false, true]
        .map((wide) => new SdfitsLayout("keep", spectrum, wide))
        .find((one) => table.holds(one));
      if (!layout) throw refusal("its table has other columns than this spectrum needs");
      const bytes = Buffer.alloc(layout.rowBytes);
      layout.encode(spectrum, bytes, 0);
      const history = { ...historyOf(spectrum, bytes, layout), digest: rowDigest(bytes, layout.spanOf("DATA")) };
      withdrawUnit(descriptor, table.primaryBytes, new Set([spectrum.units]));
      // A stale index would have the right number of rows, and so be believed.
      removeIndex(this.file);
      rewriteTable(this.file, descriptor, table, {
        newRow: { row, bytes },
        reviseCards: (cards) => withRowHistory(cards, history, row),
      });
    });
    this.updateIndex(() => this.rebuildIndex());
  }

  private rebuildIndex(): void {
    const source = this.records();
    const entryOf = (record: number) => indexEntry(source.header(record), source.numbers("numchn")[record]);
    writeIndex(
      this.file,
      Array.from({ length: source.recordCount }, (_, record) => [entryOf(record), placeIn(source, record)]),
    );
  }

  /** The spectra are stored by now, so a failure here must not look like theirs. */
  private updateIndex(update: () => void): void {
    const index = companionFile(this.file, "index");
    try {
      explainingFileErrors("write", index, () => {
        if (!mayWriteIndex(this.file)) throw new UserError(`${index} exists and is not an index.`, "Move it away.");
        update();
      });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (!this.hasWarnedOfIndex)
        this.reporter.warn(`${error.message} The spectra are stored; only the index is out of date.`);
      this.hasWarnedOfIndex = true;
    }
  }
}

function inSlot(spectrum: Container, nsave: number): Container {
  return spectrum.nsave === nsave ? spectrum : spectrum.with({ data: spectrum.data, nsave });
}

function placeIn(source: RecordSource, record: number): RowPlace {
  return { record, extension: source.numbers("extension")[record], row: source.numbers("row")[record] };
}
