// Robust measures of one spectrum, as gbtpipe takes them. Lines and spikes hardly move a median.
import { robustSigma, selectInPlace } from "../../numeric/statistics";

/** The standard deviation of Gaussian noise over its median absolute value. */
const SIGMA_PER_MEDIAN = 1.4826;
/** A step between neighbouring channels of this many times the noise is a spike. */
const SPIKE_SIGMAS = 10;

/** Reused, since a map asks for these measures of every spectrum. */
let scratch = new Float32Array(0);

function room(count: number): Float32Array {
  if (scratch.length < count) scratch = new Float32Array(count);
  return scratch;
}

const sigmaOfSizes = (count: number) =>
  count === 0 ? NaN : SIGMA_PER_MEDIAN * selectInPlace(scratch.subarray(0, count), count >> 1);

/** The channels that are not blank, which are `channels` itself if none is. */
export function finiteChannels(samples: Float32Array, channels: Int32Array): Int32Array {
  let sum = 0;
  for (let i = 0; i < channels.length; i++) sum += samples[channels[i]];
  return Number.isFinite(sum) ? channels : channels.filter((channel) => Number.isFinite(samples[channel]));
}

export function meanLevel(samples: Float32Array, channels: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < channels.length; i++) sum += samples[channels[i]];
  return sum / channels.length;
}

/** The noise from differences two channels apart, which no baseline affects and Hanning smoothing little. */
export function channelNoise(samples: Float32Array, channels: Int32Array): number {
  const sizes = room(channels.length);
  let count = 0;
  for (let i = 2; i < channels.length; i++) {
    if (channels[i] === channels[i - 2] + 2) sizes[count++] = Math.abs(samples[channels[i]] - samples[channels[i - 2]]);
  }
  return sigmaOfSizes(count) / Math.SQRT2;
}

/** The scatter about a level, which is the noise together with any ripple. */
export function scatterAbout(level: number, samples: Float32Array, channels: Int32Array): number {
  const sizes = room(channels.length);
  for (let i = 0; i < channels.length; i++) sizes[i] = Math.abs(samples[channels[i]] - level);
  return sigmaOfSizes(channels.length);
}

/** Whether `scatterAbout` would exceed the limit. Counting is several times quicker than finding a median. */
export function scattersBeyond(limit: number, level: number, samples: Float32Array, channels: Int32Array): boolean {
  const size = limit / SIGMA_PER_MEDIAN;
  let count = 0;
  for (let i = 0; i < channels.length; i++) count += Number(Math.abs(samples[channels[i]] - level) > size);
  return 2 * count >= channels.length;
}

/**
 * Blanks both channels of every step that stands out, and so a strong, narrow line too. Returns whether it may have done
 * that: a spike rises in one step, and a line in several.
 */
export function blankSpikes(samples: Float32Array): boolean {
  const steps = samples.subarray(1).map((sample, i) => sample - samples[i]);
  const limit = (SPIKE_SIGMAS * robustSigma(steps)) / Math.SQRT2;
  if (!(limit > 0)) return false;
  let hasCutLine = false;
  for (let i = 0; i < steps.length; i++) {
    if (!(Math.abs(steps[i]) >= limit)) continue;
    samples.fill(NaN, i, i + 2);
    hasCutLine ||= Math.abs(steps[i - 1]) >= limit && steps[i - 1] * steps[i] > 0;
  }
  return hasCutLine;
}
