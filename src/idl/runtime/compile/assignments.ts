import type { Assignment, Expression, Field, Subscript } from "../../syntax/tree";
import { nodesOf } from "../../syntax/walk";
import { withOwnStructures } from "../../values/concatenate";
import { writeField } from "../../values/structures";
import { writeSubscripted } from "../../values/subscripts";
import { copyOf, IdlArray, Scalar, type Value } from "../../values/values";
import { compileIndices, compileTag, compileTarget, scalarPosition, valueOf } from "./access";
import { withoutGroups } from "./binary";
import { compileFetch, compileFunctionCall, compileMethodCall } from "./calls";
import type { Compiler } from "./compiler";
import type { Frame } from "../frames/frame";
import { fieldHolder } from "../objects";
import { andThen, Suspension, type Eventually } from "../frames/signals";

type Store = (frame: Frame, value: Value) => void;

export function compileAssignment(
  compiler: Compiler,
  { target, operator, value }: Assignment,
): (frame: Frame) => Eventually<undefined> {
  const varying = operator === undefined ? [] : varyingSubscripts(target).filter((node) => !compiler.pinned.has(node));
  if (varying.length > 0) return withPinned(compiler, [value, ...varying], { kind: "assign", target, operator, value });
  const store = compileStore(compiler, target);
  if (operator === undefined && (value.kind === "call" || value.kind === "method")) {
    const call = value.kind === "call" ? compileFunctionCall(compiler, value) : compileMethodCall(compiler, value);
    const finish = (frame: Frame, result: Value) => void store(frame, withOwnStructures(result));
    return (frame) => {
      const result = call(frame);
      return result instanceof Suspension
        ? andThen(result, (settled) => finish(frame, settled))
        : finish(frame, result);
    };
  }
  // Elements and fields copy what they are given themselves.
  const keepsValue = ["variable", "dereference", "system"].includes(withoutGroups(target).kind);
  const result: Expression = operator === undefined ? value : { kind: "binary", operator, left: target, right: value };
  const evaluate = keepsValue ? compiler.owned(result) : compiler.expression(result);
  return (frame) => void store(frame, evaluate(frame));
}

/** The subscripts of a target that might not give the same value twice. */
function varyingSubscripts(target: Expression): Expression[] {
  const node = withoutGroups(target);
  if (node.kind === "dereference") return varyingSubscripts(node.pointer);
  if (node.kind !== "call" && node.kind !== "index" && node.kind !== "field") return [];
  const own = (node.kind === "call" ? node.args : (node.subscripts ?? []))
    .flatMap((part) => (part.kind === "range" ? [part.first, part.last, part.step].flatMap((end) => end ?? []) : part))
    .filter((part) => nodesOf([part]).some(({ kind }) => kind === "call" || kind === "assign"));
  return node.kind === "call" ? own : [...varyingSubscripts(node.base), ...own];
}

/** `counts[pick()] += 1` reads and writes its target, but must call `pick` once. */
function withPinned(
  compiler: Compiler,
  parts: readonly Expression[],
  assignment: Assignment,
): (frame: Frame) => Eventually<undefined> {
  const evaluators = parts.map((part) => compiler.expression(part));
  let values: Value[] = [];
  parts.forEach((part, i) => compiler.pinned.set(part, () => values[i]));
  const assign = compileAssignment(compiler, assignment);
  return (frame) => {
    values = evaluators.map((evaluate) => evaluate(frame));
    return assign(frame);
  };
}

function compileStore(compiler: Compiler, target: Expression): Store {
  const fetch = compileFetch(compiler, target);
  if (fetch) return (frame, value) => (fetch(frame).value = copyOf(value));
  switch (target.kind) {
    case "variable": {
      const slot = compiler.slotOf(target);
      return (frame, value) => (frame.variables[slot].value = value);
    }
    case "system":
      return (_, value) => compiler.runtime.system.write(target.name, value);
    case "group":
      return compileStore(compiler, target.inner);
    case "dereference": {
      const evaluate = compileTarget(compiler, target.pointer);
      return (frame, value) => (evaluate(frame).value = value);
    }
    case "index":
      return compileElementStore(compiler, target.base, target.subscripts);
    case "field":
      return compileFieldStore(compiler, target);
    case "call":
      if (target.keywords.length === 0 && target.args.length > 0)
        return compileElementStore(compiler, target.variable, target.args);
  }
  throw compiler.error(
    "The left of '=' cannot be assigned to.",
    "Assign to a variable, an element, a field or *pointer.",
  );
}

function compileElementStore(compiler: Compiler, base: Expression, subscripts: readonly Subscript[]): Store {
  const [read, writeBack] = [compiler.expression(base), compileStore(compiler, base)];
  const evaluateIndices = compileIndices(compiler, subscripts);
  // Only a variable is sure to hand out the array itself.
  const isLive = withoutGroups(base).kind === "variable";
  return (frame, value) => {
    const array = read(frame);
    const indices = evaluateIndices(frame, array);
    if (isLive && value instanceof Scalar && array instanceof IdlArray && value.type === array.type) {
      const position = scalarPosition(array, indices);
      if (position >= 0) return array.put(position, value);
    }
    const updated = writeSubscripted(array, indices, value);
    if (updated !== array || !isLive) writeBack(frame, updated);
  };
}

function compileFieldStore(compiler: Compiler, node: Field): Store {
  const fetch = compileFetch(compiler, node.base);
  const read = fetch ? (frame: Frame) => valueOf(fetch(frame), frame) : compiler.expression(node.base);
  const evaluateTag = compileTag(compiler, node);
  const evaluateIndices = node.subscripts && compileIndices(compiler, node.subscripts);
  return (frame, value) => {
    const base = fieldHolder(read(frame), frame);
    writeField(base, evaluateTag(frame, base), evaluateIndices?.(frame), value);
  };
}
