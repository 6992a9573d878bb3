const DEPENDENT = 1e-11; // A column this much shortened by the earlier ones adds only rounding error.

export interface LinearFit {
  readonly coefficients: Float64Array;
  /** The data less the fit. */
  readonly residuals: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor·source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/**
 * The coefficients that minimise |y − Σ cₖ·columnₖ|², by modified Gram-Schmidt. All values must be finite.
 * Undefined if the columns are not independent.
 */
export function leastSquares(columns: readonly ArrayLike<number>[], y: ArrayLike<number>): LinearFit | undefined {
  const basis = columns.map((column) => new Float64Array(column));
  const squaresBefore = basis.map((column) => dot(column, column));
  const residuals = new Float64Array(y);
  const overlaps = basis.map(() => new Float64Array(basis.length));
  const coefficients = new Float64Array(basis.length);
  for (const [k, column] of basis.entries()) {
    const squares = dot(column, column);
    if (!(squares > DEPENDENT ** 2 * squaresBefore[k])) return undefined;
    for (let later = k + 1; later < basis.length; later++) {
      overlaps[k][later] = dot(column, basis[later]) / squares;
      addScaled(basis[later], -overlaps[k][later], column);
    }
    coefficients[k] = dot(column, residuals) / squares;
    addScaled(residuals, -coefficients[k], column);
  }
  for (let k = basis.length - 1; k >= 0; k--) coefficients[k] -= dot(overlaps[k], coefficients);
  return { coefficients, residuals };
}
