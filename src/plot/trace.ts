// Turns a curve of any length into a few points for each column of the screen, losing no extreme.
import type { AreaLayer, CurveLayer, PlotSamples } from "./figure";
import { indicesWithin } from "./ranges";
import { contains, type Rectangle, type Viewport } from "./viewport";

/** x0, y0, x1, y1, ... */
export type Polyline = number[];

/** The curve's line, clipped to the viewport. `grain` is the width of a column. */
export function traceLine(curve: CurveLayer, view: Viewport, grain: number): Polyline[] {
  const [start, end] = visibleIndices(curve, view);
  const stepped = curve.style === "histogram" && end - start < (2 * view.width) / grain;
  const lines = stepped ? steps(curve, view, start, end) : columnExtremes(curve, view, grain, start, end);
  // A lone channel between blanks would otherwise have no length.
  const widened = lines.map((line) =>
    line.length > 2 ? line : [line[0] - grain / 2, line[1], line[0] + grain / 2, line[1]],
  );
  return widened.flatMap((line) => clipLine(line, view));
}

/** The curve's visible points, at most one for each square of side `grain`. */
export function tracePoints(curve: CurveLayer, view: Viewport, grain: number): Polyline {
  const [start, end] = visibleIndices(curve, view);
  const rowCount = Math.floor(view.height / grain) + 1;
  const taken = new Uint8Array(rowCount * (Math.floor(view.width / grain) + 1));
  const points: Polyline = [];
  const { top, y: scale } = view;
  for (const [from, to] of runsInColumns(curve, view, grain, start, end)) {
    const column = Math.max(0, Math.floor((view.x.place(curve.x[from]) - view.left) / grain));
    for (let i = from; i < to; i++) {
      const y = scale.place(curve.y[i]);
      const square = column * rowCount + (((y - top) / grain) | 0);
      if (taken[square]) continue;
      const x = view.x.place(curve.x[i]);
      if (!contains(view, x, y)) continue;
      points.push(x, y);
      taken[square] = 1;
    }
  }
  return points;
}

function visibleIndices({ x, y, sorted }: CurveLayer, view: Viewport): [start: number, end: number] {
  const count = Math.min(x.length, y.length);
  if (!sorted) return [0, count];
  const [start, end] = indicesWithin(x, [view.x.value(view.left), view.x.value(view.left + view.width)]);
  return [Math.max(0, start - 1), Math.min(count, end + 1)];
}

function steps({ x, y }: CurveLayer, view: Viewport, start: number, end: number): Polyline[] {
  const lines: Polyline[] = [[]];
  const edge = (i: number, side: number) => {
    const neighbour = x[i + side] ?? 2 * x[i] - (x[i - side] ?? x[i]);
    return view.x.place(Number.isFinite(neighbour) ? (x[i] + neighbour) / 2 : x[i]);
  };
  for (let i = start; i < end; i++) {
    const level = view.y.place(y[i]);
    if (Number.isFinite(level + x[i])) lines[lines.length - 1].push(edge(i, -1), level, edge(i, 1), level);
    else lines.push([]);
  }
  return lines.filter((line) => line.length > 0);
}

/** Of each run of points in one column: the first, the lowest, the highest and the last. */
function columnExtremes(curve: CurveLayer, view: Viewport, grain: number, start: number, end: number): Polyline[] {
  const lines: Polyline[] = [[]];
  let previous = start - 1;
  for (const [from, to] of runsInColumns(curve, view, grain, start, end)) {
    const indices = extremeIndices(curve.y, from, to);
    if (indices[0] > previous + 1) lines.push([]);
    for (const i of new Set(indices)) {
      const [x, y] = [view.x.place(curve.x[i]), view.y.place(curve.y[i])];
      if (Number.isFinite(x + y)) lines[lines.length - 1].push(x, y);
      else lines.push([]);
      previous = i;
    }
  }
  return lines.filter((line) => line.length > 0);
}

/** Blanks within one column of a spectrum are too narrow to see; in any other curve they end a run. */
function* runsInColumns({ x, y, sorted }: CurveLayer, view: Viewport, grain: number, start: number, end: number) {
  const columnOf = (i: number) => Math.floor((view.x.place(x[i]) - view.left) / grain);
  for (let from = start, to: number; from < end; from = to) {
    const column = columnOf(from);
    to = from + 1;
    if (sorted) {
      let stride = 1;
      const reaches = () => to + stride <= end && columnOf(to + stride - 1) === column;
      for (; reaches(); stride *= 2) to += stride;
      while ((stride >>= 1) > 0) if (reaches()) to += stride;
    } else while (to < end && Number.isFinite(y[to]) && columnOf(to) === column) to++;
    yield [from, to];
  }
}

