// Every integration of a scan against a reference that was averaged beforehand: avgref, and maps.
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { Calibration } from "../calibration";
import { reportFaults, type Fault } from "../faults";
import { keep, restore, smoothed, type KeptMeasurement, type Measurement } from "../measurement";
import { meanOf, weighing } from "../measurement-sum";
import type { SwitchedOptions } from "../options";
import { blend } from "../arithmetic/rows";
import { phasesOf, requireSameChannels, type Phase, type ScanRows } from "../scan-rows";
import type { Observation } from "../scan-search";
import type { TemperatureScale } from "../temperature-scale";

/** A reference that was averaged, and smoothed if that was asked for. */
interface ReferenceMean {
  readonly power: KeptMeasurement;
  readonly rows: ScanRows;
  /** The mean time of the integrations that were used. Times are slow to decode, and one reference needs none. */
  mjd(): number;
  /** Gives the reference at the time of a signal, if it is to follow a drift. */
  follow?(mean: Measurement, signal: Phase): Measurement;
}

/** Nothing is left of the references of one feed and polarization. */
export class LostReference extends UserError {}

/** It is read on first use. */
type MeanReference = () => ReferenceMean;

/** The references of one call, by its options, so that the scans of a list average each only once. */
const referencesByCall = new WeakMap<SwitchedOptions, Map<number, MeanReference>>();

export function meanReference(
  rows: ScanRows,
  phases: readonly Phase[],
  scale: TemperatureScale,
  options: SwitchedOptions,
) {
  const reader = scale.readerOf(rows);
  const read = (): ReferenceMean => {
    const used: number[] = [];
    const powerOf = (phase: Phase) => {
      const power = scale.reference(reader, phase);
      if (!power.isUnusable) used.push(phase.off);
      return power;
    };
    const power = keep(() => smoothed(meanOf(rows, weighing(options.eqweight), phases, powerOf), options.smthoff));
    const meanMjd = (times: ArrayLike<number>) => used.reduce((sum, record) => sum + times[record], 0) / used.length;
    let mjd: number | undefined;
    return { power, rows, mjd: () => (mjd ??= meanMjd(rows.source.field("mjd"))) };
  };
  let mean: ReferenceMean | undefined;
  return () => (mean ??= read());
}

/** The reference scans that have something left. Their bad rows are reported here, once for all the signals. */
function usableReferences(references: readonly MeanReference[], reporter: Reporter): ReferenceMean[] {
  const means = references.map((read) => read());
  for (const { power } of means) reportFaults(power.faults, reporter);
  const usable = means.filter(({ power }) => !power.isUnusable);
  const lost = describeIntegers(means.filter(({ power }) => power.isUnusable).map(({ rows }) => rows.scan.scan));
  const problem = `The reference in scan ${lost} is wholly blank or bad.`;
  if (usable.length === 0) throw new LostReference(problem, "Choose another, or see listflags.");
  if (usable.length < means.length) reporter.warn(`${problem} The other references were used.`);
  return usable;
}

/** Linear in time between the references on either side; before the first or after the last, that one alone. */
function referenceAt(references: readonly ReferenceMean[], mjdOf: () => number) {
  const alone = (reference: ReferenceMean) => ({ ref: restore(reference.power), nearest: reference });
  if (references.length === 1) return alone(references[0]);
  const mjd = mjdOf();
  const next = references.findIndex((reference) => reference.mjd() > mjd);
  if (next <= 0) return alone(references[next === 0 ? 0 : references.length - 1]);
  const before = references[next - 1];
  const after = references[next];
  const afterPart = (mjd - before.mjd()) / (after.mjd() - before.mjd());
  const a = restore(before.power);
  const b = restore(after.power);
  const ref: Measurement = {
    ...a,
    samples: { row: blend(a.samples.row, b.samples.row, afterPart), scale: 1 },
    tsys: a.tsys + afterPart * (b.tsys - a.tsys),
    exposure: 1 / ((1 - afterPart) ** 2 / a.exposure + afterPart ** 2 / b.exposure),
  };
  return { ref, nearest: afterPart < 0.5 ? before : after };
}

export function againstReferences(
  { source, reporter }: Observation,
  rows: ScanRows,
  referencesOf: (sigState: number) => () => readonly ReferenceMean[],
  scale: TemperatureScale,
  options: SwitchedOptions,
): Calibration {
  const phases = phasesOf(rows, options.intnum, reporter);
  const references = new Map(rows.sigStates.map((state) => [state, referencesOf(state)]));
  const reader = scale.readerOf(rows);
  const signals = new Set(phases.map(({ off }) => off));
  /** A blank end that is also calibrated as a signal is counted as one. */
  const withoutBlankSignals = (faults: readonly Fault[] = []) => {
    const others = faults.filter(({ reason, record }) => reason !== "blank" || !signals.has(record));
    return others.length > 0 ? others : undefined;
  };
  const measure = (index: number) => {
    const phase = phases[index];
    const { ref: mean, nearest } = referenceAt(
      references.get(phase.sigState)?.() ?? [],
      () => source.field("mjd")[phase.off],
    );
    const ref = nearest.follow && !mean.isUnusable ? nearest.follow(mean, phase) : mean;
    const sig = reader.power(phase);
    const shared = { reference: nearest.power, signalS: sig.exposure };
    const result = scale.difference(sig, ref, [scale.signalTsysK(sig, ref)]);
    // The bad rows of a reference scan have been reported with it. Those at the ends of this scan count here.
    const faults = nearest.rows === rows && !sig.isUnusable ? withoutBlankSignals(result.faults) : sig.faults;
    return scale.convert({ ...result, shared, faults });
  };
  return { rows, scale, count: phases.length, phases, measure };
}

export function againstMeanReferences(
  observation: Observation,
  sigRows: ScanRows,
  referenceRows: readonly ScanRows[],
  scale: TemperatureScale,
  options: SwitchedOptions,
): Calibration {
  const known = referencesByCall.get(options) ?? new Map<number, MeanReference>();
  referencesByCall.set(options, known);
  const referencesOf = (state: number) => {
    const references = referenceRows.map((rows) => {
      requireSameChannels(sigRows, rows);
      const phases = phasesOf(rows, undefined, observation.reporter, [state]);
      const reference = known.get(phases[0].off) ?? meanReference(rows, phases, scale, options);
      known.set(phases[0].off, reference);
      return reference;
    });
    let usable: ReferenceMean[] | undefined;
    return () => (usable ??= usableReferences(references, observation.reporter));
  };
  const calibration = againstReferences(observation, sigRows, referencesOf, scale, options);
  return { ...calibration, lastPhase: referenceRows.at(-1)?.phases.at(-1) };
}
