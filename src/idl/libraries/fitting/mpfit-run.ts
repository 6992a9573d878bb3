// What all of MPFIT's fitters share: the keywords, the status and the report.
import { fitConstrained, type ConstrainedFit, type Problem } from "../../../numeric/fitting/constrained-fit";
import type { Call } from "../../builtins/builtin";
import { doubles, fromRows } from "../../numerics/arguments";
import { numbersOf } from "../../values/convert";
import { DOUBLE, FLOAT, isDouble, type TypeCode } from "../../values/types";
import { dimsOf, fromNumbers, long, longs, scalar, typeOf, type Value } from "../../values/values";
import { constraintFault, parameterRules } from "./parinfo";

export const MPFIT_KEYWORDS =
  "parinfo=, maxiter=, ftol=, xtol=, gtol=, autoderivative=, nprint=, /quiet, /nocatch, /nocovar, /fastnorm, status=, errmsg=, " +
  "bestnorm=, best_resid=, perror=, covar=, dof=, nfree=, npegged=, pfree_index=, niter=, nfev=";

const STATUS = { badInput: 0, converged: 1, outOfIterations: 5, notFinite: -16 };

/**
 * A function of the parameters in IDL's precision: single, unless the parameters or its result are doubles. `asGiven`
 * gives parameters that type, and the shape of `given`; without it they are a vector, as MPFIT makes them.
 */
export function inWorkingPrecision(
  evaluate: (parameters: Value) => Value,
  start: Float64Array,
  startType: TypeCode,
  given?: Value,
) {
  const dims = given && dimsOf(given).length > 0 ? dimsOf(given) : undefined;
  const isSingle = !isDouble(typeOf(evaluate(fromNumbers(startType, start, dims))));
  const type = isSingle && startType === FLOAT ? FLOAT : DOUBLE;
  const asGiven = (parameters: Float64Array) => fromNumbers(type, parameters, dims);
  const valuesAt = (parameters: Float64Array) => Float64Array.from(numbersOf(evaluate(asGiven(parameters))));
  return { valuesAt, asGiven, isSingle, type };
}

/** What multiplies each residual: √weights, or else 1/errors, or else 1. */
export function residualScales(
  call: Call,
  count: number,
  weightsKey: number | string,
  errorsKey?: number | string,
): Float64Array {
  const scales = call.has(weightsKey)
    ? doubles(call, weightsKey).map((weight) => Math.sqrt(Math.abs(weight)))
    : errorsKey !== undefined && call.has(errorsKey)
      ? doubles(call, errorsKey).map((error) => 1 / error)
      : Float64Array.of(1);
  if (scales.length === count) return scales;
  if (scales.length === 1) return new Float64Array(count).fill(scales[0]);
  throw call.error(`there are ${scales.length} weights or errors for ${count} points.`);
}

/** The residuals of a model from data. With /nan, blank points carry no weight. */
export function residualsFrom(
  call: Call,
  y: Float64Array,
  scales: Float64Array,
  modelAt: (parameters: Float64Array) => Float64Array,
): Problem["residualsAt"] {
  const skipsBlanks = call.flag("nan");
  const isSkipped = Array.from(y, (value, i) => skipsBlanks && !Number.isFinite(value * scales[i]));
  return (parameters) => {
    const model = modelAt(parameters);
    if (model.length !== y.length && model.length !== 1)
      throw call.error(`the model gives ${model.length} values for ${y.length} points.`);
    return y.map((value, i) => (isSkipped[i] ? 0 : (value - model[i % model.length]) * scales[i]));
  };
}

/** Warns of what a script that does not look at the status would miss. */
export function warnOfDoubts(call: Call, fit: ConstrainedFit): void {
  const { name } = call.builtin;
  if (!fit.converged && !call.variable("status"))
    call.runtime.warnOnce(`${name} did not converge in ${fit.iterations} iterations`);
  if (fit.undetermined.length > 0)
    call.runtime.warnOnce(
      `${name}: the data do not fix parameter ${fit.undetermined.join(", ")}, whose error is given as 0`,
      name,
    );
}

function report(call: Call, { iterations, chiSquare, freedom, parameters }: ConstrainedFit): void {
  const heading = `Iter ${String(iterations).padStart(6)}   CHI-SQUARE = ${chiSquare.toPrecision(8).padStart(15)}          DOF = ${freedom}`;
  const lines = Array.from(parameters, (value, k) => `    P(${k}) = ${value.toPrecision(6).padStart(20)}`);
  call.runtime.console.print([heading, ...lines].join("\n"));
}

/** Undefined if the fit cannot start. As in MPFIT that sets status and errmsg, and the program goes on. */
export function runMpfit(
  call: Call,
  model: Problem,
  start: Float64Array,
  { type, isQuiet = call.flag("quiet") }: { type: TypeCode; isQuiet?: boolean },
): ConstrainedFit | undefined {
  const refuse = (status: number, reason: string) => {
    call.give("status", () => long(status));
    call.give("errmsg", () => `ERROR: ${reason}`);
    call.runtime.warnOnce(`${call.builtin.name} made no fit: ${reason}`);
    return undefined;
  };
  const { tie, constraints } = parameterRules(call);
  const combined = constraints?.map((rule, k) => (model.constraints?.[k]?.isFixed ? model.constraints[k] : rule));
  const problem = { ...model, tie, constraints: combined ?? model.constraints };
  const fault = problem.constraints && constraintFault(problem.constraints, start);
  if (fault) return refuse(STATUS.badInput, fault);
  const first = problem.residualsAt(problem.tie?.(start.slice()) ?? start);
  if (!first.every(Number.isFinite))
    return refuse(STATUS.notFinite, "a point or the model is not finite, or an error is 0");
  if (first.length < start.filter((_, k) => !problem.constraints?.[k].isFixed).length)
    return refuse(STATUS.badInput, "there are more free parameters than points");

  const fit = fitConstrained(problem, start, {
    maxIterations: call.integer("maxiter", call.integer("itmax", 200)),
    tolerance: call.number("tol", call.number("ftol", 1e-10)),
  });
  const outputs: Record<string, () => Value> = {
    status: () => long(fit.converged ? STATUS.converged : STATUS.outOfIterations),
    errmsg: () => "",
    bestnorm: () => scalar(type, fit.chiSquare),
    chisq: () => scalar(type, fit.chiSquare),
    best_resid: () => fromNumbers(type, fit.residuals),
    perror: () => fromNumbers(type, fit.errors),
    sigma: () => fromNumbers(type, fit.errors),
    covar: () => fromRows(type, fit.covariance),
    dof: () => long(fit.freedom),
    nfree: () => long(fit.free.length),
    npegged: () => long(fit.peggedCount),
    pfree_index: () => longs(fit.free),
    niter: () => long(fit.iterations),
    iter: () => long(fit.iterations),
    nfev: () => long(fit.evaluations),
  };
  for (const [keyword, make] of Object.entries(outputs)) call.give(keyword, make);
  if (!isQuiet) report(call, fit);
  warnOfDoubts(call, fit);
  return fit;
}

/** Gives yerror=, the unweighted scatter of the data about a fit. */
export function giveScatter(call: Call, type: TypeCode, y: Float64Array, yfit: Float64Array, freedom: number): void {
  const squares = y.reduce((sum, value, i) => sum + ((value - yfit[i]) ** 2 || 0), 0);
  call.give("yerror", () => scalar(type, freedom > 0 ? Math.sqrt(squares / freedom) : 0));
}
