import { clamp } from "./rounding";
import { splineCurvatures } from "./splines";

/** IDL's INTERPOL: a line through 2 neighbours, a parabola through 3, a least-squares parabola or a spline on 4. */
export const INTERPOLATION_METHODS = ["linear", "quadratic", "lsquadratic", "spline"] as const;
export type InterpolationMethod = (typeof INTERPOLATION_METHODS)[number];

export const POINTS_NEEDED: Readonly<Record<InterpolationMethod, number>> = {
  linear: 2,
  quadratic: 3,
  lsquadratic: 4,
  spline: 4,
};

/** Points to fit, as two arrays of one length. */
export interface DataPoints {
  /** The place of each point. */
  readonly x: Float64Array;
  /** The value at each point. */
  readonly y: Float64Array;
}

/** 0, 1, … count − 1, each moved by `offset`. */
export function indices(count: number, offset = 0): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = i + offset;
  return values;
}

/** The finite samples of some index ranges (both ends included), with their indices as x. */
export function finitePoints(
  samples: ArrayLike<number>,
  ranges: readonly (readonly [number, number])[] = [[0, samples.length - 1]],
): DataPoints {
  const capacity = ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const x = new Float64Array(capacity);
  const y = new Float64Array(capacity);
  let count = 0;
  for (const [first, last] of ranges) {
    for (let i = first; i <= last; i++) {
      if (!Number.isFinite(samples[i])) continue;
      x[count] = i;
      y[count++] = samples[i];
    }
  }
  return { x: x.subarray(0, count), y: y.subarray(0, count) };
}

/** Values at the positions `at`, extrapolated past the ends. x must ascend and hold POINTS_NEEDED points. */
export function interpolate(
  points: DataPoints,
  at: ArrayLike<number>,
  method: InterpolationMethod = "linear",
): Float64Array {
  const evaluate = { linear, quadratic, lsquadratic, spline }[method];
  return evaluateBySegment(points.x, at, (segment, position) => evaluate(points, segment, position));
}

/**
 * The cubic spline through all the points, which unlike IDL's four-point one has a continuous slope. Unless its second
 * derivatives are given it is the natural one.
 */
export function interpolateBySpline(
  points: DataPoints,
  at: ArrayLike<number>,
  curvature = splineCurvatures(points.x, points.y),
): Float64Array {
  return evaluateBySegment(points.x, at, (i, position) => cubic(points, i, curvature[i], curvature[i + 1], position));
}

/** Keys' cubic convolution with parameter −0.5 on evenly spaced samples; positions past an end take the end value. */
export function cubicConvolution(samples: ArrayLike<number>, at: Float64Array): Float64Array {
  const last = samples.length - 1;
  return at.map((wanted) => {
    const position = clamp(wanted, 0, last);
    const i = Math.floor(position);
    const t = position - i;
    const a = samples[Math.max(i - 1, 0)];
    const b = samples[i];
    const c = samples[Math.min(i + 1, last)];
    const d = samples[Math.min(i + 2, last)];
    return t === 0 ? b : b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  });
}

/** Fills the blanks in place from the finite samples. Returns false, changing nothing, if those are too few. */
export function fillBlanks(samples: Float32Array | Float64Array, method: InterpolationMethod = "linear"): boolean {
  const blanks: number[] = [];
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) blanks.push(i);
  if (blanks.length === 0) return true;
  if (samples.length - blanks.length < POINTS_NEEDED[method]) return false;
  interpolate(finitePoints(samples), blanks, method).forEach((value, i) => (samples[blanks[i]] = value));
  return true;
}

export function evaluateBySegment(
  x: Float64Array,
  at: ArrayLike<number>,
  evaluate: (segment: number, position: number) => number,
): Float64Array {
  const values = new Float64Array(at.length);
  let segment = 0;
  for (let i = 0; i < values.length; i++) {
    segment = locate(x, at[i], segment);
    values[i] = evaluate(segment, at[i]);
  }
  return values;
}

/** The segment that holds the position, or the nearer end one. Positions mostly ascend, so `near` is tried first. */
function locate(x: Float64Array, position: number, near: number): number {
  let low = x[near] <= position ? near : 0;
  let high = low + 2 < x.length && position < x[low + 2] ? low + 2 : x.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (x[middle] <= position) low = middle;
    else high = middle;
  }
  return low;
}

function linear({ x, y }: DataPoints, i: number, position: number): number {
  return y[i] + ((position - x[i]) * (y[i + 1] - y[i])) / (x[i + 1] - x[i]);
}

function quadratic(points: DataPoints, segment: number, position: number): number {
  const { x } = points;
  const i = Math.max(segment, 1);
  const lower = linear(points, i - 1, position);
  return lower + ((position - x[i - 1]) * (linear(points, i, position) - lower)) / (x[i + 1] - x[i - 1]);
}

/** Projects on 1, u and u² − skew·u − spread, which are orthogonal over the four points; u is x less its mean. */
function lsquadratic({ x, y }: DataPoints, segment: number, position: number): number {
  const first = clamp(segment - 1, 0, x.length - 4);
  const centre = (x[first] + x[first + 1] + x[first + 2] + x[first + 3]) / 4;
  let squares = 0;
  let cubes = 0;
  for (let i = first; i < first + 4; i++) {
    const u = x[i] - centre;
    squares += u * u;
    cubes += u * u * u;
  }
  const skew = cubes / squares;
  const at = position - centre;
  let value = 0;
  let projection = 0;
  let norm = 0;
  for (let i = first; i < first + 4; i++) {
    const u = x[i] - centre;
    const parabola = u * (u - skew) - squares / 4;
    value += y[i] * (0.25 + (u * at) / squares);
    projection += y[i] * parabola;
    norm += parabola * parabola;
  }
  return value + (projection / norm) * (at * (at - skew) - squares / 4);
}

/** The natural spline through the four points about the segment. */
function spline(points: DataPoints, segment: number, position: number): number {
  const { x, y } = points;
  const i = clamp(segment, 1, x.length - 3);
  const below = x[i] - x[i - 1];
  const middle = x[i + 1] - x[i];
  const above = x[i + 2] - x[i + 1];
  const slope = (y[i + 1] - y[i]) / middle;
  const lowerBend = 6 * (slope - (y[i] - y[i - 1]) / below);
  const upperBend = 6 * ((y[i + 2] - y[i + 1]) / above - slope);
  const determinant = 4 * (below + middle) * (middle + above) - middle * middle;
  const lower = (2 * (middle + above) * lowerBend - middle * upperBend) / determinant;
  const upper = (2 * (below + middle) * upperBend - middle * lowerBend) / determinant;
  if (segment < i) return cubic(points, segment, 0, lower, position);
  return segment > i ? cubic(points, segment, upper, 0, position) : cubic(points, segment, lower, upper, position);
}

/** The cubic on segment i that has the given second derivatives at its ends. */
function cubic(
  { x, y }: DataPoints,
  i: number,
  lowerCurvature: number,
  upperCurvature: number,
  position: number,
): number {
  const width = x[i + 1] - x[i];
  const b = (position - x[i]) / width;
  const a = 1 - b;
  const bend = a * (a * a - 1) * lowerCurvature + b * (b * b - 1) * upperCurvature;
  return a * y[i] + b * y[i + 1] + (bend * width * width) / 6;
}
