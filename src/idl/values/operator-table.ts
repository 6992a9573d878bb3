// What each binary operator does to two elements of one type. The caller narrows the result.
import * as complexMath from "./complex-math";
import type { Pair } from "./complex-math";
import { reportFault } from "./faults";
import { fallible, INTEGER_DIVIDE_BY_ZERO, mathErrors } from "./math-errors";

export type NumberOperation = (a: number, b: number) => number;

export interface Operator {
  readonly symbol: string;
  readonly real?: NumberOperation;
  /** For integers of up to 32 bits, where they differ from reals. */
  readonly integer?: NumberOperation;
  /** For 64-bit integers, where they differ from the others. */
  readonly wide?: NumberOperation;
  readonly complex?: (a: Pair, b: Pair) => Pair;
  readonly text?: (a: string, b: string) => string;
  /** A comparison, which gives bytes. */
  readonly test?: <T>(a: T, b: T) => boolean;
}

function dividedByZero(dividend: number): number {
  mathErrors.bits |= INTEGER_DIVIDE_BY_ZERO;
  reportFault("arithmetic", "Integer divide by 0");
  return dividend;
}

function integerPower(base: number, exponent: number): number {
  if (exponent < 0) return Math.abs(base) === 1 ? base ** exponent : 0;
  let result = 1;
  for (let [square, left] = [base, exponent]; left > 0; left >>>= 1, square = Math.imul(square, square)) {
    if (left & 1) result = Math.imul(result, square);
  }
  return result;
}

function realPower(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  return base === 1 ? 1 : base ** exponent;
}

const UNDERFLOWS = { underflows: true };
const times = fallible((a, b) => a * b, UNDERFLOWS);
const equal = (a: Pair, b: Pair) => a.re === b.re && a.im === b.im;

const OPERATORS: readonly Operator[] = [
  { symbol: "+", real: fallible((a, b) => a + b), complex: complexMath.add, text: (a, b) => a + b },
  { symbol: "-", real: fallible((a, b) => a - b), complex: complexMath.subtract },
  { symbol: "*", real: times, integer: (a, b) => Math.imul(a, b), wide: times, complex: complexMath.multiply },
  {
    symbol: "/",
    real: fallible((a, b) => a / b, UNDERFLOWS),
    integer: (a, b) => (b === 0 ? dividedByZero(a) : Math.trunc(a / b)),
    complex: complexMath.divide,
  },
  { symbol: "mod", real: fallible((a, b) => a % b), integer: (a, b) => (b === 0 ? dividedByZero(a) : a % b) },
  {
    symbol: "^",
    real: fallible(realPower, UNDERFLOWS),
    integer: integerPower,
    wide: (a, b) => Math.trunc(a ** b),
    complex: complexMath.power,
  },
  // A blank on the left stays blank, so `spectrum > 0` keeps its blanks.
  { symbol: "<", real: (a, b) => (a > b ? b : a) },
  { symbol: ">", real: (a, b) => (a < b ? b : a) },
  {
    symbol: "and",
    real: (a, b) => (a === 0 ? 0 : b),
    integer: (a, b) => a & b,
    wide: (a, b) => Number(BigInt(a) & BigInt(b)),
    text: (a, b) => (a === "" ? "" : b),
  },
  {
    symbol: "or",
    real: (a, b) => (a === 0 ? b : a),
    integer: (a, b) => a | b,
    wide: (a, b) => Number(BigInt(a) | BigInt(b)),
    text: (a, b) => (a === "" ? b : a),
  },
  { symbol: "xor", integer: (a, b) => a ^ b, wide: (a, b) => Number(BigInt(a) ^ BigInt(b)) },
  {
    symbol: "eq",
    real: (a, b) => +(a === b),
    test: (a, b) => a === b,
    complex: (a, b) => ({ re: +equal(a, b), im: 0 }),
  },
  {
    symbol: "ne",
    real: (a, b) => +(a !== b),
    test: (a, b) => a !== b,
    complex: (a, b) => ({ re: +!equal(a, b), im: 0 }),
  },
  { symbol: "lt", real: (a, b) => +(a < b), test: (a, b) => a < b },
  { symbol: "le", real: (a, b) => +(a <= b), test: (a, b) => a <= b },
  { symbol: "gt", real: (a, b) => +(a > b), test: (a, b) => a > b },
  { symbol: "ge", real: (a, b) => +(a >= b), test: (a, b) => a >= b },
];

/** Every operator has every member, so that the code that reads them sees one shape. */
export function operatorFor(symbol: string): Operator {
  const found = OPERATORS.find((operator) => operator.symbol === symbol);
  if (!found) throw new Error(`No operator ${symbol}`);
  const { real, integer = real, wide = integer, complex, text, test } = found;
  return { symbol, real, integer, wide, complex, text, test };
}
