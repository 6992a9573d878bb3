import { toNumber } from "../values/convert";
import { BYTE, COMPLEX, DOUBLE, FLOAT, INT, LONG64, UINT } from "../values/types";
import { Complex, IdlArray, NULL, Scalar, Structure, typeOf, type Element, type Value } from "../values/values";
import { defaultText } from "../values/default-format";
import { followFormat, parseFormat, type Conversion, type FormatItem } from "./format-parser";
import { exponentialText, fixedText, generalText } from "../values/number-text";

type Leaf = Exclude<Element, Structure | Complex>;

const RADIXES: Record<string, number> = { i: 10, o: 8, z: 16, b: 2 };

/** Arrays, structures and complex numbers are written part by part. */
function collectLeaves(value: Value, leaves: Leaf[]): void {
  if (value instanceof IdlArray) for (const element of value.elements()) collectLeaves(element, leaves);
  else if (value instanceof Structure) for (const tag of value.tags) collectLeaves(value.get(tag) ?? NULL, leaves);
  else if (value instanceof Complex) {
    const type = value.type === COMPLEX ? FLOAT : DOUBLE;
    leaves.push(new Scalar(type, value.re), new Scalar(type, value.im));
  } else if (value !== NULL) leaves.push(value as Leaf);
}

function fitNumber(text: string, width: number, { left, plus, zeros }: Conversion): string {
  const signed = plus && /^\d/.test(text) ? `+${text}` : text;
  if (width === 0) return signed;
  if (signed.length > width) return "*".repeat(width);
  if (left) return signed.padEnd(width);
  return zeros
    ? signed.replace(/^[+-]?(?=\d)/, (sign) => sign + "0".repeat(width - signed.length)).padStart(width)
    : signed.padStart(width);
}

function integerField(leaf: Leaf, conversion: Conversion): string {
  const { code, digits = 0 } = conversion;
  const [type, value, radix] = [typeOf(leaf), toNumber(leaf), RADIXES[code.toLowerCase()]];
  const isShort = type === BYTE || type === INT || type === UINT;
  const width = conversion.width ?? (isShort ? 7 : type >= LONG64 ? 22 : 12);
  if (!Number.isFinite(value)) return fitNumber(fixedText(value, 0), width, conversion);
  let whole = BigInt(Math.trunc(value));
  if (radix !== 10) whole = BigInt.asUintN(isShort ? 16 : type >= LONG64 ? 64 : 32, whole);
  const text = (whole < 0 ? "-" : "") + (whole < 0 ? -whole : whole).toString(radix).padStart(digits, "0");
  return fitNumber(code === "Z" ? text.toUpperCase() : text, width, conversion);
}

function realField(leaf: Leaf, conversion: Conversion): string {
  const { code } = conversion;
  const isDouble = typeOf(leaf) === DOUBLE;
  const width = conversion.width ?? (isDouble ? 25 : 15);
  const digits = conversion.digits ?? (width === 0 ? 6 : isDouble ? 16 : 7);
  const value = toNumber(leaf);
  let text: string;
  if (/e/i.test(code)) text = exponentialText(value, digits);
  else if (/g/i.test(code)) text = generalText(value, digits);
  else text = fixedText(value, digits) + (digits === 0 && Number.isFinite(value) ? "." : "");
  if (/g/i.test(code) && width === 0 && conversion.digits === undefined)
    text = text.replace(/(\.\d*?)0*(?=e|$)/, "$1").replace(/\.(?=e|$)/, "");
  return fitNumber(/[EG]/.test(code) ? text.replace("e", "E") : text, width, conversion);
}

function field(leaf: Leaf, conversion: Conversion): string {
  const code = conversion.code.toLowerCase();
  if (code !== "a") return RADIXES[code] ? integerField(leaf, conversion) : realField(leaf, conversion);
  const { width, left } = conversion;
  const text = defaultText(leaf);
  if (!width) return text;
  const cut = text.slice(0, width);
  return left ? cut.padEnd(width) : cut.padStart(width);
}

function holdsLine(items: readonly FormatItem[]): boolean {
  return items.some((item) => item.kind === "hold" || (item.kind === "group" && holdsLine(item.items)));
}

/** `open` is true when `$` asks for no newline after the last line. */
export function formattedLines(format: string, values: readonly Value[]): { lines: string[]; open: boolean } {
  const items = parseFormat(format);
  const leaves: Leaf[] = [];
  for (const value of values) collectLeaves(value, leaves);
  const lines: string[] = [];
  let [line, used] = ["", 0];
  followFormat(
    items,
    () => leaves.length - used,
    (step) => {
      if (step.kind === "value") line += field(leaves[used++], step);
      else if (step.kind === "text") line += step.text;
      else if (step.kind === "skip") line += " ".repeat(step.count);
      else if (step.kind === "column") line = line.padEnd(step.count - 1).slice(0, step.count - 1);
      else if (step.kind === "newline") {
        lines.push(line);
        line = "";
      }
    },
  );
  return { lines: [...lines, line], open: holdsLine(items) };
}
