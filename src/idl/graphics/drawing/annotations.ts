// Further axes, error bars and arrows.
import type { AxisName } from "../state/graphics";
import { axisOf, givenRange, isLogarithmic, styledRange } from "./axes";
import { converted, draw, fractionsOf, point, systemOf, type Mark, type Points, type System } from "./coordinates";
import { lookOf, segments } from "./curves";
import { textSizeOf } from "./frame";
import { cyclic, type Drawing } from "./keywords";

/** IDL's AXIS. */
export function addAxis(drawing: Drawing): void {
  const { call, graphics } = drawing;
  if (graphics.drawsOverPlot)
    throw call.error(
      "the plotter draws the axes of a spectrum or map itself.",
      "topaxis adds a second axis to a spectrum.",
    );
  const frame = graphics.dataFrame();
  const names = (["x", "y"] as const).filter((name) => call.has(`${name}axis`));
  const place = converted(graphics, point(call.number(0, NaN), call.number(1, NaN)), systemOf(drawing), "normal");
  const fractions = fractionsOf(frame, place.x[0], place.y[0]);
  for (const name of names.length > 0 ? names : (["x"] as AxisName[])) {
    const wanted = givenRange(drawing, name);
    const log =
      call.has(`${name}log`) || call.has(`${name}type`) ? isLogarithmic(drawing, name) : frame[name].log === true;
    // Without a range of its own it repeats the plot's axis, and rounding would make its numbers untrue.
    const range = wanted ? styledRange(drawing, name, wanted, log) : frame[name].range;
    const axis = axisOf(
      drawing.withDefaults({ axiscolor: call.optional("color") }),
      name,
      range,
      log,
      textSizeOf(drawing),
    );
    const isFar = call.flag(`${name}axis`);
    const side = name === "x" ? (isFar ? "top" : "bottom") : isFar ? "right" : "left";
    const fraction = fractions[name === "x" ? 1 : 0];
    const at = Math.abs(fraction - Number(isFar)) > 1e-4 ? fraction : undefined;
    if (axis.edges !== "none") graphics.device.sheet.addAxis(frame, { ...axis, edges: "one", side, at });
    if (call.flag("save")) graphics.setScale(name, axis, graphics[name].numbers("window"));
  }
  graphics.device.changed();
}

export interface ErrorBars extends Points {
  readonly along: AxisName;
  /** The two ends of each bar. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The length of the strokes across the ends, in the device's units. */
  readonly hatLength: number;
}

export function drawErrorBars(drawing: Drawing, { x, y, along, low, high, hatLength }: ErrorBars): void {
  const { graphics } = drawing;
  const { range, log } = graphics.dataFrame()[along];
  // On a logarithmic axis, a bar that reaches zero runs out of the frame.
  const reachable = (ends: Float64Array) => ends.map((end) => (log && end <= 0 ? Math.min(...range) / 10 : end));
  const ends = [low, high].map(reachable).map((end) => converted(graphics, { x, y, [along]: end }, "data", "device"));
  const [across, up] = along === "y" ? [hatLength / 2, 0] : [0, hatLength / 2];
  const lines = Array.from(x.subarray(0, Math.min(low.length, high.length))).flatMap((_, i) => [
    ends.flatMap((end) => [end.x[i], end.y[i]]),
    ...(hatLength > 0 ? ends.map((end) => [end.x[i] - across, end.y[i] - up, end.x[i] + across, end.y[i] + up]) : []),
  ]);
  drawInData(drawing, [segments(lines, lookOf(drawing.with({ psym: 0 })))], "data", { isClipped: true });
}

/** Marks that were laid out in the device's units, drawn in another system so that they stay with its plot. */
function drawInData(
  drawing: Drawing,
  marks: readonly Exclude<Mark, { kind: "text" }>[],
  system: System,
  options?: { isClipped: boolean },
): void {
  const moved = marks.map((mark) => {
    const points = { x: Float64Array.from(mark.x), y: Float64Array.from(mark.y) };
    return { ...mark, ...converted(drawing.graphics, points, "device", system) };
  });
  draw(drawing, moved, system, options);
}

/** IDL's ARROW, whose places are in the device's units unless it is told otherwise. */
export function drawArrows(drawing: Drawing): void {
  const { call, graphics } = drawing;
  const system = call.flag("data") ? "data" : call.flag("normalized") ? "normal" : "device";
  const [tails, heads] = [0, 2].map((first) =>
    converted(graphics, { x: drawing.samples(first), y: drawing.samples(first + 1) }, system, "device"),
  );
  const size = call.number("hsize", graphics.device.size.width / 64);
  const look = lookOf(drawing.with({ psym: 0 }));
  const marks = Array.from(tails.x).flatMap((x0, i): Exclude<Mark, { kind: "text" }>[] => {
    const [y0, x1, y1] = [tails.y, heads.x, heads.y].map((values) => cyclic(values, i));
    const direction = Math.atan2(y1 - y0, x1 - x0);
    // A negative size is a fraction of the arrow's length.
    const length = size < 0 ? -size * Math.hypot(x1 - x0, y1 - y0) : size;
    const barbs = [direction - Math.PI / 6, direction + Math.PI / 6];
    const x = Float64Array.of(x1 - length * Math.cos(barbs[0]), x1, x1 - length * Math.cos(barbs[1]));
    const y = Float64Array.of(y1 - length * Math.sin(barbs[0]), y1, y1 - length * Math.sin(barbs[1]));
    const head = call.flag("solid")
      ? ({ kind: "area", x, y, colour: look.colour } as const)
      : ({ kind: "curve", x, y, colour: look.colour, thickness: call.number("hthick", look.thickness) } as const);
    return [segments([[x0, y0, x1, y1]], look), head];
  });
  drawInData(drawing, marks, system);
}
