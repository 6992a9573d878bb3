// getsigref against a spectrum that the caller made, such as the mean of several Off scans.
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import type { ModeMaker } from "../calibration";
import { keep, restore, smoothed } from "../measurement";
import type { SwitchedOptions } from "../options";
import { ScanRows } from "../scan-rows";
import type { Observation } from "../scan-search";
import { TemperatureScale } from "../temperature-scale";
import { againstReferences } from "./mean-reference";

/** The options of `getsigref` with a spectrum as the reference. */
export interface SpectrumReferenceOptions extends SwitchedOptions {
  /** A total power in counts, as from `gettp`. Its `tsys` scales the result, and its `exposure` counts in the weights. */
  readonly ref: Spectrum;
}

function checkReference({ source, reporter }: Observation, rows: ScanRows, reference: Spectrum): void {
  if (reference.nchan !== rows.channelCount) {
    throw new UserError(
      `The reference has ${reference.nchan} channels, but ${rows.name} has ${rows.channelCount}.`,
      "Give a reference with the channels of the scan.",
    );
  }
  if (!reference.data.some((sample) => sample > 0))
    throw new UserError("The reference spectrum has no positive sample.", "Give a total power, as from gettp.");
  if (reference.units !== "Counts")
    reporter.warn(
      `The reference is in '${reference.units}', not in counts like the signal, so the result may be wrong.`,
    );
  for (const field of ["if_number", "polarization_num", "feed_num"] as const) {
    const ofSignal = source.value(field, rows.records[0]);
    if (reference[field] !== ofSignal)
      reporter.warn(`The reference has ${field} ${reference[field]}, but the signal has ${ofSignal}.`);
  }
}

export function spectrumReferenceMode(given: Spectrum): ModeMaker<SwitchedOptions> {
  // Calibration is lazy, and must not see what the caller does to the spectrum later.
  const reference = given.with();
  return (observation, options) => ({
    calibrate([scan], selection) {
      const rows = new ScanRows(observation.source, scan, selection);
      checkReference(observation, rows, reference);
      const scale = new TemperatureScale(observation, rows, options, { allowRatio: true });
      const { data, tsys, mean_tcal, exposure, duration, frequency_resolution } = reference;
      const stored = { data, tsys, mean_tcal, exposure, duration, frequency_resolution, record: rows.records[0] };
      const power = keep(() => smoothed(scale.withTsys(restore(stored)), options.smthoff));
      if (!(power.tsys > 0 && power.exposure > 0)) {
        throw new UserError(
          `The reference has a Tsys of ${power.tsys} K and an exposure of ${exposure} s.`,
          "Set its tsys and exposure to positive values.",
        );
      }
      const references = [{ power, rows, mjd: () => reference.mjd }];
      const calibration = againstReferences(observation, rows, () => () => references, scale, options);
      return { ...calibration, referenceScan: reference.scan_number };
    },
  });
}
