import { COLUMN_KINDS, INDEX_COLUMNS } from "../sdfits/read/index-columns";
import { findColumn, formatListing, type ListingStyle } from "../sdfits/listings/listing";
import { scanInfo } from "../sdfits/listings/scan-info";
import type { ScanInfo } from "../sdfits/listings/scan-info-type";
import type { FlagChoice, RecordIndex, RecordSource } from "../sdfits/record-source";
import { selectRecords, type SelectOptions, type Selection } from "../sdfits/select/selection";
import type { Spectrum } from "../spectrum/spectrum";
import { badValue } from "../support/arguments";
import { matchKeyword, unknownKeyword } from "../support/names";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "./console";
import type { InputFiles } from "./input-files";
import { OutputFile } from "./output-file";

export interface Files {
  readonly input: InputFiles;
  readonly output: OutputFile;
  readonly console: WorkspaceConsole;
  readonly g: { sprotect: number };
}

/** The selection and the choice of flags that `get_spectra` and `get_index_values` take. */
export type RecordIoKeywords = Selection &
  FlagChoice & {
    /** The first record that is searched; 0 by default. */
    readonly srow?: number;
    /** How many records are searched, from `srow` on; by default all. */
    readonly nrow?: number;
  };

/** Keywords may be shortened, as in any call. */
function spelledOut(typed: RecordIoKeywords, method: string): RecordIoKeywords {
  const known = [...INDEX_COLUMNS, "useflag", "skipflag", "srow", "nrow"];
  if (typeof typed !== "object" || typed === null) throw badValue(`The keywords of ${method}`, typed, "an object");
  const entries = Object.entries(typed).map(([keyword, value]) => {
    const name = matchKeyword(keyword, known, method);
    if (name === undefined) throw unknownKeyword(keyword, known, method);
    const isRowCount = (name === "srow" || name === "nrow") && value !== undefined;
    if (isRowCount && Number.isNaN(Number(value))) throw badValue(name, value, "a number");
    return [name, name.endsWith("flag") && typeof value === "number" ? value !== 0 : value];
  });
  return Object.fromEntries(entries) as RecordIoKeywords;
}

function runOfRecords(source: RecordIndex | RecordSource, { srow, nrow }: RecordIoKeywords): Int32Array | undefined {
  if (srow === undefined && nrow === undefined) return undefined;
  // Scripts pass scan_info's index_start and nrecords, but a scan's records are not consecutive across banks.
  const scans = "scans" in source ? source.scans : [];
  const scan = scans.find(({ records }) => records[0] === srow && records.length === nrow);
  const first = Number(srow ?? 0);
  const count = Number(nrow ?? Infinity);
  return scan?.records ?? selectRecords(source, {}).filter((record) => record >= first && record < first + count);
}

/** `!g.lineio`, `!g.contio` and `!g.lineoutio`: GBTIDL's I/O objects, as far as scripts call them. */
export class RecordIo {
  #files: Files;
  /** Whether its files are its own, and not the workspace's. */
  #isIndependent = false;
  #awaitsOutputName = false;
  #isClosed = false;

  /** @internal */
  constructor(
    files: Files,
    /** Which data it reads: the input of line mode, that of continuum mode, or the keep file. */
    readonly kind: "line" | "continuum" | "keep",
  ) {
    this.#files = files;
  }

  /** @internal One with files of its own, of which none is open yet. */
  static independent(workspace: Files, kind: RecordIo["kind"]): RecordIo {
    const io = new RecordIo(workspace, kind);
    io.#separate();
    io.#awaitsOutputName = kind === "keep";
    return io;
  }

  /** Whether there are data to read. */
  is_data_loaded(): boolean {
    return this.#place.path !== "" && (this.kind !== "keep" || this.#files.output.exists);
  }

  /** How many records there are; 0 if no data are open. */
  get_num_index_rows(): number {
    return this.is_data_loaded() ? this.#source.recordCount : 0;
  }

  /** The numbers of the matching records, in the order of the selection. */
  get_index(keywords: RecordIoKeywords = {}): Int32Array {
    return this.#select(this.#source, spelledOut(keywords, "get_index"));
  }

  /** The distinct scan numbers of the matching records, ascending. */
  get_index_scans(keywords: RecordIoKeywords = {}): Int32Array {
    return Int32Array.from(
      new Set(this.get_index_values("scan", spelledOut(keywords, "get_index_scans")) as Int32Array),
    ).sort();
  }

