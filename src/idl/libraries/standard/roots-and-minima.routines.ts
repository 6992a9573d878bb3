// The user's functions are always called with doubles.
import { minimizeBySimplex } from "../../../numeric/functions/calculus";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { doubles, fromRows, resultType } from "../../numerics/arguments";
import { routineNamed } from "../../numerics/callbacks";
import { toNumber } from "../../values/convert";
import { DOUBLE, INT } from "../../values/types";
import { dimsOf, fromNumbers, long, scalar, type Value } from "../../values/values";

/** Muller's method, kept to real numbers: where the parabola misses the axis, the next point is its vertex. */
function realRoot(call: Call): Value {
  const { run } = routineNamed(call, call.text(1), "function");
  const pointAt = (x: number) => ({ x, y: toNumber(run(scalar(DOUBLE, x))) });
  let points = Array.from(call.numbers(0), pointAt);
  if (points.length !== 3) throw call.error("it needs three guesses.");
  const tolerance = call.number("tol", 1e-4);
  for (let i = 0; i < call.integer("itmax", 100); i++) {
    const [a, b, c] = points;
    const slope = (c.y - b.y) / (c.x - b.x);
    const bend = (slope - (b.y - a.y) / (b.x - a.x)) / (c.x - a.x);
    const tangent = slope + bend * (c.x - b.x);
    const discriminant = tangent ** 2 - 4 * bend * c.y;
    const step =
      discriminant < 0
        ? tangent / (2 * bend)
        : (2 * c.y) / (tangent + (tangent < 0 ? -1 : 1) * Math.sqrt(discriminant));
    const next = pointAt(c.x - step);
    const isClose = call.flag("stop") ? Math.abs(next.y) < tolerance : Math.abs(step) < tolerance && discriminant >= 0;
    if (isClose || next.y === 0) return scalar(resultType(call, 0), next.x);
    points = [b, c, next];
  }
  throw call.error("it found no real root.", "Start from other guesses.");
}

function startingSimplex(call: Call): Float64Array[] {
  if (call.has("p0") && call.has("scale")) {
    const start = doubles(call, "p0");
    const scales = call.numbers("scale");
    return [start, ...Array.from(start, (value, k) => start.with(k, value + (scales[k] ?? scales[scales.length - 1])))];
  }
  const [size, count] = dimsOf(call.optional("simplex"));
  if (count !== size + 1) throw call.error("it needs p0 and scale, or a simplex of n by n+1 elements.");
  return Array.from({ length: count }, (_, k) => doubles(call, "simplex").slice(k * size, (k + 1) * size));
}

/** As in IDL, the result is -1 if it does not converge. */
function amoeba(call: Call): Value {
  const { run } = routineNamed(call, call.text("function_name", "func"), "function");
  const type = resultType(call, "p0", "scale", "simplex");
  const { vertices, calls, converged } = minimizeBySimplex(
    (point) => toNumber(run(fromNumbers(DOUBLE, point))),
    startingSimplex(call),
    { tolerance: call.number(0), maxCalls: call.integer("nmax", 5000) },
  );
  call.give("ncalls", () => long(calls));
  call.give("function_value", () =>
    fromNumbers(
      type,
      vertices.map(({ value }) => value),
    ),
  );
  call.give("simplex", () =>
    fromRows(
      type,
      vertices.map(({ point }) => point),
    ),
  );
  return converged ? fromNumbers(type, vertices[0].point) : scalar(INT, -1);
}

export const routines = (): Declaration[] => [
  func("fx_root(guesses, function, tol=, itmax=, /stop, /double)", realRoot),
  func("amoeba(tolerance, function_name=, function_value=, ncalls=, nmax=, p0=, scale=, simplex=)", amoeba),
];
