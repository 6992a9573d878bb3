// Cells of tables as people and spreadsheets save them.
import { CsvError, parse } from "csv-parse/sync";

export const MAX_LINE_LENGTH = 100_000;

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
