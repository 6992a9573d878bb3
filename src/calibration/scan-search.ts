// Finding scans, and the other half of a pair.
import path from "node:path";
import type { RecordSource, ScanInstance } from "../sdfits/record-source";
import { describeIntegers } from "../support/number-lists";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { hasProcedure } from "./observing-mode";
import type { Occurrence } from "./options";

export interface Observation {
  readonly source: RecordSource;
  readonly reporter: Reporter;
}

/** The scans, with only their records in `file` if that is given. */
function scansIn(source: RecordSource, file: string | undefined, number?: number): readonly ScanInstance[] {
  const scans = number === undefined ? source.scans : source.scans.filter(({ scan }) => scan === number);
  if (file === undefined) return scans;
  const name = path.basename(file);
  const known = source.files.map((each) => path.basename(each));
  if (!known.includes(name))
    throw new UserError(`${name} is not part of the data.`, `Choose from ${known.join(", ")}.`);
  const files = source.texts("file");
  return scans
    .map((scan) => ({ ...scan, records: scan.records.filter((record) => files[record] === name) }))
    .filter(({ records }) => records.length > 0);
}

export function findScan(
  { source, reporter }: Observation,
  scan: number | undefined,
  which: Occurrence = {},
): ScanInstance {
  const { instance, file, timestamp } = which;
  if (timestamp !== undefined) {
    const scans = scansIn(source, file);
    const found = scans.find((each) => each.timestamp === timestamp);
    if (found) return found;
    const range = `${scans[0]?.timestamp} to ${scans.at(-1)?.timestamp}`;
    throw new UserError(`No scan has the timestamp ${timestamp}.`, `They run from ${range}; list shows them all.`);
  }
  if (scan === undefined) throw new UserError("No scan was given.", "Give a scan number or a timestamp.");
  const occurrences = scansIn(source, file, scan);
  if (occurrences.length === 0) {
    const known = describeIntegers(scansIn(source, file).map((each) => each.scan));
    throw new UserError(
      `There is no scan ${scan} in ${path.basename(file ?? source.path)}.`,
      `Its scans are ${known}.`,
    );
  }
  const found = occurrences[instance ?? 0];
  if (!found) {
    throw new UserError(
      `Scan ${scan} has no instance ${instance}.`,
      `Choose from ${describeIntegers(occurrences.keys())}.`,
    );
  }
  if (instance === undefined && occurrences.length > 1) {
    reporter.warn(
      `Scan ${scan} occurs ${occurrences.length} times; the first (${found.timestamp}) was taken. ` +
        "Choose another by its instance or timestamp.",
    );
  }
  return found;
}

/**
 * A load or reference scan for `served`. Numbers repeat when counting restarts, so of several occurrences this is the
 * one of the same count: the last before `served` if its number is lower, and otherwise the first after.
 */
export function findScanFor(observation: Observation, number: number, served: ScanInstance): ScanInstance {
  const occurrences = scansIn(observation.source, undefined, number).toSorted((a, b) =>
    a.timestamp < b.timestamp ? -1 : 1,
  );
  if (occurrences.length < 2) return findScan(observation, number);
  const before = occurrences.findLast(({ timestamp }) => timestamp <= served.timestamp);
  const after = occurrences.find(({ timestamp }) => timestamp >= served.timestamp);
  const found = (number < served.scan ? before : after) ?? before ?? occurrences[0];
  observation.reporter.warn(
    `Scan ${number} occurs ${occurrences.length} times; that of ${found.timestamp}, from the same run of scans, was taken.`,
  );
  return found;
}

export function allScans({ source }: Observation, file: string | undefined): readonly ScanInstance[] {
  return scansIn(source, file);
}

function procedureOf({ source }: Observation, scan: ScanInstance): string {
  return source.value("procedure", scan.records[0]);
}

export function requireProcedure(
  observation: Observation,
  scan: ScanInstance,
  wanted: readonly string[],
  remedy: string,
) {
  if (hasProcedure(observation.source, scan.records[0], wanted)) return;
  const procedure = procedureOf(observation, scan);
  throw new UserError(
    `Scan ${scan.scan} is ${procedure || "of no known procedure"}, not ${wanted.join(" or ")}.`,
    remedy,
  );
}

/**
 * The two scans of a procedure, in order, from either. The partner has the neighbouring number, the same procedure and
 * the other PROCSEQN, and no scan starts between the two: an aborted pair never borrows from a later one.
 */
export function pairOf(observation: Observation, scan: ScanInstance, file?: string): [ScanInstance, ScanInstance] {
  const { source } = observation;
  const stepOf = ({ records }: ScanInstance) => source.value("procseqn", records[0]);
  const step = stepOf(scan);
  const procedure = procedureOf(observation, scan);
  const remedy = "Name a reference scan yourself with getsigref.";
  if (step !== 1 && step !== 2) {
    throw new UserError(`Scan ${scan.scan} is step ${step} of its procedure, so it is not half of a pair.`, remedy);
  }
  const number = step === 1 ? scan.scan + 1 : scan.scan - 1;
  for (const other of scansIn(source, file, number)) {
    const [first, second] = step === 1 ? [scan, other] : [other, scan];
    const intervenes = ({ timestamp }: ScanInstance) => timestamp > first.timestamp && timestamp < second.timestamp;
    const isPartner =
      stepOf(other) === 3 - step &&
      procedureOf(observation, other) === procedure &&
      first.timestamp <= second.timestamp &&
      !source.scans.some(intervenes);
    if (isPartner) return [first, second];
  }
  throw new UserError(`Scan ${scan.scan} has no partner: no scan ${number} completes its ${procedure} pair.`, remedy);
}
