// Plots of arrays, and what is drawn on them.
import { mainPanel } from "../../plot/figure";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { DOUBLE, FLOAT } from "../values/types";
import { fromNumbers, long, scalar, typeOf, type Value } from "../values/values";
import { addAxis } from "./drawing/annotations";
import { contour, CONTOUR_KEYWORDS } from "./drawing/contours";
import { between, converted, point, pointsOf, systemOf } from "./drawing/coordinates";
import { fill, overplot, plot, plottedPoints, polyline, write } from "./drawing/curves";
import {
  AXES,
  CLIPPING,
  COORDINATES,
  CURVE_LOOK,
  CURVE_VALUES,
  drawing,
  Drawing,
  FRAME,
  LINE_LOOK,
  TEXT_LOOK,
} from "./drawing/keywords";
import { WHOLE_PAGE } from "./state/sheet";

const MOUSE_BUTTONS = { left: 1, middle: 2, right: 4 };

function convertCoordinates(call: Call): Value {
  const given = new Drawing(call);
  const { x, y } = converted(given.graphics, pointsOf(given), systemOf(given), systemOf(given, "data", "to_"));
  const isDouble = call.flag("double") || call.values().some((value) => typeOf(value) === DOUBLE);
  return fromNumbers(
    isDouble ? DOUBLE : FLOAT,
    Array.from(x).flatMap((each, i) => [each, y[i], 0]),
    [3, x.length],
  );
}

function defineSymbol(given: Drawing): void {
  const { call, graphics } = given;
  const { x, y } = pointsOf(given);
  const corners = Array.from(x).flatMap((each, i) => [each, y[i]]);
  if (!corners.every(Number.isFinite)) throw call.error("a corner is not a number.");
  const shape = { corners, filled: call.flag("fill") };
  graphics.userSymbol = { shape, colour: given.colours()[0], thickness: call.number("thick", 0) };
}

/** A click, or a typed place, is in the units of the last plot with axes. */
function readCursor(given: Drawing): void {
  const { call, graphics } = given;
  const { plotter } = graphics.workspace;
  if (graphics.device !== graphics.screen) throw call.error("only a window has a cursor.", "Type set_plot, 'x' first.");
  if (call.flag("nowait") || call.flag("change") || [0, 2].includes(call.number(2, 1)))
    throw call.error("it can only wait for a click.", "Leave out /nowait and /change.");
  const overPlot = graphics.drawsOverPlot;
  if (!overPlot) graphics.screen.show(graphics.screen.window);
  const figure = plotter.requireFigure();
  const click = plotter.cursor({ prompt: "A place on the plot", needsY: true });
  const panel = mainPanel(overPlot ? figure : { panels: graphics.screen.sheet.panels });
  const frame = overPlot || !panel?.place ? graphics.dataFrame() : { ...panel, place: panel.place };
  const normal = between(point(click.x, click.y), frame, WHOLE_PAGE);
  const system = systemOf(given);
  const [place, pixel] = [system, "device" as const].map((wanted) => converted(graphics, normal, "normal", wanted));
  (["x", "y"] as const).forEach((name, i) => {
    call.give(i, () => (system === "device" ? long(Math.round(place[name][0])) : scalar(DOUBLE, place[name][0])));
    graphics.mouse.set(name, long(Math.round(pixel[name][0])));
  });
  graphics.mouse.set("button", long(MOUSE_BUTTONS[click.button]));
  if (call.runtime.system.has("err")) call.runtime.system.write("err", long(MOUSE_BUTTONS[click.button]));
}

export const routines = (): Declaration[] => [
  // The older names say which axes are logarithmic.
  ...Object.entries({ plot: {}, plot_io: { ylog: 1 }, plot_oi: { xlog: 1 }, plot_oo: { xlog: 1, ylog: 1 } }).map(
    ([name, scales]) =>
      drawing(`${name}, x, [y], ${CURVE_LOOK}, ${CURVE_VALUES}, ${CLIPPING}, ${FRAME}`, (given) =>
        plot(given.with({ ...scales, axiscolor: given.call.optional("color") }), plottedPoints(given)),
      ),
  ),
  drawing(`oplot, x, [y], ${CURVE_LOOK}, ${CURVE_VALUES}, ${CLIPPING}`, (given) =>
    overplot(given, plottedPoints(given)),
  ),
  drawing(`plots, x, [y], [z], /continue, ${CURVE_LOOK}, ${COORDINATES}, ${CLIPPING}`, polyline),
  drawing(
    `xyouts, [x], [y], text, alignment=, orientation=, width=, size=, color=, ${TEXT_LOOK}, ${COORDINATES}, ${CLIPPING}`,
    write,
  ),
  drawing(
    `polyfill, x, [y], /fill, /line_fill, orientation=, spacing=, ${LINE_LOOK}, ${COORDINATES}, ${CLIPPING}`,
    (given) => fill(given, pointsOf(given), systemOf(given)),
  ),
  drawing(`axis, [x], [y], [z], xaxis=, yaxis=, /save, /noerase, color=, ${AXES}, ${COORDINATES}`, addAxis),
  drawing(`contour, z, [x], [y], ${CONTOUR_KEYWORDS}`, contour),
  drawing("usersym, x, [y], /fill, color=, thick=", defineSymbol),
  drawing(`cursor, x, y, [wait], /down, /up, /wait, /nowait, /change, ${COORDINATES}`, readCursor),
  drawing("erase, [background], color=", (given) => {
    const { call, graphics } = given;
    const chosen = call.has(0) ? call.integer(0) : given.colours()[0];
    graphics.device.erase(graphics.resolve(chosen ?? graphics.p.number("background")));
  }),
  procedure("empty", ({ runtime }) => runtime.context.workspace.plotter.display.page?.publish()),
  func(`convert_coord(x, [y], [z], ${COORDINATES}, /to_data, /to_normal, /to_device, /double)`, convertCoordinates),
];
