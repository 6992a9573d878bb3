import { UserError } from "../../support/user-error";
import { convert } from "./convert";
import { STRUCT, widerType, type Numbers } from "./types";
import {
  allocate,
  copyOf,
  countOf,
  describe,
  dimsOf,
  IdlArray,
  NULL,
  productOf,
  Structure,
  typeOf,
  type Element,
  type Value,
} from "./values";

/** Copies `count` elements between arrays of one type. */
export function copyRun(from: IdlArray, start: number, to: IdlArray, position: number, count: number): void {
  if (!Array.isArray(from.data) && count > 16)
    (to.data as Numbers).set(from.data.subarray(start, start + count), position);
  else for (let i = 0; i < count; i++) to.data[position + i] = from.data[start + i];
}

export function requireSameTags(model: Structure, other: Element): asserts other is Structure {
  const { tags } = model;
  if (other instanceof Structure && other.tags.join() === tags.join()) return;
  const fields = tags.slice(0, 8).join(", ");
  throw new UserError("Conflicting data structures.", `Both must be structures with the same fields (${fields}).`);
}

/** The types and shapes of the fields, in order. */
function layoutOf(value: Value | undefined): string {
  const first = value instanceof IdlArray ? value.at(0) : value;
  const fields = first instanceof Structure ? first.tags.map((tag) => layoutOf(first.get(tag))) : [];
  return `${typeOf(value)}[${dimsOf(value)}]{${fields}}`;
}

/**
 * A structure that can stand beside the model, or in its place. As in IDL, anonymous structures whose fields agree in
 * type and shape need not agree in their names, and take the model's.
 */
export function conformed(model: Structure, other: Element): Structure {
  if (other instanceof Structure && other.tags.join() === model.tags.join()) return other;
  const areAnonymous = other instanceof Structure && model.name === "" && other.name === "";
  if (!areAnonymous || layoutOf(other) !== layoutOf(model)) requireSameTags(model, other);
  const renamed = model.copy();
  const given = other as Structure;
  model.tags.forEach((tag, i) => renamed.set(tag, copyOf(given.get(given.tags[i]) as Value)));
  return renamed;
}

/** Conforms the structures of one part: `run` of them at `position`, and again after every `stride`. */
function conformFrom(array: IdlArray, position: number, run: number, stride: number): void {
  const model = array.at(0) as Structure;
  if (conformed(model, array.at(position)) === array.at(position)) return;
  for (let start = position; start < array.data.length; start += stride) {
    for (let i = start; i < start + run; i++) array.put(i, conformed(model, array.at(i)));
  }
}

/** Joins values along an axis, counted from 0, in their widest type. Structures are shared, not copied. */
export function concatenate(values: readonly Value[], axis: number): Value {
  const parts = values.filter((value) => value !== NULL);
  if (parts.length === 0) return NULL;
  const type = parts.map(typeOf).reduce(widerType);
  const rank = parts.reduce((highest, part) => Math.max(highest, dimsOf(part).length), axis + 1);
  const sizeOf = (part: Value, dimension: number) => dimsOf(part)[dimension] ?? 1;
  const dims = Array.from({ length: rank }, (_, dimension) => sizeOf(parts[0], dimension));
  const misfit = parts.find((part) =>
    dims.some((size, dimension) => dimension !== axis && sizeOf(part, dimension) !== size),
  );
  if (misfit !== undefined) {
    throw new UserError(
      `Cannot join ${describe(parts[0])} and ${describe(misfit)}.`,
      "Their other dimensions must agree.",
    );
  }
  dims[axis] = parts.reduce((sum, part) => sum + sizeOf(part, axis), 0);

  const result = allocate(type, dims);
  const repeats = productOf(dims.slice(axis + 1));
  const stride = result.data.length / repeats;
  let position = 0;
  for (const part of parts) {
    const converted = convert(part, type);
    const run = countOf(converted) / repeats;
    if (!(converted instanceof IdlArray)) result.put(position, converted as Element);
    else for (let i = 0; i < repeats; i++) copyRun(converted, i * run, result, position + i * stride, run);
    if (type === STRUCT) conformFrom(result, position, run, stride);
    position += run;
  }
  return result;
}

/** A fresh value as it is, unless it holds structures, which may be shared. */
export function withOwnStructures(value: Value): Value {
  return typeOf(value) === STRUCT ? copyOf(value) : value;
}
