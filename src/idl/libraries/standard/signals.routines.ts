// Windows, filters, correlations and splines of one-dimensional data.
import { besselI } from "../../../numeric/functions/bessel";
import { evaluateBySegment } from "../../../numeric/interpolation";
import { dot } from "../../../numeric/fitting/least-squares";
import { incompleteBeta } from "../../../numeric/functions/special-functions";
import { splineCurvatures, tenseBend } from "../../../numeric/splines";
import { countBelow, finiteValues, median, summarize } from "../../../numeric/statistics";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { alongside, doubles, mapArguments, requireFinite, requireRising, resultType } from "../../numerics/arguments";
import { dimsOf, fromNumbers, generate, scalar, type Value } from "../../values/values";

function hanningWindow(call: Call): Value {
  const dims = call.args.map((_, position) => call.integer(position));
  const alpha = call.number("alpha", 0.5);
  const type = resultType(call, "alpha");
  const at = (i: number, size: number) => alpha - (1 - alpha) * Math.cos((2 * Math.PI * i) / size);
  return generate(type, dims, (i) =>
    scalar(type, at(i % dims[0], dims[0]) * (dims.length > 1 ? at(Math.floor(i / dims[0]), dims[1]) : 1)),
  );
}

/** Kaiser's (1974) window for ripple that is this many dB down. */
function kaiserShape(attenuationDb: number): number {
  if (attenuationDb >= 50) return 0.1102 * (attenuationDb - 8.7);
  return attenuationDb <= 21 ? 0 : 0.5842 * (attenuationDb - 21) ** 0.4 + 0.07886 * (attenuationDb - 21);
}

/** Frequencies are fractions of the Nyquist frequency. With the high one below the low one, the band is stopped. */
function digitalFilter(call: Call): Value {
  const [low, high, attenuationDb] = [0, 1, 2].map((position) => call.number(position));
  const terms = call.integer(3);
  const shape = kaiserShape(attenuationDb);
  const type = resultType(call, 0, 1, 2);
  return generate(type, [2 * terms + 1], (i) => {
    const k = Math.abs(i - terms);
    if (k === 0) return scalar(type, high - low + Number(high < low));
    const window = besselI(shape * Math.sqrt(1 - (k / terms) ** 2), 0) / besselI(shape, 0);
    return scalar(type, (window * (Math.sin(Math.PI * k * high) - Math.sin(Math.PI * k * low))) / (Math.PI * k));
  });
}

function centred(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return values.map((value) => value - mean);
}

function laggedCorrelation(call: Call, second: number): Value {
  const [x, y] = alongside(call, [0, second], 2).map(centred);
  const scale = call.flag("covariance") ? x.length : Math.sqrt(dot(x, x) * dot(y, y));
  return mapArguments(call, [second + 1], resultType(call, 0, second), (given) => {
    const lag = Math.trunc(given);
    if (!(Math.abs(lag) < x.length)) throw call.error(`a lag of ${lag} is beyond the ${x.length} points.`);
    return (lag < 0 ? dot(x.subarray(-lag), y) : dot(y.subarray(lag), x)) / scale;
  });
}

/** Tied values share the mean of their ranks. */
function ranksOf(values: Float64Array): Float64Array {
  const rising = values.toSorted();
  const negated = values.map((value) => -value).sort();
  return values.map((value) => (countBelow(rising, value) + values.length - countBelow(negated, -value) + 1) / 2);
}

/** Spearman's coefficient, and its two-sided significance by Student's t. */
function rankCorrelation(call: Call): Value {
  const data = alongside(call, [0, 1], 3);
  requireFinite(call, ...data);
  const [x, y] = data.map(ranksOf).map(centred);
  const rho = dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
  const type = resultType(call, 0, 1);
  call.give("d", () => scalar(type, dot(x, x) + dot(y, y) - 2 * dot(x, y)));
  return fromNumbers(type, [rho, incompleteBeta((x.length - 2) / 2, 0.5, Math.max(1 - rho * rho, 0))]);
}

const LEAST_TENSION = 0.001;

/** The slope at each end is that of the parabola through the three points there. */
function splineUnderTension(call: Call): Value {
  const [x, y] = alongside(call, [0, 1], 3);
  requireRising(call, x);
  const last = x.length - 1;
  const tension = (Math.max(call.number(3, 1), LEAST_TENSION) * last) / (x[last] - x[0]);
  const slope = (i: number, j: number) => (y[j] - y[i]) / (x[j] - x[i]);
  const endSlope = (end: number, next: number, third: number) =>
    slope(end, next) + slope(end, third) - slope(next, third);
  const shape = { tension, firstSlope: endSlope(0, 1, 2), lastSlope: endSlope(last, last - 1, last - 2) };
  const curvature = splineCurvatures(x, y, shape);
  const values = evaluateBySegment(x, call.numbers(2), (i, at) => {
    const bend = (distance: number) => tenseBend(distance, x[i + 1] - x[i], tension);
    return (
      y[i] + slope(i, i + 1) * (at - x[i]) + curvature[i] * bend(x[i + 1] - at) + curvature[i + 1] * bend(at - x[i])
    );
  });
  return fromNumbers(resultType(call, 0, 1, 2), values, dimsOf(call.value(2)));
}

function meanAbsoluteDeviation(call: Call): Value {
  const values = call.flag("nan") ? finiteValues(call.numbers(0)) : doubles(call, 0);
  const centre = call.flag("median") ? median(values) : summarize(values).mean;
  return scalar(resultType(call, 0), values.reduce((sum, value) => sum + Math.abs(value - centre), 0) / values.length);
}

export const routines = (): Declaration[] => [
  func("hanning(columns, [rows], alpha=, /double)", hanningWindow),
  func("digital_filter(low, high, attenuation, terms, /double)", digitalFilter),
  func("a_correlate(x, lags, /covariance, /double)", (call) => laggedCorrelation(call, 0)),
  func("c_correlate(x, y, lags, /covariance, /double)", (call) => laggedCorrelation(call, 1)),
  func("r_correlate(x, y, d=)", rankCorrelation),
  func("spline(x, y, wanted, [tension], /double)", splineUnderTension),
  func("meanabsdev(array, /double, /median, /nan)", meanAbsoluteDeviation),
];
