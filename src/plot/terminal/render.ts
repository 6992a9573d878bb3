import { gridShape, imageOf, isFramed, legendOf, notesOf, type PanelAxis, type Figure, type Panel } from "../figure";
import { fitAspect, viewportOf, type Rectangle, type Viewport } from "../viewport";
import { QUIET, columnsForRightAxis, drawAxes, drawFrame, rowsForTopAxis, verticalTicks, widest } from "./axes";
import { curveCharacter } from "./curves";
import { drawLayers, putLevels, type Look } from "./layers";
import { cellsOnPage, pageArea } from "./page";
import { withPlainText } from "./plain-figure";
import { Screen, rowAt, type Pen } from "./screen";

export interface TerminalWindow extends Look {
  readonly columns: number;
  readonly rows: number;
}

const MIN_PANEL = { width: 24, height: 8 };
const COMFORTABLE_PANEL = { width: 38, height: 13 };
/** The y label, the top and bottom of the frame, the x ticks and the x label. */
const ROWS_AROUND_PLOT = 5;
/** A character is about twice as tall as it is wide. */
const CELL_ASPECT = 2;

/** Fits the window, unless it has so many panels that they must scroll. */
export function renderTerminal(given: Figure, window: TerminalWindow): string {
  const figure = withPlainText(given);
  const screen = new Screen(Math.max(MIN_PANEL.width, window.columns));
  if (figure.page) drawPage(screen, figure.panels, window);
  else drawGrid(screen, figure, window);
  return screen.toText(window.colour);
}

function drawPage(screen: Screen, panels: readonly Panel[], window: TerminalWindow): void {
  const page = pageArea(panels, screen.columns, window.rows);
  const whole = { left: 0, top: 0, width: screen.columns, height: Math.ceil(page.top + page.height) + 1 };
  const views = panels.map((panel) => viewportOf(panel, cellsOnPage(panel, page)));
  // All frames come first, so that none is drawn through the text of a neighbour.
  panels.forEach((panel, i) => drawFrame(screen, views[i], panel));
  panels.forEach((panel, i) => {
    const view = views[i];
    drawAxes(screen, view, panel, whole);
    drawLayers(screen, view, panel.layers, { ...window, sheet: whole });
    if (!isFramed(panel)) return;
    const left = Math.max(0, view.left - 2 - widest(verticalTicks(panel.y, view.height)));
    const above = {
      ...view,
      left,
      top: view.top - 2 - rowsForTopAxis(panel),
      width: view.left + view.width + 1 - left,
    };
    // Under a panel that it touches, the label of y is set into the frame.
    const isCovered = screen.inked(view.left - 1, above.top, 1) > 0;
    if (isCovered) screen.write(view.left + 1, view.top - 1, [panel.y.label, panel.title].filter(Boolean).join(": "));
    else drawCaptions(screen, view, panel, above, window);
  });
}

function drawGrid(screen: Screen, figure: Figure, window: TerminalWindow): void {
  const top = drawNotes(screen, figure, drawHeader(screen, figure, window.rows));
  const across = Math.max(1, Math.min(gridShape(figure).columns, Math.floor(screen.columns / COMFORTABLE_PANEL.width)));
  const down = Math.ceil(figure.panels.length / across);
  const width = Math.floor(screen.columns / across);
  const height = Math.max((down > 1 ? COMFORTABLE_PANEL : MIN_PANEL).height, Math.floor((window.rows - top) / down));
  figure.panels.forEach((panel, i) => {
    const area = { left: (i % across) * width, top: top + Math.floor(i / across) * height, height };
    drawPanel(
      screen,
      panel,
      { ...area, width: width - (across > 1 ? 1 : 0) },
      window,
      figure.stacked ? figure.panels : [panel],
    );
  });
}

/** Above the plots, since a terminal has no room to spare inside them. Returns the row below. */
function drawNotes(screen: Screen, { panels }: Figure, top: number): number {
  const lines = panels.flatMap(notesOf).flatMap(({ text, colour }) =>
    text
      .split("\n")
      .flatMap((line) => (line.length > screen.columns ? line.split(/(?<=,) /) : line))
      .map((line) => ({ line, colour })),
  );
  lines.forEach(({ line, colour }, i) => screen.write(0, top + i, line, { colour }));
  return top + lines.length;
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

/** Its frame lines up with those of the panels in its `stack`. */
function drawPanel(screen: Screen, panel: Panel, area: Rectangle, look: Look, stack: readonly Panel[]): void {
  const bar = imageOf(panel)?.scale;
  const fullHeight = Math.max(2, area.height - ROWS_AROUND_PLOT - rowsForTopAxis(panel));
  const left = area.left + Math.max(...stack.map(({ y }) => widest(verticalTicks(y, fullHeight)))) + 2;
  const barWidth = bar ? widest(verticalTicks(bar, fullHeight)) + 4 : columnsForRightAxis(panel, fullHeight);
  const fullWidth = Math.max(4, area.left + area.width - left - 1 - barWidth);
  const [width, height] = fitAspect(panel, fullWidth, fullHeight * CELL_ASPECT);
  const size = { width: Math.max(4, Math.round(width)), height: Math.max(2, Math.round(height / CELL_ASPECT)) };
  const view = viewportOf(panel, { left, top: area.top + 2 + rowsForTopAxis(panel), ...size });
  drawFrame(screen, view, panel);
  drawAxes(screen, view, panel, area);
  drawLayers(screen, view, panel.layers, look);
  if (bar) drawColourBar(screen, view, bar, look.colour);
  drawCaptions(screen, view, panel, area, look);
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
  if (!panel.title) return;
  // An axis along the top has its ticks in the frame, so the title stands beside the label of y.
  const [start, line] =
    rowsForTopAxis(panel) > 0 ? [area.left + panel.y.label.length + 2, area.top] : [view.left + 1, view.top - 1];
  screen.write(start, line, ` ${panel.title} `.slice(0, view.width - 1), { bold: true });
}
