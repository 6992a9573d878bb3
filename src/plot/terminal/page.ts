// Where the panels of a page stand in a terminal, whose letters are far larger than those that the page was made for.
import { isFramed, type Panel } from "../figure";
import { areaOnPage, type Rectangle } from "../viewport";
import { columnsForRightAxis, rowsForTopAxis, verticalTicks, widest } from "./axes";

const ROWS_ABOVE = 2;
const ROWS_BELOW = 3;
const FEWEST_ROWS_OF_PLOT = 6;
const MOST_ROWS = 100;
/** Panels that are closer than this fraction of the page were meant to touch. */
const TOUCHING = 0.035;

const placeOf = ({ place = [0, 0, 1, 1] }: Panel) => place;

/**
 * The rectangle of the whole page, which may reach beyond the screen. It is stretched so that the frames, and all that
 * stands at a place on the page, just leave room for their labels.
 */
export function pageArea(panels: readonly Panel[], columns: number, rows: number): Rectangle {
  const framed = panels.filter(isFramed);
  if (framed.length === 0) return { left: 0, top: 0, width: columns, height: rows };
  const places = framed.map(placeOf);
  const marks = panels.flatMap(placesOnPage);
  const [left, bottom] = [0, 1].map((side) => Math.min(...places.map((place) => place[side])));
  const [right, top] = [2, 3].map((side) => Math.max(...places.map((place) => place[side])));
  const [marksLeft, marksBottom] = [0, 1].map((side) => marks.reduce((least, mark) => Math.min(least, mark[side]), 1));
  const [marksRight, marksTop] = [0, 1].map((side) => marks.reduce((most, mark) => Math.max(most, mark[side]), 0));
  const above = ROWS_ABOVE + Math.max(...framed.map(rowsForTopAxis));
  const gaps = places.flatMap((upper) => places.map((lower) => upper[1] - lower[3])).filter((gap) => gap > TOUCHING);
  const needed = Math.max(
    (rows - above - ROWS_BELOW) / (Math.max(top, marksTop) - Math.min(bottom, marksBottom)),
    ...places.map((place) => FEWEST_ROWS_OF_PLOT / (place[3] - place[1])),
    ...gaps.map((gap) => (above + ROWS_BELOW) / gap),
  );
  const height = Math.min(needed, MOST_ROWS);
  const before = Math.max(...framed.map(({ y }) => widest(verticalTicks(y, rows)))) + 2;
  const after = Math.max(...framed.map((panel) => columnsForRightAxis(panel, rows))) + 1;
  const width = (columns - before - after) / (Math.max(right, marksRight) - Math.min(left, marksLeft));
  const headroom = above + (marksTop > top ? 1 + (marksTop - top) * height : 0);
  return { left: before - Math.min(left, marksLeft) * width, top: headroom - (1 - top) * height, width, height };
}

/** The texts and the corners of pictures in a panel that is the whole page. */
function placesOnPage(panel: Panel): (readonly number[])[] {
  if (isFramed(panel) || String([placeOf(panel), panel.x.range, panel.y.range]) !== "0,0,1,1,0,1,0,1") return [];
  const places = panel.layers.flatMap((layer) => {
    if (layer.kind === "text") return [[layer.x, layer.y]];
    return layer.kind === "pixels" ? [0, 1].map((end) => [layer.x[end], layer.y[end]]) : [];
  });
  return places.filter((place) => place.every((fraction) => fraction >= 0 && fraction <= 1));
}

/** A panel's frame in whole characters. Two panels that touch leave a row or column for the line between them. */
export function cellsOnPage(panel: Panel, page: Rectangle): Rectangle {
  const area = areaOnPage(panel, page);
  const left = Math.round(area.left);
  const top = Math.round(area.top);
  const width = Math.max(2, Math.round(area.left + area.width) - left - 1);
  const height = Math.max(1, Math.round(area.top + area.height) - top - 1);
  return { left, top, width, height };
}
