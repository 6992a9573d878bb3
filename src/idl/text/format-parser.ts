import { UserError } from "../../support/user-error";
import { unsupported } from "../errors";
import { MAX_FORMAT_NUMBER, MAX_NESTING } from "../limits";

/** A code that takes one value, such as `F7.2`. */
export interface Conversion {
  readonly kind: "value";
  /** In the case written, which decides the case of `E` and of hexadecimal digits. */
  readonly code: string;
  readonly width?: number;
  readonly digits?: number;
  readonly left: boolean;
  readonly plus: boolean;
  readonly zeros: boolean;
}

export type FormatItem =
  | Conversion
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "skip" | "column"; readonly count: number }
  | { readonly kind: "newline" | "stop" | "hold" }
  | {
      readonly kind: "group";
      readonly repeat: number;
      readonly items: readonly FormatItem[];
      readonly written: boolean;
    };

const QUOTED = /'((?:[^']|'')*)'|"((?:[^"]|"")*)"/y;
const CONVERSION = /([-+]*)([AIFDEGOZB])([-+]*)(\d*)(?:\.(\d+))?/iy;
const C_PIECE = /%([-+]*)(\d*)(?:\.(\d+))?([a-z%]?)|\\(.?)|[^%\\]+/gis;
const C_CODES: Record<string, string> = {
  d: "i",
  i: "i",
  s: "a",
  f: "f",
  e: "e",
  g: "g",
  x: "z",
  z: "z",
  o: "o",
  b: "b",
};
const C_ESCAPES: Record<string, string> = { t: "\t", r: "\r", a: "\x07", b: "\b" };
const MARKS: Record<string, FormatItem> = { "/": { kind: "newline" }, ":": { kind: "stop" }, $: { kind: "hold" } };

function bounded(digits: string | undefined): number | undefined {
  if (!digits) return undefined;
  if (Number(digits) <= MAX_FORMAT_NUMBER) return Number(digits);
  throw new UserError(`The number ${digits} in a format is too large.`, `The limit is ${MAX_FORMAT_NUMBER}.`);
}

function conversion(code: string, flags: string, width: string, digits?: string): Conversion {
  const [left, plus, zeros] = [flags.includes("-"), flags.includes("+"), /^0\d/.test(width)];
  return { kind: "value", code, width: bounded(width), digits: bounded(digits), left, plus, zeros };
}

/** The inside of `%"..."`. */
function parseCFormat(text: string): FormatItem[] {
  return [...text.matchAll(C_PIECE)].map(([piece, flags, width, digits, letter, escaped]): FormatItem => {
    if (escaped === "n") return { kind: "newline" };
    if (escaped !== undefined) return { kind: "text", text: C_ESCAPES[escaped] ?? escaped };
    if (letter === undefined || letter === "%") return { kind: "text", text: letter ?? piece };
    const code = C_CODES[letter.toLowerCase()];
    if (!code) throw unsupported(`The format code ${piece}`, "Use %d, %f, %e, %g, %s, %x, %o or %b.");
    return conversion(
      letter === letter.toLowerCase() ? code : code.toUpperCase(),
      flags,
      width || (code === "a" ? "" : "0"),
      digits,
    );
  });
}

/** A Fortran-style format, with its parentheses. */
export function parseFormat(format: string): readonly FormatItem[] {
  let position = 0;
  const malformed = () =>
    new UserError(`Cannot read the format ${format.slice(0, 80)}.`, "Write it like '(A, I4, 2F7.2)'.");

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(format);
    position += match?.[0].length ?? 0;
    return match;
  }

  function takeQuoted(): string | undefined {
    const match = take(QUOTED);
    return match ? (match[1]?.replaceAll("''", "'") ?? match[2].replaceAll('""', '"')) : undefined;
  }

  function parseItem(depth: number): FormatItem {
    const count = bounded(take(/(\d*)\s*/y)?.[1]);
    const repeated = (items: FormatItem[], written = false): FormatItem => ({
      kind: "group",
      repeat: count ?? 1,
      items,
      written,
    });
    if (count === 0 && !/x/i.test(format[position] ?? "")) throw malformed();
    if (take(/\(/y)) return repeated(parseGroup(depth + 1), true);
    if (take(/x/iy)) return { kind: "skip", count: count ?? 1 };
    if (count && take(/h/iy)) return { kind: "text", text: format.slice(position, (position += count)) };
    const tab = take(/t(r?)(\d+)/iy);
    if (tab) return { kind: tab[1] ? "skip" : "column", count: bounded(tab[2]) ?? 0 };
    const isC = take(/%/y) !== null;
    const text = takeQuoted();
    if (text !== undefined) return repeated(isC ? parseCFormat(text) : [{ kind: "text", text }]);
    const mark = take(/[/:$]/y);
    if (mark) return repeated([MARKS[mark[0]]]);
    const code = take(CONVERSION);
    if (code) return repeated([conversion(code[2], code[1] + code[3], code[4], code[5])]);
    const letters = take(/[a-z]+/iy);
    throw letters
      ? unsupported(`The format code ${letters[0]}`, "Use A, I, F, D, E, G, O, Z, B, X or T.")
      : malformed();
  }

  function parseGroup(depth: number): FormatItem[] {
    if (depth > MAX_NESTING) throw malformed();
    const items: FormatItem[] = [];
    while (take(/[\s,]*/y) && !take(/\)/y)) items.push(parseItem(depth));
    return items;
  }

  // Old programs mark a format with a leading $.
  if (!take(/\s*\$?\(/y)) throw malformed();
  const items = parseGroup(0);
  if (format.slice(position).trim() !== "") throw malformed();
  return items;
}

const MAX_IDLE_STEPS = 10 * MAX_FORMAT_NUMBER;

type Step = Exclude<FormatItem, { kind: "group" }>;

/**
 * Visits the items in order until one needs a value and none is left. A used-up format starts a new line and goes on
 * from its last top-level group.
 */
export function followFormat(
  format: readonly FormatItem[],
  valuesLeft: () => number,
  visit: (step: Step) => void,
): void {
  let idleSteps = 0;
  function follow(items: readonly FormatItem[]): boolean {
    if (++idleSteps > MAX_IDLE_STEPS)
      throw new UserError("The format repeats too often.", "Use smaller repeat counts.");
    for (const item of items) {
      if (item.kind === "group") {
        for (let i = 0; i < item.repeat; i++) if (!follow(item.items)) return false;
      } else if ((item.kind === "value" || item.kind === "stop") && valuesLeft() === 0) return false;
      else {
        idleSteps = item.kind === "value" ? 0 : idleSteps + (item.kind === "skip" ? item.count : 0);
        visit(item);
      }
    }
    return true;
  }

  const restart = format.slice(
    Math.max(
      0,
      format.findLastIndex((item) => item.kind === "group" && item.written),
    ),
  );
  follow(format);
  for (let left = valuesLeft(); left > 0; left = valuesLeft()) {
    visit({ kind: "newline" });
    follow(restart);
    if (valuesLeft() === left)
      throw new UserError("The format has no code for the values.", "Add one, such as A, I0 or F8.3.");
  }
}
