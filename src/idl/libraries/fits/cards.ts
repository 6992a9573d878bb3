// A FITS header as IDL programs hold it: an array of 80-character strings that ends in END.
import { FitsHeader, parseFitsNumber } from "../../../fits/header-parser";
import { CARD_BYTES, COMMENTARY_WIDTH, fitsText, MAX_STRING_LENGTH } from "../../../fits/write-header";
import { UserError } from "../../../support/user-error";
import { textsOf } from "../../values/convert";
import { generalText } from "../../values/number-text";
import { BYTE, COMPLEX, DCOMPLEX, DOUBLE, FLOAT, isDouble, isInteger, LONG64, STRING } from "../../values/types";
import { complex, Complex, describe, IdlArray, long, scalar, Scalar, typeOf } from "../../values/values";
import type { Element, Value } from "../../values/values";

const COMMENTARY = ["HISTORY", "COMMENT", ""];
/** The astronomy library reads a real of this many characters or more as a double. */
const DOUBLE_LENGTH = 8;

export const isCommentary = (keyword: string): boolean => COMMENTARY.includes(keyword);

export function keywordOf(card: string): string {
  const long = /^HIERARCH ([^=]+)=/.exec(card);
  return (long?.[1] ?? card.slice(0, 8)).trim().toUpperCase();
}

export interface CardValue {
  /** Undefined if the card has none. A logical is a byte. */
  readonly value?: Element;
  readonly comment: string;
}

function numberIn(word: string): Scalar | undefined {
  const number = parseFitsNumber(word);
  if (number === undefined) return undefined;
  if (/[.ED]/i.test(word)) {
    const fitsFloat = number === 0 || (Math.abs(number) > 1e-37 && Math.abs(number) < 1e38);
    return scalar(/D/i.test(word) || word.length >= DOUBLE_LENGTH || !fitsFloat ? DOUBLE : FLOAT, number);
  }
  return number === (number | 0) ? long(number) : scalar(Number.isSafeInteger(number) ? LONG64 : DOUBLE, number);
}

/** Strings keep their trailing blanks, as they do in IDL. */
function parseField(field: string): CardValue {
  const quoted = /^\s*'((?:[^']|'')*)'?[^/]*\/?(.*)$/s.exec(field);
  if (quoted) return { value: quoted[1].replaceAll("''", "'"), comment: quoted[2].trimEnd() };
  const [, text, comment] = /^([^/]*)\/?(.*)$/s.exec(field.trim()) as string[];
  const word = text.trim();
  if (word === "") return { comment };
  if (word === "T" || word === "F") return { value: scalar(BYTE, +(word === "T")), comment };
  const parts = word
    .split(/[\s,()]+/)
    .filter(Boolean)
    .map(numberIn);
  const [re, im] = parts;
  if (parts.length === 2 && re && im)
    return { value: complex(re.type === DOUBLE ? DCOMPLEX : COMPLEX, re.value, im.value), comment };
  return { value: re ?? word, comment };
}

/** As few digits as give the number back, but no fewer than IDL writes, so that it is read with its type. */
function realText(value: number, double: boolean): string {
  for (let digits = double ? 12 : 6; ; digits++) {
    const text = generalText(value, digits);
    if (digits >= 17 || (double ? Number(text) : Math.fround(Number(text))) === value) return text.toUpperCase();
  }
}

/** The value field of a card. The strings T and F are logicals, unless `literal` is set. */
export function fieldFor(value: Element, literal = false): string {
  if (typeof value === "string") {
    if (!literal && /^[TF]$/i.test(value)) return value.toUpperCase().padStart(20);
    return `'${fitsText(value).replaceAll("'", "''").padEnd(8)}'`.padEnd(20);
  }
  if (value instanceof Complex)
    return `(${realText(value.re, isDouble(value.type))}, ${realText(value.im, isDouble(value.type))})`.padStart(20);
  if (!(value instanceof Scalar))
    throw new UserError(`A FITS keyword cannot hold ${describe(value)}.`, "Give a number or a string.");
  if (!Number.isFinite(value.value)) return fieldFor(String(value.value));
  return (isInteger(value.type) ? String(value.value) : realText(value.value, isDouble(value.type))).padStart(20);
}

export interface Placement {
  readonly before?: string;
  readonly after?: string;
}

export class Cards {
  /** Without END. */
  lines: string[];

  constructor(lines: readonly string[] = []) {
    const end = lines.findIndex((line) => line.slice(0, 8).trimEnd() === "END");
    this.lines = lines.slice(0, end >= 0 ? end : lines.findLastIndex((line) => line.trim() !== "") + 1);
  }

  /** An undefined value is an empty header. */
  static from(header: Value | undefined): Cards {
    if (header === undefined || typeOf(header) === STRING) return new Cards((header && textsOf(header)) || []);
    throw new UserError(
      `A FITS header is an array of strings, not ${describe(header)}.`,
      "Get one from headfits or mkhdr.",
    );
  }

  /** Each card at its full width, with END. */
  images(): string[] {
    return [...this.lines, "END"].map((line) => fitsText(line).slice(0, CARD_BYTES).padEnd(CARD_BYTES));
  }

  toValue(): Value {
    return new IdlArray(STRING, this.images());
  }

  parsed(): FitsHeader {
    const header = new FitsHeader();
    for (const line of this.lines) header.addCard(line.padEnd(CARD_BYTES));
    return header;
  }

