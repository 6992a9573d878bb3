import { builtFile } from "../../support/paths";
import type { Theme } from "../colours";
import type { Figure } from "../figure";
import { paintFigure } from "../paint/figure";
import type { Surface } from "../paint/surface";

export const POINTS_PER_INCH = 72;

/** How a figure is put on paper. Sizes are in points. */
export interface Paper {
  readonly width: number;
  readonly height: number;
  readonly theme: Theme;
  readonly monochrome?: boolean;
  /** The finest detail kept. A quarter of a point is finer than print. */
  readonly grain?: number;
  /** Where the lower left corner of the figure's box lies on a page of PostScript. */
  readonly corner?: { readonly left: number; readonly bottom: number };
}

export function paintOn(surface: Surface, figure: Figure, { width, height, grain = 0.25, ...look }: Paper): void {
  // Lettering stays readable in a journal's single column, and grows only for a poster.
  const fontSize = Math.max(8, Math.min(width / 56, height / 34));
  paintFigure({ surface, fontSize, lineWidth: fontSize * 0.07, grain, ...look }, figure, width, height);
}

/** A length in as few characters as its precision allows. */
export function short(value: number, decimals = 2): string {
  return String(Number(value.toFixed(decimals)));
}

export function fontFile(bold: boolean | undefined): string {
  return builtFile(bold ? "fonts/DejaVuSans-Bold.ttf" : "fonts/DejaVuSans.ttf");
}
