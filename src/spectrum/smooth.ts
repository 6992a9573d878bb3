// All three smoothers repeat the end channels and weigh over the finite ones, so an isolated blank is filled.
import { EDGE_RULES, convolve, type ConvolutionOptions } from "../numeric/filters/convolution";
import { FOUR_LN_2 } from "../numeric/fitting/gaussians";
import { indices } from "../numeric/interpolation";
import { runningMean } from "../numeric/filters/running-mean";
import { summarize } from "../numeric/statistics";
import {
  asToggle,
  asWord,
  badValue,
  checkedOptions,
  requireInteger,
  requireNumber,
  type Check,
} from "../support/arguments";
import { requireWordOrStart } from "../support/short-words";
import { UserError } from "../support/user-error";
import { regriddedBand, resolutionChannels, widthChannels, type SelectableContainer } from "./channel-grid";
import type { Container } from "./container";

const SAME_WIDTH = 1e-6; // Relative; GUIDE's numbers are float32.
const MIN_GAUSSIAN_LENGTH = 11;

function boxcarSmooth<S extends Container>(spectrum: S, width: number): S {
  requireInteger("width", width, 1, spectrum.nchan);
  const peakLeft = summarize(gaussian(width, resolutionChannels(spectrum))).mean;
  return spectrum.with({
    data: new Float32Array(runningMean(spectrum.data, width)),
    ...(width % 2 === 0 && regriddedBand(spectrum, 0.5, 1, spectrum.nchan)),
    frequency_resolution: spectrum.frequency_resolution / peakLeft,
  });
}

function hanningSmooth<S extends Container>(spectrum: S): S {
  const [neighbour] = gaussian(3, resolutionChannels(spectrum));
  return spectrum.with({
    data: smoothed(spectrum.data, Float64Array.of(0.25, 0.5, 0.25)),
    frequency_resolution: spectrum.frequency_resolution / (0.5 + 0.5 * neighbour),
  });
}

/** Smooths to a final resolution (FWHM) in present channels, allowing for the resolution that the spectrum has. */
function gaussianSmooth<S extends Container>(spectrum: S, finalFwhm: number): S {
  const present = resolutionChannels(spectrum);
  if (!(finalFwhm > present)) {
    throw new UserError(
      `The new resolution cannot be ${finalFwhm} channels.`,
      `It must be at least the present one, ${Number(present.toPrecision(7))} channels.`,
    );
  }
  const fwhm = Math.sqrt(finalFwhm ** 2 - present ** 2);
  const wanted = Math.max(Math.round((4 * fwhm) / Math.sqrt(2 * Math.LN2)), MIN_GAUSSIAN_LENGTH);
  // An even length would move every line by half a channel.
  const length = Math.min(wanted, Math.max(spectrum.nchan - 2, 0) | 1) | 1;
  return spectrum.with({
    data: smoothed(spectrum.data, gaussian(length, fwhm)),
    frequency_resolution: finalFwhm * Math.abs(spectrum.frequency_interval),
  });
}

const SMOOTHING_METHODS = ["hanning", "boxcar", "gaussian"] as const;
/** A way of smoothing. As in dysh, any beginning of its name will do. */
export type SmoothingMethod = (typeof SMOOTHING_METHODS)[number] | "han" | "box" | "gauss";

/** The options of `spectrum.smooth`. */
export interface SmoothOptions {
  /** The step to thin by after smoothing. True means the width, or 2 for Hanning. By default every channel is kept. */
  readonly decimate?: boolean | number;
}

export const asThinning: Check<boolean | number> = (name, given) => {
  if (typeof given === "boolean" || typeof given === "number") return given;
  throw badValue(name, given, "true, false or a step in channels");
};

/**
 * Smooths a spectrum with a Hanning window, a boxcar or a Gaussian. The width is in channels or given as a quantity.
 * `decimate` is the step to thin by afterwards; true means the width, or 2 for Hanning.
 */
