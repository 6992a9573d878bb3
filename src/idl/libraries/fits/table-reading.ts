// The columns of binary and ASCII tables, as IDL values.
import type { Hdu } from "../../../fits/hdu-list";
import { parseFitsNumber } from "../../../fits/header-parser";
import { byteCount, tableColumns, type ElementType, type TableColumn } from "../../../fits/table-columns";
import { UserError } from "../../../support/user-error";
import { IntegerTooLarge } from "../../values/raw-values";
import { BYTE, COMPLEX, DCOMPLEX, DOUBLE, FLOAT, INT, isComplex, LONG, LONG64, STRING } from "../../values/types";
import type { TypeCode } from "../../values/types";
import { asArray, fromNumbers, generate, IdlArray, productOf, trimmed, typeOf, type Value } from "../../values/values";
import type { Cards } from "./cards";
import { fromStored, isUnsigned, scaled, storedType } from "./images";

export const TYPE_OF_FORM: Record<ElementType, TypeCode> = {
  L: BYTE,
  X: BYTE,
  B: BYTE,
  I: INT,
  J: LONG,
  K: LONG64,
  A: STRING,
  E: FLOAT,
  D: DOUBLE,
  C: COMPLEX,
  M: DCOMPLEX,
};

/** Where a table's bytes come from. Positions count from the start of its data. */
export interface TableSource {
  /** For errors. */
  readonly path: string;
  readonly index: number;
  readonly cards: Cards;
  read(start: number, length: number): Buffer;
}

export interface ColumnChoice {
  /** The type of scaled values, or undefined to leave them as stored. */
  readonly scaleTo?: TypeCode;
  readonly ignoresDims?: boolean;
  readonly logicalsAsText?: boolean;
}

export const isTable = (cards: Cards): boolean =>
  ["BINTABLE", "A3DTABLE", "TABLE"].includes(cards.text("XTENSION") ?? "");

/** A string ends at its first NUL. Trailing blanks stay, as they do in IDL. */
const textIn = (bytes: Buffer, start: number, width: number) =>
  bytes.toString("latin1", start, start + width).split("\0")[0];

export function binaryColumns(cards: Cards, path: string, index = 1): TableColumn[] {
  return tableColumns({ header: cards.parsed(), index } as Hdu, path);
}

/** TDIM, if it agrees with the size of the cell. */
function statedDims(cards: Cards, { number, repeat }: TableColumn): number[] | undefined {
  const dims = cards.text(`TDIM${number}`)?.match(/\d+/g)?.map(Number);
  return dims && productOf(dims) === repeat ? dims : undefined;
}

export class TableReader {
  readonly columns: readonly TableColumn[];
  readonly rowCount: number;
  private readonly rowBytes: number;
  private readonly isAscii: boolean;
  private held?: { rows: readonly number[]; first: number; bytes: Buffer };

  constructor(
    readonly source: TableSource,
    private readonly warn: (message: string) => void,
  ) {
    const { cards, path, index } = source;
    if (!isTable(cards))
      throw new UserError(`Extension ${index} of ${path} is not a table.`, "fits_info lists what it has.");
    this.isAscii = cards.text("XTENSION") === "TABLE";
    this.rowCount = cards.number("NAXIS2") ?? 0;
    this.rowBytes = cards.number("NAXIS1") ?? 0;
    this.columns = this.isAscii ? this.asciiColumns() : binaryColumns(cards, path, index);
    // Damaged sizes are found here, before anything is made in proportion to them.
    if (this.rowCount > 0) source.read(this.rowCount * Math.max(this.rowBytes, 1) - 1, 1);
  }

  /** By name, or by number from 1. */
  column(wanted: string | number): TableColumn {
    const name = String(wanted).trim().toUpperCase();
    const column = this.columns.find((candidate) => candidate.name === name) ?? this.columns[Number(name) - 1];
    if (column) return column;
    throw new UserError(
      `${this.source.path} has no column ${wanted}.`,
      `It has ${this.columns.map(({ name }) => name).join(", ")}.`,
    );
  }

