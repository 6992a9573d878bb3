// Images and colour tables.
import { func, type Call, type Declaration } from "../builtins/builtin";
import { systemVariable } from "../builtins/globals";
import { isSet } from "../values/convert";
import { BYTE, DOUBLE, FLOAT } from "../values/types";
import { dimsOf, fromNumbers, long, typeOf, type Value } from "../values/values";
import { converted, point, systemOf } from "./drawing/coordinates";
import {
  argumentAsPicture,
  byteScaled,
  drawPicture,
  pictureOf,
  readWindow,
  withRowsReversed,
  writePicture,
  type Picture,
} from "./drawing/images";
import { COORDINATES, drawing, Drawing } from "./drawing/keywords";
import { TABLE_SIZE } from "./state/colour-tables";
import { ColourTable } from "./state/device";

const TV_KEYWORDS = `true=, /order, xsize=, ysize=, /inches, /centimeters, ${COORDINATES}`;

function scaledBytes(call: Call): Uint8Array {
  const isBytscl = call.builtin.name === "bytscl";
  const [low, high] = ["min", "max"].map((name, i) => {
    const key = isBytscl && call.has(i + 1) ? i + 1 : name;
    return call.optionalNumber(key);
  });
  const areWhole = typeOf(call.value(0)) !== FLOAT && typeOf(call.value(0)) !== DOUBLE;
  const top = Math.min(TABLE_SIZE - 1, call.integer("top", TABLE_SIZE - 1));
  return byteScaled(call.numbers(0), { low, high, top, areWhole });
}

/** On a screen a pixel is a pixel. On paper the image has the size that is asked for, or fills the page. */
function show(given: Drawing, bytes: ArrayLike<number>): void {
  const { call, graphics } = given;
  const { size, unitsPerCm } = graphics.device;
  const picture = argumentAsPicture(
    given.withDefaults({ order: call.runtime.system.read("order") }),
    bytes,
    call.integer("true", 0),
  );
  const unit = call.flag("inches") ? 2.54 * unitsPerCm : call.flag("centimeters") ? unitsPerCm : 1;
  const system = systemOf(given, "device");
  const inDevice = (x: number, y: number) => converted(graphics, point(x * unit, y * unit), system, "device");
  const [x, y] = call.args.length > 2 ? [call.number(1), call.number(2)] : [0, 0];
  const corner = call.args.length > 2 ? inDevice(x, y) : point(0, 0);
  let { columns: width, rows: height } = picture;
  if (graphics.device === graphics.postScript) {
    const far = inDevice(x + call.number("xsize", NaN), y + call.number("ysize", NaN));
    const scales = [(far.x[0] - corner.x[0]) / width, (far.y[0] - corner.y[0]) / height];
    const usual = scales.find(Number.isFinite) ?? Math.min(size.width / width, size.height / height);
    width *= scales[0] || usual;
    height *= scales[1] || usual;
  }
  if (call.args.length === 2) {
    // Numbered places fill the window from its upper left corner.
    const across = Math.max(1, Math.floor(size.width / width));
    corner.x[0] = (call.integer(1) % across) * width;
    corner.y[0] = size.height - (Math.floor(call.integer(1) / across) + 1) * height;
  }
  const edges = (start: number, length: number, whole: number) => [start / whole, (start + length) / whole] as const;
  drawPicture(graphics, picture, edges(corner.x[0], width, size.width), edges(corner.y[0], height, size.height));
}

