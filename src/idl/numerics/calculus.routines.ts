// Integrals and roots of the user's functions. Those are always called with doubles.
import { integrateAdaptively } from "../../numeric/functions/calculus";
import { fitConstrained } from "../../numeric/fitting/constrained-fit";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { numbersOf, toNumber } from "../values/convert";
import { DOUBLE } from "../values/types";
import { fromNumbers, long, scalar, type Value } from "../values/values";
import { doubles, mapArguments, resultType } from "./arguments";
import { routineNamed } from "./callbacks";

function integral(call: Call): Value {
  const { run } = routineNamed(call, call.text(0), "function");
  const f = (x: number) => toNumber(run(scalar(DOUBLE, x)));
  const type = resultType(call, 1, 2);
  const tolerance = call.number("eps", type === DOUBLE ? 1e-12 : 1e-6);
  const isEndless = call.flag("midexp");
  if (!isEndless && !call.has(2)) throw call.error("the upper limit is missing.");
  return mapArguments(call, isEndless ? [1] : [1, 2], type, (from, to) => {
    const { value, converged } = isEndless
      ? integrateAdaptively((t) => f(from + t / (1 - t)) / (1 - t) ** 2, 0, 1, tolerance)
      : call.flag("midinf")
        ? integrateAdaptively((t) => f(1 / t) / (t * t), 1 / to, 1 / from, tolerance)
        : integrateAdaptively(f, from, to, tolerance);
    if (!converged) call.runtime.warnOnce(`${call.builtin.name} did not reach its accuracy`);
    return value;
  });
}

/** A root is a least-squares fit that leaves nothing over. check= is 1 if the fit ends in a minimum that is no root. */
function solveEquations(call: Call): Value {
  const { run } = routineNamed(call, call.text(1), "function");
  const start = doubles(call, 0);
  const residualsAt = (x: Float64Array) => Float64Array.from(numbersOf(run(fromNumbers(DOUBLE, x))));
  const fit = fitConstrained({ residualsAt }, start, { maxIterations: call.integer("itmax", 200) });
  if (fit.freedom !== 0) throw call.error("the function must return as many values as there are unknowns.");
  const scale = Math.max(1, ...residualsAt(start).map(Math.abs));
  const isRoot = fit.residuals.every((value) => Math.abs(value) <= call.number("tolf", 1e-4) * scale);
  call.give("check", () => long(+!isRoot));
  if (!isRoot && !call.variable("check")) throw call.error("it found no root.", "Start from another guess.");
  return fromNumbers(resultType(call, 0), fit.parameters);
}

export const routines = (): Declaration[] => [
  func("qromb(function, from, to, eps=, /double)", integral),
  func("qsimp(function, from, to, eps=, /double)", integral),
  func("qromo(function, from, [to], eps=, /double, /midexp, /midinf, /midpnt, /midsql, /midsqu)", integral),
  func("newton(guess, function, check=, itmax=, tolf=, /double)", solveEquations),
  func("broyden(guess, function, check=, itmax=, tolf=, /double)", solveEquations),
];
