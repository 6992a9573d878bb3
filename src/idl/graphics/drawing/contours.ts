// IDL's CONTOUR, for values on a grid.
import { contours } from "d3-contour";
import { DASHES, type TextLayer } from "../../../plot/figure";
import { contourLayer } from "../../../plot/map-layers";
import { extentOf } from "../../../plot/ranges";
import { dimsOf } from "../../values/values";
import { draw, type Mark, type Points } from "./coordinates";
import { startPlot } from "./frame";
import { CLIPPING, cyclic, FRAME, type Drawing } from "./keywords";

export const CONTOUR_KEYWORDS = `levels=, nlevels=, c_colors=, c_linestyle=, c_thick=, c_labels=, c_annotation=, c_charsize=,
  c_charthick=, /fill, /cell_fill, /follow, /closed, /overplot, min_value=, max_value=, color=, thick=, ${CLIPPING}, ${FRAME}`;

const USUAL_LEVEL_COUNT = 6;
const MOST_LEVELS = 256;

interface Field {
  readonly values: Float64Array;
  readonly columns: number;
  readonly rows: number;
  /** The x and the y of the grid's points, each as a vector or as an array like the values. */
  readonly places: Points;
}

export function contour(drawing: Drawing): void {
  const { call, graphics } = drawing;
  const field = fieldOf(drawing);
  const levels = levelsOf(drawing, field.values);
  const frame = drawing.withDefaults({ axiscolor: call.optional("color") });
  if (!call.flag("overplot")) startPlot(frame, field.places, { fitsBoth: true });
  if (call.flag("nodata")) return;
  const colours = call.has("c_colors") ? drawing.colours("c_colors") : drawing.colours();
  const marks = levels.flatMap((level, i): Mark[] => {
    if (call.flag("fill") || call.flag("cell_fill")) {
      const index = String(Math.round(((i + 1) * 255) / (levels.length + 1)));
      const colour = graphics.device.shown(graphics.resolve(call.has("c_colors") ? cyclic(colours, i) : index));
      return [{ kind: "area", ...onGrid(field, outlinesAbove(field, level)), colour }];
    }
    const grid = { ...field, x: [-0.5, field.columns - 0.5], y: [-0.5, field.rows - 0.5] } as const;
    const line = onGrid(field, contourLayer(grid, [level]));
    const colour = graphics.ink(cyclic(colours, i));
    const dash = DASHES[cyclic(drawing.list("c_linestyle", 0), i)];
    const thickness = cyclic(drawing.list("c_thick", drawing.factor("thick")), i) || 1;
    return [
      { kind: "curve", ...line, colour, dash, thickness },
      ...labelOf(drawing, line, level, i).map((text) => ({ ...text, colour })),
    ];
  });
  draw(drawing, marks, "data", { isClipped: true });
}

function fieldOf(drawing: Drawing): Field {
  const { call } = drawing;
  const [columns, rows, surplus] = dimsOf(call.value(0));
  if (!(rows > 1 && columns > 1) || surplus) throw call.error("the values must be an array of two dimensions.");
  const [least, most] = [call.number("min_value", -Infinity), call.number("max_value", Infinity)];
  const values = drawing.samples(0).map((value) => (value >= least && value <= most ? value : NaN));
  const [x, y] = [columns, rows].map((count, i) => {
    const given = call.args.length > 1 ? drawing.samples(i + 1) : new Float64Array(count).map((_, index) => index);
    if (given.length === count || given.length === values.length) return given;
    throw call.error(
      `${"xy"[i]} has ${given.length} values, but the array is ${columns} by ${rows}.`,
      "Give one for each column or row.",
    );
  });
  return { values, columns, rows, places: { x, y } };
}

function levelsOf(drawing: Drawing, values: Float64Array): number[] {
  const { call } = drawing;
  if (call.has("levels")) {
    const levels = Array.from(drawing.samples("levels"));
    if (levels.every((level, i) => Number.isFinite(level) && (i === 0 || level > levels[i - 1]))) return levels;
    throw call.error("the levels must rise.", "Sort them, and give each once.");
  }
  const [low, high] = extentOf([values]) ?? [0, 0];
  const count = Math.min(MOST_LEVELS, call.integer("nlevels", 0) || USUAL_LEVEL_COUNT);
  return Array.from({ length: high > low ? count : 0 }, (_, i) => low + ((high - low) * (i + 1)) / (count + 1));
}

/** In columns and rows. A blank counts as below every level. */
function outlinesAbove({ values, columns, rows }: Field, level: number): Points {
  const [lowest, highest] = extentOf([values, [level]]) ?? [0, 0];
  const filled = Array.from(values, (value) => (Number.isFinite(value) ? value : 2 * lowest - highest - 1));
  const [{ coordinates }] = contours().size([columns, rows]).thresholds([level])(filled);
  const corners = coordinates.flat().flatMap((ring) => [...ring, [NaN, NaN]]);
  const [x, y] = [0, 1].map((side) => Float64Array.from(corners, (corner) => corner[side] - 0.5));
  return { x, y };
}

/** From fractional columns and rows to data coordinates. */
function onGrid({ columns, rows, places }: Field, cells: { x: ArrayLike<number>; y: ArrayLike<number> }): Points {
  const split = (place: number, count: number) => {
    const within = Math.min(count - 1, Math.max(0, place));
    const first = Math.min(count - 2, Math.floor(within));
    return [first, within - first];
  };
  const along = (name: "x" | "y") => {
    const given = places[name];
    const at = (column: number, row: number) =>
      given[given.length === columns * rows ? row * columns + column : name === "x" ? column : row];
    return Float64Array.from(cells.x, (_, i) => {
      const [column, across] = split(cells.x[i], columns);
      const [row, up] = split(cells.y[i], rows);
      const inRow = (each: number) => at(column, each) + across * (at(column + 1, each) - at(column, each));
      return inRow(row) + up * (inRow(row + 1) - inRow(row));
    });
  };
  return { x: along("x"), y: along("y") };
}

/** At the top of the level's highest line. As in IDL, every other level is labelled unless c_labels says which. */
function labelOf(drawing: Drawing, { x, y }: Points, level: number, index: number): TextLayer[] {
  const { call } = drawing;
  const names = call.has("c_annotation") ? drawing.texts(call.value("c_annotation")) : undefined;
  const isLabelled = call.has("c_labels")
    ? drawing.samples("c_labels")[index]
    : names || ((call.flag("follow") || call.has("c_charsize")) && index % 2 === 0);
  const top = y.indexOf(extentOf([y])?.[1] ?? NaN);
  if (!isLabelled || top < 0) return [];
  const text = names?.[index] ?? String(Number(level.toPrecision(4)));
  return [{ kind: "text", x: x[top], y: y[top], text, align: "middle", size: call.number("c_charsize", 0.8) }];
}
