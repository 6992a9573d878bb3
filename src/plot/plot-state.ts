// All that the plotter remembers, and the x axis that follows from it.
import type { Occurrence } from "../calibration/options";
import type { VelocityDefinition } from "../sky/doppler";
import type { Frame } from "../sky/frame-names";
import { spectralAxis, storedFrame, type AxisChoice, type SpectralAxis, type XUnit } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import type { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import type { Colour } from "./colours";
import type { Box, Curve, CurveStyle, Figure, Range, Rule, Text } from "./figure";
import { frequencyUnitFor, type HeaderSize } from "./spectrum-labels";
import type { WaterfallCells, WaterfallOptions } from "./waterfall";

/** The user's choices. Until frame or definition is chosen, the plot has those of the shown spectrum. */
export interface AxisSettings {
  readonly frequencyUnit?: XUnit;
  readonly velocityUnit?: XUnit;
  readonly frame?: Frame;
  readonly veldef?: VelocityDefinition;
  readonly relative?: boolean;
  readonly voffsetMps?: number;
}

/** An axis that is left out fits the data. */
export interface Limits {
  readonly x?: Range;
  readonly y?: Range;
  /** The unit of `x`, if a spectrum was showing when it was set. */
  readonly unit?: XUnit;
}

/** Named after the commands that clear them. */
export type OverlayGroup = "oshows" | "oplots" | "annotations" | "marks" | "vlines";

export interface Overlay {
  readonly group: OverlayGroup;
  readonly id?: string;
  /** Over a spectrum, a layer's x is in that spectrum's channels, so that it follows every change of axis. */
  readonly layer:
    | Curve
    | Rule
    | Text
    | Box
    | { readonly kind: "spectrum"; readonly spectrum: Spectrum; readonly colour: Colour; readonly name?: string };
}

/** Whether `toggleovers` hides it. */
export function isToggled({ group }: Overlay): boolean {
  return group === "oshows" || group === "oplots";
}

export interface Sheet {
  /** Each zoom, the present one last. */
  readonly zooms: readonly Limits[];
  readonly overlays: readonly Overlay[];
}

export interface WaterfallRequest extends WaterfallOptions, Occurrence {
  readonly scan?: number;
  readonly ifnum?: number;
  readonly plnum?: number;
  readonly fdnum?: number;
  readonly sig_state?: number;
}

/** Where a waterfall came from, so that a box on it can be flagged. */
export interface WaterfallOrigin {
  readonly path: string;
  readonly request: WaterfallRequest;
  readonly cells: WaterfallCells;
  readonly kind: "channel" | "frequency";
}

/** A waterfall, a map or a plot of plain arrays. It hides the spectrum, which measurements still use. */
export interface Picture extends Sheet {
  readonly figure: Figure;
  readonly waterfall?: WaterfallOrigin;
}

export interface Look {
  /** Channels hidden at each end of the shown spectrum. */
  readonly dropFirst: number;
  readonly dropLast: number;
  readonly style: CurveStyle;
  readonly zeroLine: boolean;
  readonly crosshair: boolean;
  readonly overlaysVisible: boolean;
}

export interface PlotState extends Sheet, Look {
  readonly shown?: Spectrum;
  readonly colour?: Colour;
  readonly header: HeaderSize;
  readonly picture?: Picture;
  readonly front: "spectrum" | "picture";
  readonly axis: AxisSettings;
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
export type AxisKind = (typeof AXIS_KINDS)[number];

export function unitOf(kind: AxisKind, settings: AxisSettings, header: SpectrumHeader): XUnit {
  if (kind === "channel") return "Channels";
  if (kind === "velocity") return settings.velocityUnit ?? "km/s";
  return settings.frequencyUnit ?? (header.reference_frequency ? frequencyUnitFor(header.reference_frequency) : "GHz");
}

/** The axis on which a spectrum is shown when it is the plotted one. */
export function axisOf(kind: AxisKind, settings: AxisSettings, header: SpectrumHeader): SpectralAxis {
  const { frame, veldef, relative, voffsetMps } = settings;
  return spectralAxis(header, { unit: unitOf(kind, settings, header), frame, veldef, relative, voffsetMps });
}

/**
 * Where a spectrum lies on the plot of `shown`. A plot has one x axis, so the unit, frame, definition and relative
 * offset are those of the shown spectrum, whatever the other's header says.
 */
export function sharedAxis(
  kind: AxisKind,
  settings: AxisSettings,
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
  readonly kind: AxisKind;
  readonly settings: AxisSettings;
  /** Why it is not the axis that was chosen. */
  readonly excuse?: string;
}

/** The chosen axis, or the nearest to it on which spectra without a rest frequency or a pointing can still be drawn. */
export function drawableAxis(chosen: AxisKind, state: PlotState): DrawableAxis {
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

export function frontPicture(state: PlotState): Picture | undefined {
  return state.front === "picture" ? state.picture : undefined;
}
