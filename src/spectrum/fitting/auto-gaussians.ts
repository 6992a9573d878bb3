import { gaussianModel } from "../../numeric/fitting/gaussians";
import type { DataPoints } from "../../numeric/interpolation";
import { dot } from "../../numeric/fitting/least-squares";
import { fitNonlinear, type NonlinearFit, type Solution } from "../../numeric/fitting/levenberg-marquardt";
import { countBelow } from "../../numeric/statistics";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { asGiven, asReporter, checkedOptions, requireInteger, requireNumber } from "../../support/arguments";
import type { Container } from "../container";
import { describeFit, pointsToFit, type GaussianFit } from "./gaussian-fit";
import { binChannels, chosenThreshold, noiseOfMeans, roundingNoise } from "./noise";
import type { Region } from "../regions";

const MAX_AUTOMATIC_GAUSSIANS = 30;
const DEFAULT_MAX_COUNT = 8;
const MAX_SKIPPED_PEAKS = 20;
const MIN_FWHM = 0.8; // Channels. Anything narrower is a spike, whose width no fit can tell.
const TRIAL_ITERATIONS = 40;
const TRIAL_POINTS_PER_FWHM = 24;
const TRIAL_PRECISION = 0.02; // In χ²: finer steps cannot change which trial wins.
const BOX_TO_FWHM = 1 / 1.19; // The box that best matches a Gaussian is 1.19 FWHM wide,
const BOX_TO_HEIGHT = 1 / 0.75; // and the mean over it is 0.75 of the height.
const HINT = 0.6; // A blend's residual peak understates what another component gains, so weaker ones are tried too.

/** How `findGaussians` searches. */
export interface AutoGaussianOptions {
  /** The ranges of channels to search; every channel unless given. */
  readonly regions?: readonly Region[];
  /** The most components to fit; 8 unless given. */
  readonly maxCount?: number;
  /** The significance, in sigmas, that each component must add; about 5.5 unless given. */
  readonly threshold?: number;
  /** Where warnings go. */
  readonly reporter?: Reporter;
}

type Triple = readonly [height: number, centre: number, fwhm: number];

/**
 * Fits Gaussians to a spectrum whose baseline is gone, with no first guess. Components are added one at a time, at the
 * strongest residual or by splitting the component under it, for as long as each lowers χ² significantly.
 * They come back in order of channel; there are none if no line stands out.
 */
export function findGaussians(spectrum: Container, given: AutoGaussianOptions = {}): GaussianFit {
  const options = checkedOptions("findGaussians", given, {
    regions: asGiven,
    maxCount: requireNumber,
    threshold: requireNumber,
    reporter: asReporter,
  });
  const { regions = [], reporter = defaultReporter } = options;
  const maxCount = requireInteger("maxCount", options.maxCount ?? DEFAULT_MAX_COUNT, 1, MAX_AUTOMATIC_GAUSSIANS);
  const { x, y } = pointsToFit(spectrum, regions, 1, reporter);
  const threshold = chosenThreshold(options.threshold, x.length);
  const floor = roundingNoise(y);
  const ignored = new Uint8Array(x.length);
  let best: Solution = { parameters: new Float64Array(0), residuals: y, sumOfSquares: dot(y, y), covariance: [] };
  let skipped = 0;
  let sigma = Math.max(noiseOfMeans(y), floor);
  while (skipped < MAX_SKIPPED_PEAKS && best.parameters.length + 3 < x.length) {
    const peak = strongestPeak({ x, y: best.residuals }, ignored);
    const standsOut = peak.strength > threshold * sigma;
    if (best.parameters.length === 3 * maxCount) {
      if (standsOut) reporter.warn(`More remains than ${maxCount} Gaussian(s) can describe.`);
      break;
    }
    const trial = peak.strength > HINT * threshold * sigma ? bestTrial({ x, y }, best, peak.guess, sigma) : undefined;
    const trialSigma = trial ? Math.max(Math.min(noiseOfMeans(trial.residuals), sigma), floor) : sigma;
    if (trial && best.sumOfSquares - trial.sumOfSquares > (threshold * trialSigma) ** 2)
      [best, sigma] = [trial, trialSigma];
    else if (!standsOut) break;
    else {
      ignored.fill(1, peak.start, peak.end);
      skipped++;
    }
  }
  if (skipped > 0)
    reporter.warn(`${skipped} feature(s) that no Gaussian fits, such as one-channel spikes, were passed over.`);
  return describeFit(polished({ x, y }, best));
}

