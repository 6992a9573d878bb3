// IDL's three systems of coordinates, and the way from them onto a sheet or over the plotter's own plot.
import type { AreaLayer, CurveLayer, LegendLayer, PlotSamples, TextLayer } from "../../../plot/figure";
import { ascending, scaleOf, type Scale } from "../../../plot/viewport";
import { IdlArray } from "../../values/values";
import type { AxisName, Graphics } from "../state/graphics";
import { WHOLE_PAGE, type Frame } from "../state/sheet";
import type { Drawing } from "./keywords";

/** In normal coordinates. */
const INSET = 0.01;

export type System = "data" | "normal" | "device";
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export function systemOf({ call }: Drawing, usual: System = "data", prefix = ""): System {
  return (["data", "device", "normal"] as const).find((system) => call.flag(prefix + system)) ?? usual;
}

function frameOf(graphics: Graphics, system: System): Frame {
  if (system !== "device") return system === "data" ? graphics.dataFrame() : WHOLE_PAGE;
  const { width, height } = graphics.device.size;
  return { ...WHOLE_PAGE, x: { range: [0, width] }, y: { range: [0, height] } };
}

/** From the values along one axis of a frame to normal coordinates, and back. */
export function scaleIn(frame: Frame, name: AxisName): Scale {
  const [start, end] = name === "x" ? [frame.place[0], frame.place[2]] : [frame.place[1], frame.place[3]];
  return scaleOf({ ...frame[name], label: "" }, start, end - start);
}

export function between(points: Points, from: Frame, to: Frame): Points {
  const along = (name: AxisName) => {
    const [source, target] = [from, to].map((frame) => scaleIn(frame, name));
    return points[name].map((value) => target.value(source.place(value)));
  };
  return { x: along("x"), y: along("y") };
}

export function converted(graphics: Graphics, points: Points, from: System, to: System): Points {
  return from === to ? points : between(points, frameOf(graphics, from), frameOf(graphics, to));
}

export const point = (x: number, y: number): Points => ({ x: Float64Array.of(x), y: Float64Array.of(y) });

/** The arguments x and y, of which one may be a scalar, or one array that holds a pair or a triple for each point. */
export function pointsOf(drawing: Drawing): Points {
  const { call } = drawing;
  const first = drawing.samples(0);
  if (call.args.length === 1) {
    const given = call.value(0);
    const stride = given instanceof IdlArray ? given.dims[0] : 0;
    if (stride !== 2 && stride !== 3) throw call.error("one argument must hold an x and a y for each point.");
    const [x, y] = [0, 1].map((side) => first.filter((_, i) => i % stride === side));
    return { x, y };
  }
  const both = [first, drawing.samples(1)];
  const lengths = both.map(({ length }) => length);
  const count = lengths.includes(1) ? Math.max(...lengths) : Math.min(...lengths);
  const [x, y] = both.map((values) =>
    values.length === 1 ? new Float64Array(count).fill(values[0]) : values.subarray(0, count),
  );
  return { x, y };
}

export type Mark = CurveLayer | AreaLayer | TextLayer;

/** Draws marks whose places are in a system of coordinates. Only plot and oplot are clipped unless they ask. */
export function draw(drawing: Drawing, marks: readonly Mark[], system: System, { isClipped = false } = {}): void {
  const { graphics, call } = drawing;
  const clips = call.has("noclip") ? !call.flag("noclip") : isClipped && !graphics.p.number("noclip");
  const own = frameOf(graphics, system);
  if (graphics.drawsOverPlot) return drawOverPlot(graphics, marks, own);
  const frame = clips ? clipFrame(drawing, system) : system === "data" ? own : WHOLE_PAGE;
  const placed = system === "data" || own === frame ? marks : marks.map((mark) => moved(mark, own, frame));
  const staysInside = clips || placed.every((mark) => isInside(mark, frame));
  const layers = placed.flatMap((mark): Mark | [] => {
    if (mark.kind === "text") return clips && !isInside(mark, frame) ? [] : { ...mark, overflows: true };
    return staysInside ? mark : { ...mark, overflows: true };
  });
  graphics.device.sheet.addLayers(frame, layers, { staysInside });
  graphics.device.changed();
}

