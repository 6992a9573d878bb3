// Functions of each element.
import { roundHalfAway } from "../../numeric/rounding";
import { complementaryErrorFunction, errorFunction, gamma, logGamma } from "../../numeric/functions/special-functions";
import * as complexMath from "../values/complex-math";
import type { Pair } from "../values/complex-math";
import { convert, realToLong, toNumber } from "../values/convert";
import { fallible, mathErrors } from "../values/math-errors";
import { applyPrefix, elementReader, mapElements, mapNumbers, resultDims } from "../values/operators";
import { structureOf } from "../values/structures";
import {
  BYTE,
  COMPLEX,
  DCOMPLEX,
  DOUBLE,
  FLOAT,
  INT,
  isComplex,
  isDouble,
  isInteger,
  isReal,
  LONG,
  LONG64,
  type TypeCode,
} from "../values/types";
import { complex, generate, scalar, truth, typeOf, type Complex, type Value } from "../values/values";
import { func, type Call, type Declaration } from "./builtin";

type RealFunction = (value: number) => number;

/** Double if any value is, or if /double is set; otherwise float. */
export function floatingType(call: Call, ...values: Value[]): TypeCode {
  return call.flag("double") || values.some((value) => isDouble(typeOf(value))) ? DOUBLE : FLOAT;
}

/** Strings are read as floats, and complex numbers give their real parts. */
const asReal = (value: Value): Value =>
  isReal(typeOf(value)) ? value : convert(value, isDouble(typeOf(value)) ? DOUBLE : FLOAT);

function elementary(name: string, real: RealFunction, ofComplex?: (z: Pair) => Pair): Declaration {
  fallible(real, { underflows: real === Math.exp });
  return func(`${name}(x)`, (call) => {
    const value = call.value(0);
    const type = typeOf(value);
    if (!isComplex(type)) return mapNumbers(asReal(value), type === DOUBLE ? DOUBLE : FLOAT, real);
    if (!ofComplex) throw call.error("a complex argument is not supported.", "Take real_part or abs first.");
    return mapElements<Complex>(value, type, (z) => {
      const { re, im } = ofComplex(z);
      return complex(type, re, im);
    });
  });
}

function partOf(call: Call, part: (z: Pair) => number): Value {
  const value = call.value(0);
  const type = floatingType(call, value);
  return mapElements<Complex>(convert(value, type === DOUBLE ? DCOMPLEX : COMPLEX), type, (z) => scalar(type, part(z)));
}

function rounding(name: string, round: RealFunction): Declaration {
  const toLong: RealFunction = (value) => realToLong(round(value));
  return func(`${name}(x, /l64)`, (call) => {
    const value = asReal(call.value(0));
    if (isInteger(typeOf(value))) return value;
    return call.flag("l64") ? mapNumbers(value, LONG64, round) : mapNumbers(value, LONG, toLong);
  });
}

function ofTwo(call: Call, type: TypeCode, operation: (a: number, b: number) => number): Value {
  const [a, b] = call.values().map((value) => elementReader(value, DOUBLE));
  return generate(type, resultDims(call.value(0), call.value(1)), (i) =>
    scalar(type, operation(toNumber(a(i)), toNumber(b(i)))),
  );
}

function arctangent(call: Call): Value {
  const type = floatingType(call, ...call.values());
  if (call.args.length === 2) return ofTwo(call, type, Math.atan2);
  if (call.flag("phase")) return partOf(call, ({ re, im }) => Math.atan2(im, re));
  if (isComplex(typeOf(call.value(0))))
    throw call.error("a complex argument is not supported.", "For its phase, add /phase.");
  return mapNumbers(asReal(call.value(0)), type, Math.atan);
}

const isFinite: RealFunction = (value) => +Number.isFinite(value);
const isBlank: RealFunction = (value) => +Number.isNaN(value);
const isInfinite: RealFunction = (value) => +(Math.abs(value) === Infinity);

const isPlusInfinity: RealFunction = (value) => +(value === Infinity);
const isMinusInfinity: RealFunction = (value) => +(value === -Infinity);

function finite(call: Call): Value {
  const value = call.value(0);
  const test = call.flag("nan") ? isBlank : call.flag("infinity") ? isInfinite : isFinite;
  const sign = Math.sign(call.number("sign", 0));
  if (sign !== 0) {
    if (test !== isInfinite) throw call.error("sign is supported only with /infinity.");
    return mapNumbers(asReal(value), BYTE, sign > 0 ? isPlusInfinity : isMinusInfinity);
  }
  if (!isComplex(typeOf(value))) return mapNumbers(asReal(value), BYTE, test);
  return mapElements<Complex>(value, BYTE, ({ re, im }) => truth(test(re) + test(im) > (test === isFinite ? 1 : 0)));
}

