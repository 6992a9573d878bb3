// Layers for maps: an image, contour lines, and spectra drawn small at their positions.
import { contours } from "d3-contour";
import type { Colour } from "./colours";
import type { CurveLayer, Grid, ImageLayer, PlotRange } from "./figure";
import { extentOf, paddedRange } from "./ranges";

/** The colour bar spans the values unless a range is given. */
export function imageLayer(
  grid: Grid,
  label: string,
  range: PlotRange = paddedRange(extentOf([grid.values])),
): ImageLayer {
  return { kind: "image", ...grid, scale: { label, range } };
}

/** Lines of equal value. They stop at blanks and at the edge, where nothing is known. */
export function contourLayer(
  grid: Grid,
  levels: readonly number[],
  look: Pick<CurveLayer, "colour" | "dash" | "label"> = {},
): CurveLayer {
  const { values, columns, rows } = grid;
  const isKnown = (column: number, row: number) =>
    column >= 0 && column < columns && row >= 0 && row < rows && Number.isFinite(values[row * columns + column]);
  // A point lies on the line between two cell centres, which are at half-integers.
  const isBetweenKnown = ([x, y]: number[]) =>
    isKnown(Math.floor(x - 0.5), Math.floor(y - 0.5)) && isKnown(Math.ceil(x - 0.5), Math.ceil(y - 0.5));
  const [lowest, highest] = paddedRange(extentOf([values, levels]));
  const filled = Array.from(values, (value) => (Number.isFinite(value) ? value : 2 * lowest - highest));
  const rings = contours()
    .size([columns, rows])
    .thresholds([...levels])(filled)
    .flatMap(({ coordinates }) => coordinates.flat());
  const gap = [NaN, NaN];
  const points = rings.flatMap((ring) => [...ring.map((point) => (isBetweenKnown(point) ? point : gap)), gap]);
  const along = (side: number, [from, to]: PlotRange, count: number) =>
    Float64Array.from(points, (point) => from + (point[side] / count) * (to - from));
  return { kind: "curve", x: along(0, grid.x, columns), y: along(1, grid.y, rows), ...look };
}

export interface PlacedSpectrum {
  /** The centre of its cell, in the panel's units. */
  readonly x: number;
  readonly y: number;
  /** Evenly spaced, from left to right. */
  readonly values: ArrayLike<number>;
}

export interface Cell {
  /** Negative where the x axis is reversed, so that the spectra are not. */
  readonly width: number;
  readonly height: number;
  /** The values at the bottom and the top of every cell; by default their whole extent. */
  readonly range?: PlotRange;
  readonly colour?: Colour;
}

/** The part of a cell that its spectrum fills, so that neighbours stand apart. */
const CELL_FILL = 0.9;

/** Each spectrum at its position, all on one scale. They form one curve, so that a terminal draws them all alike. */
export function smallSpectra(
  spectra: readonly PlacedSpectrum[],
  { width, height, range, colour = "red" }: Cell,
): CurveLayer {
  const [low, high] = range ?? paddedRange(extentOf(spectra.map(({ values }) => values)), 0.05);
  const level = (value: number) => Math.min(1, Math.max(0, (value - low) / (high - low)));
  const joined = (at: (spectrum: PlacedSpectrum, index: number) => number) =>
    Float64Array.from(spectra.flatMap((spectrum) => [...Array.from(spectrum.values, (_, i) => at(spectrum, i)), NaN]));
  return {
    kind: "curve",
    x: joined(({ x, values }, i) => x + CELL_FILL * width * ((i + 0.5) / values.length - 0.5)),
    y: joined(({ y, values }, i) => y + CELL_FILL * height * (level(values[i]) - 0.5)),
    colour,
  };
}
