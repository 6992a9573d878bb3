// Tables in text files, as IDL's own library reads and writes them.
import { writeFileAtomically } from "../../../support/disk/atomic-file";
import { isFitsFile } from "../../../support/disk/file-start";
import { readTextLines } from "../../../support/disk/text-file";
import { splitCells } from "../../../support/text/delimited-text";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { requireNotInput } from "../../system/output-guard";
import { expandFileName } from "../../system/search-path";
import { convert, leadingNumber, numbersOf, textsOf } from "../../values/convert";
import { fieldsOf, structureOf, structuresIn } from "../../values/structures";
import { readSubscripted, Slice } from "../../values/subscripts";
import { BYTE, DOUBLE, FLOAT, INT, LONG, LONG64, STRING, STRUCT } from "../../values/types";
import { countOf, dimsOf, fromNumbers, IdlArray, long, typeOf, type Value } from "../../values/values";

const strings = (texts: readonly string[]): Value => (texts.length > 0 ? new IdlArray(STRING, [...texts]) : "");

/** FIELD1, with as many digits as the number of columns has. */
const fieldName = (index: number, columnCount: number) =>
  `field${String(index + 1).padStart(String(columnCount).length, "0")}`;

/** Undefined unless the whole cell is a number. */
function numberIn(cell: string): number | undefined {
  const found = leadingNumber(cell);
  return found?.length === cell.length ? found.value : undefined;
}

function chosenRecords<Row>(call: Call, rows: readonly Row[]): Row[] {
  const first = call.integer("record_start", 0);
  const chosen = rows.slice(first, first + (call.integer("num_records", 0) || Infinity));
  if (chosen.length === 0) throw call.error(`${call.text(0)} has no records to read.`, "Check the file.");
  call.give("count", () => long(chosen.length));
  return chosen;
}

const isNumeric = (cells: readonly string[]) =>
  cells.some((cell) => cell !== "") && cells.every((cell) => cell === "" || numberIn(cell) !== undefined);

/** Whole numbers become longs, other numbers doubles, and all else strings. */
function csvColumn(cells: readonly string[], missing: number): Value {
  if (!isNumeric(cells)) return strings(cells);
  const numbers = cells.map((cell) => numberIn(cell) ?? missing);
  const isWhole = cells.every((cell) => /^[+-]?\d*$/.test(cell)) && numbers.every(Number.isInteger);
  if (!isWhole) return fromNumbers(DOUBLE, numbers);
  // A double would lose the last digits of a long identifier.
  if (!numbers.every(Number.isSafeInteger)) return strings(cells);
  return fromNumbers(numbers.every((value) => value === (value | 0)) ? LONG : LONG64, numbers);
}

function readCsv(call: Call): Value {
  const lines = readTextLines(expandFileName(call.text(0)));
  const skipped = call.integer("n_table_header", 0);
  call.give("table_header", () => strings(lines.slice(0, skipped)));
  const rows = lines.slice(skipped).flatMap((line) => (line.trim() === "" ? [] : [splitCells(line, ",")]));
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const columnsOf = (records: string[][]) =>
    Array.from({ length: width }, (_, column) => records.map((row) => row[column] ?? ""));
  // As in IDL, a first row of words is a header only if numbers stand under one of them.
  const hasHeader = !rows[0]?.some((cell) => numberIn(cell) !== undefined) && columnsOf(rows.slice(1)).some(isNumeric);
  call.give("header", () => strings(hasHeader ? rows[0] : []));
  const columns = columnsOf(chosenRecords(call, rows.slice(hasHeader ? 1 : 0)));
  const missing = call.number("missing_value", 0);
  if (/^[^,]*[;\t][^,]*$/.test(lines[skipped] ?? ""))
    call.runtime.warnOnce(`read_csv splits only at commas, and ${call.text(0)} seems to use semicolons or tabs`);
  const emptyCount = columns
    .filter(isNumeric)
    .flat()
    .filter((cell) => cell === "").length;
  if (emptyCount > 0 && !call.has("missing_value"))
    call.runtime.warnOnce(`read_csv read ${emptyCount} empty cell(s) as 0; missing_value gives another number`);
  return structureOf(columns.map((cells, index) => [fieldName(index, width), csvColumn(cells, missing)]));
}

/** Without a template, the whole table is one field of floats. */
function readAscii(call: Call): Value {
  const lines = readTextLines(expandFileName(call.text(0)));
  const start = call.integer("data_start", 0);
  call.give("header", () => strings(lines.slice(0, start)));
  const comment = call.text("comment_symbol", "");
  const texts = lines.slice(start).map((line) => (comment === "" ? line : line.split(comment)[0]).trim());
  const delimiter = call.text("delimiter", " ");
  const rows = chosenRecords(call, texts.filter(Boolean)).map((line) => splitCells(line, delimiter));
  const width = rows[0].length;
  const missing = call.number("missing_value", NaN);
  const numbers = rows.flatMap((row) =>
    Array.from({ length: width }, (_, column) => leadingNumber(row[column] ?? "")?.value ?? missing),
  );
  return structureOf([[fieldName(0, width), fromNumbers(FLOAT, numbers, [width, rows.length])]]);
}

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;

function csvCells(column: Value): string[] {
  const type = typeOf(column);
  if (type === STRING) return textsOf(column).map(quoted);
  // The default format would keep only eight digits.
  if (type === DOUBLE) return Array.from(numbersOf(column), String);
  return textsOf(type === BYTE ? convert(column, INT) : column).map((text) => text.trim());
}

/** Several vectors, one structure of vectors, or one array with a column for each first index. */
function columnsGiven(call: Call): Value[] {
  const [first, ...others] = call.values(1);
  if (others.length > 0) return [first, ...others];
  if (typeOf(first) === STRUCT) {
    if (countOf(first) > 1) throw call.error("an array of structures is not supported.", "Give its fields one by one.");
    return fieldsOf(structuresIn(first)[0]).map(([, column]) => column);
  }
  if (dimsOf(first).length !== 2) return [first];
  return Array.from({ length: dimsOf(first)[0] }, (_, i) => readSubscripted(first, [long(i), new Slice(0, -1, 1)]));
}

function writeCsv(call: Call): void {
  const file = expandFileName(call.text(0));
  requireNotInput(call.runtime.context.workspace, file);
  if (isFitsFile(file)) throw call.error(`${file} is a FITS file, which text would destroy.`, "Choose another name.");
  const columns = columnsGiven(call).map(csvCells);
  if (columns.some(({ length }) => length !== columns[0].length))
    throw call.error("the columns differ in length.", "Give each the same number of elements.");
  const lines = [
    ...(call.has("table_header") ? textsOf(call.value("table_header")).map(quoted) : []),
    ...(call.has("header") ? [textsOf(call.value("header")).map(quoted).join(",")] : []),
    ...columns[0].map((_, row) => columns.map((cells) => cells[row]).join(",")),
  ];
  writeFileAtomically(file, `${lines.join("\n")}\n`);
}

export const routines = (): Declaration[] => [
  func(
    "read_csv(file, count=, header=, missing_value=, n_table_header=, num_records=, record_start=, table_header=)",
    readCsv,
  ),
  func(
    "read_ascii(file, comment_symbol=, count=, data_start=, delimiter=, header=, missing_value=, num_records=, record_start=)",
    readAscii,
  ),
  procedure("write_csv, file, column, ..., header=, table_header=", writeCsv),
];
