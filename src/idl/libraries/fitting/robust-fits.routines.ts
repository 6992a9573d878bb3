// Fits that resist outliers, and lines through points that have errors in both coordinates.
import { rootOfRising } from "../../../numeric/functions/calculus";
import { fitConstrained } from "../../../numeric/fitting/constrained-fit";
import { indices } from "../../../numeric/interpolation";
import { dot } from "../../../numeric/fitting/least-squares";
import { BIWEIGHT_REACH_SIGMAS, biweightScale, settledChange } from "../../../numeric/robust-means";
import { fitPowers } from "../../../numeric/fitting/scaled-powers";
import { upperGamma } from "../../../numeric/functions/special-functions";
import { median, summarize } from "../../../numeric/statistics";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { alongside, requireFinite, resultType } from "../../numerics/arguments";
import { DOUBLE } from "../../values/types";
import { fromNumbers, scalar, type Value } from "../../values/values";

/** Below this fraction of the data's spread, residuals are rounding errors. */
const EXACT_FIT = 5e-7;

function finitePoints(call: Call, leastCount: number): Float64Array[] {
  const data = alongside(call, [0, 1], leastCount);
  requireFinite(call, ...data);
  return data;
}

function polynomialThrough(call: Call, ...args: Parameters<typeof fitPowers>) {
  const fit = fitPowers(...args);
  if (fit) return fit;
  throw call.error("the points do not fix every term.", "Give more distinct x, or lower the degree.");
}

type Polynomial = ReturnType<typeof polynomialThrough>;

const valuesOf = (coefficients: Float64Array, x: Float64Array) =>
  x.map((at) => coefficients.reduceRight((sum, term) => sum * at + term, 0));

/** Refits with the weights 1 − (residual / 6σ)² until σ settles, or swings between two values. */
function reweight(call: Call, first: Polynomial, y: Float64Array, refit: (weights: Float64Array) => Polynomial) {
  const floor = EXACT_FIT * biweightScale(y, median(y));
  const closeEnough = Math.max(settledChange(y.length, call.number("close_factor", 0.03)), EXACT_FIT);
  const reach = call.number("bisquare_limit", BIWEIGHT_REACH_SIGMAS);
  const earlier: number[] = [];
  for (let fit = first; ;) {
    const sigma = biweightScale(fit.residuals, 0);
    const weights = fit.residuals.map((residual) => Math.max(1 - (residual / (reach * sigma)) ** 2, 0));
    const isSettled = earlier.slice(-2).some((before) => Math.abs(before - sigma) <= closeEnough * sigma);
    if (sigma <= floor || isSettled || earlier.length >= call.integer("numit", 25)) return { ...fit, sigma, weights };
    earlier.push(sigma);
    fit = refit(weights);
  }
}

/** As in the library, the weights enter to the fourth power, and a point that once gets none is dropped for good. */
function robustPolynomial(call: Call): Value {
  const terms = call.integer(2) + 1;
  if (terms < 1) throw call.error("the degree cannot be negative.");
  const [x, y] = finitePoints(call, terms);
  let kept = { x, y };
  const { coefficients, sigma } = reweight(call, polynomialThrough(call, x, y, terms), y, (weights) => {
    const weighted = (values: Float64Array) => values.filter((_, i) => weights[i] > 0);
    kept = { x: weighted(kept.x), y: weighted(kept.y) };
    return polynomialThrough(
      call,
      kept.x,
      kept.y,
      terms,
      weighted(weights).map((weight) => weight ** 2),
    );
  });
  const type = resultType(call, 0, 1);
  call.give(3, () => fromNumbers(type, valuesOf(coefficients, x)));
  call.give(4, () => scalar(type, sigma));
  return fromNumbers(type, coefficients);
}

/** The line through the medians of the left and right halves of the points. */
function medianLine(x: Float64Array, y: Float64Array): Polynomial | undefined {
  const order = indices(x.length).sort((a, b) => x[a] - x[b]);
  const [left, right] = [order.subarray(0, x.length >> 1), order.subarray(x.length >> 1)].map((half) => ({
    x: median(half.map((i) => x[i])),
    y: median(half.map((i) => y[i])),
  }));
  if (x.length < 6 || left.x === right.x) return undefined;
  const slope = (right.y - left.y) / (right.x - left.x);
  const coefficients = Float64Array.of(left.y - slope * left.x, slope);
  return { coefficients, residuals: valuesOf(coefficients, x).map((value, i) => y[i] - value) };
}

/** The library's empirical correction to the errors of a biweighted line. */
const ERROR_CORRECTION = 1.105;

function robustLine(call: Call): Value {
  const [x, y] = finitePoints(call, 2);
  const first = medianLine(x, y) ?? polynomialThrough(call, x, y, 2);
  const { coefficients, sigma, weights } = reweight(call, first, y, (next) =>
    polynomialThrough(call, x, y, 2, next.map(Math.sqrt)),
  );
  const type = resultType(call, 0, 1);
  call.give(2, () => fromNumbers(type, valuesOf(coefficients, x)));
  call.give(3, () => scalar(type, sigma));
  call.give(4, () => {
    if (!(sigma > 0)) return fromNumbers(type, [0, 0]);
    const { mean } = summarize(x);
    const effectiveCount = Math.abs(weights.reduce((sum, weight) => sum + weight * (5 * weight - 4), 0));
    const levelError = sigma / Math.sqrt(effectiveCount) / ERROR_CORRECTION;
    const slopeError =
      levelError /
      Math.sqrt(
        dot(
          weights,
          x.map((at) => (at - mean) ** 2),
        ) / summarize(weights).sum,
      );
    return fromNumbers(type, [Math.hypot(levelError, mean * slopeError), slopeError]);
  });
  return fromNumbers(type, coefficients);
}

