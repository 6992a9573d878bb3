// What every renderer draws. Plain data, so that it can be saved and sent to the browser.
import type { Colour } from "./colours";

/**
 * The values at the left (or bottom) end of an axis and at the other. A first value above the second reverses the axis.
 */
export type PlotRange = readonly [from: number, to: number];
/** The numbers that a curve or an image is drawn from. NaN is a blank. */
export type PlotSamples = Float32Array | Float64Array;

/** One axis of a panel, or its colour bar. */
export interface PanelAxis {
  /** The text along the axis, with its unit. */
  readonly label: string;
  /** The values at the two ends. */
  readonly range: PlotRange;
  /** Whether the scale is logarithmic. It is linear by default. */
  readonly log?: boolean;
  /**
   * How ticks are labelled; as decimals by default. `hours` and `degrees` both take values in degrees and label them
   * sexagesimally.
   */
  readonly format?: "integer" | "hours" | "degrees";
}

export const CURVE_STYLES = ["line", "histogram", "points", "connected"] as const;
/** How the samples of a curve are drawn. `connected` draws both the points and a line through them. */
export type CurveStyle = (typeof CURVE_STYLES)[number];
/** In the order of IDL's LINESTYLE. */
export const DASHES = ["solid", "dotted", "dashed", "dashdot", "dashdotdot", "longdash"] as const;
/** The pattern of a line. */
export type DashStyle = (typeof DASHES)[number];
export const POINT_SYMBOLS = ["dot", "plus", "asterisk", "diamond", "triangle", "square", "cross"] as const;
/** The mark that is drawn at each point of a curve. */
export type PointSymbol = (typeof POINT_SYMBOLS)[number];

/** A curve of y against x, in the units of the panel's axes. A blank (NaN) leaves a gap. */
export interface CurveLayer {
  /** Tells a curve from the other layers. */
  readonly kind: "curve";
  /** The x of each point. */
  readonly x: PlotSamples;
  /** The y of each point. */
  readonly y: PlotSamples;
  /** Promises that x only rises or only falls, which makes zooming fast. */
  readonly sorted?: boolean;
  /** How the points are drawn; as a line by default. */
  readonly style?: CurveStyle;
  /** The mark at each point, for the styles `points` and `connected`. */
  readonly symbol?: PointSymbol;
  /** The size of the marks, as a multiple of the usual size; 1 by default. */
  readonly symbolSize?: number;
  /** The width of the line, as a multiple of the usual width; 1 by default. */
  readonly thickness?: number;
  /** The pattern of the line; solid by default. */
  readonly dash?: DashStyle;
  /** The colour of the curve; that of the foreground by default. */
  readonly colour?: Colour;
  /** The curve's entry in the legend. Without one, the legend leaves it out. */
  readonly label?: string;
}

/** Values on a regular grid, row by row. Cell (0, 0) has its outer corner at (x[0], y[0]). */
export interface Grid {
  /** The value of each cell, row by row. */
  readonly values: PlotSamples;
  /** How many cells lie along x. */
  readonly columns: number;
  /** How many cells lie along y. */
  readonly rows: number;
  /** The outer edges of the first and the last column. */
  readonly x: PlotRange;
  /** The outer edges of the first and the last row. */
  readonly y: PlotRange;
}

/** Values on a regular grid, drawn in colours with a colour bar. A blank cell stays empty. */
export interface ImageLayer extends Grid {
  /** Tells an image from the other layers. */
  readonly kind: "image";
  /** The colour bar: its label, and the values at its two ends. */
  readonly scale: PanelAxis;
}

/** A line right across the panel. */
export interface RuleLayer {
  /** Tells a rule from the other layers. */
  readonly kind: "rule";
  /** The axis on which `at` is measured: `x` gives a vertical line, and `y` a horizontal one. */
  readonly axis: "x" | "y";
  /** Where the line crosses that axis. */
  readonly at: number;
  /** The colour of the line and its label. */
  readonly colour?: Colour;
  /** The pattern of the line; solid by default. */
  readonly dash?: DashStyle;
  /** The text beside the line. */
  readonly label?: string;
  /** The height of the label, in the unit of y unless `normal` is set; near the top by default. */
  readonly labelY?: number;
  /** Draws the line fine, and leaves it out of a terminal, which has no fine lines. */
  readonly isGuide?: boolean;
  /** Whether `labelY` is a fraction of the panel's height. */
  readonly normal?: boolean;
}

