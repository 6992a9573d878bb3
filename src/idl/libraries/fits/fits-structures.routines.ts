// mrdfits and mwrfits: any HDU as an array, or as an array of structures.
import type { TableColumn } from "../../../fits/table-columns";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { Frame, Scope } from "../../runtime/frames/frame";
import { Source } from "../../source";
import { namedStructure } from "../../runtime/compile/literals";
import { textsOf } from "../../values/convert";
import { fieldsOf, RecordStructure, structureOf, structuresIn } from "../../values/structures";
import { DOUBLE, FLOAT, STRING, STRUCT } from "../../values/types";
import {
  asArray,
  countOf,
  generate,
  IdlArray,
  long,
  NULL,
  Scalar,
  trimmed,
  typeOf,
  type Value,
} from "../../values/values";
import { Cards } from "./cards";
import { extensionIn, FitsFile, reportingFailure, writeFits, type NewHdu } from "./fits-file";
import { axesOf, emptyPrimary, imageHdu, readImage, setLayout } from "./images";
import { cellsByField, tableIn, tagFor, variableFields, type Field } from "./structure-tables";
import { isTable, type TableReader } from "./table-reading";
import { asciiTable, binaryTable, declareColumn } from "./table-writing";

const scaleTypeIn = (call: Call) => (call.flag("dscale") ? DOUBLE : call.flag("fscale") ? FLOAT : undefined);

/** `alias=` pairs fields with column names. */
function aliasesIn(call: Call): (readonly [tag: string, column: string])[] {
  const words = call.has("alias") ? textsOf(call.value("alias")) : [];
  if (words.length % 2 !== 0) throw call.error("alias must hold pairs of a field and a column name.");
  return words.flatMap((word, i) => (i % 2 === 0 ? [[word.trim().toLowerCase(), words[i + 1].trim()] as const] : []));
}

