// Images on a sheet, and a sheet as an image.
import { renderPixels } from "../../../plot/export/png";
import { encodePng } from "../../../plot/export/png-format";
import { POINTS_PER_INCH } from "../../../plot/export/paper";
import type { PixelLayer, PlotRange } from "../../../plot/figure";
import { writePlotFile } from "../../../plot/plot-file";
import { extentOf } from "../../../plot/ranges";
import { UserError } from "../../../support/user-error";
import { expandFileName } from "../../system/search-path";
import { dimsOf } from "../../values/values";
import { partsOf } from "../state/colour-names";
import { hexOf, type ColourTable } from "../state/device";
import type { Graphics } from "../state/graphics";
import { WHOLE_PAGE } from "../state/sheet";
import type { Drawing } from "./keywords";

/** Rows run from the bottom. */
export type Picture = Pick<PixelLayer, "rgb" | "columns" | "rows">;

/** Scales values to bytes from 0 to `top`, as BYTSCL does for floating-point numbers. A blank becomes 0. */
export function byteScaled(
  values: ArrayLike<number>,
  limits: { low?: number; high?: number; top: number; areWhole?: boolean },
): Uint8Array {
  const [least, most] = extentOf([values]) ?? [0, 0];
  const { low = least, high = most, top, areWhole } = limits;
  return Uint8Array.from(values, (value) => {
    if (!(value > low)) return 0;
    if (value >= high) return top;
    return Math.floor(
      areWhole ? ((top + 1) * (value - low) - 1) / (high - low) : ((top + 0.9999) * (value - low)) / (high - low),
    );
  });
}

/**
 * An array as a picture. `colourDimension`, from 1 to 3, says which dimension holds red, green and blue; with 0 the
 * values are indices into the table.
 */
export function pictureOf(
  drawing: Drawing,
  bytes: ArrayLike<number>,
  dims: readonly number[],
  colourDimension: number,
  table: Pick<ColourTable, "levels">,
): Picture {
  const [columns = 1, rows = 1, surplus] = dims.filter((_, i) => i !== colourDimension - 1);
  if (surplus || (colourDimension > 0 && !(dims[colourDimension - 1] >= 3)))
    throw drawing.call.error(
      `an array of [${dims.join(", ")}] is no image.`,
      "Give two dimensions, or three of which one holds red, green and blue.",
    );
  const strides = dims.map((_, i) => dims.slice(0, i).reduce((product, size) => product * size, 1));
  const [across = 1, up = 0] = strides.filter((_, i) => i !== colourDimension - 1);
  const isTopFirst = drawing.call.flag("order");
  const rgb = new Uint8Array(3 * columns * rows);
  for (let row = 0, next = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const first = column * across + (isTopFirst ? rows - 1 - row : row) * up;
      for (let part = 0; part < 3; part++)
        rgb[next++] =
          colourDimension > 0
            ? bytes[first + part * strides[colourDimension - 1]]
            : table.levels[part][bytes[first] & 255];
    }
  }
  return { rgb, columns, rows };
}

export function argumentAsPicture(drawing: Drawing, bytes: ArrayLike<number>, colourDimension: number): Picture {
  return pictureOf(drawing, bytes, dimsOf(drawing.call.value(0)), colourDimension, drawing.graphics.table);
}

/** Its edges are in normal coordinates. */
export function drawPicture({ device }: Graphics, picture: Picture, x: PlotRange, y: PlotRange): void {
  device.sheet.addLayers(WHOLE_PAGE, [{ kind: "pixels", ...picture, x, y }], { staysInside: false });
  device.changed();
}

export function withRowsReversed({ rgb, columns, rows }: Picture): Picture {
  const reversed = new Uint8Array(rgb.length);
  const length = 3 * columns;
  for (let row = 0; row < rows; row++)
    reversed.set(rgb.subarray(row * length, (row + 1) * length), (rows - 1 - row) * length);
  return { rgb: reversed, columns, rows };
}

/** The window as IDL would hold it: on the background that the script chose, which is black unless it chose one. */
export function readWindow(graphics: Graphics): Picture {
  const { device, workspace } = graphics;
  if (device === graphics.postScript)
    throw new UserError("PostScript has no pixels to read.", "Draw with set_plot, 'z'.");
  const { width, height } = device.size;
  const background = graphics.drawsOverPlot ? 0 : (device.sheet.background ?? 0);
  const figure = graphics.drawsOverPlot
    ? workspace.plotter.requireFigure()
    : device.sheet.figure(device.character[0], hexOf(background));
  const isDark = partsOf(background).reduce((sum, part) => sum + part) < 384;
  const { pixels } = renderPixels(figure, { width, height, theme: isDark ? "dark" : "light" }, POINTS_PER_INCH);
  const rgb = new Uint8Array(3 * width * height).map((_, i) => pixels[4 * Math.floor(i / 3) + (i % 3)]);
  return withRowsReversed({ rgb, columns: width, rows: height });
}

export function writePicture({ workspace }: Graphics, picture: Picture, name: string): void {
  const file = expandFileName(name);
  workspace.output.requireNotInput(file);
  const raster = { ...withRowsReversed(picture), left: 0, top: 0, width: picture.columns, height: picture.rows };
  writePlotFile(file, encodePng(raster, "#000000"), true);
}
