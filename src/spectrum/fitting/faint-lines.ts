// A line too faint to pay for leaving its bins out still shows when it is fitted, as a box, along with the polynomial.
import { indices } from "../../numeric/interpolation";
import { addScaled, dot } from "../../numeric/fitting/least-squares";
import { orthonormalPolynomials } from "../../numeric/fitting/orthogonal-polynomials";

const MAX_BOX_SHARE = 0.35;
const ORDER_PRICE = 8;

export interface FaintLine {
  /** From this bin to before `end`. */
  readonly start: number;
  readonly end: number;
  /** How far it lowers χ², with the order chosen anew and paid for. */
  readonly gain: number;
}

interface BoxSearch {
  readonly minOrder: number;
  readonly maxOrder: number;
  /** How many of the weighted bins are independent. */
  readonly sampleCount: number;
  /** The sum of squares that rounding alone would leave. */
  readonly leastSquares: number;
}

/**
 * The box that most improves a polynomial fit. With r the residuals and pₖ the orthonormal polynomials, a box b takes
 *
 *   (b·r)² / (b·b − Σ (b·pₖ)²)
 *
 * from the sum of squares. Bins of zero weight may be blank.
 */
export function strongestBox(means: Float64Array, weights: Float64Array, search: BoxSearch): FaintLine {
  const orders = fitsByOrder(means, weights, search);
  const weightBefore = runningSums(weights, weights.map(Math.sign));
  const without = Math.min(...orders.map(({ squares, penalty }) => squares * penalty));
  const best = { start: 0, end: 0, cost: without };
  for (let width = 2; width <= MAX_BOX_SHARE * means.length; width = Math.ceil(1.15 * width)) {
    const stride = Math.ceil(width / 12);
    // A box needs baseline on both sides.
    for (let start = width >> 1; start + width + (width >> 1) <= means.length; start += stride) {
      const end = start + width;
      const boxWeight = weightBefore[end] - weightBefore[start];
      let norm = boxWeight;
      for (const { polynomialBefore, residualBefore, squares, penalty } of orders) {
        norm -= (polynomialBefore[end] - polynomialBefore[start]) ** 2;
        if (!(norm > 1e-3 * boxWeight)) break;
        const taken = (residualBefore[end] - residualBefore[start]) ** 2 / norm;
        const cost = Math.max(squares - taken, search.leastSquares) * penalty;
        if (cost < best.cost) Object.assign(best, { start, end, cost });
      }
    }
  }
  return { start: best.start, end: best.end, gain: search.sampleCount * Math.log(without / best.cost) };
}

function fitsByOrder(means: Float64Array, weights: Float64Array, search: BoxSearch) {
  const roots = weights.map(Math.sqrt);
  const residuals = roots.map((root, i) => (root > 0 ? root * means[i] : 0));
  const orders = [];
  for (const { values } of orthonormalPolynomials(indices(means.length), roots)) {
    const order: number = orders.length;
    if (order > search.maxOrder) break;
    addScaled(residuals, -dot(values, residuals), values);
    orders.push({
      polynomialBefore: runningSums(values, roots),
      residualBefore: runningSums(residuals, roots),
      squares: Math.max(dot(residuals, residuals), search.leastSquares),
      penalty: order < search.minOrder ? Infinity : Math.exp((ORDER_PRICE * order) / search.sampleCount),
    });
  }
  return orders;
}

/** Of the products of two series, up to before each index. */
function runningSums(a: Float64Array, b: Float64Array): Float64Array {
  const sums = new Float64Array(a.length + 1);
  for (let i = 0; i < a.length; i++) sums[i + 1] = sums[i] + a[i] * b[i];
  return sums;
}
