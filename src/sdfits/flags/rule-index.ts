import { clamp } from "../../numeric/rounding";
import type { Region } from "../../spectrum/regions";
import { allows, membersOf, mergeRanges } from "./ranges";
import type { FlagChoice, FlagRule, Selector } from "./rule";

/** A rule that names more values than this is tested, not looked up. */
const MAX_LOOKED_UP_VALUES = 256;
const MAX_REMEMBERED_UNIONS = 4096;
/** A record that this many rules hit keeps its union, so that reading it after each new rule does not go through them all. */
const CROWDED_HITS = 32;

/** A rule, and the position of its FITS file in the data set. */
export interface PlacedRule {
  readonly rule: FlagRule;
  readonly file: number;
}

export type RecordValues = Readonly<Record<Selector | "file" | "nchan", number>>;

type NumberedRule = PlacedRule & { readonly number: number };

/** Finds the rules that allow one value of one selector. */
class Lookup {
  private readonly byValue = new Map<number, NumberedRule[]>();
  private readonly broad: NumberedRule[] = [];

  constructor(
    private readonly selector: Selector,
    rules: readonly NumberedRule[] = [],
  ) {
    for (const entry of rules) this.add(entry);
  }

  add(entry: NumberedRule): void {
    const ranges = entry.rule[this.selector];
    const values = ranges && membersOf(ranges, MAX_LOOKED_UP_VALUES);
    if (!values) this.broad.push(entry);
    for (const value of values ?? []) {
      const entries = this.byValue.get(value);
      if (entries) entries.push(entry);
      else this.byValue.set(value, [entry]);
    }
  }

  find(value: number): NumberedRule[] {
    return this.broad.filter(({ rule }) => allows(rule[this.selector], value)).concat(this.byValue.get(value) ?? []);
  }
}

/** Rules by scan and integration, or by record, so that a record meets only those that may hit it. */
export class RuleIndex {
  hasRecordRules = false;
  private readonly entries: NumberedRule[] = [];
  private readonly byRecord = new Lookup("records");
  private readonly byScan = new Lookup("scans");
  private readonly byScanAndIntegration = new Map<number, Lookup>();
  private readonly unions = new Map<string, readonly Region[]>();
  private readonly crowded = new Map<string, { ruleCount: number; hitCount: number; union: readonly Region[] }>();

  get ruleCount(): number {
    return this.entries.length;
  }

  add({ rule, file }: PlacedRule): void {
    const entry = { rule, file, number: this.ruleCount };
    this.entries.push(entry);
    if (rule.records) {
      this.hasRecordRules = true;
      this.byRecord.add(entry);
    } else if (rule.scans || rule.intnum) {
      this.byScan.add(entry);
      for (const [scan, ofScan] of this.byScanAndIntegration) if (allows(rule.scans, scan)) ofScan.add(entry);
    }
  }

  /** The union of the channels of the rules that hit a record, clipped to its band as GBTIDL clips them. */
  channels(record: RecordValues, choice: FlagChoice): readonly Region[] {
    const known = this.crowded.size > 0 ? this.crowded.get(JSON.stringify([record, choice])) : undefined;
    if (known && this.ruleCount - known.ruleCount <= known.hitCount) {
      const added = this.entries
        .slice(known.ruleCount)
        .filter((entry) => covers(entry, record) && applies(entry, record, choice));
      if (added.length > 0) known.union = mergeRanges([...known.union, ...clippedChannels(added, record.nchan)]);
      known.ruleCount = this.ruleCount;
      known.hitCount += added.length;
      return known.union;
    }
    const hits = this.candidates(record).filter((entry) => applies(entry, record, choice));
    if (hits.length === 0) return [];
    const union = this.unionOf(hits, record.nchan);
    if (hits.length >= CROWDED_HITS) {
      if (this.crowded.size >= MAX_REMEMBERED_UNIONS) this.crowded.clear();
      this.crowded.set(JSON.stringify([record, choice]), { ruleCount: this.ruleCount, hitCount: hits.length, union });
    }
    return union;
  }

  private unionOf(hits: readonly NumberedRule[], nchan: number): readonly Region[] {
    const key = `${nchan} ${hits.map(({ number }) => number).join()}`;
    const known = this.unions.get(key);
    if (known) return known;
    const union = mergeRanges(clippedChannels(hits, nchan));
    if (this.unions.size >= MAX_REMEMBERED_UNIONS) this.unions.clear();
    this.unions.set(key, union);
    return union;
  }

  private candidates(record: RecordValues): NumberedRule[] {
    let ofScan = this.byScanAndIntegration.get(record.scans);
    if (!ofScan) {
      ofScan = new Lookup("intnum", this.byScan.find(record.scans));
      this.byScanAndIntegration.set(record.scans, ofScan);
    }
    const ofRecord = this.byRecord.find(record.records).filter((entry) => covers(entry, record));
    return ofScan.find(record.intnum).concat(ofRecord);
  }
}

/** Whether a rule names this record, or its scan and integration. One that names none of the three covers nothing. */
function covers({ rule, file }: PlacedRule, record: RecordValues): boolean {
  const isNamed = rule.records
    ? file === record.file && allows(rule.records, record.records)
    : Boolean(rule.scans ?? rule.intnum);
  return isNamed && allows(rule.scans, record.scans) && allows(rule.intnum, record.intnum);
}

const names = (ids: true | string | readonly string[], id: string) =>
  ids === true || (typeof ids === "string" ? ids === id : ids.includes(id));

/** Whether a rule that covers a record is for its polarization, IF and feed, and has been chosen. */
function applies({ rule }: PlacedRule, record: RecordValues, { useflag, skipflag }: FlagChoice): boolean {
  const isChosen = skipflag ? !names(skipflag, rule.id) : !useflag || names(useflag, rule.id);
  return (
    isChosen && allows(rule.plnum, record.plnum) && allows(rule.ifnum, record.ifnum) && allows(rule.fdnum, record.fdnum)
  );
}

function clippedChannels(rules: readonly PlacedRule[], nchan: number): Region[] {
  const clip = (channel: number) => clamp(channel, 0, nchan - 1);
  return rules.flatMap(({ rule }) => rule.channels).map(([first, last]) => [clip(first), clip(last)]);
}
