import type { Expression } from "../../syntax/tree";
import { isNonZero } from "../../values/convert";
import { applyOrDefer, evaluated, type Term } from "../../values/fusion";
import { matrixProduct } from "../../values/matrix-product";
import { operatorFor } from "../../values/operator-table";
import { SPARE_LEFT, SPARE_RIGHT } from "../../values/operators";
import { truth } from "../../values/values";
import type { Compiler } from "./compiler";
import type { Evaluate, Frame } from "../frames/frame";

type Binary = Extract<Expression, { kind: "binary" }>;

const NOT_BY_ELEMENT = ["&&", "||", "#", "##"];

export function withoutGroups(node: Expression): Expression {
  return node.kind === "group" ? withoutGroups(node.inner) : node;
}

/** Whether an array that the expression gives is new, so that nothing else holds it. Its structures may be shared. */
export function isFresh(node: Expression): boolean {
  return ["binary", "unary", "call", "method", "index", "array"].includes(withoutGroups(node).kind);
}

export function compileBinary(compiler: Compiler, node: Binary): Evaluate {
  if (!NOT_BY_ELEMENT.includes(node.operator)) {
    const term = compileTerm(compiler, node);
    return (frame) => evaluated(term(frame));
  }
  const [left, right] = [compiler.expression(node.left), compiler.expression(node.right)];
  if (node.operator === "&&") return (frame) => truth(isNonZero(left(frame)) && isNonZero(right(frame)));
  if (node.operator === "||") return (frame) => truth(isNonZero(left(frame)) || isNonZero(right(frame)));
  if (node.operator === "#") return (frame) => matrixProduct(left(frame), right(frame));
  return (frame) => {
    const first = left(frame);
    return matrixProduct(right(frame), first);
  };
}

function compileTerm(compiler: Compiler, written: Expression): (frame: Frame) => Term {
  const node = withoutGroups(written);
  if (node.kind !== "binary" || NOT_BY_ELEMENT.includes(node.operator) || compiler.pinned.has(written))
    return compiler.expression(written);
  const operator = operatorFor(node.operator);
  const spare = (isFresh(node.left) ? SPARE_LEFT : 0) | (isFresh(node.right) ? SPARE_RIGHT : 0);
  const left = compileTerm(compiler, node.left);
  const effectsBefore = compiler.effects;
  const right = compileTerm(compiler, node.right);
  // A call on the right might change an array that the left has yet to read.
  if (compiler.effects > effectsBefore)
    return (frame) => applyOrDefer(operator, evaluated(left(frame)), right(frame), spare);
  return (frame) => applyOrDefer(operator, left(frame), right(frame), spare);
}