/** `range=` is cut to what there is; one number is a count. */
function chosenRows(call: Call, count: number): number[] | undefined {
  if (call.has("rows") && call.has("range")) throw call.error("rows and range cannot both be given.");
  if (call.has("rows")) return [...call.numbers("rows")];
  if (!call.has("range")) return undefined;
  const range = call.numbers("range");
  const first = range.length > 1 ? Math.max(range[0], 0) : 0;
  const last = Math.min(range.length > 1 ? range[1] : range[0] - 1, count - 1);
  if (last < first)
    throw call.error(`range=${range.join(":")} holds none of the ${count} row(s).`, "Rows count from 0.");
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

function noteUnscaled(call: Call, what: string): void {
  call.runtime.warnOnce(`mrdfits: ${what} as stored, without the file's scale and zero; /dscale applies them`);
}

function readTable(call: Call, table: TableReader, cards: Cards): Value {
  const rows = chosenRows(call, table.rowCount) ?? (table.rowCount > 0 ? table.rowRange() : []);
  const aliases = aliasesIn(call);
  const tags = new Map<TableColumn, string>();
  for (const column of table.columns) {
    const named = aliases.find(([, name]) => name.toUpperCase() === column.name)?.[0] ?? tagFor(column.name);
    const tag = call.flag("use_colnum") || named === "" ? `c${column.number}` : named;
    tags.set(column, [...tags.values()].includes(tag) ? `${tag}_${column.number}` : tag);
  }
  const find = (wanted: string) =>
    table.columns.find((column) => tags.get(column) === wanted.trim().toLowerCase()) ?? table.column(wanted);
  const columns = (call.has("columns") ? [...new Set(textsOf(call.value("columns")).map(find))] : table.columns).filter(
    ({ bytes }) => bytes > 0,
  );
  if (rows.length === 0 || columns.length === 0) return long(0);

  const choice = { scaleTo: scaleTypeIn(call), ignoresDims: call.flag("no_tdim"), logicalsAsText: true };
  const fields = columns.flatMap((column): Field[] => {
    const cells = table.cells(column, rows, choice);
    const tag = tags.get(column) as string;
    return column.descriptor ? variableFields(column, tag, cells, call.flag("pointer_var")) : [[tag, cells as Value[]]];
  });
  const scaledColumns = columns.filter((column) => table.isScaled(column));
  if (choice.scaleTo === undefined && scaledColumns.length > 0)
    noteUnscaled(call, `${scaledColumns.map(({ name }) => name).join(", ")} come`);
  for (const { number } of choice.scaleTo === undefined ? [] : scaledColumns) {
    cards.set(`TSCAL${number}`, 1);
    cards.set(`TZERO${number}`, 0);
  }
  call.give(
    "outalias",
    () =>
      new IdlArray(
        STRING,
        columns.flatMap((column) => [(tags.get(column) as string).toUpperCase(), column.name]),
        trimmed([2, columns.length]),
      ),
  );
  const name = call.text("structyp", "").toLowerCase();
  const fieldTags = fields.map(([tag]) => tag);
  const rowAt = (row: number) => {
    const structure = new RecordStructure(
      name,
      fieldTags,
      fields.map(([, cells]) => cells[row]),
    );
    return name === "" ? structure : namedStructure(call.runtime, structure);
  };
  return rows.length === 1 ? rowAt(0) : generate(STRUCT, [rows.length], rowAt);
}

function readAny(call: Call): Value {
  if (typeOf(call.value(0)) !== STRING)
    throw call.error("reading from a unit is not supported.", "Give the file's name and the extension.");
  const file = FitsFile.named(call.text(0));
  const hdu = file.hdu(extensionIn(call, 1));
  const cards = file.cards(hdu);
  let data: Value | undefined;
  if (isTable(cards)) data = readTable(call, tableIn(call, file, hdu), cards);
  else {
    const planes = chosenRows(call, trimmed(axesOf(cards)).at(-1) ?? 0);
    data = readImage(file, hdu, cards, { planes, unsigned: call.flag("unsigned"), scaleTo: scaleTypeIn(call) });
    if (data && ((cards.number("BSCALE") ?? 1) !== 1 || cards.number("BZERO"))) noteUnscaled(call, "the image comes");
  }
  call.give(2, () => cards.toValue());
  call.give("extnum", () => long(hdu.index));
  return data ?? long(0);
}

/** What a given header says about a column is kept only if it names the same column, or none. */
function newTable(call: Call, value: Value, cards: Cards): NewHdu {
  const { tags } = structuresIn(value)[0];
  const aliases = new Map(aliasesIn(call));
  const stated = tags.map((_, i) => cards.text(`TTYPE${i + 1}`));
  const isSame = (i: number) =>
    i < tags.length && (stated[i] === undefined || tagFor(stated[i]) === tags[i] || stated[i] === aliases.get(tags[i]));
  const scaledElsewhere = cards.lines.find(
    (line) => /^T(SCAL|ZERO)\d/.test(line) && !isSame(parseInt(line.slice(5)) - 1) && !call.flag("no_types"),
  );
  if (scaledElsewhere)
    call.runtime.warnOnce(
      "mwrfits: the header scales columns that are not in their places here, and those cards are left out",
    );
  if (!call.flag("no_types"))
    cards.remove((keyword) => /^T[A-Z]{3,4}\d+$/.test(keyword) && !isSame(Number(keyword.replace(/\D/g, "")) - 1));
  cards.remove((keyword) => /^(TBCOL\d+|BSCALE|BZERO|BLANK)$/.test(keyword));
  const names = tags.map((tag, i) => {
    if (call.flag("no_types")) return "";
    return call.flag("use_colnum")
      ? `C${i + 1}`
      : (aliases.get(tag) ?? (isSame(i) ? stated[i] : undefined) ?? tag.toUpperCase());
  });
  const cells = cellsByField(value);
  if (typeof call.optional("ascii") === "string")
    throw call.error("formats in ascii= are not supported.", "Use /ascii, which writes every digit.");
  if (call.flag("ascii")) return asciiTable(cards, names, cells);
  const listed = (key: string) => (call.has(key) ? [...call.numbers(key)] : []);
  const widths = cells.map((column, i) => {
    const bitPlace = listed("bit_cols").indexOf(i + 1);
    const bitCount = bitPlace < 0 ? undefined : (listed("nbit_cols").at(bitPlace) ?? 8 * countOf(column[0]));
    return declareColumn(cards, i + 1, column, {
      name: names[i],
      isLogical: listed("logical_cols").includes(i + 1),
      bitCount,
    });
  });
  const rowBytes = widths.reduce((sum, width) => sum + width);
  setLayout(cards, { extension: "BINTABLE", bitpix: 8, dims: [rowBytes, countOf(value)], fieldCount: tags.length });
  return binaryTable(cards, countOf(value), cells);
}

function writeAny(call: Call): void {
  const value = call.optional(0);
  const cards = Cards.from(call.optional(2));
  const table = value !== undefined && typeOf(value) === STRUCT ? newTable(call, value, cards) : undefined;
  writeFits(call, call.text(1), (openOld) => {
    const earlier = (!call.flag("create") && openOld()?.hdus) || [];
    if (table) return [...(earlier.length > 0 ? earlier : [emptyPrimary()]), table];
    // A number other than 0 is data here, where writefits takes any scalar for none.
    const image = value instanceof Scalar && value.value !== 0 ? new IdlArray(value.type, asArray(value).data) : value;
    cards.remove((keyword) => keyword === "XTENSION");
    if (earlier.length === 0) cards.set("EXTEND", true);
    return [...earlier, imageHdu(image, cards, earlier.length === 0)];
  });
  if (call.has(2)) call.give(2, () => cards.toValue());
}

/** Structures from the names of their fields and an expression for each, such as 'fltarr(3)'. */
function structuresFromText(call: Call): Value {
  const tags = textsOf(call.value(0)).map(tagFor);
  const texts = textsOf(call.value(1));
  if (tags.length !== texts.length) throw call.error("there must be one value for each name.");
  const name = call.text("structyp", "").toLowerCase();
  const source = new Source(`model = {${tags.map((tag, i) => `${tag}: ${texts[i]}`).join(", ")}}`);
  const scope = new Scope();
  const slot = scope.slotOf("model");
  const frame = new Frame(scope, scope.fill([]), source, call.frame, false);
  void call.runtime.runBlock(source, call.runtime.routines.define(source), frame);
  const anonymous = structureOf(fieldsOf(structuresIn(frame.variables[slot].value ?? NULL)[0]), name);
  const model = name === "" ? anonymous : namedStructure(call.runtime, anonymous);
  return call.integer(2) === 1 ? model : generate(STRUCT, [call.integer(2)], () => model.copy());
}

export const routines = (): Declaration[] => [
  func("mrd_struct(names, values, count, structyp=, /no_execute, /silent)", structuresFromText),
  func(
    "mrdfits(file, [extension], [header], range=, rows=, columns=, alias=, outalias=, structyp=, extnum=, status=, /fscale, /dscale, /unsigned, /use_colnum, /no_tdim, /pointer_var, /fixed_var, /emptystring, /silent)",
    (call) => reportingFailure(call, () => readAny(call)),
  ),
  procedure(
    "mwrfits, data, file, [header], /create, /ascii, alias=, logical_cols=, bit_cols=, nbit_cols=, status=, /use_colnum, /no_types, /no_comment, /no_copy, /silent",
    (call) => reportingFailure(call, () => writeAny(call)),
  ),
];
