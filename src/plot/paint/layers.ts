import { BACKGROUNDS } from "../colours";
import {
  printable,
  type AreaLayer,
  type BoxLayer,
  type Layer,
  type PixelLayer,
  type RuleLayer,
  type TextLayer,
} from "../figure";
import { colourRasterOf, rasterOf } from "../raster";
import { clipLine, outlineOf, traceArea } from "../trace";
import { ascending, contains, extended, placeOf, type Viewport } from "../viewport";
import { paintCurve } from "./curves";
import { paintLegend } from "./legend";
import { ALIGN_SHARES, backgroundOf, shadeOn, strokeOf, textWidth, type Easel } from "./surface";

/** How far a label may move aside from its line, in label heights, before it is left out. */
const MAX_LABEL_SHIFT = 3;
/** In heights of the letters. */
const LINE_SPACING = 1.3;

/** Vertical lines and their labels go under the curves, so that they never hide the line that they mark. */
export function paintLayers(easel: Easel, view: Viewport, layers: readonly Layer[]): void {
  const ofKind = <Kind extends Layer["kind"]>(kind: Kind) =>
    layers.filter((layer): layer is Layer & { kind: Kind } => layer.kind === kind);
  const rulesAlong = (axis: RuleLayer["axis"]) => ofKind("rule").filter((rule) => rule.axis === axis);
  const reachOf = ({ overflows }: { overflows?: boolean }) =>
    overflows && easel.sheet ? extended(view, easel.sheet) : view;
  for (const image of ofKind("image"))
    easel.surface.raster(rasterOf(image, view, easel.grain), BACKGROUNDS[easel.theme]);
  for (const box of ofKind("box")) paintBox(easel, view, box);
  for (const rule of rulesAlong("x")) paintRule(easel, view, rule);
  paintRuleLabels(easel, view, rulesAlong("x"));
  for (const layer of layers) {
    if (layer.kind === "curve") paintCurve(easel, reachOf(layer), layer);
    else if (layer.kind === "area") paintArea(easel, reachOf(layer), layer);
    else if (layer.kind === "pixels") paintPixels(easel, view, layer);
  }
  for (const rule of rulesAlong("y")) paintRule(easel, view, rule);
  for (const legend of ofKind("legend")) paintLegend(easel, view, legend);
  for (const text of ofKind("text")) if (!text.avoidsData) paintText(easel, view, text);
}

function paintArea(easel: Easel, view: Viewport, area: AreaLayer): void {
  const outlines = traceArea(area, view);
  if (outlines.length > 0)
    easel.surface.polygon(
      outlines,
      area.colour ? shadeOn({ ...easel, monochrome: false }, area.colour) : backgroundOf(easel),
    );
}

function paintPixels(easel: Easel, view: Viewport, picture: PixelLayer): void {
  const raster = colourRasterOf(picture, view, easel.grain);
  if (raster) easel.surface.raster(raster, backgroundOf(easel));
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
      shade: shadeOn(easel, rule.colour),
      size,
      align: "end",
      angleDeg: 90,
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
  if (right > left) easel.surface.fill({ ...view, left, width: right - left }, shadeOn(easel, box.colour), 0.09);
}

function paintText(easel: Easel, view: Viewport, text: TextLayer): void {
  const [x, y] = placeOf(view, text);
  if (!contains(text.overflows ? (easel.sheet ?? view) : view, x, y)) return;
  const { align = "start", angleDeg = 0, bold } = text;
  const size = easel.fontSize * 0.9 * (text.size ?? 1);
  const lettering = { shade: shadeOn(easel, text.colour), size, align, angleDeg, bold };
  const angle = (angleDeg * Math.PI) / 180;
  text.text.split("\n").forEach((line, i) => {
    const overrun = x + textWidth(line, size) * (1 - ALIGN_SHARES[align]) - view.left - view.width;
    const start = text.overflows || angleDeg !== 0 ? x : Math.max(view.left, x - Math.max(0, overrun));
    const drop = i * size * LINE_SPACING;
    easel.surface.text(printable(line), start + drop * Math.sin(angle), y + drop * Math.cos(angle), lettering);
  });
}
