// Every integration of a scan against a reference that was averaged beforehand: avgref, and maps.
import type { ScanInstance } from "../../sdfits/record-source";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import { difference, keep, restore, smoothed, type KeptMeasurement, type Measurement } from "../measurement";
import { MeasurementSum, weighing } from "../measurement-sum";
import { isMap } from "../observing-mode";
import { listOf, type MapOptions, type Selection, type SwitchedOptions } from "../options";
import { blend } from "../rows";
import { ScanRows, phasesOf, requireSameChannels, type Phase } from "../scan-rows";
import { findScanFor, type Observation } from "../scan-search";
import { warnOfOtherSetup } from "../setup-checks";
import { TemperatureScale } from "../temperature-scale";

interface MeanReference {
  /** Read on first use, and smoothed if that was asked for. */
  mean(): KeptMeasurement;
  mjd(): number;
}

/** The references of one call, by its options, so that the scans of a list average each only once. */
const referencesByCall = new WeakMap<SwitchedOptions, Map<number, MeanReference>>();

function meanReference(rows: ScanRows, phases: readonly Phase[], scale: TemperatureScale, options: SwitchedOptions) {
  const reader = scale.readerOf(rows);
  const read = () => {
    const sum = new MeasurementSum(rows.channelCount, weighing(options.eqweight));
    sum.addEach(phases, (phase) => scale.withTsys(reader.power(phase)));
    if (sum.totals.n > 0) return smoothed(sum.finish().mean, options.smthoff);
    throw new UserError(
      `The reference in scan ${rows.scan.scan} is wholly blank.`,
      "Choose another, or see listflags.",
    );
  };
  const meanMjd = (times: ArrayLike<number>) => phases.reduce((sum, { off }) => sum + times[off], 0) / phases.length;
  let mean: KeptMeasurement | undefined;
  let mjd: number | undefined;
  return { mean: () => (mean ??= keep(read)), mjd: () => (mjd ??= meanMjd(rows.source.field("mjd"))) };
}

/** Linear in time between the references on either side; before the first or after the last, that one alone. */
function referenceAt(references: readonly MeanReference[], mjdOf: () => number) {
  const alone = (reference: MeanReference) => ({ ref: restore(reference.mean()), nearest: reference });
  if (references.length === 1) return alone(references[0]);
  const mjd = mjdOf();
  const next = references.findIndex((reference) => reference.mjd() > mjd);
  if (next <= 0) return alone(references[next === 0 ? 0 : references.length - 1]);
  const [before, after] = [references[next - 1], references[next]];
  const share = (mjd - before.mjd()) / (after.mjd() - before.mjd());
  const [a, b] = [restore(before.mean()), restore(after.mean())];
  const ref: Measurement = {
    ...a,
    samples: { row: blend(a.samples.row, b.samples.row, share), scale: 1 },
    tsys: a.tsys + share * (b.tsys - a.tsys),
    exposure: 1 / ((1 - share) ** 2 / a.exposure + share ** 2 / b.exposure),
  };
  return { ref, nearest: share < 0.5 ? before : after };
}

function againstReferences(
  { source, reporter }: Observation,
  rows: ScanRows,
  referencesOf: (sigState: number) => MeanReference[],
  scale: TemperatureScale,
  options: SwitchedOptions,
): Calibration {
  const phases = phasesOf(rows, options.intnum, reporter);
  const references = new Map(rows.sigStates.map((state) => [state, referencesOf(state)]));
  const reader = scale.readerOf(rows, { isSignal: true });
  const measure = (index: number) => {
    const phase = phases[index];
    const { ref, nearest } = referenceAt(references.get(phase.sigState) ?? [], () => source.field("mjd")[phase.off]);
    const sig = reader.power(phase);
    const shared = { reference: nearest.mean(), signalS: sig.exposure };
    return scale.convert({ ...difference(sig, ref, [scale.signalTsysK(sig, ref)]), shared });
  };
  return { rows, scale, count: phases.length, measure };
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
  const referencesOf = (state: number) =>
    referenceRows.map((rows) => {
      requireSameChannels(sigRows, rows);
      const phases = phasesOf(rows, undefined, observation.reporter, [state]);
      const reference = known.get(phases[0].off) ?? meanReference(rows, phases, scale, options);
      known.set(phases[0].off, reference);
      return reference;
    });
  return againstReferences(observation, sigRows, referencesOf, scale, options);
}

/** One scan of a map, against reference scans (in order of time) or, if there are none, against its own two ends. */
function mapScan(
  observation: Observation,
  [scan, ...referenceScans]: readonly ScanInstance[],
  selection: Selection,
  options: MapOptions,
): Calibration {
  const rows = new ScanRows(observation.source, scan, selection);
  const referenceRows = referenceScans.map((reference) => new ScanRows(observation.source, reference, rows.selection));
  for (const each of referenceRows) warnOfOtherSetup(rows, each, observation.reporter);
  const scale = new TemperatureScale(observation, referenceRows[0] ?? rows, options);
  if (referenceRows.length > 0) return againstMeanReferences(observation, rows, referenceRows, scale, options);
  const { rowends = 0 } = options;
  const endsOf = (state: number) => {
    const phases = phasesOf(rows, undefined, observation.reporter, [state]);
    if (phases.length <= 2 * rowends) {
      throw new UserError(
        `${rows.name} has ${phases.length} integrations, which leaves none between ends of ${rowends}.`,
        "Give a smaller rowends.",
      );
    }
    return [meanReference(rows, [...phases.slice(0, rowends), ...phases.slice(-rowends)], scale, options)];
  };
  return againstReferences(observation, rows, endsOf, scale, options);
}

export const mapMode: ModeMaker<MapOptions> = (observation, options) => {
  if ((options.ref === undefined) === !options.rowends) {
    throw new UserError("A map needs one kind of reference.", "Give either reference scans or rowends.");
  }
  const numbers = [...new Set(listOf(options.ref ?? []))];
  return {
    allPolarizations: true,
    suits: ({ scan, records }) => isMap(observation.source, records[0]) && !numbers.includes(scan),
    calibrate([scan], selection) {
      if (numbers.includes(scan.scan)) {
        throw new UserError(`Scan ${scan.scan} is a reference, not a part of the map.`, "Give the map's scans.");
      }
      const references = numbers
        .map((number) => findScanFor(observation, number, scan))
        .sort((a, b) => (a.timestamp < b.timestamp ? -1 : 1));
      return mapScan(observation, [scan, ...references], selection, options);
    },
  };
};
