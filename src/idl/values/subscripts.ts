import { UserError } from "../../support/user-error";
import { conformed, copyRun } from "./concatenate";
import { AssociatedFile } from "./associated-file";
import { collectionIn, itemsIn, List, type Collection } from "./collections";
import { convert, convertElement, numbersOf, toNumber } from "./convert";
import { LONG, STRUCT } from "./types";
import {
  allocate,
  asArray,
  countOf,
  describe,
  IdlArray,
  long,
  NULL,
  productOf,
  Structure,
  typeOf,
  unwrapped,
  type Element,
  type Value,
} from "./values";

/** `first:last:step`, both ends included. `*` is -1, the last element. */
export class Slice {
  constructor(
    readonly first: number,
    readonly last: number,
    readonly step: number,
  ) {}
}

export type Index = Value | Slice;

/** The elements that subscripts choose: `offsets`, or without them a run from `start`. */
interface Selection {
  readonly dims: readonly number[];
  readonly start: number;
  readonly offsets?: Int32Array;
}

function outOfRange(subscript: string | number, size: number): UserError {
  return new UserError(`Subscript ${subscript} is out of range.`, `It must be from 0 to ${size - 1}.`);
}

/** Negative subscripts count from the end. */
export function positionOf(subscript: number, size: number): number {
  const whole = Math.trunc(subscript);
  const position = whole < 0 ? whole + size : whole;
  if (position >= 0 && position < size) return position;
  throw outOfRange(subscript, size);
}

function selectAlong(index: Index, size: number): Selection {
  if (index instanceof Slice) {
    const [first, last, step] = [positionOf(index.first, size), positionOf(index.last, size), Math.trunc(index.step)];
    const count = Math.floor((last - first) / step) + 1;
    if (!(count >= 1 && count <= size)) {
      throw new UserError(
        `The range ${first}:${last}${step === 1 ? "" : `:${step}`} holds no element.`,
        "Put its ends in the order of its step.",
      );
    }
    if (step === 1) return { dims: [count], start: first };
    return { dims: [count], start: 0, offsets: new Int32Array(count).map((_, i) => first + i * step) };
  }
  if (!(index instanceof IdlArray)) return { dims: [], start: positionOf(toNumber(index), size) };
  const indices = numbersOf(index);
  const offsets = new Int32Array(indices.length);
  for (let i = 0; i < offsets.length; i++) offsets[i] = indices[i] >= size ? size - 1 : indices[i] > 0 ? indices[i] : 0;
  return { dims: index.dims, start: 0, offsets };
}

/** The size of the dimension that each subscript runs along. A lone subscript addresses the flat array. */
function sizesFor(array: IdlArray, count: number): number[] {
  return count === 1 ? [array.data.length] : Array.from({ length: count }, (_, axis) => array.dims[axis] ?? 1);
}

/** For `compile_opt strictarrsubs`, under which index arrays are not clipped. */
export function requireIndicesInRange(value: Value, indices: readonly Index[]): void {
  sizesFor(asArray(value), indices.length).forEach((size, axis) => {
    const index = indices[axis];
    const stray =
      index instanceof IdlArray ? numbersOf(index).find((position) => position < 0 || position >= size) : undefined;
    if (stray !== undefined) throw outOfRange(stray, size);
  });
}

function select(array: IdlArray, indices: readonly Index[]): Selection {
  if (indices.length === 1) return selectAlong(indices[0], array.data.length);
  const sizes = sizesFor(array, indices.length);
  const axes = indices.map((index, axis) => selectAlong(index, sizes[axis]));
  const strides = sizes.map((_, axis) => productOf(sizes.slice(0, axis)));
  const start = axes.reduce((sum, along, axis) => sum + along.start * strides[axis], 0);
  if (axes.every(({ dims }) => dims.length === 0)) return { dims: [], start };
  if (indices.every((index) => index instanceof IdlArray)) return selectPoints(axes, strides);

  const dims = axes.map((along) => productOf(along.dims));
  if (!axes.some((along) => along.offsets) && productOf(dims) === dims[0]) return { dims, start };
  const offsets = (allocate(LONG, dims).data as Int32Array).fill(start);
  let block = 1;
  axes.forEach((along, axis) => {
    // Backwards, because the first block is the pattern for the others.
    for (let k = dims[axis] - 1; k >= 0; k--) {
      const shift = (along.offsets ? along.offsets[k] : k) * strides[axis];
      for (let i = 0; i < block; i++) offsets[k * block + i] = offsets[i] + shift;
    }
    block *= dims[axis];
  });
  return { dims, start: 0, offsets };
}

/** When every subscript is an array, they pair up element by element. */
function selectPoints(axes: readonly Selection[], strides: readonly number[]): Selection {
  const offsets = new Int32Array(productOf(axes[0].dims));
  axes.forEach((along, axis) => {
    if (along.offsets?.length !== offsets.length) {
      throw new UserError("The index arrays differ in length.", "Give each dimension the same number of indices.");
    }
    along.offsets.forEach((position, i) => (offsets[i] += position * strides[axis]));
  });
  return { dims: axes[0].dims, start: 0, offsets };
}

/** Elements at flat offsets, in a new array. Structures are shared. */
export function gather(
  array: IdlArray,
  offsets: ArrayLike<number>,
  dims: readonly number[] = [offsets.length],
): IdlArray {
  const result = allocate(array.type, dims);
  const [from, to] = [array.data, result.data];
  for (let i = 0; i < to.length; i++) to[i] = from[offsets[i]];
  return result;
}

function recordIn(indices: readonly Index[]): Value {
  const last = indices[indices.length - 1];
  if (last instanceof Slice)
    throw new UserError("A file is read and written one record at a time.", "Use a loop, or readu.");
  return last;
}

