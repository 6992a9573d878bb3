import { rampColour } from "../colours";
import type {
  AreaLayer,
  BoxLayer,
  ImageLayer,
  Layer,
  LegendEntry,
  LegendLayer,
  PixelLayer,
  RuleLayer,
  TextLayer,
} from "../figure";
import { colourRasterOf, rasterOf } from "../raster";
import { spansInside, traceArea } from "../trace";
import { ascending, contains, extended, placeOf, type Rectangle, type Viewport } from "../viewport";
import { curveCharacter, drawCurve, type Glyphs } from "./curves";
import { columnAt, rowAt, type Screen } from "./screen";

export interface Look {
  readonly colour: boolean;
  readonly glyphs: Glyphs;
  /** The whole screen, to which layers that overflow their frame are kept. */
  readonly sheet?: Rectangle;
}

const SHADES = ".:-=+*#%@";
const LABEL_ROWS = 4;

export function drawLayers(screen: Screen, view: Viewport, layers: readonly Layer[], look: Look): void {
  const overImage = layers.some(({ kind }) => kind === "image");
  // What lies wholly within the frame is kept off the frame's own characters.
  const reachOf = (layer: Pick<AreaLayer, "x" | "y" | "overflows">) => {
    const isOutside = (x: number, i: number) =>
      Number.isFinite(x + layer.y[i]) && !contains(view, view.x.place(x), view.y.place(layer.y[i]));
    return layer.overflows && look.sheet && layer.x.some(isOutside) ? extended(view, look.sheet) : view;
  };
  let order = overImage ? 1 : 0;
  for (const layer of layers) {
    if (layer.kind === "image") drawImage(screen, view, layer, look.colour);
    else if (layer.kind === "pixels") drawPixels(screen, view, layer, look.colour);
    else if (layer.kind === "area") drawArea(screen, reachOf(layer), layer);
    else if (layer.kind === "curve") drawCurve(screen, reachOf(layer), layer, order++, look.glyphs);
    else if (layer.kind === "rule" && !layer.isGuide) drawRule(screen, view, layer, overImage);
    else if (layer.kind === "box") drawBox(screen, view, layer, look.glyphs);
  }
  const labelled = new Set<number>();
  for (const layer of layers) {
    if (layer.kind === "text" && !layer.avoidsData)
      drawText(screen, layer.overflows && look.sheet ? look.sheet : view, view, layer, labelled);
    else if (layer.kind === "rule") drawRuleLabel(screen, view, layer, labelled);
    else if (layer.kind === "legend")
      drawLegend(screen, view, layer, (sample) => characterOf(sample, layers, look.glyphs));
  }
}

function drawArea(screen: Screen, view: Viewport, area: AreaLayer): void {
  const outlines = traceArea(area, view);
  for (let row = view.top; row < view.top + view.height; row++) {
    for (const [from, to] of spansInside(outlines, row + 0.5)) {
      for (let column = Math.round(from); column < Math.round(to); column++)
        screen.put(column, row, area.colour ? "▒" : " ", { colour: area.colour });
    }
  }
}

function drawPixels(screen: Screen, view: Viewport, picture: PixelLayer, colour: boolean): void {
  const raster = colourRasterOf(picture, view, 1, 0.5);
  if (!raster) return;
  const { rgb, columns, rows } = raster;
  for (let half = 0; half < rows; half += 2) {
    for (let column = 0; column < columns; column++) {
      const [foreground, background] = [half, Math.min(half + 1, rows - 1)].map((row) => {
        const first = 3 * (row * columns + column);
        return [rgb[first], rgb[first + 1], rgb[first + 2]] as const;
      });
      const brightness = (foreground[0] + foreground[1] + foreground[2]) / (3 * 255);
      const character = colour ? "▀" : SHADES[Math.round(brightness * (SHADES.length - 1))];
      screen.put(
        Math.round(raster.left) + column,
        Math.round(raster.top) + half / 2,
        character,
        colour ? { foreground, background } : {},
      );
    }
  }
}

type Sample = NonNullable<LegendEntry["sample"]>;

/** What the first curve that looks like a legend's sample is drawn with. */
function characterOf(sample: Sample, layers: readonly Layer[], glyphs: Glyphs): string {
  const lookOf = ({ colour, dash = "solid", symbol, style }: Sample) =>
    String([colour, dash, symbol, style === "points"]);
  const curves = layers.filter((layer) => layer.kind === "curve");
  const order = curves.findIndex((curve) => lookOf(curve) === lookOf(sample));
  return curveCharacter(curves[order] ?? sample, Math.max(0, order), glyphs);
}

/** An entry to a row, since a terminal has little width to spare. */
function drawLegend(
  screen: Screen,
  view: Viewport,
  { entries, at, anchor = at }: LegendLayer,
  markOf: (sample: Sample) => string,
): void {
  const marks = entries.map(({ sample }) => (sample ? `${markOf(sample)} ` : ""));
  const width = Math.max(0, ...entries.map(({ label }, i) => marks[i].length + label.length));
  const column = Math.round(view.left + at[0] * view.width - anchor[0] * width);
  const top = Math.round(view.top + (1 - at[1]) * view.height - (1 - anchor[1]) * entries.length);
  entries.forEach(({ label, colour, sample }, i) => {
    screen.write(column, top + i, marks[i], { colour: sample?.colour });
    screen.write(column + marks[i].length, top + i, label, { colour });
  });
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

/** Text is kept within `room`. Lines that a page sets closer than a terminal can move down, so that none is lost. */
function drawText(screen: Screen, room: Rectangle, view: Viewport, text: TextLayer, labelled: Set<number>): void {
  const [x, y] = placeOf(view, text);
  if (!contains(room, x, y)) return;
  const area = contains(view, x, y) && view.top >= 0 && view.left >= 0 ? view : room;
  text.text.split("\n").forEach((line, i) => {
    const shift = { start: 0, middle: Math.floor(line.length / 2), end: line.length }[text.align ?? "start"];
    const column = Math.max(area.left, Math.min(columnAt(area, x) - shift, room.left + room.width - line.length));
    const cellsOf = (row: number) => [...line].map((_, offset) => row * screen.columns + column + offset);
    const wanted = rowAt(area, y) + i;
    const rows = Array.from({ length: text.overflows ? LABEL_ROWS : 0 }, (_, drop) => wanted + drop);
    // Text on the bare page must not cover a part of an axis's number, which would then read as another.
    const coversNumber = (row: number) =>
      text.overflows && [...line].some((_, offset) => /[\d.]/.test(screen.at(column + offset, row)));
    const isFree = (row: number) => row >= 0 && !coversNumber(row) && !cellsOf(row).some((cell) => labelled.has(cell));
    const row = (coversNumber(wanted) ? [wanted - 1, ...rows] : rows).find(isFree) ?? wanted;
    if (row >= room.top + room.height) return;
    if (text.overflows) for (const cell of cellsOf(row)) labelled.add(cell);
    screen.write(column, row, line.slice(0, room.width), { colour: text.colour, bold: text.bold });
  });
}
