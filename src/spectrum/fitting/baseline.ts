import { dot } from "../../numeric/fitting/least-squares";
import { finitePoints, indices, type DataPoints } from "../../numeric/interpolation";
import {
  POLYNOMIAL_BASES,
  evaluatePolynomial,
  fitPolynomial,
  seriesCoefficients,
  type PolynomialBasis,
  type PolynomialFit,
  type PolynomialTerms,
} from "../../numeric/fitting/orthogonal-polynomials";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { asGiven, asToggle, requireInteger, type Checks } from "../../support/arguments";
import { requireWordOrStart } from "../../support/short-words";
import { UserError } from "../../support/user-error";
import type { Container } from "../container";
import {
  clipRegions,
  regionMask,
  regionsAt,
  regionsOnBand,
  runsOf,
  type SpectralPlaceRanges,
  type Region,
} from "../regions";

const MAX_BASELINE_ORDER = 100;

/** The least-squares polynomial through points, of which those with a blank are left out. */
export function fitOrthogonal(points: DataPoints, order: number): PolynomialFit {
  requireInteger("The baseline's order", order, 0, MAX_BASELINE_ORDER);
  if (points.x?.length === undefined || points.x.length !== points.y?.length) {
    throw new UserError("The points need as many x values as y values.", "Give { x, y }, two arrays of one length.");
  }
  const fit = fitPolynomial(withoutBlanks(points), order);
  if (fit) return fit;
  throw new UserError(
    `Order ${order} needs ${order + 1} distinct good point(s), and there are fewer.`,
    "Lower the order, or widen the regions.",
  );
}

function withoutBlanks({ x, y }: DataPoints): DataPoints {
  // One blank is enough to spoil this sum, which is much quicker than a test of each value.
  if (Number.isFinite(dot(x, y))) return { x, y };
  const isGood = (_: number, i: number) => Number.isFinite(x[i] + y[i]);
  return { x: x.filter(isGood), y: y.filter(isGood) };
}

/** Fits a polynomial in channel number to the finite channels of the regions. No regions means every channel. */
export function fitBaseline(
  spectrum: Container,
  order: number,
  regions: readonly Region[] = [],
  reporter: Reporter = defaultReporter,
): PolynomialFit {
  return fitOrthogonal(finitePoints(spectrum.data, regionsOnBand(regions, spectrum.nchan, reporter)), order);
}

/** The values of a fitted polynomial at some x or, given a count, at that many channels. */
export function evaluateBaseline(terms: PolynomialTerms, at: number | Float64Array): Float64Array {
  return evaluatePolynomial(terms, typeof at === "number" ? indices(at) : Float64Array.from(at));
}

/** The options of `spectrum.baseline`. */
export interface BaselineOptions {
  /** Fit only here; everywhere unless given. */
  readonly include?: SpectralPlaceRanges;
  /** Do not fit here, even where `include` says so. */
  readonly exclude?: SpectralPlaceRanges;
  /** The series that the coefficients belong to; 'polynomial' unless given. All give the same curve. */
  readonly model?: PolynomialBasis | "poly" | "cheb";
  /** Subtract the fit from the data. */
  readonly remove?: boolean;
}

export const BASELINE_CHECKS: Checks<BaselineOptions> = {
  include: asGiven,
  exclude: asGiven,
  model: (name, given) => requireWordOrStart(name, given, POLYNOMIAL_BASES),
  remove: asToggle,
};

/** The baseline that `spectrum.baseline` fitted. */
export interface BaselineModel {
  /** The series that the coefficients belong to. */
  readonly model: PolynomialBasis;
  /** The coefficients, lowest order first, in a variable that runs from −1 at the first channel to +1 at the last. */
  readonly coefficients: Float64Array;
  /** The baseline at every channel. */
  readonly values: Float64Array;
  /** The channels that were fitted. */
  readonly regions: readonly Region[];
  /** The rms of the residuals in the fitted channels, in the data's unit. */
  readonly rms: number;
}

export function fitBaselineSeries(spectrum: Container, degree: number, options: BaselineOptions): BaselineModel {
  const model = requireWordOrStart("model", options.model ?? "polynomial", POLYNOMIAL_BASES);
  const regions = chosenRegions(spectrum, options);
  const halfSpan = Math.max(spectrum.nchan - 1, 1) / 2;
  const scaled = (channels: Float64Array) => channels.map((channel) => channel / halfSpan - 1);
  const { x, y } = finitePoints(spectrum.data, regions);
  const { terms, rms } = fitOrthogonal({ x: scaled(x), y }, degree);
  const values = evaluatePolynomial(terms, scaled(indices(spectrum.nchan)));
  return { model, coefficients: seriesCoefficients(terms, model), values, regions, rms: rms[degree] };
}

/** The channels that a fit left out. */
export function regionsOutside({ regions, values }: BaselineModel): Region[] {
  return runsOf(regionMask(regions, values.length), 0);
}

function chosenRegions(spectrum: Container, { include, exclude }: BaselineOptions): Region[] {
  const { nchan } = spectrum;
  const mask = regionMask(regionsOnBand(regionsAt(spectrum, include ?? [], "include"), nchan, defaultReporter), nchan);
  for (const [first, last] of clipRegions(regionsAt(spectrum, exclude ?? [], "exclude"), nchan, defaultReporter)) {
    mask.fill(0, first, last + 1);
  }
  return runsOf(mask, 1);
}
