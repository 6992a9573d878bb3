// Numbers as people and spreadsheets write them. 1,500 is 1.5 in one country and 1500 in another, so no cell is read
// until the decimal mark of its whole file has been decided.
import { UserError } from "../user-error";

export const DECIMAL_MARKS = [".", ","] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const FORMS = {
  ".": {
    plain: /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i,
    grouped: /^[+-]?[1-9]\d{0,2}([, '])\d{3}(\1\d{3})*(\.\d+)?$/,
  },
  ",": {
    plain: /^[+-]?(\d+(,\d+)?|,\d+)([ed][+-]?\d+)?$/i,
    grouped: /^[+-]?[1-9]\d{0,2}([. '])\d{3}(\1\d{3})*(,\d+)?$/,
  },
};

/** Typographic minus signs, spaces and apostrophes, and full-width characters, as their ASCII forms. */
export function asciiForms(cell: string): string {
  if (!/[^ -~]/.test(cell)) return cell;
  return cell
    .replace(/[\uff01-\uff5e\u00a0\u2009\u202f]/g, (character) => character.normalize("NFKC"))
    .replace(/[\u2212\u2013]/g, "-")
    .replaceAll("\u2019", "'");
}

/** NaN for a cell that says "no value", and undefined for one that is no number with this decimal mark. */
export function cellNumber(cell: string, mark: DecimalMark): number | undefined {
  const text = asciiForms(cell);
  const { plain, grouped } = FORMS[mark];
  if (plain.test(text)) return Number(text.replace(",", ".").replace(/d/i, "e"));
  const groupMark = grouped.exec(text)?.[1];
  if (groupMark) return Number(text.replaceAll(groupMark, "").replace(",", "."));
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^([+-]?nan|null|none|#?n\/?a|--|)$/i.test(text) ? NaN : undefined;
}

/** The cell's value with either mark, for telling numbers from words before the mark is known. */
export const provisionalNumber = (cell: string) => cellNumber(cell, ".") ?? cellNumber(cell, ",");

/** The cells of a file that are to be read as numbers. */
export interface NumberCells {
  readonly file: string;
  readonly separator: string;
  readonly columns: readonly (readonly string[])[];
  /** The file's line number for each row. */
  readonly lineNumbers: readonly number[];
}

export interface NumberStyle {
  readonly mark: DecimalMark;
  /** How a cell such as 1,500 was read, where that was not the plain way. The reader passes it on as a warning. */
  readonly warning?: string;
}

interface Cell {
  readonly text: string;
  readonly line: number;
  readonly column: readonly string[];
}

const quoted = ({ text, line }: Cell) => `'${text}' at line ${line}`;

/**
 * The one decimal mark that fits every cell. It is an error if cells disagree, or if none of them settles it.
 * `remedy` says how the user can settle it.
 */
export function decideNumberStyle(cells: NumberCells, remedy: string): NumberStyle {
  const { proofs, ambiguous } = survey(cells);
  const refusal = (problem: string) => new UserError(`${cells.file}: ${problem}.`, remedy);
  if (proofs["."] && proofs[","])
    throw refusal(`${quoted(proofs["."])} needs a decimal point, but ${quoted(proofs[","])} needs a decimal comma`);
  const unsettled = (cell: Cell) => {
    const readings = DECIMAL_MARKS.map((mark) => cellNumber(cell.text, mark));
    return refusal(`${quoted(cell)} is ambiguous: it may be ${readings.join(" or ")}`);
  };
  if (!proofs["."] && !proofs[","]) {
    // Semicolons are the separator of the countries that write 1.500 for 1500. Elsewhere a point is a decimal point.
    const doubtful = ambiguous.find(({ text }) => text.includes(",") || cells.separator === ";");
    if (doubtful) throw unsettled(doubtful);
  }
  const mark = proofs[","] ? "," : ".";
  const grouped = ambiguous.filter(({ text }) => !text.includes(mark));
  // Among 1.233 and 1.235, or among 1499 and 1501, a cell such as 1,234 is more likely a slip than a thousand.
  const showsGroups = (text: string) => text.includes(mark) && FORMS[mark].grouped.test(text);
  const isOtherwise = (text: string) => text.includes(mark) || /^[+-]?\d{4}/.test(text);
  const stray = grouped.find(({ column }) => column.some(isOtherwise) && !column.some(showsGroups));
  if (stray) throw unsettled(stray);
  const proof = proofs[mark];
  if (!proof || grouped.length === 0) return { mark };
  const reading = `${quoted(grouped[0])} is read as ${cellNumber(grouped[0].text, mark)}`;
  const reason = `${quoted(proof)} shows that the decimal mark is a ${mark === "." ? "point" : "comma"}`;
  return { mark, warning: `${cells.file}: ${reading}, because ${reason}.` };
}

/** The first cell that only each mark can read, and in each column the first of each form that both can. */
function survey({ columns, lineNumbers }: NumberCells) {
  const proofs: Partial<Record<DecimalMark, Cell>> = {};
  const ambiguous: Cell[] = [];
  for (const column of columns) {
    const formsSeen = new Set<boolean>();
    column.forEach((written, row) => {
      const text = asciiForms(written);
      const hasComma = text.includes(",");
      // Once a point is proved, only a comma can tell anything new.
      if (!hasComma && (proofs["."] || !text.includes("."))) return;
      const marks = DECIMAL_MARKS.filter((mark) => cellNumber(text, mark) !== undefined);
      const cell = { text, line: lineNumbers[row], column };
      if (marks.length === 1) proofs[marks[0]] ??= cell;
      if (marks.length < 2 || formsSeen.has(hasComma)) return;
      formsSeen.add(hasComma);
      ambiguous.push(cell);
    });
  }
  return { proofs, ambiguous };
}

/** The remedy of readers that take `decimal=`. */
export const GIVE_DECIMAL = "Write all its numbers in one style, or give decimal='.' or decimal=','.";
