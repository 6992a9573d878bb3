import { gridShape, imageOf, legendOf, type PanelAxis, type Figure, type Panel } from "../figure";
import { fittingTicks, type Ticks } from "../ticks";
import { fitAspect, viewportOf, type Rectangle, type Viewport } from "../viewport";
import { curveCharacter } from "./curves";
import { drawLayers, putLevels, type Look } from "./layers";
import { Screen, columnAt, rowAt, type Pen } from "./screen";

export interface TerminalWindow extends Look {
  readonly columns: number;
  readonly rows: number;
}

const QUIET: Pen = { colour: "gray" };
const MIN_PANEL = { width: 24, height: 8 };
const COMFORTABLE_PANEL = { width: 38, height: 13 };
/** The y label, the top and bottom of the frame, the x ticks and the x label. */
const ROWS_AROUND_PLOT = 5;
/** A character is about twice as tall as it is wide. */
const CELL_ASPECT = 2;

/** Fits the window, unless it has so many panels that they must scroll. */
export function renderTerminal(figure: Figure, window: TerminalWindow): string {
  const screen = new Screen(Math.max(MIN_PANEL.width, window.columns));
  const top = drawHeader(screen, figure, window.rows);
  const across = Math.max(1, Math.min(gridShape(figure).columns, Math.floor(screen.columns / COMFORTABLE_PANEL.width)));
  const down = Math.ceil(figure.panels.length / across);
  const width = Math.floor(screen.columns / across);
  const height = Math.max((down > 1 ? COMFORTABLE_PANEL : MIN_PANEL).height, Math.floor((window.rows - top) / down));
  figure.panels.forEach((panel, i) => {
    const area = { left: (i % across) * width, top: top + Math.floor(i / across) * height, height };
    drawPanel(screen, panel, { ...area, width: width - (across > 1 ? 1 : 0) }, window);
  });
  return screen.toText(window.colour);
}

/** Returns the number of rows used. */
function drawHeader(screen: Screen, { title = "", subtitle = "", facts = [] }: Figure, windowRows: number): number {
  if (!title && !subtitle) return 0;
  screen.write(0, 0, title, { bold: true });
  screen.write(title ? title.length + 2 : 0, 0, subtitle);
  const lastRow = windowRows >= 30 ? 3 : windowRows >= 18 ? 2 : windowRows >= 13 ? 1 : 0;
  let [column, row] = [screen.columns, 0];
  for (const [name, value] of facts) {
    const length = name.length + 1 + value.length;
    if (column + length > screen.columns) {
      if (row === lastRow) continue;
      [column, row] = [0, row + 1];
    }
    screen.write(column, row, name, QUIET);
    screen.write(column + name.length + 1, row, value);
    column += length + 3;
  }
  return row + 1;
}

const widest = ({ major }: Ticks) => Math.max(0, ...major.map(({ label }) => label.length));
const verticalTicks = (axis: PanelAxis, height: number) => fittingTicks(axis, height, () => (height < 8 ? 1 : 2), 6);

function drawPanel(screen: Screen, panel: Panel, area: Rectangle, look: Look): void {
  const bar = imageOf(panel)?.scale;
  const fullHeight = area.height - ROWS_AROUND_PLOT;
  const left = area.left + widest(verticalTicks(panel.y, fullHeight)) + 2;
  const barWidth = bar ? widest(verticalTicks(bar, fullHeight)) + 4 : 0;
  const fullWidth = Math.max(4, area.left + area.width - left - 1 - barWidth);
  const [width, height] = fitAspect(panel, fullWidth, fullHeight * CELL_ASPECT);
  const size = { width: Math.max(4, Math.round(width)), height: Math.max(2, Math.round(height / CELL_ASPECT)) };
  const view = viewportOf(panel, { left, top: area.top + 2, ...size });
  drawFrame(screen, view);
  drawAxes(screen, view, panel, area);
  drawLayers(screen, view, panel.layers, look);
  if (bar) drawColourBar(screen, view, bar, look.colour);
  drawCaptions(screen, view, panel, area, look);
}

function drawFrame(screen: Screen, { left, top, width, height }: Rectangle): void {
  screen.write(left - 1, top - 1, `┌${"─".repeat(width)}┐`, QUIET);
  screen.write(left - 1, top + height, `└${"─".repeat(width)}┘`, QUIET);
  for (let row = top; row < top + height; row++) {
    screen.put(left - 1, row, "│", QUIET);
    screen.put(left + width, row, "│", QUIET);
  }
}

function drawAxes(screen: Screen, view: Viewport, { x, y }: Panel, area: Rectangle): void {
  for (const { value, label } of verticalTicks(y, view.height).major) {
    const row = rowAt(view, view.y.place(value));
    screen.write(view.left - 2 - label.length, row, label);
    screen.put(view.left - 1, row, "┤", QUIET);
  }
  const bottom = view.top + view.height;
  const centredAt = (column: number, text: string) =>
    Math.max(area.left, Math.min(column - Math.floor(text.length / 2), area.left + area.width - text.length));
  for (const { value, label } of fittingTicks(x, view.width, (text) => text.length + 3).major) {
    const column = columnAt(view, view.x.place(value));
    const start = centredAt(column, label);
    screen.put(column, bottom, "┬", QUIET);
    if (screen.inked(start - 1, bottom + 1, label.length + 1) === 0) screen.write(start, bottom + 1, label);
  }
  screen.write(centredAt(view.left + Math.floor(view.width / 2), x.label), bottom + 2, x.label.slice(0, area.width));
}

function drawColourBar(screen: Screen, view: Viewport, scale: PanelAxis, colour: boolean): void {
  const column = view.left + view.width + 2;
  const level = (half: number) => 1 - (half + 0.5) / (2 * view.height);
  for (let i = 0; i < view.height; i++)
    putLevels(screen, column, view.top + i, [level(2 * i), level(2 * i + 1)], colour);
  const bar = viewportOf({ x: scale, y: scale }, view);
  for (const { value, label } of verticalTicks(scale, view.height).major) {
    screen.write(column + 2, rowAt(bar, bar.y.place(value)), label);
  }
}

/** The line above the frame holds the y label and the colour bar's; title and legend are set into the frame. */
function drawCaptions(screen: Screen, view: Viewport, panel: Panel, area: Rectangle, look: Look): void {
  screen.write(area.left, area.top, panel.y.label.slice(0, area.width));
  const entries: [text: string, pen: Pen][] = legendOf(panel).map((curve) => {
    const order = panel.layers.filter(({ kind }) => kind === "curve").indexOf(curve);
    return [`${curveCharacter(curve, order, look.glyphs)} ${curve.label}`, { colour: curve.colour }];
  });
  const barLabel = imageOf(panel)?.scale.label;
  if (barLabel) entries.push([barLabel, {}]);
  const length = entries.reduce((sum, [text]) => sum + text.length + 2, -2);
  const right = Math.min(area.left + area.width, view.left + view.width + (barLabel ? 8 : 1));
  let [column, row] = [Math.max(area.left + panel.y.label.length + 2, right - length), area.top];
  for (const [text, pen] of entries) {
    if (column + text.length > area.left + area.width) {
      if (row > area.top) break;
      [column, row] = [view.left + (panel.title ? panel.title.length + 4 : 1), row + 1];
    }
    screen.write(column, row, text, pen);
    column += text.length + 2;
  }
  if (panel.title)
    screen.write(view.left + 1, view.top - 1, ` ${panel.title} `.slice(0, view.width - 1), { bold: true });
}
