import { median, robustSigma } from "../../numeric/statistics";
import { binChannels, contrasts, pairBins, roundingNoise, sampleOf } from "./noise";

const MIN_BINS = 32;
const EDGE_BLOCKS = 64;
const MIN_BLOCK_CHANNELS = 32;

/** Blanks, in place, spikes and lines of up to `maxWidth` channels, finest first, with a margin of their own width. */
export function blankNarrowFeatures(samples: Float64Array, maxWidth: number, threshold: number): void {
  const leastSigma = roundingNoise(samples);
  for (
    let bins = binChannels(samples, 1);
    bins.size <= maxWidth && bins.means.length >= MIN_BINS;
    bins = pairBins(bins)
  ) {
    const contrast = contrasts(bins);
    const typical = sampleOf(contrast);
    const centre = median(typical);
    for (const bin of outliers(contrast, centre, threshold * Math.max(robustSigma(typical, centre), leastSigma))) {
      samples.fill(NaN, (bin - 1) * bins.size, (bin + 2) * bins.size);
      bins.means.fill(NaN, bin - 1, bin + 2);
    }
  }
}

function outliers(values: Float64Array, centre: number, limit: number): number[] {
  const found = [];
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i] - centre) > limit) found.push(i);
  return found;
}

/** Blanks, in place, the ends of the band where the filter has rolled off and calibration has blown up the noise. */
export function blankNoisyEdges(samples: Float64Array): void {
  const size = Math.max(MIN_BLOCK_CHANNELS, Math.ceil(samples.length / EDGE_BLOCKS));
  const contrast = contrasts(binChannels(samples, 1));
  const sigmas = Array.from({ length: Math.ceil(samples.length / size) }, (_, block) =>
    robustSigma(contrast.subarray(block * size, (block + 1) * size), 0),
  );
  const limit = (1.2 + 4 / Math.sqrt(size)) * median(sigmas); // A block's own sigma is good to about 1.3/√size.
  if (!(limit > 0)) return;
  const isQuiet = (sigma: number) => sigma <= limit;
  const lastQuiet = sigmas.findLastIndex(isQuiet);
  const firstQuiet = sigmas.findIndex(isQuiet);
  if (sigmas.slice(0, firstQuiet).some((sigma) => sigma > limit)) samples.fill(NaN, 0, (firstQuiet + 0.5) * size);
  if (sigmas.slice(lastQuiet).some((sigma) => sigma > limit)) samples.fill(NaN, (lastQuiet + 0.5) * size);
}
