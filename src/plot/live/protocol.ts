// What the prompt, the server thread and the page say to each other.
import type { VelocityDefinition } from "../../sky/doppler";
import type { PlotClick, CursorRequest } from "../cursor";
import type { Figure, Panel, PlotRange } from "../figure";

/** In the JSON of a view, a large array stands as this, and is fetched only once. */
export interface ArrayReference {
  readonly arrayId: number;
  readonly type: "float32" | "float64" | "bytes";
}

/** Enough to read out channel, frequency and velocity without asking the prompt. */
export interface SpectralScale {
  /** The channel of the first curve's first point. */
  readonly firstChannel: number;
  readonly channelZeroHz: number;
  readonly channelWidthHz: number;
  readonly restHz: number;
  readonly frame: string;
  readonly veldef: VelocityDefinition;
  /** The velocity that setvoffset has taken out of the frequencies above. */
  readonly voffsetMps: number;
}

export const MENUS = ["unit", "frame", "veldef", "style", "lines"] as const;
export type Menu = (typeof MENUS)[number];
export const SWITCHES = ["atRest", "regions", "model", "overlays", "zeroLine", "crosshair"] as const;
export type Switch = (typeof SWITCHES)[number];

export const BEAM_COLUMNS = ["ifnum", "fdnum", "plnum"] as const;
export type Beam = Record<(typeof BEAM_COLUMNS)[number], number>;

export interface ChosenScan extends Partial<Beam> {
  readonly scan: number;
  readonly timestamp: string;
  readonly waterfall: boolean;
}

/** The entry of the lists that the plot shows. */
export interface Chosen {
  readonly scan?: ChosenScan;
  readonly result?: string;
}

export interface ScanEntry {
  readonly scan: number;
  readonly timestamp: string;
  readonly source: string;
  readonly procedure: string;
  readonly integrationCount: number;
}

export interface DataSetListing {
  readonly name: string;
  readonly scans: readonly ScanEntry[];
  readonly beams: Record<keyof Beam, readonly number[]>;
}

export interface ResultEntry {
  readonly name: string;
  readonly description: string;
  readonly isPlottable: boolean;
}

export interface Listings {
  /** A DataSetListing as JSON. */
  readonly dataSet?: Uint8Array;
  readonly results: readonly ResultEntry[];
}

export interface PlotView {
  /** Changes with the data or the axis, so that a place on an earlier plot is never applied to this one. */
  readonly plotId: string;
  readonly figure?: Figure;
  readonly menus: Record<Menu, { readonly choices: readonly string[]; readonly chosen: string }>;
  readonly switches: Record<Switch, boolean>;
  /** A waterfall, map or plot of arrays stands in front of the spectrum. */
  readonly isPicture: boolean;
  /** The plotted spectrum is not the one in buffer 0, as after freeze or showresult. */
  readonly differsFromCurrent: boolean;
  /** How many of the first curves the y axis fits as x is zoomed. */
  readonly fittedCurves: number;
  readonly spectral?: SpectralScale;
  readonly waterfall?: {
    readonly firstChannel: number;
    readonly lastChannel: number;
    readonly channelsPerColumn: number;
    readonly firstIntegration: number;
  };
}

/** The pixel of a cube that was clicked, and its spectrum. */
export interface PixelView {
  readonly title: string;
  /** Its edges on the map. */
  readonly x: PlotRange;
  readonly y: PlotRange;
  /** Its one curve has a point for each channel. */
  readonly panel: Panel;
}

export interface View extends PlotView, Listings {
  readonly pixel?: PixelView;
  readonly request?: CursorRequest & { readonly id: number };
  readonly canUnflag: boolean;
  readonly chosen: Chosen;
  /** What the page's own actions warned of, for as long as their plot is shown. */
  readonly warnings: readonly string[];
}

export type Action =
  | { type: "choose"; menu: Menu; value: string }
  | { type: "switch"; name: Switch; on: boolean }
  | { type: "zoom"; plotId: string; x?: PlotRange; y?: PlotRange }
  | { type: "unzoom" }
  | { type: "mark"; plotId: string; x: number; y: number }
  | { type: "flag"; plotId: string; x: PlotRange; y: PlotRange }
  | { type: "unflag" }
  | { type: "channel"; channel: number }
  | { type: "pixel"; plotId: string; x: number; y: number }
  | { type: "loadPixel" }
  | ({ type: "scan" } & ChosenScan)
  | ({ type: "beam" } & Partial<Beam>)
  | { type: "result"; name: string }
  | { type: "save"; format: string }
  | ({ type: "click"; plotId: string; requestId: number } & PlotClick);

export interface Reply {
  readonly message?: string;
  readonly failed?: boolean;
  readonly file?: Uint8Array;
}

/** Places in the memory that the prompt and the server thread share. */
export const SHARED = { watchers: 0, wakeUps: 1, length: 2 } as const;

export type ToServer =
  | { type: "view"; json: string; added: [id: number, bytes: ArrayBuffer][]; ids: number[] }
  | { type: "reply"; id: number; reply: Reply };

export type FromServer =
  | { type: "listening"; port: number }
  | { type: "failed"; code: string }
  | { type: "action"; id: number; action: Action };
