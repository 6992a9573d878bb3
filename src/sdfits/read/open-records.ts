import fs from "node:fs";
import path from "node:path";
import { hasChanged, type ByteSource } from "../../fits/byte-source";
import { BLOCK_BYTES } from "../../fits/header-parser";
import type { Card } from "../../fits/write-header";
import { isOutOfMemory } from "../../support/address-space";
import { expandHome } from "../../support/paths";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { describeFolder, describeNames, fitsFilesIn, isFolder, missingFile } from "../file-names";
import type { UnsavedFlags } from "../flags/unsaved-flags";
import { openMeasurementSet } from "./measurement-set-records";
import { isTextFile, oneSpectrumTable, refuseNamedFormats } from "./other-files";
import { RecordSet, type Segment } from "./record-set";
import type { RecordSource } from "../record-source";
import type { RecordTable } from "./record-table";
import { NotSdfits, openSdfitsFile, type SdfitsFile } from "./sdfits-file";
import type { SpectraTable } from "./spectra-table";

export interface OpenOptions {
  readonly reporter?: Reporter;
  /** @internal */
  readonly unsavedFlags?: UnsavedFlags;
}

/** How the files are to be taken. */
export interface Attachment {
  /** Absolute. */
  readonly path: string;
  /** Time samples instead of spectra. */
  readonly continuum?: boolean;
  /** The files are still being written: an unfinished one is no cause for a warning, and new ones join. */
  readonly growing?: boolean;
  /** A file of another kind is refused, instead of being opened as one record. */
  readonly sdfitsOnly?: boolean;
  /** Keywords that count where the file has none of that name. */
  readonly fallbackCards?: readonly Card[];
}

/** Opens an SDFITS file, a directory of them, or a MeasurementSet. It reads no spectra and writes nothing. */
export function openRecords(name: string, options: OpenOptions = {}): RecordSource {
  return new AttachedRecords({ path: path.resolve(expandHome(name)), sdfitsOnly: true }, options).records;
}

const tableKey = (table: RecordTable) => `${table.extension} ${table.path}`;

/** Keeps the numbers of the records that were there before, and puts the new ones after them. */
function extendSegments(earlier: readonly Segment[], tables: readonly SpectraTable[]): Segment[] {
  const current = new Map(tables.map((table) => [tableKey(table), { table, numbered: 0 }]));
  const segments: Segment[] = [];
  for (const { table, first, count } of earlier) {
    const entry = current.get(tableKey(table));
    if (!entry || entry.table.recordCount < first + count) return extendSegments([], tables);
    segments.push({ table: entry.table, first, count });
    entry.numbered = first + count;
  }
  for (const { table, numbered } of current.values()) {
    if (numbered < table.recordCount) segments.push({ table, first: numbered, count: table.recordCount - numbered });
  }
  return segments;
}

/** The records of a file or directory, which can follow what is written there. */
export class AttachedRecords {
  records: RecordSet;
  private readonly reporter: Reporter;
  private readonly said = new Set<string>();
  private names: readonly string[] = [];
  private opened = new Map<string, SdfitsFile>();
  private oneSpectrum?: Pick<ByteSource, "path" | "stats">;

  constructor(
    readonly attachment: Attachment,
    private readonly options: OpenOptions,
  ) {
    this.reporter = options.reporter ?? defaultReporter;
    if (!fs.existsSync(attachment.path)) throw missingFile(attachment.path);
    if (isCasaTable(attachment.path)) {
      this.records = this.readMeasurementSet();
      return;
    }
    this.names = this.listFiles();
    if (this.names.length === 0 && !attachment.growing) {
      throw new UserError(`There are no FITS files in ${attachment.path}.`, describeFolder(attachment.path));
    }
    this.records = this.read([]);
  }

  /** Takes in what was written since. True if a file that should be at rest has changed. */
  refresh(): boolean {
    const { growing } = this.attachment;
    const { measurementSet } = this.records;
    if (measurementSet) {
      if (!measurementSet.table.files.hasChanged()) return false;
      this.records.close();
      this.records = this.readMeasurementSet();
      return !growing;
    }
    if (growing) this.names = this.listFiles();
    const hasNewFiles = growing && this.names.some((name) => !this.opened.has(name));
    const sources = this.oneSpectrum ? [this.oneSpectrum] : [...this.opened.values()].map(({ source }) => source);
    if (!hasNewFiles && !sources.some((source) => hasChanged(source as ByteSource))) return false;
    const before = this.records;
    this.records = this.read(growing ? before.segments : []);
    before.close();
    return !growing;
  }

