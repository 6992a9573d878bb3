import { BACKGROUNDS, shadeOf, type Colour } from "../colours";
import {
  printable,
  type BoxLayer,
  type CurveLayer,
  type DashStyle,
  type Layer,
  type PointSymbol,
  type RuleLayer,
  type TextLayer,
} from "../figure";
import { rasterOf } from "../raster";
import { clipLine, outlineOf, traceLine, tracePoints, type Polyline } from "../trace";
import { ascending, contains, placeOf, type Viewport } from "../viewport";
import { ALIGN_SHARES, dotLines, textWidth, type Easel, type Stroke } from "./surface";

/** In line widths. */
const DASH_PATTERNS: Record<DashStyle, readonly number[]> = {
  solid: [],
  dotted: [0.5, 3],
  dashed: [5, 4],
  dashdot: [6, 3, 0.5, 3],
  dashdotdot: [6, 3, 0.5, 3, 0.5, 3],
  longdash: [11, 5],
};

// prettier-ignore
const SYMBOL_SHAPES: Record<Exclude<PointSymbol, "dot">, readonly Polyline[]> = {
  plus: [[-1, 0, 1, 0], [0, -1, 0, 1]],
  cross: [[-0.8, -0.8, 0.8, 0.8], [-0.8, 0.8, 0.8, -0.8]],
  asterisk: [[0, -1, 0, 1], [-0.87, -0.5, 0.87, 0.5], [-0.87, 0.5, 0.87, -0.5]],
  diamond: [[-1, 0, 0, -1, 1, 0, 0, 1, -1, 0]],
  triangle: [[-1, 0.8, 0, -1, 1, 0.8, -1, 0.8]],
  square: [[-0.8, -0.8, 0.8, -0.8, 0.8, 0.8, -0.8, 0.8, -0.8, -0.8]],
};

/** How far a label may move aside from its line, in label heights, before it is left out. */
const MAX_LABEL_SHIFT = 3;

/** Vertical lines and their labels go under the curves, so that they never hide the line that they mark. */
export function paintLayers(easel: Easel, view: Viewport, layers: readonly Layer[]): void {
  const ofKind = <Kind extends Layer["kind"]>(kind: Kind) =>
    layers.filter((layer): layer is Layer & { kind: Kind } => layer.kind === kind);
  const rulesAlong = (axis: RuleLayer["axis"]) => ofKind("rule").filter((rule) => rule.axis === axis);
  for (const image of ofKind("image"))
    easel.surface.raster(rasterOf(image, view, easel.grain), BACKGROUNDS[easel.theme]);
  for (const box of ofKind("box")) paintBox(easel, view, box);
  for (const rule of rulesAlong("x")) paintRule(easel, view, rule);
  paintRuleLabels(easel, view, rulesAlong("x"));
  for (const curve of ofKind("curve")) paintCurve(easel, view, curve);
  for (const rule of rulesAlong("y")) paintRule(easel, view, rule);
  for (const text of ofKind("text")) paintText(easel, view, text);
}

function shade({ theme, monochrome }: Easel, colour: Colour | undefined): string {
  return shadeOf(monochrome ? "foreground" : colour, theme);
}

function strokeOf(
  easel: Easel,
  { colour, dash = "solid", thickness = 1 }: Pick<CurveLayer, "colour" | "dash" | "thickness">,
): Stroke {
  const width = easel.lineWidth * thickness;
  return {
    shade: shade(easel, colour),
    width,
    dash: DASH_PATTERNS[dash].map((length) => length * Math.max(width, easel.lineWidth)),
  };
}

export function paintCurve(easel: Easel, view: Viewport, curve: CurveLayer): void {
  const { style, symbol = "dot", symbolSize = 1 } = curve;
  const stroke = strokeOf(easel, curve);
  if (style !== "points") easel.surface.stroke(traceLine(curve, view, easel.grain), stroke);
  if (style !== "points" && style !== "connected") return;
  const radius = 0.3 * easel.fontSize * symbolSize;
  const points = tracePoints(curve, view, Math.max(easel.grain, radius * 0.7));
  const { surface } = easel;
  if (symbol === "dot") {
    const width = radius * 0.8;
    return surface.dots
      ? surface.dots(points, width, stroke.shade)
      : surface.stroke(dotLines(points), { shade: stroke.shade, width });
  }
  const shapes: Polyline[] = [];
  for (let i = 0; i < points.length; i += 2) {
    for (const shape of SYMBOL_SHAPES[symbol])
      shapes.push(shape.map((offset, j) => points[i + (j % 2)] + offset * radius));
  }
  surface.stroke(shapes, { ...stroke, dash: [] });
}