/** The outline of a rectangle, or without `y` a shaded band of the panel's full height. */
export interface BoxLayer {
  /** Tells a box from the other layers. */
  readonly kind: "box";
  /** The two sides, in the unit of x. */
  readonly x: PlotRange;
  /** The bottom and the top, in the unit of y. */
  readonly y?: PlotRange;
  /** The colour of the outline or the shade. */
  readonly colour?: Colour;
}

/** Text at a place in a panel. */
export interface TextLayer {
  /** Tells text from the other layers. */
  readonly kind: "text";
  /** Where the text stands, in the unit of x unless `normal` is set. */
  readonly x: number;
  /** The height of the first line, in the unit of y unless `normal` is set. */
  readonly y: number;
  /** The text, which may hold several lines. */
  readonly text: string;
  /** Whether x and y are fractions of the panel, from its lower left corner. */
  readonly normal?: boolean;
  /** Which part of the text stands at x; its start by default. */
  readonly align?: "start" | "middle" | "end";
  /** The size of the letters, as a multiple of the usual size; 1 by default. */
  readonly size?: number;
  /** The colour of the text; that of the foreground by default. */
  readonly colour?: Colour;
}

/** One thing that is drawn in a panel. Its `kind` says which. */
export type Layer = CurveLayer | ImageLayer | RuleLayer | BoxLayer | TextLayer;

/** One pair of axes in a figure, with what is drawn on them. */
export interface Panel {
  /** The horizontal axis. */
  readonly x: PanelAxis;
  /** The vertical axis. */
  readonly y: PanelAxis;
  /** What is drawn. Later curves are drawn over earlier ones. */
  readonly layers: readonly Layer[];
  /** The heading of this panel. */
  readonly title?: string;
  /** The length of one x unit over that of one y unit: 1 for offsets, cos(latitude) for longitudes. Free if left out. */
  readonly aspect?: number;
}

/** One entry in the header block of a figure, such as `["Tsys", "17.2 K"]`. */
export type FigureFact = readonly [name: string, value: string];

/** A plot as plain data, which `saveFigure` writes to a file and `plotter.showFigure` draws. */
export interface Figure {
  /** The heading of the figure. */
  readonly title?: string;
  /** A smaller text that goes with the heading. */
  readonly subtitle?: string;
  /** The header block, with the most wanted facts first, because a small window leaves out the last. */
  readonly facts?: readonly FigureFact[];
  /** The panels. Several fill a grid, row by row. */
  readonly panels: readonly Panel[];
  /** How many panels stand side by side. By default the grid is about square. */
  readonly columns?: number;
}

export function gridShape({ panels, columns }: Figure): { columns: number; rows: number } {
  const across = Math.max(1, Math.min(panels.length, columns ?? Math.ceil(Math.sqrt(panels.length))));
  return { columns: across, rows: Math.ceil(panels.length / across) };
}

export function imageOf(panel: Panel): ImageLayer | undefined {
  return panel.layers.find((layer) => layer.kind === "image");
}

/** Whether one set of labels and one colour bar serve them all. */
export function shareAxes(panels: readonly Panel[]): boolean {
  return new Set(panels.map((panel) => JSON.stringify([panel.x, panel.y, imageOf(panel)?.scale]))).size === 1;
}

/** The curves that a legend names. */
export function legendOf(panel: Panel): CurveLayer[] {
  return panel.layers.filter((layer): layer is CurveLayer => layer.kind === "curve" && Boolean(layer.label));
}

/** Headers come from files, and a control character in one could command the terminal or break an SVG. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu, " ");
}
