// A table of any format, as the code that makes a spectrum of it sees it.
import {
  GIVE_DECIMAL,
  asciiForms,
  cellNumber,
  decideNumberStyle,
  provisionalNumber,
} from "../support/text/number-style";
import type { DecimalMark, NumberStyle } from "../support/text/number-style";
import { UserError } from "../support/user-error";

export interface Column {
  /** Empty if the file gives none. */
  readonly title: string;
  /** The unit, if the file has a place for it apart from the title. */
  readonly unit?: string;
  readonly description?: string;
  /** Whether its cells are mostly numbers. */
  readonly isNumeric: boolean;
  /** NaN for a blank. A cell that is no number is an error. */
  values(): Float64Array;
}

export interface Table {
  readonly file: string;
  readonly columns: readonly Column[];
  /** The file's line number for each row. */
  readonly lineNumbers: readonly number[];
  /** What `lineNumbers` count, if not lines. */
  readonly rowName?: string;
  /** How the numbers of a text file are written. */
  readonly style?: NumberStyle;
}

export interface TextColumn extends Pick<Column, "title" | "unit" | "description"> {
  readonly cells: readonly string[];
}

export interface TextCells extends Pick<Table, "file" | "lineNumbers"> {
  readonly separator: string;
  readonly columns: readonly TextColumn[];
}

/** Reads every cell with one decimal mark: the one given, or else the one that the cells show. */
export function tableOfCells({ file, separator, columns, lineNumbers }: TextCells, mark?: DecimalMark): Table {
  const numeric = columns.filter(({ cells }) => isMostlyNumbers(cells));
  const style = mark
    ? { mark }
    : decideNumberStyle({ file, separator, lineNumbers, columns: numeric.map(({ cells }) => cells) }, GIVE_DECIMAL);
  const numberIn = (cell: string, row: number) => {
    const value = cellNumber(cell, style.mark);
    if (value !== undefined) return value;
    throw new UserError(
      `${file}: line ${lineNumbers[row]} has '${cell.slice(0, 30)}' in place of a number.`,
      "Mend that cell, or begin the line with # if it is no part of the spectrum.",
    );
  };
  return {
    file,
    lineNumbers,
    style,
    columns: columns.map((column) => ({
      title: asciiForms(column.title),
      unit: column.unit,
      description: column.description,
      isNumeric: numeric.includes(column),
      values: () => Float64Array.from(column.cells, numberIn),
    })),
  };
}

function isMostlyNumbers(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  const step = Math.ceil(filled.length / 1000);
  const sample = filled.filter((_, row) => row % step === 0);
  return (
    sample.length > 0 && 2 * sample.filter((cell) => provisionalNumber(cell) !== undefined).length >= sample.length
  );
}
