// Levenberg-Marquardt for a model that can only be evaluated, with parameters that may be fixed or bounded.
import { choleskySolver } from "./cholesky";
import { fitNonlinear, type FitLimits, type Model } from "./levenberg-marquardt";
import { clamp } from "../rounding";

export interface Constraint {
  readonly isFixed?: boolean;
  readonly low?: number;
  readonly high?: number;
  /** The step for the numerical derivative, absolute or as a fraction of the value. 0 leaves the choice open. */
  readonly step?: number;
  readonly relativeStep?: number;
  /** The largest change in one iteration. 0 is no limit. */
  readonly maxChange?: number;
}

export interface Problem {
  /** The weighted data less the model. */
  residualsAt(parameters: Float64Array): Float64Array;
  /** The weighted model's derivative by each parameter, where it is known. */
  slopesAt?(parameters: Float64Array): Float64Array[] | undefined;
  /** Sets the parameters that depend on the others. They must be marked as fixed. */
  tie?(parameters: Float64Array): Float64Array;
  readonly constraints?: readonly Constraint[];
  /** Whether the model works in single precision, which needs longer steps. */
  readonly isSingle?: boolean;
}

const SINGLE_EPSILON = 2 ** -23;
/** A central difference is trusted while the bend over its step is below this fraction of the rise. */
const MAX_BEND = 0.02;

function numericalSlope(
  problem: Problem,
  residualsWith: (value: number) => Float64Array,
  value: number,
  here: Float64Array,
  constraint: Constraint,
): Float64Array {
  const { low = -Infinity, high = Infinity, step: given = 0, relativeStep = 0 } = constraint;
  const root = Math.sqrt(problem.isSingle ? SINGLE_EPSILON : Number.EPSILON);
  const chosen = Math.abs(relativeStep * value) || given;
  for (let step = chosen || root * Math.abs(value) || root; ; step /= 8) {
    const [below, above] = [value - step, value + step]
      .map((end) => clamp(end, low, high))
      .map((end) => (problem.isSingle ? Math.fround(end) : end));
    const isCentral = problem.isSingle || above === value;
    const lower = isCentral ? residualsWith(below) : here;
    const upper = residualsWith(above);
    const width = above - (isCentral ? below : value);
    const slope = lower.map((residual, i) => (width > 0 ? (residual - upper[i]) / width : 0));
    // In single precision the usual step, 0.5 MHz at 1420 MHz, can be wider than the line that is being fitted.
    const canShrink =
      problem.isSingle &&
      !chosen &&
      below < value &&
      value < above &&
      step > 16 * SINGLE_EPSILON * Math.abs(value) &&
      value !== 0;
    if (!canShrink) return slope;
    const bend = here.reduce((sum, residual, i) => sum + Math.abs(lower[i] + upper[i] - 2 * residual), 0);
    const rise = slope.reduce((sum, each) => sum + Math.abs(each), 0) * width;
    const noise = 8 * SINGLE_EPSILON * here.reduce((sum, residual) => sum + Math.abs(residual), 0);
    if (!(bend > MAX_BEND * rise + noise) || Math.abs(value) < 1) return slope;
  }
}

/** A bound that is nearer than this fraction of a step stops only its own parameter. */
const NEAR_BOUND = 1e-3;
/** One that is further than this is only approached, by half, since the next step may well turn back. */
const FAR_BOUND = 0.1;

/**
 * Shortens the whole step to end at the first bound that it meets. Cutting off one parameter alone turns the step,
 * and often sets a line's height to its bound of 0, from which the line never returns.
 */
