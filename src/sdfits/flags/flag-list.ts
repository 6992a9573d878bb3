// The rules as users see them: numbered, with the data set's record numbers.
import { asToggle, checkedOptions } from "../../support/arguments";
import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import type { StoredRule } from "./flag-file";
import { allows, rangesOf } from "./ranges";
import { RULE_TITLE, ruleFields } from "./rule";
import type { PlacedRule } from "./rule-index";

const SUMMARY_WIDTHS = [3, 7, 11, 9, 5, 7, 5, 6, 6, 12];

export type LiveRule = PlacedRule & StoredRule;

/** One flag rule as `listflags` shows it. The fields are text as the flag file spells it, where `*` means any. */
export interface ListedFlag {
  /** The rule's number, which `unflag` takes. The numbers close up after each change. */
  readonly id: number;
  /** The records, numbered as in the data set. */
  readonly recnum: string;
  /** The scan numbers. */
  readonly scan: string;
  /** The integrations, counted from 0. */
  readonly intnum: string;
  /** The polarizations, counted from 0. */
  readonly plnum: string;
  /** The IFs, counted from 0. */
  readonly ifnum: string;
  /** The feeds, counted from 0. */
  readonly fdnum: string;
  /** The first channel of each flagged range. */
  readonly bchan: string;
  /** The last channel of each flagged range. */
  readonly echan: string;
  /** The name under which `unflag` and `useflag` know the rule. */
  readonly idstring: string;
  /** `file`, or `computed` for flagspurs' own rules; `, unsaved` follows if the flag file is read-only. */
  readonly origin: string;
}

/** Rules by number. The copies of a scan rule in several files are one rule, and are removed together. */
export function numberedRules(rules: readonly LiveRule[]): LiveRule[][] {
  const numbered = new Map<string, LiveRule[]>();
  const repeats = new Map<string, number>();
  for (const live of rules) {
    const inFile = `${live.file}|${live.text}`;
    repeats.set(inFile, (repeats.get(inFile) ?? 0) + 1);
    const key = `${repeats.get(inFile)}|${live.rule.records ? inFile : live.text}`;
    if (!numbered.get(key)?.push(live)) numbered.set(key, [live]);
  }
  return [...numbered.values()];
}

export function listedFlag(
  { rule, file, computed, saved }: LiveRule,
  id: number,
  places: () => { readonly file: Int32Array; readonly recordInFile: Int32Array },
): ListedFlag {
  const inDataSet = () => {
    const { file: files, recordInFile } = places();
    const hit = [...files.keys()].filter(
      (record) => files[record] === file && allows(rule.records, recordInFile[record]),
    );
    return hit.length > 0 ? rangesOf(hit) : rule.records;
  };
  const [recnum, scan, intnum, plnum, ifnum, fdnum, bchan, echan, idstring] = ruleFields({
    ...rule,
    records: rule.records && inDataSet(),
  });
  const origin = `${computed ? "computed" : "file"}${saved ? "" : ", unsaved"}`;
  return { id, recnum, scan, intnum, plnum, ifnum, fdnum, bchan, echan, idstring, origin };
}

/** The rules with these numbers or idstrings, all of which must exist. */
export function namedRules(rules: readonly LiveRule[], names: readonly (number | string)[]): LiveRule[] {
  const numbered = numberedRules(rules);
  const ids = distinctIds(rules);
  const named = names.flatMap((name) => {
    const found = typeof name === "number" ? (numbered[name] ?? []) : rules.filter(({ rule }) => rule.id === name);
    if (found.length > 0) return found;
    const existing =
      typeof name === "number"
        ? `The rules are ${describeIntegers(numbered.keys())}; see listflags.`
        : `The idstrings are ${ids.join(", ")}.`;
    const problem = typeof name === "number" ? `There is no flag rule ${name}.` : `No flag has the idstring '${name}'.`;
    throw new UserError(problem, rules.length > 0 ? existing : "There are no flag rules.");
  });
  return [...new Set(named)];
}

export function distinctIds(rules: readonly LiveRule[]): string[] {
  return [...new Set(rules.map(({ rule }) => rule.id))].sort();
}

/** The options of `formatFlags`. */
export interface FlagListStyle {
  /** Line the values up in columns of fixed width. */
  readonly summary?: boolean;
  /** Add a column that says where each rule comes from. */
  readonly origin?: boolean;
}

/** Lays out flag rules as GBTIDL's `listflags` does. In a summary, a value that is cut to its column ends in `+`. */
export function formatFlags(flags: readonly ListedFlag[], options: FlagListStyle = {}): string {
  const { summary, origin } = checkedOptions("formatFlags", options, { summary: asToggle, origin: asToggle });
  const titles = ["#ID", ...RULE_TITLE.split(","), ...(origin ? ["ORIGIN"] : [])];
  const rows = flags.map((flag) => Object.values(flag).slice(0, titles.length).map(String));
  if (!summary) return [titles.join(), ...rows.map((cells) => cells.join(" "))].join("\n");
  const fitted = (cell: string, column: number) => {
    const width = SUMMARY_WIDTHS[column] ?? Infinity;
    if (cell.length > width) return column === 0 ? cell : `${cell.slice(0, width - 1)}+`;
    return width === Infinity ? cell : cell.padStart(width);
  };
  return [titles, ...rows].map((cells) => cells.map(fitted).join(" ")).join("\n");
}