  /** From `first` to `last`, counted from 0. */
  rowRange(first = 0, last = this.rowCount - 1): number[] {
    this.requireRows([first, last]);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  }

  isScaled({ type, scale, zero }: TableColumn): boolean {
    return (scale !== 1 || zero !== 0) && (this.isAscii || !isUnsigned(storedType(TYPE_OF_FORM[type], scale, zero)));
  }

  /** One value for each row. That of a variable-length array without elements is undefined. */
  cells(column: TableColumn, rows: readonly number[], choice: ColumnChoice): (Value | undefined)[] {
    if (column.descriptor) return this.variableCells(column, rows, choice);
    const { type, data, dims } = this.values(column, rows, choice);
    const cellDims = dims.slice(0, -1);
    const size = productOf(cellDims);
    const all = new IdlArray(type, data);
    return rows.map((_, i) =>
      cellDims.length === 0 ? all.at(i) : new IdlArray(type, data.slice(i * size, (i + 1) * size), trimmed(cellDims)),
    );
  }

  /** A fixed-width column as one array. Its last dimension, even if that is 1, counts the rows. */
  values(column: TableColumn, rows: readonly number[], choice: ColumnChoice): IdlArray {
    const bytes = this.gather(column, rows);
    const count = column.type === "X" ? column.bytes : column.repeat;
    const stated = choice.ignoresDims || column.type === "X" ? undefined : statedDims(this.source.cards, column);
    const plain = count > 1 || column.type === "A" ? [count] : [];
    const dims = [...(stated && count > 1 ? stated : plain), rows.length];
    const { type, data } = asArray(
      this.isAscii && column.type !== "A"
        ? this.parse(column, bytes, choice)
        : this.decode(column, bytes, dims, choice),
    );
    return new IdlArray(type, data, column.type === "A" ? dims.slice(1) : dims);
  }

  private decode(column: TableColumn, bytes: Buffer, dims: readonly number[], choice: ColumnChoice): Value {
    const { type, scale, zero } = column;
    if (type === "A") return generate(STRING, dims.slice(1), (i) => textIn(bytes, i * dims[0], dims[0]));
    if (type === "L" && choice.logicalsAsText) return generate(STRING, dims, (i) => textIn(bytes, i, 1));
    try {
      return this.withScale(column, fromStored(storedType(TYPE_OF_FORM[type], scale, zero), dims, bytes), choice);
    } catch (error) {
      if (!(error instanceof IntegerTooLarge)) throw error;
      this.warn(`The column ${column.name} has integers beyond 2^53, and is given as strings`);
      // The sign bits of unsigned ones have been flipped by now.
      const isFlipped = isUnsigned(storedType(LONG64, scale, zero));
      return generate(STRING, dims, (i) =>
        String(isFlipped ? bytes.readBigUInt64BE(8 * i) : bytes.readBigInt64BE(8 * i)),
      );
    }
  }

  private withScale(column: TableColumn, stored: Value, { scaleTo }: ColumnChoice): Value {
    if (scaleTo === undefined || !this.isScaled(column)) return stored;
    if (isComplex(typeOf(stored)))
      throw new UserError(`The complex column ${column.name} is scaled, which is not supported.`, "Read it unscaled.");
    return scaled(stored, typeOf(stored) === DOUBLE ? DOUBLE : scaleTo, column.scale, column.zero, column.blank);
  }

  /** A real without a point has one implied by its format. Blank and null fields are NaN among reals, and 0 among integers. */
  private parse(column: TableColumn, bytes: Buffer, choice: ColumnChoice): Value {
    const isInteger = column.format.startsWith("I");
    const decimals = Number(column.format.split(".")[1] ?? 0);
    const nullText = this.source.cards.text(`TNULL${column.number}`);
    const numbers = Array.from({ length: bytes.length / column.bytes }, (_, i) => {
      const text = textIn(bytes, i * column.bytes, column.bytes).trim();
      if (text === "" || text === nullText || /^nan$/i.test(text)) return isInteger ? 0 : NaN;
      const number = parseFitsNumber(text);
      if (number === undefined)
        throw new UserError(
          `The column ${column.name} of ${this.source.path} holds '${text}'.`,
          "It should hold numbers.",
        );
      return isInteger || text.includes(".") ? number : number / 10 ** decimals;
    });
    return this.withScale(column, fromNumbers(TYPE_OF_FORM[column.type], numbers), choice);
  }

