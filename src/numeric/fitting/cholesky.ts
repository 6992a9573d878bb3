const SINGULAR = 1e-14;

/** A solver of A·x = b for a symmetric matrix, of which the lower triangle is read. Undefined if A is singular. */
export function choleskySolver(matrix: readonly Float64Array[]): ((b: Float64Array) => Float64Array) | undefined {
  const lower = matrix.map((row) => row.slice());
  for (let i = 0; i < lower.length; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = lower[i][j];
      for (let k = 0; k < j; k++) sum -= lower[i][k] * lower[j][k];
      if (j === i && !(sum > SINGULAR * matrix[i][i])) return undefined;
      lower[i][j] = j === i ? Math.sqrt(sum) : sum / lower[j][j];
    }
  }
  return (b) => {
    const x = b.slice();
    for (let i = 0; i < x.length; i++) {
      const row = lower[i];
      let sum = x[i];
      for (let k = 0; k < i; k++) sum -= row[k] * x[k];
      x[i] = sum / row[i];
    }
    // The way back goes along the rows too, since reading down a column of a large matrix is many times slower.
    for (let i = x.length - 1; i >= 0; i--) {
      const row = lower[i];
      const known = (x[i] /= row[i]);
      for (let k = 0; k < i; k++) x[k] -= row[k] * known;
    }
    return x;
  };
}
