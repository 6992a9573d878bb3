// Integrals, roots and minima of functions that can only be evaluated.
import { legendre } from "./special-functions";

type RealFunction = (x: number) => number;

const GAUSS_POINTS = 12;

/** Gauss-Legendre nodes on −1 to 1, found by Newton's method. */
function gaussRule() {
  return Array.from({ length: GAUSS_POINTS }, (_, k) => {
    const slopeAt = (x: number) =>
      (GAUSS_POINTS * (x * legendre(x, GAUSS_POINTS) - legendre(x, GAUSS_POINTS - 1))) / (x * x - 1);
    let node = Math.cos((Math.PI * (k + 0.75)) / (GAUSS_POINTS + 0.5));
    for (let i = 0; i < 6; i++) node -= legendre(node, GAUSS_POINTS) / slopeAt(node);
    return { node, weight: 2 / ((1 - node * node) * slopeAt(node) ** 2) };
  });
}
let rule: ReturnType<typeof gaussRule> | undefined;

/** By a 12-point Gauss rule on equal panels. The ends themselves are never evaluated. */
export function integrate(f: RealFunction, from: number, to: number, panels: number): number {
  rule ??= gaussRule();
  const half = (to - from) / panels / 2;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++)
    for (const { node, weight } of rule) sum += weight * f(from + half * (2 * panel + 1 + node));
  return sum * half;
}

const FIRST_PANELS = 8;
const MAX_SPLITS = 2000;

/** Splits the worst panel until the error is below a fraction of the panels' absolute sum. */
export function integrateAdaptively(f: RealFunction, from: number, to: number, tolerance: number) {
  const panel = (low: number, high: number) => {
    const value = integrate(f, low, high, 2);
    return { low, high, value, error: Math.abs(value - integrate(f, low, high, 1)) };
  };
  const edge = (k: number) => from + ((to - from) * k) / FIRST_PANELS;
  const panels = Array.from({ length: FIRST_PANELS }, (_, k) => panel(edge(k), edge(k + 1)));
  const total = (part: (each: (typeof panels)[number]) => number) => panels.reduce((sum, each) => sum + part(each), 0);
  const isRough = () => total(({ error }) => error) > tolerance * total(({ value }) => Math.abs(value));
  for (let i = 0; i < MAX_SPLITS && isRough(); i++) {
    const [{ low, high }] = panels.sort((a, b) => b.error - a.error);
    panels.splice(0, 1, panel(low, (low + high) / 2), panel((low + high) / 2, high));
  }
  return { value: total(({ value }) => value), converged: !isRough() };
}

/** Where a rising function crosses 0, by bisection of a bracket that grows from `guess` ± `reach`. */
export function rootOfRising(f: RealFunction, guess: number, reach: number): number {
  let low = guess - reach;
  let high = guess + reach;
  while (f(low) > 0 && Number.isFinite(low)) low -= high - low;
  while (f(high) < 0 && Number.isFinite(high)) high += high - low;
  for (;;) {
    const middle = (low + high) / 2;
    if (!(middle > low && middle < high)) return middle;
    const value = f(middle);
    if (value === 0) return middle;
    if (Number.isNaN(value)) return NaN;
    if (value < 0) low = middle;
    else high = middle;
  }
}

/** Nelder and Mead (1965). It has converged when the vertices' values agree within a fraction `tolerance`. */
export function minimizeBySimplex(
  f: (point: Float64Array) => number,
  start: readonly Float64Array[],
  { tolerance, maxCalls }: { tolerance: number; maxCalls: number },
) {
  let calls = 0;
  const vertexAt = (point: Float64Array) => {
    calls++;
    const value = f(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  let vertices = start.map(vertexAt);
  const last = vertices.length - 1;
  for (;;) {
    const [best] = vertices.sort((a, b) => a.value - b.value);
    const worst = vertices[last];
    const converged =
      2 * (worst.value - best.value) <= tolerance * (Math.abs(worst.value) + Math.abs(best.value)) &&
      worst.value < Infinity;
    if (converged || calls >= maxCalls) return { vertices, calls, converged };
    const centre = best.point.map(
      (_, k) => vertices.slice(0, last).reduce((sum, { point }) => sum + point[k], 0) / last,
    );
    const beyondCentre = (factor: number) =>
      vertexAt(centre.map((value, k) => value + factor * (value - worst.point[k])));
    let trial = beyondCentre(1);
    if (trial.value < best.value) {
      const further = beyondCentre(2);
      if (further.value < trial.value) trial = further;
    } else if (trial.value >= vertices[last - 1].value) {
      const bar = Math.min(trial.value, worst.value);
      trial = beyondCentre(trial.value < worst.value ? 0.5 : -0.5);
      if (!(trial.value < bar)) {
        vertices = vertices.map((vertex) =>
          vertex === best ? best : vertexAt(vertex.point.map((value, k) => (value + best.point[k]) / 2)),
        );
        continue;
      }
    }
    vertices[last] = trial;
  }
}
