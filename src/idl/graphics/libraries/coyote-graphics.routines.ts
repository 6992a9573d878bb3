// The everyday routines of the Coyote graphics library. They take colours by name, and their axes stay uncoloured.
import path from "node:path";
import { saveFigure } from "../../../plot/export/figure-files";
import { extentOf } from "../../../plot/ranges";
import { texToIdlCodes } from "../../../plot/text/tex";
import { withCleanup } from "../../../support/cleanup";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { expandFileName } from "../../system/search-path";
import { fieldsOf } from "../../values/structures";
import { DOUBLE, FLOAT, LONG } from "../../values/types";
import { dimsOf, fromNumbers, long, scalar, typeOf, type Value } from "../../values/values";
import { addAxis, drawErrorBars } from "../drawing/annotations";
import { contour, CONTOUR_KEYWORDS } from "../drawing/contours";
import { pointsOf, systemOf } from "../drawing/coordinates";
import { fill, overplot, plot, plottedPoints, polyline, write } from "../drawing/curves";
import { givenPosition, startPlot } from "../drawing/frame";
import { barOutline, countsOf, finiteValues, usualBinWidth } from "../drawing/histograms";
import { argumentAsPicture, byteScaled, drawPicture, pictureOf } from "../drawing/images";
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
} from "../drawing/keywords";
import { addLegend } from "../drawing/legends";
import { coyoteShape } from "../drawing/symbols";
import type { Device } from "../state/device";
import type { Graphics } from "../state/graphics";
import { PAGE_LAYOUTS } from "../state/postscript-device";
import { USUAL_WINDOW } from "../state/screen";
import { WHITE } from "../state/settings";

/** Every figure can be redrawn and saved, so a resizable window is the same as any other. */
const WINDOW = "/window, /addcmd";
const ERRORS = "err_xlow=, err_xhigh=, err_ylow=, err_yhigh=, err_color=, err_thick=, err_width=, /err_clip";
const CURVE = `${CURVE_LOOK}, symcolor=, ${CURVE_VALUES}, ${ERRORS}, ${CLIPPING}, ${WINDOW}`;

/** The library draws on white. */
const onWhite = (given: Drawing) => given.withDefaults({ background: "white" });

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
  const values = finiteValues(given);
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

function showImage(given: Drawing): void {
  const { call, graphics } = given;
  const dims = dimsOf(call.value(0));
  const [low, high] = ["minvalue", "maxvalue"].map((name) => (call.has(name) ? call.number(name) : undefined));
  const isScaled = call.flag("scale") || low !== undefined || high !== undefined;
  const bottom = call.integer("bottom", 0);
  const top = call.integer("top", bottom + call.integer("ncolors", 256 - bottom) - 1);
  const bytes = isScaled
    ? byteScaled(call.numbers(0), { low, high, top: top - bottom }).map((byte) => byte + bottom)
    : call.numbers(0);
  const picture = argumentAsPicture(given, bytes, dims.length === 3 ? dims.indexOf(3) + 1 : 0);
  const hasAxes = call.flag("axes");
  const margin = hasAxes ? 0.125 : 0;
  const isCell = graphics.p
    .numbers("multi")
    .slice(1, 3)
    .some((count) => count > 1);
  let position = call.flag("overplot")
    ? graphics.dataFrame().place
    : (givenPosition(given) ?? (isCell ? undefined : [margin, margin, 1 - margin, 1 - margin]));
  if (position && call.flag("keep_aspect_ratio")) {
    const { width, height } = graphics.device.size;
    const [x0, y0, x1, y1] = position;
    const scale = Math.min(((x1 - x0) * width) / picture.columns, ((y1 - y0) * height) / picture.rows);
    const [across, up] = [(scale * picture.columns) / width, (scale * picture.rows) / height];
    position = [(x0 + x1 - across) / 2, (y0 + y1 - up) / 2, (x0 + x1 + across) / 2, (y0 + y1 + up) / 2];
  }
  const corners = { x: Float64Array.of(0, picture.columns), y: Float64Array.of(0, picture.rows) };
  const frame = onWhite(given).with({ position, axiscolor: call.optional("color") });
  if (!call.flag("overplot")) startPlot(frame.with({ xstyle: 5, ystyle: 5, title: "" }), corners, { fitsBoth: true });
  const { place } = graphics.dataFrame();
  drawPicture(graphics, picture, [place[0], place[2]], [place[1], place[3]]);
  if (hasAxes)
    startPlot(frame.with({ position: place, noerase: 1, xstyle: 1, ystyle: 1 }), corners, { fitsBoth: true });
  call.give("oposition", () => fromNumbers(FLOAT, place));
}

