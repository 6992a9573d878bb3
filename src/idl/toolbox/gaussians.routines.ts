// Sums of Gaussians on any x. The parameters are height, centre and FWHM of each in turn.
import { gaussianModel, sumOfGaussians } from "../../numeric/fitting/gaussians";
import type { DataPoints } from "../../numeric/interpolation";
import { fitNonlinear, standardErrors } from "../../numeric/fitting/levenberg-marquardt";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { resultType } from "../numerics/arguments";
import { checkCall } from "../runtime/frames/keywords";
import { numbersOf, toNumber } from "../values/convert";
import { readField, structuresIn } from "../values/structures";
import { DOUBLE, FLOAT, STRUCT } from "../values/types";
import { allocate, dimsOf, fromNumbers, IdlArray, long, typeOf, Variable, type Value } from "../values/values";
import { int, note, workspaceOf } from "./arguments";

/** Below this share of the peak a curve is not worth drawing: the precision of a float. */
const FAINTEST_DRAWN = 2 ** -23;
const NOISE_SEED = 1;

const nameless = (value?: Value) => new Variable("", value);

function triples(call: Call, value: Value): Float64Array {
  const parameters = Float64Array.from(numbersOf(value));
  if (parameters.length % 3 === 0) return parameters;
  throw call.error(
    `${parameters.length} parameters are no whole number of Gaussians.`,
    "Give height, centre and FWHM.",
  );
}

/** The engine's Gaussians need ascending x. `order` has the place that each sorted x came from. */
function ascending(x: ArrayLike<number>): { sorted: Float64Array; order: Int32Array } {
  const order = Int32Array.from(x, (_, i) => i).filter((i) => !Number.isNaN(x[i]));
  order.sort((a, b) => x[a] - x[b]);
  return { sorted: Float64Array.from(order, (i) => x[i]), order };
}

function sumAt(x: ArrayLike<number>, parameters: Float64Array): Float64Array {
  const { sorted, order } = ascending(x);
  const sums = new Float64Array(x.length).fill(NaN);
  if (parameters.every(Number.isFinite)) sumOfGaussians(sorted, parameters).forEach((sum, i) => (sums[order[i]] = sum));
  return sums;
}

function valuesAndDerivatives(call: Call): void {
  const x = call.numbers(0);
  const parameters = triples(call, call.value(1));
  call.give(2, () => fromNumbers(resultType(call, 0, 1), sumAt(x, parameters), dimsOf(call.value(0))));
  call.give(3, () => {
    const { sorted, order } = ascending(x);
    const table = allocate(FLOAT, [x.length, parameters.length]);
    const columns = gaussianModel({ x: sorted, y: sorted })(parameters).derivatives();
    columns.forEach(({ start, values }, k) =>
      values.forEach((value, i) => (table.data[k * x.length + order[start + i]] = value)),
    );
    return table;
  });
}

/** The noise is the same on every call. */
function modelData(
  call: Call,
  x: ArrayLike<number>,
  parameters: Value,
  noiseRms: number,
  offset: number,
): Float64Array {
  const sums = sumAt(x, triples(call, parameters));
  if (noiseRms === 0) return sums.map((sum) => sum + offset);
  const randomn = call.runtime.routines.require("randomn", "function");
  const noise = numbersOf(
    randomn.call(call.frame, [long(NOISE_SEED), long(x.length)].map(nameless), new Map()) as Value,
  );
  return sums.map((sum, i) => sum + offset + noiseRms * noise[i]);
}

function makeData(call: Call): Value {
  const data = modelData(call, call.numbers(0), call.value(1), call.number(2), call.number(3, 0));
  return fromNumbers(resultType(call, 0, 1), data);
}

function curveToPlot(call: Call): Value {
  const field = (tag: string) => readField(call.value(0), tag);
  const from = Math.min(call.number(1), call.number(2));
  const span = Math.abs(call.number(2) - call.number(1));
  call.give("count", () => long(0));
  if (span === 0) return int(0);
  const step = Math.abs(call.number(3));
  const x = (allocate(DOUBLE, [Math.floor(span / step + 1e-9) + 1]).data as Float64Array).map(
    (_, i) => from + i * step,
  );
  const y = modelData(call, x, field("a"), toNumber(field("noise")), toNumber(field("offset")));
  const faintest = FAINTEST_DRAWN * y.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  const points = Array.from(x).flatMap((place, i) => (Math.abs(y[i]) >= faintest ? [place, y[i]] : []));
  call.give("count", () => long(points.length / 2));
  return points.length > 0 ? fromNumbers(DOUBLE, points, [2, points.length / 2]) : int(0);
}

