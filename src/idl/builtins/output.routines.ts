// Writing text, to the screen and to files.
import { extname } from "node:path";
import { writeFileAtomically } from "../../support/disk/atomic-file";
import { isFitsFile } from "../../support/disk/file-start";
import { localTimeText } from "../../support/time-text";
import { expandFileName } from "../system/search-path";
import { freeFormatLines, LINE_WIDTH } from "../values/default-format";
import { formattedLines } from "../text/format-writer";
import { textsOf, toNumber } from "../values/convert";
import { positionOf } from "../values/subscripts";
import { asArray, countOf, long, type Value } from "../values/values";
import { procedure, type Call, type Declaration } from "./builtin";
import { asInputOutput } from "../system/open-file";

const STANDARD_OUTPUT = -1;
const STANDARD_ERROR = -2;

function textOf(format: string, values: readonly Value[], width: number): string {
  if (format === "") return `${freeFormatLines(values, width).join("\n")}\n`;
  const { lines, open } = formattedLines(format, values);
  return lines.join("\n") + (open ? "" : "\n");
}

/** The terminal shows control characters as question marks, which would litter a script's coloured menu. */
// eslint-disable-next-line no-control-regex
const withoutColours = (text: string) => text.replace(/\x1b\[[\d;]*m/g, "");

function printTo(call: Call, unit: number, values: readonly Value[]): void {
  const { console, units } = call.runtime;
  const format = call.text("format", "");
  if (unit === STANDARD_OUTPUT)
    return console.write(withoutColours(textOf(format, values, console.interactive ? console.columns : LINE_WIDTH)));
  if (unit === STANDARD_ERROR) return console.note(textOf(format, values, LINE_WIDTH).replace(/\n$/, ""));
  const file = units.get(unit);
  file.writeText(textOf(format, values, file.options.width));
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
  if (isFitsFile(path)) throw call.error(`${path} is a FITS file, which text would destroy.`, "Choose another name.");
  asInputOutput("write", path, () => writeFileAtomically(path, [...heading, ...rows].join("")));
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
  procedure("get_lun, unit", (call) => call.give(0, () => long(call.runtime.units.lend()))),
  procedure("free_lun, ..., /force", (call) => unitsOf(call).forEach((unit) => call.runtime.units.free(unit))),
  procedure("close, ..., /all, /file, /force", (call) => {
    unitsOf(call).forEach((unit) => call.runtime.units.close(unit));
    if (call.flag("file")) for (let unit = 1; unit < 100; unit++) call.runtime.units.close(unit);
    if (call.flag("all")) call.runtime.units.freeAll();
  }),
  procedure("flush, ...", (call) => unitsOf(call).forEach((unit) => unit > 0 && call.runtime.units.get(unit))),
];
