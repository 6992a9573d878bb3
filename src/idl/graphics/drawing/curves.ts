// Lines, symbols, fills and text, with the look that the keywords give them.
import { DASHES, type CurveLayer, type TextLayer } from "../../../plot/figure";
import { textWidth } from "../../../plot/paint/surface";
import { isSorted } from "../../../plot/ranges";
import { spansInside } from "../../../plot/trace";
import { FLOAT } from "../../values/types";
import { scalar } from "../../values/values";
import type { ColourChoice } from "../state/graphics";
import { FONT_SIZE_PER_CHARACTER_WIDTH } from "../state/sheet";
import { converted, draw, point, pointsOf, systemOf, type Mark, type Points, type System } from "./coordinates";
import { startPlot } from "./frame";
import { cyclic, type Drawing } from "./keywords";
import { CIRCLE, coyoteShape, IDL_SYMBOLS } from "./symbols";

const USER_SYMBOL = 8;
const HISTOGRAM = 10;
/** A text layer of size 1 is a little smaller than the labels of the axes, which is what charsize=1 means. */
const TEXT_SIZE = 1 / 0.9;
/** Letters whose strokes are this thick are drawn bold. */
const BOLD_THICKNESS = 2;
const MOST_HATCHES = 2000;

export type CurveLook = Omit<CurveLayer, "kind" | "x" | "y">;

export function lookOf(drawing: Drawing, colour: ColourChoice | undefined = drawing.colours()[0]): CurveLook {
  const { graphics, call } = drawing;
  const psym = Math.trunc(drawing.number("psym"));
  const number = Math.abs(psym);
  // Until usersym is called, symbol 8 is the disc that most scripts make of it.
  const user =
    number === USER_SYMBOL ? (graphics.userSymbol ?? { shape: { corners: CIRCLE, filled: true } }) : undefined;
  const shape = user?.shape ?? coyoteShape(number);
  const symbol = IDL_SYMBOLS[number - 1];
  if (!shape && !symbol && number !== 0 && number !== HISTOGRAM)
    throw call.error(
      `there is no symbol ${psym}.`,
      "psym runs from 0 to 10, and on to 46 with the Coyote library's symbols.",
    );
  const isMarksOnly = psym > 0 && number !== HISTOGRAM;
  return {
    style: number === HISTOGRAM ? "histogram" : psym === 0 ? "line" : isMarksOnly ? "points" : "connected",
    symbol,
    shape,
    symbolSize: drawing.factor("symsize"),
    thickness: (isMarksOnly && user?.thickness) || drawing.factor("thick"),
    dash: DASHES[Math.max(0, Math.trunc(drawing.number("linestyle"))) % DASHES.length],
    colour: graphics.ink((isMarksOnly ? user?.colour : undefined) ?? colour),
  };
}

export const curveThrough = ({ x, y }: Points, look: CurveLook): CurveLayer => ({ kind: "curve", x, y, ...look });

/** The points of plot and oplot. With one array, x is its index. Of two that differ in length, the longer is cut. */
export function plottedPoints(drawing: Drawing, count = drawing.call.args.length): Points {
  const values = drawing.samples(count - 1);
  const places = count > 1 ? drawing.samples(0) : values.map((_, i) => i);
  const length = Math.min(places.length, values.length);
  return { x: places.subarray(0, length), y: values.subarray(0, length) };
}

/** Applies min_value, max_value, nsum and /polar. */
function prepared(drawing: Drawing, points: Points): Points {
  const { call } = drawing;
  const [least, most] = [call.number("min_value", -Infinity), call.number("max_value", Infinity)];
  const group = Math.max(1, Math.trunc(drawing.number("nsum")));
  const averaged = (values: Float64Array) =>
    new Float64Array(Math.ceil(values.length / group)).map((_, i) => {
      const members = values.subarray(i * group, (i + 1) * group);
      return members.reduce((sum, value) => sum + value) / members.length;
    });
  const kept = points.y.map((value) => (value >= least && value <= most ? value : NaN));
  const [x, y] = group > 1 ? [points.x, kept].map(averaged) : [points.x, kept];
  if (!call.flag("polar")) return { x, y };
  return { x: x.map((radius, i) => radius * Math.cos(y[i])), y: x.map((radius, i) => radius * Math.sin(y[i])) };
}

export function overplot(drawing: Drawing, given: Points): void {
  const { call } = drawing;
  const points = prepared(drawing, given);
  const label = call.has("label") ? drawing.texts(call.value("label"))[0] : undefined;
  const curve = curveThrough(points, { ...lookOf(drawing), sorted: isSorted(points.x), label });
  draw(drawing, [curve], "data", { isClipped: true });
}

/** The axes fit `extent`, which by default is the points themselves. */
export function plot(drawing: Drawing, points: Points, extent?: Points): void {
  // This refuses a wrong symbol or colour while the earlier plot still stands.
  lookOf(drawing);
  startPlot(drawing, extent ?? prepared(drawing, points));
  if (!drawing.call.flag("nodata")) overplot(drawing, points);
}

