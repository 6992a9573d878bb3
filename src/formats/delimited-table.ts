// Finds the table of numbers in a text file, whatever its separator and whatever stands above it.
import { MAX_LINE_LENGTH, cellNumber, splitCells } from "../support/delimited-text";
import { UserError } from "../support/user-error";

const SEPARATORS = ["\t", ";", "|", ",", " "];
const MAX_COLUMNS = 1000;

interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

export interface NumberTable {
  /** One for each column; empty if the file has none. */
  readonly titles: readonly string[];
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  /** The file's line number for each row. */
  readonly lineNumbers: readonly number[];
  column(index: number): Float64Array;
}

/** A spreadsheet's #N/A or #VALUE! starts a row, not a comment. */
const isComment = ({ text }: Line) => /^\s*"?#(?!N\/A|[A-Z/0]+[!?])/.test(text);
const isRule = ({ text }: Line) => /^[\s,;:|"=+-]*$|^```/.test(text);

export function numberTable(file: string, text: string): NumberTable {
  const refusal = (problem: string) =>
    new UserError(`${file}: ${problem}.`, "It needs a column of x values and a column of y values.");
  const all = text.split("\n").map((line, i) => ({ number: i + 1, text: line }));
  const tooLong = all.find((line) => line.text.length > MAX_LINE_LENGTH && !isComment(line));
  if (tooLong) throw refusal(`line ${tooLong.number} is longer than ${MAX_LINE_LENGTH} characters`);
  const lines = all.filter((line) => !isComment(line) && !isRule(line));
  const form = formOf(lines);
  if (!form) throw refusal("it holds no table of numbers");
  const { separator, numeric, width } = form;
  const cellsOf = (line: string) => splitCells(withoutEdges(line, separator), separator);
  const isRow = (cells: string[]) =>
    numeric.every((i) => i < cells.length && cellNumber(cells[i]) !== undefined) &&
    numeric.some((i) => cells[i] !== "");

  const firstWhole = lines.findIndex((line) => isRow(cellsOf(line.text)));
  // A first row with a spoilt cell must be refused like any other, not taken for a title.
  const isSpoilt = (cells: string[], position: number) =>
    cells.length === width &&
    numeric.slice(0, position > 0 ? width : 1).some((i) => Number.isFinite(cellNumber(cells[i])));
  const start =
    firstWhole > 0 && isSpoilt(cellsOf(lines[firstWhole - 1].text), firstWhole - 1) ? firstWhole - 1 : firstWhole;
  const rows = lines.slice(start).map((line) => ({ ...line, cells: cellsOf(line.text) }));
  const uneven = rows.find(({ cells }) => cells.slice(width).some((cell) => cell !== "") || cells.length <= numeric[1]);
  if (uneven) throw refusal(`line ${uneven.number} has ${uneven.cells.length} value(s), where others have ${width}`);
  const above = all.slice(0, rows[0].number - 1).filter((line) => !isRule(line));
  return {
    titles: titlesOf(above, separator, width),
    numeric: numeric.filter((i) => rows.some(({ cells }) => cells[i])),
    lineNumbers: rows.map((row) => row.number),
    column: (index) =>
      Float64Array.from(rows, ({ cells, number }) => {
        const value = cellNumber(cells[index] ?? "");
        if (value === undefined)
          throw refusal(`line ${number} has '${cells[index].slice(0, 30)}' in place of a number`);
        return value;
      }),
  };
}

function withoutEdges(line: string, separator: string): string {
  return separator === "|" ? line.trim().replace(/^\||\|$/g, "") : line;
}

/** The separator that best turns a line from within the table into numbers. */
function formOf(lines: readonly Line[]): { separator: string; numeric: number[]; width: number } | undefined {
  const samples = [lines[Math.floor((2 * lines.length) / 3)], lines[lines.length >> 1], ...lines.slice(-3)].filter(
    Boolean,
  );
  const forms = samples.flatMap(({ text }) =>
    SEPARATORS.flatMap((separator) => {
      const cells = splitCells(withoutEdges(text, separator), separator);
      const numeric = [...cells.keys()].filter((i) => cellNumber(cells[i]) !== undefined);
      const words = cells.length - numeric.length;
      return numeric.length < 2 || cells.length > MAX_COLUMNS ? [] : { separator, numeric, words, width: cells.length };
    }),
  );
  return forms.sort((a, b) => a.words - b.words)[0];
}

/** From the nearest line above the table that has a cell for each column, or else from a comment that has. */
function titlesOf(above: readonly Line[], separator: string, width: number): string[] {
  const comments = above.filter((line) => isComment(line) && !/:\s/.test(line.text));
  const candidates = [...above.filter((line) => !isComment(line)).reverse(), ...comments.reverse()];
  const split = candidates.map(({ text }) => {
    const line = withoutEdges(text.replace(/^\s*#/, ""), separator);
    return splitCells(separator === " " ? line.replace(/ (?=[([])/g, "") : line, separator);
  });
  const [titles = [], upper] = split.filter((cells) => cells.length === width && cells.filter(Boolean).length > 0);
  // A row of units may stand below the row of names.
  const isUnitRow = upper && titles.every((cell) => /^[([]?([kMG]?Hz|k?m\/s|m?K|m?Jy|)[)\]]?$/.test(cell));
  return isUnitRow ? upper.map((name, i) => `${name} ${titles[i]}`) : titles;
}
