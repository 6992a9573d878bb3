// System temperatures from loads in front of the feed, for receivers that have no noise diode.
import { median } from "../numeric/statistics";
import type { FlagChoice, ScanInstance } from "../sdfits/record-source";
import type { SpectrumHeader } from "../spectrum/header";
import { UserError } from "../support/user-error";
import { reportFaults } from "./faults";
import { centralMean } from "./arithmetic/formulas";
import { keep } from "./measurement";
import { meanOf, weighing } from "./measurement-sum";
import { isSky, isVane } from "./observing-mode";
import type { LoadOptions, OneOrMore, Selection } from "./options";
import { ScanRows, phasesOf } from "./scan-rows";
import { findScan, type Observation } from "./scan-search";
import { PowerReader } from "./total-power";
import { FluxScale } from "./scale/flux-scale";

const ZERO_CELSIUS_K = 273.15;
const COSMIC_BACKGROUND_K = 2.725;
/** Outside this a vane's thermometer has failed. Below it, it reads in °C, as that of Argus does. */
const PLAUSIBLE_LOAD_K = { lowest: 200, highest: 370 };
const VANE_ABOVE_AMBIENT_K = 1.5;

type LoadSettings = LoadOptions & FlagChoice & { readonly eqweight?: boolean; readonly intnum?: OneOrMore };

function meanCounts({ reporter }: Observation, rows: ScanRows, settings: LoadSettings, position?: string) {
  const positions = rows.source.texts("wcalpos");
  const phases = phasesOf(rows, settings.intnum, reporter).filter(
    ({ off }) => position === undefined || positions[off] === position,
  );
  if (phases.length === 0) {
    throw new UserError(`${rows.name} has no integration at CALPOSITION ${position}.`, "Give a complete CALSEQ scan.");
  }
  const { useflag, skipflag, eqweight } = settings;
  const reader = new PowerReader(rows, { useflag, skipflag, isPower: true }, reporter);
  const mean = keep(() => meanOf(rows, weighing(eqweight), phases, reader.countsOf(phases)));
  return { data: mean.data, header: rows.source.header(mean.record), isUnusable: mean.isUnusable, faults: mean.faults };
}

function warmLoadK({ reporter }: Observation, header: SpectrumHeader, { twarm }: LoadOptions): number {
  if (twarm !== undefined) return twarm;
  const { lowest, highest } = PLAUSIBLE_LOAD_K;
  const isPlausible = (kelvins: number) => kelvins > lowest && kelvins < highest;
  const readK = header.twarm < lowest ? header.twarm + ZERO_CELSIUS_K : header.twarm;
  if (isPlausible(readK)) return readK;
  const problem = `Scan ${header.scan_number} has no believable load temperature (TWARM is ${header.twarm})`;
  if (!isPlausible(header.tambient)) throw new UserError(`${problem}.`, "Give twarm= in K.");
  reporter.warn(`${problem}; TAMBIENT + ${VANE_ABOVE_AMBIENT_K} K is used.`);
  return header.tambient + VANE_ABOVE_AMBIENT_K;
}

/** Tcal = (Tatm − Tbg) + (Twarm − Tatm) · exp(τ · air mass), which puts the result above the atmosphere. */
function vaneTemperatures(observation: Observation, header: SpectrumHeader, options: LoadOptions) {
  const { tcal, tau } = options;
  if (tcal !== undefined) return { tcal, twarm: NaN };
  const twarm = warmLoadK(observation, header, options);
  const sky = new FluxScale(options, observation.reporter);
  const tatm = options.tatm ?? sky.forecastTatmK(header);
  if (tatm !== undefined && (tau !== undefined || sky.hasForecast)) {
    return { tcal: tatm - COSMIC_BACKGROUND_K + (twarm - tatm) * sky.atmosphereFactor(header), twarm };
  }
  if (tatm !== undefined) throw new UserError("tatm is of no use without the opacity.", "Give tau= as well.");
  observation.reporter.warn(
    "Tcal is taken to be the vane's own temperature. For the effect of the weather give tau= and tatm=, or tcal=.",
  );
  return { tcal: twarm, twarm };
}

/** The mean counts with the vane in place, and the temperature that they stand for. */
export function measureVane(
  observation: Observation,
  scan: ScanInstance,
  selection: Selection,
  settings: LoadSettings,
) {
  const rows = new ScanRows(observation.source, scan, selection);
  if (!isVane(observation.source, rows.records[0])) {
    throw new UserError(
      `Scan ${scan.scan} is of ${observation.source.value("source", rows.records[0])}, not of the vane.`,
      "Give a scan named VANE in summary.",
    );
  }
  const { data, header, isUnusable, faults } = meanCounts(observation, rows, settings);
  reportFaults(faults, observation.reporter);
  return { rows, data, header, isUnusable, ...vaneTemperatures(observation, header, settings) };
}

