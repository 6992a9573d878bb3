export interface SplineShape {
  /** The slope at each end. An end without one is natural: its second derivative is 0. */
  readonly firstSlope?: number;
  readonly lastSlope?: number;
  /** In the inverse of x's unit. At 0 the spline is cubic, and with more it nears straight lines (Cline 1974). */
  readonly tension?: number;
}

/** sinh(a)/sinh(b) for b > 0, without overflow. */
function sinhRatio(a: number, b: number): number {
  return (Math.sign(a) * Math.exp(Math.abs(a) - b) * Math.expm1(-2 * Math.abs(a))) / Math.expm1(-2 * b);
}

/** What a second derivative of 1 at one end adds to a segment of a tense spline, at a distance from the other end. */
export function tenseBend(distance: number, width: number, tension: number): number {
  return (sinhRatio(tension * distance, tension * width) - distance / width) / tension ** 2;
}

/** The second derivatives of the spline through points whose x ascend, from its tridiagonal equations. */
export function splineCurvatures(x: Float64Array, y: Float64Array, shape: SplineShape = {}): Float64Array {
  const { firstSlope, lastSlope, tension = 0 } = shape;
  const last = x.length - 1;
  const curvature = new Float64Array(x.length);
  const carry = new Float64Array(x.length);
  let below = { slope: firstSlope ?? 0, near: 0, far: 0 };
  for (let i = 0; i <= last; i++) {
    const above =
      i < last ? segment(x[i + 1] - x[i], y[i + 1] - y[i], tension) : { slope: lastSlope ?? 0, near: 0, far: 0 };
    const isNaturalEnd = (i === 0 && firstSlope === undefined) || (i === last && lastSlope === undefined);
    if (!isNaturalEnd) {
      const pivot = below.near + above.near - below.far * (carry[i - 1] ?? 0);
      carry[i] = above.far / pivot;
      curvature[i] = (above.slope - below.slope - below.far * (curvature[i - 1] ?? 0)) / pivot;
    }
    below = above;
  }
  for (let i = last - 1; i >= 0; i--) curvature[i] -= carry[i] * curvature[i + 1];
  return curvature;
}

/** A segment's mean slope, and how the second derivatives at its near and far ends change the slope at the near one. */
function segment(width: number, rise: number, tension: number) {
  const slope = rise / width;
  if (tension === 0) return { slope, near: width / 3, far: width / 6 };
  return {
    slope,
    near: (tension / Math.tanh(tension * width) - 1 / width) / tension ** 2,
    far: (1 / width - tension / Math.sinh(tension * width)) / tension ** 2,
  };
}