  private readMeasurementSet(): RecordSet {
    const { path: attached, continuum } = this.attachment;
    if (continuum)
      throw new UserError(
        `The MeasurementSet ${attached} cannot be read in continuum mode.`,
        "Type line, then filein.",
      );
    return openMeasurementSet(attached, this.reporter, this.options.unsavedFlags);
  }

  private listFiles(): string[] {
    return isFolder(this.attachment.path) ? fitsFilesIn(this.attachment.path) : [this.attachment.path];
  }

  private warnOnce(message: string, key = message): void {
    if (!this.said.has(key)) this.reporter.warn(message);
    this.said.add(key);
  }

  private openFile(name: string): SdfitsFile {
    const before = this.opened.get(name);
    if (before && !hasChanged(before.source)) return before;
    const warn = (clause: string) => this.warnOnce(`${name}: ${clause}.`, clause);
    return openSdfitsFile(name, warn, this.attachment.growing ? before : undefined, this.attachment.fallbackCards);
  }

  private read(earlier: readonly Segment[]): RecordSet {
    const { path: attached, growing } = this.attachment;
    const opened = new Map<string, SdfitsFile>();
    const failures: UserError[] = [];
    for (const [done, name] of this.names.entries()) {
      if (this.names.length > 1) this.reporter.progress("Opening", done, this.names.length);
      try {
        opened.set(name, this.openFile(name));
      } catch (error) {
        if (!(error instanceof UserError) || isOutOfMemory(error)) throw error;
        // A file that a backend has only just made is tried again next time.
        if (!growing || !isUnfinished(name)) failures.push(error);
      }
    }
    if (this.names.length > 1) this.reporter.progress("Opening", this.names.length, this.names.length);

    const problems = [...opened.values()]
      .flatMap((file) => file.problems)
      .filter(({ endsEarly }) => !(growing && endsEarly));
    const tables = this.ofWantedKind([...opened.values()].flatMap((file) => file.tables));
    if (tables.length === 0 && !growing && this.names[0] === attached) {
      refuseNamedFormats(attached);
      if (failures.length > 0) return this.readOneSpectrum(failures[0]);
    }
    if (tables.length === 0 && failures.length > 0 && (!growing || this.names[0] === attached)) throw failures[0];
    if (tables.length === 0 && !growing) {
      const [first] = problems;
      throw new UserError(first?.text ?? `${attached} holds no rows.`, first?.remedy ?? "Fetch or write it again.");
    }
    for (const { text } of problems) this.warnOnce(`${text} The rest is used.`);
    for (const { message } of failures) this.warnOnce(`${message} It is left out.`);

    this.opened = opened;
    this.oneSpectrum = undefined;
    const segments = extendSegments(earlier, tables);
    // Growing data are read anew again and again, and their flag files with them.
    const once = { warn: (message: string) => this.warnOnce(message), progress: () => undefined };
    return new RecordSet(attached, segments, growing ? once : this.reporter, this.options.unsavedFlags);
  }

  /** An image, a table of x and y, or text. */
  private readOneSpectrum(refusal: UserError): RecordSet {
    const { path: attached, continuum, sdfitsOnly } = this.attachment;
    const stats = fs.statSync(attached);
    if (continuum || sdfitsOnly || !stats.isFile() || !(refusal instanceof NotSdfits || isTextFile(attached)))
      throw refusal;
    const table = oneSpectrumTable(attached, this.reporter, refusal);
    this.opened = new Map();
    this.oneSpectrum = { path: attached, stats };
    return new RecordSet(attached, [{ table, first: 0, count: 1 }], this.reporter, this.options.unsavedFlags);
  }

  private ofWantedKind(tables: readonly SpectraTable[]): SpectraTable[] {
    const { continuum, growing } = this.attachment;
    const wanted = tables.filter((table) => (continuum ? table.channelCount(0) === 1 : !table.isContinuum));
    if (wanted.length === tables.length) return wanted;
    const others = new Set(tables.filter((table) => !wanted.includes(table)).map(({ reader }) => reader.source.path));
    const found = `${continuum ? "Spectra" : "Continuum data"} in ${describeNames([...others])}`;
    const remedy = `Type ${continuum ? "line" : "cont"}, then filein.`;
    const problem = `${found} cannot be read in ${continuum ? "continuum" : "line"} mode.`;
    if (wanted.length === 0 && !growing) throw new UserError(problem, remedy);
    this.warnOnce(`${problem} The rest is used.`);
    return wanted;
  }
}

/** Any of a table's own files will do, so that one which lacks the others is refused for that. */
function isCasaTable(folder: string): boolean {
  return ["table.dat", "table.info"].some((name) => fs.existsSync(path.join(folder, name)));
}

/** Too short to hold a primary header and a table's. */
function isUnfinished(file: string): boolean {
  return (fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0) < 2 * BLOCK_BYTES;
}
