// Smoothing, convolution, transforms and interpolation.
import { convolve } from "../../numeric/convolution";
import { fft, interleave, inverseFft } from "../../numeric/fft";
import { convolveGrid, medianOfSquares } from "../../numeric/grids";
import { indices, interpolate, interpolateBySpline, POINTS_NEEDED } from "../../numeric/interpolation";
import { runningMean } from "../../numeric/running-mean";
import { runningMedian } from "../../numeric/running-median";
import { convert, numbersOf } from "../values/convert";
import { BYTE, COMPLEX, DCOMPLEX, DOUBLE, INT, isComplex, isInteger, LONG, type Numbers } from "../values/types";
import {
  allocate,
  asArray,
  complex,
  dimsOf,
  fromNumbers,
  generate,
  scalar,
  typeOf,
  type Complex,
  type Value,
} from "../values/values";
import { edgeRuleOf } from "./edge-rule";
import { func, type Call, type Declaration } from "./builtin";
import { lanesOf, mapLanes } from "./lanes";
import { floatingType } from "./math.routines";

const isVector = (value: Value) => dimsOf(value).filter((size) => size > 1).length <= 1;

function smoothLane(call: Call, lane: Numbers, width: number): ArrayLike<number> {
  const [half, { length }] = [width >> 1, lane];
  const beyond = call.flag("edge_wrap")
    ? (i: number) => lane[(i + length) % length]
    : call.flag("edge_mirror")
      ? (i: number) => lane[i < 0 ? -i - 1 : 2 * length - 1 - i]
      : call.flag("edge_truncate")
        ? (i: number) => lane[i < 0 ? 0 : length - 1]
        : undefined;
  const padded = new Float64Array(length + 2 * half);
  padded.set(lane, half);
  for (let i = 0; i < half && beyond; i++)
    [padded[i], padded[half + length + i]] = [beyond(i - half), beyond(length + i)];
  const means = runningMean(padded, width).subarray(half, half + length);
  if (call.flag("nan") && call.has("missing"))
    means.forEach((mean, i) => Number.isNaN(mean) && (means[i] = call.number("missing")));
  if (!call.flag("nan")) blankWindows(padded, width, means);
  return means;
}

/** Without /nan, a blank spoils each window that holds it. */
function blankWindows(padded: Float64Array, width: number, means: Float64Array): void {
  let blankedTo = 0;
  padded.forEach((sample, i) => {
    if (Number.isFinite(sample)) return;
    means.fill(sample, Math.max(blankedTo, i - width + 1), (blankedTo = i + 1));
  });
}

function smooth(call: Call): Value {
  const [value, given] = [call.value(0), call.numbers(1)];
  const dims = dimsOf(value);
  const widths = dims.map((size, axis) => (size === 1 ? 1 : given[given.length > 1 ? axis : 0] | 1));
  if (dims.length === 0 || widths.some((width, axis) => width < 1 || width > dims[axis])) {
    throw call.error("the width must be from 0 to the length of the array.");
  }
  if (call.flag("nan") && widths.filter((width) => width > 1).length > 1)
    throw call.error("/nan in two dimensions is not supported.", "Smooth one row at a time.");
  const smoothed = numbersOf(
    widths.reduce(
      (array, width, axis) => mapLanes(array, axis + 1, DOUBLE, (lane) => smoothLane(call, lane, width)),
      value,
    ),
  );
  if (!["edge_truncate", "edge_wrap", "edge_mirror"].some((edge) => call.flag(edge))) {
    const original = numbersOf(value);
    widths.forEach((width, axis) => {
      const { count, length, stride, start } = lanesOf(dims, axis + 1);
      for (let lane = 0; lane < count; lane++) {
        for (let i = 0; i < width >> 1; i++)
          for (const end of [i, length - 1 - i])
            smoothed[start(lane) + end * stride] = original[start(lane) + end * stride];
      }
    });
  }
  return fromNumbers(typeOf(value), smoothed, dims);
}

const CLIPPED_RANGES: Record<number, readonly [number, number]> = { [BYTE]: [0, 255], [INT]: [-32768, 32767] };

