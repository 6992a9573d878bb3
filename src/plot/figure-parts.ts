// The axes of a panel, and the layers that are drawn on them.
import type { Colour } from "./colours";

/**
 * The values at the left (or bottom) end of an axis and at the other. A first value above the second reverses the axis.
 */
export type PlotRange = readonly [from: number, to: number];
/** The numbers that a curve or an image is drawn from. NaN is a blank. */
export type PlotSamples = Float32Array | Float64Array;

/** A labelled mark on an axis. */
export interface AxisTick {
  /** Where it stands, in the unit of the axis. */
  readonly value: number;
  /** The text beside it, which may be empty. */
  readonly label: string;
}

export const AXIS_EDGES = ["both", "one", "none"] as const;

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
  /** The major ticks. By default they stand at as many round values as have room. */
  readonly ticks?: readonly AxisTick[];
  /** Into how many parts the minor ticks divide each step. By default it suits the step. */
  readonly minorSteps?: number;
  /** Whether the axis is drawn on both edges of the frame, which is the default, on the left or lower one, or on none. */
  readonly edges?: (typeof AXIS_EDGES)[number];
  /** The length of the ticks, as a fraction of the panel. 1 draws a grid, and a negative length points outwards. */
  readonly tickLength?: number;
  /** The pattern of the major ticks, and so of a grid; solid by default. */
  readonly tickDash?: DashStyle;
  /** The width of the axis and its ticks, as a multiple of the usual width; 1 by default. */
  readonly thickness?: number;
  /** The size of its numbers and label, as a multiple of the usual size; 1 by default. */
  readonly textSize?: number;
  /** The colour of the axis and its text; that of the foreground by default. */
  readonly colour?: Colour;
}

export const SIDES = ["left", "right", "bottom", "top"] as const;

/** A further axis of a panel, with a scale of its own, such as frequency above a spectrum in velocity. */
export interface SideAxis extends PanelAxis {
  /** The edge of the frame along which it runs. Its numbers stand outside that edge. */
  readonly side: (typeof SIDES)[number];
  /** Moves it from the edge to this fraction of the panel, from the left or the bottom. */
  readonly at?: number;
  /** For a scale that is neither linear nor logarithmic: its values at even steps from one end to the other. */
  readonly samples?: PlotSamples;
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

/** A mark of one's own for the points of a curve. */
export interface SymbolShape {
  /** The x and y of each corner in turn, from -1 to 1, with y upwards. */
  readonly corners: readonly number[];
  /** Whether it is filled. It is an outline by default. */
  readonly filled?: boolean;
}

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
  /** A mark that is drawn in place of `symbol`. */
  readonly shape?: SymbolShape;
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
  /** Whether it is drawn outside the frame too. By default it is cut off there. */
  readonly overflows?: boolean;
}

/** A filled shape, in the units of the panel's axes. A blank (NaN) starts another outline, which may be a hole. */
export interface AreaLayer {
  /** Tells an area from the other layers. */
  readonly kind: "area";
  /** The x of each corner. */
  readonly x: PlotSamples;
  /** The y of each corner. */
  readonly y: PlotSamples;
  /** The colour of the fill. Without one it has that of the background, and so hides what lies under it. */
  readonly colour?: Colour;
  /** Whether it is drawn outside the frame too. By default it is cut off there. */
  readonly overflows?: boolean;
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

/** A picture whose pixels have their own colours. */
export interface PixelLayer extends Omit<Grid, "values"> {
  /** Tells pixels from the other layers. */
  readonly kind: "pixels";
  /** The red, green and blue of each pixel, from 0 to 255, row by row. */
  readonly rgb: Uint8Array;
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
  /** How far the text is turned anticlockwise, in degrees; 0 by default. */
  readonly angleDeg?: number;
  /** Leaves its place to the renderer, which finds a free corner or else writes it above the frame. */
  readonly avoidsData?: boolean;
  /** Whether the letters are bold. */
  readonly bold?: boolean;
  /** Whether it stays just where it is put. By default it is moved into the frame, or left out if it starts outside. */
  readonly overflows?: boolean;
}

/** One line of a legend. */
export interface LegendEntry {
  /** The text. */
  readonly label: string;
  /** The colour of the text; that of the foreground by default. */
  readonly colour?: Colour;
  /** The look of the curve that it names. Without one, the entry is text alone. */
  readonly sample?: Omit<CurveLayer, "kind" | "x" | "y">;
}

/** A legend within a panel. */
export interface LegendLayer {
  /** Tells a legend from the other layers. */
  readonly kind: "legend";
  /** Its lines, from the top. */
  readonly entries: readonly LegendEntry[];
  /** Where it stands, as fractions of the panel from its lower left corner. */
  readonly at: readonly [x: number, y: number];
  /** The point of the legend that stands there, as fractions of the legend. By default it is the same as `at`. */
  readonly anchor?: readonly [x: number, y: number];
  /** Whether a line is drawn around it. */
  readonly boxed?: boolean;
  /** Whether it hides what lies under it. */
  readonly opaque?: boolean;
  /** Whether the entries stand side by side. */
  readonly horizontal?: boolean;
  /** The size of the letters, as a multiple of the usual size; 1 by default. */
  readonly size?: number;
}

/** One thing that is drawn in a panel. Its `kind` says which. */
export type Layer = CurveLayer | AreaLayer | ImageLayer | PixelLayer | RuleLayer | BoxLayer | TextLayer | LegendLayer;
