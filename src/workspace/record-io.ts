import { COLUMN_KINDS, INDEX_COLUMNS } from "../sdfits/read/index-columns";
import { findColumn } from "../sdfits/listings/listing";
import type { FlagChoice, RecordIndex, RecordSource } from "../sdfits/record-source";
import { selectRecords, type SelectOptions, type Selection } from "../sdfits/select/selection";
import type { Spectrum } from "../spectrum/spectrum";
import { badValue } from "../support/arguments";
import { matchKeyword, unknownKeyword } from "../support/names";
import type { InputFiles } from "./input-files";
import type { OutputFile } from "./output-file";

export interface Files {
  readonly input: InputFiles;
  readonly output: OutputFile;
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
  readonly #files: Files;

  /** @internal */
  constructor(
    files: Files,
    /** Which data it reads: the input of line mode, that of continuum mode, or the keep file. */
    readonly kind: "line" | "continuum" | "keep",
  ) {
    this.#files = files;
  }

  /** Whether there are data to read. */
  is_data_loaded(): boolean {
    const { input, output } = this.#files;
    if (this.kind === "keep") return output.exists;
    return (this.kind === "line" ? input.state.linePath : input.state.continuumPath) !== "";
  }

  /** How many records there are; 0 if no data are open. */
  get_num_index_rows(): number {
    return this.is_data_loaded() ? this.#source.recordCount : 0;
  }

  /** The distinct scan numbers, ascending. */
  get_index_scans(): Int32Array {
    return Int32Array.from(new Set(this.get_index_values("scan") as Int32Array)).sort();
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
    const source = this.#source;
    const chosen = spelledOut(keywords, "get_spectra");
    const { useflag, skipflag } = chosen;
    return this.#files.input.fetchAll(source, this.#select(source, chosen, { groupByFile: true }), {
      useflag,
      skipflag,
    });
  }

  get #source(): RecordIndex {
    const { input, output } = this.#files;
    return this.kind === "keep" ? output.source : this.kind === "line" ? input.lineRecords : input.continuumRecords;
  }

  #select(source: RecordIndex, keywords: RecordIoKeywords, options?: SelectOptions): Int32Array {
    return selectRecords(source, keywords, { ...options, among: runOfRecords(source, keywords) });
  }
}
