// All that the plotter remembers, and the x axis that follows from it.
import type { Occurrence } from "../calibration/options";
import type { VelocityDefinition } from "../sky/doppler";
import { requireFrame, requireVelocityDefinition, type Frame } from "../sky/frame-names";
import { X_UNITS, spectralAxis, storedFrame, type AxisChoice, type SpectralAxis, type XUnit } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import type { Spectrum } from "../spectrum/spectrum";
import { asNumber, asToggle, asWord, type Checks } from "../support/arguments";
import { UserError } from "../support/user-error";
import type { PlotCaptions, SpectrumLook } from "./captions";
import type { Colour } from "./colours";
import type {
  AreaLayer,
  BoxLayer,
  CurveLayer,
  CurveStyle,
  Figure,
  LegendLayer,
  PlotRange,
  RuleLayer,
  TextLayer,
} from "./figure";
import { frequencyUnitFor, type PlotHeaderSize } from "./spectrum-labels";
import type { WaterfallCells, WaterfallOptions } from "./waterfall";

/**
 * What the user chose for the plot's x axis. Until a frame or definition is chosen, the plot has that of the shown
 * spectrum.
 */
export interface PlotAxisSettings {
  /** The unit of a frequency axis. By default it suits the first spectrum that is shown. */
  readonly frequencyUnit?: XUnit;
  /** The unit of a velocity axis; km/s by default. */
  readonly velocityUnit?: XUnit;
  /** The rest frame of the axis; that of the shown spectrum by default. */
  readonly frame?: Frame;
  /** The velocity definition; that of the shown spectrum by default. */
  readonly veldef?: VelocityDefinition;
  /** Whether x counts from the reference channel of the shown spectrum. It is false by default. */
  readonly relative?: boolean;
  /** The velocity that is taken out of the axis, in m/s; 0 by default. */
  readonly voffsetMps?: number;
}

/** The limits of one zoom. An axis that is left out fits the data. */
export interface ZoomLimits {
  /** The ends of the x axis, in `unit`. */
  readonly x?: PlotRange;
  /** The ends of the y axis, in the unit of the data. */
  readonly y?: PlotRange;
  /** The unit of `x`, if a spectrum was showing when it was set. */
  readonly unit?: XUnit;
}

export const OVERLAY_GROUPS = ["oshows", "oplots", "annotations", "marks", "vlines"] as const;
/** A kind of overlay, named after the command that clears it, such as `clearoshows`. */
export type OverlayGroup = (typeof OVERLAY_GROUPS)[number];

/** The y axis and the size of a panel below the first. */
export interface LowerPanel {
  /** The label of its y axis; by default it follows the units of its first spectrum. */
  readonly ylabel?: string;
  /** The ends of its y axis, in the unit of the data. By default it fits the data. */
  readonly yRange?: PlotRange;
  /** Its height, as a multiple of the first panel's; 1 by default. */
  readonly height?: number;
}

/** A spectrum that is drawn with the shown one. The first spectrum of a lower panel also describes that panel. */
export interface OverlaidSpectrum extends SpectrumLook, LowerPanel {
  /** Tells a spectrum from the other overlays. */
  readonly kind: "spectrum";
  /** A copy of the spectrum. */
  readonly spectrum: Spectrum;
  /** The colour of its line. */
  readonly colour: Colour;
  /** What the legend adds if the headers do not tell it from the others. */
  readonly name?: string;
  /** The panel that it is in, counted from the top; 0 by default. */
  readonly panel?: number;
}

/** One thing that was added to the plot. */
export interface PlotOverlay {
  /** The kind of overlay, by which it is cleared. */
  readonly group: OverlayGroup;
  /** A name under which it can be removed. */
  readonly id?: string;
  /** What is drawn. Over a spectrum, its x is in that spectrum's channels, so that it follows every change of axis. */
  readonly layer: CurveLayer | RuleLayer | TextLayer | BoxLayer | AreaLayer | LegendLayer | OverlaidSpectrum;
}

