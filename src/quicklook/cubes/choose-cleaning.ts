// The baseline and the limits that a map gets, where the user has chosen none.
import { DataSet } from "../../calibration/data-set";
import { NOISE_SCATTER } from "../../calibration/maps/cleaning";
import type { MapCalibrationOptions } from "../../calibration/options";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { SILENT } from "../data-sets";
import { scanNumbers, type Keywords, type MapRun } from "./map-runs";
import { MapSurvey, type SurveyResult } from "./survey";

/** gbtpipe's limits, which here are multiples of what is usual in the map. */
const MAX_NOISE = 1.25;
const MAX_RIPPLE = 2;
/** The keywords that the survey leaves out, since it needs the spectra as they are and in K. */
const UNSURVEYED = [
  "nfit",
  "regions",
  "exclude",
  "mask",
  "despike",
  "maxnoise",
  "maxripple",
  "gain",
  "units",
  "refscan",
];

export interface Cleaning {
  readonly keywords: Keywords;
  readonly guesses: readonly string[];
}

/** What goes wrong here goes wrong again in getmap, which then says so. */
function survey(runs: readonly MapRun[], keywordsOf: (run: MapRun) => Keywords, reporter: Reporter) {
  let found: MapSurvey | undefined;
  for (const run of runs) {
    const keywords = keywordsOf(run);
    const kept = Object.fromEntries(Object.entries(keywords).filter(([name]) => !UNSURVEYED.includes(name)));
    const options = { ...kept, scan: scanNumbers(run.windows), ref: keywords.refscan } as MapCalibrationOptions;
    try {
      const block = new DataSet(run.part.source, { reporter: SILENT }).getmap(options);
      const total = block.nint;
      let done = 0;
      for (const spectrum of block.usableIntegrations()) {
        (found ??= new MapSurvey(spectrum)).add(spectrum);
        reporter.progress("Looking for lines", ++done, total);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return found;
}

function chooseBaseline({ lines, isCrowded }: SurveyResult, { nfit = 1 }: Keywords): Cleaning {
  const ranges = lines.flatMap((end, i) => (i % 2 === 0 ? `${end} to ${lines[i + 1]}` : []));
  const where =
    lines.length > 0 ? `outside the lines found at ${ranges.join(", ")}` : "in the whole band, as no line was found";
  const guess =
    nfit === -1
      ? `Spectra are judged ${where}`
      : `A baseline of order ${nfit}, which takes any continuum with it, is fitted ${where}`;
  const doubts = isCrowded
    ? ["Weaker features fill the band, and are taken for ripple. If they are lines, give exclude="]
    : [];
  return { keywords: { nfit, exclude: lines.length > 0 ? lines : undefined }, guesses: [guess, ...doubts] };
}

function chooseLimits({ freeCount, noiseRatio, rippleRatio }: SurveyResult, given: Keywords): Cleaning {
  const times = (usual: number, factor: number) => Number((Math.max(1, usual || 1) * factor).toFixed(2));
  const maxnoise =
    given.maxnoise ?? times(noiseRatio, Math.max(MAX_NOISE, 1 + (5 * NOISE_SCATTER) / Math.sqrt(freeCount)));
  const maxripple = given.maxripple ?? times(rippleRatio, MAX_RIPPLE);
  const guess = `The usual noise is ${noiseRatio.toFixed(2)} times the radiometer's. Spectra beyond maxnoise=${maxnoise} or maxripple=${maxripple} are rejected`;
  return { keywords: { maxnoise, maxripple }, guesses: [guess] };
}

/** `keywordsOf` gives all that getmap would get for a run without this, and `given` the user's own part of that. */
export function chooseCleaning(
  runs: readonly MapRun[],
  keywordsOf: (run: MapRun) => Keywords,
  given: Keywords,
  reporter: Reporter,
): Cleaning {
  const knowsLines = (given.regions ?? given.exclude ?? given.mask) !== undefined;
  const knowsLimits = given.maxnoise !== undefined && given.maxripple !== undefined;
  const surveyed = knowsLines && knowsLimits ? undefined : survey(runs, keywordsOf, reporter);
  if (!surveyed) return { keywords: {}, guesses: [] };
  const found = surveyed.result();
  if (!found) {
    const guess =
      "Too little of the band seems free of lines and ripple to choose a baseline or limits. Give regions=, maxnoise= and maxripple=";
    return { keywords: {}, guesses: [guess] };
  }
  const choices = [
    ...(knowsLines ? [] : [chooseBaseline(found, given)]),
    ...(knowsLimits ? [] : [chooseLimits(found, given)]),
  ];
  return {
    keywords: Object.fromEntries(choices.flatMap(({ keywords }) => Object.entries(keywords))),
    guesses: choices.flatMap(({ guesses }) => guesses),
  };
}
