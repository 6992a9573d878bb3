// The options of each calibration, as types and as a check. Both come from the tables in keywords.ts.
import { FLAG_CHOICE_CHECKS, type FlagChoice } from "../sdfits/flags/rule";
import type { SpectralPlaceRanges } from "../spectrum/regions";
import {
  asFileName,
  asOneOrList,
  asStrictNumber,
  asText,
  asToggle,
  badValue,
  checkedOptions,
  type Check,
  type Checks,
} from "../support/arguments";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { CALIBRATION_KEYWORDS, MODE_KEYWORDS, type KeywordName, type KeywordRule } from "./keywords";
import { asLineMask, type LineMask } from "./line-mask";
import { asTcal } from "./tcal/tcal-curves";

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
export type LoadOptions = UnitConversionOptions & Keywords<"tatm" | "twarm" | "tcold"> & { readonly tcal?: number };
/** The options of `convertUnits`. */
export interface UnitConversionOptions extends Keywords<
  "ap_eff" | "surface_error" | "beam_eff" | "weather" | "forecast"
> {
  /** The zenith opacity. By default it is the forecast's, or without one that of `modelOpacity`. */
  readonly tau?: number;
}

/** What every get method takes. */
export type ScanOptions = Omit<OptionsOf<"getcal">, "sig_state">;
/** The options of `getcal`. */
export type DiodeDeflectionOptions = OptionsOf<"getcal">;
/** The options of `gettp`. */
export type TotalPowerOptions = OptionsOf<"gettp">;
/** The options of `getps`, and the base of every other switched mode. */
export type SwitchedOptions = OptionsOf<"getps">;
/** The options of `getsigref`. */
export type SigRefOptions = OptionsOf<"getsigref">;
/** Where a map's spectra have no line. Any of these asks for a baseline, of order 1 unless `nfit` is given. */
export interface LineFreeOptions {
  /** The line-free ranges, as channels or with units. By default the band less 5% at each end. */
  readonly regions?: SpectralPlaceRanges;
  /** Ranges that hold lines, such as `['-20km/s', '30km/s']`. */
  readonly exclude?: SpectralPlaceRanges;
  /** The emission at each position, from `readLineMask`. */
  readonly mask?: LineMask;
}
/** The options of `getmap`. */
export type MapCalibrationOptions = OptionsOf<"getmap"> & LineFreeOptions;
/** The options of `getfs`. */
export type FrequencySwitchOptions = OptionsOf<"getfs">;
/** The options of `getnod`. */
export type NodOptions = OptionsOf<"getnod"> & { readonly fdnum?: readonly number[] };
/** The options of `getbs`. */
export type BeamSwitchOptions = NodOptions & OptionsOf<"getbs">;
/** The options of `subbeamnod`. */
export type SubBeamNodOptions = OptionsOf<"subbeamnod"> & { readonly method?: "cycle" | "scan" };
/** The options of `snodka`. */
export type SnodkaOptions = OptionsOf<"snodka">;
/** The options of `vanecal`, which takes every feed unless `fdnum` is given. */
export type VaneOptions = OptionsOf<"vanecal"> & { readonly tcal?: number };
/** The options of `calseq`. */
export type CalseqOptions = OptionsOf<"calseq"> & { readonly method?: "median" | "mean" };
/** The options of `gettcal`. `scan` is either scan of an OnOff or OffOn pair or, with `ref`, the scan on the calibrator. */
export type DiodeTemperatureOptions = OptionsOf<"gettcal">;

/** How two phases are folded. */
export interface FoldOptions extends Keywords<"blankinterp" | "nomask"> {
  /** A fraction of a channel up to this is not shifted; 0.005 unless given. */
  readonly ftol?: number;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

export function listOf(value: OneOrMore): number[] {
  return typeof value === "object" ? Array.from(value) : [value];
}

function checkOfRule({ type, min, max, isPositive }: KeywordRule): Check<unknown> {
  if (type === "switch") return asToggle;
  return type === "text" ? asText : asStrictNumber({ min, max, whole: type === "integer", positive: isPositive });
}

const asEfficiency: Check<number | "gbt"> = (name, given) => {
  if (typeof given === "string" && given.trim().toLowerCase() === "gbt") return "gbt";
  if (typeof given === "number" && given >= 0 && given <= 1) return given;
  throw badValue(name, given, "a number from 0 to 1, or 'gbt'");
};

/** The keywords that take more than their rule can say. */
const OWN_CHECKS: Partial<Record<KeywordName, Check<unknown>>> = { ap_eff: asEfficiency, weather: asFileName };

/** The check of one keyword, for the calls that take it singly. */
export function keywordCheck<Name extends KeywordName>(name: Name): Check<NonNullable<Rules[Name]["value"]>> {
  return (OWN_CHECKS[name] ?? checkOfRule(CALIBRATION_KEYWORDS[name])) as Check<never>;
}

const asRanges: Check<SpectralPlaceRanges> = (name, given) => {
  const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);
  const ends = isList(given) ? Array.from(given).flatMap((entry) => (isList(entry) ? Array.from(entry) : entry)) : [];
  const isEnd = (end: unknown): end is number | string => typeof end === "string" || Number.isFinite(end);
  if (ends.length > 0 && ends.length % 2 === 0 && ends.every(isEnd)) return ends;
  throw badValue(name, given, "pairs of ends, such as [100, 400] or ['-20km/s', '30km/s']");
};

const LINE_FREE_CHECKS: Checks<LineFreeOptions> = { regions: asRanges, exclude: asRanges, mask: asLineMask };

function modeChecks(mode: ModeName): Record<string, Check<unknown>> {
  const { takes, lists }: Record<"takes" | "lists", readonly KeywordName[]> = MODE_KEYWORDS[mode];
  const check: Check<unknown> = (name, given) => {
    if (name === "tcal" && mode !== "vanecal") return asTcal(name, given);
    const value = asOneOrList(keywordCheck(name as KeywordName))(name, given);
    if (!Array.isArray(value)) return value;
    if (!lists.includes(name as KeywordName))
      throw new UserError(`${mode} takes only one ${name}.`, "Call it once for each.");
    if (value.length === 0) throw badValue(name, given, "one number or more");
    return value;
  };
  const checks = { ...Object.fromEntries(takes.map((name) => [name, check])), ...FLAG_CHOICE_CHECKS };
  return mode === "getmap" ? { ...checks, ...LINE_FREE_CHECKS } : checks;
}

/** A checked copy, so lazy calibration does not see what the caller does to its own object later. */
export function checkedModeOptions<Options extends object>(mode: ModeName, options: Options): Options {
  return checkedOptions(mode, options, modeChecks(mode) as Checks<Options>);
}
