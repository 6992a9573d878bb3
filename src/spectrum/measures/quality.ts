// dysh's measures of a spectrum's quality. Blank samples are skipped, and are not counted.
import { complementaryErrorFunction } from "../../numeric/functions/special-functions";
import { summarize } from "../../numeric/statistics";
import { asStrictNumber, asToggle, badValue, checkedOptions, requireInteger } from "../../support/arguments";
import { UserError } from "../../support/user-error";

/** With fewer samples the approximation of the p-value does not hold. */
const LEAST_FOR_NORMALNESS = 8;

/** The options of `signalToNoise`. */
export interface SignalToNoiseOptions {
  /** Whether the signal is the highest value above the mean (the default), or else the deepest below it. */
  readonly peak?: boolean;
  /** Take the sum of the values as the signal, against the noise of that sum. It overrides `peak`. */
  readonly flux?: boolean;
  /** The noise of one channel. By default it is measured from the differences between neighbours. */
  readonly rms?: number;
}

function goodSamples(data: ArrayLike<number>, least: number): Float64Array {
  if (typeof data?.length !== "number") throw badValue("The data", data, "an array, such as spectrum.data");
  const good = Float64Array.from(data).filter(Number.isFinite);
  if (good.length >= least) return good;
  throw new UserError(`There are ${good.length} good channel(s).`, `Choose a range with at least ${least}.`);
}

/** The standard deviation over n. */
function deviation(values: ArrayLike<number>): number {
  const { count, variance } = summarize(values);
  return Math.sqrt((variance * (count - 1)) / count);
}

/** y[i + lag] − y[i], scaled so that white noise keeps its sigma. */
export function laggedDifferences(data: ArrayLike<number>, lag: number): Float64Array {
  return Float64Array.from({ length: data.length - lag }, (_, i) => (data[i + lag] - data[i]) / Math.SQRT2);
}

/** The signal-to-noise ratio: (max − mean)/σ, or (mean − min)/σ for absorption, or Σy/(σ√n) for the flux. */
export function signalToNoise(data: ArrayLike<number>, options: SignalToNoiseOptions = {}): number {
  const checks = { peak: asToggle, flux: asToggle, rms: asStrictNumber({ positive: true }) };
  const { peak = true, flux = false, rms } = checkedOptions("signalToNoise", options, checks);
  const { count, sum, mean, min, max } = summarize(goodSamples(data, 3));
  const noise = rms ?? deviation(laggedDifferences(data, 1));
  if (flux) return sum / (noise * Math.sqrt(count));
  return (peak ? max - mean : mean - min) / noise;
}

/** Σy/Σ|y|, which is 1 for pure emission, −1 for pure absorption, and near 0 for noise. */
export function signalRatio(data: ArrayLike<number>): number {
  const good = goodSamples(data, 1);
  return summarize(good).sum / summarize(good.map(Math.abs)).sum;
}

/**
 * For each lag from 1 to `rollmax`, the scatter of the data over that of their differences. It is 1 for white noise,
 * and more with a line, a poor baseline or correlated channels.
 */
export function rollRatios(data: ArrayLike<number>, rollmax = 1): Float64Array {
  const scatter = deviation(goodSamples(data, 3));
  requireInteger("rollmax", rollmax, 1, data.length - 2);
  return Float64Array.from({ length: rollmax }, (_, i) => scatter / deviation(laggedDifferences(data, i + 1)));
}

/** D'Agostino and Stephens (1986). Their first formula turns upwards beyond a statistic of 153. */
function andersonDarlingProbability(a: number): number {
  if (a > 153) return 0;
  if (a >= 0.6) return Math.exp(1.2937 - 5.709 * a + 0.0186 * a ** 2);
  if (a >= 0.34) return Math.exp(0.9177 - 4.279 * a - 1.38 * a ** 2);
  if (a >= 0.2) return 1 - Math.exp(-8.318 + 42.796 * a - 59.938 * a ** 2);
  return 1 - Math.exp(-13.436 + 101.14 * a - 223.73 * a ** 2);
}

/** The p-value of the Anderson–Darling test. Above 0.05 the values pass for Gaussian noise. */
export function normalness(data: ArrayLike<number>): number {
  const sorted = goodSamples(data, LEAST_FOR_NORMALNESS).sort();
  const { count, mean, variance } = summarize(sorted);
  if (!(variance > 0)) return 0;
  const logTail = (sigmas: number) => Math.log(complementaryErrorFunction(sigmas / Math.SQRT2) / 2);
  const scores = sorted.map((value) => (value - mean) / Math.sqrt(variance));
  const terms = scores.map((score, i) => (2 * i + 1) * (logTail(-score) + logTail(scores[count - 1 - i])));
  return andersonDarlingProbability(-count - terms.reduce((sum, term) => sum + term, 0) / count);
}
