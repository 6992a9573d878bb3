import { CholeskyDecomposition, LuDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { fromNumbers, long, longs, scalar, type Value } from "../values/values";
import { doubles, requireFinite, resultType } from "./arguments";
import { columnAt, fromMatrix, matrixAt, squareAt } from "./matrices";

/** Gives the status 1 for a singular matrix if the caller asks for a status, and otherwise refuses it. */
function factorsOf(call: Call, statusKey: number | string): LuDecomposition {
  const factors = new LuDecomposition(squareAt(call, 0));
  call.give(statusKey, () => long(+factors.isSingular()));
  if (!factors.isSingular() || call.variable(statusKey)) return factors;
  throw call.error("the array is singular.", "Give a status argument to test for it.");
}

function solved(factors: LuDecomposition, right: Matrix): Matrix {
  return factors.isSingular() ? right.clone().fill(NaN) : factors.solve(right);
}

function invert(call: Call, statusKey: number | string): Value {
  const factors = factorsOf(call, statusKey);
  return fromMatrix(call, resultType(call, 0), solved(factors, Matrix.eye(factors.pivotPermutationVector.length)));
}

/** Replaces the array by L and U together, and gives the row that each one was swapped with, counted from `base`. */
function decompose(call: Call, base: number): void {
  const factors = factorsOf(call, "status");
  const order = factors.pivotPermutationVector;
  const rows = order.map((_, row) => row);
  const swaps = order.map((wanted, row) => {
    const other = rows.indexOf(wanted);
    [rows[row], rows[other]] = [rows[other], rows[row]];
    return other;
  });
  const both = factors.lowerTriangularMatrix.sub(Matrix.eye(order.length)).add(factors.upperTriangularMatrix);
  call.give(0, () => fromMatrix(call, resultType(call, 0), both));
  call.give(1, () => longs(swaps.map((row) => row + base)));
  call.give("interchanges", () => long((-1) ** swaps.filter((other, row) => other !== row).length));
}

/** Solves L·U·x = b in place, from the elements below and above the diagonal and each factor's diagonal. */
function substitute(x: number[], lower: (i: number, j: number) => number, upper: typeof lower): number[] {
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) x[i] -= lower(i, j) * x[j];
    x[i] /= lower(i, i);
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < x.length; j++) x[i] -= upper(i, j) * x[j];
    x[i] /= upper(i, i);
  }
  return x;
}

function solveDecomposed(call: Call, base: number): Value {
  const both = squareAt(call, 0);
  const swaps = columnAt(call, 1, both.rows).sub(base).to1DArray();
  const x = columnAt(call, 2, both.rows).to1DArray();
  if (swaps.some((row) => !(row in x))) throw call.error("the index is not that of this array's decomposition.");
  swaps.forEach((other, row) => ([x[row], x[other]] = [x[other], x[row]]));
  const lower = (i: number, j: number) => (i === j ? 1 : both.get(i, j));
  return fromNumbers(
    resultType(call, 0, 2),
    substitute(x, lower, (i, j) => both.get(i, j)),
  );
}

function cholesky(call: Call): void {
  const matrix = squareAt(call, 0);
  const symmetric = matrix.clone().apply(function (this: Matrix, i, j) {
    this.set(i, j, matrix.get(Math.min(i, j), Math.max(i, j)));
  });
  const factors = new CholeskyDecomposition(symmetric);
  if (!factors.isPositiveDefinite()) throw call.error("the array is not positive definite.");
  const lower = factors.lowerTriangularMatrix;
  for (let i = 0; i < matrix.rows; i++) for (let j = 0; j < i; j++) matrix.set(i, j, lower.get(i, j));
  const type = resultType(call, 0);
  call.give(0, () => fromMatrix(call, type, matrix));
  call.give(1, () => fromNumbers(type, lower.diag()));
}

function solveCholesky(call: Call): Value {
  const matrix = squareAt(call, 0);
  const [diagonal, x] = [1, 2].map((position) => columnAt(call, position, matrix.rows).to1DArray());
  const lower = (i: number, j: number) => (i === j ? diagonal[i] : matrix.get(i, j));
  return fromNumbers(
    resultType(call, 0, 2),
    substitute(x, lower, (i, j) => lower(j, i)),
  );
}

function singularValuesOf(call: Call, matrix = matrixAt(call, 0)): SingularValueDecomposition {
  requireFinite(call, doubles(call, 0));
  return new SingularValueDecomposition(matrix, { autoTranspose: true });
}

function giveSingularValues(call: Call): void {
  const { diagonal, leftSingularVectors, rightSingularVectors } = singularValuesOf(call);
  const type = resultType(call, 0);
  call.give(1, () => fromNumbers(type, diagonal));
  call.give(2, () => fromMatrix(call, type, leftSingularVectors));
  call.give(3, () => fromMatrix(call, type, rightSingularVectors));
}

/** A singular value of 0 drops its term. */
function solveBySingularValues(call: Call): Value {
  const left = matrixAt(call, 0);
  const right = matrixAt(call, 2);
  if (left.columns !== right.columns) throw call.error("u and v do not belong together.");
  const inverses = columnAt(call, 1, left.columns)
    .to1DArray()
    .map((value) => (value === 0 ? 0 : 1 / value));
  const projected = left
    .transpose()
    .mmul(columnAt(call, 3, left.rows))
    .mulColumnVector(inverses);
  return fromNumbers(resultType(call, 0, 3), right.mmul(projected).to1DArray());
}

export const routines = (): Declaration[] => [
  func("invert(array, [status], /double)", (call) => invert(call, 1)),
  func("la_invert(array, status=, /double)", (call) => invert(call, "status")),
  func("la_determ(array, /double)", (call) =>
    scalar(resultType(call, 0), new LuDecomposition(squareAt(call, 0)).determinant),
  ),
  procedure("ludc, array, index, /column, /double, interchanges=", (call) => decompose(call, 0)),
  func("lusol(array, index, b, /column, /double)", (call) => solveDecomposed(call, 0)),
  procedure("la_ludc, array, index, /double, interchanges=, status=", (call) => decompose(call, 1)),
  func("la_lusol(array, index, b, /double)", (call) => solveDecomposed(call, 1)),
  procedure("choldc, array, diagonal, /double", cholesky),
  func("cholsol(array, diagonal, b, /double)", solveCholesky),
  procedure("svdc, array, w, u, v, /column, /double", giveSingularValues),
  procedure("la_svd, array, w, u, v, /double", giveSingularValues),
  func("svsol(u, w, v, b, /column, /double)", solveBySingularValues),
  func("la_linear_equation(array, b, status=, /double)", (call) => {
    const factors = factorsOf(call, "status");
    const right = columnAt(call, 1, factors.pivotPermutationVector.length);
    return fromNumbers(resultType(call, 0, 1), solved(factors, right).to1DArray());
  }),
  func("la_least_squares(array, b, /double)", (call) => {
    const matrix = matrixAt(call, 0);
    const x = singularValuesOf(call, matrix)
      .inverse()
      .mmul(columnAt(call, 1, matrix.rows));
    return fromNumbers(resultType(call, 0, 1), x.to1DArray());
  }),
];
