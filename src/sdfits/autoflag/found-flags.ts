// Turns what a search of one scan instance found into few rules.
import type { Region } from "../../spectrum/regions";
import { groupsOf } from "../../support/groups";
import type { RecordSource, ScanInstance } from "../record-source";
import { channelsAndId } from "../flags/new-rule";
import { rangesOf } from "../flags/ranges";
import type { PlacedRule } from "../flags/rule-index";

/** Channels to blank in one record and in all others of its integration, polarization, IF and feed. */
export interface Finding {
  readonly record: number;
  readonly channels: readonly Region[];
}

/** Scan rules; but record rules if the scan's number occurs twice, as a scan rule would hit both occurrences. */
export function rulesFor(
  source: RecordSource,
  instance: ScanInstance,
  findings: readonly Finding[],
  id: string,
): PlacedRule[] {
  if (findings.length === 0) return [];
  const [int, plnum, ifnum, fdnum] = (["int", "plnum", "ifnum", "fdnum"] as const).map((name) => source.numbers(name));
  const { file, recordInFile } = source.flags.recordPlaces();
  const beamOf = (record: number) => `${file[record]} ${plnum[record]} ${ifnum[record]} ${fdnum[record]}`;
  const isRepeated = source.scans.some((other) => other !== instance && other.scan === instance.scan);
  return groupsOf(findings, ({ record, channels }) => `${beamOf(record)} ${channels.join()}`).map((alike) => {
    const [{ record: first, channels }] = alike;
    const intnum = new Set(alike.map(({ record }) => int[record]));
    const isHit = (record: number) => intnum.has(int[record]) && beamOf(record) === beamOf(first);
    const selectors = isRepeated
      ? { records: rangesOf(instance.records.filter(isHit).map((record) => recordInFile[record])) }
      : {
          scans: rangesOf([instance.scan]),
          intnum: rangesOf(intnum),
          plnum: rangesOf([plnum[first]]),
          ifnum: rangesOf([ifnum[first]]),
          fdnum: rangesOf([fdnum[first]]),
        };
    return { file: file[first], rule: { ...selectors, ...channelsAndId({ channels, id }) } };
  });
}

/** Stores the rules in place of those that an earlier search of the same scans left under the id. */
export function replaceFindings(
  source: RecordSource,
  instances: readonly ScanInstance[],
  rules: readonly PlacedRule[],
  id: string,
): void {
  const scans = new Set(instances.map(({ scan }) => scan));
  const { file, recordInFile } = source.flags.recordPlaces();
  const records = new Set(instances.flatMap((one) => Array.from(one.records, (r) => `${file[r]} ${recordInFile[r]}`)));
  const earlier = source.flags.rules.filter(({ rule, file: position }) => {
    if (rule.id !== id.trim()) return false;
    if (rule.records) return records.has(`${position} ${rule.records[0][0]}`);
    return rule.scans?.every(([first, last]) => first === last && scans.has(first));
  });
  source.flags.change(rules, earlier);
}
