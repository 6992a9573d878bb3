import { averageSpectra, type AverageOptions } from "../spectrum/averaging/average";
import { ALIGNMENTS } from "../spectrum/averaging/alignment";
import type { Spectrum } from "../spectrum/spectrum";
import { WEIGHTINGS } from "../spectrum/averaging/weights";
import { requireWord } from "../support/arguments";
import { unknownKeyword } from "../support/names";
import { isPlainObject } from "../support/plain-object";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import type { Calibration } from "./calibration";
import type { ModeName } from "./options";
import { averageScan, calibratedIntegration, isBlank, mergeAverages, type IntegrationNote } from "./scan-average";
import { blankLines } from "./summary-line";

export type ScanAverageOptions = Pick<AverageOptions, "weights" | "align">;

/** @internal What the scans of one call have in common. */
export interface ScanRequest {
  readonly mode: ModeName;
  /** The call as it would be typed, for the history. */
  readonly call: string;
  readonly eqweight: boolean;
  readonly reporter: Reporter;
}

function withCall(spectrum: Spectrum, call: string): Spectrum {
  spectrum.history = [call, ...spectrum.history];
  return spectrum;
}

function checkedAverageOptions({ eqweight, reporter }: ScanRequest, options: ScanAverageOptions) {
  if (!isPlainObject(options))
    throw new UserError("An average takes an object of options.", "Write { weights: 'none' }.");
  const { weights = eqweight ? "none" : "tsys", align = "none", ...others } = options as ScanAverageOptions;
  for (const name of Object.keys(others)) throw unknownKeyword(name, ["weights", "align"], "An average");
  return {
    weights: requireWord("weights", weights ?? "none", WEIGHTINGS),
    align: requireWord("align", align, ALIGNMENTS),
    reporter,
  };
}

function* integrationsOf({ call, reporter }: ScanRequest, calibrations: readonly Calibration[]): Generator<Spectrum> {
  for (const calibration of calibrations) {
    for (let index = 0; index < calibration.count; index++) {
      yield withCall(calibratedIntegration(calibration, index), call);
      reporter.progress(`Calibrating scan ${calibration.rows.scan.scan}`, index + 1, calibration.count);
    }
  }
}

/** @internal The mean of every integration of the calibrations. */
export function averageAll(
  request: ScanRequest,
  calibrations: readonly Calibration[],
  given: ScanAverageOptions,
): Spectrum {
  const options = checkedAverageOptions(request, given);
  if (options.weights === "rms") return averageSpectra(integrationsOf(request, calibrations), options);
  function* averages() {
    for (const calibration of calibrations) {
      const average = averageScan(calibration, options.weights === "none", request.reporter);
      if (!isBlank(average))
        for (const line of blankLines(average)) request.reporter.warn(`${calibration.rows.name}: ${line}.`);
      yield average;
    }
  }
  return withCall(mergeAverages(averages(), options), request.call);
}

/**
 * One scan, or pair of scans, in one IF and feed. Nothing is read until a spectrum or a number is asked for.
 * `timeaverage` and the integrations cover the polarizations that were chosen, by default the lowest.
 * `polaverage` and `finalspectrum` cover `pols`, which by default is every polarization.
 */
export class Scan implements Iterable<Spectrum> {
  readonly scan: number;
  readonly ifnum: number;
  readonly fdnum: number;
  readonly pols: readonly number[];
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

  get npol(): number {
    return this.pols.length;
  }

  /** K, for each integration. */
  get tsys(): Float64Array {
    return Float64Array.from(this.#integrationNotes(), ({ tsys }) => tsys);
  }

  /** s, for each integration; 0 for a blank one. */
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
      if (rest < calibration.count) return withCall(calibratedIntegration(calibration, rest), this.#request.call);
      rest -= calibration.count;
    }
    throw new UserError(`Scan ${this.scan} has no integration ${index}.`, `Choose from 0 to ${this.nint - 1}.`);
  }

  [Symbol.iterator](): Iterator<Spectrum> {
    return integrationsOf(this.#request, this.#chosen);
  }

  timeaverage(options: ScanAverageOptions = {}): Spectrum {
    return averageAll(this.#request, this.#chosen, options);
  }

  /** For each integration that is not blank, the mean of its polarizations. */
  polaverage(options: ScanAverageOptions = {}): Spectrum[] {
    const averageOptions = checkedAverageOptions(this.#request, options);
    const byIntegration = new Map<string, Spectrum[]>();
    for (const spectrum of integrationsOf(this.#request, this.calibrations("all"))) {
      if (!spectrum.data.some(Number.isFinite)) continue;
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

  #integrationNotes(): readonly IntegrationNote[] {
    const { eqweight, reporter } = this.#request;
    return (this.#notes ??= this.#chosen.flatMap((each) => averageScan(each, eqweight, reporter).integrations));
  }
}