  /** The values of one index column, for the matching records. */
  get_index_values(column: string, keywords: RecordIoKeywords = {}): Int32Array | Float64Array | string[] {
    const source = this.#source;
    const name = findColumn(source.columns, String(column));
    const all = source.column(name);
    const values = Array.from(this.#select(source, spelledOut(keywords, "get_index_values")), (record) => all[record]);
    if (COLUMN_KINDS[name] === "text") return values.map(String);
    return COLUMN_KINDS[name] === "integer" ? Int32Array.from(values, Number) : Float64Array.from(values, Number);
  }

  /** Reads the matching records into memory. */
  get_spectra(keywords: RecordIoKeywords = {}): Spectrum[] {
    return this.fetch(keywords).spectra;
  }

  /** @internal */
  fetch(keywords: RecordIoKeywords): { records: Int32Array; spectra: Spectrum[] } {
    const source = this.#source;
    const chosen = spelledOut(keywords, "get_spectra");
    const { useflag, skipflag } = chosen;
    const records = this.#select(source, chosen, { groupByFile: true });
    return { records, spectra: this.#files.input.fetchAll(source, records, { useflag, skipflag }) };
  }

  /** @internal */
  scanInfo(scan: number, file?: string): ScanInfo[] {
    return scanInfo(this.#source, scan, file);
  }

  /** @internal The lines of `list` for the matching records. */
  listing(keywords: RecordIoKeywords, style: ListingStyle): string {
    return formatListing(this.#source, this.get_index(keywords), style);
  }

  /** @internal The record that was last read, or -1. */
  get lastRecord(): number {
    return (this.is_data_loaded() ? this.#files.input.state.lastFetched[this.#source.path]?.record : undefined) ?? -1;
  }

  /** @internal */
  get files(): Files {
    return this.#files;
  }

  /** @internal */
  get output(): OutputFile {
    if (this.kind === "keep" && !this.#awaitsOutputName) return this.#files.output;
    throw new UserError(
      "This object has no file to write to.",
      "Use !g.lineoutio, or obj_new('io_sdfits_writer') and its set_output_file.",
    );
  }

  /** @internal Opens a file or directory to read, or for the kind "keep" chooses the file to write. */
  open(name: string): void {
    if (this.kind === "keep") this.#files.output.choose(name);
    else this.#files.input.attachAs(this.kind, name);
    this.#awaitsOutputName = false;
  }

  /**
   * @internal Gives the workspace the file of another object, as `!g.lineio = io` does. This object stays with the file
   * that it had, so that a script can put it back later.
   */
  giveWayTo(successor: unknown): void {
    if (!(successor instanceof RecordIo) || successor.kind !== this.kind)
      throw new UserError(`That is not an I/O object for ${this.kind} data.`, "Make one with sdfitsin.");
    const { input, output } = this.#files;
    const before = { input: input.state, output: output.state };
    const { name, path } = successor.#place;
    if (path !== "") {
      this.open(path);
      if (this.kind === "keep") output.state = { name, path };
      else input.rename(this.kind, name);
    } else if (this.kind !== "keep")
      throw new UserError("That I/O object has no file open.", "Make one with sdfitsin.");
    // The workspace reads that file from now on, and a script will not close the object that it handed over.
    successor.#release();
    this.#separate();
    if (this.kind === "keep") this.#files.output.state = before.output;
    else this.#files.input.state = before.input;
  }

  /** @internal What `obj_destroy` does. The workspace's own files stay open until others replace them. */
  close(): void {
    this.#isClosed = true;
    this.#release();
  }

  /** @internal */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  #release(): void {
    if (this.#isIndependent && this.kind !== "keep") this.#files.input.close();
  }

  #separate(): void {
    const { input, output, console, g } = this.#files;
    this.#files =
      this.kind === "keep"
        ? { input, output: new OutputFile(console, input), console, g }
        : { input: input.sibling(), output, console, g };
    this.#isIndependent = true;
  }

  /** The file as it was typed, and its path. Both are empty if there is none. */
  get #place(): { name: string; path: string } {
    const { input, output } = this.#files;
    if (this.kind === "keep") return this.#awaitsOutputName ? { name: "", path: "" } : output.state;
    return { name: input.state[`${this.kind}Name`], path: input.state[`${this.kind}Path`] };
  }

  get #source(): RecordIndex {
    const { input } = this.#files;
    return this.kind === "keep"
      ? this.output.source
      : this.kind === "line"
        ? input.lineRecords
        : input.continuumRecords;
  }

  #select(source: RecordIndex, keywords: RecordIoKeywords, options?: SelectOptions): Int32Array {
    return selectRecords(source, keywords, { ...options, among: runOfRecords(source, keywords) });
  }
}
