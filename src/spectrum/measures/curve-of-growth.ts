// A line's flux, widths and asymmetry from its curve of growth, with errors from trials with added noise.
import { normalDeviates } from "../../numeric/deviates";
import { fillBlanks } from "../../numeric/interpolation";
import { countFinite, summarize } from "../../numeric/statistics";
import { asList, asReporter, asStrictNumber, checkedOptions, type Checks } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { requireRange } from "../regions";
import { channelNoiseOf } from "./channel-noise";
import { growthOf, type Growth, type GrowthSettings } from "./growth";

const DEFAULT_FRACTIONS = [0.25, 0.65, 0.75, 0.85, 0.95];
/** The widths whose ratio is the concentration. */
const CONCENTRATION_FRACTIONS = [0.25, 0.85];
const TRIAL_COUNT = 300;
const TRIAL_SEED = 1;
const LEAST_CHANNELS = 8;
const LEAST_NOISE_CHANNELS = 32;
const DETECTION_SIGMAS = 3;

/** The options of `curveOfGrowth`. */
export interface CurveOfGrowthOptions {
  /** The line's centre, in the unit of the velocities. By default it is the intensity-weighted mean over the range. */
  readonly vc?: number;
  /** The fractions of the flux at which widths are taken. By default 0.25, 0.65, 0.75, 0.85 and 0.95. */
  readonly width_frac?: readonly number[];
  /** The first channel of the range, counted from 0. */
  readonly bchan?: number;
  /** The last channel of the range, which is included. */
  readonly echan?: number;
  /** The curve is flat from its first step below this many standard deviations of all its steps. By default 0.1. */
  readonly flat_tol?: number;
  /** The noise of one channel. By default it is measured beside the line. */
  readonly rms?: number;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/** What `curveOfGrowth` measured, under dysh's names. Each `_std` is one standard deviation, due to noise alone. */
export interface CurveOfGrowth {
  /** The line's area, in the data's unit times the velocities'. */
  readonly flux: number;
  /** The error of `flux`. */
  readonly flux_std: number;
  /** The area on the side of lower velocities. */
  readonly flux_b: number;
  /** The error of `flux_b`. */
  readonly flux_b_std: number;
  /** The area on the side of higher velocities. */
  readonly flux_r: number;
  /** The error of `flux_r`. */
  readonly flux_r_std: number;
  /** The line's centre, in the unit of the velocities. */
  readonly vel: number;
  /** The error of `vel`, which is 0 if the centre was given. */
  readonly vel_std: number;
  /** The fraction of the flux that each width encloses. */
  readonly width_frac: readonly number[];
  /** The widths, in the unit of the velocities. */
  readonly width: readonly number[];
  /** The error of each width. */
  readonly width_std: readonly number[];
  /** The flux asymmetry: the larger side's area over the smaller's. */
  readonly A_F: number;
  /** The error of `A_F`. */
  readonly A_F_std: number;
  /** The shape asymmetry: the ratio of the slopes of the two sides' curves, 1 or more. */
  readonly A_C: number;
  /** The error of `A_C`. */
  readonly A_C_std: number;
  /** The concentration: the width at 0.85 of the flux over that at 0.25. */
  readonly C_V: number;
  /** The error of `C_V`. */
  readonly C_V_std: number;
  /** The noise of one channel, in the data's unit. */
  readonly rms: number;
  /** The first channel that was used. */
  readonly bchan: number;
  /** The last channel that was used. */
  readonly echan: number;
}

const CHECKS: Checks<CurveOfGrowthOptions> = {
  vc: asStrictNumber(),
  width_frac: asList(asStrictNumber({ min: 0, max: 1, positive: true })),
  bchan: asStrictNumber({ whole: true }),
  echan: asStrictNumber({ whole: true }),
  flat_tol: asStrictNumber({ positive: true }),
  rms: asStrictNumber({ min: 0 }),
  reporter: asReporter,
};

/** The range without its blank ends, in order of rising velocity. A gap would lose flux, so it is bridged. */
function profileIn(data: Float64Array, velocities: Float64Array, options: CurveOfGrowthOptions, reporter: Reporter) {
  const [first, last] = requireRange([options.bchan ?? 0, options.echan ?? data.length - 1], data.length);
  const range = data.subarray(first, last + 1);
  const goodCount = countFinite(range);
  if (goodCount < LEAST_CHANNELS)
    throw new UserError(`The range has ${goodCount} good channel(s).`, `Choose at least ${LEAST_CHANNELS}.`);
  const bchan = first + range.findIndex(Number.isFinite);
  const echan = first + range.findLastIndex(Number.isFinite);
  const y = data.slice(bchan, echan + 1);
  const v = velocities.slice(bchan, echan + 1);
  if (goodCount < y.length) {
    fillBlanks(y);
    reporter.warn(`The curve of growth interpolates over ${y.length - goodCount} blank channel(s).`);
  }
  if (v[0] > v[1]) for (const values of [v, y]) values.reverse();
  if (!v.every((velocity, i) => i === 0 || velocity > v[i - 1]))
    throw new UserError("The velocities neither rise nor fall throughout.", "Check the spectrum's rest frequency.");
  return { v, y, bchan, echan };
}

function trialsOf(v: Float64Array, y: Float64Array, sigma: number, settings: GrowthSettings): Growth[] {
  const deviate = normalDeviates(TRIAL_SEED);
  const noisy = () => y.map((value) => value + sigma * deviate());
  return Array.from({ length: TRIAL_COUNT }, () => growthOf(v, noisy(), settings) ?? []).flat();
}

/**
 * Measures a line by its curve of growth (Yu, Ho and Wang 2020), in the units of `data` and `velocities`. Take the
 * baseline out first. The errors are the scatter of 300 seeded trials with the spectrum's own noise added.
 */
export function curveOfGrowth(
  data: ArrayLike<number>,
  velocities: ArrayLike<number>,
  options: CurveOfGrowthOptions = {},
): CurveOfGrowth {
  const checked = checkedOptions("curveOfGrowth", options, CHECKS);
  const { vc, width_frac = DEFAULT_FRACTIONS, flat_tol = 0.1, reporter = defaultReporter } = checked;
  if (data?.length === undefined || velocities?.length !== data.length) {
    throw new UserError(
      "The data and the velocities must be arrays of one length.",
      "Give, for example, spectrum.data and spectrum.axis_velocity().",
    );
  }
  const samples = Float64Array.from(data);
  const { v, y, bchan, echan } = profileIn(samples, Float64Array.from(velocities), checked, reporter);
  const settings = { centre: vc, fractions: [...CONCENTRATION_FRACTIONS, ...width_frac], flatTolerance: flat_tol };
  const found = growthOf(v, y, settings);
  if (!found) {
    throw new UserError(
      "The line's centre lies at an end of the range or beyond it, so there is no curve of growth.",
      "Take the baseline out, and choose a range around the line, or give its centre as vc=.",
    );
  }

  // The noise is that of the range and of as much again on either side, since it changes across a band.
  const near = (_: number, i: number) => i >= bchan - y.length && i <= echan + y.length;
  const beside = samples.map((value, i) => (Math.abs(velocities[i] - found.centre) > found.widths[1] ? value : NaN));
  const lineFree = beside.filter(near);
  const noise = channelNoiseOf(countFinite(lineFree) >= LEAST_NOISE_CHANNELS ? lineFree : samples.filter(near));
  const rms = checked.rms ?? noise.rms;
  const sigma = rms * noise.correlationFactor;
  const trials = trialsOf(v, y, sigma, settings);
  const scatter = (of: (growth: Growth) => number) => Math.sqrt(summarize(trials.map(of)).variance);
  const concentration = ({ widths }: Growth) => widths[1] / widths[0];
  const leverage = Math.sqrt(v.reduce((sum, velocity) => sum + (velocity - found.centre) ** 2, 0));
  const flux_std = scatter(({ flux }) => flux);
  // A width moves in steps of two channels, and is no better than that however low the noise.
  const widthRounding = (2 * (v[v.length - 1] - v[0])) / (v.length - 1) / Math.sqrt(12);
  if (!(Math.abs(found.flux) >= DETECTION_SIGMAS * flux_std))
    reporter.warn("The flux is under 3 times its error, so the centre, widths and asymmetries mean little.");
  else if (found.isCutOff)
    reporter.warn("The curve of growth does not turn flat within the range, so flux may be missing. Widen the range.");
  const asked = CONCENTRATION_FRACTIONS.length;
  return {
    flux: found.flux,
    flux_std,
    flux_b: found.blueFlux,
    flux_b_std: scatter(({ blueFlux }) => blueFlux),
    flux_r: found.redFlux,
    flux_r_std: scatter(({ redFlux }) => redFlux),
    vel: found.centre,
    vel_std: vc === undefined ? (sigma * leverage) / Math.abs(summarize(y).sum) : 0,
    width_frac: [...width_frac],
    width: found.widths.slice(asked),
    width_std: width_frac.map((_, i) =>
      Math.max(
        widthRounding,
        scatter(({ widths }) => widths[asked + i]),
      ),
    ),
    A_F: found.fluxAsymmetry,
    A_F_std: scatter(({ fluxAsymmetry }) => fluxAsymmetry),
    A_C: found.shapeAsymmetry,
    A_C_std: scatter(({ shapeAsymmetry }) => shapeAsymmetry),
    C_V: concentration(found),
    C_V_std: scatter(concentration),
    rms,
    bchan,
    echan,
  };
}
