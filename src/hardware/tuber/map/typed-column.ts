import { asciiForms, cellNumber, decideNumberStyle, provisionalNumber } from "../../../support/text/number-style";
import type { DecimalMark } from "../../../support/text/number-style";
import { defaultReporter } from "../../../support/reporter";
import type { Table } from "./table";

/** Serials such as 007, labels such as 1D2, and network addresses are text, however much they look like numbers. */
const CODE = /^[+-]?0\d|\dd|^\d{1,3}(\.\d{1,3}){3}$/i;
const NUMBER_WITH_UNIT = /^[+-]?[\d.,]+(e[+-]?\d+)? ?([kmg]?hz|%)$|^[+-]?[\d.,]+ \S+$/i;
const NO_VALUE = /^(nan|#?n\/a|na|none|null|--?)?$/i;

type Cell = string | number | boolean | null;

const isNumber = (cell: string) => !CODE.test(cell) && provisionalNumber(cell) !== undefined;
const filled = (cells: readonly string[]) => cells.filter((cell) => !NO_VALUE.test(cell));

/** A column of numbers or of true and false is converted as a whole. An empty cell is null. */
export function typedColumns(table: Table, names: readonly string[]): Cell[][] {
  const { file, separator, lines } = table;
  const columns = names.map((name) => table.cellsOf(name));
  const numeric = columns.filter((cells) => {
    const present = filled(cells);
    return present.length > 0 && present.every((cell) => isNumber(asciiForms(cell)));
  });
  const { mark, warning } = decideNumberStyle(
    { file, separator, columns: numeric, lineNumbers: lines },
    "Write numbers with a decimal point and nothing between the thousands, in columns separated by tabs.",
  );
  if (warning) defaultReporter.warn(warning);
  else if (mark === ",") defaultReporter.warn(`${file}: a comma in its numbers is read as a decimal mark.`);
  return columns.map((cells, i) => (numeric.includes(cells) ? numbers(cells, mark) : words(cells, names[i], table)));
}

function numbers(cells: readonly string[], mark: DecimalMark): Cell[] {
  return cells.map((cell) => (NO_VALUE.test(cell) ? null : (cellNumber(cell, mark) ?? null)));
}

function words(cells: readonly string[], name: string, { file, lines }: Table): Cell[] {
  const present = filled(cells).map(asciiForms);
  if (present.length > 0 && present.every((cell) => /^(true|false)$/i.test(cell)))
    return cells.map((cell) => (NO_VALUE.test(cell) ? null : /^t/i.test(asciiForms(cell))));
  if (2 * present.filter((cell) => isNumber(cell) || NUMBER_WITH_UNIT.test(cell)).length > present.length) {
    const odd = cells.findIndex((cell) => !NO_VALUE.test(cell) && !isNumber(asciiForms(cell)));
    defaultReporter.warn(`${file}:${lines[odd]}: '${cells[odd]}' is not a number, so all of ${name} is read as text.`);
  }
  return cells.map((cell) => cell || null);
}
