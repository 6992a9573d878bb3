// The lines of a recipe's script. A stored recipe may be forged, so text reaches a script only through `lineText`,
// where it stays inside quotes or is refused.
import { UserError } from "../support/user-error";

/** A variable of the script, an element of one, or a buffer. */
export class Place {
  /** `holder` is `!g.s`, `!g.c`, `!g.accumbuf` or a variable's name. */
  constructor(
    readonly holder: string,
    readonly index?: number,
  ) {}

  get isBuffer(): boolean {
    return this.holder.startsWith("!");
  }

  toString(): string {
    return this.index === undefined ? this.holder : `${this.holder}[${this.index}]`;
  }
}

export type Value = number | string | boolean | Place | readonly Value[];

export interface CallLine {
  readonly command: string;
  readonly args?: readonly Value[];
  readonly options?: Readonly<Record<string, Value>>;
  /** Where a function's value goes. */
  readonly into?: Place;
  /** For a recorded command: the digests of what it once put in the buffers, by slot. */
  readonly made?: Readonly<Record<string, number | null>>;
}

export type Line = CallLine | { readonly from: Place; readonly into: Place };

/** Numbers that rise by 1 are written as `seq` if there are at least this many. */
const SHORTEST_RUN = 4;
const MAX_DIMENSIONS = 3;

export function cannotFollow(
  why: string,
  remedy = "Only what gbt's own commands make from data on disk has one.",
): UserError {
  return new UserError(`Buffer 0 has no recipe: ${why}.`, remedy);
}

export const damaged = (): UserError => cannotFollow("the stored recipe is damaged", "Make the spectrum again.");

/** Exactly the number: GUIDE takes 0.1 as a float32, and 0.1d0 as a double. */
function numberText(value: number): string {
  if (Number.isNaN(value)) return "!values.f_nan";
  if (!Number.isFinite(value)) return `${value < 0 ? "-" : ""}!values.f_infinity`;
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 24) return String(value);
  const single = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))).find((x) => Math.fround(x) === value);
  if (single !== undefined && !Number.isInteger(single)) return String(single);
  const text = String(value);
  return text.includes("e") ? text.replace("e", "d") : `${text}d0`;
}

/** A backslash means nothing to GUIDE, but would let text out of its quotes if the line were read as TypeScript. */
function quotedText(text: string): string {
  if (!/[\p{Cc}\p{Zl}\p{Zp}\p{Cs}\\]/u.test(text)) return `'${text.replaceAll("'", "''")}'`;
  throw cannotFollow(
    `the text ${JSON.stringify(text.slice(0, 80))} has a control character or a backslash`,
    "Rename it.",
  );
}

function listText(list: readonly Value[], depth: number): string {
  if (depth >= MAX_DIMENSIONS) throw damaged();
  const parts: string[] = [];
  for (let start = 0, end = 1; start < list.length; start = end++) {
    const first = list[start];
    const mayRun = depth === 0 && Number.isInteger(first) && Math.abs(Number(first)) + list.length < 2 ** 24;
    while (mayRun && list[end] === Number(first) + end - start) end++;
    if (end - start >= SHORTEST_RUN) parts.push(`seq(${first},${list[end - 1]})`);
    else for (const element of list.slice(start, end)) parts.push(valueText(element, depth + 1));
  }
  return `[${parts.join(",")}]`;
}

function valueText(value: Value, depth = 0): string {
  if (typeof value === "number") return numberText(value);
  if (typeof value === "string") return quotedText(value);
  if (typeof value === "boolean") return value ? "1" : "0";
  if (Array.isArray(value)) return listText(value, depth);
  if (value instanceof Place && (value.index === undefined || Number.isInteger(value.index))) return String(value);
  throw damaged();
}

function nameText(name: string): string {
  if (/^[a-z]\w*$/i.test(name)) return name;
  throw damaged();
}

export function lineText(line: Line): string {
  if ("from" in line) return `${valueText(line.into)} = ${valueText(line.from)}`;
  const { command, args = [], options = {}, into } = line;
  const keywords = Object.entries(options).map(([name, value]) =>
    value === true && !into ? `/${nameText(name)}` : `${nameText(name)}=${valueText(value)}`,
  );
  const parts = [...args.map((value) => valueText(value)), ...keywords];
  return into
    ? `${valueText(into)} = ${nameText(command)}(${parts.join(", ")})`
    : [nameText(command), ...parts].join(", ");
}
