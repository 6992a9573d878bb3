// IDL's arrays as matrices. The first subscript is the column, unless /column is set.
import { Matrix } from "ml-matrix";
import type { Call } from "../builtins/builtin";
import type { TypeCode } from "../values/types";
import { dimsOf, fromNumbers, type Value } from "../values/values";
import { doubles } from "./arguments";

export function matrixAt(call: Call, position: number): Matrix {
  const [columns = 1, rows = 1, ...more] = dimsOf(call.value(position));
  if (more.length > 0) throw call.error("it needs an array of two dimensions.");
  const matrix = Matrix.from1DArray(rows, columns, doubles(call, position));
  return call.flag("column") ? matrix.transpose() : matrix;
}

export function squareAt(call: Call, position: number): Matrix {
  const matrix = matrixAt(call, position);
  if (matrix.isSquare()) return matrix;
  throw call.error("it needs a square array.");
}

/** The right-hand side of equations with this many rows. */
export function columnAt(call: Call, position: number, rows: number): Matrix {
  const values = doubles(call, position);
  if (values.length === rows) return Matrix.columnVector(values);
  throw call.error(`the vector needs ${rows} elements, not ${values.length}.`);
}

export function fromMatrix(call: Call, type: TypeCode, matrix: Matrix): Value {
  const stored = call.flag("column") ? matrix.transpose() : matrix;
  return fromNumbers(type, stored.to1DArray(), [stored.columns, stored.rows]);
}
