import type { Alignment } from "../spectrum/averaging/alignment";
import type { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import { averageAll, type Scan, type ScanAverageOptions, type ScanRequest } from "./scan";
import { averageScan, isBlank, mergeAverages } from "./scan-average";
import { summaryLines } from "./summary-line";

/** @internal What a get command needs to store and print. */
export interface Reduction {
  readonly spectrum: Spectrum;
  readonly isBlank: boolean;
  readonly lines: readonly string[];
  /** The first record that was read. */
  readonly record: number;
}

/** The scans of one call, in order: `block[0]`, `block.length` and `for (const scan of block)` work. */
export class ScanBlock implements Iterable<Scan> {
  readonly [index: number]: Scan;
  readonly length: number;
  readonly #scans: readonly Scan[];
  readonly #request: ScanRequest;

  /** @internal */
  constructor(request: ScanRequest, scans: readonly Scan[]) {
    Object.assign(this, scans);
    this.length = scans.length;
    this.#scans = scans;
    this.#request = request;
  }

  [Symbol.iterator](): Iterator<Scan> {
    return this.#scans.values();
  }

  /** How many spectra `calibrated` can give. */
  get nint(): number {
    return this.#scans.reduce((sum, { nint }) => sum + nint, 0);
  }

  /** K, for each integration of each scan in turn. */
  get tsys(): Float64Array {
    return this.#joined("tsys");
  }

  /** s, likewise. */
  get exposure(): Float64Array {
    return this.#joined("exposure");
  }

  /** Hz, likewise. */
  get delta_freq(): Float64Array {
    return this.#joined("delta_freq");
  }

  /** One calibrated integration, counted from 0 through all the scans. */
  calibrated(index: number): Spectrum {
    let rest = index;
    for (const scan of this.#scans) {
      if (rest < scan.nint) return scan.calibrated(rest);
      rest -= scan.nint;
    }
    throw new UserError(`There is no integration ${index}.`, `Choose from 0 to ${this.nint - 1}.`);
  }

  /** Every calibrated integration, one at a time. */
  *integrations(): Generator<Spectrum> {
    for (const scan of this.#scans) yield* scan;
  }

  /** The mean over all scans and integrations, of the polarizations that were chosen. */
  timeaverage(options: ScanAverageOptions = {}): Spectrum {
    return averageAll(this.#request, this.#calibrations("chosen"), options);
  }

  /** For each integration of each scan, the mean of its polarizations. */
  polaverage(options: ScanAverageOptions = {}): Spectrum[] {
    return this.#scans.flatMap((scan) => scan.polaverage(options));
  }

  /** The mean over all scans, integrations and polarizations. */
  finalspectrum(options: ScanAverageOptions = {}): Spectrum {
    return averageAll(this.#request, this.#calibrations("all"), options);
  }

  /** @internal False if a frequency-switched scan was left unfolded. */
  get isFolded(): boolean {
    return this.#calibrations("chosen").every(({ folded }) => folded);
  }

  /** @internal The time average as the commands make it, with GBTIDL's summary lines. */
  reduce(align?: Alignment): Reduction {
    const { mode, eqweight, reporter } = this.#request;
    const calibrations = this.#calibrations("chosen");
    const lines: string[] = [];
    let allBlank = true;
    function* averages() {
      for (const calibration of calibrations) {
        const average = averageScan(calibration, eqweight, reporter);
        lines.push(...summaryLines(average, mode, eqweight));
        allBlank &&= isBlank(average);
        yield average;
      }
    }
    const spectrum = mergeAverages(averages(), { align, reporter });
    return { spectrum, isBlank: allBlank, lines, record: calibrations[0].rows.records[0] };
  }

  #calibrations(polarizations: "chosen" | "all") {
    return this.#scans.flatMap((scan) => scan.calibrations(polarizations));
  }

  #joined(quantity: "tsys" | "exposure" | "delta_freq"): Float64Array {
    return Float64Array.from(this.#scans.flatMap((scan) => [...scan[quantity]]));
  }
}
