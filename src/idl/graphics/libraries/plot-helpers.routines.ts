// The plotting routines of IDL's own library and of the astronomy library.
import { extentOf } from "../../../plot/ranges";
import { texToIdlCodes } from "../../../plot/text/tex";
import { func, type Declaration } from "../../builtins/builtin";
import { textsOf } from "../../values/convert";
import { fieldsOf } from "../../values/structures";
import { DOUBLE, FLOAT, LONG, STRING } from "../../values/types";
import { dimsOf, fromNumbers, generate, scalar, typeOf } from "../../values/values";
import { drawArrows, drawErrorBars } from "../drawing/annotations";
import { isLogarithmic } from "../drawing/axes";
import type { Points } from "../drawing/coordinates";
import { fill, overplot, plot, plottedPoints } from "../drawing/curves";
import { barOutline, countsOf, valuesToCount, usualBinWidth } from "../drawing/histograms";
import {
  CLIPPING,
  COORDINATES,
  CURVE_LOOK,
  cyclic,
  drawing,
  FRAME,
  LINE_LOOK,
  TEXT_LOOK,
  type Drawing,
} from "../drawing/keywords";
import { addLegend } from "../drawing/legends";
import { PLOTSYM_OUTLINES } from "../drawing/symbols";
import { axisSettings, plotSettings } from "../state/settings";

const ERROR_LOOK = `${CURVE_LOOK}, ${CLIPPING}, /nohat, hatlength=, errthick=, errstyle=, errcolor=, nskip=, /window`;
const LEGEND_KEYWORDS = `psym=, linestyle=, thick=, symsize=, colors=, textcolors=, position=, box=, /clear, background_color=,
  /left_legend, /right_legend, /top_legend, /bottom_legend, /center_legend, /horizontal, /vertical, ${COORDINATES}, ${TEXT_LOOK},
  margin=, spacing=, pspacing=, linsize=, number=, bthick=, outline_color=, /window`;

const offset = (values: Float64Array, errors: Float64Array, sign: number) =>
  values.map((value, i) => value + sign * Math.abs(cyclic(errors, i)));

/** The arguments are (y, dy), (x, y, dy) or (x, y, dx, dy). */
function pointsWithErrors(given: Drawing): { points: Points; errors: Partial<Points> } {
  const count = given.call.args.length;
  const points = plottedPoints(given, Math.min(2, count - 1));
  return { points, errors: { x: count === 4 ? given.samples(2) : undefined, y: given.samples(count - 1) } };
}

function overplotErrors(given: Drawing): void {
  const { call, graphics } = given;
  const { points, errors } = pointsWithErrors(given);
  if (!call.flag("nodata")) overplot(given, points);
  const own = (name: string, usual: string) => call.optional(name) ?? call.optional(usual);
  const bars = given.with({
    color: own("errcolor", "color"),
    thick: own("errthick", "thick"),
    linestyle: call.optional("errstyle") ?? 0,
  });
  const hatLength = call.flag("nohat") ? 0 : call.number("hatlength", graphics.device.size.width / 100);
  const every = Math.max(1, call.integer("nskip", 1));
  for (const along of ["x", "y"] as const) {
    const sizes = errors[along];
    if (!sizes) continue;
    const end = (sign: number, isLeftOut: boolean) =>
      offset(points[along], sizes, isLeftOut ? 0 : sign).map((value, i) => (i % every ? NaN : value));
    drawErrorBars(bars, {
      ...points,
      along,
      low: end(-1, call.flag("hibar")),
      high: end(1, call.flag("lobar")),
      hatLength,
    });
  }
}

function plotErrors(given: Drawing): void {
  const { points, errors } = pointsWithErrors(given);
  const [x, y] = (["x", "y"] as const).map((name) =>
    Float64Array.from(
      [-1, 1].flatMap((sign) => Array.from(offset(points[name], errors[name] ?? Float64Array.of(0), sign))),
    ),
  );
  const type = given.call.integer("type", 0);
  const logs = { xlog: Number(type >= 2), ylog: type % 2 };
  plot(given.withDefaults({ ...logs, ynozero: 1 }).with({ nodata: 1 }), points, { x, y });
  overplotErrors(given);
}

function drawRanges(given: Drawing): void {
  const { call, graphics } = given;
  const [low, high] = [2, 1].map((fromEnd) => given.samples(call.args.length - fromEnd));
  const x = call.args.length === 3 ? given.samples(0) : low.map((_, i) => i);
  const [left, right] = graphics.x.numbers("window");
  const hatLength = call.number("width", 0.01) * (right - left) * graphics.device.size.width;
  drawErrorBars(given, { x, y: low, along: "y", low, high, hatLength });
}

