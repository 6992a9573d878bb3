// The error, gamma and beta functions and their kin. Formulae are from the NIST Digital Library of Mathematical Functions.

const SERIES_BELOW = 2.5;
const FRACTION_TERMS = 80;

/** Near 0, erf(x) = 2/√π · exp(−x²) · Σ 2ⁿx²ⁿ⁺¹/(2n+1)!!. */
export function errorFunction(x: number): number {
  if (!(Math.abs(x) < SERIES_BELOW)) return Math.sign(x) * (1 - complementaryErrorFunction(Math.abs(x)));
  let sum = 0;
  for (let [term, n] = [x, 1]; sum + term !== sum; n += 2, term *= (2 * x * x) / n) sum += term;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** In the tail, Laplace's continued fraction. */
export function complementaryErrorFunction(x: number): number {
  if (x < SERIES_BELOW) return 1 - errorFunction(x);
  let fraction = x;
  for (let n = FRACTION_TERMS; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}

const STIRLING_FROM = 15;

/** ln|Γ(x)| by Stirling's series, reached through Γ(x+1) = x·Γ(x), and by reflection below 0. */
export function logGamma(x: number): number {
  if (x <= 0)
    return Number.isInteger(x) ? Infinity : Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - logGamma(1 - x);
  if (x === 1 || x === 2) return 0;
  if (x < STIRLING_FROM) return logGamma(x + 1) - Math.log(x);
  const tail = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188].reduceRight((sum, term) => term + sum / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + tail;
}

export function gamma(x: number): number {
  if (Number.isInteger(x) && x > 0) return factorial(x - 1);
  return (x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1) * Math.exp(logGamma(x));
}

export function factorial(n: number): number {
  let product = Number.isInteger(n) && n >= 0 ? 1 : NaN;
  for (let factor = 2; factor <= n && product < Infinity; factor++) product *= factor;
  return product;
}

const MAX_TERMS = 100_000;
const TINY = 1e-300;

/** b₀ + a₁/(b₁ + a₂/(b₂ + …)), by Lentz's method. */
function continuedFraction(first: number, term: (n: number) => [a: number, b: number]): number {
  let value = first || TINY;
  let upper = value;
  let lower = 0;
  for (let n = 1; n < MAX_TERMS; n++) {
    const [a, b] = term(n);
    upper = b + a / upper || TINY;
    lower = 1 / (b + a * lower || TINY);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > Number.EPSILON)) return value;
  }
  return NaN;
}

const gammaFactor = (a: number, x: number) => Math.exp(a * Math.log(x) - x - logGamma(a));

/** The regularised incomplete gamma function P(a, x), by DLMF 8.7.1. */
export function lowerGamma(a: number, x: number): number {
  if (!(a > 0 && x >= 0)) return NaN;
  if (x > a + 1) return 1 - upperGamma(a, x);
  let sum = 0;
  for (let n = 1, term = 1 / a; sum + term > sum; term *= x / (a + n++)) sum += term;
  return sum * gammaFactor(a, x);
}

/** Q(a, x) = 1 − P(a, x), which keeps its precision in the tail. */
export function upperGamma(a: number, x: number): number {
  if (!(a > 0 && x > a + 1)) return 1 - lowerGamma(a, x);
  if (x === Infinity) return 0;
  return gammaFactor(a, x) / continuedFraction(x + 1 - a, (n) => [n * (a - n), x + 2 * n + 1 - a]);
}

export function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** The regularised incomplete beta function Iₓ(a, b), by DLMF 8.17.22. */
export function incompleteBeta(a: number, b: number, x: number): number {
  if (!(a > 0 && b > 0 && x >= 0 && x <= 1)) return NaN;
  const tail = (p: number, q: number, z: number) => {
    const fraction = continuedFraction(1, (n) => {
      const m = n >> 1;
      const top = n % 2 === 0 ? m * (q - m) : -(p + m) * (p + q + m);
      return [(top * z) / ((p + n - 1) * (p + n)), 1];
    });
    return Math.exp(p * Math.log(z) + q * Math.log1p(-z) - logBeta(p, q)) / (p * fraction);
  };
  return x < (a + 1) / (a + b + 2) ? tail(a, b, x) : 1 - tail(b, a, 1 - x);
}

/** The associated Legendre function Pₗᵐ(x) with the Condon-Shortley phase, by recurrence in the degree (DLMF 14.10.3). */
export function legendre(x: number, degree: number, order = 0): number {
  if (Math.abs(order) > degree) return 0;
  if (order < 0)
    return ((-1) ** order * legendre(x, degree, -order) * factorial(degree + order)) / factorial(degree - order);
  let value = 1;
  for (let m = 1; m <= order; m++) value *= (1 - 2 * m) * Math.sqrt(1 - x * x);
  let previous = 0;
  for (let l = order; l < degree; l++)
    [previous, value] = [value, ((2 * l + 1) * x * value - (l + order) * previous) / (l + 1 - order)];
  return value;
}
