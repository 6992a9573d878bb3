import type { Panel, PanelAxis, SideAxis } from "../figure";
import { fittingTicks, type Ticks } from "../ticks";
import { placeOnSideAxis, type Rectangle } from "../viewport";
import { columnAt, rowAt, type Pen, type Screen } from "./screen";

export const QUIET: Pen = { colour: "gray" };

export const verticalTicks = (axis: PanelAxis, height: number) =>
  fittingTicks(axis, height, () => (height < 8 ? 1 : 2), 6);
export const widest = ({ major }: Ticks) => Math.max(0, ...major.map(({ label }) => label.length));

export function drawFrame(screen: Screen, { left, top, width, height }: Rectangle, { x, y }: Panel): void {
  if (x.edges === "none" && y.edges === "none") return;
  screen.write(left - 1, top - 1, `┌${"─".repeat(width)}┐`, QUIET);
  screen.write(left - 1, top + height, `└${"─".repeat(width)}┘`, QUIET);
  for (let row = top; row < top + height; row++) {
    screen.put(left - 1, row, "│", QUIET);
    screen.put(left + width, row, "│", QUIET);
  }
}

/** The ticks and numbers of every axis, and all labels but that of y. Text is kept within `area`. */
export function drawAxes(screen: Screen, view: Rectangle, { x, y, sideAxes = [] }: Panel, area: Rectangle): void {
  if (y.edges !== "none") drawUprightAxis(screen, view, { ...y, label: "", side: "left" });
  if (x.edges !== "none") drawLevelAxis(screen, view, { ...x, side: "bottom" }, area);
  for (const axis of sideAxes) {
    if (axis.side === "top" || axis.side === "bottom") drawLevelAxis(screen, view, axis, area);
    else drawUprightAxis(screen, view, axis);
  }
}

function drawUprightAxis(screen: Screen, view: Rectangle, axis: SideAxis): void {
  const isLeft = axis.side === "left";
  const column = view.left - 1 + Math.round((axis.at ?? (isLeft ? 0 : 1)) * (view.width + 1));
  const place = placeOnSideAxis(axis, view.top + view.height, -view.height);
  for (let row = view.top; row < view.top + view.height; row++) screen.put(column, row, "│", QUIET);
  for (const { value, label } of verticalTicks(axis, view.height).major) {
    const row = rowAt(view, place(value));
    screen.write(isLeft ? column - 1 - label.length : column + 2, row, label.trimEnd());
    screen.put(column, row, isLeft ? "┤" : "├", QUIET);
  }
  const start = isLeft ? column : Math.min(screen.columns, column + 6) - axis.label.length;
  screen.write(start, view.top - 2, axis.label);
}

function drawLevelAxis(screen: Screen, view: Rectangle, axis: SideAxis, area: Rectangle): void {
  const outwards = axis.side === "top" ? -1 : 1;
  const row = view.top + view.height - Math.round((axis.at ?? (outwards > 0 ? 0 : 1)) * (view.height + 1));
  const place = placeOnSideAxis(axis, view.left, view.width);
  const centredAt = (column: number, text: string) =>
    Math.max(area.left, Math.min(column - Math.floor(text.length / 2), area.left + area.width - text.length));
  screen.write(view.left, row, "─".repeat(view.width), QUIET);
  let hasNumbers = false;
  for (const { value, label } of fittingTicks(axis, view.width, (text) => text.length + 3).major) {
    const column = columnAt(view, place(value));
    const start = centredAt(column, label);
    screen.put(column, row, outwards > 0 ? "┬" : "┴", QUIET);
    if (!label.trim() || screen.inked(start - 1, row + outwards, label.length + 1) > 0) continue;
    screen.write(start, row + outwards, label);
    hasNumbers = true;
  }
  const start = centredAt(view.left + Math.floor(view.width / 2), axis.label);
  screen.write(start, row + (hasNumbers ? 2 : 1) * outwards, axis.label.slice(0, area.width));
}

/** The rows that an axis along the top needs above the frame. */
export function rowsForTopAxis({ sideAxes = [] }: Panel): number {
  return sideAxes.some(({ side, at }) => side === "top" && at === undefined) ? 2 : 0;
}

/** The columns that an axis along the right edge needs beside the frame. */
export function columnsForRightAxis({ sideAxes = [] }: Panel, height: number): number {
  const axis = sideAxes.find(({ side }) => side === "right");
  return axis ? widest(verticalTicks(axis, height)) + 2 : 0;
}