/** IDL's PLOTS, which takes a colour and a size for each point. */
export function polyline(drawing: Drawing): void {
  const { call, graphics } = drawing;
  const system = systemOf(drawing);
  let points = pointsOf(drawing);
  const end = converted(graphics, point(points.x.at(-1) ?? NaN, points.y.at(-1) ?? NaN), system, "normal");
  if (call.flag("continue")) {
    const start = converted(
      graphics,
      point(graphics.lastPlaces.line[0], graphics.lastPlaces.line[1]),
      "normal",
      system,
    );
    points = { x: Float64Array.from([start.x[0], ...points.x]), y: Float64Array.from([start.y[0], ...points.y]) };
  }
  const look = lookOf(drawing);
  const colours = drawing.colours();
  const sizes = drawing.numbers("symsize");
  graphics.lastPlaces.line = [end.x[0], end.y[0]];
  if (points.x.length === 1 && look.style === "line") return;
  if (colours.length <= 1 && sizes.length === 1) return draw(drawing, [curveThrough(points, look)], system);
  const pieces = Array.from(points.x).flatMap((_, i) => {
    const own = { ...look, colour: graphics.ink(cyclic(colours, i)), symbolSize: cyclic(sizes, i) || 1 };
    const from = (start: number) => ({ x: points.x.slice(start, i + 1), y: points.y.slice(start, i + 1) });
    const line = look.style !== "points" && i > 0 ? [curveThrough(from(i - 1), { ...own, style: "line" })] : [];
    return look.symbol || look.shape ? [...line, curveThrough(from(i), { ...own, style: "points" })] : line;
  });
  draw(drawing, pieces, system);
}

/** Separate straight lines, each given as x0, y0, x1, y1. */
export function segments(ends: readonly (readonly number[])[], look: CurveLook): CurveLayer {
  const along = (side: number) => Float64Array.from(ends.flatMap((line) => [line[side], line[side + 2], NaN]));
  return curveThrough({ x: along(0), y: along(1) }, { ...look, style: "line" });
}

/** IDL's POLYFILL: a solid fill, or with /line_fill parallel lines that are `spacing` centimetres apart. */
export function fill(drawing: Drawing, points: Points, system: System, options?: { isClipped: boolean }): void {
  const { call, graphics } = drawing;
  if (!call.flag("line_fill") && !call.has("orientation") && !call.has("spacing"))
    return draw(drawing, [{ kind: "area", ...points, colour: graphics.paint(drawing.colours()[0]) }], system, options);
  const angle = (call.number("orientation", 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const { x, y } = converted(graphics, points, system, "device");
  // Turned so that the lines are level.
  const outline = Array.from(x).flatMap((_, i) =>
    Number.isFinite(x[i] + y[i]) ? [x[i] * cos + y[i] * sin, y[i] * cos - x[i] * sin] : [],
  );
  const reach = Math.hypot(graphics.device.size.width, graphics.device.size.height);
  const spacing = Math.max(
    (2 * reach) / MOST_HATCHES,
    (call.number("spacing", 0) || 0.15) * graphics.device.unitsPerCm,
  );
  const lines: number[][] = [];
  for (let level = -reach; level < reach; level += spacing) {
    for (const span of spansInside([outline], level))
      lines.push(span.flatMap((along) => [along * cos - level * sin, along * sin + level * cos]));
  }
  const hatches = segments(lines, lookOf(drawing.with({ psym: 0 })));
  const inSystem = converted(
    graphics,
    { x: Float64Array.from(hatches.x), y: Float64Array.from(hatches.y) },
    "device",
    system,
  );
  draw(drawing, [{ ...hatches, ...inSystem }], system, options);
}

/** IDL's XYOUTS. Without a place, the text goes on from where the last ended. */
export function write(drawing: Drawing): void {
  const { call, graphics } = drawing;
  if (call.args.length === 2) throw call.error("it needs x, y and the text, or the text alone.");
  const hasPlace = call.args.length > 1;
  const system = hasPlace ? systemOf(drawing) : "normal";
  const points = hasPlace ? pointsOf(drawing) : point(graphics.lastPlaces.text[0], graphics.lastPlaces.text[1]);
  const texts = drawing.texts(call.value(hasPlace ? 2 : 0));
  const [alignments, angles] = ["alignment", "orientation"].map((name) => drawing.list(name, 0));
  const sizes = call.has("size") ? drawing.list("size", 1) : drawing.numbers("charsize");
  const colours = drawing.colours();
  const { size: page, character } = graphics.device;
  const marks: Mark[] = [];
  let width = 0;
  points.x.forEach((x, i) => {
    const [text, size, alignment, angleDeg] = [
      cyclic(texts, i),
      cyclic(sizes, i) || 1,
      cyclic(alignments, i),
      cyclic(angles, i),
    ];
    const fontSize = Math.abs(size) * character[0] * FONT_SIZE_PER_CHARACTER_WIDTH;
    width = Math.max(...text.split("\n").map((line) => textWidth(line, fontSize))) / page.width;
    const normal = converted(graphics, point(x, points.y[i]), system, "normal");
    const angle = (angleDeg * Math.PI) / 180;
    const along = (share: number) =>
      point(
        normal.x[0] + share * width * Math.cos(angle),
        normal.y[0] + (share * width * Math.sin(angle) * page.width) / page.height,
      );
    const end = along(1 - alignment);
    graphics.lastPlaces.text = [end.x[0], end.y[0]];
    // A negative size only measures the text.
    if (size < 0 || !Number.isFinite(normal.x[0] + normal.y[0])) return;
    const halves = Math.min(2, Math.max(0, Math.round(2 * alignment)));
    const anchor =
      halves === 2 * alignment
        ? point(x, points.y[i])
        : converted(graphics, along(halves / 2 - alignment), "normal", system);
    const look: Partial<TextLayer> = {
      align: (["start", "middle", "end"] as const)[halves],
      angleDeg,
      size: size * TEXT_SIZE,
    };
    const bold = drawing.factor("charthick") >= BOLD_THICKNESS && graphics.device === graphics.screen;
    marks.push({
      kind: "text",
      x: anchor.x[0],
      y: anchor.y[0],
      text,
      ...look,
      bold,
      colour: graphics.ink(cyclic(colours, i)),
    });
  });
  call.give("width", () => scalar(FLOAT, width));
  if (marks.length > 0) draw(drawing, marks, system);
}
