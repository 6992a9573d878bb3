// The noise of a spectrum, from differences between channels, which lines and baselines hardly touch.
import { countFinite, robustSigma, summarize } from "../../numeric/statistics";
import { laggedDifferences } from "./quality";

const LONGEST_LAG = 64;
const CLIP_SIGMAS = 4.5;

export interface ChannelNoise {
  /** Of one channel. */
  readonly rms: number;
  /** How much noisier a sum of many channels is than if they were independent, as it is after smoothing. */
  readonly correlationFactor: number;
}

/** As robust as the median's estimate, and less noisy. */
function clippedSigma(differences: Float64Array): number {
  const limit = CLIP_SIGMAS * robustSigma(differences, 0);
  return Math.sqrt(summarize(differences.filter((difference) => Math.abs(difference) <= limit)).variance);
}

/** Differences grow with their lag until the channels are independent. Below that lag they give the correlations. */
export function channelNoiseOf(samples: ArrayLike<number>): ChannelNoise {
  const sigmaAt = (lag: number) => clippedSigma(laggedDifferences(samples, lag));
  const significantGrowth = 1.05 + 3 / Math.sqrt(countFinite(samples));
  let lag = 1;
  while (lag < Math.min(LONGEST_LAG, samples.length / 8) && sigmaAt(2 * lag) > significantGrowth * sigmaAt(lag))
    lag *= 2;
  // The last doubling was too small to go on with, but has not always reached the end.
  const independentLag = lag === 1 ? 1 : 2 * lag;
  const rms = sigmaAt(independentLag);
  let variance = 1;
  for (let shorter = 1; shorter < independentLag; shorter++) variance += 2 * (1 - (sigmaAt(shorter) / rms) ** 2);
  return { rms, correlationFactor: Math.sqrt(Math.max(variance, 1)) || 1 };
}
