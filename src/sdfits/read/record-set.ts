import type { FileSpan } from "../../fits/ahead/read-ahead";
import { readRows, type RowValues } from "../../fits/column-values";
import type { MeasurementSet } from "../../measurement-set/records/measurement-set";
import { HEADER_FIELDS, HEADER_NUMBER_TYPES, emptyHeader, type SpectrumHeader } from "../../spectrum/header";
import type { Region } from "../../spectrum/regions";
import { Spectrum } from "../../spectrum/spectrum";
import { requireWord } from "../../support/arguments";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { DataSetFlags } from "../flags/data-set-flags";
import { mergeRanges } from "../flags/ranges";
import { checkedFlagChoice } from "../flags/rule";
import type { UnsavedFlags } from "../flags/unsaved-flags";
import { COLUMN_KINDS, LINE_COLUMNS, NUMBER_ORIGINS, TEXT_ORIGINS } from "./index-columns";
import type { FlagChoice, IndexColumn, NumberColumn, NumberField } from "../record-source";
import type { RecordSource, SampleLocation, ScanInstance, StoredMasks, TextColumn, TextField } from "../record-source";
import { groupScans } from "./scan-groups";
import type { RecordTable } from "./record-table";
import type { Reader } from "./virtual-columns";

/** Consecutive records of one table. */
export interface Segment {
  readonly table: RecordTable;
  readonly first: number;
  readonly count: number;
}

export function requireRecord({ path, recordCount }: { path: string; recordCount: number }, record: number): void {
  if (Number.isInteger(record) && record >= 0 && record < recordCount) return;
  const remedy = recordCount > 0 ? `Its records are 0 to ${recordCount - 1}.` : "It has no records yet.";
  throw new UserError(`${path} has no record ${record}.`, remedy);
}

const NUMBER_COLUMNS = ["index", ...Object.keys(NUMBER_ORIGINS)] as NumberColumn[];

function requireField<Field extends NumberField | TextField>(name: Field, kind: "number" | "string"): Field {
  const example = emptyHeader();
  return requireWord("The field", name, HEADER_FIELDS.filter((field) => typeof example[field] === kind) as Field[]);
}

/** The records of some tables, numbered from 0. */
export class RecordSet implements RecordSource {
  readonly files: readonly string[];
  readonly recordCount: number = 0;
  readonly columns = LINE_COLUMNS;
  readonly flags: DataSetFlags;
  /** The number of each segment's first record. */
  private readonly starts: number[] = [];
  private readonly numberCache = new Map<string, ArrayLike<number>>();
  private readonly textCache = new Map<string, readonly string[]>();
  private scanCache?: readonly ScanInstance[];

  constructor(
    readonly path: string,
    readonly segments: readonly Segment[],
    reporter: Reporter,
    unsavedFlags?: UnsavedFlags,
    readonly measurementSet?: MeasurementSet,
  ) {
    for (const { count } of segments) {
      this.starts.push(this.recordCount);
      this.recordCount += count;
    }
    this.files = [...new Set(segments.map(({ table }) => table.path))].sort();
    this.flags = new DataSetFlags(this, reporter, unsavedFlags);
  }

  get scans(): readonly ScanInstance[] {
    return (this.scanCache ??= groupScans(this.numbers("scan"), this.texts("timestamp")));
  }

  column(name: IndexColumn): ArrayLike<number | string> {
    const column = requireWord("The column", name, this.columns);
    return COLUMN_KINDS[column] === "text" ? this.texts(column as TextColumn) : this.numbers(column as NumberColumn);
  }

  numbers(column: NumberColumn): ArrayLike<number> {
    return cached(this.numberCache, `column ${column}`, () => {
      const known = requireWord("The column", column, NUMBER_COLUMNS);
      if (known === "index") return new Int32Array(this.recordCount).map((_, record) => record);
      const origin = NUMBER_ORIGINS[known];
      return typeof origin === "string" ? this.field(origin) : this.gather(new Int32Array(this.recordCount), origin);
    });
  }

  texts(column: TextColumn): readonly string[] {
    return cached(this.textCache, `column ${column}`, () => {
      const origin = TEXT_ORIGINS[requireWord("The column", column, Object.keys(TEXT_ORIGINS) as TextColumn[])];
      return typeof origin === "string" ? this.textField(origin) : this.gather(this.emptyTexts(), origin);
    });
  }

  field(name: NumberField): ArrayLike<number> {
    return cached(this.numberCache, name, () => {
      const known = requireField(name, "number");
      const values = new (HEADER_NUMBER_TYPES[known] === "int32" ? Int32Array : Float64Array)(this.recordCount);
      return this.gather(values, (table) => table.fields[known]);
    });
  }

