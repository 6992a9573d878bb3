import { Accumulator } from "../../spectrum/averaging/accumulator";
import type { AveragedFields } from "../../spectrum/averaging/header-totals";
import type { AverageOptions } from "../../spectrum/averaging/average";
import type { Spectrum } from "../../spectrum/spectrum";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { Calibration } from "../calibration";
import { reportFaults, type Fault } from "../faults";
import { differenceExposureS } from "../arithmetic/formulas";
import { spectrumOf, type Measurement } from "../measurement";
import { MeasurementSum, weighing } from "../measurement-sum";
import { withRows } from "../arithmetic/rows";

/** What is remembered of each integration once its samples are in the sum. */
export interface IntegrationNote extends Pick<
  Measurement,
  "tsys" | "exposure" | "sideTsysK" | "shared" | "lostBeam" | "faults"
> {
  readonly used: boolean;
}

export interface ScanAverage {
  readonly calibration: Calibration;
  /** Wholly blank if every integration was. */
  readonly spectrum: Spectrum;
  /** One number if it is the same for every channel. */
  readonly weights: Float64Array | number;
  readonly integrations: readonly IntegrationNote[];
}

function finishedSpectrum({ rows, scale }: Calibration, measurement: Measurement): Spectrum {
  const spectrum = spectrumOf(rows.source, measurement, scale ? { units: scale.units ?? "" } : {});
  spectrum.history = scale?.notes ?? [];
  return spectrum;
}

/** One integration as a spectrum, which is blank if a row was bad, and the faults that it met. */
export function calibratedIntegration(calibration: Calibration, index: number) {
  return withRows((): { spectrum: Spectrum; faults?: readonly Fault[] } => {
    const measurement = calibration.measure(index);
    return { spectrum: finishedSpectrum(calibration, measurement), faults: measurement.faults };
  });
}

/** Signals that share a reference count as one long signal against it, since its noise is the same in all of them. */
function exposureOfSharedReferences(integrations: readonly IntegrationNote[]): number | undefined {
  const signalsS = new Map<AveragedFields, number>();
  for (const { shared, used } of integrations) {
    if (shared && used) signalsS.set(shared.reference, (signalsS.get(shared.reference) ?? 0) + shared.signalS);
  }
  if (signalsS.size === 0) return undefined;
  return [...signalsS].reduce((sum, [{ exposure }, signalS]) => sum + differenceExposureS(signalS, exposure), 0);
}

/** Streams every integration through the kernels into one weighted mean. */
export function averageScan(calibration: Calibration, eqweight: boolean, reporter: Reporter): ScanAverage {
  const { rows, count } = calibration;
  const label = `Calibrating scan ${rows.scan.scan}`;
  const integrations: IntegrationNote[] = [];
  const watch = ({ tsys, exposure, sideTsysK, shared, lostBeam, faults }: Measurement, used: boolean) => {
    integrations.push({ tsys, exposure, sideTsysK, shared, lostBeam, faults, used });
    reporter.progress(label, integrations.length, count);
  };
  return withRows(() => {
    const sum = new MeasurementSum(rows.channelCount, weighing(eqweight), watch);
    if (calibration.addAllTo) calibration.addAllTo(sum);
    else sum.addEach(new Uint8Array(count).keys(), calibration.measure);
    const { mean, weights: weightsView } = sum.finish();
    const weights = sum.rows.isEven ? sum.rows.totalWeight : weightsView.slice();
    reportFaults(mean.faults, reporter);
    const exposure = exposureOfSharedReferences(integrations) ?? mean.exposure;
    return { calibration, spectrum: finishedSpectrum(calibration, { ...mean, exposure }), weights, integrations };
  });
}

export const isBlank = ({ integrations }: ScanAverage) => !integrations.some(({ used }) => used);

/** The mean of several scans, in which every integration keeps its own weight. Holds one scan at a time. */
export function mergeAverages(averages: Iterable<ScanAverage>, options: AverageOptions): Spectrum {
  const { reporter = defaultReporter } = options;
  const accumulator = new Accumulator();
  const sharing: IntegrationNote[] = [];
  const add = (average: ScanAverage) => {
    try {
      accumulator.add(average.spectrum, { ...options, weight: average.weights });
      for (const note of average.integrations) if (note.shared) sharing.push(note);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      reporter.warn(`${average.calibration.rows.name} was left out. ${error.message}`);
    }
  };
  let areSourcesMixed = false;
  const warnOfOtherSource = (a: Spectrum, b: Spectrum) => {
    if (areSourcesMixed || a.source === b.source) return;
    areSourcesMixed = true;
    reporter.warn(
      `The scans are of different sources: ${a.scan_number} is of ${a.source}, ${b.scan_number} of ${b.source}.`,
    );
  };
  // The first is held back, because one scan alone needs no second pass over its channels.
  let first: ScanAverage | undefined;
  let blank: Spectrum | undefined;
  for (const average of averages) {
    if (isBlank(average)) {
      reporter.warn(`${average.calibration.rows.name} is wholly blank: every integration is flagged, empty or bad.`);
      blank = average.spectrum;
    } else if (first) {
      if (accumulator.n === 0) add(first);
      warnOfOtherSource(first.spectrum, average.spectrum);
      add(average);
    } else {
      first = average;
    }
  }
  const alone = accumulator.n === 0 && (first?.spectrum ?? blank);
  if (alone) return alone;
  const mean = accumulator.average();
  mean.exposure = exposureOfSharedReferences(sharing) ?? mean.exposure;
  return mean;
}
