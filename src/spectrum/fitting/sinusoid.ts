import { fft, nextPowerOfTwo } from "../../numeric/filters/fft";
import { finitePoints, indices, type DataPoints } from "../../numeric/interpolation";
import { addScaled, dot, leastSquares } from "../../numeric/fitting/least-squares";
import { fitNonlinear, type Model } from "../../numeric/fitting/levenberg-marquardt";
import { asGiven, asReporter, checkedOptions, requireInteger, requireNumber } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { widthChannels } from "../channel-grid";
import type { Container } from "../container";
import { binChannels } from "./noise";
import { regionsOnBand, type Region } from "../regions";

const MAX_WAVES = 10;
const MAX_ORDER_UNDER_WAVES = 10;
const OVERSAMPLING = 4; // Regions far apart split the periodogram's peak into fringes, which must be told apart.
const SEARCH_BINS = 4096;
const GUESS_TOLERANCE = 1.3;
const LIMITS = { maxIterations: 100, tolerance: 1e-8 };

/** The options of `fitSinusoids`. */
export interface SinusoidOptions {
  /**
   * A first guess at the period, good to about 30%, in channels or as a quantity such as `'1.6MHz'`. It is searched for
   * unless given.
   */
  readonly period?: number | string;
  /** How many sinusoids; 1 unless given. */
  readonly count?: number;
  /** The order of the polynomial fitted along with the waves; 0 unless given. */
  readonly order?: number;
  /** The ranges of channels to fit; every channel unless given. */
  readonly regions?: readonly Region[];
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/** One standing wave: amplitude · sin(2π · channel / periodChannels + phaseRad). */
export interface SineWave {
  /** The amplitude, in the data's unit. */
  readonly amplitude: number;
  /** The period, in channels. */
  readonly periodChannels: number;
  /** The phase at channel 0, in radians. */
  readonly phaseRad: number;
}

/** What `fitSinusoids` fitted. */
export interface SinusoidBaseline {
  /** The waves, in the order in which they were found. */
  readonly waves: readonly SineWave[];
  /** The waves and the polynomial together, at every channel. */
  readonly values: Float64Array;
  /** The rms of the residuals in the fitted channels, in the data's unit. */
  readonly rms: number;
}

/** Fits standing waves and a polynomial together. Each wave starts at the highest peak of the residuals' periodogram. */
export function fitSinusoids(spectrum: Container, given: SinusoidOptions = {}): SinusoidBaseline {
  const options = checkedOptions("fitSinusoids", given, {
    period: asGiven,
    count: requireNumber,
    order: requireNumber,
    regions: asGiven,
    reporter: asReporter,
  });
  const { count = 1, order = 0, regions = [], reporter = defaultReporter } = options;
  const { nchan } = spectrum;
  requireInteger("The number of waves", count, 1, MAX_WAVES);
  requireInteger("order", order, 0, MAX_ORDER_UNDER_WAVES);
  const { x: channels, y } = finitePoints(spectrum.data, regionsOnBand(regions, nchan, reporter));
  // In u, from −1 to 1, the powers are well conditioned and a wave's rate hardly disturbs its phase.
  const toU = (x: Float64Array) => x.map((channel) => (2 * channel) / nchan - 1);
  const points = { x: toU(channels), y };
  const start = y.length > order + 1 + 3 * count ? leastSquares(powers(points.x, order), y) : undefined;
  if (!start) throw new UserError(`${y.length} good channel(s) are too few for this fit.`, "Widen the regions.");

  const model = waveModel(points, order);
  let [parameters, residuals] = [start.coefficients, start.residuals];
  for (let wave = 0; wave < count; wave++) {
    const guess = wave === 0 && options.period !== undefined ? widthChannels(spectrum, options.period) : undefined;
    const rate = (Math.PI * nchan) / strongestPeriod({ x: channels, y: residuals }, nchan, guess);
    const [sine, cosine] = leastSquares(harmonics(points.x, rate), residuals)?.coefficients ?? [0, 0];
    const fit = fitNonlinear(model, Float64Array.of(...parameters, sine, cosine, rate), LIMITS);
    if (fit.outcome !== "converged") {
      throw new UserError(
        "The sinusoid fit did not converge.",
        "Give the period, use fewer waves, or fit a polynomial.",
      );
    }
    ({ parameters, residuals } = fit);
  }
  const negated = waveModel({ x: toU(indices(nchan)), y: new Float64Array(nchan) }, order)(parameters).residuals;
  return {
    waves: Array.from({ length: count }, (_, k) => describeWave(parameters.subarray(order + 1 + 3 * k), nchan)),
    values: negated.map((value) => -value),
    rms: Math.sqrt(dot(residuals, residuals) / y.length),
  };
}

function powers(u: Float64Array, order: number): Float64Array[] {
  const columns = [new Float64Array(u.length).fill(1)];
  for (let k = 0; k < order; k++) columns.push(columns[k].map((value, i) => value * u[i]));
  return columns;
}

function harmonics(u: Float64Array, rate: number): Float64Array[] {
  const sines = new Float64Array(u.length);
  const cosines = new Float64Array(u.length);
  const step = u[1] - u[0];
  const [stepSine, stepCosine] = [Math.sin(rate * step), Math.cos(rate * step)];
  for (let i = 0; i < u.length; i++) {
    // Turning the last value is cheaper; starting afresh after gaps, and now and then, keeps it exact.
    const turns = i % 128 > 0 && Math.abs(u[i] - u[i - 1] - step) < 1e-12;
    sines[i] = turns ? sines[i - 1] * stepCosine + cosines[i - 1] * stepSine : Math.sin(rate * u[i]);
    cosines[i] = turns ? cosines[i - 1] * stepCosine - sines[i - 1] * stepSine : Math.cos(rate * u[i]);
  }
  return [sines, cosines];
}

/** The parameters are the polynomial's coefficients, then a, b and ω of each a·sin ωu + b·cos ωu. */
function waveModel({ x: u, y }: DataPoints, order: number): Model {
  const polynomial = powers(u, order);
  return (parameters) => {
    const residuals = y.slice();
    const columns = [...polynomial];
    polynomial.forEach((column, k) => addScaled(residuals, -parameters[k], column));
    for (let k = order + 1; k < parameters.length; k += 3) {
      const [a, b, rate] = parameters.subarray(k);
      const [sines, cosines] = harmonics(u, rate);
      const byRate = new Float64Array(u.length);
      for (let i = 0; i < u.length; i++) {
        residuals[i] -= a * sines[i] + b * cosines[i];
        byRate[i] = u[i] * (a * cosines[i] - b * sines[i]);
      }
      columns.push(sines, cosines, byRate);
    }
    return { residuals, derivatives: () => columns.map((values) => ({ start: 0, values })) };
  };
}

/** In channels: near the guess, or else anywhere from a 2000th of the band (or 2 channels) to twice the band. */
function strongestPeriod({ x, y }: DataPoints, nchan: number, guess: number | undefined): number {
  if (guess !== undefined && !(guess > 2)) {
    throw new UserError(`The period cannot be ${guess} channels.`, "It must be more than 2 channels.");
  }
  const samples = new Float64Array(nchan);
  x.forEach((channel, i) => (samples[channel] = y[i]));
  const { size, means } = binChannels(samples, Math.ceil(Math.min(nchan / SEARCH_BINS, (guess ?? nchan) / 8)));
  const length = OVERSAMPLING * nextPowerOfTwo(means.length);
  const padded = new Float64Array(2 * length);
  means.forEach((mean, bin) => (padded[2 * bin] = mean));
  const terms = fft(padded);
  const span = length * size;
  const [longest, shortest] = guess ? [guess * GUESS_TOLERANCE, guess / GUESS_TOLERANCE] : [2 * nchan, 0];
  const power = (q: number) => terms[2 * q] ** 2 + terms[2 * q + 1] ** 2;
  let best = Math.ceil(span / longest);
  for (let q = best; q < length / 2 && span / q >= shortest; q++) if (power(q) > power(best)) best = q;
  return span / best;
}

function describeWave([a, b, rate]: Float64Array, nchan: number): SineWave {
  const phase = Math.atan2(b, a * Math.sign(rate)) - Math.abs(rate);
  return {
    amplitude: Math.hypot(a, b),
    periodChannels: (Math.PI * nchan) / Math.abs(rate),
    phaseRad: Math.atan2(Math.sin(phase), Math.cos(phase)),
  };
}