/** Whether `toggleovers` hides it. */
export function isToggled({ group }: PlotOverlay): boolean {
  return group === "oshows" || group === "oplots";
}

export interface Sheet {
  /** The limits of each zoom, with the present one last. */
  readonly zooms: readonly ZoomLimits[];
  /** What was added to the plot, in the order in which it is drawn. */
  readonly overlays: readonly PlotOverlay[];
  /** The title and the labels that the user gave. */
  readonly captions?: PlotCaptions;
}

/** Which records a waterfall shows, and how. */
export interface WaterfallRequest extends WaterfallOptions, Occurrence {
  /** The scan number. */
  readonly scan?: number;
  /** The IF; by default the scan's first. */
  readonly ifnum?: number;
  /** The polarization; by default the scan's first. */
  readonly plnum?: number;
  /** The feed; by default the scan's first. */
  readonly fdnum?: number;
  /** 1 for the signal phase, which is the default, or 0 for the reference. */
  readonly sig_state?: number;
}

/** Where a waterfall came from, so that a box on it can be flagged. */
export interface WaterfallOrigin {
  /** The path of the data set. */
  readonly path: string;
  /** What was asked for, with the scan, IF, feed and polarization filled in. */
  readonly request: WaterfallRequest;
  /** Which channels and integrations the cells stand for. */
  readonly cells: WaterfallCells;
  /** What the x axis shows. */
  readonly kind: "channel" | "frequency";
}

/** A waterfall, a map or a plot of plain arrays. It hides the spectrum, which measurements still use. */
export interface PlotPicture extends Sheet {
  /** The figure, before zooms and overlays. */
  readonly figure: Figure;
  /** Where the figure came from, if it is a waterfall. */
  readonly waterfall?: WaterfallOrigin;
}

/** How spectra are drawn. */
export interface PlotLook {
  /** How many channels are hidden at the start of the shown spectrum; 0 by default. */
  readonly dropFirst: number;
  /** How many channels are hidden at the end of the shown spectrum; 0 by default. */
  readonly dropLast: number;
  /** How the channels are drawn; as a line by default. */
  readonly style: CurveStyle;
  /** Whether a line is drawn at y = 0. It is false by default. */
  readonly zeroLine: boolean;
  /** Whether a crosshair follows the mouse in the page. It is false by default. */
  readonly crosshair: boolean;
  /** Whether overlaid spectra and curves are drawn. It is true by default. */
  readonly overlaysVisible: boolean;
}

/** All that the plotter remembers. Read it freely, and change it through the plotter's methods. */
export interface PlotState extends Sheet, PlotLook {
  /** A copy of the spectrum that was last shown. */
  readonly shown?: Spectrum;
  /** The colour of that spectrum. */
  readonly colour?: Colour;
  /** The rest of its look. */
  readonly look?: Omit<SpectrumLook, "colour">;
  /** How much of its header is written above the plot. */
  readonly header: PlotHeaderSize;
  /** The last waterfall, map or plot of arrays. */
  readonly picture?: PlotPicture;
  /** Whether the spectrum or the picture is the one that is drawn. */
  readonly front: "spectrum" | "picture";
  /** What the user chose for the x axis. */
  readonly axis: PlotAxisSettings;
}

export function initialPlotState(): PlotState {
  return {
    header: "full",
    front: "spectrum",
    axis: {},
    zooms: [],
    overlays: [],
    dropFirst: 0,
    dropLast: 0,
    style: "line",
    zeroLine: false,
    crosshair: false,
    overlaysVisible: true,
  };
}

/** In the order of `!g.plotter_axis_type`. */
export const AXIS_KINDS = ["channel", "frequency", "velocity"] as const;
/** What the plot's x axis measures. */
export type PlotAxisKind = (typeof AXIS_KINDS)[number];

