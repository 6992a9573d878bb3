// What stands out from a baseline: each feature's peak, width and area.
import { runningMean } from "../numeric/filters/running-mean";
import { summarize } from "../numeric/statistics";
import type { Region } from "../spectrum/regions";

/** A feature must reach one of these, in its peak or in its area. The baseline also leaves out ranges that do not. */
const PEAK_SIGMAS = 5;
const AREA_SIGMAS = 5;
/** No peak below this is told from the noise, however wide the range. */
const LEAST_PEAK_SIGMAS = 2;
/** Noise adds to a peak, which narrows the width at half of it. A weaker profile is smoothed first. */
const WIDTH_SIGMAS = 15;

/** A line, or interference. */
export interface Feature {
  readonly channels: Region;
  /** The sample farthest from zero. */
  readonly peak: number;
  readonly peakChannel: number;
  /** The outermost places at half of the peak, in channels. Undefined if the profile is cut off before one of them. */
  readonly halfPeakChannels?: Region;
  /** The sum of the samples, and its error. */
  readonly sum: number;
  readonly sumError: number;
}

function halfPeakChannels(data: Float32Array, [first, last]: Region, peak: number, rms: number): Region | undefined {
  const wanted = Math.min(((WIDTH_SIGMAS * rms) / peak) ** 2, (last - first) / 12);
  const upright = data.map((sample) => sample * Math.sign(peak));
  const profile = wanted >= 2 ? runningMean(upright, Math.floor(wanted) | 1) : upright;
  const inside = Array.from(profile.subarray(first, last + 1));
  const half = summarize(inside).max / 2;
  const crossing = (inner: number, outer: number) =>
    profile[outer] < half
      ? inner + ((outer - inner) * (profile[inner] - half)) / (profile[inner] - profile[outer])
      : NaN;
  const low = first + inside.findIndex((sample) => sample >= half);
  const high = first + inside.findLastIndex((sample) => sample >= half);
  const ends: Region = [crossing(low, low - 1), crossing(high, high + 1)];
  return ends.every(Number.isFinite) ? ends : undefined;
}

/** Measures the ranges of a spectrum that has lost its baseline. The strongest comes first. */
export function featuresIn(data: Float32Array, ranges: readonly Region[], rms: number): Feature[] {
  const features = ranges.flatMap((channels): Feature[] => {
    const { min, max, sum, count } = summarize(data.subarray(channels[0], channels[1] + 1));
    const sumError = rms * Math.sqrt(count);
    const hasArea = Math.abs(sum) >= AREA_SIGMAS * sumError;
    const isTall = Math.max(max, -min) >= PEAK_SIGMAS * rms;
    // In a faint feature the farthest sample may be noise of the other sign.
    const peak = (isTall ? max >= -min : sum > 0) ? max : min;
    if (!(isTall || (hasArea && Math.abs(peak) >= LEAST_PEAK_SIGMAS * rms))) return [];
    const peakChannel = data.indexOf(peak, channels[0]);
    return [
      { channels, peak, peakChannel, halfPeakChannels: halfPeakChannels(data, channels, peak, rms), sum, sumError },
    ];
  });
  return features.sort((a, b) => Math.abs(b.peak) - Math.abs(a.peak));
}
