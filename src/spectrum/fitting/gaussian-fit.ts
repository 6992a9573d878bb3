import { gaussianModel, sumOfGaussians } from "../../numeric/fitting/gaussians";
import { finitePoints, indices, type DataPoints } from "../../numeric/interpolation";
import { fitNonlinear, standardErrors, type Solution } from "../../numeric/fitting/levenberg-marquardt";
import { asGiven, asReporter, checkedOptions, quoted, requireNumber } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { Container } from "../container";
import { mergeRegions, regionsOnBand, type Region } from "../regions";

const DEFAULT_ITERATIONS = 500;

/** Height, centre and FWHM; the last two in channels. */
export type GaussianComponent = ArrayLike<number>;

/** Fitted Gaussians, with their errors. */
export interface GaussianFit {
  /** The height in the data's unit, and the centre and FWHM in channels, of each Gaussian. */
  readonly components: Float64Array[];
  /** One standard deviation of each number in `components`, for noise that is independent from channel to channel. */
  readonly errors: Float64Array[];
  /** (JᵀJ)⁻¹ over all parameters in turn; times rms² it is their covariance. */
  readonly covariance: Float64Array[];
  /** The rms of the residuals in the data's unit, allowing for the parameters fitted. */
  readonly rms: number;
}

/** The options of `fitGaussians`. */
export interface GaussianOptions {
  /** The ranges of channels to fit; every channel unless given. */
  readonly regions?: readonly Region[];
  /** The most iterations to try; 500 unless given. */
  readonly maxIterations?: number;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

const flatten = (components: readonly GaussianComponent[]) =>
  new Float64Array(components.flatMap((c) => Array.from(c)));

/** The sum of some Gaussians at every channel. */
export function evaluateGaussians(components: readonly GaussianComponent[], nchan: number): Float64Array {
  if (!components.every((component) => component.length === 3)) {
    throw new UserError(`The components cannot be ${quoted(components)}.`, "Give [[height, centre, fwhm], ...].");
  }
  return sumOfGaussians(indices(nchan), flatten(components));
}

/**
 * Fits Gaussians from first guesses, by unweighted least squares with no baseline term. A fit that does not converge is
 * an error.
 */
export function fitGaussians(
  spectrum: Container,
  guesses: readonly GaussianComponent[],
  options: GaussianOptions = {},
): GaussianFit {
  const {
    regions = [],
    maxIterations = DEFAULT_ITERATIONS,
    reporter = defaultReporter,
  } = checkedOptions("fitGaussians", options, {
    regions: asGiven,
    maxIterations: requireNumber,
    reporter: asReporter,
  });
  const unusable = guesses.findIndex((c) => c.length !== 3 || !Array.from(c).every(Number.isFinite) || c[2] === 0);
  if (unusable >= 0) {
    throw new UserError(
      `Component ${unusable} has no usable first guess.`,
      "Give it a height, a centre and a FWHM that is not zero (gparamvalues).",
    );
  }
  const points = pointsToFit(spectrum, regions, guesses.length, reporter);
  const fit = fitNonlinear(gaussianModel(points), flatten(guesses), { maxIterations });
  if (fit.outcome === "unfinished") {
    throw new UserError(
      `The Gaussian fit did not converge in ${maxIterations} iteration(s).`,
      "Improve the first guesses, use fewer components, or allow more iterations (gmaxiter).",
    );
  }
  const result = fit.outcome === "converged" ? describeFit(fit) : undefined;
  // An error larger than the whole band means that a component has faded away or shrunk between two channels.
  if (!result?.errors.every(([, centre]) => centre < spectrum.nchan)) {
    throw new UserError(
      "The Gaussian fit did not converge: the data do not determine every component.",
      "Centres and widths are in channels; put each guess on a line inside the regions, or use fewer components.",
    );
  }
  warnOfDoubts(result, points, reporter);
  return result;
}

export function pointsToFit(
  spectrum: Container,
  regions: readonly Region[],
  count: number,
  reporter: Reporter,
): DataPoints {
  // The model is evaluated in windows, which needs each channel once and in order.
  const points = finitePoints(spectrum.data, mergeRegions(regionsOnBand(regions, spectrum.nchan, reporter)));
  if (points.x.length > 3 * count) return points;
  throw new UserError(
    `${count} Gaussian(s) need more than ${3 * count} good channels, and the regions hold ${points.x.length}.`,
    "Widen the regions, or use fewer components.",
  );
}

/** Sorts the parameters of a converged fit into components. A width enters squared, so its sign is dropped. */
export function describeFit(fit: Solution): GaussianFit {
  const signs = fit.parameters.map((value, k) => (k % 3 === 2 && value < 0 ? -1 : 1));
  const inThrees = (values: Float64Array) =>
    Array.from({ length: values.length / 3 }, (_, k) => values.slice(3 * k, 3 * k + 3));
  return {
    components: inThrees(fit.parameters.map((value, k) => value * signs[k])),
    errors: inThrees(standardErrors(fit)),
    covariance: fit.covariance.map((row, j) => row.map((value, k) => value * signs[j] * signs[k])),
    rms: Math.sqrt(fit.sumOfSquares / (fit.residuals.length - signs.length)),
  };
}

function warnOfDoubts({ components, errors }: GaussianFit, { x }: DataPoints, reporter: Reporter): void {
  components.forEach(([height, centre, fwhm], k) => {
    const name = `Gaussian ${k + 1} of ${components.length}`;
    if (centre < x[0] || centre > x[x.length - 1]) reporter.warn(`${name} is centred outside the fitted channels.`);
    else if (fwhm < 1) reporter.warn(`${name} is narrower than one channel.`);
    else if (errors[k][0] > Math.abs(height) / 2)
      reporter.warn(`${name} is poorly determined: its height is under twice its error.`);
  });
}