/** The kernel and the scale are converted to the type of the array, as in IDL. */
function convol(call: Call): Value {
  const samples = call.numbers(0);
  const type = typeOf(call.value(0));
  const inType = (value: Value) => numbersOf(convert(value, isInteger(type) ? LONG : type));
  const kernel = Float64Array.from(inType(call.value(1)));
  const edge = edgeRuleOf(call);
  const isPlain = isVector(call.value(0)) && isVector(call.value(1)) && edge !== "mirror";
  const dims = isPlain ? [samples.length] : dimsOf(call.value(0));
  const kernelDims = isPlain ? [kernel.length] : dimsOf(call.value(1));
  if (kernelDims.some((size, axis) => size > (dims[axis] ?? 1)))
    throw call.error("the kernel is longer than the array.");
  const scale = call.has(2) && !call.flag("normalize") ? inType(call.value(2))[0] || 1 : 1;
  const options = {
    center: !call.has("center") || call.flag("center"),
    nan: call.flag("nan"),
    normalize: call.flag("normalize"),
    missing: call.number("missing", NaN) * scale,
  };
  const sums = isPlain
    ? convolve(samples, kernel, { ...options, edge })
    : convolveGrid({ values: samples, dims }, { values: kernel, dims: kernelDims }, { ...options, edge });
  const [low, high] = CLIPPED_RANGES[type] ?? [-Infinity, Infinity];
  const exact = isInteger(type) && !call.flag("normalize") ? Math.round : Number;
  return fromNumbers(
    type,
    sums.map((sum) => Math.min(Math.max(exact(sum) / scale, low), high)),
    dimsOf(call.value(0)),
  );
}

export function runningMedianOf(call: Call): Value {
  const samples = call.numbers(0);
  const width = call.integer(1);
  const dims = isVector(call.value(0)) ? [samples.length] : dimsOf(call.value(0));
  if (dims.length > 2) throw call.error("a width needs an array of one or two dimensions.");
  if (call.flag("even") && width % 2 === 0)
    throw call.error("/even with a width is not supported.", "Use an odd width.");
  if (!(width >= 2 && width <= Math.min(...dims)))
    throw call.error("the width must be from 2 to the length of the array.");
  const type = typeOf(call.value(0)) === BYTE ? BYTE : floatingType(call, call.value(0));
  const medians = dims.length === 2 ? medianOfSquares({ values: samples, dims }, width) : runningMedian(samples, width);
  return fromNumbers(type, medians, dimsOf(call.value(0)));
}

/** The forward transform is divided by N. */
function fourier(call: Call): Value {
  const value = call.value(0);
  const dims = dimsOf(value);
  if (dims.length === 0) throw call.error("it needs an array.");
  const elements = isComplex(typeOf(value)) ? (asArray(value).data as Complex[]) : undefined;
  const data = elements
    ? interleave(
        elements.map(({ re }) => re),
        elements.map(({ im }) => im),
      )
    : interleave(numbersOf(value));
  const isInverse = call.flag("inverse") || call.number(1, -1) > 0;
  for (const dimension of call.integer("dimension", 0) === 0
    ? dims.map((_, axis) => axis + 1)
    : [call.integer("dimension")]) {
    const { count, length, stride, start } = lanesOf(dims, dimension);
    for (let lane = 0; lane < count; lane++) {
      const placeOf = (i: number) => 2 * (start(lane) + (i >> 1) * stride) + (i & 1);
      const transformed = (isInverse ? inverseFft : fft)(new Float64Array(2 * length).map((_, i) => data[placeOf(i)]));
      transformed.forEach((part, i) => (data[placeOf(i)] = isInverse ? part : part / length));
    }
  }
  const type = floatingType(call, value) === DOUBLE ? DCOMPLEX : COMPLEX;
  return generate(type, dims, (i) => complex(type, data[2 * i], data[2 * i + 1]));
}

