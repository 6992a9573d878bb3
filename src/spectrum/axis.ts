import {
  dopplerFactor,
  frequencyHz,
  requireVelocityDefinition,
  velocityMps,
  type VelocityDefinition,
} from "../sky/doppler";
import { findFrame, parseVeldef, requireFrame, type Frame } from "../sky/frame-names";
import { frameFactor, frameWarning } from "../sky/frames";
import { parseQuantity } from "../sky/quantity";
import {
  asGiven,
  asOptions,
  asStrictNumber,
  asToggle,
  asWord,
  checkedOptions,
  type Check,
  type Checks,
} from "../support/arguments";
import { UserError } from "../support/user-error";
import type { Container } from "./container";
import type { SpectrumHeader } from "./header";

/** The units in which a spectral axis can be given. */
export const X_UNITS = ["Channels", "Hz", "kHz", "MHz", "GHz", "m/s", "km/s"] as const;
/** One of `X_UNITS`. */
export type XUnit = (typeof X_UNITS)[number];

/** Each unit in channels, Hz or m/s. */
export const UNIT_SIZES: Record<XUnit, number> = {
  Channels: 1,
  Hz: 1,
  kHz: 1e3,
  MHz: 1e6,
  GHz: 1e9,
  "m/s": 1,
  "km/s": 1e3,
};

/** How a spectrum's channels are to be expressed. */
export interface AxisChoice {
  /** The unit of x. */
  readonly unit: XUnit;
  /**
   * The frame of x, by default the one in the header's velocity_definition. UNKNOWN asks for the axis as it is stored.
   */
  readonly frame?: Frame;
  /** The velocity definition, by default the one in the header's velocity_definition. */
  readonly veldef?: VelocityDefinition;
  /** A TRUE velocity (m/s) that is taken out of frequency and velocity axes. */
  readonly voffsetMps?: number;
  /** Count from the value at the reference channel. */
  readonly relative?: boolean;
}

/** The options of `spectrum.velocity_axis_to`. */
export interface VelocityAxisOptions {
  /** The frame, named as in GBTIDL, FITS or astropy. By default the spectrum's `velocity_frame`. */
  readonly toframe?: string;
  /** `'radio'`, `'optical'` or `'relativistic'`. By default the spectrum's own. */
  readonly doppler_convention?: string;
}

/** The x values of one spectrum's channels. */
export interface SpectralAxis {
  /** The unit of x. */
  readonly unit: XUnit;
  /** The frame that x is in. It is UNKNOWN if the spectrum's file did not say. */
  readonly frame: Frame;
  /** The definition of x, if x is a velocity. */
  readonly veldef: VelocityDefinition;
  /** What `relative` subtracted, in the axis's unit. */
  readonly offset: number;
  /** Why the axis cannot be trusted, if there is a reason. Whoever shows or uses the axis passes it on. */
  readonly warning: string | undefined;
  /** Channels count from 0 and may be fractional. */
  toX(channel: number): number;
  /** The fractional channel at an x value. */
  toChannel(x: number): number;
  /** The x value of each channel from 0. */
  values(channelCount: number): Float64Array;
}

export function axisKind(unit: XUnit): "channel" | "frequency" | "velocity" {
  return unit === "Channels" ? "channel" : unit.endsWith("Hz") ? "frequency" : "velocity";
}

/** The frame of the stored axis, which for raw data is topocentric whatever VELDEF says. */
export function storedFrame(header: Pick<SpectrumHeader, "frequency_type">): Frame {
  return findFrame(header.frequency_type) ?? "UNKNOWN";
}

/** In the stored frame. */
export function channelFrequencyHz(header: SpectrumHeader, channel: number): number {
  return header.reference_frequency + (channel - header.reference_channel) * header.frequency_interval;
}

export const asFrame: Check<Frame> = (_name, given) => requireFrame(given as string);
export const asVelocityDefinition: Check<VelocityDefinition> = (_name, given) =>
  requireVelocityDefinition(given as string);

const AXIS_CHECKS: Checks<AxisChoice> = {
  unit: asWord(X_UNITS),
  frame: asFrame,
  veldef: asVelocityDefinition,
  voffsetMps: asStrictNumber(),
  relative: asToggle,
};

/** The plotter's settings can be passed on as a choice, and hold its preferred units too. */
const PLOTTER_SETTING_CHECKS = { ...AXIS_CHECKS, frequencyUnit: asGiven, velocityUnit: asGiven };

export const asAxisChoice = asOptions<Partial<AxisChoice>>(PLOTTER_SETTING_CHECKS);

/**
 * The axis of a spectrum in a chosen unit, frame and velocity definition. Words may be in any case. Without a unit it is
 * in km/s if `veldef` is given, and otherwise in Hz.
 */
export function checkedSpectralAxis(header: SpectrumHeader, choice: Partial<AxisChoice> = {}): SpectralAxis {
  requireHeader("spectralAxis", header);
  const checked = checkedOptions("spectralAxis", choice, PLOTTER_SETTING_CHECKS);
  return spectralAxis(header, { ...checked, unit: checked.unit ?? (checked.veldef ? "km/s" : "Hz") });
}

