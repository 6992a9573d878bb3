import { fft, interleave, nextPowerOfTwo } from "./fft";
import { realFilter, type RealFilter } from "./fourier-filter";
import { clamp } from "../rounding";

const MAX_DIRECT_LENGTH = 96; // Beyond this the FFT is faster.

export const EDGE_RULES = ["truncate", "wrap", "zero"] as const;
type EdgeRule = (typeof EDGE_RULES)[number];

export interface ConvolutionOptions {
  /** Past an end the samples repeat the end one, wrap, or are 0. By default the result is 0 where the kernel overhangs. */
  readonly edge?: EdgeRule;
  /** False gives the mathematical form, out[i] = Σ y[i − k]·kernel[k]. */
  readonly center?: boolean;
  /** Leave blanks out, where otherwise each blanks every window that holds it. */
  readonly nan?: boolean;
  /** Divide by the sum of |kernel| over the samples that were used. */
  readonly normalize?: boolean;
  /** With `nan`, the result for a wholly blank window. */
  readonly missing?: number;
}

/** IDL's CONVOL: out[i] = Σ y[i + k − floor(L/2)]·kernel[k], in O(N log N) however long the kernel. */
export function convolve(
  samples: ArrayLike<number>,
  kernel: Float64Array,
  { edge, center = true, nan = false, normalize = false, missing = NaN }: ConvolutionOptions = {},
): Float64Array {
  const weights = center ? kernel : kernel.toReversed();
  const before = center ? kernel.length >> 1 : kernel.length - 1;
  const { values, present } = extend(samples, before, kernel.length - 1 - before, edge);
  const slide = slidingProduct(weights, samples.length);
  const result = slide(values);
  const magnitudes = weights.map(Math.abs);
  const fullWeight = normalize ? magnitudes.reduce((sum, weight) => sum + weight, 0) : 1;
  const slideMagnitudes = () =>
    weights.some((weight) => weight < 0) ? slidingProduct(magnitudes, samples.length) : slide;
  const usedWeights = nan && normalize && present.includes(0) ? slideMagnitudes()(present) : undefined;

  let used = 0;
  for (let k = 0; k < kernel.length - 1; k++) used += present[k];
  for (let i = 0; i < result.length; i++) {
    used += present[i + kernel.length - 1];
    if (used === kernel.length) result[i] /= fullWeight;
    else if (!nan) result[i] = NaN;
    else if (used === 0) result[i] = missing;
    else if (usedWeights) result[i] /= usedWeights[i];
    used -= present[i];
  }
  return edge ? result : result.fill(0, 0, before).fill(0, result.length - (kernel.length - 1 - before));
}

/** The samples with margins added and blanks zeroed, and beside them 1 for a sample and 0 for a blank. */
function extend(samples: ArrayLike<number>, before: number, after: number, edge: EdgeRule | undefined) {
  const count = samples.length;
  const values = new Float64Array(before + count + after);
  const present = new Float64Array(values.length);
  const repeatsEnds = edge === "truncate";
  const wraps = edge === "wrap";
  for (let i = 0; i < values.length; i++) {
    const index = i - before;
    const nearest = clamp(index, 0, count - 1);
    const value = index === nearest || repeatsEnds ? samples[nearest] : wraps ? samples[(index + count) % count] : 0;
    if (!Number.isFinite(value)) continue;
    values[i] = value;
    present[i] = 1;
  }
  return { values, present };
}

/** A filter that gives out[i] = Σ values[i + k]·weights[k] for i below `count`. */
function slidingProduct(weights: Float64Array, count: number): RealFilter {
  if (weights.length > MAX_DIRECT_LENGTH) return slidingProductByBlocks(weights, count);
  return (values) => {
    const sums = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += values[i + k] * weights[k];
      sums[i] = sum;
    }
    return sums;
  };
}

/** Overlap-save: of each circular convolution, only the part that did not wrap is kept. */
function slidingProductByBlocks(weights: Float64Array, count: number): RealFilter {
  const length = nextPowerOfTwo(Math.min(4 * weights.length, count + weights.length));
  const kept = length - weights.length + 1;
  const block = new Float64Array(length);
  weights.forEach((weight, k) => (block[(length - k) % length] = weight));
  const filter = realFilter(fft(interleave(block)));
  return (values) => {
    const sums = new Float64Array(count);
    for (let start = 0; start < count; start += kept) {
      block.fill(0).set(values.subarray(start, start + length));
      sums.set(filter(block).subarray(0, Math.min(kept, count - start)), start);
    }
    return sums;
  };
}
