import { dependingOn } from "../../fits/column-values";
import type { FitsHeader } from "../../fits/header-parser";
import { parseFitsNumber } from "../../fits/header-parser";
import type { RowReader } from "../../fits/packed-rows";
import type { TableReader } from "../../fits/table-reader";
import { UserError } from "../../support/user-error";
import { conversionOf, isKnownUnit, namesNoUnit, usualUnit, type Conversion, type Measure } from "./units";

/** A value for each record of a table. */
export type Reader<T> = RowReader<T>;

/** Takes a clause about a table, which the caller completes with the name of the file. */
export type Warn = (clause: string) => void;

export const constant = <T>(value: T): Reader<T> => dependingOn([], () => value);

export function mapReader<T, U>(reader: Reader<T>, convert: (value: T) => U): Reader<U> {
  return dependingOn([reader], (record) => convert(reader(record)));
}

/** Like `mapReader`, for a costly conversion of values that mostly repeat from record to record. */
export function mapRepeating<T, U>(reader: Reader<T>, convert: (value: T) => U): Reader<U> {
  let last: { value: T; result: U } | undefined;
  return dependingOn([reader], (record) => {
    const value = reader(record);
    if (last === undefined || last.value !== value) last = { value, result: convert(value) };
    return last.result;
  });
}

/** Its message is a clause, which the caller completes with the name of the file. */
export class UnreadableTable extends UserError {}

/** Undefined if no unit is named. One that we do not know is refused. */
export function requireConversion(name: string, unit: string, measure: Measure): Conversion | undefined {
  if (namesNoUnit(unit)) return undefined;
  const conversion = conversionOf(unit, measure);
  if (conversion) return conversion;
  throw new UnreadableTable(
    `${name} is in '${unit}', which is no unit of ${measure} that gbt knows`,
    `Correct the unit in a copy of the file, converting the values to ${usualUnit(measure)} if need be.`,
  );
}

export function converted(reader: Reader<number>, { scale, offset = 0 }: Conversion): Reader<number> {
  return scale === 1 && offset === 0 ? reader : mapReader(reader, (value) => value * scale + offset);
}

/** One field of every record, wherever it is stored. */
export interface VirtualColumn {
  readonly unit: string;
  /** More than 1 for a small array, such as a Tsys for each polarization. */
  readonly elementCount: number;
  numbers(element?: number): Reader<number>;
  texts(): Reader<string>;
}

export function numberColumn(reader: Reader<number>, unit = ""): VirtualColumn {
  return { unit, elementCount: 1, numbers: () => reader, texts: () => mapReader(reader, String) };
}

export function textColumn(reader: Reader<string>): VirtualColumn {
  const numbers = () => mapReader(reader, (text) => parseFitsNumber(text.trim()) ?? NaN);
  return { unit: "", elementCount: 1, numbers, texts: () => reader };
}

export function keywordColumn(header: FitsHeader, name: string): VirtualColumn | undefined {
  const value = header.value(name);
  if (value === undefined) return undefined;
  if (typeof value === "number") {
    const unit = header.commentUnit(name) ?? "";
    return numberColumn(constant(value), unit !== "" && isKnownUnit(unit) ? unit : "");
  }
  if (typeof value === "string") return textColumn(constant(value));
  return { ...textColumn(constant(value ? "T" : "F")), numbers: () => constant(Number(value)) };
}

/** A column under its other name still wins over a keyword, which can hold only one value for all rows. */
const SYNONYMS = new Map([
  ["RESTFREQ", "RESTFRQ"],
  ["EQUINOX", "EPOCH"],
  ["RADESYS", "RADECSYS"],
]);

/** Fields by name. Of several names the first that exists counts. */
export class VirtualColumns {
  private readonly defined = new Map<string, VirtualColumn | undefined>();

  constructor(private readonly stored: (name: string) => VirtualColumn | undefined) {}

  /** A column, or else a keyword of the table, or else one of the primary header. */
  static of(table: TableReader, primary: FitsHeader): VirtualColumns {
    return new VirtualColumns((name) => {
      const column = table.column(name) ?? table.column(SYNONYMS.get(name) ?? name);
      if (!column) return keywordColumn(table.hdu.header, name) ?? keywordColumn(primary, name);
      const elementCount = column.type === "A" ? 1 : column.descriptor ? Infinity : column.repeat;
      return {
        unit: namesNoUnit(column.unit) ? "" : column.unit,
        elementCount,
        numbers: (element) => table.numbers(column, element),
        texts: () => table.texts(column),
      };
    });
  }

  find(...names: string[]): VirtualColumn | undefined {
    for (const name of names) {
      const column = this.defined.has(name) ? this.defined.get(name) : this.stored(name);
      if (column) return column;
    }
    return undefined;
  }

  /** Puts a column in place of what the file has; undefined hides it. */
  define(name: string, column: VirtualColumn | undefined): void {
    this.defined.set(name, column);
  }

  /** Defines a column unless the file has it. */
  supply(name: string, column: VirtualColumn | undefined): void {
    if (!this.find(name)) this.define(name, column);
  }

  numbers(...names: string[]): Reader<number> | undefined {
    return this.find(...names)?.numbers();
  }

  texts(...names: string[]): Reader<string> | undefined {
    return this.find(...names)?.texts();
  }

  firstText(...names: string[]): string {
    return this.texts(...names)?.(0).trim() ?? "";
  }

  /** In Hz, m/s, degrees, s, K, m or Pa, whatever unit the column names. */
  quantity(measure: Measure, ...names: string[]): Reader<number> | undefined {
    for (const name of names) {
      const column = this.find(name);
      if (column) return converted(column.numbers(), requireConversion(name, column.unit, measure) ?? { scale: 1 });
    }
    return undefined;
  }
}
