import { EigenvalueDecomposition, LuDecomposition, SingularValueDecomposition } from "ml-matrix";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { alongside, doubles, fromRows, requireFinite, resultType } from "../../numerics/arguments";
import { columnAt, matrixAt, squareAt } from "../../numerics/matrices";
import { widerType } from "../../values/types";
import { dimsOf, fromNumbers, scalar, typeOf, type Value } from "../../values/values";

/** lnorm=0 is the infinity norm, which is the default for a matrix. */
function norm(call: Call): number {
  if (dimsOf(call.value(0)).length < 2) {
    const sizes = doubles(call, 0).map(Math.abs);
    const power = call.number("lnorm", 2);
    if (power === 0) return sizes.reduce((a, b) => Math.max(a, b));
    return sizes.reduce((sum, size) => sum + size ** power, 0) ** (1 / power);
  }
  const matrix = matrixAt(call, 0);
  const kind = call.number("lnorm", 0);
  if (kind === 0 || kind === 1) return Math.max(...matrix.abs().sum(kind === 0 ? "row" : "column"));
  if (kind !== 2) throw call.error("for a matrix, lnorm must be 0, 1 or 2.");
  requireFinite(call, doubles(call, 0));
  return new SingularValueDecomposition(matrix, { autoTranspose: true }).norm2;
}

/** Largest first, with each eigenvector as a row. */
function symmetricEigenvalues(call: Call): Value {
  const matrix = squareAt(call, 0);
  requireFinite(call, doubles(call, 0));
  if (!matrix.isSymmetric()) throw call.error("it needs a symmetric array.");
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix);
  const rank = (k: number) => (call.flag("absolute") ? Math.abs(realEigenvalues[k]) : realEigenvalues[k]);
  const order = [...realEigenvalues.keys()].sort((a, b) => (call.flag("ascending") ? 1 : -1) * (rank(a) - rank(b)));
  const type = resultType(call, 0);
  call.give("eigenvectors", () =>
    fromRows(
      type,
      order.map((k) => eigenvectorMatrix.getColumn(k)),
    ),
  );
  return fromNumbers(
    type,
    order.map((k) => realEigenvalues[k]),
  );
}

export const routines = (): Declaration[] => [
  func("determ(array, /check, /double)", (call) =>
    scalar(resultType(call, 0), new LuDecomposition(squareAt(call, 0)).determinant),
  ),
  func("trace(array, /double)", (call) => scalar(resultType(call, 0), squareAt(call, 0).trace())),
  func("norm(array, lnorm=, /double)", (call) => scalar(resultType(call, 0), norm(call))),
  func("eigenql(array, eigenvectors=, /absolute, /ascending, /double)", symmetricEigenvalues),
  func("cramer(array, b, /double)", (call) => {
    const matrix = squareAt(call, 0);
    const factors = new LuDecomposition(matrix);
    if (factors.isSingular()) throw call.error("the array is singular.");
    return fromNumbers(resultType(call, 0, 1), factors.solve(columnAt(call, 1, matrix.rows)).to1DArray());
  }),
  func("crossp(a, b)", (call) => {
    const [a, b] = alongside(call, [0, 1]);
    if (a.length !== 3) throw call.error("each vector needs 3 elements.");
    const product = a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
    return fromNumbers(widerType(typeOf(call.value(0)), typeOf(call.value(1))), product);
  }),
];
