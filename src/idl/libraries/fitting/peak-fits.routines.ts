// Fits of one peak, in one or two dimensions, which find their own starting values.
import { fitConstrained } from "../../../numeric/fitting/constrained-fit";
import { indices } from "../../../numeric/interpolation";
import { median } from "../../../numeric/statistics";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { alongside, doubles, requireFinite, resultType } from "../../numerics/arguments";
import { DOUBLE } from "../../values/types";
import { dimsOf, fromNumbers, scalar, type Value } from "../../values/values";
import { MPFIT_KEYWORDS, giveScatter, residualScales, residualsFrom, runMpfit, warnOfDoubts } from "./mpfit-run";

const FWHM_PER_SIGMA = 2.355;

/** The profile at u², the squared distance from the centre in widths. */
function profileOf(call: Call): (u2: number, moffatIndex: number) => number {
  if (call.flag("moffat")) return (u2, index) => (1 + u2) ** -index;
  return call.flag("lorentzian") ? (u2) => 1 / (1 + u2) : (u2) => Math.exp(-u2 / 2);
}

/** The largest departure from the median, upwards with /positive and downwards with /negative. */
function findPeak(call: Call, values: Float64Array, sign = call.flag("negative") ? -1 : call.flag("positive") ? 1 : 0) {
  const base = median(values);
  const strength = (value: number) =>
    Number.isFinite(value) ? (sign ? sign * (value - base) : Math.abs(value - base)) : -Infinity;
  const index = values.reduce((best, value, i) => (strength(value) > strength(values[best]) ? i : best), 0);
  const height = values[index] - base;
  /** A Gaussian's sigma, from the run of points above half the height, in steps of `stride` and within a line. */
  const widthAlong = (places: Float64Array, stride: number, length: number) => {
    const edge = (step: number) => {
      let at = index;
      const subscript = () => Math.floor(at / stride) % length;
      while (subscript() + step >= 0 && subscript() + step < length && !((values[at] - base) / height < 0.5))
        at += step * stride;
      return places[at];
    };
    return Math.abs(edge(1) - edge(-1)) / FWHM_PER_SIGMA || 1;
  };
  return { base, index, height, widthAlong };
}

function peakScales(call: Call, count: number): Float64Array {
  const errorsKey = ["error", "measure_errors"].find((key) => call.has(key));
  // MPFIT's peak fitters leave out a point whose error is 0.
  return residualScales(call, count, "weights", errorsKey).map((scale) => (scale === Infinity ? 0 : scale));
}

const resized = (values: ArrayLike<number>, count: number) => indices(count).map((k) => values[k] ?? 0);

/** Height, centre, width, [Moffat index], [constant], [slope]. */
function fitPeak(call: Call): Value {
  const [x, y] = alongside(call, [0, 1], 3);
  const shapeTerms = call.flag("moffat") ? 4 : 3;
  const terms = call.integer("nterms", 4);
  if (!(terms >= shapeTerms && terms <= shapeTerms + 2))
    throw call.error(`nterms must be from ${shapeTerms} to ${shapeTerms + 2}.`);
  const guess = () => {
    const order = indices(x.length).sort((a, b) => x[a] - x[b]);
    const places = order.map((i) => x[i]);
    const { base, index, height, widthAlong } = findPeak(
      call,
      order.map((i) => y[i]),
    );
    return [height, places[index], widthAlong(places, 1, x.length), ...(shapeTerms === 4 ? [1] : []), base];
  };
  const profile = profileOf(call);
  const modelAt = (p: Float64Array) =>
    x.map(
      (at) => p[0] * profile(((at - p[1]) / p[2]) ** 2, p[3]) + (p[shapeTerms] ?? 0) + (p[shapeTerms + 1] ?? 0) * at,
    );
  const start = resized(call.has("estimates") ? call.numbers("estimates") : guess(), terms);
  const type = resultType(call, 0, 1, "estimates");
  const residualsAt = residualsFrom(call, y, peakScales(call, y.length), modelAt);
  const fit = runMpfit(call, { residualsAt }, start, { type, isQuiet: call.number("quiet", 1) !== 0 });
  if (!fit) return scalar(DOUBLE, NaN);
  const yfit = modelAt(fit.parameters);
  call.give(2, () => fromNumbers(type, fit.parameters.with(2, Math.abs(fit.parameters[2]))));
  giveScatter(call, type, y, yfit, fit.freedom);
  return fromNumbers(type, yfit);
}

