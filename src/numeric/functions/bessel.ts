// Bessel functions of any real order from 0, by the series, expansions and integrals of DLMF chapter 10.
import { integrate } from "./calculus";
import { logGamma } from "./special-functions";

/** An integrand that has fallen by this many e-foldings adds nothing. */
const NEGLIGIBLE_EXPONENT = 40;
const TAIL_PANELS = 24;

/** DLMF 10.2.2 for J (sign −1) and 10.25.2 for I (sign 1). */
function series(x: number, order: number, sign: 1 | -1): number {
  if (x === 0) return Number(order === 0);
  let sum = 0;
  let term = Math.exp(order * Math.log(x / 2) - logGamma(order + 1));
  for (let k = 1; Math.abs(term) > Number.EPSILON * Math.abs(sum); k++) {
    sum += term;
    term *= (sign * x * x) / (4 * k * (k + order));
  }
  return Number.isNaN(term) ? NaN : sum;
}

const isFar = (x: number, order: number) => x > 25 + (order * order) / 2;

/** Hankel's expansion (DLMF 10.17.3) gives J, and a quarter of a turn later Y. */
function farWave(x: number, order: number, lagRad: number): number {
  const phase = x - (order / 2 + 0.25) * Math.PI - lagRad;
  let sum = 0;
  for (let k = 0, term = 1; Math.abs(term) > Number.EPSILON; k++) {
    sum += term * Math.cos(phase + (k * Math.PI) / 2);
    term *= (4 * order * order - (2 * k + 1) ** 2) / (8 * x * (k + 1));
  }
  return Math.sqrt(2 / (Math.PI * x)) * sum;
}

/** ∫ exp(exponent(t)) dt from 0 to ∞, for an exponent that is concave. */
function tail(exponent: (t: number) => number): number {
  let end = 1e-3;
  while (exponent(end) > exponent(0) - NEGLIGIBLE_EXPONENT) end *= 1.2;
  return integrate((t) => Math.exp(exponent(t)), 0, end, TAIL_PANELS);
}

function wave(x: number, order: number, shape: (phase: number) => number): number {
  return integrate((t) => shape(x * Math.sin(t) - order * t), 0, Math.PI, Math.ceil(2 + (x + order) / 2));
}

/** At a negative x only whole orders are real. */
const parity = (order: number) => (-1) ** order;

export function besselI(x: number, order: number): number {
  return x < 0 ? parity(order) * series(-x, order, 1) : series(x, order, 1);
}

export function besselJ(x: number, order: number): number {
  if (x < 0) return parity(order) * besselJ(-x, order);
  if (isFar(x, order)) return farWave(x, order, 0);
  // The series loses as many digits as I has; beyond that comes Schläfli's integral (DLMF 10.9.6).
  if (!(series(x, order, 1) > 10)) return series(x, order, -1);
  const rest = Number.isInteger(order) ? 0 : Math.sin(order * Math.PI) * tail((t) => -x * Math.sinh(t) - order * t);
  return (wave(x, order, Math.cos) - rest) / Math.PI;
}

/** DLMF 10.9.7. */
export function besselY(x: number, order: number): number {
  if (!(x > 0)) return x === 0 ? -Infinity : NaN;
  if (isFar(x, order)) return farWave(x, order, Math.PI / 2);
  const part = (sign: number) => tail((t) => sign * order * t - x * Math.sinh(t));
  return (wave(x, order, Math.sin) - part(1) - Math.cos(order * Math.PI) * part(-1)) / Math.PI;
}

/** DLMF 10.32.9. */
export function besselK(x: number, order: number): number {
  if (!(x > 0)) return x === 0 ? Infinity : NaN;
  const part = (sign: number) => tail((t) => sign * order * t - x * Math.cosh(t));
  return (part(1) + part(-1)) / 2;
}
