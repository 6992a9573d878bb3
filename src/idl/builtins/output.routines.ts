// Writing text, to the screen and to files.
import { freeFormatLines, LINE_WIDTH } from "../values/default-format";
import { formattedLines } from "../text/format-writer";
import { toNumber } from "../values/convert";
import { long, type Value } from "../values/values";
import { procedure, type Call, type Declaration } from "./builtin";
import { collectionIn, itemsIn } from "../values/collections";

const STANDARD_OUTPUT = -1;
const STANDARD_ERROR = -2;

export function printedText(format: string, values: readonly Value[], width: number): string {
  if (format === "") return `${freeFormatLines(values, width).join("\n")}\n`;
  const { lines, open } = formattedLines(
    format,
    values.flatMap((value) => (collectionIn(value) && itemsIn(value)) ?? value),
  );
  return lines.join("\n") + (open ? "" : "\n");
}

/** The terminal shows control characters as question marks, which would litter a script's coloured menu. */
// eslint-disable-next-line no-control-regex
const withoutColours = (text: string) => text.replace(/\x1b\[[\d;]*m/g, "");

function printTo(call: Call, unit: number, values: readonly Value[]): void {
  const { console, units } = call.runtime;
  const format = call.text("format", "");
  if (unit === STANDARD_OUTPUT)
    return console.write(
      withoutColours(printedText(format, values, console.interactive ? console.columns : LINE_WIDTH)),
    );
  if (unit === STANDARD_ERROR) return console.note(printedText(format, values, LINE_WIDTH).replace(/\n$/, ""));
  const file = units.get(unit);
  file.writeText(printedText(format, values, file.options.width));
}

const unitsOf = (call: Call) => call.values().map(toNumber);

export const routines = (): Declaration[] => [
  procedure("print, ..., format=", (call) => printTo(call, STANDARD_OUTPUT, call.values())),
  procedure("printf, unit, ..., format=", (call) => printTo(call, call.integer(0), call.values(1))),
  procedure("get_lun, unit", (call) => call.give(0, () => long(call.runtime.units.lend()))),
  procedure("free_lun, ..., /force", (call) => unitsOf(call).forEach((unit) => call.runtime.units.free(unit))),
  procedure("close, ..., /all, /file, /force", (call) => {
    unitsOf(call).forEach((unit) => call.runtime.units.close(unit));
    if (call.flag("file")) for (let unit = 1; unit < 100; unit++) call.runtime.units.close(unit);
    if (call.flag("all")) call.runtime.units.freeAll();
  }),
  procedure("flush, ...", (call) => unitsOf(call).forEach((unit) => unit > 0 && call.runtime.units.get(unit))),
];