/** Constant, height, the two widths, the centre's x and y, the clockwise tilt in radians, [Moffat index]. */
function imageModel(call: Call, sign?: number) {
  const z = doubles(call, 0);
  const dims = dimsOf(call.value(0));
  if (dims.length !== 2) throw call.error("it needs an array of two dimensions.");
  const [x, y] = dims.map((size, axis) => {
    const given = call.has(2 + axis) ? doubles(call, 2 + axis) : indices(size);
    if (given.length === z.length) return given;
    if (given.length !== size) throw call.error("x and y must match the array's columns and rows.");
    return z.map((_, i) => given[axis === 0 ? i % size : Math.floor(i / dims[0])]);
  });
  const { base, index, height, widthAlong } = findPeak(call, z, sign);
  const guess = Float64Array.of(
    base,
    height,
    widthAlong(x, 1, dims[0]),
    widthAlong(y, dims[0], dims[1]),
    x[index],
    y[index],
    0,
    1,
  );
  const profile = profileOf(call);
  const modelAt = (p: Float64Array) => {
    const cos = Math.cos(p[6]);
    const sin = Math.sin(p[6]);
    const secondWidth = call.flag("circular") ? p[2] : p[3];
    return z.map((_, i) => {
      const [dx, dy] = [x[i] - p[4], y[i] - p[5]];
      return (
        p[0] + p[1] * profile(((dx * cos - dy * sin) / p[2]) ** 2 + ((dx * sin + dy * cos) / secondWidth) ** 2, p[7])
      );
    });
  };
  const type = resultType(call, 0);
  const finish = (p: Float64Array) => {
    call.give(1, () =>
      fromNumbers(type, p.with(2, Math.abs(p[2])).with(3, Math.abs(p[call.flag("circular") ? 2 : 3]))),
    );
    return fromNumbers(type, modelAt(p), dims);
  };
  const isUnused = (k: number) => (call.flag("circular") && (k === 3 || k === 6)) || (k === 6 && !call.flag("tilt"));
  return { z, guess, modelAt, type, finish, isUnused };
}

function fitGaussianImage(call: Call): Value {
  const { z, guess, modelAt, finish, isUnused } = imageModel(call, call.flag("negative") ? -1 : 1);
  requireFinite(call, z);
  const start = guess.slice(0, 7);
  const residualsAt = residualsFrom(call, z, residualScales(call, z.length, "mask"), modelAt);
  const constraints = Array.from(start, (_, k) => ({ isFixed: isUnused(k) }));
  const fit = fitConstrained({ residualsAt, constraints }, start, { maxIterations: 200 });
  warnOfDoubts(call, fit);
  return finish(fit.parameters);
}

function fitImagePeak(call: Call): Value {
  const { z, guess, modelAt, type, finish, isUnused } = imageModel(call);
  const start = resized(call.has("estimates") ? call.numbers("estimates") : guess, call.flag("moffat") ? 8 : 7);
  if (!call.flag("tilt")) start[6] = 0;
  const residualsAt = residualsFrom(call, z, peakScales(call, z.length), modelAt);
  const constraints = Array.from(start, (_, k) => ({ isFixed: isUnused(k) }));
  const fit = runMpfit(call, { residualsAt, constraints }, start, { type, isQuiet: call.number("quiet", 1) !== 0 });
  if (!fit) return scalar(DOUBLE, NaN);
  giveScatter(call, type, z, modelAt(fit.parameters), fit.freedom);
  return finish(fit.parameters);
}

const PEAK_KEYWORDS = `estimates=, /gaussian, /lorentzian, /moffat, /positive, /negative, error=, measure_errors=, weights=, /nan, sigma=, chisq=, yerror=, ${MPFIT_KEYWORDS}`;

export const routines = (): Declaration[] => [
  func(`mpfitpeak(x, y, [a], nterms=, ${PEAK_KEYWORDS})`, fitPeak),
  func(`mpfit2dpeak(z, [a], [x], [y], /tilt, /circular, ${PEAK_KEYWORDS})`, fitImagePeak),
  func("gauss2dfit(z, [a], [x], [y], /tilt, /negative, mask=)", fitGaussianImage),
];
