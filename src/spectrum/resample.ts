import { fourierResample } from "../numeric/filters/fourier-filter";
import {
  INTERPOLATION_METHODS,
  POINTS_NEEDED,
  fillBlanks,
  finitePoints,
  indices,
  interpolate,
  interpolateBySpline,
  type InterpolationMethod,
} from "../numeric/interpolation";
import { clamp, roundHalfAway } from "../numeric/rounding";
import { asWord, checkedOptions, requireNumber, requireWord } from "../support/arguments";
import { UserError } from "../support/user-error";
import { regriddedBand, widthChannels } from "./channel-grid";
import type { Spectrum } from "./spectrum";

const MAX_CHANNELS = 2 ** 24;
const MAX_REFINEMENT = 100;
const ROUNDING_SLACK = 1e-9; // Keeps floor() from losing a channel that exact arithmetic would keep.

/** The options of `resampleSpectrum`. */
export interface ResampleOptions {
  /** The present channel whose centre stays a channel centre; the reference channel unless given. */
  readonly keychan?: number;
  /** How to interpolate; "linear" unless given. */
  readonly method?: InterpolationMethod | "nearest";
}

/** GBTIDL's resample: interpolates, without smoothing, onto channels of a new signed spacing. */
export function resampleSpectrum<S extends Spectrum>(
  spectrum: S,
  intervalHz: number,
  options: ResampleOptions = {},
): S {
  const { keychan = spectrum.reference_channel, method = "linear" } = checkedOptions("resampleSpectrum", options, {
    keychan: requireNumber,
    method: asWord(["nearest", ...INTERPOLATION_METHODS]),
  });
  requireNumber("The new spacing", intervalHz);
  const last = spectrum.nchan - 1;
  const ratio = spectrum.frequency_interval / intervalHz;
  if (ratio < 0) {
    return resampleSpectrum(spectrum.selectChannels(last, last + 1, -1), intervalHz, {
      keychan: last - keychan,
      method,
    });
  }
  if (ratio === 1) return spectrum.with();
  if (ratio > MAX_REFINEMENT) {
    throw new UserError(
      `The new spacing cannot be ${Math.abs(intervalHz)} Hz, as the present one is ${Math.abs(spectrum.frequency_interval)} Hz.`,
      `It is in Hz, not channels, and must be at least 1/${MAX_REFINEMENT} of the present one.`,
    );
  }
  const key = clamp(roundHalfAway(keychan), 0, last);
  const newKey = Math.floor(key * ratio + ROUNDING_SLACK);
  const count = requireChannelCount(newKey + Math.floor((last - key) * ratio + ROUNDING_SLACK) + 1, `${intervalHz} Hz`);
  const positions = indices(count, -newKey).map((offset) => key + offset / ratio);
  const first = positions[0];
  const data =
    method === "nearest"
      ? Float32Array.from(positions, (position) => spectrum.data[Math.round(position)])
      : new Float32Array(interpolate(requirePoints(spectrum.data, POINTS_NEEDED[method]), positions, method));
  if (method !== "nearest") carryBlanks(spectrum.data, data, first, 1 / ratio);
  return spectrum.with({ data, ...regriddedBand(spectrum, first, 1 / ratio, count), frequency_interval: intervalHz });
}

/**
 * Puts a spectrum on channels of a new width, given in present channels or as a quantity, with channel 0 staying where
 * it is. The spline samples the spectrum as it is. Fourier interpolation also takes out what wider channels would
 * alias.
 */
export function regridSpectrum<S extends Spectrum>(
  spectrum: S,
  width: number | string,
  method: "spline" | "fourier" = "spline",
): S {
  const step = widthChannels(spectrum, width);
  const count = requireChannelCount(Math.floor((spectrum.nchan - 1) / step + ROUNDING_SLACK) + 1, String(width));
  const positions = indices(count).map((channel) => channel * step);
  const points = requirePoints(spectrum.data, 2);
  const bySpline = requireWord("method", method, ["spline", "fourier"]) === "spline";
  const values = bySpline
    ? interpolateBySpline(points, positions)
    : fourierResample(bridged(spectrum.data), step, count);
  const data = new Float32Array(values).map((y, j) => (Number.isFinite(spectrum.data[Math.round(j * step)]) ? y : NaN));
  carryBlanks(spectrum.data, data, 0, step);
  const regridded = spectrum.with({ data, ...regriddedBand(spectrum, 0, step, count) });
  const resolutionHz = Math.max(spectrum.frequency_resolution, Math.abs(regridded.frequency_interval));
  return bySpline ? regridded : regridded.with({ frequency_resolution: resolutionHz });
}

function bridged(data: Float32Array): Float64Array {
  const samples = new Float64Array(data);
  fillBlanks(samples);
  return samples;
}

function requirePoints(data: Float32Array, needed: number) {
  const points = finitePoints(data);
  if (points.x.length >= needed) return points;
  throw new UserError(`The spectrum has only ${points.x.length} good channel(s).`, `This method needs ${needed}.`);
}

function requireChannelCount(count: number, width: string): number {
  if (count >= 2 && count <= MAX_CHANNELS) return count;
  throw new UserError(
    `A channel width of ${width} cannot be used.`,
    `It must leave between 2 and ${MAX_CHANNELS} channels across the band.`,
  );
}

/** Blanks the new channel nearest to each old blank. New channel j lies at old channel first + j·step. */
function carryBlanks(before: Float32Array, after: Float32Array, first: number, step: number): void {
  before.forEach((y, channel) => {
    if (!Number.isFinite(y)) after[clamp(Math.round((channel - first) / step), 0, after.length - 1)] = NaN;
  });
}
