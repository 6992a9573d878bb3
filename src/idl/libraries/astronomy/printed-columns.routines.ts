import { extname } from "node:path";
import { writeFileAtomically } from "../../../support/disk/atomic-file";
import { isFitsFile } from "../../../support/disk/file-start";
import { localTimeText } from "../../../support/time-text";
import { procedure, type Call, type Declaration } from "../../builtins/builtin";
import { printedText } from "../../builtins/output.routines";
import { asInputOutput } from "../../system/open-file";
import { expandFileName } from "../../system/search-path";
import { textsOf } from "../../values/convert";
import { LINE_WIDTH } from "../../values/default-format";
import { positionOf } from "../../values/subscripts";
import { asArray, countOf } from "../../values/values";

/** A row for each element, as far as the shortest array goes. */
function printColumns(call: Call): void {
  const columns = call.values().map(asArray);
  const count = Math.min(...columns.map(countOf));
  const chosen = call.has("subset") ? [...call.numbers("subset")] : [...Array(count).keys()];
  const first = Math.max(call.integer("startline", 1) - 1, 0);
  const given = call.text("format", "").trim().replace(/^\$/, "");
  const format = given === "" || given.startsWith("(") ? given : `(${given})`;
  const rows = chosen.slice(first, first + call.number("numline", Infinity)).map((row) => {
    const values = columns.map((column) => column.at(positionOf(row, count)));
    return printedText(format, values, call.integer("width", LINE_WIDTH));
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

export const routines = (): Declaration[] => [
  procedure(
    "forprint, column, ..., format=, textout=, comment=, startline=, numline=, subset=, width=, /nocomment, /silent, /stdout",
    printColumns,
  ),
];
