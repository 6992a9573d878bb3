// Finds the table of numbers in a text file, whatever its separator and whatever stands above it.
import { NoSpectrumError } from "../spectrum/methods/files";
import { MAX_LINE_LENGTH, splitCells, tableLines, type Line } from "../support/text/delimited-text";
import { provisionalNumber } from "../support/text/number-style";
import { UserError } from "../support/user-error";
import { isUnitName } from "./column-labels";
import type { TextCells, TextColumn } from "./table";

const SEPARATORS = ["\t", ";", "|", ",", " "];
const MAX_COLUMNS = 1000;

/** A spreadsheet's #N/A or #VALUE! starts a row, not a comment. */
const isComment = ({ text }: Line) => /^\s*"?#(?!N\/A|[A-Z/0]+[!?])/.test(text);
const isRule = ({ text }: Line) => /^[\s,;:|"=+-]*$|^```/.test(text);

export function delimitedCells(file: string, text: string): TextCells {
  const refusal = (problem: string, Kind = UserError) =>
    new Kind(`${file}: ${problem}.`, "It needs a column of x values and a column of y values.");
  const all = tableLines(text);
  const tooLong = all.find((line) => line.text.length > MAX_LINE_LENGTH && !isComment(line));
  if (tooLong) throw refusal(`line ${tooLong.number} is longer than ${MAX_LINE_LENGTH} characters`);
  const lines = all.filter((line) => !isComment(line) && !isRule(line));
  const form = formOf(lines);
  if (!form) throw refusal("it holds no table of numbers", NoSpectrumError);
  const { separator, numeric, width } = form;
  const cellsOf = (line: string) => splitCells(withoutEdges(line, separator), separator);
  const isRow = (cells: string[]) =>
    numeric.every((i) => i < cells.length && provisionalNumber(cells[i]) !== undefined) &&
    numeric.some((i) => cells[i] !== "");

  // A first row with a spoilt cell must be refused like any other, not taken for a title.
  const isSpoilt = (cells: string[], position: number) =>
    cells.length === width &&
    numeric.slice(0, position > 0 ? width : 1).some((i) => Number.isFinite(provisionalNumber(cells[i])));
  let start = lines.findIndex((line) => isRow(cellsOf(line.text)));
  while (start > 0 && isSpoilt(cellsOf(lines[start - 1].text), start - 1)) start--;
  const rows = lines.slice(start).map((line) => ({ ...line, cells: cellsOf(line.text) }));
  // Between spaces a missing cell leaves no trace, and the cells after it would move into the wrong columns.
  const leastWidth = separator === " " ? width : numeric[1] + 1;
  const uneven = rows.find(({ cells }) => cells.slice(width).some((cell) => cell !== "") || cells.length < leastWidth);
  if (uneven) throw refusal(`line ${uneven.number} has ${uneven.cells.length} value(s), where others have ${width}`);
  const above = all.filter((line) => line.number < rows[0].number && !isRule(line));
  const headings = headingsOf(above, separator, width);
  return {
    file,
    separator,
    lineNumbers: rows.map((row) => row.number),
    columns: headings.map((heading, i) => ({ ...heading, cells: rows.map(({ cells }) => cells[i] ?? "") })),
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
      const numeric = [...cells.keys()].filter((i) => provisionalNumber(cells[i]) !== undefined);
      // Cut at its commas, `1,5 123,4` would have the number `5 123` in the middle.
      const isCutBadly = separator === "," && cells.slice(1, -1).some((cell) => /^\d+ \d+$/.test(cell));
      const words = cells.length - numeric.length + (isCutBadly ? 0.5 : 0);
      return numeric.length < 2 || cells.length > MAX_COLUMNS ? [] : { separator, numeric, words, width: cells.length };
    }),
  );
  return forms.sort((a, b) => a.words - b.words)[0];
}

/** From the nearest line above the table that has a cell for each column, or else from a comment that has. */
function headingsOf(above: readonly Line[], separator: string, width: number): Omit<TextColumn, "cells">[] {
  const comments = above.filter((line) => isComment(line) && !/:\s/.test(line.text));
  const candidates = [...above.filter((line) => !isComment(line)).reverse(), ...comments.reverse()];
  const split = candidates.map(({ text }) => {
    const line = withoutEdges(text.replace(/^\s*#/, ""), separator);
    if (separator !== " ") return splitCells(line, separator);
    // A unit in brackets belongs to the word before it, unless the whole line is units.
    const joined = line.replace(/[([][^()[\]]*[)\]]/g, (unit) => unit.replace(/\s/g, "\u200b"));
    const cells = splitCells(joined.replace(/([^\s)\]])\s+(?=[([])/g, "$1"), separator);
    return cells.map((cell) => cell.replaceAll("\u200b", " "));
  });
  const [nearest = [], upper] = split.filter((cells) => cells.length === width && cells.some(Boolean));
  // A row of units may stand below the row of names.
  const isUnitRow = upper && nearest.every((cell) => /^-*$|^[([].*[)\]]$/.test(cell) || isUnitName(cell));
  return Array.from({ length: width }, (_, i) =>
    isUnitRow
      ? { title: upper[i], unit: nearest[i].replace(/^[([]|[)\]]$|^-+$/g, "") || undefined }
      : { title: nearest[i] ?? "" },
  );
}
