// DISH's terms for choosing records, on top of GBTIDL's.
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { Criterion } from "./criteria";
import { describeNames } from "../file-names";
import type { RecordSource } from "../record-source";
import { requireRecords, type Selection } from "./selection";

/** The criteria of a working set: the index columns, and DISH's own terms. */
export interface SetSelection extends Selection {
  /** The source's name; DISH's term for `source`. */
  readonly object?: Criterion;
  /** The record numbers; DISH's term for `index`. */
  readonly record?: Criterion;
  /** Days and ranges of days, such as `2021-02-10,[2021-03-01:2021-03-07]`. */
  readonly date?: string;
}

const DAY_RANGE = /^\[?(\d{4}-\d\d-\d\d)(?::(\d{4}-\d\d-\d\d))?\]?$/;
const CLOCK_RANGE = /^(\d\d?(?::[0-5]\d){1,2})-(\d\d?(?::[0-5]\d){1,2})$/;

export function selectForSet(
  source: RecordSource,
  selection: SetSelection,
  reporter: Reporter,
  from?: Int32Array,
): Int32Array {
  const { object, record, date, lst } = selection;
  const dishTerms = {
    source: object,
    index: record,
    dateobs: date === undefined ? undefined : dayPatterns(source, date),
  };
  const among = requireRecords(source, dishTerms, { reporter, among: from });
  const records = requireRecords(source, { ...selection, lst: lst && inSeconds(lst) }, { reporter, among });
  // Ranges may overlap, and a member that came twice would count double in an average.
  return Int32Array.from(new Set(records));
}

function dayPatterns(source: RecordSource, date: string): string[] {
  const ranges = date.split(",").map((part) => {
    const [, first, last = first] = DAY_RANGE.exec(part.replaceAll(" ", "")) ?? [];
    if (first) return [first, last].sort();
    throw new UserError(
      `Cannot select by date='${date.slice(0, 60)}'.`,
      "Write '2021-02-10' or '[2021-02-10:2021-02-14]'.",
    );
  });
  const days = [...new Set(source.texts("dateobs").map((start) => start.slice(0, 10)))];
  const chosen = days.filter((day) => ranges.some(([first, last]) => day >= first && day <= last));
  if (chosen.length > 0) return chosen.map((day) => `${day}*`);
  throw new UserError(`No record has date='${date}'.`, `The dates are ${describeNames(days)}.`);
}

/** Rewrites ranges such as `23:30-01:00`, which may pass midnight, as the ranges of seconds that the index holds. */
function inSeconds(lst: Criterion): Criterion {
  if (typeof lst === "object")
    return Array.from<number | string>(lst).map((value) =>
      typeof value === "string" ? String(inSeconds(value)) : value,
    );
  if (typeof lst !== "string") return lst;
  const seconds = (clock: string) => clock.split(":").reduce((sum, field, i) => sum + Number(field) * 60 ** (2 - i), 0);
  const ranges = lst.split(",").map((part) => {
    const [start, end] = CLOCK_RANGE.exec(part.replaceAll(" ", ""))?.slice(1).map(seconds) ?? [];
    if (start === undefined) return part;
    return start <= end ? `${start}:${end}` : `${start}:,:${end}`;
  });
  return ranges.join();
}
