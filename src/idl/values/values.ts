import { UserError } from "../../support/user-error";
import { MAX_BOXED_ELEMENTS, MAX_DIMENSIONS, MAX_NUMBERS } from "../limits";
import {
  BYTE,
  isComplex,
  isReal,
  LONG,
  LONG64,
  narrow,
  OBJECT,
  POINTER,
  STORAGE,
  STRING,
  STRUCT,
  TYPE_NAMES,
  UNDEFINED,
  type Numbers,
  type TypeCode,
} from "./types";

/** A real number that is already narrowed to its type. */
export class Scalar {
  constructor(
    readonly type: TypeCode,
    readonly value: number,
  ) {}
}

export class Complex {
  constructor(
    readonly type: TypeCode,
    readonly re: number,
    readonly im: number,
  ) {}
}

/** Tags are in lower case. Fields are handed out live, and `set` takes a value that already fits. */
export abstract class Structure {
  readonly type = STRUCT;
  /** Empty for an anonymous structure. */
  abstract readonly name: string;
  abstract readonly tags: readonly string[];
  abstract get(tag: string): Value | undefined;
  abstract set(tag: string, value: Value): void;
  abstract copy(): Structure;
  /** One structure of a field that holds many, where that is quicker than `get`. */
  elementAt?(tag: string, index: number): Value | undefined;
}

/** A place for a value, which routines share when it is passed by reference. An expression's has no name. */
export class Variable {
  constructor(
    public name: string,
    public value?: Value,
  ) {}
}

/** An IDL pointer. It has no target when it is null or freed. */
export class Reference {
  readonly type = POINTER;
  constructor(public target?: Variable) {}
}

/** A TypeScript object or function, which GUIDE can hold, pass on and call. */
export class ObjectReference {
  readonly type = OBJECT;
  constructor(readonly object: unknown) {}
}

/** `!null`. */
export const NULL = { type: UNDEFINED } as const;

export type Element = Scalar | string | Complex | Structure | Reference | ObjectReference;
export type Value = Element | IdlArray | typeof NULL;

/** The first index varies fastest. Real numbers are held in a typed array. */
export class IdlArray<Data extends Numbers | Element[] = Numbers | Element[]> {
  constructor(
    readonly type: TypeCode,
    readonly data: Data,
    readonly dims: readonly number[] = [data.length],
  ) {}

  at(index: number): Element {
    const element = this.data[index];
    return typeof element === "number" ? new Scalar(this.type, element) : element;
  }

  /** The element must have the array's type. */
  put(index: number, element: Element): void {
    this.data[index] = element instanceof Scalar ? element.value : element;
  }

  elements(): Element[] {
    return Array.isArray(this.data)
      ? this.data
      : Array.from(this.data as Numbers, (value) => new Scalar(this.type, value));
  }
}

export const TRUE = new Scalar(BYTE, 1);
export const FALSE = new Scalar(BYTE, 0);
export const NULL_POINTER = new Reference();

export const scalar = (type: TypeCode, value: number): Scalar => new Scalar(type, narrow(type, value));
export const long = (value: number): Scalar => new Scalar(LONG, value | 0);
export const longs = (values: ArrayLike<number>): IdlArray => new IdlArray(LONG, Int32Array.from(values));
export const truth = (value: boolean): Scalar => (value ? TRUE : FALSE);
export const complex = (type: TypeCode, re: number, im: number): Complex =>
  new Complex(type, narrow(type, re), narrow(type, im));

export function typeOf(value: Value | undefined): TypeCode {
  return typeof value === "string" ? STRING : (value?.type ?? UNDEFINED);
}

export function countOf(value: Value | undefined): number {
  if (value instanceof IdlArray) return value.data.length;
  return value === undefined || value === NULL ? 0 : 1;
}

/** Empty for a scalar. */
export function dimsOf(value: Value | undefined): readonly number[] {
  return value instanceof IdlArray ? value.dims : [];
}

export function productOf(dims: readonly number[]): number {
  return dims.reduce((product, size) => product * size, 1);
}

/** IDL drops trailing dimensions of 1. */
export function trimmed(dims: readonly number[]): readonly number[] {
  let rank = dims.length;
  while (rank > 1 && dims[rank - 1] === 1) rank--;
  return rank === dims.length ? dims : dims.slice(0, rank);
}

/** Numbers start as 0; other elements are for the caller to fill. */
export function allocate(type: TypeCode, dims: readonly number[]): IdlArray {
  const [count, limit] = [productOf(dims), isReal(type) ? MAX_NUMBERS : MAX_BOXED_ELEMENTS];
  if (dims.length > MAX_DIMENSIONS || !dims.every((size) => size >= 1) || count > limit) {
    throw new UserError(
      `Cannot make a ${TYPE_NAMES[type]} array of dimensions [${dims.join(", ")}].`,
      `Each of at most ${MAX_DIMENSIONS} dimensions must be 1 or more, with at most ${limit} elements in all.`,
    );
  }
  return new IdlArray(type, isReal(type) ? new STORAGE[type](count) : new Array<Element>(count), trimmed(dims));
}

/** A scalar becomes one element with no dimensions, which `unwrapped` turns back. */
export function asArray(value: Value): IdlArray {
  if (value instanceof IdlArray) return value;
  if (value === NULL) throw new UserError("A value is !null where one is needed.", "Test it first with n_elements.");
  return new IdlArray(typeOf(value), value instanceof Scalar ? storageOf(value) : [value as Element], []);
}

function storageOf({ type, value }: Scalar): Numbers {
  return new STORAGE[type](1).fill(value);
}

export function unwrapped(array: IdlArray): Value {
  return array.dims.length === 0 ? array.at(0) : array;
}

/** An array, or a scalar if there are no dimensions, from a function of the flat index. */
export function generate(type: TypeCode, dims: readonly number[], make: (index: number) => Element): Value {
  const array = allocate(type, dims);
  for (let i = 0; i < array.data.length; i++) array.put(i, make(i));
  return unwrapped(array);
}

/** The same from plain numbers, which are narrowed to the type. */
export function fromNumbers(
  type: TypeCode,
  numbers: ArrayLike<number>,
  dims: readonly number[] = [numbers.length],
): Value {
  if (!isReal(type))
    throw new UserError(`Real numbers are needed here, not ${TYPE_NAMES[type]}.`, "Convert the value first.");
  const array = allocate(type, dims);
  (array.data as Numbers).set(type >= LONG64 ? Array.from(numbers, (value) => narrow(type, value)) : numbers);
  return unwrapped(array);
}

/** What assignment stores: a copy that shares only the targets of pointers. */
export function copyOf<V extends Value | undefined>(value: V): V | Value {
  if (value instanceof Structure) return value.copy();
  if (!(value instanceof IdlArray)) return value;
  const data =
    value.type === STRUCT ? (value.data as Structure[]).map((element) => element.copy()) : value.data.slice();
  return new IdlArray(value.type, data, value.dims);
}

export function zeroOf(type: TypeCode): Element {
  if (type in STORAGE) return new Scalar(type, 0);
  if (isComplex(type)) return new Complex(type, 0, 0);
  if (type === STRING) return "";
  if (type === POINTER) return NULL_POINTER;
  if (type === OBJECT) return new ObjectReference(undefined);
  throw new UserError(`There is no empty value of type ${type}.`, "Use a type code of a number or a string.");
}

/** Such as "FLOAT array[4,2]", for messages. */
export function describe(value: Value | undefined): string {
  return TYPE_NAMES[typeOf(value)] + (value instanceof IdlArray ? ` array[${value.dims.join(",")}]` : "");
}
