import type { CurveLayer, LegendEntry, PointSymbol } from "../figure";
import { traceLine, tracePoints, type Polyline } from "../trace";
import { viewportOf, type Rectangle, type Viewport } from "../viewport";
import { dotLines, strokeOf, type Easel } from "./surface";

// prettier-ignore
const SYMBOL_SHAPES: Record<Exclude<PointSymbol, "dot">, readonly Polyline[]> = {
  plus: [[-1, 0, 1, 0], [0, -1, 0, 1]],
  cross: [[-0.8, -0.8, 0.8, 0.8], [-0.8, 0.8, 0.8, -0.8]],
  asterisk: [[0, -1, 0, 1], [-0.87, -0.5, 0.87, 0.5], [-0.87, 0.5, 0.87, -0.5]],
  diamond: [[-1, 0, 0, -1, 1, 0, 0, 1, -1, 0]],
  triangle: [[-1, 0.8, 0, -1, 1, 0.8, -1, 0.8]],
  square: [[-0.8, -0.8, 0.8, -0.8, 0.8, 0.8, -0.8, 0.8, -0.8, -0.8]],
};

export function paintCurve(easel: Easel, view: Viewport, curve: CurveLayer): void {
  const { surface } = easel;
  const { style, symbol = "dot", symbolSize = 1, shape } = curve;
  const stroke = strokeOf(easel, curve);
  if (style !== "points") surface.stroke(traceLine(curve, view, easel.grain), stroke);
  if (style !== "points" && style !== "connected") return;
  const radius = 0.3 * easel.fontSize * symbolSize;
  const points = tracePoints(curve, view, Math.max(easel.grain, radius * 0.7));
  const outlines = shape
    ? [shape.corners.map((offset, i) => (i % 2 ? -offset : offset))]
    : symbol !== "dot" && SYMBOL_SHAPES[symbol];
  if (!outlines) {
    const width = radius * 0.8;
    return surface.dots
      ? surface.dots(points, width, stroke.shade)
      : surface.stroke(dotLines(points), { shade: stroke.shade, width });
  }
  const marks: Polyline[] = [];
  for (let i = 0; i < points.length; i += 2) {
    for (const outline of outlines) marks.push(outline.map((offset, j) => points[i + (j % 2)] + offset * radius));
  }
  // One at a time, or two marks that overlap would leave a hole.
  if (shape?.filled) for (const mark of marks) surface.polygon([mark], stroke.shade);
  else surface.stroke(marks, { ...stroke, dash: [] });
}

/** A short piece of a curve, for a legend. */
export function paintSample(easel: Easel, area: Rectangle, look: NonNullable<LegendEntry["sample"]>): void {
  const unit = { label: "", range: [0, 1] } as const;
  const x = look.style === "points" ? Float64Array.of(0.5) : Float64Array.of(-1, 0.5, 2);
  paintCurve(easel, viewportOf({ x: unit, y: unit }, area), { ...look, kind: "curve", x, y: x.map(() => 0.5) });
}
