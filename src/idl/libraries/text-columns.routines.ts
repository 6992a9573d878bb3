// The astronomy library's readers of text in columns.
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { readLines } from "../system/file-units";
import { expandFileName } from "../system/search-path";
import { leadingNumber } from "../values/convert";
import { BYTE, DOUBLE, FLOAT, INT, LONG, LONG64, STRING, TYPE_NAMES, UINT, ULONG } from "../values/types";
import type { TypeCode } from "../values/types";
import { fromNumbers, IdlArray, long } from "../values/values";

const SKIPPED = 0;
const COLUMN_TYPES: Record<string, TypeCode> = {
  a: STRING,
  b: BYTE,
  d: DOUBLE,
  e: FLOAT,
  f: FLOAT,
  g: FLOAT,
  i: INT,
  l: LONG,
  ll: LONG64,
  u: UINT,
  ul: ULONG,
  x: SKIPPED,
};

/** The type of each column up to the last one wanted. Those that the format does not reach are floats. */
function columnTypes(call: Call, wanted: number): TypeCode[] {
  const codes = call
    .text("format", "")
    .toLowerCase()
    .split(/[\s,()]+/)
    .filter(Boolean);
  const stated = codes.flatMap((code) => {
    const [, repeat, letters] = /^(\d{0,3})([a-z]+)[\d.]*$/.exec(code) ?? [];
    if (!Object.hasOwn(COLUMN_TYPES, letters))
      throw call.error(`the format code ${code} is not supported.`, "Use A, B, D, F, I, L, LL, U, UL or X.");
    return new Array<TypeCode>(Number(repeat || 1)).fill(COLUMN_TYPES[letters]);
  });
  const types: TypeCode[] = [];
  for (let left = wanted; left > 0; left -= types.at(-1) === SKIPPED ? 0 : 1) types.push(stated[types.length] ?? FLOAT);
  return types;
}

function splitterFor(call: Call): (line: string) => string[] {
  const delimiters = call.text("delimiter", " \t,");
  const separator = new RegExp(`[${delimiters.replace(/\W/g, "\\$&")}]`);
  const keepsEmpty = call.flag("preserve_null");
  return (line) =>
    (keepsEmpty ? line : line.trim())
      .split(separator)
      .flatMap((field) => (keepsEmpty || field !== "" ? field.trim() : []));
}

function chosenLines(call: Call): string[] {
  const skipped = Math.max(call.integer("skipline", 0), 0);
  return readLines(expandFileName(call.text(0))).slice(skipped, skipped + (call.integer("numline", 0) || Infinity));
}

/** Undefined unless the whole field is a number. */
function wholeNumberIn(field: string): number | undefined {
  const number = leadingNumber(field);
  return number?.length === field.length ? number.value : undefined;
}

/** The astronomy library's rdfloat, for a table that holds nothing but numbers. */
function readFloats(call: Call): void {
  const columns = call.has("columns") ? [...call.numbers("columns")] : call.args.slice(1).map((_, i) => i + 1);
  const lines = chosenLines(call).filter((line) => line.trim() !== "");
  const rows = lines.map((line) => {
    const fields = line.trim().split(/[\s,]+/);
    const numbers = columns.map((column) => wholeNumberIn(fields[column - 1] ?? ""));
    if (!numbers.includes(undefined)) return numbers as number[];
    throw call.error(
      `the line '${line.slice(0, 60)}' lacks a number.`,
      "Use skipline=, or readcol, which skips such lines.",
    );
  });
  if (rows.length === 0) throw call.error(`${call.text(0)} has no lines to read.`, "Check skipline=.");
  const type = call.flag("double") ? DOUBLE : FLOAT;
  columns.forEach((_, i) =>
    call.give(i + 1, () =>
      fromNumbers(
        type,
        rows.map((row) => row[i]),
      ),
    ),
  );
}