function addColourBar(given: Drawing): void {
  const { call, graphics } = given;
  const isUpright = call.flag("vertical");
  const [along, across] = isUpright ? "yx" : "xy";
  const bottom = call.integer("bottom", 0);
  const count = Math.max(1, Math.min(256, call.integer("ncolors", 256)));
  const indices = Array.from({ length: count }, (_, i) => bottom + (call.flag("invertcolors") ? count - 1 - i : i));
  const position = call.has("position")
    ? given.samples("position")
    : isUpright
      ? [0.88, 0.1, 0.95, 0.9]
      : [0.1, 0.88, 0.9, 0.95];
  const range = call.optional("range") ?? [call.number("minrange", 0), call.number("maxrange", count)];
  const isFar = call.flag(isUpright ? "right" : "top");
  const scale = {
    [`${along}range`]: range,
    [`${along}ticks`]: call.optional("divisions"),
    [`${along}tickformat`]: call.optional("format"),
    [`${along}tickname`]: call.optional("ticknames"),
    [`${along}title`]: call.optional("title"),
    [`${along}style`]: 1,
    [`${along}minor`]: call.optional("minor"),
    axiscolor: call.optional("color") ?? call.optional("annotatecolor"),
  };
  const frame = {
    position,
    noerase: 1,
    title: "",
    [`${across}ticks`]: 1,
    [`${across}minor`]: 1,
    [`${across}tickformat`]: "(A1)",
    [`${across}title`]: "",
  };
  const bare = isFar ? { [`${along}tickformat`]: "(A1)", [`${along}title`]: "", [`${along}tickname`]: undefined } : {};
  const kept = [graphics.x, graphics.y].map((settings) => fieldsOf(settings.copy()));
  const unit = Float64Array.of(0, 1);
  const picture = pictureOf(given, indices, isUpright ? [1, count] : [count, 1], 0, graphics.table);
  drawPicture(graphics, picture, [position[0], position[2]], [position[1], position[3]]);
  startPlot(given.with({ ...scale, ...frame, ...bare }), { x: unit, y: unit });
  if (isFar) addAxis(given.with({ ...scale, [`${along}axis`]: 1 }));
  // The data coordinates stay those of the plot that the bar explains.
  [graphics.x, graphics.y].forEach((settings, i) => kept[i].forEach(([tag, value]) => settings.set(tag, value)));
}

/** What cgps_open left for cgps_close: the device to go back to, and the file that is wanted in the end. */
const openFiles = new WeakMap<Graphics, { device: Device; file: string }>();

function openPostScript(given: Drawing): void {
  const { call, graphics } = given;
  const { postScript } = graphics;
  const file = expandFileName(call.text(call.has(0) ? 0 : "filename", "idl.ps"));
  const ending = path.extname(file).toLowerCase();
  if (![".ps", ".eps", ".png", ".pdf", ".svg"].includes(ending))
    throw call.error(`cannot write ${file}.`, "End its name in .ps, .eps, .pdf, .png or .svg.");
  const cm = call.flag("metric") || call.number("inches", 1) === 0 ? 1 : 2.54;
  const isLandscape = call.flag("landscape");
  const usual = PAGE_LAYOUTS[isLandscape ? "landscape" : "portrait"];
  const [xsize, ysize] = (["xsize", "ysize"] as const).map((name) => call.number(name, usual[name] / cm) * cm);
  if (!(xsize > 0 && ysize > 0)) throw call.error("xsize and ysize must be above 0.");
  postScript.rename(file);
  const isEncapsulated = call.flag("encapsulated") || ending === ".eps";
  Object.assign(postScript, { isLandscape, isEncapsulated, isGrey: false, layout: { ...usual, xsize, ysize } });
  openFiles.set(graphics, { device: graphics.device, file });
  graphics.choose(postScript);
}

