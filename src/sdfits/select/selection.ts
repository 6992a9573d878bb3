import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { parseCriterion, type Criterion, type Term } from "./criteria";
import { describeNames } from "../file-names";
import { COLUMN_KINDS, INDEX_COLUMNS } from "../read/index-columns";
import type { IndexColumn, RecordIndex } from "../record-source";

/** Criteria by index column. A record must meet all of them. */
export type Selection = { readonly [Column in IndexColumn]?: Criterion };

export interface SelectOptions {
  /** Told when only some of the values listed for a column exist. */
  readonly reporter?: Reporter;
  /** The records to choose from, in the order wanted. All, if left out. */
  readonly among?: ArrayLike<number>;
  /** Told, if nothing matches, which criterion is at fault and what does exist. */
  readonly whenNone?: (explanation: string) => void;
}

interface Condition {
  readonly column: IndexColumn;
  readonly terms: readonly Term[];
}

/** The order in which a failure is explained: from the scan down to its parts. */
const LEADING_COLUMNS: readonly IndexColumn[] = ["scan", "source", "ifnum", "fdnum", "plnum", "int"];

function conditionsOf(source: RecordIndex, selection: Selection): Condition[] {
  return [...new Set([...LEADING_COLUMNS, ...INDEX_COLUMNS])].flatMap((column) => {
    const criterion = selection[column];
    if (criterion === undefined) return [];
    if (source.columns.includes(column)) return [{ column, terms: parseCriterion(column, criterion) }];
    throw new UserError(`${source.path} has no column ${column}.`, `Its columns are ${source.columns.join(", ")}.`);
  });
}

function narrow(source: RecordIndex, records: Int32Array, { column, terms }: Condition): Int32Array {
  const values = source.column(column);
  const listed = new Set(terms.map(({ only }) => only));
  const patterns = terms.filter(({ only }) => only === undefined);
  const kept = new Int32Array(records.length);
  let [count, matched] = [0, false];
  let previous: number | string | undefined;
  for (const record of records) {
    const value = values[record];
    if (value !== previous) matched = listed.has(value) || patterns.some((term) => term.matches(value));
    previous = value;
    if (matched) kept[count++] = record;
  }
  return kept.slice(0, count);
}

function distinctValues(source: RecordIndex, column: IndexColumn, records: Int32Array): Set<number | string> {
  const values = source.column(column);
  const distinct = new Set<number | string>();
  for (const record of records) distinct.add(values[record]);
  return distinct;
}

function describeValues(column: IndexColumn, values: Iterable<number | string>): string {
  if (COLUMN_KINDS[column] === "text") return describeNames([...values].map((value) => `'${value}'`));
  if (COLUMN_KINDS[column] === "integer") return describeIntegers([...values].map(Number));
  const sorted = Float64Array.from(values, Number).sort();
  return sorted.length > 3 ? `${sorted[0]} to ${sorted.at(-1)}` : sorted.join(", ");
}

function describeCondition({ column, terms }: Condition): string {
  const texts = terms.map(({ text }) => text.slice(0, 60));
  if (COLUMN_KINDS[column] === "text") return `${column}=${describeValues(column, texts)}`;
  return `${column}=${describeNames(texts)}`;
}

function warnOfAbsent(source: RecordIndex, records: Int32Array, conditions: Condition[], reporter: Reporter): void {
  const absent = conditions.flatMap(({ column, terms }) => {
    if (terms.length < 2) return [];
    const present = distinctValues(source, column, records);
    const missing = terms.flatMap(({ only }) => (only === undefined || present.has(only) ? [] : [only]));
    return missing.length > 0 ? [`${column}=${describeValues(column, missing)}`] : [];
  });
  if (absent.length > 0) reporter.warn(`Nothing matches ${absent.join(" or ")}; the rest is used.`);
}

function search(source: RecordIndex, selection: Selection, { reporter, among }: SelectOptions) {
  const conditions = conditionsOf(source, selection);
  let records: Int32Array = Int32Array.from(among ?? (source.column("index") as ArrayLike<number>));
  for (const [position, condition] of conditions.entries()) {
    const remaining = narrow(source, records, condition);
    if (remaining.length === 0) {
      return { records: remaining, failure: { condition, candidates: records, met: conditions.slice(0, position) } };
    }
    records = remaining;
  }
  if (reporter) warnOfAbsent(source, records, conditions, reporter);
  return { records };
}

/** The numbers of the matching records, perhaps none. Keys that are not index columns are ignored. */
export function selectRecords(source: RecordIndex, selection: Selection, options: SelectOptions = {}): Int32Array {
  const { records, failure } = search(source, selection, options);
  if (records.length === 0 && options.whenNone) {
    const { message, remedy } = noMatch(source, failure);
    options.whenNone(`${message} ${remedy}`);
  }
  return records;
}

function noMatch(source: RecordIndex, failure: ReturnType<typeof search>["failure"]): UserError {
  if (!failure || failure.candidates.length === 0) {
    return new UserError(`There are no records to choose from in ${source.path}.`, "Wait for data, or open others.");
  }
  const { condition, candidates, met } = failure;
  const present = describeValues(condition.column, distinctValues(source, condition.column, candidates));
  const context = met.length > 0 ? ` with ${met.map(describeCondition).join(", ")}` : "";
  return new UserError(
    `No record${context} has ${describeCondition(condition)}.`,
    `The values of ${condition.column}${met.length > 0 ? " there" : ""} are ${present}.`,
  );
}

/** Like `selectRecords`, but no match is an error that says what does exist. */
export function requireRecords(source: RecordIndex, selection: Selection, options: SelectOptions = {}): Int32Array {
  const { records, failure } = search(source, selection, options);
  if (records.length === 0) throw noMatch(source, failure);
  return records;
}