/** In the order of the regions, with overlaps twice and without blanks. */
function pointsInRegions(call: Call): DataPoints {
  const x = call.numbers(0);
  const y = call.numbers(1);
  if (x.length !== y.length) throw call.error("x and y must have the same length.");
  const ends = call.numbers(3);
  const regionCount = Math.max(call.integer(2), 1);
  if (ends.length < 2 * regionCount) throw call.error(`regions must hold ${regionCount} pair(s) of indices.`);
  const used: number[] = [];
  for (let k = 0; k < regionCount; k++) {
    const [first, last] = Array.from(ends.subarray(2 * k, 2 * k + 2), Math.trunc);
    if (!(first >= 0 && first <= last && last < x.length))
      throw call.error(`a region cannot be [${first},${last}].`, `Give indices in order, from 0 to ${x.length - 1}.`);
    for (let i = first; i <= last; i++) if (Number.isFinite(x[i] + y[i])) used.push(i);
  }
  return { x: Float64Array.from(used, (i) => x[i]), y: Float64Array.from(used, (i) => y[i]) };
}

interface Fit {
  readonly parameters: Float64Array;
  readonly errors: Float64Array;
}

function freeFit(call: Call, { x, y }: DataPoints, guesses: Float64Array): Fit {
  const { sorted, order } = ascending(x);
  const model = gaussianModel({ x: sorted, y: Float64Array.from(order, (i) => y[i]) });
  const fit = fitNonlinear(model, guesses, { maxIterations: call.integer(6) });
  if (fit.outcome === "converged") return { parameters: fit.parameters, errors: standardErrors(fit) };
  note(call, "the fit did not converge, so its errors are blank; improve the guesses or allow more iterations");
  return { parameters: fit.parameters, errors: guesses.map(() => NaN) };
}

/** Fixed, limited and tied parameters, and the other keywords of MPFIT, are left to mpcurvefit. */
function constrainedFit(call: Call, { x, y }: DataPoints, guesses: Float64Array): Fit {
  const parameters = new Variable("parameters", fromNumbers(DOUBLE, guesses));
  const sigmas = new Variable("sigmas");
  const chiSquared = new Variable("chisq");
  const keywords = new Map([...call.keywords].filter(([name]) => name !== "parinfo"))
    .set("function_name", nameless("gauss_fx"))
    .set("itmax", nameless(call.value(6)))
    .set("chisq", call.variable("chisq") ?? chiSquared);
  if (typeOf(call.optional("parinfo")) === STRUCT)
    keywords.set(
      "parinfo",
      nameless(new IdlArray(STRUCT, structuresIn(call.value("parinfo")).slice(0, guesses.length))),
    );
  const fitter = call.runtime.routines.require("mpcurvefit", "function");
  const typed = [...keywords.keys()];
  const spelledOut = checkCall(fitter, 0, typed).map((name, i) => [name, keywords.get(typed[i]) as Variable] as const);
  const data = [x, y, x.map(() => 1)].map((numbers) => nameless(fromNumbers(DOUBLE, numbers)));
  fitter.call(call.frame, [...data, parameters, sigmas], new Map(spelledOut));
  const [fitted, unscaled, [sumOfSquares]] = [parameters, sigmas, keywords.get("chisq")].map((variable) =>
    Float64Array.from(variable?.value ? numbersOf(variable.value) : guesses.map(() => NaN)),
  );
  const noise = Math.sqrt(sumOfSquares / (x.length - guesses.length));
  return { parameters: fitted, errors: unscaled.map((sigma) => sigma * noise) };
}

function fitGaussians(call: Call): Value {
  const points = pointsInRegions(call);
  const guesses = triples(call, call.value(4));
  const count = call.integer(5);
  if (guesses.length !== 3 * count)
    throw call.error(`there are guesses for ${guesses.length / 3} Gaussian(s), not ${count}.`);
  if (points.x.length <= guesses.length)
    throw call.error(`the regions hold only ${points.x.length} good point(s).`, "Widen them, or fit fewer Gaussians.");
  const isFree = [...call.keywords.keys()].every(
    (name) => name === "quiet" || (name === "parinfo" && !call.flag(name)),
  );
  const { parameters, errors } = (isFree ? freeFit : constrainedFit)(call, points, guesses);
  const withPositiveWidths = parameters.map((value, k) => (k % 3 === 2 ? Math.abs(value) : value));
  call.give(7, () => fromNumbers(FLOAT, withPositiveWidths, [3, count]));
  call.give(8, () => fromNumbers(FLOAT, errors, [3, count]));
  return fromNumbers(resultType(call, 0, 1), sumAt(points.x, parameters));
}

function checkSettings(call: Call): Value {
  const { nregion, regions, ngauss, params } = workspaceOf(call).g.gauss;
  const isUsable = nregion <= regions.length && ngauss >= 0 && ngauss <= params.length;
  if (!isUsable) note(call, `!g.gauss holds at most ${regions.length} regions, and 0 to ${params.length} Gaussians`);
  return int(isUsable);
}

export const routines = (): Declaration[] => [
  procedure("gauss_fx, x, parameters, values, [derivatives]", valuesAndDerivatives),
  func("make_gauss_data(x, parameters, noise, [offset])", makeData),
  func("gauss_plot_fn(model, min, max, step, count=)", curveToPlot),
  func(
    "gauss_fits(x, y, nregions, regions, guesses, ngauss, maxiter, [coefficients], [errors], parinfo=, /quiet, _extra=)",
    fitGaussians,
  ),
  func("check_gauss_settings()", checkSettings),
];