  textField(name: TextField): readonly string[] {
    return cached(this.textCache, name, () => {
      const known = requireField(name, "string");
      return this.gather(this.emptyTexts(), (table) => table.fields[known]);
    });
  }

  value<Name extends keyof SpectrumHeader>(name: Name, record: number): SpectrumHeader[Name] {
    const { table, local } = this.find(record);
    const read = table.fields[name] ?? table.fields[requireWord("The field", name, HEADER_FIELDS)];
    return read(local) as SpectrumHeader[Name];
  }

  header(record: number): SpectrumHeader {
    const { table, local } = this.find(record);
    // Filling in an object that has its fields already is several times quicker than building one.
    const header: Record<string, unknown> = emptyHeader();
    for (const name of HEADER_FIELDS) header[name] = table.fields[name](local);
    return header as SpectrumHeader;
  }

  readSpectrum(record: number, flags?: FlagChoice): Spectrum {
    const { table, local } = this.find(record);
    const samples = table.samples.read(local);
    for (const [first, last] of this.flaggedChannels(record, flags)) samples.fill(NaN, first, last + 1);
    return new Spectrum(samples, Object.assign(this.header(record), { history: table.history(local) }));
  }

  readBigEndian(record: number, into: Uint8Array, at = 0): void {
    const { table, local } = this.find(record);
    table.samples.readBigEndian(local, into, at);
  }

  locate(record: number): SampleLocation | undefined {
    const { table, local } = this.find(record);
    return table.samples.locate?.(local);
  }

  storedSpans(record: number): readonly FileSpan[] {
    // A list that names no record is refused when that is read, and not before.
    if (!(Number.isInteger(record) && record >= 0 && record < this.recordCount)) return [];
    const { table, local } = this.find(record);
    return table.samples.storedSpans?.(local) ?? [];
  }

  floatSpan(record: number): FileSpan | undefined {
    const { table, local } = this.find(record);
    return table.samples.floatSpan?.(local);
  }

  flaggedChannels(record: number, flags?: FlagChoice): readonly Region[] {
    const { table, local } = this.find(record);
    const choice = checkedFlagChoice(flags);
    const ruled = this.flags.ruledChannels(record, choice);
    const masked = choice.skipflag === true ? [] : table.samples.maskedChannels(local);
    return masked.length === 0 ? ruled : mergeRanges([...ruled, ...masked]);
  }

  storedMasks(): StoredMasks | undefined {
    const columns = new Set<string>();
    const masks = { recordCount: 0, fewestChannels: Infinity, mostChannels: 0 };
    for (const { table, first, count } of this.segments) {
      const { maskName } = table.samples;
      for (let local = first; maskName !== undefined && local < first + count; local++) {
        const channels = table.samples.maskedChannels(local).reduce((sum, [low, high]) => sum + high - low + 1, 0);
        if (channels === 0) continue;
        columns.add(maskName);
        masks.recordCount++;
        masks.fewestChannels = Math.min(masks.fewestChannels, channels);
        masks.mostChannels = Math.max(masks.mostChannels, channels);
      }
    }
    return columns.size > 0 ? { columns: [...columns], ...masks } : undefined;
  }

  fingerprint(): string | undefined {
    if (this.segments.some(({ table }) => table.stamp === undefined)) return undefined;
    const tables = this.segments.map(({ table, first, count }) => [
      table.path,
      table.stamp,
      table.extension,
      first,
      count,
    ]);
    return JSON.stringify([tables, this.flags.rules.map(({ file, text }) => [file, text])]);
  }

  close(): void {
    for (const { table } of this.segments) table.close();
  }

  /** A record's table, and its number there. */
  private find(record: number): { table: RecordTable; local: number } {
    requireRecord(this, record);
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= record) low = middle;
      else high = middle - 1;
    }
    const { table, first } = this.segments[low];
    return { table, local: first + record - this.starts[low] };
  }

  private emptyTexts(): string[] {
    return new Array<string>(this.recordCount).fill("");
  }

  private gather<T, Values extends RowValues<T>>(values: Values, readerOf: (table: RecordTable) => Reader<T>): Values {
    this.segments.forEach(({ table, first, count }, position) => {
      readRows(readerOf(table), first, count, values, this.starts[position]);
    });
    return values;
  }
}

function cached<T>(cache: Map<string, T>, key: string, compute: () => T): T {
  const value = cache.get(key) ?? compute();
  cache.set(key, value);
  return value;
}