  positionsOf(keyword: string): number[] {
    return [...this.lines.keys()].filter((position) => keywordOf(this.lines[position]) === keyword);
  }

  /** A long string is joined with its CONTINUE cards, unless `joins` is false. */
  valueAt(position: number, joins = true): CardValue {
    const line = this.lines[position];
    let { value, comment } = parseField(line.slice(line.startsWith("HIERARCH") ? line.indexOf("=") + 1 : 9));
    for (let next = position + 1; joins && this.lines[next]?.startsWith("CONTINUE"); next++) {
      if (typeof value !== "string" || !value.trimEnd().endsWith("&")) break;
      const more = parseField(this.lines[next].slice(8));
      value = value.trimEnd().slice(0, -1) + (typeof more.value === "string" ? more.value : "");
      comment += more.comment;
    }
    return { value, comment };
  }

  get(keyword: string): Element | undefined {
    const position = this.positionsOf(keyword).at(-1);
    return position === undefined ? undefined : this.valueAt(position).value;
  }

  number(keyword: string): number | undefined {
    const value = this.get(keyword);
    return value instanceof Scalar ? value.value : undefined;
  }

  text(keyword: string): string | undefined {
    const value = this.get(keyword);
    return typeof value === "string" ? value.trim() : undefined;
  }

  remove(test: (keyword: string) => boolean): void {
    let dropping = false;
    this.lines = this.lines.filter((line) => {
      if (!line.startsWith("CONTINUE")) dropping = test(keywordOf(line));
      return !dropping;
    });
  }

  /** A plain number is written as an integer if it is one, and otherwise as a double. */
  set(keyword: string, value: Element | number | boolean, comment?: string, placement?: Placement): void {
    if (typeof value === "boolean") return this.set(keyword, value ? "T" : "F", comment, placement);
    const integer =
      typeof value === "number" && Number.isInteger(value) ? BigInt(value).toString().padStart(20) : undefined;
    const field =
      integer ?? fieldFor(typeof value === "number" ? scalar(DOUBLE, value) : value, keyword.startsWith("TTYPE"));
    this.setField(keyword, field, comment, placement);
  }

  /** An existing card keeps its place, and its comment unless another is given. */
  setField(keyword: string, field: string, comment?: string, placement: Placement = {}): void {
    const position = this.positionsOf(keyword).at(-1);
    const remark = comment || (position === undefined ? "" : this.valueAt(position).comment);
    const cards = cardsFor(keyword, field, fitsText(remark));
    if (position === undefined) this.lines.splice(this.placeFor(placement) ?? this.lines.length, 0, ...cards);
    else {
      let count = 1;
      while (this.lines[position + count]?.startsWith("CONTINUE")) count++;
      this.lines.splice(position, count, ...cards);
    }
    if (cards.length > 1) this.set("LONGSTRN", "OGIP 1.0", " Long strings go on in CONTINUE cards");
  }

  /** History goes last; other commentary joins its own kind, or goes before the history. */
  addCommentary(keyword: string, text: string, placement: Placement = {}): void {
    const pieces = fitsText(text).match(new RegExp(`.{1,${COMMENTARY_WIDTH}}`, "g")) ?? [""];
    const lastOfKind = this.positionsOf(keyword).at(-1);
    const usual =
      keyword === "HISTORY" ? undefined : lastOfKind === undefined ? this.positionsOf("HISTORY")[0] : lastOfKind + 1;
    const position = this.placeFor(placement) ?? usual ?? this.lines.length;
    this.lines.splice(position, 0, ...pieces.map((piece) => keyword.padEnd(8) + piece));
  }

  private placeFor({ before, after }: Placement): number | undefined {
    const position =
      (before ?? after) ? this.positionsOf((before ?? after ?? "").trim().toUpperCase()).at(0) : undefined;
    if (position === undefined || before !== undefined) return position;
    let next = position + 1;
    while (this.lines[next]?.startsWith("CONTINUE")) next++;
    return next;
  }
}

/** One card, or several for a string that needs CONTINUE. A long keyword gets HIERARCH. */
function cardsFor(keyword: string, field: string, comment: string): string[] {
  const isStandard = /^[A-Z0-9_-]{1,8}$/.test(keyword);
  const start = isStandard ? `${keyword.padEnd(8)}= ${field}` : `HIERARCH ${keyword} = ${field.trim()}`;
  if (/[^ -~]|[=']/.test(keyword) || (!isStandard && start.length > CARD_BYTES))
    throw new UserError(
      `'${keyword}' cannot be a FITS keyword with this value.`,
      "Use up to 8 letters, digits, - and _.",
    );
  const finished = (card: string) => `${card} /${comment}`.slice(0, CARD_BYTES);
  if (start.length <= CARD_BYTES) return [finished(start)];
  const pieces = [""];
  for (const character of field.trim().slice(1, -1).match(/''|./g) ?? []) {
    if (pieces[pieces.length - 1].length + character.length >= MAX_STRING_LENGTH) pieces.push("");
    pieces[pieces.length - 1] += character;
  }
  return pieces.map((piece, i) => {
    const opening = i === 0 ? `${keyword.padEnd(8)}= ` : "CONTINUE  ";
    return i < pieces.length - 1 ? `${opening}'${piece}&'` : finished(`${opening}'${piece}'`);
  });
}
