import type * as acorn from "acorn";
import * as walk from "acorn-walk";

/** What the checks and edits need to know of the session. */
export interface KnownNames {
  isCommand(name: string): boolean;
  /** A command that gives no value, and that no variable hides. */
  isProcedure(name: string): boolean;
  isVariable(name: string): boolean;
  isDeclaredInTypeScript(name: string): boolean;
}

const EFFECTS = /^(Call|New|Assignment|Update|Await|Yield|Import|TaggedTemplate)Expression$/;

export function withoutParentheses(node: acorn.AnyNode): acorn.AnyNode {
  return node.type === "ParenthesizedExpression" ? withoutParentheses(node.expression) : node;
}

/** Whether evaluating it changes nothing, so that it may be evaluated twice, and is useless if its value is dropped. */
export function isPure(node: acorn.AnyNode): boolean {
  let pure = true;
  walk.full(node, (inner) => {
    if (EFFECTS.test(inner.type) || (inner.type === "UnaryExpression" && inner.operator === "delete")) pure = false;
  });
  return pure;
}

export function isNumber(node: acorn.AnyNode): node is acorn.Literal & { value: number; raw: string } {
  return node.type === "Literal" && typeof node.value === "number";
}

/** An argument written `name=value`. */
export function isKeyword(node: acorn.AnyNode): node is acorn.AssignmentExpression & { left: acorn.Identifier } {
  return node.type === "AssignmentExpression" && node.operator === "=" && node.left.type === "Identifier";
}

export function callsCommand({ callee }: acorn.CallExpression, known: KnownNames): boolean {
  if (callee.type === "Identifier") return known.isCommand(callee.name);
  return callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.name === "procs";
}
