// Fitters whose model also gives its own derivatives: curvefit, mpcurvefit and lmfit.
import { fitConstrained, type ConstrainedFit, type Problem } from "../../../numeric/fitting/constrained-fit";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { doubles, fromRows, requireFinite, resultType } from "../../numerics/arguments";
import { routineNamed } from "../../numerics/callbacks";
import { numbersOf } from "../../values/convert";
import { DOUBLE } from "../../values/types";
import { Variable, copyOf, countOf, dimsOf, fromNumbers, long, scalar, type Value } from "../../values/values";
import {
  MPFIT_KEYWORDS,
  giveScatter,
  inWorkingPrecision,
  residualScales,
  residualsFrom,
  runMpfit,
  warnOfDoubts,
} from "./mpfit-run";
import { startingValues } from "./parinfo";

/** A model that is a procedure `name, x, a, f, [pder]`, fitted to y with weights. */
function procedureModel(call: Call, shape?: Value) {
  const name = call.text("function_name", "funct");
  const { run, maxArguments } = routineNamed(call, name, "procedure", call.optional("functargs"));
  const evaluate = (parameters: Value, ...slopes: Variable[]) => {
    const result = new Variable("f");
    run(copyOf(call.value(0)), parameters, result, ...slopes);
    if (result.value === undefined) throw call.error(`${name} did not set its third argument.`);
    return result.value;
  };
  const y = doubles(call, 1);
  const scales = residualScales(call, y.length, 2);
  const start = startingValues(call, 3);
  const { valuesAt, asGiven, isSingle, type } = inWorkingPrecision(evaluate, start, resultType(call, 1, 3), shape);
  const slopesAt = (parameters: Float64Array) => {
    const slopes = new Variable("pder");
    evaluate(asGiven(parameters), slopes);
    if (slopes.value === undefined || countOf(slopes.value) !== y.length * start.length) return undefined;
    const table = numbersOf(slopes.value);
    return Array.from(start, (_, k) => scales.map((scale, i) => scale * table[k * y.length + i]));
  };
  const hasSlopes = maxArguments > 3 && !call.flag("noderivative");
  const problem: Problem = {
    residualsAt: residualsFrom(call, y, scales, valuesAt),
    slopesAt: hasSlopes ? slopesAt : undefined,
    isSingle,
  };
  const finish = (fit: ConstrainedFit, errorScale = 1) => {
    const yfit = valuesAt(fit.parameters);
    call.give(3, () => asGiven(fit.parameters));
    call.give(4, () =>
      fromNumbers(
        type,
        fit.errors.map((error) => error * errorScale),
      ),
    );
    giveScatter(call, type, y, yfit, fit.freedom);
    return fromNumbers(type, yfit, yfit.length === y.length ? dimsOf(call.value(1)) : undefined);
  };
  return { problem, start, type, finish };
}

/** IDL's own fitters hold a parameter fixed where fita is 0. */
function fitWithMask(call: Call, problem: Problem, start: Float64Array): ConstrainedFit {
  const mask = call.has("fita") ? call.numbers("fita") : start.map(() => 1);
  if (mask.length !== start.length || !mask.some(Boolean))
    throw call.error("fita needs an element for each parameter, and not all 0.");
  const first = problem.residualsAt(start);
  requireFinite(call, first);
  if (first.length < mask.filter(Boolean).length) throw call.error("there are more free parameters than points.");
  const constraints = Array.from(mask, (isFree) => ({ isFixed: !isFree }));
  const limits = { maxIterations: call.integer("itmax", 200), tolerance: call.number("tol", 1e-8) };
  const fit = fitConstrained({ ...problem, constraints }, start, limits);
  call.give("iter", () => long(fit.iterations));
  warnOfDoubts(call, fit);
  return fit;
}

/** Its chi-square is the reduced one. Without weights, the errors are scaled by the scatter. */
function curvefit(call: Call): Value {
  const { problem, start, type, finish } = procedureModel(call, call.optional(3));
  const fit = fitWithMask(call, problem, start);
  const reduced = fit.chiSquare / fit.freedom;
  for (const keyword of ["chisq", "chi2"]) call.give(keyword, () => scalar(type, reduced));
  call.give("status", () => long(fit.converged ? 0 : 2));
  return finish(fit, call.has(2) ? 1 : Math.sqrt(reduced));
}

function mpcurvefit(call: Call): Value {
  const { problem, start, type, finish } = procedureModel(call);
  const fit = runMpfit(call, problem, start, { type });
  return fit ? finish(fit) : scalar(DOUBLE, NaN);
}

/** The model is a function of one x, which returns its value and then its derivatives. */
function lmfit(call: Call): Value {
  const { run } = routineNamed(call, call.text("function_name", "lmfunct"), "function");
  const y = doubles(call, 1);
  const start = doubles(call, 2);
  const scales = residualScales(call, y.length, "weights", "measure_errors");
  const columnsAt = (parameters: Float64Array) => {
    const rows = Array.from(call.numbers(0), (x) => numbersOf(run(scalar(DOUBLE, x), fromNumbers(DOUBLE, parameters))));
    if (rows[0].length !== start.length + 1)
      throw call.error("the function must return its value and one derivative for each parameter.");
    return Array.from(rows[0], (_, k) => Float64Array.from(rows, (row) => row[k]));
  };
  const problem: Problem = {
    residualsAt: residualsFrom(call, y, scales, (parameters) => columnsAt(parameters)[0]),
    slopesAt: (parameters) =>
      columnsAt(parameters)
        .slice(1)
        .map((column) => column.map((slope, i) => slope * scales[i])),
  };
  const fit = fitWithMask(call, problem, start);
  const type = resultType(call, 0, 1, 2);
  const errorScale = call.has("weights") || call.has("measure_errors") ? 1 : Math.sqrt(fit.chiSquare / fit.freedom);
  call.give(2, () => fromNumbers(type, fit.parameters));
  call.give("sigma", () =>
    fromNumbers(
      type,
      fit.errors.map((error) => error * errorScale),
    ),
  );
  call.give("covar", () => fromRows(type, fit.covariance));
  call.give("chisq", () => scalar(type, fit.chiSquare));
  call.give("convergence", () => long(fit.undetermined.length > 0 ? -1 : +fit.converged));
  return fromNumbers(type, columnsAt(fit.parameters)[0]);
}

export const routines = (): Declaration[] => [
  func(
    "curvefit(x, y, weights, a, [sigma], function_name=, fita=, itmax=, tol=, /noderivative, /double, iter=, chisq=, chi2=, status=, yerror=)",
    curvefit,
  ),
  func(
    `mpcurvefit(x, y, weights, a, [sigma], function_name=, functargs=, itmax=, tol=, /noderivative, iter=, chisq=, yerror=, ${MPFIT_KEYWORDS})`,
    mpcurvefit,
  ),
  func(
    "lmfit(x, y, a, function_name=, fita=, measure_errors=, weights=, itmax=, tol=, /double, iter=, chisq=, convergence=, covar=, sigma=)",
    lmfit,
  ),
];
