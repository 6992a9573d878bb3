import { biweightMean, biweightScale, resistantMean } from "../../../numeric/robust-means";
import { runningMedian } from "../../../numeric/filters/running-median";
import { finiteValues, median, summarize } from "../../../numeric/statistics";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { lanesOf, readLane } from "../../builtins/lanes";
import { doubles, requireFinite, resultType } from "../../numerics/arguments";
import { LONG } from "../../values/types";
import { dimsOf, fromNumbers, scalar, type Value } from "../../values/values";
import { subscriptList } from "./subscript-list";

function giveResistantMean(call: Call): void {
  const values = call.numbers(0);
  const dims = dimsOf(call.value(0));
  const lanes = lanesOf(dims, dims.length > 1 ? call.integer("dimension", call.integer("sumdim", 0)) : 0);
  const means = Array.from({ length: lanes.count }, (_, lane) =>
    resistantMean(finiteValues(readLane(values, lanes, lane)), call.number(1)),
  );
  const type = resultType(call, 0);
  call.give(2, () =>
    fromNumbers(
      type,
      means.map(({ mean }) => mean),
      lanes.otherDims,
    ),
  );
  call.give(3, () =>
    fromNumbers(
      type,
      means.map(({ error }) => error),
      lanes.otherDims,
    ),
  );
  call.give(4, () =>
    fromNumbers(
      LONG,
      means.map(({ count }) => lanes.length - count),
      lanes.otherDims,
    ),
  );
  for (const keyword of ["goodvec", "wused", "badvec"]) {
    call.give(keyword, () => {
      if (lanes.count > 1) throw call.error(`${keyword} cannot be given along a dimension.`);
      return subscriptList([...values.keys()].filter((i) => means[0].isKept(values[i]) !== (keyword === "badvec")));
    });
  }
}

/** Clips about the median until few points go. As in the library, that is at most maxiter + 1 times. */
function giveClippedMean(call: Call): void {
  const values = call.numbers(0);
  let kept = [...values.keys()].filter((i) => Number.isFinite(values[i]));
  for (let pass = 0; pass <= call.integer("maxiter", 5); pass++) {
    const samples = kept.map((i) => values[i]);
    const centre = median(samples);
    const reach = call.number("clipsig", 3) * Math.sqrt(summarize(samples).variance);
    const inside = kept.filter((i) => Math.abs(values[i] - centre) < reach);
    if (inside.length === 0) break;
    kept = inside;
    if (samples.length - kept.length <= call.number("converge_num", 0.02) * samples.length) break;
  }
  const { mean, variance } = summarize(kept.map((i) => values[i]));
  call.give(1, () => scalar(resultType(call, 0), mean));
  call.give(2, () => scalar(resultType(call, 0), Math.sqrt(variance)));
  call.give("subs", () => subscriptList(kept));
  if (call.flag("verbose"))
    call.runtime.console.print(
      `MEANCLIP: mean = ${mean.toPrecision(6)}, sigma = ${Math.sqrt(variance).toPrecision(6)}`,
    );
}

/** A running median whose window shrinks towards the ends, which are kept. */
function medianSmooth(call: Call): Value {
  const values = doubles(call, 0);
  const width = call.integer(1);
  if (!(width >= 2 && width <= values.length)) throw call.error("the width must be from 2 to the length of the array.");
  const smoothed = runningMedian(values, width);
  for (let half = 0; half < (width - 1) >> 1; half++) {
    smoothed[half] = median(values.subarray(0, 2 * half + 1));
    smoothed[values.length - 1 - half] = median(values.subarray(-2 * half - 1));
  }
  return fromNumbers(resultType(call, 0), smoothed);
}

export const routines = (): Declaration[] => [
  func("robust_sigma(array, /zero)", (call) => {
    const values = finiteValues(call.numbers(0));
    return scalar(resultType(call, 0), biweightScale(values, call.flag("zero") ? 0 : median(values)));
  }),
  func("biweight_mean(array, [sigma], [weights])", (call) => {
    const values = doubles(call, 0);
    requireFinite(call, values);
    const { mean, sigma, weights } = biweightMean(values);
    const type = resultType(call, 0);
    call.give(1, () => scalar(type, sigma));
    call.give(2, () => fromNumbers(type, weights, dimsOf(call.value(0))));
    return scalar(type, mean);
  }),
  procedure(
    "resistant_mean, array, cut, mean, [error], [rejected], goodvec=, badvec=, wused=, dimension=, sumdim=, /double, /silent",
    giveResistantMean,
  ),
  procedure(
    "meanclip, array, mean, [sigma], clipsig=, maxiter=, converge_num=, subs=, /double, /verbose",
    giveClippedMean,
  ),
  func("medsmooth(array, width)", medianSmooth),
];
