import { rampColour } from "../colours";
import type { BoxLayer, ImageLayer, Layer, RuleLayer, TextLayer } from "../figure";
import { rasterOf } from "../raster";
import { ascending, contains, placeOf, type Viewport } from "../viewport";
import { drawCurve, type Glyphs } from "./curves";
import { columnAt, rowAt, type Screen } from "./screen";

export interface Look {
  readonly colour: boolean;
  readonly glyphs: Glyphs;
}

const SHADES = ".:-=+*#%@";
const LABEL_ROWS = 4;

export function drawLayers(screen: Screen, view: Viewport, layers: readonly Layer[], look: Look): void {
  const overImage = layers.some(({ kind }) => kind === "image");
  let order = overImage ? 1 : 0;
  for (const layer of layers) {
    if (layer.kind === "image") drawImage(screen, view, layer, look.colour);
    else if (layer.kind === "curve") drawCurve(screen, view, layer, order++, look.glyphs);
    else if (layer.kind === "rule" && !layer.isGuide) drawRule(screen, view, layer, overImage);
    else if (layer.kind === "box") drawBox(screen, view, layer, look.glyphs);
  }
  const labelled = new Set<number>();
  for (const layer of layers) {
    if (layer.kind === "text") drawText(screen, view, layer);
    else if (layer.kind === "rule") drawRuleLabel(screen, view, layer, labelled);
  }
}

/** One character for two levels of a colour bar, one above the other. */
export function putLevels(
  screen: Screen,
  column: number,
  row: number,
  levels: [number, number],
  colour: boolean,
): void {
  const filled = levels.filter((level) => !Number.isNaN(level));
  if (filled.length === 0) return;
  if (!colour) return screen.put(column, row, SHADES[Math.round(Math.max(...filled) * (SHADES.length - 1))]);
  const [foreground, background] = filled.map(rampColour);
  screen.put(column, row, Number.isNaN(levels[0]) ? "▄" : "▀", { foreground, background });
}

function drawImage(screen: Screen, view: Viewport, image: ImageLayer, colour: boolean): void {
  const { levels, columns } = rasterOf(image, view, 1, 0.5);
  for (let row = 0; row < view.height; row++) {
    for (let column = 0; column < columns; column++) {
      const upper = 2 * row * columns + column;
      putLevels(screen, view.left + column, view.top + row, [levels[upper], levels[upper + columns]], colour);
    }
  }
}

/** A rule gives way to the data, so that it hides no line. */
function drawRule(screen: Screen, view: Viewport, { axis, at, colour }: RuleLayer, overImage: boolean): void {
  const [x, y] = axis === "x" ? [view.x.place(at), view.top] : [view.left, view.y.place(at)];
  if (!contains(view, x, y)) return;
  for (let step = 0; step < (axis === "x" ? view.height : view.width); step++) {
    const [column, row] = axis === "x" ? [columnAt(view, x), y + step] : [x + step, rowAt(view, y)];
    if (overImage || screen.at(column, row) === " ") screen.put(column, row, axis === "x" ? "┊" : "┈", { colour });
  }
}

/** Beside its line, on the first row where it meets no other label. */
function drawRuleLabel(screen: Screen, view: Viewport, rule: RuleLayer, labelled: Set<number>): void {
  const x = view.x.place(rule.at);
  if (!rule.label || rule.axis !== "x" || !contains(view, x, view.top)) return;
  const { length } = rule.label;
  const line = columnAt(view, x);
  const column = line + length < view.left + view.width ? line + 1 : Math.max(view.left, line - length);
  const wanted =
    rule.labelY === undefined ? view.top : rowAt(view, placeOf(view, { ...rule, x: 0, y: rule.labelY })[1]);
  for (let row = wanted; row < Math.min(wanted + LABEL_ROWS, view.top + view.height); row++) {
    const cells = Array.from({ length: length + 2 }, (_, i) => row * screen.columns + column - 1 + i);
    if (cells.some((cell) => labelled.has(cell))) continue;
    for (const cell of cells.slice(1, -1)) labelled.add(cell);
    return screen.write(column, row, rule.label, { colour: rule.colour });
  }
}

/** A band thickens the frame above and below it. */
function drawBox(screen: Screen, view: Viewport, { x, y, colour }: BoxLayer, glyphs: Glyphs): void {
  if (y) {
    const outline = {
      x: Float64Array.of(x[0], x[1], x[1], x[0], x[0]),
      y: Float64Array.of(y[0], y[0], y[1], y[1], y[0]),
    };
    return drawCurve(screen, view, { kind: "curve", ...outline, colour }, 1, glyphs);
  }
  const [from, to] = ascending([view.x.place(x[0]), view.x.place(x[1])]);
  if (to < view.left || from > view.left + view.width) return;
  for (let column = columnAt(view, from); column <= columnAt(view, to); column++) {
    for (const row of [view.top - 1, view.top + view.height]) {
      screen.put(column, row, screen.at(column, row) === "┬" ? "┯" : "━", { colour });
    }
  }
}

function drawText(screen: Screen, view: Viewport, text: TextLayer): void {
  const [x, y] = placeOf(view, text);
  if (!contains(view, x, y)) return;
  text.text.split("\n").forEach((line, i) => {
    const shift = { start: 0, middle: Math.floor(line.length / 2), end: line.length }[text.align ?? "start"];
    const column = Math.max(view.left, Math.min(columnAt(view, x) - shift, view.left + view.width - line.length));
    const row = rowAt(view, y) + i;
    if (row < view.top + view.height) screen.write(column, row, line.slice(0, view.width), { colour: text.colour });
  });
}