function closePostScript({ call, graphics }: Drawing): void {
  const open = openFiles.get(graphics);
  if (!open) throw call.error("no file is open.", "Open one with cgps_open.");
  const { postScript } = graphics;
  const { dir, name, ext } = path.parse(open.file);
  const isPostScript = /^\.e?ps$/i.test(ext);
  const others = ["png", "pdf"]
    .filter((ending) => call.flag(ending))
    .map((ending) => path.join(dir, `${name}.${ending}`));
  const [widthInches, heightInches] = [postScript.layout.xsize / 2.54, postScript.layout.ysize / 2.54];
  const dpi = call.has("width") ? call.number("width") / widthInches : call.number("density", 200);
  const figures = postScript.figures();
  for (const file of isPostScript ? others : [open.file]) {
    graphics.workspace.output.requireNotInput(file);
    // These formats hold one page, so each further page gets a file of its own.
    const numbered = (page: number) => (page === 0 ? file : file.replace(/\.\w+$/, `-${page + 1}$&`));
    figures.forEach((figure, page) =>
      saveFigure(figure, numbered(page), { widthInches, heightInches, dpi, overwrite: true }),
    );
  }
  if (isPostScript && !(call.flag("delete_ps") && others.length > 0)) postScript.close();
  else postScript.discard();
  openFiles.delete(graphics);
  graphics.choose(open.device);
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
  const symbol = texToIdlCodes(`\\${call.flag("capital") ? name[0].toUpperCase() + name.slice(1) : name}`);
  if (symbol.startsWith("\\"))
    throw call.error(`there is no symbol '${name}'.`, "Give a name such as 'alpha' or 'times'.");
  return symbol;
}

function openDisplay({ call, graphics }: Drawing): void {
  const [width, height] = [
    call.number(call.has(0) ? 0 : "xsize", USUAL_WINDOW.width),
    call.number(call.has(1) ? 1 : "ysize", USUAL_WINDOW.height),
  ].map(Math.trunc);
  if (!(width >= 1 && height >= 1)) throw call.error("the sizes must be at least 1.");
  if (graphics.device === graphics.screen)
    graphics.screen.open(call.integer("wid", 0), { width, height }, call.flag("pixmap"));
  else if (graphics.device !== graphics.postScript) graphics.device.sheet.size = { width, height };
  graphics.device.erase(WHITE);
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
    `cgimage, image, /scale, minvalue=, maxvalue=, bottom=, top=, ncolors=, /order, /axes, /keep_aspect_ratio, /overplot, /nointerpolation,
    /save, oposition=, position=, /noerase, background=, color=, title=, xrange=, yrange=, xtitle=, ytitle=, charsize=, ${WINDOW}`,
    showImage,
  ),
  drawing(
    `cgcolorbar, range=, minrange=, maxrange=, bottom=, ncolors=, /invertcolors, position=, /vertical, /right, /top, divisions=, minor=,
    format=, ticknames=, title=, color=, annotatecolor=, /xlog, /ylog, ${TEXT_LOOK}, ${WINDOW}`,
    addColourBar,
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
  drawing(`cgerase, [colour], color=, ${WINDOW}`, (given) => {
    const { graphics, call } = given;
    graphics.device.erase(graphics.resolve(given.withDefaults({ color: call.optional(0) ?? "white" }).colours()[0]));
  }),
  drawing("cgdisplay, [width], [height], xsize=, ysize=, wid=, /free, /pixmap, title=, xpos=, ypos=", openDisplay),
  ...["cgps_open", "ps_start"].map((name) =>
    drawing(
      `${name}, [file], filename=, /encapsulated, /landscape, xsize=, ysize=, xoffset=, yoffset=, inches=, /metric, /nomatch, /quiet, font=, tt_font=, /cmyk`,
      openPostScript,
    ),
  ),
  ...["cgps_close", "ps_end"].map((name) =>
    drawing(`${name}, /png, /pdf, /delete_ps, width=, density=, /nomessage, /nofix`, closePostScript),
  ),
  ...["cgsymcat", "symcat"].map((name) => func(`${name}(symbol, color=, thick=)`, chooseSymbol)),
  ...["cggreek", "cgsymbol"].map((name) => func(`${name}(name, /capital, /ps, /unicode)`, symbolByName)),
  func("cgdefcharsize()", () => scalar(FLOAT, 1)),
];
