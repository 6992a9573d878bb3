// What one selection keyword's value means.
import { UserError } from "../../support/user-error";
import { COLUMN_KINDS } from "../read/index-columns";
import type { IndexColumn } from "../record-source";

/** GBTIDL's index cuts procedure names to this length, so scripts ask for 'SubBeamNo'. */
const INDEX_PROCEDURE_WIDTH = 9;
/** GBTIDL's index holds reals to this many digits, which is what scripts have seen. */
const INDEX_DIGITS = 10;

/**
 * What a column must hold for a record to be selected: a value, a list of values, ranges such as `'1,4:7'`, or a name
 * with `*` at either end.
 */
export type Criterion = number | string | boolean | ArrayLike<number> | readonly (number | string)[];

/** One alternative of a criterion. */
export interface Term {
  readonly text: string;
  /** Set where it matches just one value, so that long lists need no search. */
  readonly only?: number | string;
  matches(value: number | string): boolean;
}

const exactly = (only: number | string): Term => ({ text: String(only), only, matches: (value) => value === only });

const between = (text: string, low: number, high: number): Term => ({
  text,
  matches: (value) => Number(value) >= low && Number(value) <= high,
});

function invalid(column: IndexColumn, value: unknown): UserError {
  const remedies = {
    integer: "Give an integer, an array, or ranges such as '1,4:7,10:'.",
    real: "Give a number, an array, or ranges such as '20:25,30.5,:10'.",
    text: column === "sig" || column === "cal" ? "Give 'T' or 'F'." : "Give text, with * allowed only at either end.",
  };
  return new UserError(`Cannot select by ${column}='${String(value).slice(0, 60)}'.`, remedies[COLUMN_KINDS[column]]);
}

/** The number and half of its last written digit. */
function parseNumber(column: IndexColumn, text: string, whole: string): { value: number; half: number } {
  const parts = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:[ed]([+-]?\d+))?$/i.exec(text);
  const value = Number(text.replace(/d/i, "e"));
  if (!parts || !Number.isFinite(value)) throw invalid(column, whole);
  if (COLUMN_KINDS[column] === "integer" && !Number.isInteger(value)) throw invalid(column, whole);
  return { value, half: 0.5 * 10 ** (Number(parts[2] ?? 0) - (parts[1] ?? "").length) };
}

function rangeTerm(column: IndexColumn, part: string, whole: string): Term {
  const text = part.trim().replace(/^\[(.*)\]$/, "$1");
  const ends = text.split(":").map((end) => end.trim());
  if (text === "*") return between(text, -Infinity, Infinity);
  if (ends.length > 2) throw invalid(column, whole);
  if (ends.length === 1) {
    const { value, half } = parseNumber(column, ends[0], whole);
    return COLUMN_KINDS[column] === "integer" ? exactly(value) : between(text, value - half, value + half);
  }
  const [low, high] = [-Infinity, Infinity].map((open, i) =>
    ends[i] === "" ? open : parseNumber(column, ends[i], whole).value,
  );
  return between(text, Math.min(low, high), Math.max(low, high));
}

function numberTerms(column: IndexColumn, given: number | string): Term[] {
  if (typeof given === "string") return given.split(",").map((part) => rangeTerm(column, part, given));
  if (COLUMN_KINDS[column] === "integer" ? !Number.isInteger(given) : Number.isNaN(given)) throw invalid(column, given);
  if (COLUMN_KINDS[column] === "integer") return [exactly(given)];
  const matches = (value: number | string) =>
    value === given || Number(Number(value).toPrecision(INDEX_DIGITS)) === given;
  return [{ text: String(given), matches }];
}

function textTerm(column: IndexColumn, pattern: string): Term {
  const [openStart, openEnd] = [pattern.startsWith("*"), pattern.endsWith("*")];
  const core = pattern.slice(openStart ? 1 : 0, openEnd ? -1 : undefined);
  const isCut = column === "procedure" && core.length === INDEX_PROCEDURE_WIDTH;
  if (!openStart && !openEnd && !isCut) return exactly(pattern);
  const method = !openStart ? "startsWith" : openEnd ? "includes" : "endsWith";
  return { text: pattern, matches: (value) => String(value)[method](core) };
}

function textTerms(column: IndexColumn, given: number | string): Term[] {
  const whole = String(given).trimEnd();
  const parts = whole.split(",").map((part) => part.trim());
  if (column === "sig" || column === "cal") {
    if (!parts.every((part) => /^[TF10*]$/i.test(part))) throw invalid(column, given);
    return parts.map((part) => textTerm(column, part.toUpperCase().replace("1", "T").replace("0", "F")));
  }
  if (parts.length === 1) return [textTerm(column, whole)];
  // A comma separates alternatives, unless the name itself holds one.
  return parts.map((part) => {
    const term = textTerm(column, part);
    return { text: part, matches: (value) => value === whole || term.matches(value) };
  });
}

function listedValues(criterion: Criterion): unknown[] {
  return typeof criterion === "object" ? Array.from<unknown>(criterion ?? [null]) : [criterion];
}

/** Whether it is written as text, such as `'3:9,14'`, rather than as numbers. */
export function isWrittenAsText(criterion: Criterion): boolean {
  return listedValues(criterion).some((value) => typeof value === "string");
}

/** The alternatives, of which a record must match one. */
export function parseCriterion(column: IndexColumn, criterion: Criterion): Term[] {
  return listedValues(criterion).flatMap((given) => {
    const value = typeof given === "boolean" || typeof given === "bigint" ? Number(given) : given;
    if (typeof value !== "number" && typeof value !== "string") throw invalid(column, value);
    return COLUMN_KINDS[column] === "text" ? textTerms(column, value) : numberTerms(column, value);
  });
}