function plotHistogram(given: Drawing): void {
  const { call, graphics } = given;
  const values = valuesToCount(given);
  const type = typeOf(call.value(0));
  const areWhole = type !== FLOAT && type !== DOUBLE;
  const [low, high] = extentOf([values]) ?? [0, 1];
  const automatic = call.flag("sqrt") ? (high - low) / Math.sqrt(values.length) : usualBinWidth(values);
  const width = Math.abs(call.number("bin", 0)) || automatic;
  const isCentred = call.has("halfbin") ? call.flag("halfbin") : areWhole;
  // The division has the precision of the data, as in IDL, which decides the bin of a value on an edge.
  const inBins = values.map((value) => (type === DOUBLE ? value / width : Math.fround(value / width)));
  const bins = inBins.map((place) => (isCentred ? Math.sign(place) * Math.round(Math.abs(place)) : Math.floor(place)));
  const [first, last] = extentOf([bins]) ?? [0, 0];
  const counts = countsOf(
    given,
    bins.map((bin) => bin - first),
    last - first + 1,
  );
  const tallest = extentOf([counts])?.[1] ?? 1;
  const heights = call.has("peak") ? counts.map((count) => (count * call.number("peak")) / tallest) : counts;
  const start = (first - (isCentred ? 0.5 : 0)) * width;
  if (!call.has("bin")) call.give("bin", () => scalar(FLOAT, width));
  call.give(1, () =>
    fromNumbers(
      type === DOUBLE ? DOUBLE : FLOAT,
      counts.map((_, i) => start + (i + 0.5) * width),
    ),
  );
  call.give(2, () => fromNumbers(call.has("peak") ? FLOAT : LONG, heights));
  if (call.flag("noplot")) return;
  const along = call.flag("rotate") ? "x" : "y";
  const turned = ({ x, y }: Points) => (along === "x" ? { x: y, y: x } : { x, y });
  const boxes = call.number("boxplot", 1) !== 0;
  if (!call.flag("overplot")) plot(given.with({ nodata: 1 }), turned(barOutline(start, width, heights, 0, false)));
  const { range, log } = graphics.dataFrame()[along];
  const outline = turned(
    barOutline(start, width, heights, log || isLogarithmic(given, along) ? Math.min(...range) : 0, boxes),
  );
  if (call.flag("fill")) {
    const hatching = call.flag("fline")
      ? { line_fill: 1, orientation: call.optional("forientation"), spacing: call.optional("fspacing") }
      : {};
    fill(
      given.with({ color: call.optional("fcolor"), thick: call.optional("fthick"), linestyle: 0, ...hatching }),
      outline,
      "data",
      { isClipped: true },
    );
  }
  overplot(given.with({ psym: 0 }), outline);
}

function choosePlotSymbol(given: Drawing): void {
  const { call, graphics } = given;
  const number = call.integer(0);
  const outline = PLOTSYM_OUTLINES[number];
  if (!outline)
    throw call.error(`there is no symbol ${number}.`, `Give a number from 0 to ${PLOTSYM_OUTLINES.length - 1}.`);
  const size = call.number(1, 1);
  const isArrow = [1, 2, 6, 7].includes(number);
  const shape = { corners: outline.map((part) => part * size), filled: call.flag("fill") && !isArrow };
  graphics.userSymbol = { shape, colour: given.colours()[0], thickness: call.number("thick", 0) };
}

function resetSettings({ graphics }: Drawing): void {
  const fresh = { p: plotSettings(), x: axisSettings([10, 3]), y: axisSettings([4, 2]) };
  for (const name of ["p", "x", "y"] as const)
    for (const [tag, value] of fieldsOf(fresh[name])) graphics[name].set(tag, value);
  graphics.choose(graphics.device);
}

export const routines = (): Declaration[] => [
  drawing(`errplot, [x], low, high, width=, ${LINE_LOOK}, ${CLIPPING}`, drawRanges),
  drawing("oploterr, [x], y, errors, [psym]", (given) => {
    const { call } = given;
    const points = plottedPoints(given, Math.min(2, call.args.length - 1));
    const errors = given.samples(Math.min(2, call.args.length - 1));
    overplot(given.with({ psym: call.number(3, 7) }), points);
    drawErrorBars(given, {
      ...points,
      along: "y",
      low: offset(points.y, errors, -1),
      high: offset(points.y, errors, 1),
      hatLength: 0,
    });
  }),
  drawing(`oploterror, [x], y, [x_errors], y_errors, /lobar, /hibar, /addcmd, ${ERROR_LOOK}`, overplotErrors),
  drawing(`ploterror, [x], y, [x_errors], y_errors, type=, ${ERROR_LOOK}, axiscolor=, ${FRAME}`, plotErrors),
  drawing(`ploterr, [x], y, errors, type=, ${ERROR_LOOK}, ${FRAME}`, (given) =>
    plotErrors(given.withDefaults({ psym: 7, nohat: 1 })),
  ),
  drawing(
    `plothist, array, [centres], [counts], bin=, /autobin, /sqrt, halfbin=, peak=, /noplot, /overplot, /nan, boxplot=, /rotate, /fill,
    fcolor=, /fline, forientation=, fspacing=, fthick=, axiscolor=, /window, ${LINE_LOOK}, ${FRAME}`,
    plotHistogram,
  ),
  ...["legend", "al_legend"].map((name) =>
    drawing(`${name}, items, ${LEGEND_KEYWORDS}`, (given) => addLegend(given, given.call.value(0))),
  ),
  drawing("plotsym, symbol, [size], /fill, thick=, color=", choosePlotSymbol),
  ...["arrow", "cgarrow"].map((name) =>
    drawing(`${name}, x0, y0, x1, y1, /data, /normalized, hsize=, hthick=, /solid, ${LINE_LOOK}`, drawArrows),
  ),
  drawing("cleanplot, /silent", resetSettings),
  func("textoidl(tex, font=, /hershey, /postscript)", (call) => {
    const texts = textsOf(call.value(0));
    return generate(STRING, dimsOf(call.value(0)), (i) => texToIdlCodes(texts[i]));
  }),
];
