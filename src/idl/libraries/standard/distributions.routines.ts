// As in IDL, a "pdf" is the probability of a value up to v, and a "cvf" is the value that is exceeded with probability p.
import { rootOfRising } from "../../../numeric/functions/calculus";
import {
  complementaryErrorFunction,
  incompleteBeta,
  logBeta,
  lowerGamma,
  upperGamma,
  factorial,
} from "../../../numeric/functions/special-functions";
import { func, type Declaration } from "../../builtins/builtin";
import { mapArguments, resultType } from "../../numerics/arguments";
import { DOUBLE } from "../../values/types";

type Formula = (...numbers: number[]) => number;

function elementwise(signature: string, formula: Formula): Declaration {
  return func(signature, (call) => {
    const keys = [...call.args.keys()];
    return mapArguments(call, keys, resultType(call, ...keys), formula);
  });
}

// Each gives the probability of a value above v.
const gaussTail: Formula = (v) => complementaryErrorFunction(v / Math.SQRT2) / 2;
const chiSquareTail: Formula = (v, freedom) => upperGamma(freedom / 2, Math.max(v, 0) / 2);
const studentTail: Formula = (v, freedom) => {
  const half = incompleteBeta(freedom / 2, 0.5, freedom / (freedom + v * v)) / 2;
  return v < 0 ? 1 - half : half;
};
const fisherTail: Formula = (v, top, bottom) =>
  incompleteBeta(bottom / 2, top / 2, bottom / (bottom + top * Math.max(v, 0)));

function cutoffOf(tail: Formula): Formula {
  return (p, ...freedoms) => (p >= 0 && p <= 1 ? rootOfRising((v) => p - tail(v, ...freedoms), 0, 1) : NaN);
}

export const routines = (): Declaration[] => [
  func("factorial(n)", (call) => {
    if (call.numbers(0).some((n) => !Number.isInteger(n) || n < 0))
      throw call.error("only whole numbers from 0 are supported.");
    return mapArguments(call, [0], DOUBLE, factorial);
  }),
  elementwise("gauss_pdf(v)", (v) => gaussTail(-v)),
  elementwise("gauss_cvf(p)", cutoffOf(gaussTail)),
  elementwise("chisqr_pdf(v, freedom)", (v, freedom) => lowerGamma(freedom / 2, Math.max(v, 0) / 2)),
  elementwise("chisqr_cvf(p, freedom)", cutoffOf(chiSquareTail)),
  elementwise("t_pdf(v, freedom)", (v, freedom) => studentTail(-v, freedom)),
  elementwise("t_cvf(p, freedom)", cutoffOf(studentTail)),
  elementwise("f_pdf(v, numerator_freedom, denominator_freedom)", (...numbers) => 1 - fisherTail(...numbers)),
  elementwise("f_cvf(p, numerator_freedom, denominator_freedom)", cutoffOf(fisherTail)),
  elementwise("igamma(a, x, /double)", lowerGamma),
  elementwise("ibeta(a, b, x, /double)", incompleteBeta),
  elementwise("beta(a, b, /double)", (a, b) => (a > 0 && b > 0 ? Math.exp(logBeta(a, b)) : NaN)),
];