function requireHeader(owner: string, header: SpectrumHeader): void {
  if (typeof header?.frequency_type === "string" && typeof header.velocity_definition === "string") return;
  throw new UserError(`${owner} needs a spectrum.`, "Give one such as g.s[0].");
}

/**
 * The frame in which an axis comes out. One stored in an unknown frame stays there. It is also given as it stands when
 * TOPO is asked for, which such an axis often is; `axisWarning` then says that it is not known to be.
 */
function resultingFrame(header: SpectrumHeader, asked: Frame | undefined): Frame {
  const stored = storedFrame(header);
  if (stored === "UNKNOWN" && (asked === undefined || asked === "TOPO")) return stored;
  const frame = asked ?? parseVeldef(header.velocity_definition).frame;
  return frame === "UNKNOWN" ? stored : frame;
}

function axisWarning(header: SpectrumHeader, asked: Frame | undefined, frame: Frame): string | undefined {
  const scan = `Scan ${header.scan_number}`;
  if (frame === "UNKNOWN" && (asked === "TOPO" || !findFrame(header.frequency_type))) {
    const doubt = asked === "TOPO" ? ", which may not be TOPO" : "";
    return `${scan} has an unknown frame (${header.frequency_type}), so its axis is given as stored${doubt}.`;
  }
  if (asked === "UNKNOWN" && frame !== asked && parseVeldef(header.velocity_definition).frame !== asked)
    return `${scan} is in ${frame}, but is matched with a spectrum whose frame is unknown, so their lines may not agree.`;
  return frameWarning(header, frame, storedFrame(header));
}

export function spectralAxis(header: SpectrumHeader, choice: AxisChoice): SpectralAxis {
  const { unit, veldef = parseVeldef(header.velocity_definition).definition, voffsetMps = 0 } = choice;
  const frame = resultingFrame(header, choice.frame);
  const [absoluteX, channelAt] = conversions(header, { unit, frame, veldef, voffsetMps });
  const offset = choice.relative ? absoluteX(header.reference_channel) : 0;
  const toX = (channel: number) => absoluteX(channel) - offset;
  return {
    unit,
    frame,
    veldef,
    offset,
    warning: unit === "Channels" ? undefined : axisWarning(header, choice.frame, frame),
    toX,
    toChannel: (x) => channelAt(x + offset),
    values: (channelCount) => new Float64Array(channelCount).map((_, channel) => toX(channel)),
  };
}

type Conversion = (value: number) => number;

function conversions(
  header: SpectrumHeader,
  choice: Required<Omit<AxisChoice, "relative">>,
): [toX: Conversion, toChannel: Conversion] {
  const { unit, veldef } = choice;
  if (unit === "Channels") return [(channel) => channel, (x) => x];
  const { reference_frequency, reference_channel, frequency_interval, line_rest_frequency: restHz } = header;
  const size = UNIT_SIZES[unit];
  const factor = frameFactor(header, choice.frame, storedFrame(header)) * dopplerFactor(choice.voffsetMps);
  const toHz: Conversion = (channel) =>
    (reference_frequency + (channel - reference_channel) * frequency_interval) * factor;
  const fromHz: Conversion = (hz) => (hz / factor - reference_frequency) / frequency_interval + reference_channel;
  if (axisKind(unit) === "frequency") return [(channel) => toHz(channel) / size, (x) => fromHz(x * size)];
  if (!(restHz > 0)) {
    throw new UserError(
      `Scan ${header.scan_number} has no rest frequency, so it has no velocities.`,
      "Set its line_rest_frequency (Hz), or use frequency or channels.",
    );
  }
  return [
    (channel) => velocityMps(toHz(channel), restHz, veldef) / size,
    (x) => fromHz(frequencyHz(x * size, restHz, veldef)),
  ];
}

/**
 * The fractional channel of a place given as a channel number, `'1420.4MHz'` or `'-20 km/s'`. Unless chosen,
 * frequencies and velocities are in the frame and definition of velocity_definition, as a plot shows them.
 */
export function channelOf(
  header: SpectrumHeader,
  place: number | string,
  choice: Omit<AxisChoice, "unit"> = {},
): number {
  const { value, dimension } = parseQuantity(place, ["channel", "frequency", "velocity"], "channel");
  if (dimension === "channel") return value;
  return spectralAxis(header, { ...choice, unit: dimension === "frequency" ? "Hz" : "m/s" }).toChannel(value);
}

/** The same samples with the stored axis rescaled into a frame (by default that of velocity_definition). */
export function withStoredFrame<S extends Container>(spectrum: S, toFrame?: Frame): S {
  requireHeader("withStoredFrame", spectrum);
  const frame = toFrame === undefined ? resultingFrame(spectrum, undefined) : requireFrame(toFrame);
  const factor = frameFactor(spectrum, frame, storedFrame(spectrum));
  return spectrum.with({
    frequency_type: frame,
    reference_frequency: spectrum.reference_frequency * factor,
    frequency_interval: spectrum.frequency_interval * factor,
    center_frequency: spectrum.center_frequency * factor,
  });
}
