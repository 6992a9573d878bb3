import { robustSigma, summarize } from "../../numeric/statistics";
import { UserError } from "../../support/user-error";

const MIN_BINS = 64; // Fewer give too rough a robust sigma.
const SAMPLE_SIZE = 4096;
const FLOAT32_PRECISION = 2 ** -23;

/** Runs of `size` channels: the mean of each (NaN if none is finite) and how many channels went into it. */
export interface Bins {
  readonly size: number;
  readonly means: Float64Array;
  readonly counts: Float64Array;
}

/** `weights` says how many channels each sample already stands for. */
export function binChannels(samples: Float64Array, size: number, weights?: Float64Array): Bins {
  const means = new Float64Array(Math.ceil(samples.length / size));
  const counts = new Float64Array(means.length);
  for (let bin = 0; bin < means.length; bin++) {
    const end = Math.min((bin + 1) * size, samples.length);
    let sum = 0;
    let count = 0;
    for (let i = bin * size; i < end; i++) {
      if (!Number.isFinite(samples[i])) continue;
      const weight = weights ? weights[i] : 1;
      sum += weight * samples[i];
      count += weight;
    }
    means[bin] = sum / count;
    counts[bin] = count;
  }
  return { size, means, counts };
}

export function pairBins({ size, means, counts }: Bins): Bins {
  return { ...binChannels(means, 2, counts), size: 2 * size };
}

/**
 * Each bin less the mean of the two that lie two bins away, which cancels any level and slope. It is scaled so that
 * white noise keeps its sigma at every bin size. NaN at the ends and beside bins that are more than half blank.
 */
export function contrasts({ size, means, counts }: Bins): Float64Array {
  const result = new Float64Array(means.length).fill(NaN);
  for (let i = 2; i < means.length - 2; i++) {
    if (2 * Math.min(counts[i - 2], counts[i], counts[i + 2]) < size) continue;
    const variance = 1 / counts[i] + 0.25 / counts[i - 2] + 0.25 / counts[i + 2];
    result[i] = (means[i] - (means[i - 2] + means[i + 2]) / 2) / Math.sqrt(variance);
  }
  return result;
}

/**
 * The σ for which a mean of n channels scatters by σ/√n. Smoothing correlates neighbours and makes it larger than
 * the scatter of single channels, so it is measured on ever larger bins and the largest value is taken.
 */
export function noiseOfMeans(samples: Float64Array, weights?: Float64Array): number {
  let bins = binChannels(samples, Math.ceil(samples.length / SAMPLE_SIZE), weights);
  let sigma = 0;
  do {
    sigma = Math.max(sigma, robustSigma(contrasts(bins)) || 0);
    bins = pairBins(bins);
  } while (bins.means.length >= MIN_BINS);
  return sigma;
}

/** Evenly spread values, enough for a median or a robust sigma good to 2%. */
export function sampleOf(values: Float64Array): Float64Array {
  const stride = Math.floor(values.length / SAMPLE_SIZE) | 1; // Odd, so as not to fall in step with spurs.
  const sample = new Float64Array(Math.floor(values.length / stride));
  for (let i = 0; i < sample.length; i++) sample[i] = values[i * stride];
  return sample;
}

/** What stands in for the noise of data that have none: their rounding error. */
export function roundingNoise(samples: ArrayLike<number>): number {
  const { min, max } = summarize(samples);
  return FLOAT32_PRECISION * (Math.max(-min, max) || 1);
}

/** The significance, in sigmas, that noise reaches in about one spectrum in a thousand when searched at all widths. */
function detectionThreshold(channelCount: number): number {
  return Math.sqrt(2 * Math.log(channelCount) + 14);
}

/** The threshold in sigmas that was given, or else the one that suits so many channels. */
export function chosenThreshold(given: number | undefined, channelCount: number): number {
  if (given === undefined) return detectionThreshold(channelCount);
  if (Number.isFinite(given) && given > 0) return given;
  throw new UserError(`threshold cannot be ${given}.`, "Give a positive number of sigmas, such as 5.");
}
