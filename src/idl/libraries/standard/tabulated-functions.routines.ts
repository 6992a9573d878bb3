// Interpolating, integrating and differentiating a table of values.
import { indices, interpolate, interpolateBySpline, POINTS_NEEDED } from "../../../numeric/interpolation";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { floatingType } from "../../builtins/math.routines";
import { DOUBLE } from "../../values/types";
import { allocate, dimsOf, fromNumbers, scalar, type Value } from "../../values/values";

/** interpol(y, count) on a regular grid, or interpol(y, x, wanted). */
function interpol(call: Call): Value {
  const method = (["lsquadratic", "quadratic", "spline"] as const).find((name) => call.flag(name)) ?? "linear";
  const values = call.numbers(0);
  const isRegular = call.args.length === 2;
  const abscissae = isRegular ? indices(values.length) : call.numbers(1);
  if (abscissae.length !== values.length) throw call.error("y and x must have the same length.");
  const all = indices(values.length);
  const kept = call.flag("nan") ? all.filter((i) => Number.isFinite(values[i]) && Number.isFinite(abscissae[i])) : all;
  if (kept.length < POINTS_NEEDED[method]) throw call.error(`it needs at least ${POINTS_NEEDED[method]} points.`);
  // A falling axis is mirrored, which keeps IDL's choice of neighbours.
  const sign = abscissae[kept[0]] > abscissae[kept[kept.length - 1]] ? -1 : 1;
  const points = {
    x: kept.map((i) => sign * abscissae[i]),
    y: kept.map((i) => values[i]),
  };
  if (points.x.some((x, i) => i > 0 && !(x >= points.x[i - 1])))
    throw call.error("x must rise or fall all the way.", "Sort x and y first.");
  const dims = isRegular ? [call.integer(1)] : dimsOf(call.value(2));
  const wanted = isRegular
    ? (allocate(DOUBLE, dims).data as Float64Array).map((_, i) => (i * (values.length - 1)) / Math.max(dims[0] - 1, 1))
    : new Float64Array(call.numbers(2)).map((x) => sign * x);
  return fromNumbers(floatingType(call, ...call.values()), interpolate(points, wanted, method), dims);
}

const BOOLE_WEIGHTS = [14, 32, 12, 32];

/** Boole's rule, on a natural spline sampled evenly at the next multiple of four intervals. */
function integrateTable(call: Call): Value {
  const [givenX, givenY] = [call.numbers(0), call.numbers(1)];
  if (givenX.length !== givenY.length || givenX.length < 2) throw call.error("it needs 2 or more x, and as many y.");
  const order = indices(givenX.length);
  if (call.flag("sort")) order.sort((a, b) => givenX[a] - givenX[b]);
  const [x, y] = [givenX, givenY].map((values) => order.map((i) => values[i]));
  if (x.some((value, i) => i > 0 && !(value > x[i - 1]))) throw call.error("x must rise all the way.", "Add /sort.");
  const intervals = 4 * Math.ceil((x.length - 1) / 4);
  const step = (x[x.length - 1] - x[0]) / intervals;
  const even = interpolateBySpline(
    { x, y },
    indices(intervals + 1).map((i) => x[0] + i * step),
  );
  const sum = even.reduce((total, value, i) => total + value * BOOLE_WEIGHTS[i % 4], -7 * (even[0] + even[intervals]));
  return scalar(floatingType(call, ...call.values()), (2 * step * sum) / 45);
}

/** The slope of the parabola through each point and its neighbours. */
function derivative(call: Call): Value {
  const y = call.numbers(call.args.length - 1);
  const x = call.args.length === 2 ? call.numbers(0) : indices(y.length);
  if (y.length < 3 || x.length !== y.length) throw call.error("it needs at least 3 points, and as many x as y.");
  const slopes = Float64Array.from(y, (_, i) => {
    const k = Math.min(Math.max(i, 1), y.length - 2);
    const [below, above] = [k - 1, k].map((j) => (y[j + 1] - y[j]) / (x[j + 1] - x[j]));
    return below + ((above - below) * (2 * x[i] - x[k - 1] - x[k])) / (x[k + 1] - x[k - 1]);
  });
  return fromNumbers(floatingType(call, ...call.values()), slopes);
}

export const routines = (): Declaration[] => [
  func("interpol(y, x, [wanted], /quadratic, /lsquadratic, /spline, /nan)", interpol),
  func("int_tabulated(x, y, /sort, /double)", integrateTable),
  func("deriv(x, [y])", derivative),
];
