// The scans of a map in several feeds and IFs, as one block.
import type { Spectrum } from "../../spectrum/spectrum";
import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import { LostReference } from "../modes/mean-reference";
import { listOf, type MapCalibrationOptions, type OneOrMore } from "../options";
import type { Scan } from "../results/scan";
import { ScanBlock } from "../results/scan-block";
import { callText, scanBlock, usableOf } from "../results/scan-list";
import type { ScanRequest } from "../results/scan-request";
import { SpectraAhead } from "../results/spectra-ahead";
import type { ScanAverageOptions } from "../results/time-average";
import { distinctValues } from "../scan-rows";
import type { Observation } from "../scan-search";
import { MapLosses } from "./map-losses";
import { mapMode } from "./map-mode";
import { rowLengths } from "./row-lengths";

/** A warning for each scan and feed would run to hundreds in a map, so this block counts its losses in one. */
class MapBlock extends ScanBlock {
  readonly #request: ScanRequest;

  constructor(request: ScanRequest, scans: readonly Scan[]) {
    super(request, scans);
    this.#request = request;
  }

  /** A feed whose reference is lost costs the map only that feed. */
  override *usableIntegrations(): Generator<Spectrum> {
    const { call, reporter } = this.#request;
    const losses = new MapLosses();
    const total = this.nint;
    let done = 0;
    let keptCount = 0;
    const errors: UserError[] = [];
    const calibrations = [...this].flatMap((scan) => scan.calibrations("chosen"));
    const ahead = new SpectraAhead(this.#request, calibrations);
    for (const calibration of calibrations) {
      const { rows, count } = calibration;
      let index = 0;
      try {
        for (; index < count; index++) {
          const { spectrum, faults } = ahead.integration(calibration, index);
          reporter.progress("Calibrating the map", done + index + 1, total);
          if (spectrum.data.some(Number.isFinite)) {
            spectrum.history = [call, ...spectrum.history];
            keptCount++;
            yield spectrum;
          } else {
            losses.add(faults?.[0].reason ?? "blank", rows);
          }
        }
      } catch (error) {
        if (!(error instanceof LostReference)) throw error;
        errors.push(error);
        for (; index < count; index++) losses.add("reference", rows);
      }
      done += count;
    }
    ahead.close();
    if (keptCount === 0 && errors.length > 0) throw errors[0];
    const warning = losses.warning(total);
    if (warning) reporter.warn(warning);
  }

  override timeaverage(options?: ScanAverageOptions): Spectrum {
    this.#requireOneIf();
    return super.timeaverage(options);
  }

  override finalspectrum(options?: ScanAverageOptions): Spectrum {
    this.#requireOneIf();
    return super.finalspectrum(options);
  }

  #requireOneIf(): void {
    if ([...this].every(({ ifnum }) => ifnum === this[0].ifnum)) return;
    throw new UserError("Spectra of different IFs cannot be averaged.", "Call getmap with one ifnum.");
  }
}

/** The scans of the data from which these come, each once. */
const instancesOf = (scans: readonly Scan[]) => [
  ...new Set(scans.map((scan) => scan.calibrations("chosen")[0].rows.scan)),
];

function warnOfShortRows(scans: readonly Scan[], { source, reporter }: Observation): void {
  const short = [...rowLengths(source, instancesOf(scans))].filter(([, { isCutShort }]) => isCutShort);
  if (short.length === 0) return;
  reporter.warn(
    `Scan ${describeIntegers(short.map(([{ scan }]) => scan))} is shorter than the other rows. If it was aborted, ` +
      "its end may lie on the source and is no reference; leave it out.",
  );
}

/** Says which feeds or IFs a default has left out. */
function warnOfDefault(name: "fdnum" | "ifnum", scans: readonly Scan[], { source, reporter }: Observation): void {
  const present = new Set(instancesOf(scans).flatMap(({ records }) => distinctValues(source.numbers(name), records)));
  const taken = new Set(scans.map((scan) => scan[name]));
  const left = [...present].filter((number) => !taken.has(number));
  if (left.length === 0) return;
  const all = [...present].sort((a, b) => a - b);
  const isLongRun = all.length > 3 && all[all.length - 1] - all[0] === all.length - 1;
  reporter.warn(
    `Only ${name}=${describeIntegers(taken)} is calibrated, and ${name}=${describeIntegers(left)} left out. ` +
      `For all ${name === "fdnum" ? "feeds" : "IFs"} give ${name}=${isLongRun ? `seq(${all[0]}, ${all.at(-1)})` : `[${all}]`}.`,
  );
}

const eachOf = (given: OneOrMore | undefined) => (given === undefined ? [undefined] : [...new Set(listOf(given))]);

/** The scans come IF by IF, and within an IF feed by feed. */
export function mapBlock(observation: Observation, options: MapCalibrationOptions): ScanBlock {
  const mode = mapMode(observation, options);
  // The history names the mask's file, and not its contents.
  const shown = { ...options, mask: options.mask?.file };
  const attempts = eachOf(options.ifnum).flatMap((ifnum) =>
    eachOf(options.fdnum).map((fdnum) => () => [...scanBlock(observation, "getmap", mode, { ...shown, ifnum, fdnum })]),
  );
  const scans = usableOf(observation, attempts).flat();
  for (const name of ["fdnum", "ifnum"] as const)
    if ((options[name] ?? options.sampler) === undefined) warnOfDefault(name, scans, observation);
  if (options.rowends) warnOfShortRows(scans, observation);
  const { eqweight = false, mintsys, maxtsys, maxnoise, maxripple } = options;
  const request: ScanRequest = {
    mode: "getmap",
    options,
    call: callText("getmap", shown),
    eqweight,
    reporter: observation.reporter,
  };
  const losesLittle = attempts.length === 1 && (mintsys ?? maxtsys ?? maxnoise ?? maxripple) === undefined;
  return losesLittle ? new ScanBlock(request, scans) : new MapBlock(request, scans);
}
