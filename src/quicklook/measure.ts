// Smooths an average, takes out its baseline, and measures what stands out.
import { countFinite, summarize } from "../numeric/statistics";
import type { RadiometerCheck } from "../spectrum/measures/radiometer";
import type { Region } from "../spectrum/regions";
import type { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import { featuresIn, type Feature } from "./features";
import type { ScriptedSession } from "./scripted-session";

export interface Baseline {
  readonly order: number;
  readonly rms: number;
  readonly regions: readonly Region[];
  /** The mean level that was taken out. */
  readonly continuum: number;
  /** The strongest first. */
  readonly features: readonly Feature[];
}

export interface Measures {
  /** Smoothed, and without its baseline if one was found. */
  readonly reduced: Spectrum;
  readonly boxcarChannels: number;
  readonly baseline?: Baseline;
  readonly noise?: RadiometerCheck;
  readonly remarks: readonly string[];
}

/** What autobaseline returns; −1 stands for no ranges. */
interface BaselineSummary {
  readonly nfit: number;
  readonly rms: number;
  readonly regions: readonly Int32Array[];
  readonly lines: readonly Int32Array[] | -1;
}

/** A polynomial through less of the band than this runs wild in the rest. */
const MIN_LINE_FREE_SHARE = 0.25;

/** Less than this part of Tsys makes no difference to the noise that is worth a keyword in the script. */
const FAINT_CONTINUUM = 0.005;

const regionOf = ([first, last]: Int32Array): Region => [first, last];

function removeBaseline(session: ScriptedSession): Baseline {
  const before = session.workspace.current.data.slice();
  const { nfit, rms, regions, lines } = session.run({ command: "autobaseline" }) as BaselineSummary;
  const { data } = session.workspace.current;
  const usedCount = regions.reduce((sum, [first, last]) => sum + countFinite(data.subarray(first, last + 1)), 0);
  if (usedCount < MIN_LINE_FREE_SHARE * countFinite(data)) {
    throw new UserError("Too little of the band is smooth.", "Set one with nregion and baseline.");
  }
  const continuum =
    regions.reduce((sum, [first, last]) => sum + summarize(before.subarray(first, last + 1)).sum, 0) / usedCount;
  const features = featuresIn(data, lines === -1 ? [] : lines.map(regionOf), rms);
  return { order: nfit, rms, regions: regions.map(regionOf), continuum, features };
}

/** The channels that only one phase reaches keep that phase's baseline, which makes a step. */
function blankUnfoldedEnd(session: ScriptedSession): string[] {
  const { nchan, freq_switch_offset: throwHz, frequency_interval: intervalHz } = session.workspace.current;
  const count = Math.ceil(Math.abs(throwHz / intervalHz));
  if (!(count > 0 && count < nchan / 2)) return [];
  const args = throwHz / intervalHz > 0 ? [0, count] : [nchan - 1 - count, nchan - 1];
  session.run({ command: "replace", args, options: { blank: true } });
  const throwMHz = Number((Math.abs(throwHz) / 1e6).toPrecision(4));
  return [`Each line has negative images ${throwMHz} MHz to either side. The unfolded end of the band is left out.`];
}

interface MeasureOptions {
  readonly isFolded: boolean;
  readonly channelCount: number;
  /** Total power has a bandpass instead, which no polynomial takes out. */
  readonly hasBaseline: boolean;
  /** The data's unit per unit of Tsys, where the units alone do not tell. */
  readonly scale?: number;
}

/** Works on buffer 0. */
export function measureAverage(
  session: ScriptedSession,
  { channelCount, hasBaseline, isFolded, scale }: MeasureOptions,
): Measures {
  const boxcarChannels = Math.max(1, Math.round(session.workspace.current.nchan / channelCount));
  let baseline: Baseline | undefined;
  let noise: RadiometerCheck | undefined;
  const remarks = isFolded ? blankUnfoldedEnd(session) : [];
  if (boxcarChannels > 1) session.run({ command: "boxcar", args: [boxcarChannels], options: { decimate: true } });
  const failure = hasBaseline ? session.attempt(() => (baseline = removeBaseline(session))) : undefined;
  if (failure) remarks.push(`No baseline was removed. ${failure}`);
  const { tsys } = session.workspace.current;
  const isBright = baseline && baseline.continuum > FAINT_CONTINUUM * tsys;
  const continuum = baseline && isBright ? Number(baseline.continuum.toPrecision(4)) : undefined;
  // It fails for stored janskys whose history is unknown, and those go without.
  const check = { command: "radiometer", options: { regions: true, scale, continuum } };
  if (baseline) session.attempt(() => (noise = session.run(check) as RadiometerCheck));
  session.attempt(() => session.run({ command: "show" }));
  return { reduced: session.workspace.current.with(), boxcarChannels, baseline, noise, remarks };
}
