// Means, variances and correlations. Sums are made in double precision, and then rounded to IDL's type.
import { finiteValues, summarize } from "../../../numeric/statistics";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { lanesOf, readLane } from "../../builtins/lanes";
import { floatingType } from "../../builtins/math.routines";
import { bothExtremes, meanOf, statistic, sumOf } from "../../builtins/statistics.routines";
import { concatenate } from "../../values/concatenate";
import type { Numbers } from "../../values/types";
import { dimsOf, fromNumbers, scalar, type Value } from "../../values/values";

function varianceOf(numbers: Numbers): number {
  const { count, variance } = summarize(numbers);
  return count === numbers.length && count > 1 ? variance : NaN;
}

/** Mean, variance, skewness, excess kurtosis, standard deviation and mean absolute deviation. */
function momentsOf(lane: Numbers, skipsBlanks: boolean): number[] {
  const numbers = skipsBlanks ? finiteValues(lane) : Float64Array.from(lane);
  const mean = meanOf(numbers);
  const variance = varianceOf(numbers);
  const standardMoment = (order: number) =>
    meanOf(numbers.map((value) => (value - mean) ** order)) / variance ** (order / 2);
  const meanDeviation = meanOf(numbers.map((value) => Math.abs(value - mean)));
  return [mean, variance, standardMoment(3), standardMoment(4) - 3, Math.sqrt(variance), meanDeviation];
}

const MOMENT_NAMES = ["mean", "variance", "skewness", "kurtosis", "sdev", "mdev"];

/** The first four moments run along the last dimension of the result. */
function moments(call: Call): Value {
  const type = floatingType(call, call.value(0));
  const numbers = call.numbers(0);
  const lanes = lanesOf(dimsOf(call.value(0)), call.integer("dimension", 0));
  const all = Array.from({ length: lanes.count }, (_, i) => momentsOf(readLane(numbers, lanes, i), call.flag("nan")));
  const nth = (index: number) => all.map((ofLane) => ofLane[index]);
  MOMENT_NAMES.forEach((name, i) => call.give(name, () => fromNumbers(type, nth(i), lanes.otherDims)));
  const wanted = [0, 1, 2, 3].flatMap((i) => (i < call.integer("maxmoment", 4) ? nth(i) : all.map(() => NaN)));
  return fromNumbers(type, wanted, [...lanes.otherDims, 4]);
}

function standardizedMoment(name: string): Declaration {
  const of = (lane: Numbers) => momentsOf(lane, false)[MOMENT_NAMES.indexOf(name)];
  return func(`${name}(array, dimension=, /nan, /double)`, (call) => statistic(call, call.integer("dimension", 0), of));
}

function correlationOf(first: Numbers, second: Numbers, isCovariance: boolean): number {
  const length = Math.min(first.length, second.length);
  const [x, y] = [first, second].map((numbers) => Float64Array.from(numbers.subarray(0, length)));
  const [meanX, meanY] = [x, y].map(meanOf);
  const covariance = sumOf(x.map((value, i) => (value - meanX) * (y[i] - meanY))) / (length - 1);
  return isCovariance ? covariance : covariance / Math.sqrt(varianceOf(x) * varianceOf(y));
}

/** Of two vectors, or between all the columns of one table. */
function correlation(call: Call): Value {
  const type = floatingType(call, ...call.values());
  const isCovariance = call.flag("covariance");
  if (call.args.length === 2) return scalar(type, correlationOf(call.numbers(0), call.numbers(1), isCovariance));
  if (dimsOf(call.value(0)).length !== 2) throw call.error("it needs two vectors, or one table.");
  const lanes = lanesOf(dimsOf(call.value(0)), 2);
  const columns = Array.from({ length: lanes.count }, (_, i) => readLane(call.numbers(0), lanes, i));
  const pairs = columns.flatMap((x) => columns.map((y) => correlationOf(x, y, isCovariance)));
  return fromNumbers(type, pairs, [lanes.count, lanes.count]);
}

const deviationOf = (numbers: Numbers) => Math.sqrt(varianceOf(numbers));

export const routines = (): Declaration[] => [
  func("mean(array, dimension=, /nan, /double)", (call) => statistic(call, call.integer("dimension", 0), meanOf)),
  // The astronomy library counts dimensions from 0.
  func("avg(array, [dimension], /nan, /double)", (call) => statistic(call, call.integer(1, -1) + 1, meanOf)),
  func("variance(array, dimension=, /nan, /double)", (call) =>
    statistic(call, call.integer("dimension", 0), varianceOf),
  ),
  func("stddev(array, dimension=, /nan, /double)", (call) =>
    statistic(call, call.integer("dimension", 0), deviationOf),
  ),
  func("stdev(array, [mean])", (call) => {
    call.give(1, () => statistic(call, 0, meanOf));
    return statistic(call, 0, deviationOf);
  }),
  func(
    "moment(array, dimension=, maxmoment=, mean=, variance=, skewness=, kurtosis=, sdev=, mdev=, /nan, /double)",
    moments,
  ),
  standardizedMoment("skewness"),
  standardizedMoment("kurtosis"),
  func("correlate(x, [y], /covariance, /double)", correlation),
  func("minmax(array, [positions], /nan)", (call) => {
    const both = bothExtremes(call);
    call.give(1, () =>
      concatenate(
        both.map(({ position }) => position()),
        0,
      ),
    );
    return concatenate(
      both.map(({ value }) => value()),
      0,
    );
  }),
];
