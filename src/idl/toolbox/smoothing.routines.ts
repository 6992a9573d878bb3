// A boxcar on a bare array, and the resolution that smoothing leaves.
import { FOUR_LN_2 } from "../../numeric/fitting/gaussians";
import { indices } from "../../numeric/interpolation";
import { runningMean } from "../../numeric/filters/running-mean";
import { summarize } from "../../numeric/statistics";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments, resultType } from "../numerics/arguments";
import { dimsOf, fromNumbers, typeOf, type Value } from "../values/values";

const MAX_BOXCAR_WIDTH = 2 ** 24;

const response = (x: number, fwhm: number) => Math.exp(-FOUR_LN_2 * (x / fwhm) ** 2);

function boxcar(call: Call): Value {
  const samples = call.numbers(0);
  const width = call.integer(1);
  if (!(width >= 1 && width <= samples.length))
    throw call.error(`the width cannot be ${width}.`, `It must be from 1 to ${samples.length}.`);
  const means = runningMean(samples, width);
  const blanks = Uint8Array.from(samples, (sample) => Number(!Number.isFinite(sample)));
  const blankShares = call.flag("nan") ? undefined : runningMean(blanks, width);
  const missing = call.number("missing", NaN);
  const reachesEnds = call.flag("edge_truncate");
  const smoothed = means.map((mean, i) => {
    const fits = i >= (width - 1) >> 1 && i + (width >> 1) < samples.length;
    if (!fits && !reachesEnds) return samples[i];
    if (blankShares) return blankShares[i] > 0 ? NaN : mean;
    return Number.isNaN(mean) ? missing : mean;
  });
  return fromNumbers(typeOf(call.value(0)), smoothed, dimsOf(call.value(0)));
}

function boxcarResolution(call: Call): Value {
  return mapArguments(call, [0, 1], resultType(call, 0, 1), (width, fwhm) => {
    const count = Math.round(width);
    if (!(count >= 1 && count <= MAX_BOXCAR_WIDTH))
      throw call.error(`the width cannot be ${width}.`, "Give 1 or more.");
    return fwhm / summarize(indices(count, (1 - count) / 2).map((x) => response(x, fwhm))).mean;
  });
}

export const routines = (): Declaration[] => [
  func("doboxcar1d(array, width, /edge_truncate, /nan, missing=)", boxcar),
  func("gaussrespfn(x, fwhm)", (call) => mapArguments(call, [0, 1], resultType(call, 0, 1), response)),
  func("estboxres(width, resolution)", boxcarResolution),
  func("esthanres(resolution)", (call) =>
    mapArguments(call, [0], resultType(call, 0), (fwhm) => (2 * fwhm) / (1 + response(1, fwhm))),
  ),
];
