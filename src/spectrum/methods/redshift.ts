// The source's redshift, and moving a spectrum to another.
import { frequencyHz, velocityMps } from "../../sky/doppler";
import { parseVeldef } from "../../sky/frame-names";
import { parseQuantity } from "../../sky/quantity";
import { asGiven, badValue, checkedOptions } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { SpectrumHeader } from "../header";

/** The options of `spectrum.shift_spectrum_to`, of which exactly one is given. */
export interface RedshiftOptions {
  /** The redshift to move the source to. 0 gives its rest frame. */
  readonly redshift?: number;
  /** The relativistic velocity to move it to, in km/s or with its unit. */
  readonly radial_velocity?: number | string;
}

/** The observed frequency of a line over its rest frequency, for a source at this redshift or velocity. */
function frequencyRatio({ redshift, radial_velocity }: RedshiftOptions): number {
  if (radial_velocity === undefined) {
    if (typeof redshift === "number" && redshift > -1 && redshift < Infinity) return 1 / (1 + redshift);
    throw badValue("redshift", redshift, "a number above -1");
  }
  const ratio = frequencyHz(parseQuantity(radial_velocity, ["velocity"], "km/s").value, 1, "TRUE");
  if (ratio > 0 && ratio < Infinity) return ratio;
  throw badValue("radial_velocity", radial_velocity, "a speed below that of light");
}

/** The `source_velocity` in m/s, in the header's own definition, of a source at this redshift or velocity. */
export function sourceVelocityAt(header: SpectrumHeader, target: RedshiftOptions): number {
  return velocityMps(frequencyRatio(target), 1, parseVeldef(header.velocity_definition).definition);
}

/** The fields that change when the spectrum is to look as it would with its source at another redshift. */
export function shiftedFields(header: SpectrumHeader, given: RedshiftOptions): Partial<SpectrumHeader> {
  const target = checkedOptions("shift_spectrum_to", given, { redshift: asGiven, radial_velocity: asGiven });
  if ((target.redshift === undefined) === (target.radial_velocity === undefined))
    throw new UserError("shift_spectrum_to needs one place to shift to.", "Give either redshift or radial_velocity.");
  const { definition } = parseVeldef(header.velocity_definition);
  const factor = frequencyRatio(target) / frequencyHz(header.source_velocity, 1, definition);
  if (!Number.isFinite(factor))
    throw new UserError("The spectrum does not give its source's velocity.", "Give it with set_redshift_to first.");
  return {
    source_velocity: sourceVelocityAt(header, target),
    reference_frequency: header.reference_frequency * factor,
    center_frequency: header.center_frequency * factor,
    frequency_interval: header.frequency_interval * factor,
    frequency_resolution: header.frequency_resolution * factor,
    bandwidth: header.bandwidth * factor,
  };
}
