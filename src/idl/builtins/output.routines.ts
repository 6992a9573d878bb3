// Writing text, to the screen and to files.
import fs from "node:fs";
import { extname } from "node:path";
import { withDescriptor } from "../../support/disk/atomic-file";
import { isFitsFile } from "../../support/disk/file-start";
import { localTimeText } from "../../support/time-text";
import { InputOutputError } from "../errors";
import { expandFileName } from "../system/search-path";
import { freeFormatLines, LINE_WIDTH } from "../values/default-format";
import { formattedLines } from "../text/format-writer";
import { textsOf, toNumber } from "../values/convert";
import { positionOf } from "../values/subscripts";
import { asArray, countOf, long, type Value } from "../values/values";
import { procedure, type Call, type Declaration } from "./builtin";
import { asInputOutput, readLines, type OpenFile } from "../system/file-units";

const STANDARD_OUTPUT = -1;
const STANDARD_ERROR = -2;

function textOf(format: string, values: readonly Value[], width: number): string {
  if (format === "") return `${freeFormatLines(values, width).join("\n")}\n`;
  const { lines, open } = formattedLines(format, values);
  return lines.join("\n") + (open ? "" : "\n");
}

function printTo(call: Call, unit: number, values: readonly Value[]): void {
  const { console, units } = call.runtime;
  const format = call.text("format", "");
  if (unit === STANDARD_OUTPUT)
    return console.write(textOf(format, values, console.interactive ? console.columns : LINE_WIDTH));
  if (unit === STANDARD_ERROR) return console.note(textOf(format, values, LINE_WIDTH).replace(/\n$/, ""));
  const { path, descriptor, width = LINE_WIDTH } = units.get(unit);
  if (descriptor === undefined) throw new InputOutputError(`${path} is open for reading.`, "Open it with openw.");
  const text = textOf(format, values, width);
  asInputOutput("write", path, () => fs.writeFileSync(descriptor, text));
}

function open(call: Call, openFile: (path: string) => OpenFile): void {
  const { units, system } = call.runtime;
  const path = expandFileName(call.text(1));
  const unit = call.flag("get_lun") ? units.lend() : call.integer(0);
  try {
    units.open(unit, () => openFile(path));
    if (call.flag("get_lun")) call.give(0, () => long(unit));
    call.give("error", () => long(0));
  } catch (error) {
    if (call.flag("get_lun")) units.free(unit);
    if (!(error instanceof InputOutputError) || !call.variable("error")) throw error;
    system.recordError(error.message);
    call.give("error", () => long(-1));
  }
}

function openText(call: Call, path: string, flags: string): number {
  if (isFitsFile(path)) throw call.error(`${path} is a FITS file, which text would destroy.`, "Choose another name.");
  return fs.openSync(path, flags);
}

function openToWrite(call: Call, flags: string): void {
  const width = call.integer("width", LINE_WIDTH);
  open(call, (path) => {
    const descriptor = asInputOutput("write", path, () => {
      if (flags === "a" && call.builtin.name === "openu") fs.accessSync(path);
      return openText(call, path, flags);
    });
    return { path, descriptor, position: 0, width };
  });
}

/** The astronomy library's forprint: a row for each element, as far as the shortest array goes. */
function printColumns(call: Call): void {
  const columns = call.values().map(asArray);
  const count = Math.min(...columns.map(countOf));
  const chosen = call.has("subset") ? [...call.numbers("subset")] : [...Array(count).keys()];
  const first = Math.max(call.integer("startline", 1) - 1, 0);
  const given = call.text("format", "").trim().replace(/^\$/, "");
  const format = given === "" || given.startsWith("(") ? given : `(${given})`;
  const rows = chosen.slice(first, first + call.number("numline", Infinity)).map((row) => {
    const values = columns.map((column) => column.at(positionOf(row, count)));
    return textOf(format, values, call.integer("width", LINE_WIDTH));
  });
  const destination = call.optional("textout");
  if (typeof destination !== "string") {
    if (call.integer("textout", 1) > 2) throw call.error("textout above 2 is not supported.", "Give a file name.");
    return call.runtime.console.write(rows.join(""));
  }
  const path = expandFileName(extname(destination) === "" ? `${destination}.prt` : destination);
  const comment = call.has("comment") ? textsOf(call.value("comment")) : [`FORPRINT: ${localTimeText()}`];
  const heading = call.flag("nocomment") ? [] : comment.map((line) => `${line}\n`);
  const write = (descriptor: number) => fs.writeFileSync(descriptor, [...heading, ...rows].join(""));
  asInputOutput("write", path, () => withDescriptor(openText(call, path, "w"), write));
  if (!call.flag("silent")) call.runtime.console.note(`forprint: wrote ${path}.`);
}

const unitsOf = (call: Call) => call.values().map(toNumber);

export const routines = (): Declaration[] => [
  procedure("print, ..., format=", (call) => printTo(call, STANDARD_OUTPUT, call.values())),
  procedure("printf, unit, ..., format=", (call) => printTo(call, call.integer(0), call.values(1))),
  procedure(
    "forprint, column, ..., format=, textout=, comment=, startline=, numline=, subset=, width=, /nocomment, /silent, /stdout",
    printColumns,
  ),
  procedure("openr, unit, file, /get_lun, error=", (call) =>
    open(call, (path) => ({ path, lines: readLines(path), position: 0 })),
  ),
  procedure("openw, unit, file, /get_lun, /append, width=, error=", (call) =>
    openToWrite(call, call.flag("append") ? "a" : "w"),
  ),
  procedure("openu, unit, file, /get_lun, /append, width=, error=", (call) => {
    if (!call.flag("append"))
      throw call.error("updating a file in place is not supported.", "Add /append, or use openr or openw.");
    openToWrite(call, "a");
  }),
  procedure("get_lun, unit", (call) => call.give(0, () => long(call.runtime.units.lend()))),
  procedure("free_lun, ..., /force", (call) => unitsOf(call).forEach((unit) => call.runtime.units.free(unit))),
  procedure("close, ..., /all, /force", (call) => {
    unitsOf(call).forEach((unit) => call.runtime.units.close(unit));
    if (call.flag("all")) call.runtime.units.freeAll();
  }),
  procedure("flush, ...", (call) => unitsOf(call).forEach((unit) => unit > 0 && call.runtime.units.get(unit))),
];
