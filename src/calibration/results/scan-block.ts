import type { Alignment } from "../../spectrum/averaging/alignment";
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import type { Calibration } from "../calibration";
import type { Scan } from "./scan";
import { isBlank } from "./scan-average";
import type { ScanRequest } from "./scan-request";
import { summaryLines } from "./summary-line";
import { averageAll, integrationsOf, timeAverage, type ScanAverageOptions } from "./time-average";

/** A time average with what a get command prints and remembers of it. */
export interface Reduction {
  /** The mean over all scans and integrations. */
  readonly spectrum: Spectrum;
  /** True if no integration could be used. */
  readonly isBlank: boolean;
  /** GBTIDL's summary, a line or more for each scan. */
  readonly lines: readonly string[];
  /** The number of the last record that was read. */
  readonly record: number;
}

function lastRecordOf({ rows, lastPhase = rows.phases[rows.phases.length - 1] }: Calibration): number {
  return Math.max(lastPhase.off, lastPhase.on ?? 0);
}

/** The scans of one call, in order: `block[0]`, `block.length` and `for (const scan of block)` work. */
export class ScanBlock implements Iterable<Scan> {
  readonly [index: number]: Scan;
  /** How many scans, or pairs of scans, there are. */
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

  /** The system temperature in K, for each integration of each scan in turn. */
  get tsys(): Float64Array {
    return this.#joined("tsys");
  }

  /** The exposure in seconds, for each integration of each scan in turn. */
  get exposure(): Float64Array {
    return this.#joined("exposure");
  }

  /** The signed channel spacing in Hz, for each integration of each scan in turn. */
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

  /** Every calibrated integration, one at a time. One that is flagged or has a bad row comes as a blank spectrum. */
  integrations(): Generator<Spectrum> {
    return integrationsOf(this.#request, this.#calibrations("chosen"));
  }

  /** Every calibrated integration that is not blank, one at a time. A warning counts the others. */
  usableIntegrations(): Generator<Spectrum> {
    return integrationsOf(this.#request, this.#calibrations("chosen"), { skipBlank: true });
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

  /** True if these are frequency-switched scans and every one is folded. */
  get isFolded(): boolean {
    return this.#calibrations("chosen").every(({ folded }) => folded);
  }

  /** The time average together with GBTIDL's summary lines, for a get command of your own. */
  reduce(align?: Alignment): Reduction {
    const { mode, eqweight } = this.#request;
    const calibrations = this.#calibrations("chosen");
    const lines: string[] = [];
    let allBlank = true;
    const spectrum = timeAverage(this.#request, calibrations, { align }, (average) => {
      lines.push(...summaryLines(average, mode, eqweight));
      allBlank &&= isBlank(average);
    });
    return { spectrum, isBlank: allBlank, lines, record: lastRecordOf(calibrations[calibrations.length - 1]) };
  }

  #calibrations(polarizations: "chosen" | "all") {
    return this.#scans.flatMap((scan) => scan.calibrations(polarizations));
  }

  #joined(quantity: "tsys" | "exposure" | "delta_freq"): Float64Array {
    return Float64Array.from(this.#scans.flatMap((scan) => [...scan[quantity]]));
  }
}
