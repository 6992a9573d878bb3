// Reading variables, pointers, subscripts and fields.
import { didYouMean } from "../../../support/names";
import { UserError } from "../../../support/user-error";
import type { Expression, Field, Subscript, VariableName } from "../../syntax/tree";
import { single, toNumber } from "../../values/convert";
import { fromHost } from "../../values/host";
import { readField, structuresIn } from "../../values/structures";
import { positionOf, readSubscripted, requireIndicesInRange, Slice, type Index } from "../../values/subscripts";
import { STRUCT } from "../../values/types";
import {
  countOf,
  describe,
  IdlArray,
  long,
  NULL,
  ObjectReference,
  Reference,
  Scalar,
  typeOf,
  type Value,
  type Variable,
} from "../../values/values";
import type { Compiler } from "./compiler";
import type { Evaluate, Frame } from "../frames/frame";
import { memberOf } from "../methods";
import { fieldHolder } from "../objects";

function undefinedVariable(name: string, frame: Frame): UserError {
  if (name.startsWith("*"))
    return new UserError("The pointer points to no data.", "Fill it first; an empty container has none.");
  const defined = frame.scope.names.filter((_, slot) => frame.variables[slot]?.value !== undefined);
  return new UserError(
    `Variable ${name} is undefined.`,
    `${didYouMean(name, defined)}Assign it first; text needs quotes.`,
  );
}

export function valueOf(variable: Variable, frame: Frame): Value {
  const { value } = variable;
  if (value === undefined) throw undefinedVariable(variable.name, frame);
  return value;
}

export function compileVariable(compiler: Compiler, node: VariableName): Evaluate {
  const slot = compiler.slotOf(node);
  return (frame) => {
    const { value } = frame.variables[slot];
    if (value !== undefined) return value;
    if (node.name === "g" && !frame.carriesOn) return compiler.runtime.system.read("g");
    throw undefinedVariable(node.name, frame);
  };
}

export function compileTarget(compiler: Compiler, pointer: Expression): (frame: Frame) => Variable {
  const evaluate = compiler.expression(pointer);
  return (frame) => {
    const value = evaluate(frame);
    const reference = value instanceof IdlArray && value.data.length === 1 ? single(value) : value;
    if (!(reference instanceof Reference)) {
      throw new UserError(
        `* needs one pointer, not ${describe(value)}.`,
        "To subscript what p points to, write (*p)[i]; a power is ^.",
      );
    }
    if (!reference.target) throw new UserError("The pointer is null or has been freed.", "Test it with ptr_valid.");
    return reference.target;
  };
}

function compileSubscript(compiler: Compiler, subscript: Subscript): (frame: Frame) => Index {
  if (subscript.kind !== "range") return compiler.expression(subscript);
  const [first, last, step] = [subscript.first, subscript.last, subscript.step].map(
    (end) => end && compiler.expression(end),
  );
  return (frame) =>
    new Slice(first ? toNumber(first(frame)) : 0, last ? toNumber(last(frame)) : -1, step ? toNumber(step(frame)) : 1);
}

/** The subscripted value is needed only to refuse stray indices under strictarrsubs. */
export function compileIndices(
  compiler: Compiler,
  subscripts: readonly Subscript[],
): (frame: Frame, value?: Value) => Index[] {
  const parts = subscripts.map((subscript) => compileSubscript(compiler, subscript));
  const strict = compiler.has("strictarrsubs");
  return (frame, value) => {
    const indices = parts.map((part) => part(frame));
    if (strict && value !== undefined) requireIndicesInRange(value, indices);
    return indices;
  };
}

/** The flat position that one or two scalar subscripts choose; -1 for any other subscripts. */
export function scalarPosition({ data, dims }: IdlArray, indices: readonly Index[]): number {
  const first = indices[0];
  if (!(first instanceof Scalar)) return -1;
  if (indices.length === 1) return positionOf(first.value, data.length);
  const second = indices[1];
  if (indices.length !== 2 || dims.length !== 2 || !(second instanceof Scalar)) return -1;
  return positionOf(first.value, dims[0]) + dims[0] * positionOf(second.value, dims[1]);
}

export function compileIndex(compiler: Compiler, base: Expression, subscripts: readonly Subscript[]): Evaluate {
  const evaluate = compiler.expression(base);
  const evaluateIndices = compileIndices(compiler, subscripts);
  return (frame) => {
    const value = evaluate(frame);
    const indices = evaluateIndices(frame, value);
    const position = value instanceof IdlArray ? scalarPosition(value, indices) : -1;
    return position >= 0 ? (value as IdlArray).at(position) : readSubscripted(value, indices);
  };
}

export function compileTag(compiler: Compiler, { tag }: Field): (frame: Frame, base: Value) => string {
  if (typeof tag === "string") return () => tag;
  const evaluate = compiler.expression(tag);
  return (frame, base) => {
    const { tags } = structuresIn(base)[0];
    return tags[positionOf(toNumber(evaluate(frame)), tags.length)];
  };
}

export function compileField(compiler: Compiler, node: Field): Evaluate {
  const evaluate = compiler.expression(node.base);
  const evaluateTag = compileTag(compiler, node);
  const evaluateIndices = node.subscripts && compileIndices(compiler, node.subscripts);
  return (frame) => {
    const base = fieldHolder(evaluate(frame), frame);
    const tag = evaluateTag(frame, base);
    const indices = evaluateIndices?.(frame);
    if (tag === "length" && typeOf(base) !== STRUCT && !(base instanceof ObjectReference)) return long(countOf(base));
    if (!(base instanceof ObjectReference)) return readField(base, tag, indices);
    const member = fromHost(memberOf(base, tag)) ?? NULL;
    return indices ? readSubscripted(member, indices) : member;
  };
}
