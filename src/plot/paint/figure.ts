import { BACKGROUNDS } from "../colours";
import { gridShape, imageOf, shareAxes, type Figure, type Panel } from "../figure";
import { fitAspect, viewportOf, type Rectangle } from "../viewport";
import { ROOM_BELOW, paintAxisText, paintColourBar, paintFrame, paintXLabel, paintYLabel } from "./axes";
import { roomBeside, roomForColourBar, roomOnSide } from "./axes";
import { paintCaptions, paintHeader, roomAbove } from "./captions";
import { withCaptionsInside } from "./clear-places";
import { paintLayers } from "./layers";
import { paintPage } from "./page";
import type { Easel } from "./surface";

/** In heights of the font. */
const MARGIN = 0.8;
const PANEL_GAP = 0.6;
const ROOM_FOR_LAST_NUMBER = 1.2;
const MAX_HEADER_SHARE = 0.24;

export function paintFigure(given: Easel, figure: Figure, width: number, height: number): void {
  const easel = { ...given, sheet: { left: 0, top: 0, width, height } };
  if (figure.page) return paintPage(easel, figure.page, figure.panels, easel.sheet);
  const margin = MARGIN * easel.fontSize;
  easel.surface.fill(easel.sheet, BACKGROUNDS[easel.theme], 1);
  const top = paintHeader(easel, figure, {
    left: margin,
    top: margin,
    width: width - 2 * margin,
    height: height * MAX_HEADER_SHARE,
  });
  const area = { left: margin, top, width: width - 2 * margin, height: height - top - margin };
  const { columns, rows } = gridShape(figure);
  if (figure.panels.length === 0) return;
  if (figure.stacked) return paintStack(easel, figure.panels, area);
  if (shareAxes(figure.panels)) return paintGrid(easel, figure.panels, columns, area);
  figure.panels.forEach((panel, i) => {
    const cell = { width: area.width / columns, height: area.height / rows };
    const corner = {
      left: area.left + (i % columns) * cell.width,
      top: area.top + Math.floor(i / columns) * cell.height,
    };
    paintGrid(easel, [panel], 1, { ...corner, ...cell });
  });
}

/** Panels that have the same axes: these are labelled once, around the outside. */
function paintGrid(easel: Easel, given: readonly Panel[], columns: number, area: Rectangle): void {
  // A frame only grows when its captions move inside, so a corner that is free in this layout stays free.
  const trial = layOut(easel, given, columns, area).cells;
  const panels = given.map((panel, i) => withCaptionsInside(easel, viewportOf(panel, trial[i]), panel));
  const [first] = panels;
  const { block, cells, left } = layOut(easel, panels, columns, area);
  panels.forEach((panel, i) => {
    const view = viewportOf(panel, cells[i]);
    paintLayers(easel, view, panel.layers);
    paintFrame(easel, view, panel);
    paintCaptions(easel, view, panel);
    if (i % columns === 0) paintAxisText(easel, view, { ...panel.y, label: "", side: "left" });
    if (i + columns >= panels.length)
      paintAxisText(easel, view, { ...panel.x, label: "", side: "bottom" }, columns > 1);
  });
  paintXLabel(easel, block, first.x.label);
  paintYLabel(easel, block, first.y.label, left + easel.fontSize * 0.85);
  const scale = imageOf(first)?.scale;
  if (scale) paintColourBar(easel, block, scale);
}

/** Panels that touch, with one x axis below them. A y label that they all have is written once. */
function paintStack(easel: Easel, [highest, ...lower]: readonly Panel[], area: Rectangle): void {
  const trial = layOutStack(easel, [highest, ...lower], area).cells[0];
  const panels = [withCaptionsInside(easel, viewportOf(highest, trial), highest), ...lower];
  const { block, cells } = layOutStack(easel, panels, area);
  const sharesLabel = panels.every(({ y }) => y.label === highest.y.label);
  const labelX = area.left + easel.fontSize * 0.85;
  panels.forEach((given, i) => {
    const view = viewportOf(given, cells[i]);
    // A lower panel has no room above it.
    const panel = i === 0 ? given : withCaptionsInside(easel, view, given, { mustFit: true });
    const sideAxes = panel.sideAxes?.filter(({ side }) => i === 0 || side !== "top");
    paintLayers(easel, view, panel.layers);
    paintFrame(easel, view, { ...panel, sideAxes });
    if (i === 0) paintCaptions(easel, view, panel);
    paintAxisText(easel, view, { ...panel.y, label: "", side: "left" }, panels.length > 1);
    if (!sharesLabel) paintYLabel(easel, view, panel.y.label, labelX);
  });
  if (sharesLabel) paintYLabel(easel, block, highest.y.label, labelX);
  paintAxisText(easel, block, { ...panels[panels.length - 1].x, side: "bottom" });
}

function layOutStack({ fontSize }: Easel, panels: readonly Panel[], area: Rectangle) {
  const above = Math.max((PANEL_GAP * fontSize) / 2, roomAbove(panels[0], area.width * 0.85, fontSize));
  const height = Math.max(fontSize, area.height - above - ROOM_BELOW * fontSize);
  const total = panels.reduce((sum, panel) => sum + (panel.height ?? 1), 0);
  const heights = panels.map((panel) => (height * (panel.height ?? 1)) / total);
  const before = Math.max(...panels.map(({ y }, i) => roomBeside(y, heights[i], fontSize)));
  const after = Math.max(...panels.map((panel, i) => roomAfter(panel, heights[i], fontSize)));
  const block = { left: area.left + before, top: area.top + above, width: area.width - before - after, height };
  const topOf = (index: number) => heights.slice(0, index).reduce((top, each) => top + each, block.top);
  return { block, cells: heights.map((each, i) => ({ ...block, top: topOf(i), height: each })) };
}

function roomAfter(panel: Panel, height: number, fontSize: number): number {
  return Math.max(ROOM_FOR_LAST_NUMBER * fontSize, roomOnSide(panel, "right", height, fontSize));
}

function layOut({ fontSize }: Easel, panels: readonly Panel[], columns: number, area: Rectangle) {
  const [first] = panels;
  const rows = Math.ceil(panels.length / columns);
  const gap = PANEL_GAP * fontSize;
  const above = Math.max(gap / 2, ...panels.map((panel) => roomAbove(panel, (area.width * 0.85) / columns, fontSize)));
  const fullHeight = Math.max(fontSize, (area.height - ROOM_BELOW * fontSize - (rows - 1) * gap) / rows - above);
  const scale = imageOf(first)?.scale;
  const before = roomBeside(first.y, fullHeight, fontSize);
  const after = scale ? roomForColourBar(scale, fullHeight * rows, fontSize) : roomAfter(first, fullHeight, fontSize);
  const fullWidth = Math.max(fontSize, (area.width - before - after - (columns - 1) * gap) / columns);
  const [width, height] = fitAspect(first, fullWidth, fullHeight);
  const left = area.left + ((fullWidth - width) * columns) / 2;
  const block = {
    left: left + before,
    top: area.top + above + ((fullHeight - height) * rows) / 2,
    width: columns * (width + gap) - gap,
    height: rows * (height + gap + above) - gap - above,
  };
  const cells = panels.map((_, i) => ({
    left: block.left + (i % columns) * (width + gap),
    top: block.top + Math.floor(i / columns) * (height + gap + above),
    width,
    height,
  }));
  return { block, cells, left };
}