export function smoothSpectrum<S extends SelectableContainer>(
  spectrum: S,
  method: SmoothingMethod,
  width?: number | string,
  decimate: boolean | number = false,
): S {
  const thinning = asThinning("decimate", decimate);
  const thinned = (result: S, step: number) =>
    thinning === false ? result : decimateSpectrum(result, thinning === true ? step : thinning);
  const name = requireWordOrStart("method", method, SMOOTHING_METHODS);
  if (name === "hanning") {
    if (width === undefined || width === 1) return thinned(hanningSmooth(spectrum), 2);
    throw new UserError(`Hanning smoothing cannot have a width of ${width}.`, "Leave it out, or use gaussian.");
  }
  if (width === undefined)
    throw new UserError(`${name} smoothing needs a width.`, "Give it in channels, or as '5 km/s'.");
  const channels = widthChannels(spectrum, width);
  const step = Math.max(Math.round(channels), 1);
  if (name === "boxcar") return thinned(boxcarSmooth(spectrum, typeof width === "number" ? width : step), step);
  if (!isPresentResolution(spectrum, channels)) return thinned(gaussianSmooth(spectrum, channels), step);
  // As in GBTIDL, a smoothing that changes nothing does not thin by its width either.
  return thinning === true ? spectrum.with() : thinned(spectrum.with(), step);
}

const isPresentResolution = (spectrum: Container, channels: number) =>
  Math.abs(channels / resolutionChannels(spectrum) - 1) <= SAME_WIDTH;

/** Keeps channels startat, startat + step, … with no averaging. */
export function decimateSpectrum<S extends SelectableContainer>(spectrum: S, step: number, startat = 0): S {
  requireInteger("step", step, 1, spectrum.nchan);
  requireInteger("startat", startat, 0, spectrum.nchan - 1);
  return spectrum.selectChannels(startat, Math.ceil((spectrum.nchan - startat) / step), step);
}

/** The mean of the finite samples in each whole run of `width` channels. */
export function binned<S extends Container>(spectrum: S, width: number): S {
  requireInteger("width", width, 1, spectrum.nchan);
  const count = Math.floor(spectrum.nchan / width);
  const { data, frequency_resolution, frequency_interval } = spectrum;
  return spectrum.with({
    data: new Float32Array(count).map((_, bin) => summarize(data.subarray(bin * width, (bin + 1) * width)).mean),
    ...regriddedBand(spectrum, (width - 1) / 2, width, count),
    frequency_resolution: Math.max(frequency_resolution, Math.abs(width * frequency_interval)),
  });
}

/** The options of `convolveSpectrum`. */
export interface ConvolveSpectrumOptions extends ConvolutionOptions {
  /** What the result is divided by; 1 unless given. */
  readonly scale?: number;
}

/**
 * Convolves the data with a kernel, as IDL's CONVOL does. The header stays as it is, and `normalize` overrides `scale`.
 */
export function convolveSpectrum<S extends Container>(
  spectrum: S,
  weights: ArrayLike<number>,
  options: ConvolveSpectrumOptions = {},
): S {
  const { scale = 1, ...settings } = checkedOptions("convolveSpectrum", options, {
    scale: requireNumber,
    edge: asWord(EDGE_RULES),
    center: asToggle,
    nan: asToggle,
    normalize: asToggle,
    missing: requireNumber,
  });
  const kernel = Float64Array.from(weights);
  if (kernel.length === 0 || kernel.length >= spectrum.nchan || !kernel.every(Number.isFinite)) {
    throw new UserError("The kernel cannot be used.", `It must have 1 to ${spectrum.nchan - 1} values, all finite.`);
  }
  if (settings.normalize ? kernel.every((weight) => weight === 0) : scale === 0) {
    throw new UserError("The convolution would divide by zero.", "Give a scale and a kernel that are not zero.");
  }
  const scaled = settings.normalize ? kernel : kernel.map((weight) => weight / scale);
  return spectrum.with({ data: new Float32Array(convolve(spectrum.data, scaled, settings)) });
}

function smoothed(data: Float32Array, kernel: Float64Array): Float32Array {
  return new Float32Array(convolve(data, kernel, { edge: "truncate", nan: true, normalize: true }));
}

/** Of unit height, about the middle of `length` samples. */
function gaussian(length: number, fwhm: number): Float64Array {
  return indices(length, -(length - 1) / 2).map((offset) => Math.exp(-FOUR_LN_2 * (offset / fwhm) ** 2));
}
