// The astronomy library's routines that take a table a column at a time: fxb*, tbget and ftab_ext.
import path from "node:path";
import type { TableColumn } from "../../../fits/table-columns";
import { packValue } from "../../values/raw-values";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import type { Runtime } from "../../runtime/runtime";
import { requireNotInput } from "../../system/output-guard";
import { expandFileName } from "../../system/search-path";
import { single, textsOf } from "../../values/convert";
import { DOUBLE, FLOAT, STRING, type Numbers } from "../../values/types";
import { asArray, copyOf, countOf, IdlArray, long, trimmed, typeOf, type Value } from "../../values/values";
import { Cards } from "./cards";
import { extensionIn, FitsFile, reporting, requireOld, writeFits } from "./fits-file";
import { tableIn } from "./structure-tables";
import { binaryColumns, TableReader } from "./table-reading";
import { binaryTable, declareColumn } from "./table-writing";

/** A table between `fxbcreate` and `fxbfinish`. The file is not touched until it is finished. */
interface TableDraft {
  readonly path: string;
  readonly cards: Cards;
  readonly columns: readonly TableColumn[];
  readonly rowCount: number;
  readonly cells: (Value | undefined)[][];
}

const openTables = new WeakMap<Runtime, Map<number, TableReader | TableDraft>>();

function tablesOf({ runtime }: Call): Map<number, TableReader | TableDraft> {
  const tables = openTables.get(runtime) ?? new Map<number, TableReader | TableDraft>();
  openTables.set(runtime, tables);
  return tables;
}

function register(call: Call, table: TableReader | TableDraft): void {
  const unit = call.runtime.units.lend();
  tablesOf(call).set(unit, table);
  call.give(0, () => long(unit));
}

function release(call: Call): void {
  tablesOf(call).delete(call.integer(0));
  call.runtime.units.free(call.integer(0));
}

function readerIn(call: Call): TableReader {
  const table = tablesOf(call).get(call.integer(0));
  if (table instanceof TableReader) return table;
  throw call.error(`no table is open for reading on unit ${call.integer(0)}.`, "Open one with fxbopen.");
}

function draftIn(call: Call): TableDraft {
  const table = tablesOf(call).get(call.integer(0));
  if (table && !(table instanceof TableReader)) return table;
  throw call.error(`no table is being written on unit ${call.integer(0)}.`, "Start one with fxbcreate.");
}

/** The column over some rows, scaled unless /noscale is set. One row alone has no dimension for the rows. */
function columnValue(call: Call, table: TableReader, column: TableColumn, rows: readonly number[]): Value {
  const isFine = ["TSCAL", "TZERO"].some((key) => typeOf(table.source.cards.get(key + column.number)) === DOUBLE);
  const choice = { scaleTo: call.flag("noscale") ? undefined : isFine || "JK".includes(column.type) ? DOUBLE : FLOAT };
  if (column.descriptor && rows.length > 1)
    throw call.error(`${column.name} varies in length.`, "Read one row at a time, or use mrdfits.");
  const all = rows.length > 1 ? table.values(column, rows, choice) : undefined;
  const value = all ? new IdlArray(all.type, all.data, trimmed(all.dims)) : table.cells(column, rows, choice)[0];
  if (value === undefined)
    throw call.error(`${column.name} is empty in that row.`, "Use mrdfits, which gives the lengths.");
  if (!call.has("nanvalue")) return value;
  const array = asArray(value);
  (array.data as Numbers).forEach((number, i) => Number.isNaN(number) && (array.data[i] = call.number("nanvalue")));
  return value instanceof IdlArray ? array : array.at(0);
}

/** The fxb routines count rows from 1, and take one or a first and a last. */
function rowRangeIn(call: Call, table: TableReader, key: number | string): number[] {
  const range = call.has(key) ? call.numbers(key) : [1, table.rowCount];
  const first = range[0];
  const last = range[range.length - 1];
  if (range.length > 2 || last < first)
    throw call.error("give one row, or the first and the last.", "Rows count from 1.");
  return table.rowRange(first - 1, last - 1);
}

