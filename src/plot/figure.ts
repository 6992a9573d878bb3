// What every renderer draws. Plain data, so that it can be saved and sent to the browser.
import type { Colour } from "./colours";
import type { CurveLayer, ImageLayer, Layer, PanelAxis, SideAxis, TextLayer } from "./figure-parts";

export { AXIS_EDGES, CURVE_STYLES, DASHES, POINT_SYMBOLS, SIDES } from "./figure-parts";
export type * from "./figure-parts";

export const LEGEND_PLACES = ["top-left", "top-right", "bottom-left", "bottom-right", "above", "none"] as const;
/** Where a saved figure has the legend of a panel. The terminal and the page have it above the frame, or not at all. */
export type LegendPlace = (typeof LEGEND_PLACES)[number];

/** Says where on the sky a map lies, whose axes are offsets to the east and the north. */
export interface PanelSky {
  /** The system of coordinates: J2000, B1950 or GALACTIC. */
  readonly system: string;
  /** The longitude at which both offsets are zero, in degrees. */
  readonly longitudeDeg: number;
  /** The latitude there, in degrees. */
  readonly latitudeDeg: number;
  /** The FITS code of the projection, such as `SIN`. */
  readonly projection: string;
  /** How many units of the axes make a degree. */
  readonly unitsPerDeg: number;
}

/** The cube that a map was made from, so that the page can show its other channels and its spectra. */
export interface FigureCube {
  /** The path of the cube. */
  readonly file: string;
  /** The polarization of the map; empty if the cube names none. */
  readonly polarization: string;
  /** How many channels the cube has. */
  readonly channelCount: number;
  /** The channel that the map shows, unless it is a moment. */
  readonly channel?: number;
  /** The levels of its contours, in the unit of the map. */
  readonly levels?: readonly number[];
}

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
  /** Further axes, each with a scale of its own. */
  readonly sideAxes?: readonly SideAxis[];
  /** Where the frame stands on the figure's `page`, as fractions from its lower left corner. */
  readonly place?: readonly [left: number, bottom: number, right: number, top: number];
  /** Among stacked panels, its height in proportion to the others'; 1 by default. */
  readonly height?: number;
  /** Where its legend stands. By default it takes a free corner, or else stands above the frame. */
  readonly legend?: LegendPlace;
  /** Where on the sky it lies, if it is a map. */
  readonly sky?: PanelSky;
}

/** A sheet of fixed proportions, on which each panel has its own `place`. */
export interface FigurePage {
  /** Its width over its height. */
  readonly aspect: number;
  /** The usual size of the letters, as a fraction of its width. */
  readonly letterSize: number;
  /** Its colour. By default it is white, or dark in a dark theme. */
  readonly background?: Colour;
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
  /** Sets the panels one above the other, without gaps. Only the lowest has numbers and a label on its x axis. */
  readonly stacked?: boolean;
  /** Lays the panels out by their `place`, in their order, in place of the grid and the header. */
  readonly page?: FigurePage;
  /** The cube that it was made from, if it is a map of one. */
  readonly cube?: FigureCube;
}

/** Whether any of its axes is drawn. */
export function isFramed({ x, y, sideAxes = [] }: Panel): boolean {
  return x.edges !== "none" || y.edges !== "none" || sideAxes.length > 0;
}

/** The panel of a page that zooms, overlays and clicks refer to: the last one with axes. */
export function mainPanel({ panels }: Figure): Panel | undefined {
  return panels.findLast(isFramed) ?? panels.at(-1);
}

export function gridShape({ panels, columns, stacked }: Figure): { columns: number; rows: number } {
  if (stacked) return { columns: 1, rows: panels.length };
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
  if (panel.legend === "none") return [];
  return panel.layers.filter((layer): layer is CurveLayer => layer.kind === "curve" && Boolean(layer.label));
}

/** The texts that each renderer places where they hide no data. */
export function notesOf(panel: Panel): TextLayer[] {
  return panel.layers.filter((layer): layer is TextLayer => layer.kind === "text" && layer.avoidsData === true);
}

/** Headers come from files, and a control character in one could command the terminal or break an SVG. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu, " ");
}
