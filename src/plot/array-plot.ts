// IDL's PLOT and OPLOT: curves from plain arrays.
import { asList, asNumber, asText, asToggle, requireNumber, type Checks } from "../support/arguments";
import { UserError } from "../support/user-error";
import type { Colour } from "./colours";
import { DASHES, type PanelAxis, type CurveLayer, type Figure, type PointSymbol, type PlotRange } from "./figure";
import { asColour } from "./figure-checks";
import { extentOf, fittingYRange, isSorted, paddedRange } from "./ranges";
import { fromIdlCodes } from "./text/idl-codes";
import { withTex } from "./text/tex";

/** The keywords of IDL's PLOT and OPLOT that say how a curve is drawn. */
export interface CurveKeywords {
  /**
   * The mark at each point: 0, the default, for a line, 1 to 8 for IDL's symbols, and 10 for a histogram. A negative
   * symbol is joined by a line.
   */
  readonly psym?: number;
  /** The pattern of the line, from 0 (solid, the default) to 5 (long dashes). */
  readonly linestyle?: number;
  /** The width of the line, as a multiple of the usual width; 1 by default. */
  readonly thick?: number;
  /** The size of the marks, as a multiple of the usual size; 1 by default. */
  readonly symsize?: number;
  /** The colour of the curve. */
  readonly color?: Colour;
  /** The curve's entry in the legend. */
  readonly label?: string;
  /** Values of y below this are left out. */
  readonly min_value?: number;
  /** Values of y above this are left out. */
  readonly max_value?: number;
}

/** The keywords of IDL's PLOT that set the axes and their titles. */
export interface PlotFrameKeywords {
  /** The heading of the plot. */
  readonly title?: string;
  /** A smaller text that goes with the heading. */
  readonly subtitle?: string;
  /** The label of the x axis. */
  readonly xtitle?: string;
  /** The label of the y axis. */
  readonly ytitle?: string;
  /** The two ends of the x axis. By default, or if they are equal, it fits the data. */
  readonly xrange?: ArrayLike<number>;
  /** The two ends of the y axis. By default, or if they are equal, it fits the data. */
  readonly yrange?: ArrayLike<number>;
  /** Makes the x axis logarithmic. */
  readonly xlog?: boolean;
  /** Makes the y axis logarithmic. */
  readonly ylog?: boolean;
  /** Draws the axes without the curve. */
  readonly nodata?: boolean;
  /** Gives a unit the same length on both axes. */
  readonly isotropic?: boolean;
}

export const CURVE_KEYWORD_CHECKS: Checks<CurveKeywords> = {
  psym: asNumber({ min: -10, max: 10, whole: true }),
  linestyle: asNumber({ min: 0, max: DASHES.length - 1, whole: true }),
  thick: asNumber({ min: 0 }),
  symsize: asNumber({ min: 0 }),
  color: asColour,
  label: asText,
  min_value: requireNumber,
  max_value: requireNumber,
};

export const FRAME_KEYWORD_CHECKS: Checks<PlotFrameKeywords> = {
  title: asText,
  subtitle: asText,
  xtitle: asText,
  ytitle: asText,
  xrange: asList(requireNumber),
  yrange: asList(requireNumber),
  xlog: asToggle,
  ylog: asToggle,
  nodata: asToggle,
  isotropic: asToggle,
};

/** By PSYM, from 1. Number 8 is the user's own symbol in IDL, most often a filled circle. */
const SYMBOLS: readonly PointSymbol[] = ["plus", "asterisk", "dot", "diamond", "triangle", "square", "cross", "dot"];
const HISTOGRAM_PSYM = 10;

/** With one array, x is its index. Of two that differ in length, the longer is cut, as in IDL. */
export function arrayCurve(first: Float64Array, second: Float64Array | undefined, keywords: CurveKeywords): CurveLayer {
  const { psym = 0, linestyle = 0, symsize = 1, min_value = -Infinity, max_value = Infinity } = keywords;
  const count = Math.min(first.length, second?.length ?? Infinity);
  const x = second ? first.slice(0, count) : first.map((_, i) => i);
  const y = (second ?? first)
    .subarray(0, count)
    .map((value) => (value >= min_value && value <= max_value ? value : NaN));
  const symbol = SYMBOLS[Math.abs(psym) - 1];
  return {
    kind: "curve",
    x,
    y,
    sorted: isSorted(x),
    style: Math.abs(psym) === HISTOGRAM_PSYM ? "histogram" : !symbol ? "line" : psym > 0 ? "points" : "connected",
    symbol,
    symbolSize: symsize * (Math.abs(psym) === 8 ? 2 : 1),
    thickness: keywords.thick || 1,
    dash: DASHES[linestyle],
    colour: keywords.color,
    label: keywords.label && figureText(keywords.label),
  };
}

export function arrayFigure(curve: CurveLayer, keywords: PlotFrameKeywords): Figure {
  const { xlog = false, ylog = false } = keywords;
  const xs = xlog ? curve.x.filter((value) => value > 0) : curve.x;
  const xMargin = curve.symbol ? 0.04 : 0;
  const x = axis("x", keywords.xtitle, keywords.xrange, xlog, () => paddedRange(extentOf([xs]), xMargin, xlog));
  const y = axis("y", keywords.ytitle, keywords.yrange, ylog, () => fittingYRange([curve], x.range, ylog));
  const panel = { x, y, layers: keywords.nodata ? [] : [curve], aspect: keywords.isotropic ? 1 : undefined };
  return { title: figureText(keywords.title), subtitle: figureText(keywords.subtitle), panels: [panel] };
}

function axis(
  name: string,
  title: string | undefined,
  given: ArrayLike<number> | undefined,
  log: boolean,
  fit: () => PlotRange,
): PanelAxis {
  if (given && (given.length !== 2 || !Number.isFinite(given[0] + given[1]))) {
    throw new UserError(`${name}range must hold two numbers.`, `Write ${name}range=[from, to].`);
  }
  // IDL's [0, 0] means "choose for me".
  const range: PlotRange = given && given[0] !== given[1] ? [given[0], given[1]] : fit();
  if (log && Math.min(...range) <= 0) {
    throw new UserError(
      `A logarithmic ${name} axis cannot reach ${Math.min(...range)}.`,
      `Give ${name}range two positive numbers.`,
    );
  }
  return { label: figureText(title), range, log };
}

function figureText(text = ""): string {
  return fromIdlCodes(withTex(text)).replaceAll("\n", " ");
}
