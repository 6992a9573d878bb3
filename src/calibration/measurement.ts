// One spectrum on its way through calibration. No header is built for it until somebody asks for the spectrum.
import type { RecordSource } from "../sdfits/record-source";
import { HeaderTotals, type AveragedFields } from "../spectrum/averaging/accumulator";
import type { SpectrumHeader } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import { differenceExposureS, referenceWindow } from "./formulas";
import { blend, boxcar, evaluate, rowOf, toArray, withRows, type Row, type Samples } from "./rows";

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
}

export type Weigh = (measurement: AveragedFields) => number;

export function spectrumOf(source: RecordSource, measurement: Measurement, more: Partial<SpectrumHeader>): Spectrum {
  const { samples, record, header, tsys, mean_tcal, exposure, duration, frequency_resolution } = measurement;
  const measured = { tsys, mean_tcal, exposure, duration, frequency_resolution };
  return new Spectrum(toArray(samples), { ...source.header(record), ...measured, ...header, ...more });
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
  if (!rowA || !rowB) return { ...(rowB ? b : a), lostBeam: rowA !== rowB };
  const { fields, share } = combinedHeader(a, b, weigh);
  return { ...a, ...fields, samples: { row: blend(rowA, rowB, share), scale: 1 } };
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
