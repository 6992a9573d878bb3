// Fits are made in double precision on a centred and scaled axis, and then given in IDL's form and type.
import { choleskySolver } from "../../../numeric/fitting/cholesky";
import { indices } from "../../../numeric/interpolation";
import { dot, leastSquares } from "../../../numeric/fitting/least-squares";
import { fitNonlinear, type Model } from "../../../numeric/fitting/levenberg-marquardt";
import { scaledPowers } from "../../../numeric/fitting/scaled-powers";
import { upperGamma } from "../../../numeric/functions/special-functions";
import { UserError } from "../../../support/user-error";
import { operatorFor } from "../../values/operator-table";
import { applyOperator } from "../../values/operators";
import { BYTE, type TypeCode } from "../../values/types";
import { asArray, fromNumbers, long, scalar, type Value } from "../../values/values";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { floatingType } from "../../builtins/math.routines";

const MAX_DEGREE = 100;
const MAX_WINDOW = 100_001;

interface Data {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** 1/σ, or 1 without measure_errors. */
  readonly weights: Float64Array;
  readonly type: TypeCode;
}

function dataOf(call: Call, terms: number): Data {
  const [x, y] = [0, 1].map((i) => Float64Array.from(call.numbers(i)));
  const weights = call.has("measure_errors")
    ? Float64Array.from(call.numbers("measure_errors"), (sigma) => 1 / sigma)
    : x.map(() => 1);
  if (y.length !== x.length || weights.length !== x.length)
    throw call.error("x, y and measure_errors must have the same length.");
  if (x.length < terms)
    throw call.error(`${x.length} point(s) cannot fix ${terms} terms.`, "Give more points, or fit fewer terms.");
  return { x, y, weights, type: floatingType(call, call.value(0), call.value(1)) };
}

/** u·(AᵀA)⁻¹·v for the design matrix with these columns. */
function covarianceForm(columns: readonly Float64Array[]): (u: Float64Array, v: Float64Array) => number {
  const solve = choleskySolver(columns.map((a) => Float64Array.from(columns, (b) => dot(a, b))));
  if (!solve) throw new UserError("The degree is too high for so few points.", "Lower the degree.");
  return (u, v) => dot(u, solve(v));
}

/** Blanks in the data give blank results, as in IDL. */
function fitPolynomial(
  call: Call,
  terms: number,
  outputs: Record<"yfit" | "yband" | "sigma" | "chisq", readonly (string | number)[]>,
): Value {
  // As in IDL, a caller that asks for the status is told of a singular fit through it.
  if (call.variable("status") && new Set(call.numbers(0)).size < terms) {
    call.give("status", () => long(1));
    return scalar(floatingType(call, call.value(0), call.value(1)), NaN);
  }
  const { x, y, weights, type } = dataOf(call, terms);
  const { columns, expansion } = scaledPowers(x, terms);
  const weighted = (values: Float64Array) => values.map((value, i) => value * weights[i]);
  const isBlank = [x, y, weights].some((values) => !values.every(Number.isFinite));
  const fit = isBlank
    ? { coefficients: expansion[0].map(() => NaN), residuals: y.map(() => NaN) }
    : leastSquares(columns.map(weighted), weighted(y));
  if (!fit) throw call.error("the points do not fix every term.", "Give more distinct x, or lower the degree.");
  const chiSquare = dot(fit.residuals, fit.residuals);
  const misfit = fit.residuals.map((residual, i) => residual / weights[i]);
  const scatter = x.length > terms ? Math.sqrt(dot(misfit, misfit) / (x.length - terms)) : 0;
  let form: ReturnType<typeof covarianceForm> | undefined;
  const covariance = (u: Float64Array, v = u) =>
    isBlank ? NaN : (form ??= covarianceForm(columns.map(weighted)))(u, v);
  const noise = call.has("measure_errors") ? 1 : scatter;
  const give = (keys: readonly (string | number)[], make: () => Value) => keys.forEach((key) => call.give(key, make));
  give(outputs.yfit, () =>
    fromNumbers(
      type,
      y.map((value, i) => value - misfit[i]),
    ),
  );
  give(outputs.yband, () =>
    fromNumbers(
      type,
      x.map((_, i) => scatter * Math.sqrt(covariance(Float64Array.from(columns, (column) => column[i])))),
    ),
  );
  give(outputs.sigma, () =>
    fromNumbers(
      type,
      expansion.map((row) => noise * Math.sqrt(covariance(row))),
    ),
  );
  give(outputs.chisq, () => scalar(type, chiSquare));
  call.give("covar", () =>
    fromNumbers(
      type,
      expansion.flatMap((u) => expansion.map((v) => covariance(u, v))),
      [terms, terms],
    ),
  );
  call.give("yerror", () => scalar(type, scatter));
  call.give("prob", () =>
    scalar(type, call.has("measure_errors") ? upperGamma((x.length - terms) / 2, chiSquare / 2) : 1),
  );
  call.give("status", () => long(0));
  const coefficients = expansion.map((row) => dot(row, fit.coefficients));
  return fromNumbers(type, coefficients, call.builtin.name === "linfit" ? [terms] : [1, terms]);
}

function termsFor(call: Call, degree: number): number {
  if (degree >= 0 && degree <= MAX_DEGREE) return degree + 1;
  throw call.error(`the degree must be from 0 to ${MAX_DEGREE}.`);
}

