// Estimates of a centre and a spread that outliers hardly move, with the conventions of IDL's astronomy library.
import { median, summarize } from "./statistics";

const MEDIAN_DEVIATION_PER_SIGMA = 0.6745;
const MEAN_DEVIATION_PER_SIGMA = 0.8;
export const BIWEIGHT_REACH_SIGMAS = 6;

function sigmaFromDeviations(deviations: Float64Array): number {
  return median(deviations) / MEDIAN_DEVIATION_PER_SIGMA || summarize(deviations).mean / MEAN_DEVIATION_PER_SIGMA;
}

/** The biweight scale (Beers, Flynn and Gebhardt 1990, AJ 100, 32). -1 if fewer than three points carry weight. */
export function biweightScale(values: Float64Array, centre: number): number {
  const deviations = values.map((value) => Math.abs(value - centre));
  const roughSigma = sigmaFromDeviations(deviations);
  if (roughSigma === 0) return 0;
  let [squares, weights, count] = [0, 0, 0];
  for (const deviation of deviations) {
    const u2 = (deviation / (BIWEIGHT_REACH_SIGMAS * roughSigma)) ** 2;
    if (u2 > 1) continue;
    squares += deviation ** 2 * (1 - u2) ** 4;
    weights += (1 - u2) * (1 - 5 * u2);
    count++;
  }
  return count < 3 ? -1 : Math.sqrt(Math.max((values.length * squares) / (weights * (weights - 1)), 0));
}

/** Iteration stops when σ changes by less than this fraction: a small part of σ's own uncertainty. */
export function settledChange(count: number, factor = 0.03): number {
  return factor * Math.sqrt(0.5 / (count - 1));
}

const MAX_ITERATIONS = 20;

/** Tukey's biweight location, by reweighting from the median. The weights sum to 1, unless σ is 0. */
export function biweightMean(values: Float64Array): { mean: number; sigma: number; weights: Float64Array } {
  let mean = median(values);
  let sigma = biweightScale(values, mean);
  let weights = values.map((value) => Number(value === mean));
  for (let i = 0; i < MAX_ITERATIONS && sigma > 0; i++) {
    const previous = sigma;
    const raw = values.map((value) => Math.max(1 - ((value - mean) / (BIWEIGHT_REACH_SIGMAS * previous)) ** 2, 0) ** 2);
    const { sum } = summarize(raw);
    weights = raw.map((weight) => weight / sum);
    mean = weights.reduce((total, weight, k) => total + weight * values[k], 0);
    sigma = biweightScale(values, mean);
    if (Math.abs(sigma - previous) <= previous * settledChange(values.length)) break;
  }
  return { mean, sigma, weights };
}

/** The fraction of σ that is left in Gaussian noise cut at some sigmas, by the library's cubic approximation. */
function truncatedSigmaFraction(cutSigmas: number): number {
  const cut = Math.max(cutSigmas, 1);
  return cut > 4.5 ? 1 : -0.15405 + cut * (0.90723 + cut * (-0.23584 + cut * 0.020142));
}

/** The mean after two cuts about the median, with its standard error and the test of a value that was kept. */
export function resistantMean(values: Float64Array, cutSigmas: number) {
  const centre = median(values);
  const within = (sigma: number) => {
    const isKept = (value: number) => Math.abs(value - centre) <= cutSigmas * sigma;
    const { mean, variance, count } = summarize(values.filter(isKept));
    const spread = count > 1 ? Math.sqrt((variance * (count - 1)) / count) : 0;
    return { mean, count, isKept, sigma: spread / truncatedSigmaFraction(cutSigmas) };
  };
  const first = within(sigmaFromDeviations(values.map((value) => Math.abs(value - centre))));
  const { mean, count, isKept, sigma } = within(first.sigma);
  return { mean, count, isKept, error: sigma / Math.sqrt(count - 1) };
}
