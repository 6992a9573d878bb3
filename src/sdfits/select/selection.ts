import {
  asFunction,
  asGiven,
  asReporter,
  asToggle,
  badValue,
  checkedOptions,
  type Checks,
} from "../../support/arguments";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { isWrittenAsText, parseCriterion, type Criterion, type Term } from "./criteria";
import { describeNames } from "../file-names";
import { COLUMN_KINDS, INDEX_COLUMNS } from "../read/index-columns";
import { isRecordHolder, recordsIn, type IndexColumn, type RecordHolder, type RecordIndex } from "../record-source";
import { criterionSequence, inFileOrder, inListOrder } from "./record-order";

/** Criteria by index column. A record must meet all of them. */
export type Selection = { readonly [Column in IndexColumn]?: Criterion };

/** The options of `selectRecords` and `requireRecords`. */
export interface SelectOptions {
  /** Is warned when only some of the values listed for a column exist. */
  readonly reporter?: Reporter;
  /** The records to choose from, in the order to start from. All, if left out. */
  readonly among?: ArrayLike<number>;
  /** Groups the result by file name, as the commands that read records do. */
  readonly groupByFile?: boolean;
  /** Is called if nothing matches, with which criterion is at fault and what does exist. */
  readonly whenNone?: (explanation: string) => void;
}

const SELECT_CHECKS: Checks<SelectOptions> = {
  reporter: asReporter,
  among: (name, given) => {
    if (typeof given === "object" && given !== null && "length" in given) return given as ArrayLike<number>;
    throw badValue(name, given, "a list of record numbers");
  },
  groupByFile: asToggle,
  whenNone: asFunction,
};

const COLUMN_CHECKS = Object.fromEntries(INDEX_COLUMNS.map((column) => [column, asGiven])) as Checks<Selection>;

/** A procedure, which has the workspace's records and no data set, may pass its other keywords along with the criteria. */
export function checkedCriteria<Criteria extends object>(
  owner: string,
  data: RecordHolder | RecordIndex,
  given: Criteria,
  checks: Checks<Criteria>,
): Criteria {
  if (isRecordHolder(data) || typeof given !== "object" || Array.isArray(given))
    return checkedOptions(owner, given, checks);
  const known = Object.entries({ ...given }).filter(([name]) => name in checks);
  return checkedOptions(owner, Object.fromEntries(known) as Criteria, checks);
}

export function checkedSelection(owner: string, data: RecordHolder | RecordIndex, selection: Selection): Selection {
  return checkedCriteria(owner, data, selection, COLUMN_CHECKS);
}

interface Condition {
  readonly column: IndexColumn;
  readonly terms: readonly Term[];
  readonly isText: boolean;
}

/** The order in which a failure is explained: from the scan down to its parts. */
const LEADING_COLUMNS: readonly IndexColumn[] = ["scan", "source", "ifnum", "fdnum", "plnum", "int"];

function conditionsOf(source: RecordIndex, selection: Selection): Condition[] {
  return [...new Set([...LEADING_COLUMNS, ...INDEX_COLUMNS])].flatMap((column) => {
    const criterion = selection[column];
    if (criterion === undefined) return [];
    if (source.columns.includes(column)) {
      return [{ column, terms: parseCriterion(column, criterion), isText: isWrittenAsText(criterion) }];
    }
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

/** A list of numbers also orders the records, and repeats them if it repeats a value. Names only filter. */
function applyCondition(source: RecordIndex, records: Int32Array, condition: Condition): Int32Array {
  const { column, terms, isText } = condition;
  const matching = narrow(source, records, condition);
  if (COLUMN_KINDS[column] === "text") return matching;
  const ordered = terms.length > 1 ? inListOrder(matching, source.column(column), terms) : matching;
  return isText ? ordered.filter((record, i) => i === 0 || record !== ordered[i - 1]) : ordered;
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

function candidatesOf(source: RecordIndex, { among }: SelectOptions): Int32Array {
  return Int32Array.from(among ?? (source.column("index") as ArrayLike<number>));
}

/**
 * The numbers of the matching records, perhaps none. A list of numbers gives them in its own order, so
 * `{ scan: [221, 220] }` puts scan 221 first. A key that is not an index column is refused for a `DataSet`. It is
 * ignored for the records of a workspace, so that a procedure can pass all its keywords.
 */
export function selectRecords(
  data: RecordHolder | RecordIndex,
  selection: Selection,
  options: SelectOptions = {},
): Int32Array {
  const source = recordsIn("selectRecords", data);
  const criteria = checkedSelection("selectRecords", data, selection);
  return matchingRecords(source, criteria, checkedOptions("selectRecords", options, SELECT_CHECKS));
}

function matchingRecords(source: RecordIndex, selection: Selection, options: SelectOptions): Int32Array {
  const conditions = conditionsOf(source, selection);
  const sequence = criterionSequence(source);
  const records = conditions
    .toSorted((a, b) => sequence.indexOf(a.column) - sequence.indexOf(b.column))
    .reduce((remaining, condition) => applyCondition(source, remaining, condition), candidatesOf(source, options));
  if (records.length > 0 && options.reporter) warnOfAbsent(source, records, conditions, options.reporter);
  if (records.length === 0 && options.whenNone) {
    const { message, remedy } = noMatch(source, selection, options);
    options.whenNone(`${message} ${remedy}`);
  }
  return options.groupByFile ? inFileOrder(source, records) : records;
}

/** Names the first criterion that leaves no records, and the values that it could have had. */
function noMatch(source: RecordIndex, selection: Selection, options: SelectOptions): UserError {
  const met: Condition[] = [];
  let candidates = candidatesOf(source, options);
  for (const condition of candidates.length > 0 ? conditionsOf(source, selection) : []) {
    const remaining = narrow(source, candidates, condition);
    if (remaining.length === 0) {
      const present = describeValues(condition.column, distinctValues(source, condition.column, candidates));
      const context = met.length > 0 ? ` with ${met.map(describeCondition).join(", ")}` : "";
      return new UserError(
        `No record${context} has ${describeCondition(condition)}.`,
        `The values of ${condition.column}${met.length > 0 ? " there" : ""} are ${present}.`,
      );
    }
    met.push(condition);
    candidates = remaining;
  }
  return new UserError(`There are no records to choose from in ${source.path}.`, "Wait for data, or open others.");
}

/** Like `selectRecords`, but no match is an error that says what does exist. */
export function requireRecords(
  data: RecordHolder | RecordIndex,
  selection: Selection,
  options: SelectOptions = {},
): Int32Array {
  const source = recordsIn("requireRecords", data);
  const criteria = checkedSelection("requireRecords", data, selection);
  const checked = checkedOptions("requireRecords", options, SELECT_CHECKS);
  const records = matchingRecords(source, criteria, { ...checked, whenNone: undefined });
  if (records.length === 0) throw noMatch(source, criteria, checked);
  return records;
}
