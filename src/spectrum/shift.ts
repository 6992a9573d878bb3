import { delayFilter } from "../numeric/filters/fourier-filter";
import {
  INTERPOLATION_METHODS,
  POINTS_NEEDED,
  cubicConvolution,
  fillBlanks,
  indices,
  interpolate,
  type InterpolationMethod,
} from "../numeric/interpolation";
import { roundHalfAway } from "../numeric/rounding";
import { asToggle, asWord, checkedOptions, requireNumber } from "../support/arguments";
import { UserError } from "../support/user-error";
import { regriddedBand } from "./channel-grid";
import type { Container } from "./container";

/** The options of `shiftSpectrum`. */
export interface ShiftOptions {
  /** What leaves one end comes back at the other. By default the vacated channels are blank. */
  readonly wrap?: boolean;
  /** A fraction of a channel up to this is ignored; 0.01 unless given. */
  readonly ftol?: number;
  /** How the fraction of a channel is shifted; "fft" unless given. */
  readonly method?: "fft" | "cubic" | InterpolationMethod;
  /** Leave out the Welch window, with which the FFT shift damps ringing. */
  readonly nowelsh?: boolean;
  /** Do not pad the data before the FFT shift. */
  readonly nopad?: boolean;
}

export interface ShiftedSamples {
  readonly data: Float32Array;
  /** The offset, less any fraction that was ignored. */
  readonly appliedChannels: number;
  /** Where the input's blanks are now, with the neighbours that they spread to, ascending; not the vacated edge. */
  readonly blanks: Int32Array;
}

/** GBTIDL's dcshift: moves the data to higher channels, and the axis with them, so features keep their frequency. */
export function shiftSpectrum<S extends Container>(
  spectrum: S,
  offsetChannels: number,
  options: ShiftOptions = {},
): { shifted: S; blanks: Int32Array } {
  const checked = checkedOptions("shiftSpectrum", options, {
    wrap: asToggle,
    ftol: requireNumber,
    method: asWord(["fft", "cubic", ...INTERPOLATION_METHODS]),
    nowelsh: asToggle,
    nopad: asToggle,
  });
  requireNumber("The offset", offsetChannels);
  const { data, appliedChannels, blanks } = shiftSamples(spectrum.data, offsetChannels, checked);
  return { shifted: spectrum.with({ data, ...regriddedBand(spectrum, -appliedChannels, 1, data.length) }), blanks };
}

export function shiftSamples(
  samples: Float32Array | Float64Array,
  offsetChannels: number,
  options: ShiftOptions = {},
): ShiftedSamples {
  const { wrap = false, ftol = 0.01, method = "fft" } = options;
  const count = samples.length;
  if (!(Math.abs(offsetChannels) < count)) {
    throw new UserError(
      `An offset of ${offsetChannels} channels shifts everything off the spectrum.`,
      `The offset must lie between -${count} and ${count}.`,
    );
  }
  const whole = roundHalfAway(offsetChannels);
  const fraction = Math.abs(offsetChannels - whole) <= ftol ? 0 : offsetChannels - whole;
  const rotated = rotate(samples, whole);
  const vacated = wrap ? [0, 0] : whole >= 0 ? [0, whole] : [count + whole, count];
  const spread = method === "fft" ? Math.sign(fraction) : 0;
  const blanks = blankChannels(rotated.fill(0, ...vacated), spread);
  rotated.fill(NaN, ...vacated);
  const data = new Float32Array(fraction === 0 ? rotated : shiftByFraction(rotated, fraction, options));
  return { data, appliedChannels: whole + fraction, blanks };
}

function rotate(samples: Float32Array | Float64Array, channels: number): Float64Array {
  const split = (samples.length - channels) % samples.length;
  const rotated = new Float64Array(samples.length);
  rotated.set(samples.subarray(split));
  rotated.set(samples.subarray(0, split), samples.length - split);
  return rotated;
}

/** The blank channels and each one's neighbour on the side that `spread` points to. */
function blankChannels(samples: Float64Array, spread: number): Int32Array {
  const channels: number[] = [];
  for (let i = 0; i < samples.length; i++) {
    if (Number.isFinite(samples[i])) continue;
    const first = Math.max(i + Math.min(spread, 0), (channels.at(-1) ?? -1) + 1);
    const last = Math.min(i + Math.max(spread, 0), samples.length - 1);
    for (let channel = first; channel <= last; channel++) channels.push(channel);
  }
  return new Int32Array(channels);
}

function shiftByFraction(samples: Float64Array, fraction: number, options: ShiftOptions): Float64Array {
  const { method = "fft" } = options;
  if (method === "fft") return shiftByPhaseRamp(samples, fraction, options);
  const positions = indices(samples.length, -fraction);
  if (method === "cubic") return cubicConvolution(samples, positions);
  if (samples.length >= POINTS_NEEDED[method]) {
    return interpolate({ x: indices(samples.length), y: samples }, positions, method);
  }
  throw new UserError(`A ${method} shift needs ${POINTS_NEEDED[method]} channels.`, "Use the default method.");
}

function shiftByPhaseRamp(samples: Float64Array, fraction: number, { nopad, nowelsh }: ShiftOptions): Float64Array {
  const count = samples.length;
  const blanks = blankChannels(samples, Math.sign(fraction));
  if (!fillBlanks(samples)) return samples.fill(NaN);
  const length = nopad ? count : 2 ** (Math.round(Math.log2(count)) + 1);
  const start = Math.round((length - count) / 2);
  const padded = new Float64Array(length).fill(samples[0], 0, start).fill(samples[count - 1], start + count);
  padded.set(samples, start);
  const shifted = delayFilter(length, fraction, !nowelsh)(padded).subarray(start, start + count);
  for (const channel of blanks) shifted[channel] = NaN;
  return shifted;
}
