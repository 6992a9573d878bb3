import { averageSpectra } from "../../spectrum/averaging/average";
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import { calibrationsAhead, type Calibration } from "../calibration";
import { joinedAverage, type TimeAverageOptions } from "./joined-average";
import { averageScan, type IntegrationNote } from "./scan-average";
import type { ScanRequest } from "./scan-request";
import {
  averageAll,
  checkedAverageOptions,
  integrationAt,
  integrationsOf,
  type ScanAverageOptions,
} from "./time-average";

/**
 * One scan, or pair of scans, in one IF and feed. Nothing is read until a spectrum or a number is asked for.
 * `timeaverage` and the integrations cover the polarizations that were chosen, by default the lowest.
 * `polaverage` and `finalspectrum` cover `pols`, which by default is every polarization.
 */
export class Scan implements Iterable<Spectrum> {
  /** The scan's number. */
  readonly scan: number;
  /** The IF, counted from 0. */
  readonly ifnum: number;
  /** The feed, counted from 0. */
  readonly fdnum: number;
  /** The `plnum` of each polarization that `polaverage` and `finalspectrum` cover. */
  readonly pols: readonly number[];
  /** How many channels each spectrum has. */
  readonly nchan: number;
  /** How many spectra `calibrated` can give. */
  readonly nint: number;
  readonly #request: ScanRequest;
  readonly #chosen: readonly Calibration[];
  readonly #calibrate: (plnum: number) => Calibration;
  #notes: readonly IntegrationNote[] | undefined;

  /** @internal */
  constructor(
    request: ScanRequest,
    chosen: readonly Calibration[],
    pols: readonly number[],
    calibrate: (plnum: number) => Calibration,
  ) {
    const [{ rows }] = chosen;
    this.scan = rows.scan.scan;
    this.ifnum = rows.selection.ifnum;
    this.fdnum = rows.selection.fdnum;
    this.pols = pols;
    this.nchan = rows.channelCount;
    this.nint = chosen.reduce((sum, { count }) => sum + count, 0);
    this.#request = request;
    this.#chosen = chosen;
    this.#calibrate = calibrate;
  }

  /** How many polarizations `pols` lists. */
  get npol(): number {
    return this.pols.length;
  }

  /** How many rows of the scan itself, without any reference scan, lie behind the polarizations that were chosen. */
  get nrows(): number {
    return this.#chosen.reduce((sum, { rows }) => sum + rows.records.length, 0);
  }

  /** Whether it is frequency switched and folded. */
  get folded(): boolean {
    return this.#chosen.every(({ folded }) => folded);
  }

  /** The numbers of the signal and the reference scan, if it is position switched or from `getsigref`. */
  get scans(): { ON: number; OFF: number } | undefined {
    const [{ rows, lastPhase, referenceScan }] = this.#chosen;
    const isPair = this.#request.mode === "getps" && lastPhase;
    const OFF = isPair ? rows.source.numbers("scan")[lastPhase.off] : referenceScan;
    return OFF === undefined ? undefined : { ON: this.scan, OFF };
  }

  /** The `sig_state` that `gettp` was given, as true or false. Undefined stands for both. */
  get sigstate(): boolean | undefined {
    return this.#state("sig_state");
  }

  /** The `cal_state` that `gettp` was given, as true or false. Undefined stands for both. */
  get calstate(): boolean | undefined {
    return this.#state("cal_state");
  }

  /** The system temperature of each integration, in K. */
  get tsys(): Float64Array {
    return Float64Array.from(this.#integrationNotes(), ({ tsys }) => tsys);
  }

  /** The exposure of each integration in seconds, which is 0 for a blank one. */
  get exposure(): Float64Array {
    return Float64Array.from(this.#integrationNotes(), ({ exposure, used }) => (used ? exposure : 0));
  }

  /** The signed channel spacing in Hz, for each integration. */
  get delta_freq(): Float64Array {
    const spacingsHz = this.#chosen.flatMap(({ rows, count }) =>
      new Array<number>(count).fill(rows.source.value("frequency_interval", rows.records[0])),
    );
    return Float64Array.from(spacingsHz);
  }

  /** One calibrated integration, counted from 0. */
  calibrated(index: number): Spectrum {
    let rest = Number.isInteger(index) && index >= 0 ? index : Infinity;
    for (const calibration of this.#chosen) {
      if (rest < calibration.count) return integrationAt(this.#request, calibration, rest);
      rest -= calibration.count;
    }
    throw new UserError(`Scan ${this.scan} has no integration ${index}.`, `Choose from 0 to ${this.nint - 1}.`);
  }

  /** dysh's name for `calibrated`. */
  getspec(index: number): Spectrum {
    return this.calibrated(index);
  }

  /** dysh's name for `calibrated` in a scan of total powers. */
  total_power(index: number): Spectrum {
    return this.calibrated(index);
  }

  /** Calibrates every integration now, with the flags as they are, and renews `tsys` and `exposure`. */
  calibrate(): this {
    this.#notes = undefined;
    this.#integrationNotes();
    return this;
  }

  /** Measures `tsys` again, and returns it. */
  calc_tsys(): Float64Array {
    return this.calibrate().tsys;
  }

  [Symbol.iterator](): Iterator<Spectrum> {
    return integrationsOf(this.#request, this.#chosen);
  }

  /** The mean over all integrations, of the polarizations that were chosen. */
  timeaverage(options: TimeAverageOptions = {}): Spectrum {
    return joinedAverage([{ request: this.#request, calibrations: this.#chosen }], options);
  }

  /** For each integration that is not blank, the mean of its polarizations. */
  polaverage(options: ScanAverageOptions = {}): Spectrum[] {
    const averageOptions = checkedAverageOptions(this.#request, options);
    const byIntegration = new Map<string, Spectrum[]>();
    for (const spectrum of integrationsOf(this.#request, this.calibrations("all"), { skipBlank: true })) {
      const key = `${spectrum.integration} ${spectrum.sig_state}`;
      byIntegration.set(key, [...(byIntegration.get(key) ?? []), spectrum]);
    }
    return Array.from(byIntegration.values(), (spectra) => averageSpectra(spectra, averageOptions)).sort(
      (a, b) => a.integration - b.integration,
    );
  }

  /** The mean over time and polarization. */
  finalspectrum(options: ScanAverageOptions = {}): Spectrum {
    return averageAll(this.#request, this.calibrations("all"), options);
  }

  /** @internal */
  calibrations(polarizations: "chosen" | "all"): readonly Calibration[] {
    if (polarizations === "chosen") return this.#chosen;
    return this.pols.map(
      (plnum) => this.#chosen.find(({ rows }) => rows.selection.plnum === plnum) ?? this.#calibrate(plnum),
    );
  }

  /** @internal */
  get request(): ScanRequest {
    return this.#request;
  }

  #state(name: "sig_state" | "cal_state"): boolean | undefined {
    const state: unknown = Reflect.get(this.#request.options, name);
    return state === undefined ? undefined : state === 1;
  }

  #integrationNotes(): readonly IntegrationNote[] {
    const { eqweight, reporter } = this.#request;
    const measureAll = () => this.#chosen.flatMap((each) => averageScan(each, eqweight, reporter).integrations);
    return (this.#notes ??= calibrationsAhead(this.#chosen)(measureAll));
  }
}
