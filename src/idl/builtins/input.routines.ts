// Reading text, from the keyboard and from files.
import { InputOutputError } from "../errors";
import { expandFileName } from "../system/search-path";
import { readValues } from "../text/reader";
import { leadingNumber, textsOf } from "../values/convert";
import {
  BYTE,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  LONG64,
  STRING,
  TYPE_NAMES,
  UINT,
  ULONG,
  type TypeCode,
} from "../values/types";
import { fromNumbers, IdlArray, long, NULL, scalar, zeroOf, type Variable } from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";
import { readLines, type OpenFile } from "../system/file-units";

/** An undefined variable is read as a float. */
function readInto(call: Call, variables: readonly Variable[], nextLine: () => string): void {
  if (variables.some(({ name }) => name === ""))
    throw call.error("it cannot read into an element, field or expression.", "Read into a variable, then assign.");
  const models = variables.map(({ value }) => (value === undefined || value === NULL ? zeroOf(FLOAT) : value));
  readValues(models, nextLine, call.text("format", "")).forEach((value, i) => (variables[i].value = value));
}

function readKeyboard(call: Call, args: readonly Variable[]): void {
  const [first] = args;
  const leading = args.length > 1 && first.name === "" && typeof first.value === "string" ? first.value : undefined;
  const { console, context } = call.runtime;
  context.workspace.plotter.flush();
  readInto(call, leading === undefined ? args : args.slice(1), () => console.ask(call.text("prompt", leading ?? ": ")));
}

function linesFrom(file: OpenFile): () => string {
  const { lines, path } = file;
  if (!lines) throw new InputOutputError(`${path} is open for writing.`, "Close it, and open it with openr.");
  return () => {
    if (file.position < lines.length) return lines[file.position++];
    throw new InputOutputError(`End of file in ${path}, after ${lines.length} line(s).`, "Test with eof first.");
  };
}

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

/** The astronomy library's readcol: a line counts only if every wanted field of it can be read. */
function readColumns(call: Call): void {
  const [file, skipped] = [expandFileName(call.text(0)), Math.max(call.integer("skipline", 0), 0)];
  const lines = readLines(file).slice(skipped, skipped + (call.integer("numline", 0) || Infinity));
  const [types, split, comment, skipText] = [
    columnTypes(call, call.args.length - 1),
    splitterFor(call),
    call.text("comment", ""),
    call.text("stringskip", ""),
  ];
  const parse = (field: string | undefined, type: TypeCode) => {
    if (field === undefined || type === STRING || type === SKIPPED) return field;
    if (field === "") return call.flag("nan") ? NaN : 0;
    const number = leadingNumber(field);
    return number?.length === field.length ? number.value : undefined;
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
  procedure("read, variable, ..., prompt=, format=", (call) => readKeyboard(call, call.args)),
  procedure("readf, unit, ..., prompt=, format=", (call) => {
    if (call.integer(0) === 0) readKeyboard(call, call.args.slice(1));
    else readInto(call, call.args.slice(1), linesFrom(call.runtime.units.get(call.integer(0))));
  }),
  procedure("reads, text, variable, ..., format=", (call) => {
    readInto(
      call,
      call.args.slice(1),
      linesFrom({ path: "the text given to reads", lines: textsOf(call.value(0)), position: 0 }),
    );
  }),
  func("get_kbrd([wait])", (call) => {
    call.runtime.context.workspace.plotter.flush();
    return call.number(0, 1) === 0 ? "" : (call.runtime.console.ask("")[0] ?? "\n");
  }),
  func("eof(unit)", (call) => {
    const { position, lines = [] } = call.runtime.units.get(call.integer(0));
    return scalar(INT, +(position >= lines.length));
  }),
  procedure("skip_lun, unit, count, /lines", (call) => {
    if (!call.flag("lines")) throw call.error("skipping bytes is not supported.", "Add /lines.");
    const nextLine = linesFrom(call.runtime.units.get(call.integer(0)));
    for (let left = call.integer(1); left > 0; left--) nextLine();
  }),
  procedure("point_lun, unit, position", (call) => {
    const file = call.runtime.units.get(call.integer(0));
    if (call.number(1) !== 0 || !file.lines)
      throw call.error("only going back to the start of an input file is supported.", "Use position 0.");
    file.position = 0;
  }),
  procedure(
    "readcol, file, column, ..., format=, delimiter=, comment=, skipline=, numline=, stringskip=, /silent, /quick, /nan, /preserve_null, count=, nlines=",
    readColumns,
  ),
];
