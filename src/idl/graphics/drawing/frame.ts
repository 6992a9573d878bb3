// Starts a plot: finds its place on the page, draws its axes, and sets the data coordinates.
import type { Panel, PanelAxis, PlotRange } from "../../../plot/figure";
import { ascending, spanOf } from "../../../plot/viewport";
import type { AxisName } from "../state/graphics";
import type { Frame } from "../state/sheet";
import { axisOf, dataRange, givenRange, isLogarithmic, STYLE, styledRange } from "./axes";
import { converted, systemOf, type Points } from "./coordinates";
import type { Drawing } from "./keywords";

type Place = Frame["place"];

/** The size of text in a plot, which is halved on a page of more than two rows or columns. */
export function textSizeOf(drawing: Drawing): number {
  const [, columns, rows] = drawing.graphics.p.numbers("multi");
  return drawing.factor("charsize") * (columns > 2 || rows > 2 ? 0.5 : 1);
}

/** The axes fit `data`. With `fitsBoth`, as for contours, y neither starts at zero nor depends on the range of x. */
export function startPlot(drawing: Drawing, data: Points, { fitsBoth = false } = {}): void {
  const { call, graphics } = drawing;
  const { device, p } = graphics;
  const ranges = rangesOf(drawing, data, fitsBoth);
  const textSize = textSizeOf(drawing);
  const cell = nextCell(drawing, textSize);
  const position = givenPosition(drawing);
  const wanted = position ?? withinMargins(drawing, cell.region, "margin", textSize);
  const place = call.flag("isotropic") ? isotropic(drawing, wanted, ranges) : wanted;
  const background = graphics.resolve(drawing.colours("background")[0] ?? p.number("background"));
  const axes = () =>
    (["x", "y"] as const).map((name) => axisOf(drawing, name, ranges[name].range, ranges[name].log, textSize));
  // A faulty keyword must be found before the earlier plot is erased, but the colours depend on the new background.
  let [x, y] = axes();
  if (!drawing.number("noerase")) {
    if (cell.isFirst) device.erase(background);
    if (cell.isFirst && device.backgroundOf(device.sheet)) [x, y] = axes();
    p.store("multi", [cell.remaining]);
  }
  const [title, subtitle] = ["title", "subtitle"].map((tag) => drawing.texts(drawing.setting(tag))[0]);
  if (subtitle) x = { ...x, label: `${x.label}\n${subtitle}` };
  const panel: Panel = {
    x,
    y,
    title,
    place,
    layers: [],
    aspect: call.flag("isotropic") && !x.log && !y.log ? 1 : undefined,
  };
  const isFree = !position && cell.isWholePage && [x, y].every(isPlain) && !title.includes("\n");
  device.sheet.addPanel(panel, { isFree });
  device.changed();
  graphics.setScale("x", x, [place[0], place[2]]);
  graphics.setScale("y", y, [place[1], place[3]]);
  graphics.x.store("region", [cell.region[0], cell.region[2]]);
  graphics.y.store("region", [cell.region[1], cell.region[3]]);
  p.store(
    "clip",
    place.map((edge, i) => Math.round(edge * (i % 2 ? device.size.height : device.size.width))),
  );
}

function isPlain({ edges, tickLength, colour, label }: PanelAxis): boolean {
  return edges === undefined && tickLength === undefined && colour === undefined && !label.includes("\n");
}

function rangesOf(drawing: Drawing, data: Points, fitsBoth: boolean) {
  const axis = (name: AxisName, values: Float64Array, fromZero: boolean) => {
    const log = isLogarithmic(drawing, name);
    return {
      log,
      range: styledRange(drawing, name, givenRange(drawing, name) ?? dataRange(values, log, fromZero), log),
    };
  };
  const x = axis("x", data.x, false);
  const [low, high] = ascending(x.range);
  const visible = fitsBoth ? data.y : data.y.filter((_, i) => data.x[i] >= low && data.x[i] <= high);
  const leavesZero = drawing.call.flag("ynozero") || drawing.number("style", "y") & (STYLE.noZero | STYLE.exact);
  return { x, y: axis("y", visible.length > 0 ? visible : data.y, !fitsBoth && !leavesZero) };
}

