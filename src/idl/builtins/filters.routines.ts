// Smoothing, convolution and transforms.
import { convolve } from "../../numeric/filters/convolution";
import { fft, interleave, inverseFft } from "../../numeric/filters/fft";
import { convolveGrid, medianOfSquares } from "../../numeric/filters/grids";
import { runningMean } from "../../numeric/filters/running-mean";
import { runningMedian } from "../../numeric/filters/running-median";
import { convert, numbersOf } from "../values/convert";
import { BYTE, COMPLEX, DCOMPLEX, DOUBLE, INT, isComplex, isInteger, LONG, type Numbers } from "../values/types";
import { asArray, complex, dimsOf, fromNumbers, generate, typeOf, type Complex, type Value } from "../values/values";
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

export const routines = (): Declaration[] => [
  func("smooth(array, width, /edge_truncate, /edge_wrap, /edge_mirror, /nan, missing=)", smooth),
  func(
    "convol(array, kernel, [scale], center=, /edge_truncate, /edge_wrap, /edge_zero, /edge_mirror, /nan, /normalize, missing=)",
    convol,
  ),
  func("fft(array, [direction], /inverse, /double, dimension=, /overwrite)", fourier),
];
