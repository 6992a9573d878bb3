// Marquardt's scaling, with the damping rule of Nielsen (1999, IMM-REP-1999-05).
import { choleskySolver } from "./cholesky";
import { dot } from "./least-squares";

const FIRST_DAMPING = 1e-2;
const MAX_DAMPING = 1e16;

/** A column of the Jacobian that is zero outside `start` … `start + values.length − 1`. */
export interface Derivative {
  readonly start: number;
  readonly values: Float64Array;
}

/** At some parameters: the data less the model, and on demand the model's derivative by each parameter. */
export type Model = (parameters: Float64Array) => { residuals: Float64Array; derivatives(): Derivative[] };

export interface FitLimits {
  readonly maxIterations: number;
  /** The fit has converged when a step lowers the sum of squares by less than this fraction. */
  readonly tolerance?: number;
  /** Moves trial parameters into what is allowed, given the best ones so far. */
  readonly confine?: (trial: Float64Array, best: Float64Array) => Float64Array;
  /** Whether a parameter rests on a bound that stops it from moving in the direction of `pull`. */
  readonly isPegged?: (index: number, value: number, pull: number) => boolean;
}

export interface Solution {
  readonly parameters: Float64Array;
  readonly residuals: Float64Array;
  readonly sumOfSquares: number;
  /** (JᵀJ)⁻¹, not yet scaled by the noise. Empty unless the fit converged. */
  readonly covariance: Float64Array[];
}

export interface NonlinearFit extends Solution {
  /** "undetermined": the data do not fix every parameter, so there are no errors. */
  readonly outcome: "converged" | "unfinished" | "undetermined";
  readonly iterations: number;
  /** The lower triangle of JᵀJ. A pegged parameter has the row and column of a unit matrix. */
  readonly curvature: Float64Array[];
  readonly pegged: boolean[];
}

export function fitNonlinear(model: Model, start: Float64Array, limits: FitLimits): NonlinearFit {
  const { maxIterations, tolerance = 1e-11, confine = (trial) => trial, isPegged } = limits;
  const evaluate = (parameters: Float64Array) => {
    const { residuals, derivatives } = model(parameters);
    return { parameters, residuals, derivatives, sumOfSquares: dot(residuals, residuals) };
  };
  let best = evaluate(start);
  const linearize = () => {
    const { matrix, gradient } = normalEquations(best.derivatives(), best.residuals);
    const pegged = Array.from(gradient, (pull, k) => isPegged?.(k, best.parameters[k], pull) ?? false);
    if (!pegged.includes(true)) return { matrix, gradient, pegged };
    return {
      matrix: matrix.map((row, i) => row.map((value, j) => (pegged[i] || pegged[j] ? Number(i === j) : value))),
      gradient: gradient.map((pull, k) => (pegged[k] ? 0 : pull)),
      pegged,
    };
  };
  let equations = linearize();
  const scales = new Float64Array(start.length);
  let damping = FIRST_DAMPING;
  let iterations = 0;
  let settled = false;
  while (!settled && iterations < maxIterations) {
    equations.matrix.forEach((row, k) => (scales[k] = Math.max(scales[k], equations.pegged[k] ? 0 : row[k])));
    const { step, predictedGain } = dampedStep(equations, scales, damping);
    const trial = evaluate(
      confine(
        best.parameters.map((value, k) => value + step[k]),
        best.parameters,
      ),
    );
    const gain = best.sumOfSquares - trial.sumOfSquares;
    settled = predictedGain <= tolerance * best.sumOfSquares && !(gain > tolerance * best.sumOfSquares);
    if (gain > 0) {
      damping *= Math.max(0.1, 1 - ((2 * gain) / predictedGain - 1) ** 3);
      best = trial;
      equations = linearize();
      iterations++;
    } else {
      damping = Math.max(4 * damping, 1e-9);
      settled ||= damping > MAX_DAMPING; // No step, however short, helps: only rounding error is left.
    }
  }
  const solve = settled ? choleskySolver(equations.matrix) : undefined;
  const covariance = solve ? Array.from(start, (_, k) => solve(start.map((_, j) => Number(j === k)))) : [];
  const outcome = solve ? "converged" : settled ? "undetermined" : "unfinished";
  const { parameters, residuals, sumOfSquares } = best;
  const { matrix: curvature, pegged } = equations;
  return { outcome, parameters, residuals, sumOfSquares, covariance, iterations, curvature, pegged };
}

/** Standard errors, with the noise taken from the residuals: √(diag (JᵀJ)⁻¹ · χ²/(n − p)). */
export function standardErrors({ covariance, residuals, sumOfSquares }: Solution): Float64Array {
  const variance = sumOfSquares / (residuals.length - covariance.length);
  return Float64Array.from(covariance, (row, k) => Math.sqrt(row[k] * variance));
}

function normalEquations(derivatives: readonly Derivative[], residuals: Float64Array) {
  const whole = { start: 0, values: residuals };
  return {
    matrix: derivatives.map((a, i) => Float64Array.from(derivatives.slice(0, i + 1), (b) => overlap(a, b))),
    gradient: Float64Array.from(derivatives, (derivative) => overlap(derivative, whole)),
  };
}

function overlap(a: Derivative, b: Derivative): number {
  const start = Math.max(a.start, b.start);
  const end = Math.min(a.start + a.values.length, b.start + b.values.length);
  if (end <= start) return 0;
  return dot(a.values.subarray(start - a.start, end - a.start), b.values.subarray(start - b.start, end - b.start));
}

function dampedStep({ matrix, gradient }: ReturnType<typeof normalEquations>, scales: Float64Array, damping: number) {
  // A parameter with no effect yet, such as the centre of a component of zero height, stays where it is.
  const penalties = scales.map((scale) => damping * (scale || 1));
  const solve = choleskySolver(matrix.map((row, k) => row.with(k, row[k] + penalties[k])));
  const step = solve ? solve(gradient) : gradient.map(() => NaN);
  return { step, predictedGain: step.reduce((sum, value, k) => sum + value * (gradient[k] + penalties[k] * value), 0) };
}
