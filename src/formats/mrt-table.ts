// The machine-readable tables of the AAS journals and the CDS, whose header says which bytes of a row hold each column.
import { UserError } from "../support/user-error";
import type { TextCells } from "./table";

const DESCRIPTION = /^\s*Byte-by-byte Description of file/i;
const RULE = /^\s*(-{10,}|={10,})\s*$/;
/** Bytes, format, unit, label and explanation. */
const ENTRY = /^\s*(\d+)(?:\s*-\s*(\d+))?\s+(\d*[AIFED][\d.]+)\s+(\S+)\s+(\S+)\s*(.*)$/;

const LEAST_ROWS_PER_SOURCE = 8;

interface Field {
  /** Offsets into a row, as `slice` takes them. */
  readonly start: number;
  readonly end: number;
  readonly isText: boolean;
  readonly unit: string;
  readonly title: string;
  description: string;
}

export const isMrt = (text: string) => new RegExp(DESCRIPTION, "im").test(text.slice(0, 2 ** 16));

export function mrtCells(file: string, text: string): TextCells {
  const lines = text.split("\n");
  const damaged = (problem: string) =>
    new UserError(`${file}: ${problem}.`, "Fetch the machine-readable table again, and keep its spaces as they are.");
  if (lines.filter((line) => DESCRIPTION.test(line)).length > 1)
    throw new UserError(`${file} describes several tables.`, "Save the one with the spectrum as a file of its own.");
  const fields = fieldsIn(lines.slice(lines.findIndex((line) => DESCRIPTION.test(line))));
  if (fields.length === 0) throw damaged("its byte-by-byte description lists no columns");
  const lastRule = lines.findLastIndex((line, i) => RULE.test(line) && i < lines.length - 2);
  const rows = lines
    .map((line, i) => ({ line, number: i + 1 }))
    .slice(lastRule + 1)
    .filter(({ line }) => line.trim() !== "" && !RULE.test(line));
  if (rows.length === 0) throw damaged("it has a description but no rows");
  const misfit = rows.find(({ line }) => !fits(line, fields));
  if (misfit) throw damaged(`line ${misfit.number} does not fit the byte-by-byte description`);
  return {
    file,
    separator: "",
    lineNumbers: rows.map(({ number }) => number),
    columns: fields.map(({ start, end, title, unit, description }) => {
      const blankMark = /\?=(\S+)/.exec(description)?.[1];
      const isBlank = (cell: string) => cell === blankMark || (cell !== "" && Number(cell) === Number(blankMark));
      const cells = rows.map(({ line }) => line.slice(start, end).trim()).map((cell) => (isBlank(cell) ? "" : cell));
      return { title, unit: /^-+$/.test(unit) ? undefined : unit, description, cells };
    }),
  };
}

/** The spectra of a table that lists one source after another, each under its name in the first column. */
export function cellsBySource(cells: TextCells): { source: string; cells: TextCells }[] {
  const names = cells.columns[0].cells;
  // A name may be given only in a source's first row.
  let current: string | undefined;
  const starts = [...names.keys()].filter((row) => {
    const isNew = row === 0 || (names[row] !== "" && names[row] !== current);
    if (isNew) current = names[row];
    return isNew;
  });
  if (cells.columns.length < 3 || starts.length * LEAST_ROWS_PER_SOURCE > names.length) return [{ source: "", cells }];
  return starts.map((start, i) => {
    const part = <T>(values: readonly T[]) => values.slice(start, starts[i + 1]);
    // The names must not be taken for numbers, but the other columns keep their places.
    const columns = cells.columns.map((column, at) => ({
      ...column,
      cells: part(column.cells).map((cell) => (at > 0 ? cell : "")),
    }));
    return { source: names[start], cells: { ...cells, lineNumbers: part(cells.lineNumbers), columns } };
  });
}

/** The entries run up to the next rule, and an explanation may go on over several lines. */
function fieldsIn(lines: readonly string[]): Field[] {
  const fields: Field[] = [];
  for (const line of lines) {
    const entry = ENTRY.exec(line.slice(0, 1000));
    const last = fields.at(-1);
    if (last && RULE.test(line)) break;
    if (entry) {
      const [, first, final = first, format, unit, title, description] = entry;
      const isText = format.includes("A");
      fields.push({ start: Number(first) - 1, end: Number(final), isText, unit, title, description });
    } else if (last) {
      last.description += ` ${line.trim()}`;
    }
  }
  return fields;
}

/** No number runs over the edge of its field, and the row does not stop before a number that it must have. */
function fits(line: string, fields: readonly Field[]): boolean {
  return fields.every(({ start, end, isText, description }, i) => {
    if (isText) return true;
    const isClearBefore = start <= (fields[i - 1]?.end ?? 0) || !/[\d.+-]/.test(line.charAt(start - 1));
    const isClearAfter = end >= (fields[i + 1]?.start ?? Infinity) || !/[\d.]/.test(line.charAt(end));
    return isClearBefore && isClearAfter && (line.length > start || description.includes("?"));
  });
}