/** The least absolute deviation is convex in the slope, so its minimum is where its derivative changes sign. */
function leastAbsoluteLine(call: Call): Value {
  const [x, y] = finitePoints(call, 2);
  const guess = polynomialThrough(call, x, y, 2).coefficients[1];
  const offsetsAt = (slope: number) => y.map((value, i) => value - slope * x[i]);
  const derivativeAt = (slope: number) => {
    const offsets = offsetsAt(slope);
    const order = indices(x.length).sort((a, b) => offsets[a] - offsets[b]);
    return order.reduce((sum, i, rank) => sum + x[i] * Math.sign((x.length - 1) / 2 - rank), 0);
  };
  const slope = rootOfRising(derivativeAt, guess, Math.abs(guess) || 1);
  const offsets = offsetsAt(slope);
  const intercept = median(offsets);
  const type = resultType(call, 0, 1);
  call.give("absdev", () => scalar(type, summarize(offsets.map((offset) => Math.abs(offset - intercept))).mean));
  return fromNumbers(type, [intercept, slope]);
}

/** Minimises Σ (y − a − b·x)² / (σy² + b²·σx²). The errors come from the curvature at the minimum. */
function lineWithBothErrors(call: Call): void {
  const [x, y] = finitePoints(call, 3);
  const [xSigma, ySigma] = ["x_sigma", "y_sigma"].map((key) => {
    if (!call.has(key)) throw call.error("it needs both x_sigma and y_sigma.");
    return call.numbers(key).length === 1 ? x.map(() => call.number(key)) : alongside(call, [0, key])[1];
  });
  const residualsAt = ([a, b]: Float64Array) =>
    y.map((value, i) => (value - a - b * x[i]) / Math.hypot(ySigma[i], b * xSigma[i]));
  const start = polynomialThrough(call, x, y, 2).coefficients;
  requireFinite(call, residualsAt(start));
  const fit = fitConstrained({ residualsAt }, start, { maxIterations: 200 });
  if (!fit.converged) call.runtime.warnOnce("fitexy did not converge");
  const type = resultType(call, 0, 1);
  call.give(2, () => scalar(type, fit.parameters[0]));
  call.give(3, () => scalar(type, fit.parameters[1]));
  call.give(4, () => fromNumbers(type, fit.errors));
  call.give(5, () => scalar(type, fit.chiSquare));
  call.give(6, () => scalar(type, upperGamma(fit.freedom / 2, fit.chiSquare / 2)));
}

/** The slopes of Isobe et al. (1990) and Feigelson and Babu (1992), from those of y on x and of x on y. */
const SIX_SLOPES: readonly ((b1: number, b2: number) => number)[] = [
  (b1) => b1,
  (_, b2) => b2,
  (b1, b2) => Math.tan((Math.atan(b1) + Math.atan(b2)) / 2),
  (b1, b2) => (b2 - 1 / b1 + Math.sign(b1) * Math.hypot(2, b2 - 1 / b1)) / 2,
  (b1, b2) => Math.sign(b1) * Math.sqrt(b1 * b2),
  (b1, b2) => (b1 + b2) / 2,
];
const SLOPE_STEP = 1e-6;

/** An error is the root sum of squares of each point's influence on the estimate, as in those papers. */
function sixLines(call: Call): void {
  const data = finitePoints(call, 2);
  const [xMean, yMean] = data.map((values) => summarize(values).mean);
  const x = data[0].map((value) => value - xMean);
  const y = data[1].map((value) => value - yMean);
  const [sxx, sxy, syy] = [dot(x, x), dot(x, y), dot(y, y)];
  if (sxy === 0) throw call.error("x and y are not correlated at all.", "Use linfit.");
  const b1 = sxy / sxx;
  const b2 = syy / sxy;
  const lines = SIX_SLOPES.map((slopeOf) => {
    const slope = slopeOf(b1, b2);
    const byFirst = (slopeOf(b1 * (1 + SLOPE_STEP), b2) - slope) / (b1 * SLOPE_STEP);
    const bySecond = (slopeOf(b1, b2 * (1 + SLOPE_STEP)) - slope) / (b2 * SLOPE_STEP);
    const onSlope = x.map(
      (at, i) => (byFirst * at * (y[i] - b1 * at)) / sxx + (bySecond * y[i] * (y[i] - b2 * at)) / sxy,
    );
    const onIntercept = x.map((at, i) => (y[i] - slope * at) / x.length - xMean * onSlope[i]);
    return [yMean - slope * xMean, Math.sqrt(dot(onIntercept, onIntercept)), slope, Math.sqrt(dot(onSlope, onSlope))];
  });
  for (const k of [0, 1, 2, 3])
    call.give(2 + k, () =>
      fromNumbers(
        DOUBLE,
        lines.map((line) => line[k]),
      ),
    );
}

export const routines = (): Declaration[] => [
  func("robust_poly_fit(x, y, degree, [yfit], [sigma], numit=, /double)", robustPolynomial),
  func("robust_linefit(x, y, [yfit], [sigma], [errors], numit=, bisquare_limit=, close_factor=)", robustLine),
  procedure("sixlin, x, y, intercepts, intercept_errors, slopes, [slope_errors]", sixLines),
  func("ladfit(x, y, absdev=, /double)", leastAbsoluteLine),
  procedure(
    "fitexy, x, y, intercept, slope, [errors], [chi_square], [probability], x_sigma=, y_sigma=",
    lineWithBothErrors,
  ),
];
