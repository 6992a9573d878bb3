import type { ImageLayer, PixelLayer, PlotRange } from "./figure";
import type { Rectangle, Scale, Viewport } from "./viewport";

/** The visible part of an image, row by row from the top, as fractions of its colour bar. A blank is NaN. */
export interface Raster extends Rectangle {
  readonly columns: number;
  readonly rows: number;
  readonly levels: Float32Array;
}

/** Pixels with colours of their own: red, green and blue for each, row by row from the top. */
export interface ColourRaster extends Omit<Raster, "levels"> {
  readonly rgb: Uint8Array;
}

/** The visible part of a picture, sampled on pixels of the given size. Undefined if none of it is visible. */
export function colourRasterOf(
  picture: PixelLayer,
  view: Viewport,
  pixelWidth: number,
  pixelHeight = pixelWidth,
): ColourRaster | undefined {
  const within = (edges: number[], start: number, length: number) => [
    Math.max(start, Math.min(...edges)),
    Math.min(start + length, Math.max(...edges)),
  ];
  const [left, right] = within(picture.x.map(view.x.place), view.left, view.width);
  const [top, bottom] = within(picture.y.map(view.y.place), view.top, view.height);
  if (!(right > left && bottom > top)) return undefined;
  const area = { left, top, width: right - left, height: bottom - top };
  const across = cellsUnderPixels(view.x, left, area.width, pixelWidth, picture.x, picture.columns);
  const down = cellsUnderPixels(view.y, top, area.height, pixelHeight, picture.y, picture.rows);
  const rgb = new Uint8Array(3 * across.length * down.length);
  let next = 0;
  for (const [row] of down) {
    for (const [column] of across) {
      const from = 3 * (Math.min(row, picture.rows - 1) * picture.columns + Math.min(column, picture.columns - 1));
      for (let part = 0; part < 3; part++) rgb[next++] = picture.rgb[from + part];
    }
  }
  return { ...area, columns: across.length, rows: down.length, rgb };
}

/** Samples an image on pixels of the given size. */
export function rasterOf(image: ImageLayer, view: Viewport, pixelWidth: number, pixelHeight = pixelWidth): Raster {
  const across = cellsUnderPixels(view.x, view.left, view.width, pixelWidth, image.x, image.columns);
  const down = cellsUnderPixels(view.y, view.top, view.height, pixelHeight, image.y, image.rows);
  const [low, high] = image.scale.range;
  const columns = across.length;
  const levels = new Float32Array(columns * down.length).fill(NaN);
  down.forEach(([firstRow, endRow], row) => {
    if (row > 0 && down[row - 1][0] === firstRow && down[row - 1][1] === endRow) {
      levels.copyWithin(row * columns, (row - 1) * columns, row * columns);
      return;
    }
    for (let column = 0; column < columns; column++) {
      const value = pixelValue(image, across[column], down[row]);
      levels[row * columns + column] = Math.min(1, Math.max(0, (value - low) / (high - low)));
    }
  });
  return { left: view.left, top: view.top, width: view.width, height: view.height, columns, rows: down.length, levels };
}

type Cells = readonly [first: number, end: number];

/** The mean of the cells, unless one is off the top of the colour bar: so noise averages down but a spike stays. */
function pixelValue({ values, columns, scale }: ImageLayer, across: Cells, down: Cells): number {
  let [sum, count] = [0, 0];
  const top = scale.range[1];
  for (let offset = down[0] * columns; offset < down[1] * columns; offset += columns) {
    for (let i = offset + across[0]; i < offset + across[1]; i++) {
      const value = values[i];
      if (value > top) return value;
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
    }
  }
  return sum / count;
}

/** For each pixel along one axis, the cells whose centres it holds, or else the one under its own centre. */
function cellsUnderPixels(
  scale: Scale,
  start: number,
  length: number,
  size: number,
  edges: PlotRange,
  cellCount: number,
) {
  const pixelCount = Math.max(1, Math.round(length / size));
  const cellAt = (pixel: number) =>
    ((scale.value(start + (pixel * length) / pixelCount) - edges[0]) / (edges[1] - edges[0])) * cellCount;
  const limit = (cell: number) => Math.min(cellCount, Math.max(0, cell));
  return Array.from({ length: pixelCount }, (_, pixel): Cells => {
    const [a, b] = [cellAt(pixel), cellAt(pixel + 1)];
    const under = Math.floor((a + b) / 2);
    if (Math.abs(b - a) <= 1) return [limit(under), limit(under + 1)];
    return [limit(Math.round(Math.min(a, b))), limit(Math.round(Math.max(a, b)))];
  });
}