/** interpol(y, count) on a regular grid, or interpol(y, x, wanted). */
function interpol(call: Call): Value {
  const method = (["lsquadratic", "quadratic", "spline"] as const).find((name) => call.flag(name)) ?? "linear";
  const values = call.numbers(0);
  const isRegular = call.args.length === 2;
  const abscissae = isRegular ? indices(values.length) : call.numbers(1);
  if (abscissae.length !== values.length) throw call.error("y and x must have the same length.");
  const all = indices(values.length);
  const kept = call.flag("nan") ? all.filter((i) => Number.isFinite(values[i]) && Number.isFinite(abscissae[i])) : all;
  if (kept.length < POINTS_NEEDED[method]) throw call.error(`it needs at least ${POINTS_NEEDED[method]} points.`);
  // A falling axis is mirrored, which keeps IDL's choice of neighbours.
  const sign = abscissae[kept[0]] > abscissae[kept[kept.length - 1]] ? -1 : 1;
  const points = {
    x: kept.map((i) => sign * abscissae[i]),
    y: kept.map((i) => values[i]),
  };
  if (points.x.some((x, i) => i > 0 && !(x >= points.x[i - 1])))
    throw call.error("x must rise or fall all the way.", "Sort x and y first.");
  const dims = isRegular ? [call.integer(1)] : dimsOf(call.value(2));
  const wanted = isRegular
    ? (allocate(DOUBLE, dims).data as Float64Array).map((_, i) => (i * (values.length - 1)) / Math.max(dims[0] - 1, 1))
    : new Float64Array(call.numbers(2)).map((x) => sign * x);
  return fromNumbers(floatingType(call, ...call.values()), interpolate(points, wanted, method), dims);
}

const BOOLE_WEIGHTS = [14, 32, 12, 32];

/** Boole's rule, on a natural spline sampled evenly at the next multiple of four intervals. */
function integrateTable(call: Call): Value {
  const [givenX, givenY] = [call.numbers(0), call.numbers(1)];
  if (givenX.length !== givenY.length || givenX.length < 2) throw call.error("it needs 2 or more x, and as many y.");
  const order = indices(givenX.length);
  if (call.flag("sort")) order.sort((a, b) => givenX[a] - givenX[b]);
  const [x, y] = [givenX, givenY].map((values) => order.map((i) => values[i]));
  if (x.some((value, i) => i > 0 && !(value > x[i - 1]))) throw call.error("x must rise all the way.", "Add /sort.");
  const intervals = 4 * Math.ceil((x.length - 1) / 4);
  const step = (x[x.length - 1] - x[0]) / intervals;
  const even = interpolateBySpline(
    { x, y },
    indices(intervals + 1).map((i) => x[0] + i * step),
  );
  const sum = even.reduce((total, value, i) => total + value * BOOLE_WEIGHTS[i % 4], -7 * (even[0] + even[intervals]));
  return scalar(floatingType(call, ...call.values()), (2 * step * sum) / 45);
}

/** The slope of the parabola through each point and its neighbours. */
function derivative(call: Call): Value {
  const y = call.numbers(call.args.length - 1);
  const x = call.args.length === 2 ? call.numbers(0) : indices(y.length);
  if (y.length < 3 || x.length !== y.length) throw call.error("it needs at least 3 points, and as many x as y.");
  const slopes = Float64Array.from(y, (_, i) => {
    const k = Math.min(Math.max(i, 1), y.length - 2);
    const [below, above] = [k - 1, k].map((j) => (y[j + 1] - y[j]) / (x[j + 1] - x[j]));
    return below + ((above - below) * (2 * x[i] - x[k - 1] - x[k])) / (x[k + 1] - x[k - 1]);
  });
  return fromNumbers(floatingType(call, ...call.values()), slopes);
}

export const routines = (): Declaration[] => [
  func("smooth(array, width, /edge_truncate, /edge_wrap, /edge_mirror, /nan, missing=)", smooth),
  func(
    "convol(array, kernel, [scale], center=, /edge_truncate, /edge_wrap, /edge_zero, /edge_mirror, /nan, /normalize, missing=)",
    convol,
  ),
  func("fft(array, [direction], /inverse, /double, dimension=, /overwrite)", fourier),
  func("interpol(y, x, [wanted], /quadratic, /lsquadratic, /spline, /nan)", interpol),
  func("int_tabulated(x, y, /sort, /double)", integrateTable),
  func("deriv(x, [y])", derivative),
];
