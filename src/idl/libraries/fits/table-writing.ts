// IDL values as the columns of binary and ASCII tables.
import { byteCount, type ElementType, type TableColumn } from "../../../fits/table-columns";
import { fitsText } from "../../../fits/write-header";
import { UserError } from "../../../support/user-error";
import { convert, numbersOf, textsOf } from "../../values/convert";
import { exponentialText } from "../../values/number-text";
import { DOUBLE, isInteger, isReal, STRING } from "../../values/types";
import { asArray, countOf, describe, dimsOf, IdlArray, NULL, Reference, typeOf, type Value } from "../../values/values";
import type { Cards } from "./cards";
import type { NewHdu } from "./fits-file";
import { isUnsigned, setLayout, storedType, toStored, UNSIGNED_OF, unsignedZero } from "./images";
import { binaryColumns, TYPE_OF_FORM } from "./table-reading";

/** A value for each row. Rows without one hold zeros. */
export type Cells = readonly (Value | undefined)[];

export interface ColumnForm {
  readonly name?: string;
  readonly isLogical?: boolean;
  readonly bitCount?: number;
  readonly isVariable?: boolean;
  readonly omitsDims?: boolean;
}

const targetOf = (cell: Value | undefined) => (cell instanceof Reference ? cell.target?.value : cell);

function letterFor(value: Value): ElementType {
  const type = typeOf(value);
  const letter = ([..."BIJKAEDCM"] as ElementType[]).find(
    (form) => TYPE_OF_FORM[form] === type || UNSIGNED_OF[TYPE_OF_FORM[form]] === type,
  );
  if (letter) return letter;
  throw new UserError(
    `A FITS column cannot hold ${describe(value)}.`,
    "Use fields of numbers and strings, without nested structures.",
  );
}

function widestText(values: readonly Value[]): number {
  return values.flatMap(textsOf).reduce((widest, text) => Math.max(widest, fitsText(text).length), 1);
}

/** Sets TTYPE, TFORM and TDIM to suit the cells, and returns the column's width in a row. Pointers make it variable. */
export function declareColumn(cards: Cards, number: number, cells: Cells, form: ColumnForm): number {
  const values = cells.flatMap((cell) => targetOf(cell) ?? []).filter((value) => value !== NULL);
  const model = values[0] ?? "";
  const letter = form.bitCount ? "X" : form.isLogical ? "L" : letterFor(model);
  if (values.some((value) => typeOf(value) !== typeOf(model)))
    throw new UserError(`The rows of the column ${form.name ?? number} differ in type.`, "Convert them to one type.");
  const dims = letter === "A" ? [widestText(values), ...dimsOf(model)] : dimsOf(model);
  const repeat = form.bitCount ?? (letter === "A" ? dims[0] : 1) * countOf(model);
  const longest = letter === "A" ? repeat : values.reduce((most, value) => Math.max(most, countOf(value)), 0);
  const isVariable = form.isVariable || cells[0] instanceof Reference;
  if (form.name) cards.set(`TTYPE${number}`, form.name);
  cards.set(`TFORM${number}`, isVariable ? `1P${letter}(${longest})` : `${repeat}${letter}`);
  const stated = cards
    .text(`TDIM${number}`)
    ?.match(/\d+/g)
    ?.reduce((product, size) => product * Number(size), 1);
  if (dims.length > 1 && !isVariable && !form.omitsDims) cards.set(`TDIM${number}`, `(${dims.join(",")})`);
  else if (stated !== repeat) cards.remove((keyword) => keyword === `TDIM${number}`);
  if (isUnsigned(typeOf(model))) {
    cards.set(`TSCAL${number}`, 1);
    cards.set(`TZERO${number}`, unsignedZero(typeOf(model)));
  }
  if (!"BIJK".includes(letter)) cards.remove((keyword) => keyword === `TNULL${number}`);
  return isVariable ? 8 : byteCount(letter, repeat);
}