/** The part of the page that !p.multi or !p.region gives to the next plot. */
function nextCell(drawing: Drawing, textSize: number) {
  const { p } = drawing.graphics;
  const [left, givenColumns, givenRows, , downFirst] = p.numbers("multi");
  const [columns, rows] = [givenColumns, givenRows].map((count) => Math.max(1, count));
  const count = columns * rows;
  const isFirst = left <= 0 || left > count;
  const index = isFirst ? 0 : count - left;
  const [x0, y0, x1, y1] = p.numbers("region");
  if (count === 1) {
    const isWholePage = !(x1 > x0 && y1 > y0);
    return { isFirst, remaining: 0, isWholePage, region: (isWholePage ? [0, 0, 1, 1] : [x0, y0, x1, y1]) as Place };
  }
  const [column, row] = downFirst
    ? [Math.floor(index / rows), index % rows]
    : [index % columns, Math.floor(index / columns)];
  const outer = withinMargins(drawing, [0, 0, 1, 1], "omargin", textSize);
  const across = (steps: number) => outer[0] + ((outer[2] - outer[0]) * steps) / columns;
  const down = (steps: number) => outer[3] - ((outer[3] - outer[1]) * steps) / rows;
  const region: Place = [across(column), down(row + 1), across(column + 1), down(row)];
  return { isFirst, remaining: count - index - 1, isWholePage: false, region };
}

/** Margins count characters. Those that would leave nothing are narrowed. */
function withinMargins(drawing: Drawing, region: Place, tag: "margin" | "omargin", textSize: number): Place {
  const { character, size } = drawing.graphics.device;
  const [[left, right], [bottom, top]] = (["x", "y"] as const).map((name, i) => {
    const unit = (textSize * character[i]) / (i === 0 ? size.width : size.height);
    const [before, after = drawing.graphics[name].numbers(tag)[1]] = drawing.numbers(tag, name);
    const shrinkage = Math.min(1, (0.9 * (region[i + 2] - region[i])) / Math.max(0, (before + after) * unit));
    return [region[i] + before * unit * shrinkage, region[i + 2] - after * unit * shrinkage];
  });
  if (Number.isFinite(left + right + bottom + top)) return [left, bottom, right, top];
  throw drawing.call.error("a margin is not a number.", "Write xmargin=[left, right] and ymargin=[bottom, top].");
}

export function givenPosition(drawing: Drawing): Place | undefined {
  const [x0, y0, x1, y1] = drawing.numbers("position");
  if (x0 === 0 && x1 === 0) return undefined;
  const system = drawing.call.has("position") && systemOf(drawing) === "device" ? "device" : "normal";
  const { x, y } = converted(
    drawing.graphics,
    { x: Float64Array.of(x0, x1), y: Float64Array.of(y0, y1) },
    system,
    "normal",
  );
  if (x[1] > x[0] && y[1] > y[0] && Number.isFinite(x[1] - x[0] + y[1] - y[0])) return [x[0], y[0], x[1], y[1]];
  throw drawing.call.error("position encloses nothing.", "Write position=[left, bottom, right, top].");
}

/** Shortens one side, so that a unit has the same length along both. */
function isotropic(drawing: Drawing, [left, bottom, right, top]: Place, ranges: Pick<Frame, "x" | "y">): Place {
  const { width, height } = drawing.graphics.device.size;
  const length = ({ range, log }: Frame["x"]) => spanOf(log ? (range.map(Math.log10) as unknown as PlotRange) : range);
  const [across, up] = [length(ranges.x) / width, length(ranges.y) / height];
  const scale = Math.min((right - left) / across, (top - bottom) / up);
  return [left, bottom, left + scale * across, bottom + scale * up];
}
