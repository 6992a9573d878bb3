// The plots of the Coyote library. They take colours by name, and their axes stay uncoloured.
import { extentOf } from "../../../plot/ranges";
import { texToIdlCodes } from "../../../plot/text/tex";
import { withCleanup } from "../../../support/cleanup";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { DOUBLE, FLOAT, LONG } from "../../values/types";
import { fromNumbers, long, scalar, typeOf, type Value } from "../../values/values";
import { addAxis, drawErrorBars } from "../drawing/annotations";
import { contour, CONTOUR_KEYWORDS } from "../drawing/contours";
import { pointsOf, systemOf } from "../drawing/coordinates";
import { fill, overplot, plot, plottedPoints, polyline, write } from "../drawing/curves";
import { startPlot } from "../drawing/frame";
import { barOutline, countsOf, valuesToCount, usualBinWidth } from "../drawing/histograms";
import {
  AXES,
  CLIPPING,
  COORDINATES,
  CURVE_LOOK,
  CURVE_VALUES,
  cyclic,
  drawing,
  Drawing,
  FRAME,
  LINE_LOOK,
  TEXT_LOOK,
  WINDOW,
  onWhite,
} from "../drawing/keywords";
import { addLegend } from "../drawing/legends";
import { coyoteShape } from "../drawing/symbols";

const ERRORS = "err_xlow=, err_xhigh=, err_ylow=, err_yhigh=, err_color=, err_thick=, err_width=, /err_clip";
const CURVE = `${CURVE_LOOK}, symcolor=, ${CURVE_VALUES}, ${ERRORS}, ${CLIPPING}, ${WINDOW}`;

/** `layout=[columns, rows, number]` is one cell of a grid, which leaves !p.multi as it was. */
function inLayout(given: Drawing, draw: (given: Drawing) => void): void {
  if (!given.call.has("layout")) return draw(given);
  const { p } = given.graphics;
  const [columns, rows, number] = given.samples("layout");
  const multi = p.numbers("multi");
  p.store("multi", [columns * rows - number + 1, columns, rows, 0, 0]);
  withCleanup(
    () => p.store("multi", multi),
    () => draw(given.with({ noerase: 1 })),
  );
}

function addCurve(given: Drawing): void {
  const { call, graphics } = given;
  const points = plottedPoints(given);
  for (const along of ["x", "y"] as const) {
    if (!call.has(`err_${along}low`) && !call.has(`err_${along}high`)) continue;
    const [low, high] = ["low", "high"].map((end, i) => {
      const errors = call.has(`err_${along}${end}`) ? given.samples(`err_${along}${end}`) : [0];
      return points[along].map((value, index) => value + (2 * i - 1) * cyclic(errors, index));
    });
    const look = {
      color: call.optional("err_color") ?? call.optional("color"),
      thick: call.optional("err_thick"),
      linestyle: 0,
    };
    drawErrorBars(given.with(look), {
      ...points,
      along,
      low,
      high,
      hatLength: call.number("err_width", 0.01) * graphics.device.size.width,
    });
  }
  const psym = given.number("psym");
  if (!call.has("symcolor") || psym === 0 || psym === 10) return overplot(given, points);
  if (psym < 0) overplot(given.with({ psym: 0 }), points);
  overplot(given.with({ psym: Math.abs(psym), color: call.value("symcolor") }), points);
}

function plotCurve(given: Drawing): void {
  if (!given.call.flag("overplot"))
    inLayout(onWhite(given).with({ nodata: 1 }), (cell) => plot(cell, plottedPoints(given)));
  if (!given.call.flag("nodata")) addCurve(given);
}

function plotHistogram(given: Drawing): void {
  const { call } = given;
  const values = valuesToCount(given);
  const [least, most] = extentOf([values]) ?? [0, 1];
  const [low, high] = [call.number("mininput", least), call.number("maxinput", most)];
  const areWhole = ![FLOAT, DOUBLE].includes(typeOf(call.value(0)) as typeof FLOAT);
  const usual = call.has("nbins") ? (high - low) / Math.max(1, call.integer("nbins") - 1) : usualBinWidth(values);
  const width = call.number("binsize", 0) || (areWhole ? Math.max(1, Math.trunc(usual)) : usual);
  const kept = values.filter((value) => value <= high);
  const counts = countsOf(
    given,
    kept.map((value) => Math.floor((value - low) / width)),
    Math.floor((high - low) / width) + 1,
  );
  const heights = call.flag("frequency") ? counts.map((count) => count / values.length) : counts;
  if (!call.has("binsize")) call.give("binsize", () => scalar(FLOAT, width));
  call.give("histdata", () => fromNumbers(call.flag("frequency") ? FLOAT : LONG, heights));
  call.give("locations", () =>
    fromNumbers(
      DOUBLE,
      counts.map((_, i) => low + i * width),
    ),
  );
  const outline = barOutline(low, width, heights, 0, !call.flag("outline"));
  const frame = onWhite(given).withDefaults({
    ytitle: call.flag("frequency") ? "Relative Frequency" : "Histogram Density",
    axiscolor: call.optional("axiscolorname"),
    xrange: [low - width, low + (counts.length + 1) * width],
    yrange: [call.number("min_value", 0), call.number("max_value", 1.05 * (extentOf([heights])?.[1] ?? 1))],
    xstyle: 1,
    ystyle: 1,
  });
  if (!call.flag("oplot")) inLayout(frame, (cell) => startPlot(cell, outline));
  if (call.flag("fillpolygon") || call.flag("line_fill"))
    fill(given.with({ color: call.optional("polycolor") ?? "rose" }), outline, "data", { isClipped: true });
  const color = call.optional("color") ?? call.optional("datacolorname") ?? "indian red";
  overplot(given.with({ color, psym: 0, min_value: undefined, max_value: undefined }), outline);
}

