import type { FitsHeader } from "../../../fits/header-parser";
import type { TableColumn } from "../../../fits/table-columns";
import type { TableReader } from "../../../fits/table-reader";
import { constant, numberColumn, textColumn, type VirtualColumns, type Warn } from "../virtual-columns";

export interface DialectTable {
  /** By row. A dialect adds to them the convention's names for what it calls otherwise. */
  readonly columns: VirtualColumns;
  readonly table: TableReader;
  readonly data: TableColumn;
  readonly primary: FitsHeader;
  readonly warn: Warn;
}

export interface Dialect {
  recognizes(table: DialectTable): boolean;
  translate(table: DialectTable): void;
}

/** Constants for the columns that a file lacks. */
export function supplyConstants(columns: VirtualColumns, values: Record<string, number | string>): void {
  for (const [name, value] of Object.entries(values)) {
    columns.supply(name, typeof value === "number" ? numberColumn(constant(value)) : textColumn(constant(value)));
  }
}

/** The unit of each column that names none. */
export function assumeUnits(columns: VirtualColumns, units: Record<string, string>): void {
  for (const [name, unit] of Object.entries(units)) {
    const column = columns.find(name);
    if (column?.unit === "") columns.define(name, { ...column, unit });
  }
}
