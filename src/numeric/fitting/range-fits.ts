import { indices } from "../interpolation";
import { orthonormalPolynomials } from "./orthogonal-polynomials";

const UNDETERMINED = 1e-11;

/**
 * Weighted polynomial fits to any set of index ranges of one series, each in time independent of its length.
 * The normal equations are differences of running sums, with the data as their last row.
 */
export class RangeFits {
  private readonly size: number;
  private readonly runningSums: Float64Array;
  private readonly matrix: Float64Array;
  private readonly squares: Float64Array;

  /** Values of zero weight may be blank. */
  constructor(values: Float64Array, weights: Float64Array, maxOrder: number) {
    const rootWeights = weights.map(Math.sqrt);
    const rows: Float64Array[] = [];
    for (const polynomial of orthonormalPolynomials(indices(values.length), rootWeights)) {
      if (rows.push(polynomial.values.slice()) > maxOrder) break;
    }
    this.size = rows.push(rootWeights.map((root, i) => (root > 0 ? root * values[i] : 0)));
    this.squares = new Float64Array(this.size - 1);
    this.matrix = new Float64Array((this.size * (this.size + 1)) / 2);
    const entries = this.matrix.length;
    const sums = (this.runningSums = new Float64Array((values.length + 1) * entries));
    for (let i = 0, at = entries; i < values.length; i++) {
      for (let j = 0; j < this.size; j++) {
        for (let k = 0; k <= j; k++, at++) sums[at] = sums[at - entries] + rows[j][i] * rows[k][i];
      }
    }
  }

  /**
   * The weighted sum of squared residuals at each order, over the ranges `edges[0] … edges[1] − 1`, `edges[2] …` and so
   * on. Infinite where the ranges do not determine the fit. The next call overwrites the array.
   */
  residualSquares(edges: readonly number[], highestOrder = Infinity): Float64Array {
    const { matrix, runningSums, size, squares } = this;
    matrix.fill(0);
    for (let range = 0; range < edges.length; range += 2) {
      const from = edges[range] * matrix.length;
      const to = edges[range + 1] * matrix.length;
      for (let k = 0; k < matrix.length; k++) matrix[k] += runningSums[to + k] - runningSums[from + k];
    }
    // Cholesky's elimination, on the packed lower triangle. What it leaves of the last entry is the sum of squares.
    squares.fill(Infinity);
    for (let order = 0; order < size - 1 && order <= highestOrder; order++) {
      const pivot = matrix[rowStart(order) + order];
      if (!(pivot > UNDETERMINED)) break;
      for (let j = order + 1; j < size; j++) {
        const row = rowStart(j);
        const factor = matrix[row + order] / pivot;
        for (let k = order + 1; k <= j; k++) matrix[row + k] -= factor * matrix[rowStart(k) + order];
      }
      squares[order] = matrix[matrix.length - 1];
    }
    return squares;
  }
}

const rowStart = (row: number) => (row * (row + 1)) >> 1;