/** The others take a list of rows counted from 0, where -1 is all. */
function rowListIn(call: Call, table: TableReader, key: number | string): number[] {
  return call.has(key) && call.numbers(key)[0] !== -1 ? [...call.numbers(key)] : table.rowRange();
}

function giveColumns(call: Call, table: TableReader, names: readonly string[], rows: readonly number[]): void {
  const values = names.map((name) => columnValue(call, table, table.column(name), rows));
  values.forEach((value, i) => call.give(2 + i, () => value));
}

function openTable(call: Call): void {
  const file = FitsFile.named(call.text(1));
  const table = tableIn(call, file, file.hdu(extensionIn(call, 2)));
  call.give(3, () => table.source.cards.toValue());
  register(call, table);
}

const COLUMN_KEYWORDS = [
  "tunit",
  "tscal",
  "tzero",
  "tnull",
  "tdisp",
  "tdmin",
  "tdmax",
  "tdesc",
  "trota",
  "trpix",
  "trval",
  "tdelt",
  "tcuni",
];

function addColumn(call: Call): void {
  const cards = Cards.from(call.value(1));
  if (cards.text("XTENSION") !== "BINTABLE")
    throw call.error("the header is not that of a binary table.", "Start it with fxbhmake.");
  const number = (cards.number("TFIELDS") ?? 0) + 1;
  const width = declareColumn(cards, number, [call.value(2)], {
    name: call.text(3, ""),
    isLogical: call.flag("logical"),
    bitCount: call.integer("bit", 0) || undefined,
    isVariable: call.flag("variable"),
    omitsDims: call.flag("no_tdim"),
  });
  if (call.has(3) && call.has(4)) cards.set(`TTYPE${number}`, call.text(3), call.text(4));
  for (const key of COLUMN_KEYWORDS) if (call.has(key)) cards.set(key.toUpperCase() + number, single(call.value(key)));
  cards.set("TFIELDS", number);
  cards.set("NAXIS1", (cards.number("NAXIS1") ?? 0) + width);
  call.give(0, () => long(number));
  call.give(1, () => cards.toValue());
}

function createTable(call: Call): void {
  const file = new FitsFile(path.resolve(expandFileName(call.text(1))));
  requireNotInput(call.runtime.context.workspace, file.path);
  const cards = Cards.from(call.value(2));
  const columns = binaryColumns(cards, "the header");
  register(call, {
    path: file.path,
    cards,
    columns,
    rowCount: cards.number("NAXIS2") ?? 0,
    cells: columns.map(() => []),
  });
  call.give(3, () => long(file.hdus.length));
}

function storeCell(call: Call, draft: TableDraft, wanted: string, row: number, value: Value): void {
  const name = wanted.trim().toUpperCase();
  const column = draft.columns.find((candidate) => candidate.name === name) ?? draft.columns[Number(name) - 1];
  if (!column) throw call.error(`the table has no column ${name}.`, "Add it with fxbaddcol before fxbcreate.");
  if (!(row >= 1 && row <= draft.rowCount))
    throw call.error(`there is no row ${row}.`, `Rows run from 1 to ${draft.rowCount}.`);
  let cell = copyOf(value);
  // A string is as wide as the sample that fxbaddcol saw.
  if (typeof cell === "string" && !column.descriptor && cell.trimEnd().length > column.repeat) {
    call.runtime.warnOnce(
      `${call.builtin.name}: text is cut to the ${column.repeat} characters of the column ${column.name}`,
    );
    cell = cell.slice(0, column.repeat);
  }
  draft.cells[column.number - 1][row - 1] = cell;
}