/** The system temperature of one feed, as `vanecal` measures it. */
export interface VaneResult {
  /** The feed, counted from 0. */
  readonly fdnum: number;
  /** The receiver's own number for the feed. */
  readonly feed: number;
  /** The system temperature in K, on the Ta* scale. It is NaN if the feed does not see the vane. */
  readonly tsys: number;
  /** The temperature in K that the vane stands for. */
  readonly tcal: number;
  /** The vane's physical temperature in K. It is NaN if `tcal` was given. */
  readonly twarm: number;
}

/** The sky scan that follows a vane scan, in number and in time. */
function skyScanAfter(observation: Observation, vane: ScanInstance): ScanInstance {
  const { source } = observation;
  const sky =
    source.scans.find(({ scan, timestamp }) => scan === vane.scan + 1 && timestamp >= vane.timestamp) ??
    findScan(observation, vane.scan + 1);
  const name = source.texts("source")[sky.records[0]];
  if (!isSky(source, sky.records[0]))
    observation.reporter.warn(`Scan ${sky.scan} is of ${name}, but is taken as blank sky.`);
  return sky;
}

/** Tsys* = Tcal / median((vane − sky) / sky). */
export function vaneTsys(
  observation: Observation,
  scan: ScanInstance,
  selection: Selection,
  settings: LoadSettings,
): VaneResult {
  const { rows, data, header, tcal, twarm } = measureVane(observation, scan, selection, settings);
  const skyRows = new ScanRows(observation.source, skyScanAfter(observation, scan), rows.selection);
  const { data: sky, faults } = meanCounts(observation, skyRows, settings);
  reportFaults(faults, observation.reporter);
  const tsys = tcal / median(Float64Array.from(sky, (counts, i) => (data[i] - counts) / counts));
  if (!(tsys > 0 && tsys < Infinity)) {
    observation.reporter.warn(
      `Feed ${header.feed} (fdnum=${header.feed_num}) does not see the vane: its Tsys is unknown.`,
    );
  }
  return { fdnum: header.feed_num, feed: header.feed, tsys: tsys > 0 && tsys < Infinity ? tsys : NaN, tcal, twarm };
}

/** The observatory's medians and 50 K cold load, or dysh's central means and cold load that depends on frequency. */
export const CALSEQ_METHODS = ["median", "mean"] as const;
export type CalseqMethod = (typeof CALSEQ_METHODS)[number];

/** The gain and system temperature that `calseq` measured. */
export interface CalseqResult {
  /** The IF, counted from 0. */
  readonly ifnum: number;
  /** The feed, counted from 0. */
  readonly fdnum: number;
  /** The polarization, counted from 0. */
  readonly plnum: number;
  /** The system temperature, in K. */
  readonly tsys: number;
  /** The gain, in K per count. */
  readonly gain: number;
  /** The temperature taken for the warm load, in K. */
  readonly twarm: number;
  /** The temperature taken for the cold load, in K. */
  readonly tcold: number;
}

/** gain = (Twarm − Tcold) / (warm − cold) and Tsys = gain · sky. Position `ColdN` puts the cold load on feed N. */
export function calibrationSequence(
  observation: Observation,
  scan: ScanInstance,
  selection: Selection,
  settings: LoadSettings & { readonly method?: CalseqMethod },
): CalseqResult {
  const rows = new ScanRows(observation.source, scan, selection);
  const header = observation.source.header(rows.records[0]);
  const positions = header.feed === 2 ? ["Cold2", "Cold1"] : ["Cold1", "Cold2"];
  const names = [...positions, "Observing"];
  const means = names.map((name) => meanCounts(observation, rows, settings, name));
  reportFaults(
    means.flatMap(({ faults }) => faults ?? []),
    observation.reporter,
  );
  const lost = names.find((_, i) => means[i].isUnusable);
  if (lost) {
    throw new UserError(
      `${rows.name} has no usable integration at CALPOSITION ${lost}.`,
      "Use another calibration sequence, or give tsys=.",
    );
  }
  const [cold, warm, sky] = means.map(({ data }) => data);
  const byMean = settings.method === "mean";
  const typical = (valueAt: (channel: number) => number) =>
    byMean
      ? centralMean(sky.length, valueAt)
      : median(
          Float64Array.from(sky, (_, i) => valueAt(i)),
          "upper",
        );
  const twarm = warmLoadK(observation, header, settings);
  const tcold = settings.tcold ?? (byMean ? 54 - 0.6 * (header.center_frequency / 1e9 - 77) : 50);
  const gain = (twarm - tcold) / typical((i) => warm[i] - cold[i]);
  if (!(gain > 0 && gain < Infinity)) {
    throw new UserError(
      `In scan ${scan.scan} the warm load of feed ${header.feed} is no brighter than the cold one.`,
      "Use another calibration sequence, or give tsys=.",
    );
  }
  return { ...rows.selection, tsys: gain * typical((i) => sky[i]), gain, twarm, tcold };
}
