// The astronomy library's multiplot, which sets panels edge to edge, and its shapes.
import type { Declaration } from "../../builtins/builtin";
import { fitted } from "../../values/subscripts";
import { draw, systemOf } from "../drawing/coordinates";
import { curveThrough, fill, lookOf } from "../drawing/curves";
import { COORDINATES, cyclic, drawing, LINE_LOOK, type Drawing } from "../drawing/keywords";
import type { Graphics } from "../state/graphics";

interface Grid {
  readonly columns: number;
  readonly rows: number;
  readonly downFirst: boolean;
  /** Half the space between two panels along x and along y, in normal coordinates. */
  readonly gaps: readonly number[];
  next: number;
}

const grids = new WeakMap<Graphics, Grid>();
const NO_NUMBERS = "(A1)";
const ELLIPSE_CORNERS = 72;

function setNumbers(graphics: Graphics, name: "x" | "y", areShown: boolean): void {
  graphics[name].set("tickformat", fitted(graphics[name].field("tickformat"), areShown ? "" : NO_NUMBERS));
}

function endGrid(graphics: Graphics): void {
  grids.delete(graphics);
  graphics.p.store("multi", 0);
  graphics.p.store("position", 0);
  graphics.p.store("noerase", 0);
  for (const name of ["x", "y"] as const) setNumbers(graphics, name, true);
}

/** The whole grid has the margins of a single plot, and half as much again for its titles. */
function gridEdges({ x, y, device }: Graphics): number[][] {
  return [x, y].map((settings, i) => {
    const unit = (1.5 * device.character[i]) / (i === 0 ? device.size.width : device.size.height);
    const [before, after] = settings.numbers("margin");
    return [before * unit, 1 - after * unit];
  });
}

function startGrid(given: Drawing): Grid {
  const { call, graphics } = given;
  const layout = call.has(0) ? Array.from(given.samples(0)) : graphics.p.numbers("multi");
  const [columns, rows] = (layout.length === 2 ? layout : layout.slice(1, 3)).map((count) =>
    Math.max(1, Math.trunc(count)),
  );
  if (!(columns * rows >= 1)) throw call.error("it needs the numbers of columns and rows.", "Write multiplot, [2, 3].");
  const gaps = ["xgap", "ygap"].map((name) => call.number(name, call.number("gap", 0)));
  graphics.p.store("multi", 0);
  return { columns, rows, downFirst: call.flag("rowmajor") || layout[4] === 1, gaps, next: 0 };
}

function writeTitles(given: Drawing): void {
  const { call, graphics } = given;
  const [[left, right], [bottom, top]] = gridEdges(graphics);
  const titles = [
    { name: "mtitle", x: (left + right) / 2, y: top + 0.3 * (1 - top) },
    { name: "mxtitle", x: (left + right) / 2, y: 0.3 * bottom },
    { name: "mytitle", x: 0.45 * left, y: (bottom + top) / 2, angleDeg: 90 },
  ];
  for (const { name, ...place } of titles.filter((title) => call.has(title.name))) {
    const size = 1.25 * call.number(`${name.slice(0, -2)}size`, 1);
    draw(given, [{ kind: "text", ...place, text: given.texts(call.value(name))[0], align: "middle", size }], "normal");
  }
}

/** Each call sets !p.position for the next panel, and leaves numbers only on the outer axes. */
function nextPanel(given: Drawing): void {
  const { call, graphics } = given;
  if (call.flag("reset") || call.flag("default")) return endGrid(graphics);
  const grid = (call.has(0) ? undefined : grids.get(graphics)) ?? startGrid(given);
  grids.set(graphics, grid);
  if (call.flag("initialize")) return;
  const { columns, rows, gaps } = grid;
  const index = grid.next++ % (columns * rows);
  if (index === 0) graphics.device.erase(graphics.resolve(graphics.p.number("background")));
  writeTitles(given);
  const [column, row] = grid.downFirst
    ? [Math.floor(index / rows), index % rows]
    : [index % columns, Math.floor(index / columns)];
  const [[left, right], [bottom, top]] = gridEdges(graphics);
  const across = (steps: number) => left + ((right - left) * steps) / columns;
  const down = (steps: number) => top - ((top - bottom) * steps) / rows;
  graphics.p.store("position", [
    across(column) + gaps[0],
    down(row + 1) + gaps[1],
    across(column + 1) - gaps[0],
    down(row) - gaps[1],
  ]);
  graphics.p.store("noerase", 1);
  setNumbers(graphics, "x", row === rows - 1 || call.flag("doxaxis"));
  setNumbers(graphics, "y", column === 0 || call.flag("doyaxis"));
}

/** The radii are in the units of the coordinates, which are the device's unless /data is set. */
function drawEllipse(given: Drawing, radii: readonly number[], centre: readonly number[], angleDeg: number): void {
  const system = systemOf(given, "device");
  const tilt = (angleDeg * Math.PI) / 180;
  const angles = new Float64Array(ELLIPSE_CORNERS + 1).map((_, i) => (2 * Math.PI * i) / ELLIPSE_CORNERS);
  const [major, minor] = [Math.cos, Math.sin].map((part, i) => angles.map((angle) => radii[i] * part(angle)));
  const x = major.map((along, i) => centre[0] + along * Math.cos(tilt) - minor[i] * Math.sin(tilt));
  const y = major.map((along, i) => centre[1] + along * Math.sin(tilt) + minor[i] * Math.cos(tilt));
  if (given.call.flag("fill")) fill(given, { x, y }, system);
  else draw(given, [curveThrough({ x, y }, lookOf(given.with({ psym: 0 })))], system);
}

export const routines = (): Declaration[] => [
  drawing(
    `multiplot, [layout], /initialize, /reset, /default, /rowmajor, /doxaxis, /doyaxis, gap=, xgap=, ygap=, mtitle=, mxtitle=,
    mytitle=, mtitsize=, mxtitsize=, mytitsize=`,
    nextPanel,
  ),
  drawing(`tvcircle, radius, x, y, [colour], /fill, ${LINE_LOOK}, ${COORDINATES}`, (given) => {
    const [radii, x, y] = [0, 1, 2].map((i) => given.samples(i));
    const coloured = given.withDefaults({ color: given.call.optional(3) });
    x.forEach((each, i) => drawEllipse(coloured, [cyclic(radii, i), cyclic(radii, i)], [each, cyclic(y, i)], 0));
  }),
  drawing(`tvellipse, major, minor, x, y, [angle], [colour], /fill, ${LINE_LOOK}, ${COORDINATES}`, (given) => {
    const [major, minor, x, y] = [0, 1, 2, 3].map((i) => given.call.number(i));
    drawEllipse(given.withDefaults({ color: given.call.optional(5) }), [major, minor], [x, y], given.call.number(4, 0));
  }),
];
