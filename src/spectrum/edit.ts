import { INTERPOLATION_METHODS, POINTS_NEEDED, fillBlanks, type InterpolationMethod } from "../numeric/interpolation";
import { runningMedian } from "../numeric/filters/running-median";
import { summarize } from "../numeric/statistics";
import {
  asToggle,
  checkedOptions,
  requireInteger,
  requireNoSurplus,
  requireNumber,
  requireWord,
} from "../support/arguments";
import { UserError } from "../support/user-error";
import { combine } from "./arithmetic";
import type { Container } from "./container";
import { requireRange, type Region } from "./regions";
import { hasSpurFields, spurChannels } from "./spurs";

/** Fills a range with a value or, without one, with the straight line between the channels on either side. */
export function replaceChannels<S extends Container>(spectrum: S, range: Region, value?: number): S {
  const [first, last] = requireRange(range, spectrum.nchan);
  const data = spectrum.data.slice();
  if (value !== undefined) return spectrum.with({ data: data.fill(requireNumber("value", value), first, last + 1) });
  if (last - first + 1 === data.length) {
    throw new UserError(
      "The whole spectrum leaves nothing to interpolate from.",
      "Use /zero or /blank, or a narrower range.",
    );
  }
  const below = data[first > 0 ? first - 1 : last + 1];
  const above = data[last < data.length - 1 ? last + 1 : first - 1];
  for (let i = first; i <= last; i++) data[i] = below + ((above - below) * (i - first + 1)) / (last - first + 2);
  return spectrum.with({ data });
}

/** The options of `clipSpectrum`. */
export interface ClipOptions {
  /** Blank the values beyond the limits, instead of setting them to the limits. */
  readonly blank?: boolean;
}

/** Sets the values at or beyond a limit to that limit, or blanks them. */
export function clipSpectrum<S extends Container>(spectrum: S, min: number, max: number, options: ClipOptions = {}): S {
  const { blank } = checkedOptions("clipSpectrum", options, { blank: asToggle });
  if (!(requireNumber("min", min) <= requireNumber("max", max)))
    throw new UserError(`min (${min}) is above max (${max}).`, "Give the lower limit first.");
  const [low, high] = blank ? [NaN, NaN] : [min, max];
  const [atMost, atLeast] = [min, max].map(Math.fround); // So that a sample shown as the limit counts as at it.
  return spectrum.with({ data: spectrum.data.map((y) => (y <= atMost ? low : y >= atLeast ? high : y)) });
}

/** Fills the blanks of a range from the finite channels of that range. */
export function interpolateBlanks<S extends Container>(
  spectrum: S,
  range: Region = [0, spectrum.nchan - 1],
  methodName: InterpolationMethod = "linear",
): S {
  const [first, last] = requireRange(range, spectrum.nchan);
  const method = requireWord("method", methodName, INTERPOLATION_METHODS);
  const data = spectrum.data.slice();
  if (fillBlanks(data.subarray(first, last + 1), method)) return spectrum.with({ data });
  throw new UserError(
    `Channels ${first} to ${last} hold too few good values to interpolate from.`,
    `The ${method} method needs ${POINTS_NEEDED[method]}; widen the range.`,
  );
}

/** Takes out broad structure by subtracting the median of a window of `width` channels around each channel. */
export function subtractRunningMedian<S extends Container>(spectrum: S, width: number): S {
  requireNoSurplus("subtractRunningMedian", arguments.length, ["spectrum", "width"]);
  return combine(spectrum, "subtract", runningMedian(spectrum.data, requireInteger("width", width, 1, spectrum.nchan)));
}

/** Replaces each VEGAS spur by the mean of the channels on either side, or by the one that is there and not blank. */
export function interpolateSpurs<S extends Container>(spectrum: S): S {
  if (!hasSpurFields(spectrum)) {
    throw new UserError(
      `Scan ${spectrum.scan_number} does not say where its spurs are.`,
      "Only VEGAS data with VSPRVAL, VSPDELT and VSPRPIX do; for others use replace.",
    );
  }
  const data = spectrum.data.slice();
  for (const spur of spurChannels(spectrum, data.length)) data[spur] = summarize([data[spur - 1], data[spur + 1]]).mean;
  return spectrum.with({ data });
}