function writeColumns(call: Call): void {
  const draft = draftIn(call);
  const range = call.has("row") ? call.numbers("row") : [1, draft.rowCount];
  const rowCount = range[range.length - 1] - range[0] + 1;
  textsOf(call.value(1)).forEach((name, i) => {
    const array = asArray(call.value(2 + i));
    const size = countOf(array) / rowCount;
    if (!Number.isInteger(size)) throw call.error(`the values for ${name.trim()} do not fill ${rowCount} rows evenly.`);
    for (let row = 0; row < rowCount; row++) {
      const cell =
        size === 1 ? array.at(row) : new IdlArray(array.type, array.data.slice(row * size, (row + 1) * size));
      storeCell(call, draft, name, range[0] + row, cell);
    }
  });
}

function finishTable(call: Call): void {
  const { path, cards, rowCount, cells } = draftIn(call);
  const table = binaryTable(cards, rowCount, cells);
  writeFits(call, path, (openOld) => [...requireOld(call, openOld(), path).hdus, table]);
  release(call);
}

/** From the header and the bytes that `readfits` gives for a table. */
function columnOfBytes(call: Call): Value {
  const bytes = packValue(call.value(1), false);
  const read = (start: number, length: number) => {
    if (start + length <= bytes.length) return Buffer.from(bytes.subarray(start, start + length));
    throw call.error(
      "the table has fewer bytes than its header describes.",
      "Use mrdfits for variable-length columns.",
    );
  };
  const source = { path: "the table", index: 1, cards: Cards.from(call.value(0)), read };
  const table = new TableReader(source, (message) => call.runtime.warnOnce(message));
  return columnValue(call, table, table.column(call.text(2)), rowListIn(call, table, 3));
}

function extractColumns(call: Call): void {
  const file = FitsFile.named(call.text(0));
  const table = tableIn(call, file, file.hdu(extensionIn(call, "exten_no", 1)));
  giveColumns(
    call,
    table,
    textsOf(call.value(1)).flatMap((names) => names.split(",")),
    rowListIn(call, table, "rows"),
  );
}

function columnNumber(call: Call): Value {
  const name = call.text(1).trim().toUpperCase();
  const table = readerIn(call);
  return long(
    typeOf(call.value(1)) === STRING
      ? (table.columns.find((column) => column.name === name)?.number ?? 0)
      : table.column(name).number,
  );
}

export const routines = (): Declaration[] => [
  procedure("fxbopen, unit, file, extension, [header], errmsg=", reporting(openTable)),
  procedure(
    "fxbread, unit, data, column, [row], nanvalue=, /noscale, errmsg=",
    reporting((call) => {
      const table = readerIn(call);
      call.give(1, () => columnValue(call, table, table.column(call.text(2)), rowRangeIn(call, table, 3)));
    }),
  ),
  procedure(
    "fxbreadm, unit, columns, data, ..., row=, nanvalue=, /noscale, buffersize=, errmsg=",
    reporting((call) =>
      giveColumns(call, readerIn(call), textsOf(call.value(1)), rowRangeIn(call, readerIn(call), "row")),
    ),
  ),
  procedure(
    "fxbclose, unit, errmsg=",
    reporting((call) => readerIn(call) && release(call)),
  ),
  func("fxbheader(unit)", (call) => readerIn(call).source.cards.toValue()),
  func("fxbcolnum(unit, column)", columnNumber),
  procedure(
    `fxbaddcol, index, header, sample, [name], [comment], ${COLUMN_KEYWORDS.join("=, ")}=, bit=, /logical, /variable, /no_tdim, errmsg=`,
    reporting(addColumn),
  ),
  procedure("fxbcreate, unit, file, header, [extension], errmsg=", reporting(createTable)),
  procedure(
    "fxbwrite, unit, data, column, row, errmsg=",
    reporting((call) => storeCell(call, draftIn(call), call.text(2), call.integer(3), call.value(1))),
  ),
  procedure("fxbwritm, unit, columns, data, ..., row=, buffersize=, errmsg=", reporting(writeColumns)),
  procedure("fxbfinish, unit, errmsg=", reporting(finishTable)),
  func("tbget(header, table, column, [rows], /noscale)", columnOfBytes),
  func("ftget(header, table, column, [rows])", columnOfBytes),
  procedure("ftab_ext, file, columns, data, ..., rows=, exten_no=", extractColumns),
];