/** `legend.at` is in fractions of the last plot's frame, or with `onPage` of the page. */
export function drawLegend({ graphics }: Drawing, legend: LegendLayer, { onPage = false } = {}): void {
  const { plotter } = graphics.workspace;
  const frame = onPage && !graphics.drawsOverPlot ? WHOLE_PAGE : graphics.dataFrame();
  if (!graphics.drawsOverPlot) {
    const staysInside = legend.at.every((fraction) => fraction >= 0 && fraction <= 1);
    graphics.device.sheet.addLayers(frame, [legend], { staysInside });
    return graphics.device.changed();
  }
  plotter.overlays.addDrawing(onPage ? { ...legend, at: fractionsOf(frame, ...legend.at) } : legend);
  plotter.leaveUnfinished();
}

/** A place in normal coordinates as fractions of a frame. */
export function fractionsOf({ place: [left, bottom, right, top] }: Frame, x: number, y: number): [number, number] {
  return [(x - left) / (right - left), (y - bottom) / (top - bottom)];
}

/** The plotter has its header where GBTIDL's window has a margin, so text that is meant for there goes just inside. */
function drawOverPlot(graphics: Graphics, marks: readonly Mark[], own: Frame): void {
  const { plotter } = graphics.workspace;
  const frame = graphics.dataFrame();
  const isOnPage = own.place === WHOLE_PAGE.place;
  for (const mark of marks) {
    if (mark.kind === "text" && isOnPage) {
      const place = fractionsOf(frame, scaleIn(own, "x").place(mark.x), scaleIn(own, "y").place(mark.y));
      const [x, y] = place.map((fraction) => Math.min(0.94, Math.max(0.02, fraction)));
      plotter.overlays.addDrawing({ ...mark, x, y, normal: true });
    } else if (mark.kind === "text") plotter.overlays.addDrawing({ ...mark, ...offMargin(mark, frame) });
    else plotter.overlays.addDrawing(isOnPage ? moved(mark, own, frame) : mark);
  }
  plotter.leaveUnfinished();
}

/** Moves a place in data coordinates from the margin of the window to just inside the frame. */
function offMargin(place: { x: number; y: number }, frame: Frame): { x: number; y: number } {
  const [x, y] = (["x", "y"] as const).map((name, i) => {
    const scale = scaleIn(frame, name);
    const normal = scale.place(place[name]);
    const [start, end] = [frame.place[i], frame.place[i + 2]];
    if (normal < 0 || normal > 1 || (normal >= start && normal <= end)) return place[name];
    return scale.value(normal < start ? start + INSET : end - (name === "y" ? 4 : 1) * INSET);
  });
  return { x, y };
}

/** The data's scales over the rectangle of `clip=`, or else over the last plot. */
function clipFrame(drawing: Drawing, system: System): Frame {
  const { call, graphics } = drawing;
  if (!call.has("clip")) return graphics.dataFrame();
  const [x0, y0, x1, y1] = drawing.samples("clip");
  const corners = converted(graphics, { x: Float64Array.of(x0, x1), y: Float64Array.of(y0, y1) }, system, "normal");
  const [[left, right], [bottom, top]] = [corners.x, corners.y].map(([from, to]) => ascending([from, to]));
  if (!(right > left && top > bottom)) throw call.error("clip encloses nothing.", "Write clip=[x0, y0, x1, y1].");
  const frame = system === "data" ? graphics.dataFrame() : WHOLE_PAGE;
  const axis = (name: AxisName, from: number, to: number) => {
    const { value } = scaleIn(frame, name);
    return { log: frame[name].log, range: [value(from), value(to)] as const };
  };
  return { place: [left, bottom, right, top], x: axis("x", left, right), y: axis("y", bottom, top) };
}

function moved(mark: Mark, from: Frame, to: Frame): Mark {
  if (mark.kind !== "text")
    return { ...mark, ...between({ x: Float64Array.from(mark.x), y: Float64Array.from(mark.y) }, from, to) };
  const { x, y } = between(point(mark.x, mark.y), from, to);
  return { ...mark, x: x[0], y: y[0] };
}

function isInside(mark: Mark, frame: Frame): boolean {
  const within = (values: PlotSamples | number, { range }: Frame["x"]) => {
    const [low, high] = ascending(range);
    const slack = 1e-6 * (high - low);
    const isOutside = (value: number) => value < low - slack || value > high + slack;
    return typeof values === "number" ? !isOutside(values) : !values.some(isOutside);
  };
  return within(mark.x, frame.x) && within(mark.y, frame.y);
}
