// Least-squares polynomials by Forsythe's method (1957, J. SIAM 5, 74), which stays accurate at any order.
import { requireWord } from "../../support/arguments";
import type { DataPoints } from "../interpolation";
import { addScaled, dot } from "./least-squares";

const DEGENERATE = 1e-13;

/**
 * A fitted polynomial, as GBTIDL's `polyfit` holds it.
 * Row m ≥ 2 is (r, b, a, cₘ), with pₘ = (a·x + b)·pₘ₋₁ + r·pₘ₋₂. Row 0 is (p₀, 0, 0, c₀), and
 * row 1 the intercept and slope of p₁, 0 and c₁. The fit is Σ cₘ·pₘ(x); fewer rows give the best lower-order fit.
 */
export type PolynomialTerms = readonly ArrayLike<number>[];

/** A least-squares polynomial, with the quality of the fit at each order. */
export interface PolynomialFit {
  /** The fit as GBTIDL's `polyfit` holds it, one row for each order. `evaluateBaseline` turns it into values. */
  readonly terms: Float64Array[];
  /** The root mean square of the residuals through each order. */
  readonly rms: Float64Array;
}

/** One member of an orthonormal family, with its recurrence pₘ = (slope·x + intercept)·pₘ₋₁ + carry·pₘ₋₂. */
export interface OrthonormalPolynomial {
  /** At each x, times the root of its weight. The array is reused two members later. */
  readonly values: Float64Array;
  readonly slope: number;
  readonly intercept: number;
  readonly carry: number;
}

/** The polynomials orthonormal over weighted points, from p₋₁ = 1 upwards, for as long as the points allow. */
export function* orthonormalPolynomials(x: Float64Array, rootWeights: Float64Array): Generator<OrthonormalPolynomial> {
  const scale = 1 / Math.sqrt(dot(rootWeights, rootWeights));
  let current = new Float64Array(x.length);
  let previous = new Float64Array(x.length);
  let previousNorm = 0;
  addScaled(current, scale, rootWeights);
  if (Number.isFinite(scale)) yield { values: current, slope: 0, intercept: scale, carry: 0 };
  for (let order = 1; order < x.length; order++) {
    const centre = weightedCentre(x, current);
    const norm = recur(x, centre, current, previousNorm, previous);
    if (!(norm > DEGENERATE * (Math.abs(centre) + previousNorm))) return;
    [current, previous] = [previous, current];
    yield { values: current, slope: 1 / norm, intercept: -centre / norm, carry: -previousNorm / norm };
    previousNorm = norm;
  }
}

function weightedCentre(x: Float64Array, values: Float64Array): number {
  let centre = 0;
  for (let i = 0; i < x.length; i++) centre += x[i] * values[i] * values[i];
  return centre;
}

/** Overwrites `previous` with the next polynomial, and returns the norm that it was divided by. */
function recur(x: Float64Array, centre: number, current: Float64Array, carry: number, previous: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    const value = (x[i] - centre) * current[i] - carry * previous[i];
    previous[i] = value;
    squares += value * value;
  }
  const norm = Math.sqrt(squares);
  const inverse = 1 / norm;
  for (let i = 0; i < x.length; i++) previous[i] *= inverse;
  return norm;
}

/** Unweighted, over finite points. Undefined if there are no more distinct x than the order. */
export function fitPolynomial({ x, y }: DataPoints, order: number): PolynomialFit | undefined {
  const residuals = y.slice();
  const terms: Float64Array[] = [];
  const rms = new Float64Array(order + 1);
  for (const { values, slope, intercept, carry } of orthonormalPolynomials(x, new Float64Array(x.length).fill(1))) {
    const m = terms.length;
    const weight = dot(values, residuals);
    rms[m] = Math.sqrt(takeAway(residuals, weight, values) / x.length);
    if (m === 0) terms.push(Float64Array.of(intercept, 0, 0, weight));
    else if (m === 1) terms.push(Float64Array.of(intercept * terms[0][0], slope * terms[0][0], 0, weight));
    // GBTIDL's recurrence adds pₘ₋₂, which flips the sign of every second pair of polynomials.
    else
      terms.push(
        Float64Array.of(-carry, intercept * sign(m) * sign(m - 1), slope * sign(m) * sign(m - 1), weight * sign(m)),
      );
    if (m === order) return { terms, rms };
  }
  return undefined;
}

/** residuals −= weight·values. Returns the sum of their squares. */
function takeAway(residuals: Float64Array, weight: number, values: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < residuals.length; i++) {
    const residual = residuals[i] - weight * values[i];
    residuals[i] = residual;
    squares += residual * residual;
  }
  return squares;
}

const sign = (order: number) => (order % 4 < 2 ? 1 : -1);

export function evaluatePolynomial(terms: PolynomialTerms, x: Float64Array): Float64Array {
  const sums = new Float64Array(x.length);
  if (terms.length === 1) return sums.fill(terms[0][0] * terms[0][3]);
  sumTerms(Float64Array.from(terms.flatMap((term) => [term[0], term[1], term[2], term[3]])), x, sums);
  return sums;
}

/** `rows` holds two or more terms, end to end. */
function sumTerms(rows: Float64Array, x: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    let previous = rows[0];
    let current = rows[4] + rows[5] * x[i];
    let sum = previous * rows[3] + rows[7] * current;
    for (let at = 8; at < rows.length; at += 4) {
      const next = (rows[at + 2] * x[i] + rows[at + 1]) * current + rows[at] * previous;
      previous = current;
      current = next;
      sum += rows[at + 3] * current;
    }
    sums[i] = sum;
  }
}

export const POLYNOMIAL_BASES = ["polynomial", "chebyshev", "legendre"] as const;
export type PolynomialBasis = (typeof POLYNOMIAL_BASES)[number];

/** x·Bₖ = up·Bₖ₊₁ + (1 − up)·Bₖ₋₁ in each basis. */
const SHARE_UP: Record<PolynomialBasis, (k: number) => number> = {
  polynomial: () => 1,
  chebyshev: (k) => (k === 0 ? 1 : 0.5),
  legendre: (k) => (k + 1) / (2 * k + 1),
};

/** The coefficients of a fitted polynomial as a power, Chebyshev or Legendre series, lowest order first. */
export function seriesCoefficients(terms: PolynomialTerms, basis: PolynomialBasis): Float64Array {
  const up = SHARE_UP[requireWord("basis", basis, POLYNOMIAL_BASES)];
  const series = (...leading: number[]) => Float64Array.from(terms, (_, k) => leading[k] ?? 0);
  const timesX = (c: Float64Array, k: number) => (k > 0 ? c[k - 1] * up(k - 1) : 0) + (c[k + 1] ?? 0) * (1 - up(k + 1));
  const family: Float64Array[] = [];
  const sum = series();
  terms.forEach((term, m) => {
    const [previous, current] = family.slice(-2);
    if (m < 2) family.push(series(term[0], term[1]));
    else family.push(current.map((c, k) => term[2] * timesX(current, k) + term[1] * c + term[0] * previous[k]));
    addScaled(sum, term[3], family[m]);
  });
  return sum;
}
