import path from "node:path";
import type { Region } from "../../spectrum/regions";
import { checkedOptions, requireInteger } from "../../support/arguments";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { companionFile } from "../gbtidl-header";
import { FlagFile } from "./flag-file";
import { distinctIds, listedFlag, namedRules, numberedRules, type ListedFlag, type LiveRule } from "./flag-list";
import {
  CHANNEL_FLAG_CHECKS,
  SCAN_FLAG_CHECKS,
  asIntegers,
  channelsAndId,
  scanRule,
  type ChannelFlag,
  type ScanFlag,
} from "./new-rule";
import { rangesOf } from "./ranges";
import { presentNumbers } from "./present-numbers";
import { checkedFlagChoice, ruleFields, type FlagChoice } from "./rule";
import { RuleIndex, type PlacedRule } from "./rule-index";
import { UnsavedFlags } from "./unsaved-flags";

/** What flags need to know of a data set's records. */
interface FlaggedRecords {
  readonly files: readonly string[];
  readonly recordCount: number;
  numbers(column: "scan" | "int" | "plnum" | "ifnum" | "fdnum" | "numchn"): ArrayLike<number>;
  texts(column: "file"): readonly string[];
}

const NO_CHANNELS: readonly Region[] = [];

/** The flag rules of a data set, which live in the .flag file beside each of its FITS files. */
export class DataSetFlags {
  private readonly flagFiles = new Map<string, FlagFile>();
  private loaded?: { index: RuleIndex; unsavedState: object };
  private changeCount = 0;
  private scanFiles?: Map<number, Set<number>>;
  private places?: { file: Int32Array; recordInFile: Int32Array };

  /** @internal */
  constructor(
    private readonly source: FlaggedRecords,
    private readonly reporter: Reporter,
    private readonly unsaved = new UnsavedFlags(),
  ) {}

  /** Takes in what other programs have written to the flag files. */
  refresh(): void {
    if (this.loaded && this.files().filter((file) => file.refresh()).length > 0) this.loaded = undefined;
  }

  /** A record's flagged channels: sorted, merged and within its band. */
  channels(record: number, choice: FlagChoice = {}): readonly Region[] {
    return this.ruledChannels(
      requireInteger("record", record, 0, this.source.recordCount - 1),
      checkedFlagChoice(choice),
    );
  }

  /** @internal For a choice that has been checked. */
  ruledChannels(record: number, choice: FlagChoice): readonly Region[] {
    if (choice.useflag && choice.skipflag)
      throw new UserError("useflag and skipflag cannot both be given.", "Give one of them.");
    const { index } = this.load();
    if (index.ruleCount === 0) return NO_CHANNELS;
    const { source } = this;
    const places = index.hasRecordRules ? this.recordPlaces() : undefined;
    const values = {
      file: places?.file[record] ?? -1,
      records: places?.recordInFile[record] ?? -1,
      scans: source.numbers("scan")[record],
      intnum: source.numbers("int")[record],
      plnum: source.numbers("plnum")[record],
      ifnum: source.numbers("ifnum")[record],
      fdnum: source.numbers("fdnum")[record],
      nchan: source.numbers("numchn")[record],
    };
    return index.channels(values, choice);
  }

  /** Adds each rule to the flag file of every FITS file that holds one of its scans. */
  flagScans(...flags: readonly ScanFlag[]): void {
    const filesOfScans = (this.scanFiles ??= this.filesOfScans());
    this.change(
      flags.flatMap((given) => {
        const flag = checkedOptions("flagScans", given, SCAN_FLAG_CHECKS, ["scans"]);
        const scans = presentNumbers("scan", flag.scans, filesOfScans, this.reporter);
        const rule = scanRule({ ...flag, scans });
        return [...new Set(scans.flatMap((scan) => [...(filesOfScans.get(scan) ?? [])]))].map((file) => ({
          rule,
          file,
        }));
      }),
    );
  }