function confined(trial: Float64Array, best: Float64Array, constraints: readonly Constraint[]): Float64Array {
  if (trial.some(Number.isNaN)) return best;
  const allowed = trial.map((value, i) =>
    clamp(value, constraints[i].low ?? -Infinity, constraints[i].high ?? Infinity),
  );
  const reaches = trial.map((value, i) => (value === allowed[i] ? 1 : (allowed[i] - best[i]) / (value - best[i])));
  const fraction = Math.min(
    1,
    ...reaches
      .filter((reach) => reach > NEAR_BOUND)
      .map((reach) => (reach > FAR_BOUND && reach < 1 ? reach / 2 : reach)),
    ...constraints.map(({ maxChange }, i) => (maxChange || Infinity) / Math.abs(trial[i] - best[i])),
  );
  return trial.map((value, i) => (reaches[i] <= fraction ? allowed[i] : best[i] + fraction * (value - best[i])));
}

/** The inverse of JᵀJ for the parameters that the data fix. One that adds nothing to the earlier ones is left out. */
function partialInverse(curvature: readonly Float64Array[], candidates: readonly number[]) {
  const solverFor = (chosen: readonly number[]) =>
    choleskySolver(chosen.map((i, row) => Float64Array.from(chosen.slice(0, row + 1), (j) => curvature[i][j])));
  const kept = solverFor(candidates)
    ? candidates
    : candidates.reduce((chosen: number[], k) => (solverFor([...chosen, k]) ? [...chosen, k] : chosen), []);
  const solve = solverFor(kept);
  return { kept, inverse: solve ? kept.map((i) => solve(Float64Array.from(kept, (j) => Number(i === j)))) : [] };
}

/** The covariance is (JᵀJ)⁻¹, and 0 for a parameter that is fixed, pegged at a bound or undetermined. */
export function fitConstrained(
  problem: Problem,
  start: Float64Array,
  limits: Pick<FitLimits, "maxIterations" | "tolerance">,
) {
  const free = [...start.keys()].filter((k) => !problem.constraints?.[k].isFixed);
  const constraints = free.map((k) => problem.constraints?.[k] ?? {});
  const allOf = (values: Float64Array) => {
    const all = start.slice();
    free.forEach((k, i) => (all[k] = values[i]));
    return problem.tie?.(all) ?? all;
  };
  let evaluations = 0;
  const residualsAt = (values: Float64Array) => {
    evaluations++;
    return problem.residualsAt(allOf(values));
  };
  const model: Model = (values) => {
    const residuals = residualsAt(values);
    const derivatives = () => {
      const known = problem.tie ? undefined : problem.slopesAt?.(allOf(values));
      return free.map((k, i) => ({
        start: 0,
        values:
          known?.[k] ??
          numericalSlope(problem, (value) => residualsAt(values.with(i, value)), values[i], residuals, constraints[i]),
      }));
    };
    return { residuals, derivatives };
  };
  const fit = fitNonlinear(
    model,
    Float64Array.from(free, (k) => start[k]),
    {
      ...limits,
      confine: (trial, best) => confined(trial, best, constraints),
      isPegged: (i, value, pull) => value === (pull < 0 ? constraints[i].low : constraints[i].high),
    },
  );
  const moving = [...free.keys()].filter((i) => !fit.pegged[i]);
  const { kept, inverse } = partialInverse(fit.curvature, moving);
  const covariance = Array.from(start, () => new Float64Array(start.length));
  inverse.forEach((row, i) => row.forEach((value, j) => (covariance[free[kept[i]]][free[kept[j]]] = value)));
  return {
    parameters: allOf(fit.parameters),
    residuals: fit.residuals,
    chiSquare: fit.sumOfSquares,
    covariance,
    errors: Float64Array.from(covariance, (row, k) => Math.sqrt(row[k])),
    free,
    freedom: fit.residuals.length - free.length,
    peggedCount: free.length - moving.length,
    undetermined: moving.filter((i) => !kept.includes(i)).map((i) => free[i]),
    converged: fit.outcome !== "unfinished",
    iterations: fit.iterations,
    evaluations,
  };
}

export type ConstrainedFit = ReturnType<typeof fitConstrained>;
