import { BYTE, DOUBLE, FLOAT, INT, LONG, LONG64, UINT, ULONG, ULONG64, type TypeCode } from "../values/types";

export interface NumberLiteral {
  readonly value: number;
  readonly type?: TypeCode;
  readonly unsigned?: boolean;
}

const SUFFIX = "(ull|ul|us|ub|u|ll|l|s|b)?(?!\\w)";
const SUFFIX_TYPES: Record<string, TypeCode> = {
  b: BYTE,
  ub: BYTE,
  s: INT,
  us: UINT,
  l: LONG,
  ul: ULONG,
  ll: LONG64,
  ull: ULONG64,
};

const OCTAL = new RegExp(`"([0-7]+)${SUFFIX}`, "iy");
/** A further octal constant that is a whole argument or element. */
const LATER_OCTAL = /(?<=[(,[=] *)"[0-7]+[a-z]{0,3} *(?=[),\]]|$)/gi;

/** `"101B` starts as a string does. The writer meant a number if the quotes after it pair up among themselves. */
function endsOctal(text: string, end: number): boolean {
  const lineEnd = text.indexOf("\n", end);
  const rest = text.slice(end, lineEnd < 0 ? undefined : lineEnd);
  // No string is followed at once by a digit, so such a quote starts another constant.
  if (/^[^"]*($|"[0-7])/.test(rest)) return true;
  const nextQuoteOpens = /^ *[),\]]([^"]*[(,[=+:])? *"/.test(rest);
  const quotesLeft = rest.replace(LATER_OCTAL, "").split('"').length - 1;
  return nextQuoteOpens && quotesLeft % 2 === 0;
}

const INTEGER_FORMS: readonly (readonly [RegExp, radix: number])[] = [
  [new RegExp(`(\\d+)(?![.\\d])${SUFFIX}`, "iy"), 10],
  [new RegExp(`0x([\\da-f]+)${SUFFIX}`, "iy"), 16],
  [new RegExp(`['"]([\\da-f]+)['"]x${SUFFIX}`, "iy"), 16],
  [new RegExp(`['"]([0-7]+)['"]o${SUFFIX}`, "iy"), 8],
  [new RegExp(`['"]([01]+)['"]b${SUFFIX}`, "iy"), 2],
  [OCTAL, 8],
];
const REAL = /(\d+\.?\d*|\.\d+)(?:([ed])([+-]?\d+|(?![a-z])))?/iy;

/** The number written at a position of the text, if there is one. */
export function readNumber(text: string, position: number): { literal: NumberLiteral; length: number } | undefined {
  for (const [form, radix] of INTEGER_FORMS) {
    form.lastIndex = position;
    const match = form.exec(text);
    if (!match || (form === OCTAL && !endsOctal(text, form.lastIndex))) continue;
    const suffix = match[2]?.toLowerCase() ?? "";
    const literal = { value: parseInt(match[1], radix), type: SUFFIX_TYPES[suffix], unsigned: suffix === "u" };
    return { literal, length: match[0].length };
  }
  REAL.lastIndex = position;
  const match = REAL.exec(text);
  if (!match) return undefined;
  const [{ length }, digits, letter, exponent] = match;
  const type = letter?.toLowerCase() === "d" ? DOUBLE : letter || digits.includes(".") ? FLOAT : undefined;
  return { literal: { value: Number(`${digits}e${exponent || 0}`), type }, length };
}
