import { INTENSITY_UNITS } from "../spectrum/intensity-units";
import { asFileName, asList, asNumber, asToggle, asWord, badValue, checkedOptions } from "../support/arguments";
import type { Checks } from "../support/arguments";
import { UserError } from "../support/user-error";
import type { ReductionOptions } from "./reduce";

/** What `quickLook` reduces, how, and where it writes. */
export interface QuickLookOptions extends ReductionOptions {
  /** Files, folders or projects. */
  readonly data: readonly string[];
  /** The report, ending in `.html`. The script has the same name, ending in `.gbt`. */
  readonly outfile: string;
  /** Replace files that were edited, or that a quick look did not write. */
  readonly overwrite?: boolean;
}

const MIN_CHANNELS = 64;

const QUICK_LOOK_CHECKS: Checks<QuickLookOptions> = {
  data: asList(asFileName),
  outfile: asFileName,
  overwrite: asToggle,
  scan: asList(asNumber({ whole: true })),
  ifnum: asList(asNumber({ whole: true })),
  nchan: asNumber({ min: MIN_CHANNELS, whole: true }),
  units: asWord(INTENSITY_UNITS),
  weather: asFileName,
  forecast: asToggle,
  tau: asNumber({ min: 0, max: 1 }),
  tatm: asNumber({ min: 0 }),
  tsys: asNumber({ min: 1 }),
};

export function checkedQuickLookOptions(given: QuickLookOptions): QuickLookOptions {
  const options = checkedOptions("quickLook", given, QUICK_LOOK_CHECKS, ["data", "outfile"]);
  if (options.data.length === 0) throw badValue("data", given.data, "one or more files, folders or projects");
  const { tau, tatm, units = "Ta", weather, forecast } = options;
  const isHalfGiven = tau === undefined ? tatm !== undefined : tatm === undefined && units === "Ta";
  if (isHalfGiven && weather === undefined && !forecast)
    throw new UserError("A vane's temperature needs both tau= and tatm=.", "Give both, or neither.");
  return options;
}
