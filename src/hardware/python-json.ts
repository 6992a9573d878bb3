// JSON as Python's json module has it, with bare NaN, Infinity and -Infinity, and integers of any size.

export const MAX_NESTING = 100;
const NON_FINITE: Readonly<Record<string, number>> = { NaN: NaN, Infinity: Infinity, "-Infinity": -Infinity };
/** Stands for a bare word while the text passes through JSON.parse or JSON.stringify. No real text begins with it. */
const MARK = "\u{10FFFF}gbt:";

/** A number that Python must read as a float, even if it is whole. */
export class PythonFloat {
  constructor(readonly value: number) {}
}

/**
 * An integer that a number would round becomes a bigint. Throws a SyntaxError for text that is not JSON, or is nested
 * too deeply to be walked safely.
 */
export function parsePythonJson(text: string): unknown {
  const marked = markBareWords(text);
  if (marked.length === text.length) return JSON.parse(text);
  return JSON.parse(marked, (_, value: unknown) => {
    if (typeof value !== "string" || !value.startsWith(MARK)) return value;
    const word = value.slice(MARK.length);
    return NON_FINITE[word] ?? (Number.isSafeInteger(Number(word)) ? Number(word) : BigInt(word));
  });
}

function markBareWords(text: string): string {
  const tokens = /["[\]{}]|NaN|-?Infinity|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;
  let marked = "";
  let copied = 0;
  let depth = 0;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [word] = token;
    if (word === '"') tokens.lastIndex = endOfString(text, tokens.lastIndex);
    else if (word === "]" || word === "}") depth--;
    else if (word === "[" || word === "{") depth++;
    else {
      marked += `${text.slice(copied, token.index)}"${MARK}${word}"`;
      copied = tokens.lastIndex;
    }
    if (depth > MAX_NESTING) throw new SyntaxError(`JSON is nested more than ${MAX_NESTING} deep`);
  }
  return marked + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  let position = start;
  while (position < text.length && text[position] !== '"') position += text[position] === "\\" ? 2 : 1;
  return position + 1;
}

/** Typed arrays become lists. Throws a TypeError for what JSON.stringify would quietly drop or empty. */
export function stringifyPythonJson(value: unknown): string {
  const text = JSON.stringify(value ?? null, function (this: Record<string, unknown>, key, item: unknown) {
    if (typeof item === "number") return Math.abs(item) <= Number.MAX_SAFE_INTEGER ? item : MARK + floatText(item);
    if (item instanceof PythonFloat) return MARK + floatText(item.value);
    if (typeof item === "bigint") return `${MARK}${item}`;
    if (typeof item === "function" || typeof item === "symbol") throw new TypeError(`a ${typeof item} is not data`);
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    // `item` is what a Buffer's toJSON has made of it.
    if (ArrayBuffer.isView(this[key])) return Array.from(this[key] as Float64Array);
    if (typeof (item as PromiseLike<unknown>).then === "function") throw new TypeError("a promise was not awaited");
    if (Symbol.iterator in item) throw new TypeError("a collection must be an array or a plain object");
    return item;
  });
  return text.replace(new RegExp(`"${MARK}([\\w.+-]+)"`, "g"), "$1");
}

/** JavaScript pads a large number with zeros, which Python would read as the exact digits of another integer. */
function floatText(value: number): string {
  if (Number.isSafeInteger(value)) return `${value}.0`;
  return Number.isInteger(value) ? value.toExponential() : String(value);
}
