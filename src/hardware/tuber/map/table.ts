// The "CSV" tables of a hardware map. They are meant to be tab-separated; what spreadsheets save is read too.
import { CsvError, parse, type Info } from "csv-parse/sync";
import { MAX_LINE_LENGTH } from "../../../support/text/delimited-text";
import { defaultReporter } from "../../../support/reporter";
import { MistakeInFile, atLine } from "../../description-file";
import type { Budget } from "./budget";

const SEPARATORS = ["\t", ",", ";", "|", " "];
const LINES_ABOVE_HEADER = 50;
const MAX_COLUMNS = 1000;

interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly file: string;
  readonly separator: string;
  readonly headerLine: number;
  readonly columns: readonly string[];
  /** The line of each row. */
  readonly lines: readonly number[];
  /** Empty where a row has nothing. */
  cellsOf(column: string): string[];
}

/** The header is the first line that has the column `keyColumn`; the separator is whichever shows that column. */
export function readTable(file: string, keyColumn: string, budget: Budget): Table {
  const lines = budget.read(file).split("\n");
  const long = lines.findIndex(({ length }) => length > MAX_LINE_LENGTH);
  if (long >= 0) throw new MistakeInFile(file, long + 1, "the line is over 100,000 characters.", "Check the file.");
  const { index, separator } = findHeader(lines, keyColumn, file);
  const body = lines.slice(index).map((line) => (/^\s*(#|```|$)/.test(line) ? "" : line));
  const rowCount = body.filter(Boolean).length - 1;
  atLine(file, index + 1, () => budget.spend("table rows", rowCount));

  const [header, ...rows] = parseRows(body, index, separator, file);
  const names = header.cells.map((name) => (spells(name, keyColumn) ? keyColumn : name));
  const columns = names.filter(Boolean);
  const inHeader = (problem: string, remedy: string) => new MistakeInFile(file, header.line, problem, remedy);
  if (columns.length > MAX_COLUMNS) throw inHeader("there are more than 1,000 columns.", "Check the line endings.");
  const repeated = columns.find((name, position) => columns.indexOf(name) < position);
  if (repeated) throw inHeader(`the column ${repeated} appears twice.`, "Rename one.");
  atLine(file, header.line, () => budget.spend("table cells", rows.length * columns.length));

  const stray = rows.find(({ cells }) => cells.some((cell, position) => cell && !names[position]));
  if (stray) {
    throw new MistakeInFile(file, stray.line, "a cell has no column name.", "Check the separators, or use quotes.");
  }
  if (rows.length === 0) defaultReporter.warn(`${file} has a header but no rows.`);
  const cellsOf = (column: string) => {
    const position = names.indexOf(column);
    return rows.map(({ cells }) => cells[position] ?? "");
  };
  return { file, separator, headerLine: header.line, columns, lines: rows.map(({ line }) => line), cellsOf };
}

/** `Readout Channel` is `readout_channel`. */
function spells(heading: string, column: string): boolean {
  return heading.replaceAll('"', "").trim().toLowerCase().replace(/[\s-]/g, "_") === column;
}

function findHeader(lines: readonly string[], keyColumn: string, file: string) {
  const isKey = (cell: string) => spells(cell, keyColumn);
  const candidates = lines
    .map((text, index) => ({ text, index }))
    .filter(({ text }) => !/^\s*(#|```|$)/.test(text))
    .slice(0, LINES_ABOVE_HEADER);
  // Spaces come last, since a title above the header may well contain the word.
  for (const separators of [SEPARATORS.slice(0, -1), SEPARATORS.slice(-1)]) {
    for (const { text, index } of candidates) {
      const separator = separators.find((candidate) => text.split(candidate).some(isKey));
      if (separator) return { index, separator };
    }
  }
  const problem = `there is no header row with a column '${keyColumn}'.`;
  throw new MistakeInFile(file, (candidates[0]?.index ?? 0) + 1, problem, "Name the columns, separated by tabs.");
}

/** `lines` begin with the header, which has `linesAbove` before it in the file. */
function parseRows(lines: readonly string[], linesAbove: number, delimiter: string, file: string): TableRow[] {
  const squeeze = (line: string) => line.trim().replace(/("[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? " ");
  const texts = delimiter === " " ? lines.map(squeeze) : lines;
  const rows: TableRow[] = [];
  const add = (record: readonly string[], line: number) => {
    const cells = record.map((cell) => cell.trim());
    if (cells.some(Boolean)) rows.push({ cells, line: linesAbove + line });
    return null;
  };
  // Splitting is several times faster than the parser, which only quotes need.
  if (!texts.some((text) => text.includes('"'))) {
    texts.forEach((text, index) => text && add(text.split(delimiter), index + 1));
    return rows;
  }
  try {
    parse(texts.join("\n"), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      skip_empty_lines: true,
      trim: delimiter > " ",
      max_record_size: 4 * MAX_LINE_LENGTH,
      on_record: (record: string[], info: Pick<Info, "lines">) => add(record, info.lines),
    });
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote left open is found only far below, so the row after the last good one is named.
    const lastGood = (rows.at(-1)?.line ?? linesAbove) - linesAbove;
    const line = linesAbove + 1 + texts.findIndex((text, index) => index >= lastGood && text.includes('"'));
    throw new MistakeInFile(file, line, "a quotation mark is out of place.", 'Close it, or double it: "a ""b"" c".');
  }
}
