// How one scan of a map is calibrated: against reference scans, against its own two ends, or by frequency switching.
import type { ScanInstance } from "../../sdfits/record-source";
import { UserError } from "../../support/user-error";
import { valueForBeam } from "../scale/beam-values";
import type { Calibration, ModeMaker } from "../calibration";
import { frequencySwitchMode } from "../modes/frequency-switch";
import { againstMeanReferences, againstReferences, meanReference } from "../modes/mean-reference";
import { isFrequencySwitched, isMap } from "../observing-mode";
import { listOf, type MapCalibrationOptions, type Selection, type SwitchedOptions } from "../options";
import { ScanRows, phasesOf, type Phase } from "../scan-rows";
import { findScanFor, type Observation } from "../scan-search";
import { warnOfOtherSetup } from "../setup-checks";
import { TemperatureScale } from "../temperature-scale";
import { MapCleaner } from "./cleaning";
import { fitOff, type FittedOff } from "./fitted-off";

type RowOptions = SwitchedOptions & Pick<MapCalibrationOptions, "rowends" | "fitoff">;

/** The fit of the row that is being calibrated. A map has too many rows to keep them all. */
interface LatestFit {
  phases?: unknown;
  fit?: FittedOff;
}

function againstRowEnds(observation: Observation, rows: ScanRows, options: RowOptions, latest: LatestFit): Calibration {
  const { rowends = 0, fitoff } = options;
  const phasesIn = (state: number) => phasesOf(rows, undefined, observation.reporter, [state]);
  const bothEnds = (phases: readonly Phase[]) => [...phases.slice(0, rowends), ...phases.slice(-rowends)];
  const scale = new TemperatureScale(observation, rows, options, {
    referencePhases: (state) => bothEnds(phasesIn(state)),
  });
  const endsOf = (state: number) => {
    const phases = phasesIn(state);
    if (phases.length <= 2 * rowends) {
      throw new UserError(
        `${rows.name} has ${phases.length} integrations, which leaves none between ends of ${rowends}.`,
        "Give a smaller rowends.",
      );
    }
    const ends = meanReference(rows, bothEnds(phases), scale, options);
    if (!fitoff) return () => [ends()];
    const follow: FittedOff = (mean, phase) => {
      if (latest.phases !== phases || !latest.fit) {
        const reader = scale.readerOf(rows);
        latest.fit = fitOff(rows, phases, rowends, (end) => scale.reference(reader, end), options);
        latest.phases = phases;
      }
      return latest.fit(mean, phase);
    };
    return () => [{ ...ends(), follow }];
  };
  return againstReferences(observation, rows, endsOf, scale, options);
}

function againstScans(observation: Observation, rows: ScanRows, numbers: readonly number[], options: RowOptions) {
  if (numbers.includes(rows.scan.scan))
    throw new UserError(`${rows.name} is a reference, not a part of the map.`, "Give the map's scans.");
  const referenceRows = numbers
    .map((number) => findScanFor(observation, number, rows.scan))
    .sort((a, b) => (a.timestamp < b.timestamp ? -1 : 1))
    .map((reference) => new ScanRows(observation.source, reference, rows.selection));
  for (const each of referenceRows) warnOfOtherSetup(rows, each, observation.reporter);
  const scale = new TemperatureScale(observation, referenceRows[0], options, { signal: rows });
  return againstMeanReferences(observation, rows, referenceRows, scale, options);
}

const noReference = () =>
  new UserError(
    "A map needs one kind of reference.",
    "Give either reference scans or rowends, unless it switches in frequency.",
  );

export const mapMode: ModeMaker<MapCalibrationOptions> = (observation, given) => {
  const { source, reporter } = observation;
  const { ifnum: _ifnum, fdnum: feeds, ref = [], ...rest } = given;
  const options = { ...rest, feeds };
  const numbers = [...new Set(listOf(ref))];
  if (numbers.length > 0 && options.rowends) throw noReference();
  if (options.fitoff && !options.rowends)
    throw new UserError(
      "fitoff fits a line through the ends of each row.",
      "Say how many integrations they have with rowends=.",
    );
  const cleaner = new MapCleaner(given, reporter);
  const latestFit: LatestFit = {};

  const calibrate = (scan: ScanInstance, selection: Selection): Calibration => {
    if (numbers.length > 0) return againstScans(observation, new ScanRows(source, scan, selection), numbers, options);
    if (options.rowends) return againstRowEnds(observation, new ScanRows(source, scan, selection), options, latestFit);
    if (!isFrequencySwitched(source, scan.records[0])) throw noReference();
    return frequencySwitchMode(observation, options).calibrate([scan], selection);
  };
  return {
    allPolarizations: true,
    suits: ({ scan, records }) => isMap(source, records[0]) && !numbers.includes(scan),
    calibrate([scan], selection) {
      const calibration = calibrate(scan, selection);
      const gain = given.gain === undefined ? 1 : valueForBeam("gain", listOf(given.gain), calibration.rows, options);
      return cleaner.cleaned(calibration, gain);
    },
  };
};