  /** Adds a rule for some records, which are numbered as in the data set. */
  flagRecords(records: readonly number[], options: ChannelFlag = {}): void {
    const flag = checkedOptions("flagRecords", options, CHANNEL_FLAG_CHECKS);
    const { file, recordInFile } = this.recordPlaces();
    const existing = { has: (record: number) => file[record] !== undefined, keys: () => file.keys() };
    const present = presentNumbers("record", asIntegers("A record", records), existing, this.reporter);
    this.change(
      [...new Set(present.map((record) => file[record]))].map((position) => {
        const own = present.filter((record) => file[record] === position).map((record) => recordInFile[record]);
        return { file: position, rule: { records: rangesOf(own), ...channelsAndId(flag) } };
      }),
    );
  }

  /** The rules in force, in the order of the files. */
  list(): ListedFlag[] {
    return numberedRules(this.rules).map(([first], id) => listedFlag(first, id, () => this.recordPlaces()));
  }

  /** The idstrings in use, sorted. */
  ids(): string[] {
    return distinctIds(this.rules);
  }

  /** Takes rules out of force, by their numbers in `list` or their idstrings. Their lines become comments. */
  unflag(names: readonly (number | string)[]): void {
    this.change([], namedRules(this.rules, names));
  }

  /** @internal It changes whenever the rules may have. */
  get revision(): number {
    this.load();
    return this.changeCount;
  }

  /** @internal In file order. */
  get rules(): readonly LiveRule[] {
    this.load();
    return this.storedRules();
  }

  /** @internal One write to each flag file concerned. `comment` goes above the added rules. */
  change(added: readonly PlacedRule[], removed: readonly LiveRule[] = [], comment?: string): void {
    let { loaded } = this;
    this.changeCount++;
    this.loaded = undefined;
    this.files().forEach((flagFile, position) => {
      const lines = added.filter(({ file }) => file === position).map(({ rule }) => ruleFields(rule).join("|"));
      const appended = flagFile.edit({
        added: comment && lines.length > 0 ? [comment, ...lines] : lines,
        removed: removed.filter(({ file }) => file === position).map(({ text }) => text),
      });
      if (!appended) loaded = undefined;
      for (const rule of appended ?? []) loaded?.index.add({ rule, file: position });
    });
    this.loaded = loaded;
  }

  /** @internal For each record, the position of its FITS file and its number within that file. */
  recordPlaces(): { readonly file: Int32Array; readonly recordInFile: Int32Array } {
    if (this.places?.file.length === this.source.recordCount) return this.places;
    const positions = new Map(this.source.files.map((file, position) => [path.basename(file), position]));
    const file = Int32Array.from(this.source.texts("file"), (name) => positions.get(name) ?? 0);
    const counts = new Int32Array(positions.size);
    return (this.places = { file, recordInFile: file.map((position) => counts[position]++) });
  }

  private load() {
    if (this.loaded?.unsavedState === this.unsaved.state) return this.loaded;
    for (const flagFile of this.files()) flagFile.refresh();
    this.changeCount++;
    const index = new RuleIndex();
    for (const rule of this.storedRules()) index.add(rule);
    return (this.loaded = { index, unsavedState: this.unsaved.state });
  }

  private storedRules(): LiveRule[] {
    return this.files().flatMap((flagFile, file) => flagFile.rules.map((stored) => ({ ...stored, file })));
  }

  private files(): FlagFile[] {
    return this.source.files.map((fitsFile) => {
      const file =
        this.flagFiles.get(fitsFile) ?? new FlagFile(companionFile(fitsFile, "flag"), this.unsaved, this.reporter);
      this.flagFiles.set(fitsFile, file);
      return file;
    });
  }

  private filesOfScans(): Map<number, Set<number>> {
    const files = new Map<number, Set<number>>();
    const scans = this.source.numbers("scan");
    this.recordPlaces().file.forEach((file, record) => {
      files.set(scans[record], (files.get(scans[record]) ?? new Set<number>()).add(file));
    });
    return files;
  }
}