/** The limits of IEEE 754 numbers. */
function machineLimits(call: Call): Value {
  const [type, digits, maxexp] = call.flag("double") ? [DOUBLE, 53, 1024] : [FLOAT, 24, 128];
  const counts = { ibeta: 2, it: digits, machep: 1 - digits, negep: -digits, minexp: 2 - maxexp, maxexp };
  const sizes = {
    eps: 2 ** (1 - digits),
    epsneg: 2 ** -digits,
    xmin: 2 ** (2 - maxexp),
    xmax: (2 - 2 ** (1 - digits)) * 2 ** (maxexp - 1),
  };
  return structureOf([
    ...Object.entries(counts).map(([tag, count]) => [tag, scalar(LONG, count)] as const),
    ...Object.entries(sizes).map(([tag, size]) => [tag, scalar(type, size)] as const),
  ]);
}

const MATH_ERROR_NAMES = {
  1: "Integer divide by 0",
  16: "Floating divide by 0",
  32: "Floating underflow",
  64: "Floating overflow",
  128: "Floating illegal operand",
};

function checkMath(call: Call): Value {
  if (mathErrors.mayBeIncomplete && !call.has("mask")) {
    call.runtime.console.note("check_math: errors in long arrays are recorded only from now on.");
    mathErrors.mayBeIncomplete = false;
  }
  const found = mathErrors.bits & call.integer("mask", -1);
  if (!call.flag("noclear")) mathErrors.bits &= ~found;
  if (call.flag("print") || call.number(0, 0) !== 0) {
    for (const [bit, name] of Object.entries(MATH_ERROR_NAMES))
      if (found & Number(bit)) call.runtime.console.note(`% Program caused arithmetic error: ${name}`);
  }
  return scalar(LONG, found);
}

export const routines = (): Declaration[] => [
  ...(["sin", "cos", "tan", "asin", "acos", "sinh", "cosh", "tanh"] as const).map((name) =>
    elementary(name, Math[name]),
  ),
  elementary("sqrt", Math.sqrt, complexMath.squareRoot),
  elementary("exp", Math.exp, complexMath.exponential),
  elementary("alog", Math.log, complexMath.logarithm),
  elementary("alog10", Math.log10),
  elementary("alog2", Math.log2),
  elementary("erf", errorFunction),
  elementary("errorf", errorFunction),
  elementary("gamma", gamma),
  elementary("lngamma", logGamma),
  func("check_math([print], [quiet], mask=, /noclear, /print)", checkMath),
  func("machar(/double)", machineLimits),
  elementary("erfc", complementaryErrorFunction),
  elementary("gaussint", (x) => complementaryErrorFunction(-x / Math.SQRT2) / 2),
  rounding("round", roundHalfAway),
  rounding("floor", Math.floor),
  rounding("ceil", Math.ceil),
  func("atan(y, [x], /phase)", arctangent),
  func("abs(x)", (call) => {
    if (isComplex(typeOf(call.value(0)))) return partOf(call, complexMath.modulus);
    const value = asReal(call.value(0));
    return mapNumbers(value, typeOf(value), Math.abs);
  }),
  func("signum(x)", (call) => mapNumbers(asReal(call.value(0)), typeOf(asReal(call.value(0))), Math.sign)),
  func("finite(x, /nan, /infinity, sign=)", finite),
  func("real_part(z)", (call) => partOf(call, ({ re }) => re)),
  func("imaginary(z)", (call) => partOf(call, ({ im }) => im)),
  func("conj(z)", (call) => {
    const type = isDouble(typeOf(call.value(0))) ? DCOMPLEX : COMPLEX;
    return mapElements<Complex>(convert(call.value(0), type), type, ({ re, im }) => complex(type, re, -im));
  }),
  func("ishft(value, bits)", (call) => {
    const type = typeOf(call.value(0));
    if (!isInteger(type)) throw call.error("the value must be an integer.");
    const bits = { [BYTE]: 8, [INT]: 16, [LONG]: 32 }[type] ?? 64;
    return ofTwo(call, type, (value, shift) =>
      Math.floor((value < 0 && shift < 0 ? value + 2 ** bits : value) * 2 ** shift),
    );
  }),
  func("logical_true(value)", (call) => applyPrefix("~", applyPrefix("~", call.value(0)))),
  func("logical_and(a, b)", (call) => ofTwo(call, BYTE, (a, b) => +(a !== 0 && b !== 0))),
  func("logical_or(a, b)", (call) => ofTwo(call, BYTE, (a, b) => +(a !== 0 || b !== 0))),
];