/** In rising order; none if all are blank. */
function extremeIndices(values: PlotSamples, from: number, to: number): number[] {
  while (from < to && !Number.isFinite(values[from])) from++;
  while (from < to && !Number.isFinite(values[to - 1])) to--;
  if (from === to) return [];
  let [lowest, highest, low, high] = [from, from, values[from], values[from]];
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) [low, lowest] = [value, i];
    if (value > high && value < Infinity) [high, highest] = [value, i];
  }
  return [from, Math.min(lowest, highest), Math.max(lowest, highest), to - 1];
}

/** The parts of a line that lie in a rectangle (Liang and Barsky's method). */
export function clipLine(line: Polyline, area: Rectangle): Polyline[] {
  const parts: Polyline[] = [];
  let joined = false;
  for (let i = 2; i < line.length; i += 2) {
    const [x, y, dx, dy] = [line[i - 2], line[i - 1], line[i] - line[i - 2], line[i + 1] - line[i - 1]];
    const [enterX, leaveX] = crossing(x, dx, area.left, area.width);
    const [enterY, leaveY] = crossing(y, dy, area.top, area.height);
    const [enter, leave] = [Math.max(0, enterX, enterY), Math.min(1, leaveX, leaveY)];
    if (enter <= leave) {
      if (!joined) parts.push([x + enter * dx, y + enter * dy]);
      parts[parts.length - 1].push(x + leave * dx, y + leave * dy);
    }
    joined = enter <= leave && leave === 1;
  }
  return parts;
}

function crossing(from: number, step: number, edge: number, length: number): [enter: number, leave: number] {
  const [low, high] = [edge - 1e-6, edge + length + 1e-6];
  if (step === 0) return from >= low && from <= high ? [0, 1] : [1, 0];
  const [a, b] = [(low - from) / step, (high - from) / step];
  return a < b ? [a, b] : [b, a];
}

export function outlineOf({ left, top, width, height }: Rectangle): Polyline {
  return [left, top, left + width, top, left + width, top + height, left, top + height, left, top];
}

/** The outlines of an area, cut off at the viewport (Sutherland and Hodgman's method). */
export function traceArea({ x, y }: AreaLayer, view: Viewport): Polyline[] {
  const outlines: Polyline[] = [[]];
  for (let i = 0; i < x.length; i++) {
    const corner = [view.x.place(x[i]), view.y.place(y[i])];
    if (Number.isFinite(corner[0] + corner[1])) outlines[outlines.length - 1].push(...corner);
    else outlines.push([]);
  }
  const edges = [
    { side: 0, limit: view.left, inwards: 1 },
    { side: 0, limit: view.left + view.width, inwards: -1 },
    { side: 1, limit: view.top, inwards: 1 },
    { side: 1, limit: view.top + view.height, inwards: -1 },
  ];
  return outlines.map((outline) => edges.reduce(cutAtEdge, outline)).filter((outline) => outline.length >= 6);
}

function cutAtEdge(outline: Polyline, { side, limit, inwards }: { side: number; limit: number; inwards: number }) {
  const kept: Polyline = [];
  for (let i = 0; i < outline.length; i += 2) {
    const next = (i + 2) % outline.length;
    const [depth, nextDepth] = [i, next].map((corner) => (outline[corner + side] - limit) * inwards);
    if (depth >= 0) kept.push(outline[i], outline[i + 1]);
    if (depth >= 0 === nextDepth >= 0) continue;
    const share = depth / (depth - nextDepth);
    kept.push(...[0, 1].map((part) => outline[i + part] + share * (outline[next + part] - outline[i + part])));
  }
  return kept;
}

/** The stretches of a level line at `y` that lie inside the outlines. */
export function spansInside(outlines: readonly Polyline[], y: number): [from: number, to: number][] {
  const crossings: number[] = [];
  for (const outline of outlines) {
    for (let i = 0; i < outline.length; i += 2) {
      const next = (i + 2) % outline.length;
      if (outline[i + 1] > y === outline[next + 1] > y) continue;
      const share = (y - outline[i + 1]) / (outline[next + 1] - outline[i + 1]);
      crossings.push(outline[i] + share * (outline[next] - outline[i]));
    }
  }
  crossings.sort((a, b) => a - b);
  return Array.from({ length: crossings.length >> 1 }, (_, i) => [crossings[2 * i], crossings[2 * i + 1]]);
}
