// Arithmetic that only typed lines have. It is pinned onto a line's nodes, so that files and routines pay nothing for it.
import { UserError } from "../../support/user-error";
import type { Compiler } from "../runtime/compile/compiler";
import type { Expression } from "../syntax/tree";
import type { Node } from "../syntax/walk";
import { convert } from "../values/convert";
import { matrixProduct } from "../values/matrix-product";
import { operatorFor } from "../values/operator-table";
import { applyOperator } from "../values/operators";
import { DOUBLE, FLOAT, isInteger } from "../values/types";
import { IdlArray, long, scalar, Scalar, typeOf, type Value } from "../values/values";

type Binary = Extract<Expression, { kind: "binary" }>;

export const ARITHMETIC = ["+", "-", "*", "/", "^"];
/** The functions that would make a float of a whole number. */
const REAL_FUNCTIONS =
  /^(a?(sin|cos|tan)|sinh|cosh|tanh|sqrt|exp|alog\d*|erfc?|errorf|gaussint|(ln)?gamma|total|mean|avg|median|variance|stdd?ev|moment)$/;

export const isWhole = (value: Value) => isInteger(typeOf(value));

/** Whole numbers as doubles; anything else as it is. */
export const widened = (value: Value): Value => (isWhole(value) ? convert(value, DOUBLE) : value);

/** A scalar that is a whole number as a long, which subscripts, `ishft` and `strtrim` expect. */
export function longIfWhole(value: Value): Value {
  return value instanceof Scalar && value.type === DOUBLE && value.value === (value.value | 0)
    ? long(value.value)
    : value;
}

export function pinBinary(compiler: Compiler, node: Binary, operate: (left: Value, right: Value) => Value): void {
  const left = compiler.expression(node.left);
  const right = compiler.expression(node.right);
  compiler.pinned.set(node, (frame) => operate(left(frame), right(frame)));
}

/** `x = 5 # flux` is a Python comment that IDL reads as a matrix product. */
export function pinMatrixProduct(compiler: Compiler, node: Node): void {
  if (node.kind !== "binary" || node.operator !== "#") return;
  pinBinary(compiler, node, (left, right) => {
    if (left instanceof IdlArray && right instanceof IdlArray) return matrixProduct(left, right);
    throw new UserError(
      "# is the matrix product, and needs two arrays.",
      "Start a comment with ; and multiply with *.",
    );
  });
}

/** Computes as a calculator does: in double precision, where whole numbers neither truncate nor wrap. */
export function pinCalculatorArithmetic(compiler: Compiler, node: Node): void {
  if (node.kind === "number" && (node.type === FLOAT || (node.type === undefined && !node.unsigned))) {
    const value = scalar(DOUBLE, node.value);
    const constant = node.type === FLOAT ? value : longIfWhole(value);
    compiler.pinned.set(node, () => constant);
  } else if (node.kind === "binary" && ARITHMETIC.includes(node.operator)) {
    const operator = operatorFor(node.operator);
    pinBinary(compiler, node, (left, right) => {
      if (left instanceof IdlArray && right instanceof IdlArray && left.data.length !== right.data.length) {
        throw new UserError(
          `${node.operator} works element by element, but the arrays have ${left.data.length} and ${right.data.length} elements.`,
          "Cut one to the other's length, or join them with [a, b].",
        );
      }
      const result = applyOperator(operator, widened(left), widened(right));
      return isWhole(left) && isWhole(right) ? longIfWhole(result) : result;
    });
  } else if (node.kind === "call" && REAL_FUNCTIONS.test(node.name) && node.args[0]?.kind !== "range") {
    for (const argument of node.args.slice(0, 1) as Expression[]) {
      const evaluate = compiler.expression(argument);
      compiler.pinned.set(argument, (frame) => widened(evaluate(frame)));
    }
  }
}
