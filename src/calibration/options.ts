// The options of each calibration, as types and as a check. Both come from the tables in keywords.ts.
import type { FlagChoice } from "../sdfits/record-source";
import { unknownKeyword } from "../support/names";
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";
import { CALIBRATION_KEYWORDS, MODE_KEYWORDS, type KeywordName, type KeywordRule } from "./keywords";

/** One number, or a list of them. */
export type OneOrMore = number | readonly number[];

export type ModeName = keyof typeof MODE_KEYWORDS;

type Rules = typeof CALIBRATION_KEYWORDS;

/** An object of the named keywords, of which `Lists` may be lists. Mapping over `Pick` keeps their doc comments. */
type Keywords<Names extends KeywordName, Lists = never> = {
  readonly [Name in keyof Pick<Rules, Names>]?: Name extends Lists ? OneOrMore : NonNullable<Rules[Name]["value"]>;
};

type OptionsOf<Mode extends ModeName> = FlagChoice &
  Keywords<(typeof MODE_KEYWORDS)[Mode]["takes"][number], (typeof MODE_KEYWORDS)[Mode]["lists"][number]>;

/** Which occurrence of a repeated scan number. */
export type Occurrence = Keywords<"instance" | "file" | "timestamp">;
/** An IF, feed or polarization that is left out is the lowest that has data. */
export type Selection = Keywords<"ifnum" | "fdnum" | "plnum" | "sampler">;
/** The temperatures of a vane or of a calibration sequence. */
export type LoadOptions = Keywords<"tcal" | "tau" | "tatm" | "twarm" | "tcold">;

/** What every get method takes. */
export type ScanOptions = Omit<OptionsOf<"getcal">, "sig_state">;
/** For `gettp`. */
export type TotalPowerOptions = OptionsOf<"gettp">;
/** For `getps`, and the base of every other switched mode. */
export type SwitchedOptions = OptionsOf<"getps">;
/** For `getsigref`. */
export type SigRefOptions = OptionsOf<"getsigref">;
/** For `getmap`. */
export type MapOptions = OptionsOf<"getmap">;
/** For `getfs`. */
export type FrequencySwitchOptions = OptionsOf<"getfs">;
/** For `getnod`. */
export type NodOptions = OptionsOf<"getnod"> & { readonly fdnum?: readonly number[] };
/** For `getbs`. */
export type BeamSwitchOptions = NodOptions & OptionsOf<"getbs">;
/** For `subbeamnod`. */
export type SubBeamNodOptions = OptionsOf<"subbeamnod"> & { readonly method?: "cycle" | "scan" };
/** For `vanecal`, which takes every feed unless `fdnum` is given. */
export type VaneOptions = OptionsOf<"vanecal">;
/** For `calseq`. */
export type CalseqOptions = OptionsOf<"calseq"> & { readonly method?: "median" | "mean" };
/** For `gettcal`. `scan` is either scan of an OnOff or OffOn pair or, with `ref`, the scan on the calibrator. */
export type DiodeTemperatureOptions = OptionsOf<"gettcal">;

/** How two phases are folded. */
export type FoldOptions = Keywords<"blankinterp" | "nomask"> & {
  /** A fraction of a channel up to this is not shifted; 0.005 unless given. */
  readonly ftol?: number;
};

export function listOf(value: OneOrMore): number[] {
  return typeof value === "object" ? Array.from(value) : [value];
}

function accepts({ type, min = -Infinity, max = Infinity, isPositive }: KeywordRule, value: unknown): boolean {
  if (type === "switch") return [true, false, 1, 0].includes(value as boolean);
  if (type === "text") return typeof value === "string";
  if (typeof value !== "number" || !(type === "integer" ? Number.isInteger(value) : Number.isFinite(value)))
    return false;
  return value >= min && value <= max && !(isPositive && value === 0);
}

function expectation({ type, min, max, isPositive }: KeywordRule): string {
  if (type === "switch") return "true or false";
  if (type === "text") return "text in quotes";
  const noun = type === "integer" ? "a whole number" : "a number";
  if (isPositive) return `${noun} above 0`;
  if (min === undefined) return noun;
  return max === undefined ? `${noun} of ${min} or more` : `${noun} from ${min} to ${max}`;
}

const FLAG_KEYWORDS = ["useflag", "skipflag"];

/** A misspelt option would otherwise be ignored, and the result would look right. */
export function checkOptions(mode: ModeName, options: object): void {
  if (!isPlainObject(options)) {
    throw new UserError(`${mode} takes one object of options.`, `Write ${mode}({ scan: 32, plnum: 1 }).`);
  }
  const { takes, lists }: Record<"takes" | "lists", readonly string[]> = MODE_KEYWORDS[mode];
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || FLAG_KEYWORDS.includes(name)) continue;
    if (!takes.includes(name)) throw unknownKeyword(name, [...takes, ...FLAG_KEYWORDS], mode);
    const rule = CALIBRATION_KEYWORDS[name as KeywordName];
    const isList = typeof value === "object" && value !== null;
    if (isList && !lists.includes(name))
      throw new UserError(`${mode} takes only one ${name}.`, "Call it once for each.");
    const values = isList ? listOf(value as OneOrMore) : [value];
    if (values.length === 0 || !values.every((each) => accepts(rule, each))) {
      throw new UserError(`${mode}: ${name} cannot be ${JSON.stringify(value)}.`, `It must be ${expectation(rule)}.`);
    }
  }
}
