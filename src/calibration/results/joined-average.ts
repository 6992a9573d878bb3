// The integrations and the mean of scans that may come from several calls, as in a block that was extended.
import { averageSpectra, isWeightList } from "../../spectrum/averaging/average";
import type { WeightList } from "../../spectrum/methods/averaging";
import type { Weighting } from "../../spectrum/averaging/weights";
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import { calibrationsAhead, type Calibration } from "../calibration";
import { averageScan, mergeAverages } from "./scan-average";
import type { ScanRequest } from "./scan-request";
import { averageAll, checkedAverageOptions, integrationsOf, type ScanAverageOptions } from "./time-average";

/** The options of `timeaverage`. */
export interface TimeAverageOptions extends Omit<ScanAverageOptions, "weights"> {
  /** One of `WEIGHTINGS`, or for each integration a weight or an array of them, one for each channel. */
  readonly weights?: Weighting | WeightList;
}

/** Consecutive scans of one call. */
export interface CallPart {
  readonly request: ScanRequest;
  readonly calibrations: readonly Calibration[];
}

export function* joinedIntegrations(parts: readonly CallPart[], { skipBlank = false } = {}): Generator<Spectrum> {
  for (const { request, calibrations } of parts) yield* integrationsOf(request, calibrations, { skipBlank });
}

export function joinedAverage(parts: readonly CallPart[], given: TimeAverageOptions): Spectrum {
  if (parts.length === 0) throw new UserError("The block holds no scans.", "Append some first.");
  const [{ request, calibrations }] = parts;
  if (isWeightList(given?.weights)) {
    const options = checkedAverageOptions(request, { ...given, weights: "none" });
    return averageSpectra(joinedIntegrations(parts), { ...options, weights: given.weights });
  }
  if (parts.length === 1) return averageAll(request, calibrations, given as ScanAverageOptions);

  const options = checkedAverageOptions(request, given as ScanAverageOptions);
  if (options.weights === "rms") return averageSpectra(joinedIntegrations(parts, { skipBlank: true }), options);
  function* averages() {
    for (const calibration of parts.flatMap((part) => part.calibrations))
      yield calibrationsAhead([calibration])(() =>
        averageScan(calibration, options.weights === "none", options.reporter),
      );
  }
  const mean = mergeAverages(averages(), options);
  mean.history = [...new Set(parts.map((part) => part.request.call)), ...mean.history];
  return mean;
}
