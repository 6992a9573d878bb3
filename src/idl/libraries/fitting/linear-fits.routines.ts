// Fits that are linear in their coefficients.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { choleskySolver } from "../../../numeric/fitting/cholesky";
import { indices } from "../../../numeric/interpolation";
import { dot, leastSquares } from "../../../numeric/fitting/least-squares";
import { scaledPowers } from "../../../numeric/fitting/scaled-powers";
import { legendre } from "../../../numeric/functions/special-functions";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { alongside, doubles, fromRows, requireFinite, resultType } from "../../numerics/arguments";
import { routineNamed } from "../../numerics/callbacks";
import { numbersOf } from "../../values/convert";
import { DOUBLE } from "../../values/types";
import { dimsOf, fromNumbers, long, scalar, type Value } from "../../values/values";
import { residualScales } from "./mpfit-run";

const hasErrors = (call: Call) => call.has("measure_errors") || call.has("weights");

function basisRows(call: Call, x: Float64Array, terms: number): number[][] {
  if (!call.has("function_name"))
    return Array.from(x, (at) =>
      Array.from({ length: terms }, (_, k) => (call.flag("legendre") ? legendre(at, k) : at ** k)),
    );
  const { run } = routineNamed(call, call.text("function_name"), "function");
  const rows = Array.from(x, (at) => Array.from(numbersOf(run(scalar(DOUBLE, at), long(terms)))));
  if (rows.some(({ length }) => length !== terms)) throw call.error(`the function must return ${terms} values.`);
  return rows;
}

/** Columns are scaled to one length first, so that a term is dropped only if it depends on the others. */
function svdfit(call: Call): Value {
  const terms = call.integer(2, call.has("a") ? call.numbers("a").length : 2);
  if (terms < 1) throw call.error("it needs at least one term.");
  const [x, y] = alongside(call, [0, 1], terms);
  // Unlike those of the other fitters, its old keyword `weights` multiplies the residuals.
  const scales = call.has("weights")
    ? alongside(call, [0, "weights"])[1]
    : residualScales(call, y.length, "weights", "measure_errors");
  const basis = new Matrix(basisRows(call, x, terms));
  requireFinite(call, y, scales, Float64Array.from(basis.to1DArray()));
  const design = basis.clone().mulColumnVector(Array.from(scales));
  const lengths = Array.from({ length: terms }, (_, k) => design.getColumnVector(k).norm() || 1);
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(
    design.clone().divRowVector(lengths),
  );
  const inverses = diagonal.map((value) => (value > call.number("tol", 1e-12) * diagonal[0] ? 1 / value : 0));
  const spread = rightSingularVectors.mulRowVector(inverses).divColumnVector(lengths);
  const coefficients = spread.mmul(
    leftSingularVectors.transpose().mmul(Matrix.columnVector(y.map((value, i) => value * scales[i]))),
  );
  const yfit = basis.mmul(coefficients).to1DArray();
  const chiSquare = y.reduce((sum, value, i) => sum + ((value - yfit[i]) * scales[i]) ** 2, 0);
  const covariance = spread.mmul(spread.transpose());
  const noise = hasErrors(call) || y.length === terms ? 1 : chiSquare / (y.length - terms);
  const dropped = inverses.filter((value) => value === 0).length;
  if (dropped > 0 && !call.variable("singular") && !call.variable("status"))
    call.runtime.warnOnce(`svdfit: the points do not fix ${dropped} of the ${terms} terms`);
  const type = resultType(call, 0, 1);
  call.give("yfit", () => fromNumbers(type, yfit));
  call.give("chisq", () => scalar(type, chiSquare));
  call.give("covar", () => fromRows(type, covariance.to2DArray()));
  call.give("variance", () =>
    fromNumbers(
      type,
      covariance.diag().map((variance) => variance * noise),
    ),
  );
  call.give("sigma", () =>
    fromNumbers(
      type,
      covariance.diag().map((variance) => Math.sqrt(variance * noise)),
    ),
  );
  call.give("sing_values", () => fromNumbers(type, new SingularValueDecomposition(design).diagonal));
  call.give("singular", () => long(dropped));
  call.give("status", () => long(Math.sign(dropped)));
  return fromNumbers(type, coefficients.to1DArray());
}

