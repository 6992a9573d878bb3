// Complex arrays are interleaved: re₀, im₀, re₁, im₁, …
import FFT from "fft.js";

const MAX_CACHED_PLANS = 4;
const plans = new Map<number, FFT>();

function planFor(length: number): FFT {
  const plan = plans.get(length) ?? new FFT(length);
  if (!plans.has(length) && plans.size >= MAX_CACHED_PLANS) plans.clear();
  plans.set(length, plan);
  return plan;
}

export const nextPowerOfTwo = (length: number): number => 2 ** Math.ceil(Math.log2(length));

export function interleave(real: ArrayLike<number>, imaginary?: ArrayLike<number>): Float64Array {
  const complex = new Float64Array(2 * real.length);
  for (let i = 0; i < real.length; i++) {
    complex[2 * i] = real[i];
    complex[2 * i + 1] = imaginary ? imaginary[i] : 0;
  }
  return complex;
}

/** X[q] = Σ x[j]·exp(−2πi·jq/N), unscaled, for any N in O(N log N). */
export function fft(complex: Float64Array): Float64Array {
  const length = complex.length / 2;
  if (length <= 1) return complex.slice();
  if (length !== nextPowerOfTwo(length)) return chirpTransform(complex, length, length);
  const transformed = new Float64Array(complex.length);
  planFor(length).transform(transformed, complex);
  return transformed;
}

/** x[j] = Σ X[q]·exp(+2πi·jq/N), unscaled: `inverseFft(fft(x))` is N·x. */
export function inverseFft(complex: Float64Array): Float64Array {
  return conjugate(fft(conjugate(complex.slice())));
}

function conjugate(complex: Float64Array): Float64Array {
  for (let i = 1; i < complex.length; i += 2) complex[i] = -complex[i];
  return complex;
}

/** Multiplies `target` by `factors` in place, as far as both reach. */
export function multiplyComplex(target: Float64Array, factors: Float64Array): Float64Array {
  const end = Math.min(target.length, factors.length);
  for (let i = 0; i < end; i += 2) {
    const re = target[i];
    target[i] = re * factors[i] - target[i + 1] * factors[i + 1];
    target[i + 1] = re * factors[i + 1] + target[i + 1] * factors[i];
  }
  return target;
}

/**
 * X[q] = Σ x[j]·exp(−2πi·jq·step/period) for q below `count`; the step need not be whole. By Bluestein's method:
 * jq = (j² + q² − (q − j)²)/2 turns the sum into a convolution, which is padded to a power of two.
 */
export function chirpTransform(complex: Float64Array, count: number, period: number, step = 1): Float64Array {
  const length = complex.length / 2;
  const padded = nextPowerOfTwo(length + count - 1);
  const chirp = new Float64Array(2 * Math.max(length, count));
  const kernel = new Float64Array(2 * padded);
  for (let j = 0; 2 * j < chirp.length; j++) {
    const angle = (Math.PI * ((j * j * step) % (2 * period))) / period;
    const re = Math.cos(angle);
    const im = Math.sin(angle);
    chirp[2 * j] = re;
    chirp[2 * j + 1] = -im;
    if (j < count) {
      kernel[2 * j] = re / padded;
      kernel[2 * j + 1] = im / padded;
    }
    if (j > 0 && j < length) {
      kernel[2 * (padded - j)] = re / padded;
      kernel[2 * (padded - j) + 1] = im / padded;
    }
  }
  const signal = new Float64Array(2 * padded);
  signal.set(complex);
  const product = multiplyComplex(fft(multiplyComplex(signal, chirp)), fft(kernel));
  return multiplyComplex(inverseFft(product).slice(0, 2 * count), chirp);
}