/** The place of each field that a Fortran format reads. */
function fixedFields(call: Call): { type: TypeCode; start: number; end: number }[] {
  let end = 0;
  return call
    .text(1)
    .toLowerCase()
    .replace(/^\s*\(|\)\s*$|\s/g, "")
    .split(",")
    .flatMap((code) => {
      const [, repeat, letter, width] = /^(\d{0,3})(x$|[adefgi](?=\d))(\d*)\.?\d*$/.exec(code) ?? [];
      if (letter === undefined)
        throw call.error(`the format code ${code} is not supported.`, "Use A, D, E, F or I with a width, or X.");
      if (letter === "x") end += Number(repeat || 1);
      const type =
        letter === "i" ? (Number(width) > 9 ? LONG64 : Number(width) > 4 ? LONG : INT) : COLUMN_TYPES[letter];
      const length = letter === "x" ? 0 : Number(repeat || 1);
      return Array.from({ length }, () => ({ type, start: end, end: (end += Number(width)) }));
    });
}

/** The astronomy library's readfmt. Blank lines, and those with a field that is not a number, are skipped. */
function readFixedColumns(call: Call): void {
  const fields = fixedFields(call).slice(0, call.args.length - 2);
  if (fields.length < call.args.length - 2) throw call.error("the format has fewer fields than there are variables.");
  const lines = chosenLines(call).filter((line) => line.trim() !== "");
  const valueIn = (line: string, { type, start, end }: (typeof fields)[number]) =>
    type === STRING ? line.slice(start, end) : wholeNumberIn(line.slice(start, end).trim() || "0");
  const rows = lines
    .map((line) => fields.map((field) => valueIn(line, field)))
    .filter((row) => !row.includes(undefined));
  if (rows.length === 0) throw call.error(`no line of ${call.text(0)} fits the format.`, "Check the widths.");
  if (!call.flag("silent"))
    call.runtime.console.note(`readfmt: ${rows.length} line(s) read, ${lines.length - rows.length} skipped.`);
  fields.forEach(({ type }, i) => {
    const values = rows.map((row) => row[i]);
    call.give(i + 2, () =>
      type === STRING ? new IdlArray(STRING, values as string[]) : fromNumbers(type, values as number[]),
    );
  });
}

/** The astronomy library's readcol: a line counts only if every wanted field of it can be read. */
function readColumns(call: Call): void {
  const file = expandFileName(call.text(0));
  const lines = chosenLines(call);
  const [types, split, comment, skipText] = [
    columnTypes(call, call.args.length - 1),
    splitterFor(call),
    call.text("comment", ""),
    call.text("stringskip", ""),
  ];
  const parse = (field: string | undefined, type: TypeCode) => {
    if (field === undefined || type === STRING || type === SKIPPED) return field;
    if (field === "") return call.flag("nan") ? NaN : 0;
    return wholeNumberIn(field);
  };
  const isWanted = (line: string) =>
    line.trim() !== "" && ![comment, skipText].some((mark) => mark !== "" && line.trimStart().startsWith(mark));
  const candidates = lines
    .filter(isWanted)
    .map(split)
    .map((fields) => types.map((type, column) => parse(fields[column], type)));
  const rows = candidates.filter((row) => !row.includes(undefined));

  call.give("count", () => long(rows.length));
  call.give("nlines", () => long(lines.length));
  const { console } = call.runtime;
  const wanted = [...types.keys()].filter((column) => types[column] !== SKIPPED);
  if (rows.length === 0)
    console.warn(
      `readcol: no line of ${file} holds ${wanted.map((column) => TYPE_NAMES[types[column]]).join(", ")}. Check format= and delimiter=.`,
    );
  else if (!call.flag("silent"))
    console.note(`readcol: ${rows.length} line(s) read from ${file}, ${candidates.length - rows.length} skipped.`);
  wanted.forEach((column, i) => {
    const values = rows.map((row) => row[column]);
    if (rows.length === 0) call.args[i + 1].value = undefined;
    else
      call.give(i + 1, () =>
        types[column] === STRING
          ? new IdlArray(STRING, values as string[])
          : fromNumbers(types[column], values as number[]),
      );
  });
}

export const routines = (): Declaration[] => [
  procedure(
    "readcol, file, column, ..., format=, delimiter=, comment=, skipline=, numline=, stringskip=, /silent, /quick, /compress, /nan, /preserve_null, count=, nlines=",
    readColumns,
  ),
  procedure("rdfloat, file, column, ..., skipline=, numline=, columns=, /double, /silent", readFloats),
  procedure("readfmt, file, format, column, ..., skipline=, numline=, /silent", readFixedColumns),
  func("numlines(file)", (call) => long(readLines(expandFileName(call.text(0))).length)),
];
