import { asReporter, asStrictNumber, asText, asToggle, checkedOptions } from "../../support/arguments";
import { groupsOf } from "../../support/groups";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { recordsIn, type RecordHolder, type RecordSource } from "../record-source";
import { rulesFor } from "./found-flags";
import { asIntegers } from "../flags/new-rule";
import { chosenScans } from "../flags/present-numbers";
import { ALL_CHANNELS } from "../flags/rule";

/** The GBT's beam is 740 arcseconds wide at 1 GHz. */
const BEAM_DEG_HZ = (740 / 3600) * 1e9;

/** The options of `flagPointing`. */
export interface PointingFlagOptions {
  /** The scan numbers. By default every scan is searched. */
  readonly scans?: readonly number[];
  /** The largest cross-elevation error that passes, in beam widths; 0.2 unless given. */
  readonly threshold?: number;
  /** Also flag where the detector's reading is marked as bad. */
  readonly flagBadReadings?: boolean;
  /** The idstring of the new rules; QD_BAD unless given. */
  readonly id?: string;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/** What `flagPointing` found for one source. Times are the summed durations of the integrations. */
export interface PointingSummary {
  /** The source's name. */
  readonly source: string;
  /** The time on this source, in seconds. */
  readonly seconds: number;
  /** The time that was flagged, in seconds. */
  readonly flaggedSeconds: number;
  /** The time in which the detector's reading is marked as bad, in seconds. */
  readonly badReadingSeconds: number;
}

/** Flags the integrations in which the quadrant detector saw the wind push the beam off the source. */
export function flagPointing(data: RecordHolder | RecordSource, given: PointingFlagOptions = {}): PointingSummary[] {
  const source = recordsIn("flagPointing", data);
  const options = checkedOptions("flagPointing", given, {
    scans: asIntegers,
    threshold: asStrictNumber({ min: 0 }),
    flagBadReadings: asToggle,
    id: asText,
    reporter: asReporter,
  });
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
