import { UserError } from "../../support/user-error";
import { applyToEach } from "./array-loops";
import { convert, convertElement, isNonZero } from "./convert";
import { SMALLEST_DOUBLE, SMALLEST_FLOAT, watchResult } from "./math-errors";
import type { NumberOperation, Operator } from "./operator-table";
import {
  BYTE,
  DOUBLE,
  FLOAT,
  INT,
  isComplex,
  isInteger,
  isReal,
  LONG64,
  narrow,
  OBJECT,
  POINTER,
  STRING,
  widerType,
  type Numbers,
  type TypeCode,
} from "./types";
import {
  allocate,
  asArray,
  complex,
  Complex,
  copyOf,
  countOf,
  describe,
  dimsOf,
  FALSE,
  generate,
  IdlArray,
  NULL,
  ObjectReference,
  Reference,
  Scalar,
  TRUE,
  truth,
  typeOf,
  type Element,
  type Value,
} from "./values";
import { collectionIn } from "./collections";

/** Bits for the operands that are intermediate results, whose arrays may be overwritten. */
export const SPARE_LEFT = 1;
export const SPARE_RIGHT = 2;

function operationFor(operator: Operator, type: TypeCode): NumberOperation | undefined {
  if (type === FLOAT || type === DOUBLE) return operator.real;
  return type >= LONG64 ? operator.wide : operator.integer;
}

function watchedResult(operation: NumberOperation, type: TypeCode, a: number, b: number): Scalar {
  const result = narrow(type, operation(a, b));
  if (type === FLOAT) watchResult(operation, result, a, b, SMALLEST_FLOAT);
  else if (type === DOUBLE) watchResult(operation, result, a, b, SMALLEST_DOUBLE);
  return new Scalar(type, result);
}

export function applyOperator(operator: Operator, left: Value, right: Value, spare = 0): Value {
  if (left instanceof Scalar && right instanceof Scalar) {
    const type = left.type === right.type ? left.type : widerType(left.type, right.type);
    const operation = operationFor(operator, type);
    if (!operation) throw cannotApply(operator.symbol, left, right);
    const a = left.type === type ? left.value : narrow(type, left.value);
    const b = right.type === type ? right.value : narrow(type, right.value);
    if (operator.test) return operation(a, b) ? TRUE : FALSE;
    return watchedResult(operation, type, a, b);
  }
  if (left === NULL || right === NULL) return compareWithNull(operator, left, right);
  const [leftType, rightType] = [typeOf(left), typeOf(right)];
  const type = widerType(leftType, rightType);
  const dims = resultDims(left, right);
  if (isReal(type) && dims.length > 0) return applyToNumbers(operator, type, dims, left, right, spare);
  const [a, b] = [elementReader(left, type), elementReader(right, type)];
  return generate(operator.test ? BYTE : type, dims, (i) => applyToElements(operator, a(i), b(i)));
}

/** Scalars broadcast, and of two arrays the shorter decides. */
export function resultDims(left: Value, right: Value): readonly number[] {
  if (!(left instanceof IdlArray)) return dimsOf(right);
  return right instanceof IdlArray && right.data.length < left.data.length ? right.dims : left.dims;
}

export function elementReader(value: Value, type: TypeCode): (index: number) => Element {
  const converted = convert(value, type);
  return converted instanceof IdlArray ? (index) => converted.at(index) : () => converted as Element;
}

function applyToNumbers(
  operator: Operator,
  type: TypeCode,
  dims: readonly number[],
  left: Value,
  right: Value,
  spare: number,
): Value {
  const operation = operationFor(operator, type);
  if (!operation) throw cannotApply(operator.symbol, left, right);
  const resultType = operator.test ? BYTE : type;
  const fits = (value: Value): value is IdlArray =>
    value instanceof IdlArray &&
    value.type === resultType &&
    value.dims.length === dims.length &&
    value.dims.every((size, axis) => size === dims[axis]);
  const result =
    spare & SPARE_LEFT && fits(left) ? left : spare & SPARE_RIGHT && fits(right) ? right : allocate(resultType, dims);
  const numbers = result.data as Numbers;
  applyToEach(operation, numbers, operandOf(left, type), operandOf(right, type));
  if (resultType >= LONG64) numbers.forEach((value, i) => (numbers[i] = narrow(type, value)));
  return result;
}

