import { clamp } from "../../numeric/rounding";
import type { Region } from "../../spectrum/regions";
import { allows, membersOf, mergeRanges } from "./ranges";
import type { FlagRule, Selector } from "./rule";

/** A rule that names more values than this is tested, not looked up. */
const MAX_LOOKED_UP_VALUES = 256;
const MAX_REMEMBERED_UNIONS = 4096;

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
  ruleCount = 0;
  hasRecordRules = false;
  private readonly byRecord = new Lookup("records");
  private readonly byScan = new Lookup("scans");
  private readonly byScanAndIntegration = new Map<number, Lookup>();
  private readonly unions = new Map<string, readonly Region[]>();

  add({ rule, file }: PlacedRule): void {
    const entry = { rule, file, number: this.ruleCount++ };
    if (rule.records) {
      this.hasRecordRules = true;
      this.byRecord.add(entry);
    } else if (rule.scans || rule.intnum) {
      this.byScan.add(entry);
      for (const [scan, ofScan] of this.byScanAndIntegration) if (allows(rule.scans, scan)) ofScan.add(entry);
    }
  }

  /** The union of the channels of the rules that hit a record, clipped to its band as GBTIDL clips them. */
  channels(record: RecordValues, isWanted: (id: string) => boolean): readonly Region[] {
    const hits = this.candidates(record).filter(
      ({ rule }) =>
        allows(rule.plnum, record.plnum) &&
        allows(rule.ifnum, record.ifnum) &&
        allows(rule.fdnum, record.fdnum) &&
        isWanted(rule.id),
    );
    if (hits.length === 0) return [];
    const key = `${record.nchan} ${hits.map(({ number }) => number).join()}`;
    const known = this.unions.get(key);
    if (known) return known;
    const clip = (channel: number) => clamp(channel, 0, record.nchan - 1);
    const union = mergeRanges(hits.flatMap(({ rule }) => rule.channels).map(([a, b]) => [clip(a), clip(b)]));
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
    const ofRecord = this.byRecord
      .find(record.records)
      .filter(
        ({ rule, file }) =>
          file === record.file && allows(rule.scans, record.scans) && allows(rule.intnum, record.intnum),
      );
    return ofScan.find(record.intnum).concat(ofRecord);
  }
}
