// Colour tables and colours by name.
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { asStrings, textsOf, toNumber } from "../../values/convert";
import { BYTE, INT, LONG, STRING } from "../../values/types";
import { dimsOf, fromNumbers, IdlArray, long, type Value } from "../../values/values";
import { drawing, Drawing } from "../drawing/keywords";
import { colourNames, packed, partsOf } from "../state/colour-names";
import { colourTable, TABLE_COUNT, TABLE_SIZE } from "../state/colour-tables";

const STAND_IN_TABLE = 33;
/** Lifts a colour above the indices, so that red is not taken for entry 255 of the table. */
const NOT_AN_INDEX = 2 ** 24;
const GBTIDL_COLOURS = "black red orange green forest yellow cyan blue magenta purple gray white".split(" ");

function loadTable(given: Drawing): void {
  const { call, graphics } = given;
  const number = call.integer(0, call.builtin.name === "loadct" ? NaN : 0);
  if (!(number >= 0 && number < TABLE_COUNT))
    throw call.error("it needs the number of a table.", `Give one from 0 to ${TABLE_COUNT - 1}.`);
  const own = colourTable(number);
  if (!own)
    call.runtime.warnOnce(`Colour table ${number} is not built in, so table ${STAND_IN_TABLE} stands in for it`);
  const bottom = Math.min(TABLE_SIZE - 1, Math.max(0, call.integer("bottom", 0)));
  const count = Math.max(1, Math.min(TABLE_SIZE - bottom, call.integer("ncolors", TABLE_SIZE)));
  const [first, last] = call.has("clip") ? given.samples("clip") : [0, TABLE_SIZE - 1];
  const indices = Array.from({ length: count }, (_, i) =>
    Math.floor(first + (i * (last - first)) / Math.max(1, count - 1)),
  );
  if (call.flag("reverse")) indices.reverse();
  const levels = (own ?? colourTable(STAND_IN_TABLE) ?? []).map((part) => indices.map((index) => part[index]));
  if (call.variable("rgb_table")) call.give("rgb_table", () => fromNumbers(BYTE, levels.flat(), [count, 3]));
  else graphics.table.load(levels, bottom);
}

/** A number that draws the colour on the present device. With an index, the colour is also loaded there. */
function colourByName(call: Call): Value {
  const { graphics } = new Drawing(call);
  if (call.flag("names")) return new IdlArray(STRING, colourNames());
  const given = call.optional(0) ?? "opposite";
  const colours = textsOf(asStrings(given)).map((name) => graphics.resolve(name));
  const parts = [0, 1, 2].map((part) => colours.map((colour) => partsOf(colour)[part]));
  if (call.flag("triple"))
    return fromNumbers(INT, parts.flat(), call.flag("row") ? [3 * colours.length] : [colours.length, 3]);
  const isDecomposed = call.has("decomposed") ? call.flag("decomposed") : graphics.device.isDecomposed;
  if (isDecomposed) return fromNumbers(LONG, colours, dimsOf(given));
  if (!call.has(1))
    return fromNumbers(
      LONG,
      colours.map((colour) => colour + NOT_AN_INDEX),
      dimsOf(given),
    );
  const start = Math.max(0, Math.min(TABLE_SIZE - colours.length, call.integer(1)));
  graphics.table.load(parts, start);
  return fromNumbers(
    LONG,
    colours.map((_, i) => start + i),
    dimsOf(given),
  );
}

function packedColour(call: Call): Value {
  const parts = call.numbers(0);
  const count = parts.length / 3;
  if (!Number.isInteger(count)) throw call.error("it needs a red, a green and a blue.");
  const colours = Array.from({ length: count }, (_, i) => packed(parts[i], parts[count + i], parts[2 * count + i]));
  return count === 1 ? long(colours[0]) : fromNumbers(LONG, colours);
}

export const routines = (): Declaration[] => [
  drawing("loadct, [table], ncolors=, bottom=, rgb_table=, /silent", loadTable),
  drawing("cgloadct, [table], ncolors=, bottom=, rgb_table=, clip=, /reverse, /silent", loadTable),
  ...["cgcolor", "fsc_color", "getcolor"].map((name) =>
    func(`${name}([name], [index], /triple, /row, /names, decomposed=, /brewer, /nodisplay)`, colourByName),
  ),
  ...["cgcolor24", "color24"].map((name) => func(`${name}(triple)`, packedColour)),
  // GBTIDL's colours are always defined, and draw as themselves on every device.
  drawing("setcolors, names=, values=, /system_variables, /silent", ({ call }) => {
    call.give("names", () => new IdlArray(STRING, [...GBTIDL_COLOURS]));
    call.give(
      "values",
      () =>
        new IdlArray(
          LONG,
          Int32Array.from(GBTIDL_COLOURS, (name) => toNumber(call.runtime.system.read(name))),
        ),
    );
  }),
];
