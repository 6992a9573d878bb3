import { BACKGROUNDS, rampColour, rgbOf, shadeOf, type Colour, type Theme } from "../colours";
import type { CurveLayer, DashStyle } from "../figure";
import type { ColourRaster, Raster } from "../raster";
import { runsOf, widthOf } from "../text/runs";
import type { Polyline } from "../trace";
import type { Rectangle } from "../viewport";

/** A shade is `#rrggbb`. Ends and corners are round, so that a line of no length is a dot. */
export interface Stroke {
  readonly shade: string;
  readonly width: number;
  readonly dash?: readonly number[];
}

export interface Lettering {
  readonly shade: string;
  readonly size: number;
  readonly align?: "start" | "middle" | "end";
  readonly bold?: boolean;
  /** Anticlockwise, so that text at 90 reads from bottom to top. */
  readonly angleDeg?: number;
}

/** What SVG, PDF, PostScript and the page's canvas each provide. y runs down. */
export interface Surface {
  stroke(lines: readonly Polyline[], stroke: Stroke): void;
  /** For a surface that has a faster way than stroking `dotLines`. */
  dots?(points: Polyline, diameter: number, shade: string): void;
  fill(area: Rectangle, shade: string, opacity: number): void;
  /** Fills what lies inside an odd number of the outlines. */
  polygon(outlines: readonly Polyline[], shade: string): void;
  /** One printable line, anchored on its baseline. Parts of it may be raised or lowered: see `runsOf`. */
  text(text: string, x: number, y: number, lettering: Lettering): void;
  raster(raster: Raster | ColourRaster, blankShade: string): void;
}

/** A surface, with sizes in its units. */
export interface Easel {
  readonly surface: Surface;
  readonly theme: Theme;
  readonly fontSize: number;
  readonly lineWidth: number;
  /** The finest detail worth drawing. */
  readonly grain: number;
  readonly monochrome?: boolean;
  /** The whole sheet, to which layers that overflow their frame are kept. */
  readonly sheet?: Rectangle;
  /** The shade of the sheet, if it is not the theme's. */
  readonly background?: string;
}

export function shadeOn({ theme, monochrome }: Easel, colour: Colour | undefined): string {
  return shadeOf(monochrome ? "foreground" : colour, theme);
}

export function backgroundOf({ background, theme }: Easel): string {
  return background ?? BACKGROUNDS[theme];
}

/** In line widths. */
const DASH_PATTERNS: Record<DashStyle, readonly number[]> = {
  solid: [],
  dotted: [0.5, 3],
  dashed: [5, 4],
  dashdot: [6, 3, 0.5, 3],
  dashdotdot: [6, 3, 0.5, 3, 0.5, 3],
  longdash: [11, 5],
};

export function strokeOf(
  easel: Easel,
  { colour, dash = "solid", thickness = 1 }: Pick<CurveLayer, "colour" | "dash" | "thickness">,
): Stroke {
  const width = easel.lineWidth * thickness;
  return {
    shade: shadeOn(easel, colour),
    width,
    dash: DASH_PATTERNS[dash].map((length) => length * Math.max(width, easel.lineWidth)),
  };
}

/** The share of a text's width that lies before its anchor. */
export const ALIGN_SHARES = { start: 0, middle: 0.5, end: 1 } as const;

export function dotLines(points: Polyline): Polyline[] {
  return Array.from({ length: points.length / 2 }, (_, i) => [
    points[2 * i],
    points[2 * i + 1],
    points[2 * i] + 0.05,
    points[2 * i + 1],
  ]);
}

export function textWidth(text: string, size: number): number {
  return runsOf(text).reduce((sum, run) => sum + (run.shift + widthOf(run)) * size, 0);
}

/** Red, green and blue for each pixel, and with four bytes a pixel an opaque alpha. */
export function pixelsOf(
  raster: Raster | ColourRaster,
  blankShade: string,
  bytesPerPixel: 3 | 4,
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(raster.columns * raster.rows * bytesPerPixel).fill(255);
  if ("rgb" in raster) {
    for (let i = 0; i < raster.rgb.length; i++) pixels[Math.floor(i / 3) * bytesPerPixel + (i % 3)] = raster.rgb[i];
    return pixels;
  }
  const { levels } = raster;
  const palette = [...Array.from({ length: 256 }, (_, i) => rampColour(i / 255)), rgbOf(blankShade)];
  for (let i = 0; i < levels.length; i++) {
    const colour = palette[levels[i] >= 0 ? Math.round(levels[i] * 255) : 256];
    for (let part = 0; part < 3; part++) pixels[i * bytesPerPixel + part] = colour[part];
  }
  return pixels;
}