  private variableCells(column: TableColumn, rows: readonly number[], choice: ColumnChoice): (Value | undefined)[] {
    const descriptors = this.gather(column, rows);
    const word = (i: number) =>
      column.descriptor === "P" ? descriptors.readUInt32BE(4 * i) : Number(descriptors.readBigUInt64BE(8 * i));
    const heapStart = this.source.cards.number("THEAP") || this.rowBytes * this.rowCount;
    return rows.map((_, i) => {
      const count = word(2 * i);
      if (count === 0) return column.type === "A" ? "" : undefined;
      const bytes = this.source.read(heapStart + word(2 * i + 1), byteCount(column.type, count));
      return this.decode(column, bytes, [column.type === "X" ? bytes.length : count], choice);
    });
  }

  /** The column's cells, one after another. The rows are kept for the next column. */
  private gather({ offset, bytes: width, name }: TableColumn, rows: readonly number[]): Buffer {
    if (width === 0) throw new UserError(`The column ${name} of ${this.source.path} is empty.`, "Leave it out.");
    if (this.held?.rows !== rows) {
      this.requireRows(rows);
      const first = rows.reduce((lowest, row) => Math.min(lowest, row));
      const last = rows.reduce((highest, row) => Math.max(highest, row));
      this.held = { rows, first, bytes: this.source.read(first * this.rowBytes, (last - first + 1) * this.rowBytes) };
    }
    const { first, bytes } = this.held;
    const cells = Buffer.allocUnsafe(width * rows.length);
    rows.forEach((row, i) => {
      const start = (row - first) * this.rowBytes + offset;
      bytes.copy(cells, i * width, start, start + width);
    });
    return cells;
  }

  private requireRows(rows: readonly number[]): void {
    if (rows.every((row) => Number.isInteger(row) && row >= 0 && row < this.rowCount)) return;
    throw new UserError(
      `The table in ${this.source.path} has only ${this.rowCount} row(s).`,
      "Ask for rows that it has.",
    );
  }

  private asciiColumns(): TableColumn[] {
    const { cards, path } = this.source;
    const header = cards.parsed();
    return Array.from({ length: Math.min(header.number("TFIELDS") ?? 0, 999) }, (_, i): TableColumn => {
      const number = i + 1;
      const format = header.text(`TFORM${number}`)?.trim().toUpperCase() ?? "";
      const [, letter, digits, decimals] = /^([AIFED])(\d+)(?:\.(\d+))?$/.exec(format) ?? [];
      const width = Number(digits);
      const offset = (header.number(`TBCOL${number}`) ?? 0) - 1;
      if (!(Number.isInteger(offset) && offset >= 0 && width > 0 && offset + width <= this.rowBytes))
        throw new UserError(`${path} is damaged: column ${number} does not fit its row.`, "Fetch or write it again.");
      const isDouble = letter === "D" || (letter === "F" ? width > 8 : Number(decimals) > 9);
      const type = letter === "A" ? "A" : letter === "I" ? (width > 10 ? "K" : "J") : isDouble ? "D" : "E";
      const name = header.text(`TTYPE${number}`)?.trim().toUpperCase() ?? "";
      const scale = header.number(`TSCAL${number}`) ?? 1;
      const zero = header.number(`TZERO${number}`) ?? 0;
      return {
        name,
        number,
        format,
        type,
        repeat: type === "A" ? width : 1,
        offset,
        bytes: width,
        unit: "",
        scale,
        zero,
      };
    });
  }
}
