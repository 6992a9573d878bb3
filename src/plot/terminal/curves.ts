import type { CurveLayer, DashStyle, PointSymbol } from "../figure";
import { traceLine, tracePoints, type Polyline } from "../trace";
import type { Viewport } from "../viewport";
import { drawChart } from "./chart";
import type { Pen, Screen } from "./screen";

/** Braille has 2 x 4 dots a character. Lines are coarser, but every font and log viewer has them. */
export type Glyphs = "dots" | "lines";

const BRAILLE_BLANK = 0x2800;
const BRAILLE_BITS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const SYMBOLS: Record<PointSymbol, string> = {
  dot: "·",
  plus: "+",
  asterisk: "*",
  diamond: "◇",
  triangle: "△",
  square: "□",
  cross: "×",
};
const OVERLAY_CHARACTERS = "•ox*#=~";

/** What stands for the nth curve of a panel, on the plot where it has no colour, and in the legend. */
export function curveCharacter(curve: Omit<CurveLayer, "kind" | "x" | "y">, order: number, glyphs: Glyphs): string {
  if (curve.shape) return curve.shape.filled ? "●" : "○";
  if (curve.symbol && curve.symbol !== "dot") return SYMBOLS[curve.symbol];
  if (glyphs === "dots") return "━";
  if (order > 0) return OVERLAY_CHARACTERS[(order - 1) % OVERLAY_CHARACTERS.length];
  return curve.style === "points" || !curve.sorted ? "·" : "─";
}

export function drawCurve(screen: Screen, view: Viewport, curve: CurveLayer, order: number, glyphs: Glyphs): void {
  const pen = { colour: curve.colour };
  const character = curveCharacter(curve, order, glyphs);
  const hasSymbol = curve.shape !== undefined || (curve.symbol !== undefined && curve.symbol !== "dot");
  const lines = curve.style === "points" ? [] : traceLine(curve, view, glyphs === "dots" ? 0.5 : 1);
  const points = curve.style === "points" || curve.style === "connected" ? pairs(tracePoints(curve, view, 0.25)) : [];
  const putAll = (shapes: Polyline[], mark: string) =>
    visitDots(shapes, view, [1, 1], (column, row) => screen.put(column, row, mark, pen), curve.dash);
  if (glyphs === "dots") drawBraille(screen, view, hasSymbol ? lines : [...lines, ...points], pen, curve.dash);
  else if (order === 0 && curve.sorted) for (const line of lines) drawChart(screen, view, line, pen);
  else putAll(lines, hasSymbol ? "·" : character);
  if (hasSymbol || (glyphs === "lines" && curve.style === "points")) putAll(points, character);
}

const pairs = (points: Polyline) => Array.from({ length: points.length / 2 }, (_, i) => points.slice(2 * i, 2 * i + 2));

/** Calls `visit` for each dot on the lines, where a character has `density` dots across and down. */
function visitDots(
  lines: readonly Polyline[],
  view: Viewport,
  density: readonly [across: number, down: number],
  visit: (x: number, y: number) => void,
  dash: DashStyle = "solid",
): void {
  const dot = (place: number, start: number, length: number, perCell: number) =>
    Math.min((start + length) * perCell - 1, Math.max(start * perCell, Math.floor(place * perCell)));
  const period = dash === "solid" ? Infinity : dash === "dotted" ? 2 : 6;
  for (const line of lines) {
    const dots = pairs(line).map(([x, y]) => [
      dot(x, view.left, view.width, density[0]),
      dot(y, view.top, view.height, density[1]),
    ]);
    visit(dots[0][0], dots[0][1]);
    let travelled = 0;
    for (let i = 1; i < dots.length; i++) {
      const [[x, y], [toX, toY]] = [dots[i - 1], dots[i]];
      const steps = Math.max(Math.abs(toX - x), Math.abs(toY - y));
      for (let step = 1; step <= steps; step++) {
        if (++travelled % period >= period / 2) continue;
        visit(Math.round(x + ((toX - x) * step) / steps), Math.round(y + ((toY - y) * step) / steps));
      }
    }
  }
}

function drawBraille(screen: Screen, view: Viewport, lines: readonly Polyline[], pen: Pen, dash?: DashStyle): void {
  const cells = new Map<number, number>();
  const mark = (x: number, y: number) => {
    const cell = (y >> 2) * screen.columns + (x >> 1);
    cells.set(cell, (cells.get(cell) ?? 0) | BRAILLE_BITS[x & 1][y & 3]);
  };
  visitDots(lines, view, [2, 4], mark, dash);
  for (const [cell, bits] of cells) {
    const [column, row] = [cell % screen.columns, Math.floor(cell / screen.columns)];
    const under = screen.at(column, row).charCodeAt(0) - BRAILLE_BLANK;
    // A character has one colour, so a curve within solid noise shows only if it replaces the noise.
    const isSparse = under >= 0 && under <= 0xff && under.toString(2).replaceAll("0", "").length <= 4;
    screen.put(column, row, String.fromCharCode(BRAILLE_BLANK + (isSparse ? bits | under : bits)), pen);
  }
}