function chooseSymbol(call: Call): Value {
  const given = new Drawing(call);
  const number = call.integer(0);
  const shape = coyoteShape(Math.abs(number));
  if (!shape) return long(number);
  given.graphics.userSymbol = { shape, colour: given.colours()[0], thickness: call.number("thick", 0) };
  return long(8 * Math.sign(number));
}

function symbolByName(call: Call): Value {
  const name = call.text(0).trim();
  const symbol = texToIdlCodes(`\\${call.flag("capital") ? name.charAt(0).toUpperCase() + name.slice(1) : name}`);
  if (symbol.startsWith("\\"))
    throw call.error(`there is no symbol '${name}'.`, "Give a name such as 'alpha' or 'times'.");
  return symbol;
}

export const routines = (): Declaration[] => [
  drawing(`cgplot, x, [y], /overplot, axiscolor=, layout=, ${CURVE}, ${FRAME}`, plotCurve),
  drawing(`cgoplot, x, [y], ${CURVE}`, addCurve),
  drawing(`cgplots, x, [y], /continue, ${CURVE_LOOK}, ${COORDINATES}, ${CLIPPING}, ${WINDOW}`, polyline),
  drawing(
    `cgtext, x, y, text, alignment=, orientation=, width=, color=, ${TEXT_LOOK}, ${COORDINATES}, ${CLIPPING}, ${WINDOW}`,
    write,
  ),
  drawing(`cgaxis, [x], [y], xaxis=, yaxis=, /save, color=, title=, ${AXES}, ${COORDINATES}, ${WINDOW}`, (given) =>
    addAxis(given.withDefaults({ xtitle: given.call.optional("title"), ytitle: given.call.optional("title") })),
  ),
  drawing(
    `cgcolorfill, x, y, /line_fill, orientation=, spacing=, ${LINE_LOOK}, ${COORDINATES}, ${CLIPPING}, ${WINDOW}`,
    (given) => fill(given, pointsOf(given), systemOf(given)),
  ),
  drawing(`cgcontour, z, [x], [y], axiscolor=, layout=, /onimage, ${WINDOW}, ${CONTOUR_KEYWORDS}`, (given) => {
    const onImage = given.call.flag("onimage") ? { position: given.graphics.dataFrame().place, noerase: 1 } : {};
    inLayout(
      onWhite(given).withDefaults({ xstyle: 1, ystyle: 1, axiscolor: "opposite", follow: 1, ...onImage }),
      contour,
    );
  }),
  drawing(
    `cghistoplot, array, binsize=, nbins=, mininput=, maxinput=, min_value=, max_value=, /frequency, /nan, /oplot, /outline, /fillpolygon,
    polycolor=, /line_fill, orientation=, spacing=, datacolorname=, axiscolorname=, histdata=, locations=, layout=, ${LINE_LOOK}, ${WINDOW}, ${FRAME}`,
    plotHistogram,
  ),
  drawing(
    `cglegend, titles=, colors=, psyms=, linestyles=, symsize=, thick=, tcolors=, location=, /data, /box, /background, length=, vspace=,
    /center_sym, ${TEXT_LOOK}, ${WINDOW}`,
    (given) => {
      const { call } = given;
      const renamed = {
        psym: call.optional("psyms"),
        textcolors: call.optional("tcolors"),
        clear: call.optional("background"),
      };
      const place = { position: call.optional("location") ?? [0.1, 0.95], normal: Number(!call.flag("data")) };
      const psym =
        call.has("psyms") && call.number("length", 1) > 0
          ? given.samples("psyms").map((each) => -Math.abs(each))
          : renamed.psym;
      addLegend(
        given
          .with({ ...renamed, ...place, psym, linestyle: call.optional("linestyles") ?? 0 })
          .withDefaults({ box: 0 }),
        call.value("titles"),
      );
    },
  ),
  ...["cgsymcat", "symcat"].map((name) => func(`${name}(symbol, color=, thick=)`, chooseSymbol)),
  ...["cggreek", "cgsymbol"].map((name) => func(`${name}(name, /capital, /ps, /unicode)`, symbolByName)),
  func("cgdefcharsize()", () => scalar(FLOAT, 1)),
];