function encodeCell({ name, type, scale, zero, repeat, descriptor }: TableColumn, value: Value): Buffer {
  const misfit = (what: string) =>
    new UserError(`The column ${name} cannot hold ${what}.`, "Declare it with a type and size that can.");
  if (type === "A") {
    const texts = textsOf(value).map(fitsText);
    const width = descriptor ? widestText([value]) : Math.floor(repeat / texts.length);
    const tooLong = texts.find((text) => text.trimEnd().length > width);
    if (tooLong !== undefined) throw misfit(`'${tooLong}', which has over ${width} characters`);
    return Buffer.from(texts.map((text) => text.slice(0, width).padEnd(width)).join(""), "latin1");
  }
  if (type === "L") {
    // The bytes 70 and 84 are the letters F and T.
    const letters =
      typeOf(value) === STRING
        ? textsOf(value)
        : Array.from(numbersOf(value), (code) => (code === 0 || code === 70 ? "F" : "T"));
    return Buffer.from(letters.map((letter) => (/^[TF]/i.test(letter) ? letter[0].toUpperCase() : "\0")).join(""));
  }
  const stored = convert(value, storedType(TYPE_OF_FORM[type], scale, zero));
  if (isInteger(typeOf(stored)) && stored !== value && isReal(typeOf(value))) {
    const kept = numbersOf(stored);
    const lost = numbersOf(value).find((number, i) => Math.trunc(number) !== kept[i]);
    if (lost !== undefined) throw misfit(String(lost));
  }
  return toStored(stored);
}

/** Fills the columns that `cards` declare, and brings the sizes in it up to date. */
export function binaryTable(cards: Cards, rowCount: number, cellsByColumn: readonly Cells[]): NewHdu {
  const columns = binaryColumns(cards, "the header");
  const rowBytes = cards.number("NAXIS1") ?? 0;
  const rows = Buffer.alloc(rowBytes * rowCount);
  const heap: Buffer[] = [];
  let heapBytes = 0;
  columns.forEach((column, i) =>
    cellsByColumn[i].forEach((cell, row) => {
      const value = targetOf(cell);
      if (value === undefined || value === NULL) return;
      const bytes = encodeCell(column, value);
      const start = row * rowBytes + column.offset;
      if (column.descriptor) {
        const count = column.type === "X" ? 8 * bytes.length : bytes.length / byteCount(column.type, 1);
        const half = column.bytes / 2;
        rows.writeUInt32BE(count, start + half - 4);
        rows.writeUInt32BE(heapBytes, start + 2 * half - 4);
        heap.push(bytes);
        heapBytes += bytes.length;
      } else if (bytes.length === column.bytes) bytes.copy(rows, start);
      else
        throw new UserError(
          `The column ${column.name} (${column.format}) cannot hold ${describe(value)}.`,
          "Give as many values as it has.",
        );
    }),
  );
  cards.remove((keyword) => keyword === "THEAP");
  setLayout(cards, {
    extension: "BINTABLE",
    bitpix: 8,
    dims: [rowBytes, rowCount],
    heapBytes,
    fieldCount: columns.length,
  });
  return { cards, data: Buffer.concat([rows, ...heap]) };
}

/** Reals get all their digits. */
export function asciiTable(cards: Cards, names: readonly string[], cellsByColumn: readonly Cells[]): NewHdu {
  let start = 1;
  const columns = cellsByColumn.map((cells, i) => {
    const values = cells as Value[];
    const type = typeOf(values[0]);
    if (values[0] instanceof IdlArray || (type !== STRING && !isReal(type)))
      throw new UserError(
        `An ASCII table cannot hold the field ${names[i]}, which is ${describe(values[0])}.`,
        "Leave out /ascii.",
      );
    const decimals = type === DOUBLE ? 16 : 8;
    const textOf = (value: Value) => {
      if (typeof value === "string") return fitsText(value);
      const number = asArray(value).data[0] as number;
      if (!Number.isFinite(number)) cards.set(`TNULL${i + 1}`, "NaN");
      return isInteger(type)
        ? String(number)
        : Number.isFinite(number)
          ? exponentialText(number, decimals).toUpperCase()
          : "NaN";
    };
    const texts = values.map(textOf);
    const width = Math.max(widestText(texts), type === STRING || isInteger(type) ? 1 : decimals + 8);
    const form =
      type === STRING
        ? `A${width}`
        : isInteger(type)
          ? `I${width}`
          : `${type === DOUBLE ? "D" : "E"}${width}.${decimals}`;
    if (names[i]) cards.set(`TTYPE${i + 1}`, names[i]);
    cards.set(`TBCOL${i + 1}`, start);
    cards.set(`TFORM${i + 1}`, form);
    start += width + 1;
    return texts.map((text) => (type === STRING || text === "NaN" ? text.padEnd(width) : text.padStart(width)));
  });
  const rows = columns[0].map((_, row) => columns.map((texts) => texts[row]).join(" "));
  cards.remove((keyword) => /^TDIM\d+$/.test(keyword));
  setLayout(cards, { extension: "TABLE", bitpix: 8, dims: [start - 2, rows.length], fieldCount: columns.length });
  return { cards, data: Buffer.from(rows.join(""), "latin1") };
}