/** Without `true`, a pixel is its brightest part, or on a device that takes indices the nearest entry of the table. */
function readPixels(call: Call): Value {
  const { graphics } = new Drawing(call);
  const whole = readWindow(graphics);
  const isTopFirst = isSet(call.optional("order") ?? call.runtime.system.read("order"));
  const { rgb } = isTopFirst ? withRowsReversed(whole) : whole;
  const [left, bottom] = [0, 1].map((i) => call.integer(i, 0));
  const columns = call.integer(2, whole.columns - left);
  const rows = call.integer(3, whole.rows - bottom);
  if (!(left >= 0 && bottom >= 0 && left + columns <= whole.columns && bottom + rows <= whole.rows))
    throw call.error(
      "the rectangle reaches outside the window.",
      `The window is ${whole.columns} by ${whole.rows} pixels.`,
    );
  const firstRow = isTopFirst ? whole.rows - bottom - rows : bottom;
  const at = (pixel: number, part: number) =>
    rgb[3 * ((firstRow + Math.floor(pixel / columns)) * whole.columns + left + (pixel % columns)) + part];
  const count = columns * rows;
  const dimension = call.integer("true", 0);
  if (dimension === 0) {
    const single = graphics.device.isDecomposed ? Math.max : nearestEntry(graphics.table);
    return fromNumbers(
      BYTE,
      new Uint8Array(count).map((_, i) => single(at(i, 0), at(i, 1), at(i, 2))),
      [columns, rows],
    );
  }
  const stride = [1, columns, count][dimension - 1];
  if (!stride) throw call.error("true must be 1, 2 or 3.");
  const bytes = new Uint8Array(3 * count).map((_, i) =>
    at(Math.floor(i / (3 * stride)) * stride + (i % stride), Math.floor(i / stride) % 3),
  );
  return fromNumbers(BYTE, bytes, [columns, rows].toSpliced(dimension - 1, 0, 3));
}

function nearestEntry({ levels }: ColourTable): (...parts: number[]) => number {
  const known = new Map<number, number>();
  return (...parts) => {
    const key = parts.reduce((sum, part) => sum * 256 + part);
    if (!known.has(key)) {
      const distances = Array.from(levels[0], (_, index) =>
        Math.hypot(...parts.map((part, i) => part - levels[i][index])),
      );
      known.set(key, distances.indexOf(Math.min(...distances)));
    }
    return known.get(key) ?? 0;
  };
}

function writePng(given: Drawing): void {
  const { call, graphics } = given;
  const dims = dimsOf(call.value(1));
  const table = new ColourTable();
  if (call.args.length > 2 && dims.length < 3) table.load([2, 3, 4].map((i) => call.numbers(i)));
  const picture: Picture = pictureOf(given, call.numbers(1), dims, dims.length === 3 ? 1 : 0, table);
  writePicture(graphics, picture, call.text(0));
}

function loadColours(given: Drawing): void {
  const {
    call,
    graphics: { table },
  } = given;
  const isOneArray = call.args.length < 3;
  const start = Math.max(0, Math.min(TABLE_SIZE - 1, call.integer(isOneArray ? 1 : 3, 0)));
  if (call.flag("get")) {
    const parts = table.levels.map((levels) => Array.from(levels.subarray(start)));
    if (isOneArray) call.give(0, () => fromNumbers(BYTE, parts.flat(), [TABLE_SIZE - start, 3]));
    else parts.forEach((part, i) => call.give(i, () => fromNumbers(BYTE, part)));
    return;
  }
  const first = given.samples(0);
  if (isOneArray && first.length % 3 !== 0) throw call.error("one array must have three columns: red, green and blue.");
  const third = first.length / 3;
  table.load(
    [0, 1, 2].map((i) => (isOneArray ? first.subarray(i * third, (i + 1) * third) : given.samples(i))),
    start,
  );
}

export const routines = (): Declaration[] => [
  systemVariable("order", () => long(0)),
  drawing(`tv, image, [x], [y], ${TV_KEYWORDS}`, (given) => show(given, given.call.numbers(0))),
  drawing(`tvscl, image, [x], [y], top=, /nan, ${TV_KEYWORDS}`, (given) => show(given, scaledBytes(given.call))),
  drawing("tvlct, red, [green], [blue], [start], /get", loadColours),
  drawing("write_png, file, image, [red], [green], [blue], /order, /verbose", writePng),
  func("tvrd([x], [y], [columns], [rows], true=, /order)", readPixels),
  func("bytscl(array, [min], [max], min=, max=, top=, /nan)", (call) =>
    fromNumbers(BYTE, scaledBytes(call), dimsOf(call.value(0))),
  ),
];
