// Values as the bytes that hold them, in either byte order.
import { UserError } from "../../support/user-error";
import { fieldsOf, structuresIn } from "./structures";
import { DCOMPLEX, DOUBLE, FLOAT, isComplex, LONG64, STORAGE, STRING, STRUCT, ULONG64 } from "./types";
import type { Numbers, TypeCode } from "./types";
import { allocate, asArray, Complex, countOf, describe, dimsOf, generate, IdlArray, productOf } from "./values";
import { Scalar, Structure, typeOf, type Element, type Value } from "./values";

/** By type code; 0 for the types that have no fixed size. */
export const ELEMENT_BYTES = [0, 1, 2, 4, 4, 8, 8, 0, 0, 16, 0, 0, 2, 4, 8, 8];

const STRING_DESCRIPTOR_BYTES = 16;

/** A 64-bit integer that a double cannot hold exactly. */
export class IntegerTooLarge extends UserError {
  constructor(integer: bigint) {
    super(`The 64-bit integer ${integer} is not supported.`, "64-bit integers must stay below 2^53.");
  }
}

/** Reverses each word in place. */
export function swapWords(bytes: Buffer, wordBytes: number): Buffer {
  if (wordBytes === 1) return bytes;
  if (wordBytes === 2) return bytes.swap16();
  return wordBytes === 4 ? bytes.swap32() : bytes.swap64();
}

const partType = (type: TypeCode) => (type === DCOMPLEX ? DOUBLE : FLOAT);
const bytesIn = (data: ArrayBufferView) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

function exactNumber(integer: bigint): number {
  if (!Number.isSafeInteger(Number(integer))) throw new IntegerTooLarge(integer);
  return Number(integer);
}

/**
 * A real read in the wrong byte order may look like a NaN, whose bits JavaScript keeps only inside a typed array. For
 * scalars and complex numbers they are kept here, little-endian, so that `swap_endian` can still recover the number.
 */
const bitsOfNaNs = new WeakMap<object, Buffer>();

const holdsNaN = (element: Value) =>
  element instanceof Complex
    ? Number.isNaN(element.re + element.im)
    : element instanceof Scalar && Number.isNaN(element.value);

/** Whether a value is or holds a NaN whose exact bits are no longer known. */
export function hasLostBits(value: Value): boolean {
  const elements = value instanceof IdlArray ? (isComplex(value.type) ? value.elements() : []) : [value];
  return elements.some((element) => holdsNaN(element) && !bitsOfNaNs.has(element as object));
}

function keepingBits<V extends Value>(element: V, storage: ArrayBufferView, index: number): V {
  const size = ELEMENT_BYTES[typeOf(element)];
  if (holdsNaN(element))
    bitsOfNaNs.set(element as object, Buffer.from(bytesIn(storage).subarray(index * size, (index + 1) * size)));
  return element;
}

/** A copy of the bytes of real or complex numbers. */
export function encodeNumbers(value: Value, bigEndian: boolean): Buffer {
  const { type, data } = asArray(value);
  if (!ELEMENT_BYTES[type])
    throw new UserError(`${describe(value)} has no binary form.`, "Give numbers, strings or structures of them.");
  if (isComplex(type)) {
    const parts = new STORAGE[partType(type)](2 * data.length);
    (data as Complex[]).forEach(({ re, im }, i) => parts.set([re, im], 2 * i));
    (data as Complex[]).forEach((element, i) => bitsOfNaNs.get(element)?.copy(bytesIn(parts), i * ELEMENT_BYTES[type]));
    return encodeNumbers(new IdlArray(partType(type), parts), bigEndian);
  }
  const stored = type >= LONG64 ? BigInt64Array.from(data as Numbers, (number) => BigInt(number)) : (data as Numbers);
  const bytes = Buffer.from(bitsOfNaNs.get(value as object) ?? bytesIn(stored));
  return bigEndian ? swapWords(bytes, ELEMENT_BYTES[type]) : bytes;
}

/** A scalar if there are no dimensions. `bytes` must hold at least as much as is asked for. */
export function decodeNumbers(type: TypeCode, dims: readonly number[], bytes: Buffer, bigEndian: boolean): Value {
  if (isComplex(type)) {
    const parts = asArray(decodeNumbers(partType(type), [2 * productOf(dims)], bytes, bigEndian)).data as Numbers;
    return generate(type, dims, (i) => keepingBits(new Complex(type, parts[2 * i], parts[2 * i + 1]), parts, i));
  }
  const array = allocate(type, dims);
  const data = array.data as Numbers;
  const own = bytesIn(data);
  bytes.copy(own);
  if (bigEndian) swapWords(own, ELEMENT_BYTES[type]);
  if (type >= LONG64) {
    const integers = type === ULONG64 ? new BigUint64Array(data.buffer) : new BigInt64Array(data.buffer);
    for (let i = 0; i < data.length; i++) data[i] = exactNumber(integers[i]);
  }
  return dims.length === 0 ? keepingBits(array.at(0), data, 0) : array;
}

