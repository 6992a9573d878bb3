import { UserError } from "../../support/user-error";
import { collectionIn } from "./collections";
import { defaultText } from "./default-format";
import { reportFault } from "./faults";
import { ILLEGAL_OPERAND, mathErrors } from "./math-errors";
import {
  BYTE,
  DOUBLE,
  FLOAT,
  isComplex,
  isInteger,
  isReal,
  LONG,
  LONG64,
  narrow,
  STRING,
  STRUCT,
  TYPE_NAMES,
  type Numbers,
  type TypeCode,
} from "./types";
import {
  allocate,
  asArray,
  complex,
  Complex,
  countOf,
  describe,
  generate,
  IdlArray,
  NULL,
  ObjectReference,
  Reference,
  Scalar,
  typeOf,
  type Element,
  type Value,
} from "./values";

const LEADING_NUMBER = /^\s*([+-]?)(?:(\d+\.?\d*|\.\d+)(?:[ed]([+-]?\d+)?)?|(nan)|inf(?:inity)?)/i;
const LOWEST_LONG = -(2 ** 31);

/** The number that a text starts with, and how many characters it takes. */
export function leadingNumber(text: string): { value: number; length: number } | undefined {
  const match = LEADING_NUMBER.exec(text);
  if (!match) return undefined;
  const [{ length }, sign, digits, exponent, nan] = match;
  return { value: nan ? NaN : Number(digits ? `${sign}${digits}e${exponent ?? 0}` : `${sign}Infinity`), length };
}

function parseNumber(text: string, type: TypeCode): number {
  const parsed = leadingNumber(text);
  if (!parsed && text.trim() !== "") reportFault("conversion", `Cannot convert '${text}' to ${TYPE_NAMES[type]}`);
  return parsed?.value ?? 0;
}

/** As on the machines that run IDL, a real that does not fit a long, or a NaN, becomes the lowest long. */
export function realToLong(value: number): number {
  if (Math.abs(value) < -LOWEST_LONG) return value | 0;
  if (value !== LOWEST_LONG) mathErrors.bits |= ILLEGAL_OPERAND;
  return LOWEST_LONG;
}

function cannotConvert(value: Value, type: TypeCode): UserError {
  return new UserError(`${describe(value)} cannot be used as ${TYPE_NAMES[type]}.`, "Check the value with help.");
}

export function convertElement(element: Element, type: TypeCode): Element {
  if (typeOf(element) === type) return element;
  let re: number;
  if (element instanceof Scalar) re = element.value;
  else if (element instanceof Complex) re = element.re;
  else if (typeof element === "string") re = parseNumber(element, type);
  else throw cannotConvert(element, type);

  if (isReal(type))
    return new Scalar(type, type === LONG && !isInteger(typeOf(element)) ? realToLong(re) : narrow(type, re));
  if (isComplex(type)) return complex(type, re, element instanceof Complex ? element.im : 0);
  if (type === STRING) return defaultText(element);
  throw cannotConvert(element, type);
}

/** The value itself if it has the type already. */
export function convert(value: Value, type: TypeCode): Value {
  if (value === NULL) throw cannotConvert(value, type);
  if (!(value instanceof IdlArray)) return convertElement(value as Element, type);
  if (value.type === type) return value;
  if (!isReal(value.type) || !isReal(type)) return generate(type, value.dims, (i) => convertElement(value.at(i), type));
  const result = allocate(type, value.dims);
  const [from, to] = [value.data as Numbers, result.data as Numbers];
  if (type >= LONG64) for (let i = 0; i < to.length; i++) to[i] = narrow(type, from[i]);
  else if (type === LONG && !isInteger(value.type)) for (let i = 0; i < to.length; i++) to[i] = realToLong(from[i]);
  else to.set(from);
  return result;
}

/** A scalar, or the only element of an array. */
export function single(value: Value): Element {
  if (countOf(value) === 1) return value instanceof IdlArray ? value.at(0) : (value as Element);
  throw new UserError(`One value is needed here, not ${describe(value)}.`, "Choose an element, or reduce the array.");
}

export function toNumber(value: Value): number {
  if (value instanceof Scalar) return value.value;
  return (convertElement(single(value), DOUBLE) as Scalar).value;
}

export function toText(value: Value): string {
  return convertElement(single(value), STRING) as string;
}

/** The elements as real numbers, not to be changed. Strings are read as floats. */
export function numbersOf(value: Value): Numbers {
  if (typeOf(value) === STRING) return asArray(convert(value, FLOAT)).data as Numbers;
  if (!isReal(typeOf(value))) throw cannotConvert(value, FLOAT);
  return asArray(value).data as Numbers;
}

export function textsOf(value: Value): readonly string[] {
  return asArray(convert(value, STRING)).data as string[];
}

/** What `string` and the string routines make of a value. Bytes are characters, a string to each row. */
export function asStrings(value: Value): Value {
  if (typeOf(value) !== BYTE) return convert(value, STRING);
  const { data, dims } = asArray(value);
  const width = dims[0] ?? 1;
  const rowAt = (i: number) => Buffer.from((data as Uint8Array).subarray(i * width, (i + 1) * width));
  return generate(STRING, dims.slice(1), (i) => rowAt(i).toString().split("\0")[0]);
}

/** The truth of `&&`, `||`, `~` and `where`: anything but zero, a null pointer, or an empty string, list or hash. */
export function isNonZero(value: Value): boolean {
  if (value instanceof Scalar) return value.value !== 0;
  if (value === NULL) return false;
  const element = single(value);
  if (element instanceof Scalar) return element.value !== 0;
  if (typeof element === "string") return element !== "";
  if (element instanceof Complex) return element.re !== 0 || element.im !== 0;
  if (element instanceof Reference) return element.target !== undefined;
  if (element instanceof ObjectReference) return element.object !== undefined && collectionIn(element)?.count !== 0;
  throw new UserError("A structure is neither true nor false.", "Test one of its fields.");
}

/** The truth of `if` and `while`, where an integer must be odd. */
export function isTrue(value: Value): boolean {
  if (value instanceof Scalar) return isInteger(value.type) ? value.value % 2 !== 0 : value.value !== 0;
  return value instanceof IdlArray ? isTrue(single(value)) : isNonZero(value);
}

/** `keyword_set`: any structure or longer array counts as set. */
export function isSet(value: Value | undefined): boolean {
  return value !== undefined && (countOf(value) > 1 || typeOf(value) === STRUCT || isNonZero(value));
}
