import type { Expression, Field } from "../../syntax/tree";
import { applyPrefix } from "../../values/operators";
import { isInteger, LONG64 } from "../../values/types";
import { compileField, compileIndex, compileTarget, compileVariable, valueOf } from "./access";
import { compileAssignment } from "./assignments";
import { compileBinary } from "./binary";
import { compileFunctionCall, compileMethodCall, withoutWaiting } from "./calls";
import type { Compiler } from "./compiler";
import type { Evaluate } from "../frames/frame";
import { compileArray, compileStructure, numberLiteral } from "./literals";
import { NULL, ObjectReference, type Value } from "../../values/values";
import { instanceIn } from "../objects";

export function compileExpression(compiler: Compiler, node: Expression): Evaluate {
  switch (node.kind) {
    case "string":
      return () => node.value;
    case "number": {
      // An integer that we cannot hold is an error only if the program reaches it.
      if (node.value > Number.MAX_SAFE_INTEGER && isInteger(node.type ?? LONG64))
        return () => numberLiteral(compiler, node);
      const constant = numberLiteral(compiler, node);
      return () => constant;
    }
    case "variable":
      return compileVariable(compiler, node);
    case "system":
      return () => compiler.runtime.system.read(node.name);
    case "group":
      return compiler.expression(node.inner);
    case "array":
      return compileArray(compiler, node);
    case "structure":
      return compileStructure(compiler, node);
    case "unary": {
      const operand = compiler.expression(node.operand);
      return (frame) => applyPrefix(node.operator, operand(frame));
    }
    case "dereference": {
      const target = compileTarget(compiler, node.pointer);
      return (frame) => valueOf(target(frame), frame);
    }
    case "binary":
      return compileBinary(compiler, node);
    case "conditional": {
      const [test, yes, no] = [
        compiler.condition(node.test),
        compiler.expression(node.yes),
        compiler.expression(node.no),
      ];
      return (frame) => (test(frame) ? yes(frame) : no(frame));
    }
    case "index":
      return compileIndex(compiler, node.base, node.subscripts);
    case "field":
      return node.parenthesized ? compileFieldOrMethod(compiler, node) : compileField(compiler, node);
    case "call":
      return withoutWaiting(compiler, node.name, compileFunctionCall(compiler, node));
    case "method":
      return withoutWaiting(compiler, node.name, compileMethodCall(compiler, node));
    case "assign": {
      const [assign, read] = [
        withoutWaiting(compiler, "The call", compileAssignment(compiler, node)),
        compiler.expression(node.target),
      ];
      return (frame) => {
        const oldValue = node.givesOldValue ? read(frame) : undefined;
        assign(frame);
        return oldValue ?? read(frame);
      };
    }
  }
}

/** `a.name(1)` calls a method if `a` is an object without such a field, and otherwise subscripts the field. */
function compileFieldOrMethod(compiler: Compiler, node: Field): Evaluate {
  const { tag: name, subscripts: args = [] } = node;
  if (typeof name !== "string" || args.some(({ kind }) => kind === "range")) return compileField(compiler, node);
  const evaluateBase = compiler.expression(node.base);
  let base: Value = NULL;
  const object: Expression = { kind: "group", inner: node.base };
  compiler.pinned.set(object, () => base);
  const readField = compileField(compiler, { ...node, base: object });
  const callMethod = compiler.expression({
    kind: "method",
    routineKind: "function",
    object,
    name,
    args,
    keywords: [],
    line: compiler.line,
  });
  return (frame) => {
    base = evaluateBase(frame);
    const isMethod = base instanceof ObjectReference && !instanceIn(base)?.fields?.tags.includes(name);
    return isMethod ? callMethod(frame) : readField(frame);
  };
}