/** The numbers and strings of a value in the order of storage, with structures opened. */
export function leavesOf(value: Value): Value[] {
  if (value instanceof Structure) return fieldsOf(value).flatMap(([, field]) => leavesOf(field));
  if (!(value instanceof IdlArray) || (value.type !== STRUCT && value.type !== STRING)) return [value];
  return value.elements().flatMap(leavesOf);
}

/** A value like the model, with each of its leaves replaced. */
export function mapLeaves(model: Value, replace: (leaf: Value) => Value): Value {
  if (model instanceof Structure) {
    const copy = model.copy();
    for (const [tag, field] of fieldsOf(model)) copy.set(tag, mapLeaves(field, replace));
    return copy;
  }
  if (!(model instanceof IdlArray) || (model.type !== STRUCT && model.type !== STRING)) return replace(model);
  return generate(model.type, model.dims, (i) => mapLeaves(model.at(i), replace) as Element);
}

/** As `writeu` stores a value: structures are packed, and strings have no terminator. */
export function packValue(value: Value, bigEndian: boolean): Buffer {
  return Buffer.concat(
    leavesOf(value).map((leaf) => (typeof leaf === "string" ? Buffer.from(leaf) : encodeNumbers(leaf, bigEndian))),
  );
}

/** The reverse of `packValue`. A string takes as many bytes as it has now. */
export function unpackValue(model: Value, take: (byteCount: number) => Buffer, bigEndian: boolean): Value {
  return mapLeaves(model, (leaf) => {
    if (typeof leaf === "string") return take(Buffer.byteLength(leaf)).toString().split("\0")[0];
    const type = typeOf(leaf);
    if (!ELEMENT_BYTES[type])
      throw new UserError(`${describe(leaf)} has no binary form.`, "Give numbers, strings or structures of them.");
    return decodeNumbers(type, dimsOf(leaf), take(ELEMENT_BYTES[type] * productOf(dimsOf(leaf))), bigEndian);
  });
}

/** The size and alignment of one element in IDL's memory. */
export function memoryLayout(value: Value): { bytes: number; alignment: number; offsets: number[] } {
  const type = typeOf(value);
  if (type !== STRUCT) {
    const bytes = type === STRING ? STRING_DESCRIPTOR_BYTES : ELEMENT_BYTES[type] || 4;
    return { bytes, alignment: Math.min(isComplex(type) ? bytes / 2 : bytes, 8), offsets: [] };
  }
  const aligned = (offset: number, to: number) => Math.ceil(offset / to) * to;
  let end = 0;
  let alignment = 1;
  const offsets = fieldsOf(structuresIn(value)[0]).map(([, field]) => {
    const inner = memoryLayout(field);
    const offset = aligned(end, inner.alignment);
    end = offset + inner.bytes * countOf(field);
    alignment = Math.max(alignment, inner.alignment);
    return offset;
  });
  return { bytes: aligned(end, alignment), alignment, offsets };
}

/** Where each leaf of a value starts in memory, where structures are padded. */
export function leafOffsets(value: Value, start = 0): number[] {
  if (typeOf(value) !== STRUCT) return [start];
  const { bytes, offsets } = memoryLayout(value);
  return structuresIn(value).flatMap((structure, i) =>
    fieldsOf(structure).flatMap(([, field], place) => leafOffsets(field, start + i * bytes + offsets[place])),
  );
}

/** `fix(bytes, offset, n)` and its kin: the bytes of a value from an offset on, taken as another type. */
export function reinterpreted(value: Value, type: TypeCode, offset: number, dims: readonly number[]): Value {
  const bytes = packValue(value, false);
  const needed = ELEMENT_BYTES[type] * productOf(dims);
  if (!ELEMENT_BYTES[type]) throw new UserError("Only numbers can be taken from bytes.", "Choose a numeric type.");
  if (!(offset >= 0 && offset + needed <= bytes.length)) {
    throw new UserError(
      `Cannot take ${needed} bytes at offset ${offset} from ${describe(value)}, which has ${bytes.length}.`,
      "Check the offset and the dimensions.",
    );
  }
  return decodeNumbers(type, dims, bytes.subarray(offset), false);
}