function paintRule(easel: Easel, view: Viewport, rule: RuleLayer): void {
  const place = view[rule.axis].place(rule.at);
  const { left, top, width, height } = view;
  const line = rule.axis === "x" ? [place, top, place, top + height] : [left, place, left + width, place];
  if (contains(view, line[0], line[1]))
    easel.surface.stroke([line], strokeOf(easel, { ...rule, thickness: rule.isGuide ? 0.4 : 0.75 }));
}

/** Each label runs up the right of its line, and moves aside for its neighbours, with a leader back to the line. */
function paintRuleLabels(easel: Easel, view: Viewport, rules: readonly RuleLayer[]): void {
  const size = easel.fontSize * 0.85;
  const placed = rules
    .filter((rule) => rule.label && contains(view, view.x.place(rule.at), view.top))
    .map((rule) => ({ rule, x: view.x.place(rule.at) }))
    .sort((a, b) => a.x - b.x);
  const freeFrom = new Map<number | undefined, number>();
  for (const { rule, x } of placed) {
    const lastPlace = view.left + view.width - size * 1.3;
    const left = Math.max(x > lastPlace ? x - size * 1.3 : x + size * 0.15, freeFrom.get(rule.labelY) ?? -Infinity);
    if (left - x > MAX_LABEL_SHIFT * size || left > lastPlace + size * 0.15) continue;
    freeFrom.set(rule.labelY, left + size * 1.15);
    const label = printable(rule.label ?? "");
    const height = textWidth(label, size);
    const wanted = rule.labelY === undefined ? -Infinity : placeOf(view, { ...rule, x: 0, y: rule.labelY })[1] - height;
    const top = Math.max(view.top + size * 1.6, Math.min(wanted, view.top + view.height - height));
    const leader = [x, top - size * 1.4, left + size * 0.5, top - size * 0.2];
    if (left - x > size / 2) easel.surface.stroke([leader], strokeOf(easel, { colour: rule.colour, thickness: 0.6 }));
    easel.surface.fill({ left, top, width: size * 1.1, height }, BACKGROUNDS[easel.theme], 0.85);
    easel.surface.text(label, left + size * 0.85, top, {
      shade: shade(easel, rule.colour),
      size,
      align: "end",
      upright: true,
    });
  }
}

function paintBox(easel: Easel, view: Viewport, box: BoxLayer): void {
  const [from, to] = ascending([view.x.place(box.x[0]), view.x.place(box.x[1])]);
  if (box.y) {
    const [top, bottom] = ascending([view.y.place(box.y[0]), view.y.place(box.y[1])]);
    const outline = outlineOf({ left: from, top, width: to - from, height: bottom - top });
    return easel.surface.stroke(clipLine(outline, view), strokeOf(easel, box));
  }
  const [left, right] = [Math.max(from, view.left), Math.min(to, view.left + view.width)];
  if (right > left) easel.surface.fill({ ...view, left, width: right - left }, shade(easel, box.colour), 0.09);
}

function paintText(easel: Easel, view: Viewport, text: TextLayer): void {
  const [x, y] = placeOf(view, text);
  if (!contains(view, x, y)) return;
  const lettering = {
    shade: shade(easel, text.colour),
    size: easel.fontSize * 0.9 * (text.size ?? 1),
    align: text.align,
  };
  text.text.split("\n").forEach((line, i) => {
    const overrun =
      x + textWidth(line, lettering.size) * (1 - ALIGN_SHARES[text.align ?? "start"]) - view.left - view.width;
    const start = Math.max(view.left, x - Math.max(0, overrun));
    easel.surface.text(printable(line), start, y + i * lettering.size * 1.3, lettering);
  });
}