export const AXIS_CHOICE_CHECKS: Checks<AxisChoice> = {
  unit: asWord(X_UNITS),
  frame: (_, given) => requireFrame(given as string),
  veldef: (_, given) => requireVelocityDefinition(given as string),
  voffsetMps: asNumber(),
  relative: asToggle,
};

export function unitOf(kind: PlotAxisKind, settings: PlotAxisSettings, header: SpectrumHeader): XUnit {
  if (kind === "channel") return "Channels";
  if (kind === "velocity") return settings.velocityUnit ?? "km/s";
  return settings.frequencyUnit ?? (header.reference_frequency ? frequencyUnitFor(header.reference_frequency) : "GHz");
}

/** The axis on which a spectrum is shown when it is the plotted one. */
export function axisOf(kind: PlotAxisKind, settings: PlotAxisSettings, header: SpectrumHeader): SpectralAxis {
  const { frame, veldef, relative, voffsetMps } = settings;
  return spectralAxis(header, { unit: unitOf(kind, settings, header), frame, veldef, relative, voffsetMps });
}

/**
 * Where a spectrum lies on the plot of `shown`. A plot has one x axis, so the unit, frame, definition and relative
 * offset are those of the shown spectrum, whatever the other's header says.
 */
export function sharedAxis(
  kind: PlotAxisKind,
  settings: PlotAxisSettings,
  shown: Spectrum,
  header: SpectrumHeader = shown,
): SpectralAxis {
  const plotted = axisOf("channel", settings, shown);
  const { frame = plotted.frame, voffsetMps } = settings;
  const choice = { unit: unitOf(kind, settings, shown), frame, veldef: plotted.veldef, voffsetMps };
  const axis = settings.frame ? spectralAxis(header, choice) : axisInFrameOrOwn(header, choice);
  if (!settings.relative) return axis;
  const origin = shown.isContinuum ? Math.floor(shown.nchan / 2) - 1 : shown.reference_channel;
  const offset = spectralAxis(shown, choice).toX(origin);
  return {
    ...axis,
    offset,
    toX: (channel) => axis.toX(channel) - offset,
    toChannel: (x) => axis.toChannel(x + offset),
    values: (channelCount) => axis.values(channelCount).map((x) => x - offset),
  };
}

/** A spectrum from a table often cannot change its frame. It can still be drawn over another, with a warning. */
function axisInFrameOrOwn(header: SpectrumHeader, choice: AxisChoice): SpectralAxis {
  try {
    return spectralAxis(header, choice);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const own = spectralAxis(header, { ...choice, frame: undefined });
    return { ...own, warning: `${error.message} It keeps its own axis, so its lines may not agree with the plot's.` };
  }
}

export interface DrawableAxis {
  readonly kind: PlotAxisKind;
  readonly settings: PlotAxisSettings;
  /** Why it is not the axis that was chosen. */
  readonly excuse?: string;
}

/** The chosen axis, or the nearest to it on which spectra without a rest frequency or a pointing can still be drawn. */
export function drawableAxis(chosen: PlotAxisKind, state: PlotState): DrawableAxis {
  const overlaid = state.overlays.flatMap(({ layer }) => (layer.kind === "spectrum" ? [layer.spectrum] : []));
  const spectra = state.shown ? [state.shown, ...overlaid] : [];
  const unconverted = { ...state.axis, frame: state.shown && storedFrame(state.shown) };
  let excuse: string | undefined;
  for (const kind of state.shown?.isContinuum ? [] : [chosen, "frequency" as const]) {
    for (const settings of [state.axis, unconverted]) {
      try {
        for (const spectrum of spectra) sharedAxis(kind, settings, spectra[0], spectrum);
        return { kind, settings, excuse };
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        excuse ??= `${error.message} The plot has the nearest axis that can be drawn.`;
      }
    }
  }
  return { kind: "channel", settings: state.axis, excuse };
}

export function frontPicture(state: PlotState): PlotPicture | undefined {
  return state.front === "picture" ? state.picture : undefined;
}
