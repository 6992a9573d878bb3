// One line of GBTIDL's .flag file: RECNUM|SCAN|INTNUM|PLNUM|IFNUM|FDNUM|BCHAN|ECHAN|IDSTRING
import { asOneOrList, asText, asToggle, checkedOptions, type Check, type Checks } from "../../support/arguments";
import type { Region } from "../../spectrum/regions";
import { mergeRanges } from "./ranges";

export const RULE_TITLE = "RECNUM,SCAN,INTNUM,PLNUM,IFNUM,FDNUM,BCHAN,ECHAN,IDSTRING";
export const DEFAULT_ID = "unspecified";
const SELECTORS = ["records", "scans", "intnum", "plnum", "ifnum", "fdnum"] as const;

export type Selector = (typeof SELECTORS)[number];

/** A selector that is left out allows any value. Records count from the first of the rule's own FITS file. */
export type FlagRule = { readonly [S in Selector]?: readonly Region[] } & {
  readonly channels: readonly Region[];
  readonly id: string;
};

/** Which flag rules apply: all of them unless one of these says otherwise. */
export interface FlagChoice {
  /** Apply only the rules with these idstrings. */
  readonly useflag?: boolean | string | readonly string[];
  /** Ignore the rules with these idstrings, or with `true` all flags. */
  readonly skipflag?: boolean | string | readonly string[];
}

const asIdstrings: Check<boolean | string | readonly string[]> = (name, given) =>
  typeof given === "boolean" || typeof given === "number" ? asToggle(name, given) : asOneOrList(asText)(name, given);

export const FLAG_CHOICE_CHECKS: Checks<FlagChoice> = { useflag: asIdstrings, skipflag: asIdstrings };

const ALL_RULES: FlagChoice = Object.freeze({});
const checkedChoices = new WeakSet([ALL_RULES]);

/** A frozen copy, which passes at once if it is given again, as it is for every row of a calibration. */
export function checkedFlagChoice(choice: FlagChoice = ALL_RULES): FlagChoice {
  if (checkedChoices.has(choice)) return choice;
  const checked = Object.freeze(checkedOptions("A choice of flags", choice, FLAG_CHOICE_CHECKS));
  checkedChoices.add(checked);
  return checked;
}

export const ALL_CHANNELS: readonly Region[] = [[-Infinity, Infinity]];

/** The rule, or why the line is not one. */
export function parseRule(line: string): FlagRule | string {
  const given = line.split("|").map((field) => field.trim());
  // Version 0.0 had no PLNUM, IFNUM or FDNUM.
  const fields = given.length === 6 ? [...given.slice(0, 3), "*", "*", "*", ...given.slice(3)] : given;
  if (fields.length !== 9) return `it has ${fields.length} field(s), not 9 separated by |`;
  const selectors: { [S in Selector]?: readonly Region[] } = {};
  for (const [i, name] of SELECTORS.entries()) {
    if (fields[i] === "*") continue;
    const ranges = parseList(fields[i], parseRange);
    if (!ranges) return `its ${RULE_TITLE.split(",")[i]} is not * or a list of integers and a:b ranges`;
    selectors[name] = mergeRanges(ranges);
  }
  const firsts = parseList(fields[6], (item) => (item === "*" ? -Infinity : parseInteger(item)));
  const lasts = parseList(fields[7], (item) => (item === "*" ? Infinity : parseInteger(item)));
  if (!firsts || !lasts) return "its BCHAN or ECHAN is not * or a list of integers";
  if (firsts.length !== lasts.length) return "its BCHAN and ECHAN lists differ in length";
  return { ...selectors, channels: firsts.map((first, i) => [first, lasts[i]]), id: fields[8] || DEFAULT_ID };
}

function parseList<T>(field: string, parse: (item: string) => T | undefined): T[] | undefined {
  const items = field.split(",").map((item) => parse(item.trim()));
  return items.includes(undefined) ? undefined : (items as T[]);
}

function parseInteger(text: string): number | undefined {
  return /^[+-]?\d{1,15}$/.test(text) ? Number(text) : undefined;
}

function parseRange(item: string): [number, number] | undefined {
  const ends = item.split(":").map((end) => parseInteger(end.trim()));
  const [first, last] = [ends[0], ends.at(-1)];
  return ends.length > 2 || first === undefined || last === undefined ? undefined : [first, last];
}

/** The nine fields, as GBTIDL writes them. */
export function ruleFields(rule: FlagRule): string[] {
  const bounds = (end: 0 | 1) => rule.channels.map((range) => (Number.isFinite(range[end]) ? range[end] : "*")).join();
  return [...SELECTORS.map((name) => rule[name]?.map(formatRange).join() ?? "*"), bounds(0), bounds(1), rule.id];
}

function formatRange([first, last]: Region): string {
  return first === last ? String(first) : `${first}${last === first + 1 ? "," : ":"}${last}`;
}
