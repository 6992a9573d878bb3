import { RADIANS_PER_DEGREE, type Direction } from "../../sky/vectors";
import type { Column } from "../tables/column";
import { keywordText, keywordValues } from "../tables/keywords";
import type { Table } from "../tables/table";

export const NOWHERE: Direction = { longitudeDeg: NaN, latitudeDeg: NaN };

/** casacore's own codes for the frames, which hold where a column does not list its codes. */
const FRAME_OF_CODE = new Map([
  [0, "J2000"],
  [3, "APP"],
  [4, "B1950"],
  [8, "GALACTIC"],
  [9, "HADEC"],
  [10, "AZEL"],
  [11, "AZELSW"],
  [12, "AZELGEO"],
  [13, "AZELSWGEO"],
  [21, "ICRS"],
]);

function frameReader(table: Table, { keywords }: Column): (row: number) => string {
  const codeColumn = keywordText(keywords, "MEASINFO", "VarRefCol");
  if (codeColumn === undefined) {
    const frame = keywordText(keywords, "MEASINFO", "Ref")?.toUpperCase() ?? "J2000";
    return () => frame;
  }
  if (table.holdsText(codeColumn)) {
    const frames = table.texts(codeColumn);
    return (row) => frames[row].toUpperCase();
  }
  const column = table.column(codeColumn);
  const codes = keywordValues(keywords, "MEASINFO", "TabRefCodes");
  const names = keywordValues(keywords, "MEASINFO", "TabRefTypes");
  const frameOfCode = codes.length > 0 ? new Map(codes.map((code, i) => [code, String(names[i])])) : FRAME_OF_CODE;
  return (row) => frameOfCode.get(column.number(row)) ?? `number ${column.number(row)}`;
}

/** A column of directions. Where a cell holds a polynomial in time, its constant term is taken, as in CASA's imaging. */
export class DirectionColumn {
  /** casacore's name for a row's frame, such as J2000 or AZELGEO. */
  readonly frame: (row: number) => string;
  private readonly column: Column;

  constructor(table: Table, name: string) {
    this.column = table.column(name);
    this.frame = frameReader(table, this.column);
  }

  direction(row: number): Direction {
    return {
      longitudeDeg: this.column.number(row, 0) / RADIANS_PER_DEGREE,
      latitudeDeg: this.column.number(row, 1) / RADIANS_PER_DEGREE,
    };
  }
}
