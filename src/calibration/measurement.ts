// One spectrum on its way through calibration. No header is built for it until somebody asks for the spectrum.
import type { RecordSource } from "../sdfits/record-source";
import type { RowFault } from "../sdfits/row-quality";
import { HeaderTotals, type AveragedFields } from "../spectrum/averaging/header-totals";
import type { SpectrumHeader } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import type { Fault } from "./faults";
import { differenceExposureS, referenceWindow } from "./arithmetic/formulas";
import { blend, boxcar, evaluate, rowOf, toArray, viewOf, withRows, type Row, type Samples } from "./arithmetic/rows";
import type { ScanRows } from "./scan-rows";

export interface Measurement extends AveragedFields {
  readonly samples: Samples;
  /** The record whose header it takes. */
  readonly record: number;
  readonly mean_tcal: number;
  /** Further changes to that header. */
  readonly header?: Partial<SpectrumHeader>;
  /** The system temperatures that the summary line shows after the result's own. */
  readonly sideTsysK?: readonly number[];
  /** Set when other integrations use the same reference, whose noise then does not average down. */
  readonly shared?: { readonly reference: AveragedFields; readonly signalS: number };
  /** Set when one beam of a nod was blank. */
  readonly lostBeam?: boolean;
  /** Set when its samples are known to be all blank. */
  readonly isUnusable?: boolean;
  /** The bad rows that made it unusable, or that were left out of it. */
  readonly faults?: readonly Fault[];
}

export type Weigh = (measurement: AveragedFields) => number;

export function spectrumOf(source: RecordSource, measurement: Measurement, more: Partial<SpectrumHeader>): Spectrum {
  const { samples, record, header, tsys, mean_tcal, exposure, duration, frequency_resolution } = measurement;
  const measured = { tsys, mean_tcal, exposure, duration, frequency_resolution };
  return new Spectrum(toArray(samples), Object.assign(source.header(record), measured, header, more));
}

/** Blanks the samples, so that nothing that is made from them can be taken for data. */
export function rejected(measurement: Measurement, reason: RowFault, rows: ScanRows): Measurement {
  viewOf(measurement.samples.row).fill(NaN);
  const faults = reason === "blank" ? undefined : [{ reason, rows, record: measurement.record }];
  return { ...measurement, tsys: NaN, exposure: 0, isUnusable: true, faults };
}

const joined = (a: Measurement, b: Measurement) =>
  a.faults && b.faults ? [...a.faults, ...b.faults] : (a.faults ?? b.faults);

/** The faults of a signal and its reference. An integration that is lost in both scans is counted for only one. */
function faultsOfPair(sig: Measurement, ref: Measurement): readonly Fault[] | undefined {
  if (!sig.isUnusable || !ref.isUnusable) return joined(sig, ref);
  if (!sig.faults || !ref.faults) return undefined;
  return sig.faults[0].rows === ref.faults[0].rows ? joined(sig, ref) : sig.faults;
}

/** Total power as a reference, with the boxcar of `smthoff`: it is as quiet as one of `width` times the exposure. */
export function smoothed(power: Measurement, width = 1): Measurement {
  if (width <= 1) return power;
  const row = boxcar(power.samples.row, referenceWindow(width, power.samples.row.channelCount));
  return { ...power, samples: { row, scale: 1 }, exposure: power.exposure * width };
}

/** Tsys · (sig − ref) / ref of two total powers, with the reference's Tsys. */
export function difference(sig: Measurement, ref: Measurement, sideTsysK?: readonly number[]): Measurement {
  return {
    samples: { row: sig.samples.row, reference: ref.samples.row, scale: ref.tsys },
    record: sig.record,
    tsys: ref.tsys,
    mean_tcal: sig.mean_tcal,
    exposure: differenceExposureS(sig.exposure, ref.exposure),
    duration: sig.duration,
    frequency_resolution: sig.frequency_resolution,
    sideTsysK,
    isUnusable: sig.isUnusable || ref.isUnusable,
    faults: faultsOfPair(sig, ref),
  };
}

export function scaled(measurement: Measurement, factor: number): Measurement {
  if (factor === 1) return measurement;
  return { ...measurement, samples: { ...measurement.samples, scale: measurement.samples.scale * factor } };
}

/** The header of the weighted mean of two, and the second one's part in it. */
export function combinedHeader(a: AveragedFields, b: AveragedFields, weigh: Weigh) {
  const totals = new HeaderTotals();
  totals.addHeader(a, weigh(a));
  totals.addHeader(b, weigh(b));
  return { fields: totals.averagedFields(), share: weigh(b) / (weigh(a) + weigh(b)) };
}

/** The samples as a row, unless they are all blank or can have no weight. */
export function usableRow(measurement: Measurement, weigh: Weigh): Row | undefined {
  const weight = weigh(measurement);
  return weight > 0 && weight < Infinity ? evaluate(measurement.samples) : undefined;
}

/** The weighted mean of the two beams of a nod, or one alone if the other is blank. */
export function meanOfBeams(a: Measurement, b: Measurement, weigh: Weigh): Measurement {
  const [rowA, rowB] = [usableRow(a, weigh), usableRow(b, weigh)];
  const faults = joined(a, b);
  if (!rowA || !rowB) return { ...(rowB ? b : a), lostBeam: rowA !== rowB, faults };
  const { fields, share } = combinedHeader(a, b, weigh);
  return { ...a, ...fields, faults, samples: { row: blend(rowA, rowB, share), scale: 1 } };
}

/** A measurement that outlives the rows it was made in. */
export interface KeptMeasurement extends Omit<Measurement, "samples"> {
  readonly data: Float32Array;
}

export function keep(measure: () => Measurement): KeptMeasurement {
  return withRows(() => {
    const { samples, ...rest } = measure();
    return { ...rest, data: toArray(samples) };
  });
}

export function restore({ data, ...rest }: KeptMeasurement): Measurement {
  return { ...rest, samples: { row: rowOf(data), scale: 1 } };
}