/** x holds one variable in each column. */
function regress(call: Call): Value {
  const y = doubles(call, 1);
  const table = doubles(call, 0);
  const terms = dimsOf(call.value(0)).length === 2 ? dimsOf(call.value(0))[0] : 1;
  if (table.length !== terms * y.length) throw call.error("x needs one row for each y.");
  const scales = residualScales(call, y.length, "weights", "measure_errors");
  requireFinite(call, table, y, scales);
  const weights = scales.map((scale) => scale * scale);
  const meanOf = (values: Float64Array) => dot(values, weights) / dot(scales, scales);
  const centred = (values: Float64Array, mean = meanOf(values)) => values.map((value, i) => (value - mean) * scales[i]);
  const variables = Array.from({ length: terms }, (_, k) => y.map((_, i) => table[i * terms + k]));
  const columns = variables.map((values) => centred(values));
  const target = centred(y);
  const fit = leastSquares(columns, target);
  const solve = choleskySolver(columns.map((a) => Float64Array.from(columns, (b) => dot(a, b))));
  const type = resultType(call, 0, 1);
  call.give("status", () => long(fit && solve ? 0 : 1));
  if (!fit || !solve) {
    if (call.variable("status")) return scalar(type, NaN);
    throw call.error("the variables depend on each other.", "Leave one out.");
  }
  const { coefficients, residuals } = fit;
  const constant = meanOf(y) - dot(coefficients, Float64Array.from(variables, meanOf));
  const chiSquare = dot(residuals, residuals);
  const freedom = y.length - terms - 1;
  const explained = 1 - chiSquare / dot(target, target);
  const noise = hasErrors(call) ? 1 : chiSquare / freedom;
  call.give("const", () => scalar(type, constant));
  call.give("chisq", () => scalar(type, chiSquare));
  call.give("yfit", () =>
    fromNumbers(
      type,
      y.map((_, i) => constant + dot(coefficients, table.subarray(i * terms, (i + 1) * terms))),
      [1, y.length],
    ),
  );
  call.give("sigma", () =>
    fromNumbers(
      type,
      coefficients.map((_, k) => Math.sqrt(noise * solve(indices(terms).map((j) => Number(j === k)))[k])),
    ),
  );
  call.give("correlation", () =>
    fromNumbers(
      type,
      columns.map((column) => dot(column, target) / Math.sqrt(dot(column, column) * dot(target, target))),
    ),
  );
  call.give("mcorrelation", () => scalar(type, Math.sqrt(explained)));
  call.give("ftest", () => scalar(type, (explained * freedom) / (terms * (1 - explained))));
  return fromNumbers(type, coefficients, [1, terms]);
}

/** kx[j, i] multiplies xⁱ·yʲ. With /irregular the data are rows of x, y and z. */
function fitSurface(call: Call): Value {
  const data = doubles(call, 0);
  const dims = dimsOf(call.value(0));
  const isIrregular = call.flag("irregular");
  if (dims.length !== 2 || (isIrregular && dims[0] !== 3))
    throw call.error("it needs an image, or with /irregular an array of 3 by n.");
  const [x, y, z] = isIrregular
    ? [0, 1, 2].map((k) => indices(dims[1]).map((i) => data[3 * i + k]))
    : [data.map((_, i) => i % dims[0]), data.map((_, i) => Math.floor(i / dims[0])), data];
  requireFinite(call, data);
  const terms = call.integer(1) + 1;
  if (!(terms >= 1 && terms <= z.length))
    throw call.error("the degree must be from 0 to less than the number of points.");
  const across = scaledPowers(x, terms);
  const down = scaledPowers(y, terms);
  const powers = Array.from({ length: terms * terms }, (_, k) => [Math.floor(k / terms), k % terms]).filter(
    ([i, j]) => !call.flag("max_degree") || i + j < terms,
  );
  const fit = leastSquares(
    powers.map(([i, j]) => across.columns[i].map((value, at) => value * down.columns[j][at])),
    z,
  );
  if (!fit) throw call.error("the points do not fix every term.", "Lower the degree.");
  const type = resultType(call, 0);
  const coefficients = powers.map(([i, j]) =>
    powers.reduce((sum, [m, n], k) => sum + fit.coefficients[k] * across.expansion[i][m] * down.expansion[j][n], 0),
  );
  call.give("kx", () => fromNumbers(type, coefficients, call.flag("max_degree") ? undefined : [terms, terms]));
  return fromNumbers(
    type,
    z.map((value, i) => value - fit.residuals[i]),
    isIrregular ? undefined : dims,
  );
}

export const routines = (): Declaration[] => [
  func(
    "svdfit(x, y, [terms], a=, function_name=, /legendre, measure_errors=, weights=, tol=, /double, yfit=, chisq=, covar=, sigma=, variance=, singular=, sing_values=, status=)",
    svdfit,
  ),
  func(
    "regress(x, y, measure_errors=, /double, const=, yfit=, chisq=, sigma=, correlation=, mcorrelation=, ftest=, status=)",
    regress,
  ),
  func("sfit(data, degree, kx=, /irregular, /max_degree)", fitSurface),
];
