// `spectrum.cog`: the curve of growth along a chosen axis.
import { asGiven, asText, asWord, checkedOptions } from "../../support/arguments";
import { requireFrame, requireVelocityDefinition } from "../../sky/frame-names";
import { parseQuantity } from "../../sky/quantity";
import { defaultReporter } from "../../support/reporter";
import { UNIT_SIZES, X_UNITS, axisKind, spectralAxis, type XUnit } from "../axis";
import type { Container } from "../container";
import { curveOfGrowth, type CurveOfGrowth, type CurveOfGrowthOptions } from "../measures/curve-of-growth";

/** The options of `spectrum.cog`. */
export interface CogOptions extends Omit<CurveOfGrowthOptions, "vc"> {
  /** The line's centre, in `xunit` or with its own unit. By default it is the intensity-weighted mean. */
  readonly vc?: number | string;
  /** The unit of the centre and the widths; km/s unless given. */
  readonly xunit?: XUnit;
  /** The frame, by default the spectrum's `velocity_frame`. */
  readonly vframe?: string;
  /** The velocity definition, by default the spectrum's own. */
  readonly doppler_convention?: string;
}

export function growthOfSpectrum(spectrum: Container, given: CogOptions): CurveOfGrowth {
  const {
    xunit: unit = "km/s",
    vframe,
    doppler_convention,
    vc,
    ...options
  } = checkedOptions("cog", given, {
    xunit: asWord(X_UNITS),
    vframe: asText,
    doppler_convention: asText,
    vc: asGiven,
    // curveOfGrowth checks these.
    width_frac: asGiven,
    bchan: asGiven,
    echan: asGiven,
    flat_tol: asGiven,
    rms: asGiven,
    reporter: asGiven,
  });
  const axis = spectralAxis(spectrum, {
    unit,
    frame: vframe === undefined ? undefined : requireFrame(vframe),
    veldef: doppler_convention === undefined ? undefined : requireVelocityDefinition(doppler_convention),
  });
  const centre = typeof vc === "string" ? parseQuantity(vc, [axisKind(unit)], unit).value / UNIT_SIZES[unit] : vc;
  const result = curveOfGrowth(spectrum.data, axis.values(spectrum.nchan), { ...options, vc: centre });
  if (axis.warning) (options.reporter ?? defaultReporter).warn(axis.warning);
  return result;
}