/** The weights that give the coefficient of xᵒʳᵈᵉʳ in a local polynomial fit. */
function savitzkyGolay(call: Call): Value {
  const [left, right, order, degree] = [0, 1, 2, 3].map((i) => call.integer(i));
  if (!(
    left >= 0 &&
    right >= 0 &&
    order >= 0 &&
    order <= degree &&
    degree <= left + right &&
    left + right < MAX_WINDOW
  )) {
    throw call.error("it needs 0 <= order <= degree <= left + right.");
  }
  const x = indices(left + right + 1, -left);
  const { columns, expansion } = scaledPowers(x, termsFor(call, degree));
  const form = covarianceForm(columns);
  return fromNumbers(
    floatingType(call),
    x.map((_, i) =>
      form(
        expansion[order],
        Float64Array.from(columns, (column) => column[i]),
      ),
    ),
  );
}

/** The largest departure from a straight baseline, and its width from the points above half of it. */
function guessGaussian({ x, y }: Pick<Data, "x" | "y">, terms: number): number[] {
  const line = terms > 3 ? leastSquares([x.map(() => 1), x].slice(0, Math.min(terms - 3, 2)), y) : undefined;
  const rest = line?.residuals ?? y;
  const peak = rest.reduce((best, value, i) => (Math.abs(value) > Math.abs(rest[best]) ? i : best), 0);
  let [first, last] = [peak, peak];
  while (first > 0 && rest[first] / rest[peak] > 0.5) first--;
  while (last < x.length - 1 && rest[last] / rest[peak] > 0.5) last++;
  return [rest[peak], x[peak], Math.abs(x[last] - x[first]) / 2.355, ...(line?.coefficients ?? []), 0].slice(0, terms);
}

/** a₀·exp(−z²/2) + a₃ + a₄x + a₅x², with z = (x − a₁)/a₂. */
function gaussianOnPolynomial({ x, y, weights }: Data): Model {
  return ([height, centre, sigma, ...baseline]) => {
    const z = x.map((value) => (value - centre) / sigma);
    const bell = z.map((value) => Math.exp((-value * value) / 2));
    const slopes = [
      bell,
      z.map((value, i) => (height * bell[i] * value) / sigma),
      z.map((value, i) => (height * bell[i] * value * value) / sigma),
    ];
    const powers = baseline.map((_, k) => x.map((value) => value ** k));
    return {
      residuals: y.map(
        (value, i) =>
          weights[i] * baseline.reduce((left, term, k) => left - term * powers[k][i], value - height * bell[i]),
      ),
      derivatives: () =>
        [...slopes, ...powers].map((column) => ({ start: 0, values: column.map((value, i) => value * weights[i]) })),
    };
  };
}

function gaussfit(call: Call): Value {
  const terms = call.integer("nterms", call.has("estimates") ? call.numbers("estimates").length : 6);
  if (!(terms >= 3 && terms <= 6) || (call.has("estimates") && call.numbers("estimates").length < terms))
    throw call.error("nterms must be from 3 to 6, with as many estimates.");
  const data = dataOf(call, terms + 1);
  const { y, weights, type } = data;
  if (!y.every(Number.isFinite)) throw call.error("the data hold blanks.", "Leave them out with where(finite(y)).");
  const start = Float64Array.from(
    call.has("estimates") ? call.numbers("estimates").subarray(0, terms) : guessGaussian(data, terms),
  );
  const { outcome, parameters, residuals, sumOfSquares, covariance } = fitNonlinear(gaussianOnPolynomial(data), start, {
    maxIterations: 500,
  });
  if (outcome !== "converged") call.runtime.warnOnce("gaussfit did not converge; give estimates=");
  const [freedom, misfit] = [y.length - terms, residuals.map((residual, i) => residual / weights[i])];
  const noise = call.has("measure_errors") ? 1 : sumOfSquares / freedom;
  call.give(2, () => fromNumbers(type, parameters.with(2, Math.abs(parameters[2]))));
  call.give("sigma", () =>
    fromNumbers(
      type,
      parameters.map((_, k) => Math.sqrt(covariance[k]?.[k] * noise)),
    ),
  );
  call.give("chisq", () => scalar(type, sumOfSquares / freedom));
  call.give("yerror", () => scalar(type, Math.sqrt(dot(misfit, misfit) / freedom)));
  return fromNumbers(
    type,
    y.map((value, i) => value - misfit[i]),
  );
}

/** Horner's rule, in IDL's arithmetic. */
function polynomial(call: Call): Value {
  const [x, coefficients] = [call.value(0), asArray(call.value(1)).elements()];
  const [plus, times] = ["+", "*"].map(operatorFor);
  const highest = applyOperator(plus, applyOperator(times, x, scalar(BYTE, 0)), coefficients[coefficients.length - 1]);
  return coefficients
    .slice(0, -1)
    .reduceRight((sum: Value, term) => applyOperator(plus, applyOperator(times, sum, x), term), highest);
}

export const routines = (): Declaration[] => [
  func("poly(x, coefficients)", polynomial),
  func(
    "poly_fit(x, y, degree, [yfit], [yband], measure_errors=, yfit=, yband=, yerror=, sigma=, chisq=, covar=, status=, /double)",
    (call) =>
      fitPolynomial(call, termsFor(call, call.integer(2)), {
        yfit: [3, "yfit"],
        yband: [4, "yband"],
        sigma: ["sigma"],
        chisq: ["chisq"],
      }),
  ),
  func("linfit(x, y, measure_errors=, yfit=, sigma=, chisqr=, covar=, prob=, /double)", (call) =>
    fitPolynomial(call, 2, { yfit: ["yfit"], yband: [], sigma: ["sigma"], chisq: ["chisqr"] }),
  ),
  func("gaussfit(x, y, [terms], nterms=, estimates=, measure_errors=, sigma=, chisq=, yerror=)", gaussfit),
  func("savgol(left, right, order, degree, /double)", savitzkyGolay),
];