/** The box of residuals that stands out most, at any width. Its strength is its sum over the root of its width. */
function strongestPeak({ x, y }: DataPoints, ignored: Uint8Array) {
  const sums = new Float64Array(y.length + 1);
  for (let i = 0; i < y.length; i++) sums[i + 1] = sums[i] + (ignored[i] ? 0 : y[i]);
  let box = { strength: 0, start: 0, end: 1 };
  for (let width = 1; width <= y.length / 2; width = Math.ceil(1.4 * width)) {
    const scale = 1 / Math.sqrt(width);
    const stride = Math.ceil(width / 3);
    for (let start = 0; start + width <= y.length; start += stride) {
      const strength = Math.abs(sums[start + width] - sums[start]) * scale;
      if (strength > box.strength) box = { strength, start, end: start + width };
    }
  }
  const { start, end } = box;
  const height = (BOX_TO_HEIGHT * (sums[end] - sums[start])) / (end - start);
  const guess: Triple = [height, (x[start] + x[end - 1]) / 2, Math.max(BOX_TO_FWHM * (end - start), 1.5)];
  return { ...box, guess };
}

function triplesOf(parameters: Float64Array): Triple[] {
  return Array.from({ length: parameters.length / 3 }, (_, k) => [
    parameters[3 * k],
    parameters[3 * k + 1],
    Math.abs(parameters[3 * k + 2]),
  ]);
}

/** The first guesses to try for one more component. */
function extensions(components: Triple[], added: Triple): Triple[][] {
  const distance = ([, centre, fwhm]: Triple) => Math.abs(centre - added[1]) / fwhm;
  const [under, ...others] = components.toSorted((a, b) => distance(a) - distance(b));
  if (!under || distance(under) > 2) return [[...components, added]];
  const [height, centre, fwhm] = under;
  const halves = [-1, 1].map((side): Triple => [0.75 * height, centre + (side * fwhm) / 4, (2 * fwhm) / 3]);
  return [
    [...others, ...halves],
    [...components, added],
  ];
}

function bestTrial(points: DataPoints, present: Solution, added: Triple, sigma: number): Solution | undefined {
  // Emission with absorption on top can mimic a blend, so a mixture of signs has to fit clearly better.
  const cost = ({ parameters, sumOfSquares }: Solution) =>
    sumOfSquares + 6 * sigma ** 2 * new Set(triplesOf(parameters).map(([height]) => height > 0)).size;
  return extensions(triplesOf(present.parameters), added)
    .flatMap((guesses) => roughFit(points, guesses) ?? [])
    .sort((a, b) => cost(a) - cost(b))[0];
}

/** Broad lines are fitted to means of several channels, which is much faster and good enough to choose by. */
function roughFit(points: DataPoints, guesses: Triple[]): Solution | undefined {
  const size = Math.ceil(Math.min(...guesses.map(([, , fwhm]) => fwhm)) / TRIAL_POINTS_PER_FWHM);
  const [x, y] = [points.x, points.y].map((values) => binChannels(values, size).means);
  const limits = { maxIterations: TRIAL_ITERATIONS, tolerance: TRIAL_PRECISION / x.length };
  const fit = fitNonlinear(gaussianModel({ x, y }), new Float64Array(guesses.flat()), limits);
  if (!isSound(fit, points)) return undefined;
  const { residuals } = gaussianModel(points)(fit.parameters);
  const covariance = fit.covariance.map((row) => row.map((value) => value / size));
  return { parameters: fit.parameters, residuals, sumOfSquares: dot(residuals, residuals), covariance };
}

function isSound({ outcome, parameters }: NonlinearFit, { x }: DataPoints): boolean {
  return outcome === "converged" && triplesOf(parameters).every((component) => isLine(component, x));
}

function isLine([, centre, fwhm]: Triple, x: Float64Array): boolean {
  const [first, last] = [x[0], x[x.length - 1]];
  const isSampled = countBelow(x, centre + fwhm) > countBelow(x, centre - fwhm);
  return isSampled && centre >= first && centre <= last && fwhm >= MIN_FWHM && fwhm <= last - first;
}

/** The same solution to full precision, in order of channel. */
function polished(points: DataPoints, solution: Solution): Solution {
  const ordered = triplesOf(solution.parameters).sort((a, b) => a[1] - b[1]);
  const fit = fitNonlinear(gaussianModel(points), new Float64Array(ordered.flat()), {
    maxIterations: 100,
    tolerance: 1e-9,
  });
  return isSound(fit, points) ? fit : solution;
}
