// Cells of tables as people and spreadsheets save them.
import { CsvError, parse } from "csv-parse/sync";

export const MAX_LINE_LENGTH = 100_000;

const MAX_LINES_IN_CELL = 20;

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

/** The lines of a table. A spreadsheet's quoted cell may hold line breaks, and its row then counts as one line. */
export function tableLines(text: string): Line[] {
  const texts = text.split("\n");
  const lines: Line[] = [];
  for (let i = 0; i < texts.length; i++) {
    const number = i + 1;
    let row = texts[i];
    while (endsWithinQuotes(row)) {
      const rest = texts.slice(i + 1, i + MAX_LINES_IN_CELL);
      const closing = rest.findIndex((line) => line.includes('"'));
      if (closing < 0 || !/^([^"]|"")*"([,;\t|]|$)/.test(rest[closing].slice(0, 2000))) break;
      row = [row, ...rest.slice(0, closing + 1)].join(" ");
      i += closing + 1;
    }
    lines.push({ number, text: row });
  }
  return lines;
}

function endsWithinQuotes(row: string): boolean {
  if (!row.includes('"') || row.length > MAX_LINE_LENGTH || /^\s*[#;]/.test(row)) return false;
  return row.split('"').length % 2 === 0 && /(^|[,;\t|])"[^"]*$/.test(row.replaceAll('""', ""));
}

/** Trimmed and unquoted. A space stands for any run of white space. */
export function splitCells(line: string, separator: string): string[] {
  const text = separator === " " ? line.trim().replace(/\s+/g, " ") : line;
  const plain = () => text.split(separator).map((cell) => cell.trim());
  if (!text.includes('"')) return plain();
  try {
    const [cells = []] = parse(text, {
      delimiter: separator,
      relax_quotes: true,
      ltrim: separator !== " " && separator !== "\t",
    });
    return cells.map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return plain();
    throw error;
  }
}
