import { groupsOf } from "../../support/groups";
import { defaultReporter, type Reporter } from "../../support/reporter";
import type { RecordSource } from "../record-source";
import { rulesFor } from "./found-flags";
import { chosenScans } from "../flags/present-numbers";
import { ALL_CHANNELS } from "../flags/rule";

/** The GBT's beam is 740 arcseconds wide at 1 GHz. */
const BEAM_DEG_HZ = (740 / 3600) * 1e9;

export interface PointingFlagOptions {
  /** All of them if left out. */
  readonly scans?: readonly number[];
  /** The largest cross-elevation error that passes, in beam widths. */
  readonly threshold?: number;
  /** Also flag where the detector's reading is marked as bad. */
  readonly flagBadReadings?: boolean;
  readonly id?: string;
  readonly reporter?: Reporter;
}

/** Times are the summed durations of the integrations. */
export interface PointingSummary {
  readonly source: string;
  readonly seconds: number;
  readonly flaggedSeconds: number;
  readonly badReadingSeconds: number;
}

/** Flags the integrations in which the quadrant detector saw the wind push the beam off the source. */
export function flagPointing(source: RecordSource, options: PointingFlagOptions = {}): PointingSummary[] {
  const { threshold = 0.2, flagBadReadings = false, id = "QD_BAD", reporter = defaultReporter } = options;
  const instances = chosenScans(source.scans, options.scans, reporter);
  const fields = (["qd_xel", "qd_bad", "observed_frequency", "duration"] as const).map((name) => source.field(name));
  const [errorDeg, quality, frequencyHz, seconds] = fields;
  const records = instances.flatMap((instance) => [...instance.records]);
  if (records.every((r) => Number.isNaN(errorDeg[r]) && quality[r] === -1)) {
    reporter.warn("These scans have no quadrant detector readings (QD_XEL, QD_BAD), so nothing is flagged.");
    return [];
  }
  const isFlagged = (r: number) =>
    quality[r] === 0 ? Math.abs(errorDeg[r]) > (threshold * BEAM_DEG_HZ) / frequencyHz[r] : flagBadReadings;
  const rules = instances.flatMap((instance) => {
    const findings = [...instance.records].filter(isFlagged).map((record) => ({ record, channels: ALL_CHANNELS }));
    return rulesFor(source, instance, findings, id);
  });
  source.flags.change(rules);

  const [int, names] = [source.numbers("int"), source.texts("source")];
  const integrations = instances.flatMap((instance) => groupsOf(instance.records, (r) => int[r]));
  const phaseOf = (r: number) => `${source.texts("sig")[r]} ${source.texts("cal")[r]}`;
  const total = (group: number[][], counts: (record: number) => boolean) =>
    group
      .filter((integration) => integration.some(counts))
      .flatMap((integration) => groupsOf(integration, phaseOf))
      .reduce((sum, [first]) => sum + seconds[first], 0);
  return groupsOf(integrations, ([first]) => names[first]).map((group) => ({
    source: names[group[0][0]],
    seconds: total(group, () => true),
    flaggedSeconds: total(group, isFlagged),
    badReadingSeconds: total(group, (r) => quality[r] !== 0),
  }));
}