/** What a loop reads for an operation in this type. */
export function operandOf(value: Value, type: TypeCode): Numbers | number {
  if (!(value instanceof IdlArray)) return (convertElement(value as Element, type) as Scalar).value;
  const isExactAlready =
    isReal(value.type) && (type === DOUBLE || value.type === BYTE || (type === FLOAT && value.type === INT));
  return (isExactAlready ? value : (convert(value, type) as IdlArray)).data as Numbers;
}

function applyToElements(operator: Operator, a: Element, b: Element): Element {
  if (a instanceof Scalar) return applyOperator(operator, a, b) as Scalar;
  if (typeof a === "string" && operator.test) return truth(operator.test(a, b as string));
  if (typeof a === "string" && operator.text) return operator.text(a, b as string);
  if (a instanceof Complex && operator.complex) {
    const { re, im } = operator.complex(a, b as Complex);
    return operator.test ? truth(re === 1) : complex(a.type, re, im);
  }
  const first = collectionIn(a);
  const second = collectionIn(b);
  if (first && operator.symbol === "+" && first.className === second?.className)
    return new ObjectReference(first.like([...first.entries(), ...second.entries()]));
  if (first || second)
    throw new UserError(
      `A list or hash cannot take the operator ${operator.symbol} here.`,
      "Use its methods, such as where and toarray.",
    );
  if (isEquality(operator) && [POINTER, OBJECT].includes(typeOf(a))) {
    return truth((identityOf(a) === identityOf(b)) === (operator.symbol === "eq"));
  }
  throw cannotApply(operator.symbol, a, b);
}

const isEquality = ({ symbol }: Operator) => symbol === "eq" || symbol === "ne";
const identityOf = (element: Element) =>
  element instanceof Reference ? element.target : (element as ObjectReference).object;

function compareWithNull(operator: Operator, left: Value, right: Value): Value {
  if (!isEquality(operator)) throw cannotApply(operator.symbol, left, right);
  const other = left === NULL ? right : left;
  const isNull = countOf(other) === 0 || (other instanceof Reference && !other.target);
  return truth(isNull === (operator.symbol === "eq"));
}

function cannotApply(symbol: string, ...operands: Value[]): UserError {
  return new UserError(
    `The operator ${symbol} cannot be applied to ${operands.map(describe).join(" and ")}.`,
    "Convert the values first.",
  );
}

const negative = (value: number) => -value;
const complement = (value: number) => -value - 1;
const isZero = (value: number) => +(value === 0);

/** Applies a function of one number to every element. */
export function mapNumbers(value: Value, type: TypeCode, operation: (value: number) => number): Value {
  if (value instanceof Scalar) return watchedResult(operation, type, value.value, 1);
  const result = allocate(type, dimsOf(value));
  const numbers = result.data as Numbers;
  applyToEach(operation, numbers, asArray(value).data as Numbers, 1);
  if (type >= LONG64) numbers.forEach((element, i) => (numbers[i] = narrow(type, element)));
  return result;
}

export function mapElements<E extends Element>(
  value: Value,
  type: TypeCode,
  operation: (element: E) => Element,
): Value {
  const array = asArray(value);
  return generate(type, array.dims, (i) => operation(array.at(i) as E));
}

export function applyPrefix(symbol: string, operand: Value): Value {
  const type = typeOf(operand);
  if (symbol === "+") return copyOf(operand);
  if (symbol === "~") {
    if (isReal(type)) return mapNumbers(operand, BYTE, isZero);
    return operand === NULL ? TRUE : mapElements(operand, BYTE, (element) => truth(!isNonZero(element)));
  }
  if (isReal(type)) return mapNumbers(operand, type, symbol === "-" ? negative : isInteger(type) ? complement : isZero);
  if (type === STRING && symbol === "-") return applyPrefix(symbol, convert(operand, FLOAT));
  if (isComplex(type) && symbol === "-")
    return mapElements<Complex>(operand, type, ({ re, im }) => new Complex(type, -re, -im));
  throw cannotApply(symbol, operand);
}