/** The keys that a subscript of a list or hash stands for; undefined if it is a single key. */
function severalKeys(collection: Collection, index: Index): readonly Value[] | undefined {
  if (!(index instanceof Slice)) return itemsIn(index);
  if (index.first === 0 && index.last === -1 && index.step === 1) return collection.entries().map(([key]) => key);
  if (!(collection instanceof List)) throw new UserError("A hash has no ranges.", "Give an array of keys, or *.");
  const { dims, start, offsets } = selectAlong(index, collection.count);
  return Array.from({ length: dims[0] }, (_, i) => long(offsets?.[i] ?? start + i));
}

/** Further subscripts reach into the element that the first one chooses. */
function readCollection(collection: Collection, [index, ...inner]: readonly Index[]): Value {
  const keys = severalKeys(collection, index);
  if (keys && inner.length > 0) throw reachesIntoSeveral();
  if (keys) return collection.part(keys);
  const element = collection.get(index as Value);
  return inner.length > 0 ? readSubscripted(element, inner) : element;
}

function writeCollection(collection: Collection, [index, ...inner]: readonly Index[], value: Value): void {
  const keys = severalKeys(collection, index);
  if (keys && inner.length > 0) throw reachesIntoSeveral();
  if (!keys) {
    const key = index as Value;
    return collection.set(key, inner.length > 0 ? writeSubscripted(collection.get(key), inner, value) : value);
  }
  const values = itemsIn(value)?.slice();
  if (values && values.length !== keys.length) throw countsDiffer(values.length, keys.length);
  keys.forEach((key, i) => collection.set(key, values?.[i] ?? value));
}

const reachesIntoSeveral = () =>
  new UserError("Only one element of a list or hash can take further subscripts.", "Use a loop.");

const countsDiffer = (valueCount: number, elementCount: number) =>
  new UserError(
    `Cannot store ${valueCount} values in ${elementCount} elements.`,
    "Give one value, or one for each element.",
  );

export function readSubscripted(value: Value, indices: readonly Index[]): Value {
  if (indices.includes(NULL)) return NULL;
  const collection = collectionIn(value);
  if (collection) return readCollection(collection, indices);
  if (value instanceof AssociatedFile) {
    const record = value.readRecord(recordIn(indices));
    return indices.length === 1 ? record : readSubscripted(record, indices.slice(0, -1));
  }
  const array = asArray(value);
  const { dims, start, offsets } = select(array, indices);
  if (offsets) return gather(array, offsets, dims);
  if (dims.length === 0) return array.at(start);
  const result = allocate(array.type, dims);
  copyRun(array, start, result, 0, result.data.length);
  return result;
}

/** Stores in the target's own type and returns the target, or its replacement if it is a scalar. */
export function writeSubscripted(target: Value, indices: readonly Index[], value: Value): Value {
  if (indices.includes(NULL)) return target;
  const collection = collectionIn(target);
  if (collection) {
    writeCollection(collection, indices, value);
    return target;
  }
  if (target instanceof AssociatedFile) {
    const record = recordIn(indices);
    target.writeRecord(
      record,
      indices.length === 1 ? value : writeSubscripted(target.readRecord(record), indices.slice(0, -1), value),
    );
    return target;
  }
  const array = asArray(target);
  let selection = select(array, indices);
  if (value instanceof IdlArray && selection.dims.length === 0) selection = selectInsertion(array, indices, value);
  const { dims, start, offsets } = selection;
  const count = productOf(dims);
  if (value instanceof IdlArray && value.data.length !== count) throw countsDiffer(value.data.length, count);
  const source = convert(value, array.type);
  const from = asArray(source === target ? new IdlArray(array.type, array.data.slice()) : source);
  const step = value instanceof IdlArray ? 1 : 0;
  if (array.type === STRUCT) {
    for (let i = 0; i < count; i++)
      array.put(offsets?.[i] ?? start + i, fitted(array.at(0), from.at(i * step)) as Element);
  } else if (!offsets && step === 1) copyRun(from, 0, array, start, count);
  else if (!offsets) array.data.fill(from.data[0] as never, start, start + count);
  else for (let i = 0; i < count; i++) array.data[offsets ? offsets[i] : start + i] = from.data[i * step];
  return unwrapped(array);
}

/** An array stored at a scalar subscript is laid down from there. */
function selectInsertion(array: IdlArray, indices: readonly Index[], value: IdlArray): Selection {
  const sizes = sizesFor(array, indices.length);
  const extents = sizesFor(value, indices.length);
  const slices = indices.map((index, axis) => {
    const first = positionOf(toNumber(index as Value), sizes[axis]);
    return new Slice(first, first + extents[axis] - 1, 1);
  });
  return select(array, slices);
}

/** A copy of the value with the type and shape of the field or element that it replaces. */
export function fitted(existing: Value, value: Value): Value {
  if (existing === NULL) return value;
  if (existing instanceof IdlArray) {
    const updated = new IdlArray(existing.type, existing.data.slice(), existing.dims);
    if (countOf(value) > existing.data.length) throw doesNotFit(existing, value);
    return writeSubscripted(updated, [new Slice(0, value instanceof IdlArray ? value.data.length - 1 : -1, 1)], value);
  }
  if (countOf(value) !== 1) throw doesNotFit(existing, value);
  const element = value instanceof IdlArray ? value.at(0) : (value as Element);
  if (!(existing instanceof Structure)) return convertElement(element, typeOf(existing));
  return conformed(existing, element).copy();
}

function doesNotFit(existing: Value, value: Value): UserError {
  return new UserError(
    `Cannot store ${describe(value)} in a field of ${describe(existing)}.`,
    "A field keeps its type and size.",
  );
}
