import type { ScanInstance } from "../sdfits/record-source";
import type { Measurement } from "./measurement";
import type { MeasurementSum } from "./measurement-sum";
import type { Selection } from "./options";
import { phasesAhead, type WithPhasesAhead } from "./phases-ahead";
import type { Phase, ScanRows } from "./scan-rows";
import type { Observation } from "./scan-search";
import type { TemperatureScale } from "./temperature-scale";

/** The recipe for one scan or pair in one IF, feed and polarization. Each observing mode makes one; making it reads no spectra. */
export interface Calibration {
  /** The rows that give the result its header. */
  readonly rows: ScanRows;
  /** The phase that is read last, which lastrec reports. If it is left out, the last of `rows`. */
  readonly lastPhase?: Phase;
  /** Undefined if the result stays in counts. */
  readonly scale?: TemperatureScale;
  /** For the summary line of getsigref. */
  readonly referenceScan?: number;
  /** Whether frequency switching was folded. */
  readonly folded?: boolean;
  readonly count: number;
  /** Reads and calibrates one integration. Call it inside `withRows`. */
  measure(index: number): Measurement;
  /** The phases that `measure` reads for index 0, 1 and so on, so that they can be read ahead. By default `rows.phases`. */
  readonly phases?: readonly Phase[];
  /** A quicker way to the sum of them all than one by one. */
  addAllTo?(sum: MeasurementSum): void;
}

/** For work that measures every integration of these calibrations, in order. They are of one data set. */
export function calibrationsAhead(calibrations: readonly Calibration[]): WithPhasesAhead {
  const lists = calibrations.map(({ phases, rows }) => phases ?? rows.phases);
  return phasesAhead(calibrations[0].rows.source, lists.length === 1 ? lists[0] : lists.flat());
}

/** For work that measures the integrations from `first` up to `end` of one calibration, in order. */
export function integrationsAhead(
  { rows, phases = rows.phases, count }: Calibration,
  first: number,
  end: number,
): WithPhasesAhead {
  const phasesForEach = phases.length / count;
  return phasesAhead(rows.source, phases.slice(Math.floor(first * phasesForEach), Math.ceil(end * phasesForEach)));
}

/** How an observing mode finds its scans and makes their recipes. */
export interface Mode {
  /** Whether a scan belongs in a call that names none. */
  suits?(scan: ScanInstance): boolean;
  /** The scans that are calibrated together with this one. The first identifies the group. */
  group?(scan: ScanInstance): readonly ScanInstance[];
  calibrate(scans: readonly ScanInstance[], selection: Selection): Calibration;
  /** Whether all polarizations are chosen when none is named, instead of the lowest. */
  readonly allPolarizations?: boolean;
}

export type ModeMaker<Options> = (observation: Observation, options: Options) => Mode;
