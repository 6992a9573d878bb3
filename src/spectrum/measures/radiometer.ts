import { finitePoints } from "../../numeric/interpolation";
import { summarize } from "../../numeric/statistics";
import { asGiven, asReporter, checkedOptions, requireNumber } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { findBaseline } from "../fitting/auto-baseline";
import { fitOrthogonal } from "../fitting/baseline";
import type { Container } from "../container";
import { tsysScaleIn } from "../intensity-units";
import { regionsOnBand, type Region } from "../regions";

// A smoothing kernel's noise bandwidth is up to 1.5 times the FWHM that the header records, which lowers the ratio to 0.82.
const CONSISTENT_RATIOS = [0.75, 1.25] as const;
const RATIO_SIGMAS = 3;

/** The options of `checkRadiometer`. */
export interface RadiometerOptions {
  /** Line-free channels; found as the automatic baseline finds them unless given. */
  readonly regions?: readonly Region[];
  /** The order of the polynomial taken out first. By default it is chosen automatically, or is 1 with `regions`. */
  readonly order?: number;
  /** The data's unit per kelvin on the scale of tsys. By default it follows from the conversions in the history. */
  readonly scale?: number;
  /** The continuum that a baseline has already taken out, in the data's unit. It adds to the noise as Tsys does. */
  readonly continuum?: number;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/** How the noise of a spectrum compares with the radiometer equation. */
export interface RadiometerCheck {
  /** The rms of the line-free channels about their baseline, in the data's unit. */
  readonly measured: number;
  /** The rms that is expected, (Tsys + continuum)/√(resolution · exposure). For counts the level of the data stands in for Tsys. */
  readonly expected: number;
  /** The measured rms over the expected one. */
  readonly ratio: number;
  /** How many channels were measured. */
  readonly nchan: number;
  /** It is consistent for a ratio from 0.75 to 1.25, or more widely if there are few channels. */
  readonly verdict: "consistent" | "noisier" | "quieter";
}

/** Compares the noise of a spectrum with what the radiometer equation allows it. */
export function checkRadiometer(spectrum: Container, given: RadiometerOptions = {}): RadiometerCheck {
  const options = checkedOptions("checkRadiometer", given, {
    regions: asGiven,
    order: requireNumber,
    scale: requireNumber,
    continuum: requireNumber,
    reporter: asReporter,
  });
  const { reporter = defaultReporter } = options;
  const sampleCount = Math.abs(spectrum.frequency_resolution) * spectrum.exposure;
  const isCounts = /^(counts?)?$/i.test(spectrum.units.trim()) && options.scale === undefined;
  const systemLevel = isCounts ? undefined : spectrum.tsys * (options.scale ?? impliedScale(spectrum, reporter));
  const { regions, order } = options.regions?.length
    ? { regions: regionsOnBand(options.regions, spectrum.nchan, reporter), order: options.order ?? 1 }
    : findBaseline(spectrum, { order: options.order });
  const points = finitePoints(spectrum.data, regions);
  const nchan = points.x.length;
  const measured = fitOrthogonal(points, order).rms[order] * Math.sqrt(nchan / (nchan - order - 1));
  const { mean, variance } = summarize(points.y);
  const continuum = Math.max(0, mean + (options.continuum ?? 0));
  const level = systemLevel === undefined ? Math.hypot(mean, Math.sqrt(variance)) : systemLevel + continuum;
  const expected = level / Math.sqrt(sampleCount);
  if (!((systemLevel ?? expected) > 0 && Number.isFinite(expected + measured))) {
    throw new UserError(
      `No noise follows from tsys=${spectrum.tsys}, exposure=${spectrum.exposure} and ${nchan} channel(s).`,
      "Check a calibrated spectrum, over more channels than the baseline has terms.",
    );
  }
  const ratio = measured / expected;
  const leeway = RATIO_SIGMAS / Math.sqrt(2 * nchan);
  const [low, high] = CONSISTENT_RATIOS;
  const verdict =
    ratio > Math.max(high, 1 + leeway) ? "noisier" : ratio < Math.min(low, 1 - leeway) ? "quieter" : "consistent";
  return { measured, expected, ratio, nchan, verdict };
}

function impliedScale({ units, history, elevation }: Container, reporter: Reporter): number {
  const { scale, factor } = tsysScaleIn(history, units.trim(), elevation);
  const unit = scale.toLowerCase();
  if (unit === "ta*" && !history.some((line) => line.startsWith("Tsys from vane")))
    reporter.warn("Tsys is taken to be on the Ta* scale, as after a vane calibration. If it is not, give scale=.");
  if (["ta", "ta*", "k"].includes(unit)) return factor;
  throw new UserError(
    `The data are in ${units}, but Tsys is in kelvins, and their history does not say how they were converted.`,
    `Give scale=, the ${units} per kelvin, or check the spectrum in Ta.`,
  );
}
