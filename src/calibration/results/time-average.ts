// The integrations of the scans of one call, one by one or as their mean. Commands and the library both come here.
import { AVERAGE_CHECKS } from "../../spectrum/averaging/accumulator";
import { averageSpectra, type AverageOptions } from "../../spectrum/averaging/average";
import type { Spectrum } from "../../spectrum/spectrum";
import { checkedOptions } from "../../support/arguments";
import { calibrationsAhead, type Calibration } from "../calibration";
import { reportFaults, type Fault } from "../faults";
import { averageScan, calibratedIntegration, isBlank, mergeAverages, type ScanAverage } from "./scan-average";
import type { ScanRequest } from "./scan-request";
import { SpectraAhead } from "./spectra-ahead";
import { blankLines } from "./summary-line";

/** How integrations are weighted, and how the scans of a list are lined up. */
export type ScanAverageOptions = Pick<AverageOptions, "weights" | "align">;

function withCall(spectrum: Spectrum, call: string): Spectrum {
  spectrum.history = [call, ...spectrum.history];
  return spectrum;
}

export function checkedAverageOptions({ eqweight, reporter }: ScanRequest, options: ScanAverageOptions) {
  const { weights = eqweight ? "none" : "tsys", align = "none" } = checkedOptions("An average", options, {
    // As in dysh, null stands for equal weights.
    weights: (name, given) => AVERAGE_CHECKS.weights(name, given ?? "none"),
    align: AVERAGE_CHECKS.align,
  });
  return { weights, align, reporter };
}

export function integrationAt({ call, reporter }: ScanRequest, calibration: Calibration, index: number): Spectrum {
  const { spectrum, faults } = calibratedIntegration(calibration, index);
  reportFaults(faults, reporter);
  return withCall(spectrum, call);
}

/** An integration with a bad row comes as a blank spectrum, unless `skipBlank` leaves out all such. */
export function* integrationsOf(
  request: ScanRequest,
  calibrations: readonly Calibration[],
  { skipBlank = false } = {},
): Generator<Spectrum> {
  let blankCount = 0;
  const { call, reporter } = request;
  const ahead = new SpectraAhead(request, calibrations);
  for (const calibration of calibrations) {
    const found = new Set<Fault>();
    for (let index = 0; index < calibration.count; index++) {
      const { spectrum, faults } = ahead.integration(calibration, index);
      for (const fault of faults ?? []) found.add(fault);
      if (!skipBlank || spectrum.data.some(Number.isFinite)) yield withCall(spectrum, call);
      else if (!faults) blankCount++;
      reporter.progress(`Calibrating scan ${calibration.rows.scan.scan}`, index + 1, calibration.count);
    }
    reportFaults([...found], reporter);
  }
  ahead.close();
  if (blankCount > 0) reporter.warn(`Left out ${blankCount} blank integrations.`);
}

/** The mean of every integration of the calibrations. `describe` sees each scan's own average on the way. */
export function timeAverage(
  request: ScanRequest,
  calibrations: readonly Calibration[],
  given: ScanAverageOptions,
  describe: (average: ScanAverage) => void,
): Spectrum {
  const options = checkedAverageOptions(request, given);
  if (options.weights === "rms") {
    return averageSpectra(integrationsOf(request, calibrations, { skipBlank: true }), options);
  }
  function* averages() {
    for (const calibration of calibrations) {
      const average = averageScan(calibration, options.weights === "none", request.reporter);
      describe(average);
      yield average;
    }
  }
  return calibrationsAhead(calibrations)(() => mergeAverages(averages(), options));
}

/** The time average for the library, which has no summary line: blanks are warned of, and the call goes in the history. */
export function averageAll(request: ScanRequest, calibrations: readonly Calibration[], given: ScanAverageOptions) {
  const mean = timeAverage(request, calibrations, given, (average) => {
    if (isBlank(average)) return;
    for (const line of blankLines(average)) request.reporter.warn(`${average.calibration.rows.name}: ${line}.`);
  });
  return mean.history[0] === request.call ? mean : withCall(mean, request.call);
}
