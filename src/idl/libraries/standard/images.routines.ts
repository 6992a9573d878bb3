// Resizing, smoothing and binning of images.
import { convolveGrid, subscriptsOf, type Grid } from "../../../numeric/filters/grids";
import { clamp } from "../../../numeric/rounding";
import { summarize } from "../../../numeric/statistics";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { edgeRuleOf } from "../../builtins/edge-rule";
import { alongside, resultType } from "../../numerics/arguments";
import { resample } from "../../numerics/resampling";
import { DOUBLE, LONG } from "../../values/types";
import { allocate, dimsOf, fromNumbers, typeOf, type Value } from "../../values/values";

const zeros = (dims: readonly number[]) => allocate(DOUBLE, dims).data as Float64Array;

/** Without /interp, IDL takes the nearest sample of a vector, and the one below in an image. A cube is interpolated. */
function resize(call: Call): Value {
  const from = dimsOf(call.value(0));
  if (from.length === 0 || call.args.length <= from.length)
    throw call.error("it needs an array, and a size for each dimension.");
  const dims = from.map((_, axis) => call.integer(axis + 1));
  const isSmooth = call.flag("interp") || call.flag("cubic") || from.length > 2;
  const pick = isSmooth ? Number : from.length === 1 || call.flag("center") ? Math.round : Math.floor;
  const less = Number(call.flag("minus_one"));
  const half = call.flag("center") ? 0.5 : 0;
  const axes = dims.map((size, axis) =>
    zeros([size]).map((_, i) => pick(((i + half) * (from[axis] - less)) / (size - less || 1) - half)),
  );
  return resample(call, { axes, dims, isGrid: true });
}

function bilinear(call: Call): Value {
  if (dimsOf(call.value(0)).length !== 2) throw call.error("it needs an array of two dimensions.");
  if (dimsOf(call.value(1)).length === 2)
    return resample(call, { axes: alongside(call, [1, 2]), dims: dimsOf(call.value(1)), isGrid: false });
  const axes = [call.numbers(1), call.numbers(2)];
  return resample(call, { axes, dims: axes.map(({ length }) => length), isGrid: true });
}

/** A Gaussian of height 1. By default it reaches three sigmas each way. */
function gaussianKernel(call: Call, sigmaKey: number, rank: number): Grid & { values: Float64Array } {
  const perAxis = (key: number | string) =>
    Array.from({ length: rank }, (_, axis) => call.numbers(key)[axis] ?? call.numbers(key)[0]);
  const sigmas = call.has(sigmaKey) ? perAxis(sigmaKey) : Array<number>(rank).fill(1);
  if (!sigmas.every((sigma) => sigma >= 0)) throw call.error("sigma cannot be negative.");
  const dims = call.has("width")
    ? perAxis("width").map(Math.trunc)
    : sigmas.map((sigma) => 2 * Math.ceil(3 * sigma) + 1);
  const squareAt = (at: number, axis: number) => ((at - (dims[axis] - 1) / 2) / sigmas[axis]) ** 2 || 0;
  const values = zeros(dims).map((_, i) =>
    Math.exp(-subscriptsOf(i, dims).reduce((sum, at, axis) => sum + squareAt(at, axis), 0) / 2),
  );
  return { values, dims };
}

function gaussianFunction(call: Call): Value {
  const { values, dims } = gaussianKernel(call, 0, call.numbers(0).length);
  const scale = call.flag("normalize") ? 1 / summarize(values).sum : call.number("maximum", 1);
  return fromNumbers(
    resultType(call, 0),
    values.map((value) => value * scale),
    dims,
  );
}

/** Without an edge keyword, elements too near an edge are kept as they are. */
function gaussianSmooth(call: Call): Value {
  const values = call.numbers(0);
  const dims = dimsOf(call.value(0));
  if (dims.length === 0) throw call.error("it needs an array.");
  const kernel = gaussianKernel(call, 1, dims.length);
  const edge = edgeRuleOf(call);
  const options = { edge, normalize: true, nan: call.flag("nan"), missing: call.number("missing", NaN) };
  const overhangs = (at: number, axis: number) =>
    at < kernel.dims[axis] >> 1 || at >= dims[axis] - ((kernel.dims[axis] - 1) >> 1);
  const smoothed = convolveGrid({ values, dims }, kernel, options).map((value, i) =>
    !edge && subscriptsOf(i, dims).some(overhangs) ? values[i] : value,
  );
  call.give("kernel", () => fromNumbers(resultType(call, 0), kernel.values, kernel.dims));
  return fromNumbers(typeOf(call.value(0)), smoothed, dims);
}

function histogram2d(call: Call): Value {
  const data = alongside(call, [0, 1]);
  const [x, y] = data.map((values, axis) => {
    const { min, max } = summarize(values);
    const low = call.number(`min${axis + 1}`, Math.min(min, 0));
    const high = call.number(`max${axis + 1}`, max);
    const width = call.number(`bin${axis + 1}`, 1);
    if (!(width > 0 && high >= low))
      throw call.error("the bins need a positive width, and a maximum above the minimum.");
    const narrow = resultType(call, axis) === DOUBLE ? Number : Math.fround;
    const binOf = (value: number) => Math.floor(narrow(narrow(value - low) / width));
    return {
      size: binOf(high) + 1,
      bins: values.map((value) => (clamp(value, low, high) === value ? binOf(value) : NaN)),
    };
  });
  const counts = zeros([x.size, y.size]);
  x.bins.forEach((column, i) => {
    const cell = column + x.size * y.bins[i];
    if (cell >= 0) counts[cell]++;
  });
  return fromNumbers(LONG, counts, [x.size, y.size]);
}

export const routines = (): Declaration[] => [
  func("congrid(array, columns, [rows], [planes], /interp, cubic=, /center, /minus_one)", resize),
  func("bilinear(array, x, y, missing=)", bilinear),
  func("gaussian_function(sigma, width=, maximum=, /normalize, /double)", gaussianFunction),
  func(
    "gauss_smooth(array, [sigma], width=, kernel=, /edge_truncate, /edge_wrap, /edge_zero, /edge_mirror, /nan, missing=)",
    gaussianSmooth,
  ),
  func("hist_2d(x, y, bin1=, bin2=, min1=, min2=, max1=, max2=)", histogram2d),
];
