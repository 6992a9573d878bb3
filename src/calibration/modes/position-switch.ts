import type { ScanInstance } from "../../sdfits/record-source";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import { smoothed } from "../measurement";
import { PROCEDURES, hasProcedure, isOffFirst } from "../observing-mode";
import type { Selection, SigRefOptions } from "../options";
import { ScanRows, matchIntegrations, requireSameChannels } from "../scan-rows";
import { findScan, pairOf, requireProcedure, type Observation } from "../scan-search";
import { requireSameDiode, warnOfOtherSetup } from "../setup-checks";
import { TemperatureScale } from "../temperature-scale";
import { againstMeanReferences } from "./mean-reference";

/** The scan on the source and its reference, from either of the two. */
export function onAndOffScans(
  observation: Observation,
  scan: ScanInstance,
  file?: string,
): [ScanInstance, ScanInstance] {
  const remedy = "Use getsigref for any two scans, or the command for its mode: getfs, getnod or subbeamnod.";
  requireProcedure(observation, scan, PROCEDURES.positionSwitching, remedy);
  const [first, second] = pairOf(observation, scan, file);
  return isOffFirst(observation.source, scan.records[0]) ? [second, first] : [first, second];
}

/** Each integration of the signal against the same integration of the reference. */
function integrationByIntegration(
  { reporter }: Observation,
  [sigRows, refRows]: readonly ScanRows[],
  scale: TemperatureScale,
  { intnum, smthoff }: SigRefOptions,
): Calibration {
  const pairs = sigRows.sigStates.flatMap((state) =>
    matchIntegrations(
      [
        [sigRows, state],
        [refRows, state],
      ],
      intnum,
      reporter,
    ),
  );
  const sigReader = scale.readerOf(sigRows);
  const refReader = scale.readerOf(refRows);
  const measure = (index: number) => {
    const sig = sigReader.power(pairs[index][0]);
    const ref = scale.reference(refReader, pairs[index][1]);
    return scale.convert(scale.difference(sig, smoothed(ref, smthoff), [scale.signalTsysK(sig, ref)]));
  };
  return { rows: sigRows, lastPhase: pairs.at(-1)?.[1], scale, count: pairs.length, phases: pairs.flat(), measure };
}

function positionSwitch(
  observation: Observation,
  [on, off]: readonly ScanInstance[],
  selection: Selection,
  options: SigRefOptions,
): Calibration {
  const sigRows = new ScanRows(observation.source, on, selection);
  const refRows = new ScanRows(observation.source, off, sigRows.selection);
  const switched = [sigRows, refRows].find(({ sigStates }) => sigStates.length > 1);
  if (switched) {
    throw new UserError(
      `${switched.name} also switches in frequency or beam.`,
      "Use getfs on each scan, or getsigref.",
    );
  }
  requireSameDiode(sigRows, refRows);
  const scale = new TemperatureScale(observation, refRows, options, { signal: sigRows });
  return integrationByIntegration(observation, [sigRows, refRows], scale, options);
}

function signalAndReference(
  observation: Observation,
  [sig, ref]: readonly ScanInstance[],
  selection: Selection,
  options: SigRefOptions,
): Calibration {
  const sigRows = new ScanRows(observation.source, sig, selection);
  const refRows = new ScanRows(observation.source, ref, sigRows.selection);
  requireSameChannels(sigRows, refRows);
  warnOfOtherSetup(sigRows, refRows, observation.reporter);
  const scale = new TemperatureScale(observation, refRows, options, { allowRatio: true, signal: sigRows });
  const [sigCount, refCount] = [sigRows.integrations.length, refRows.integrations.length];
  if (!options.avgref && sigCount !== refCount) {
    observation.reporter.warn(
      `Scan ${sig.scan} has ${sigCount} integrations and scan ${ref.scan} has ${refCount}, ` +
        "so the reference was averaged, as with avgref.",
    );
  }
  const calibration =
    options.avgref || sigCount !== refCount
      ? againstMeanReferences(observation, sigRows, [refRows], scale, options)
      : integrationByIntegration(observation, [sigRows, refRows], scale, options);
  return { ...calibration, referenceScan: ref.scan };
}

export const positionSwitchMode: ModeMaker<SigRefOptions> = (observation, options) => ({
  suits: ({ records }) => hasProcedure(observation.source, records[0], PROCEDURES.positionSwitching),
  group: (scan) => onAndOffScans(observation, scan, options.file),
  calibrate: (scans, selection) => positionSwitch(observation, scans, selection, options),
});

/** getsigref: any scan against any other. */
export const signalAndReferenceMode: ModeMaker<SigRefOptions> = (observation, options) => {
  const { ref, refinstance: instance, reffile: file, reftimestamp: timestamp } = options;
  if ((ref ?? timestamp) === undefined) throw new UserError("No reference scan was given.", "Give its number.");
  const reference = findScan(observation, ref, { instance, file, timestamp });
  return {
    suits: (scan) => scan.records[0] !== reference.records[0],
    calibrate: ([scan], selection) => signalAndReference(observation, [scan, reference], selection, options),
  };
};
