import type { Alignment } from "../../spectrum/averaging/alignment";
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import type { Calibration } from "../calibration";
import { joinedAverage, joinedIntegrations, type CallPart, type TimeAverageOptions } from "./joined-average";
import type { Scan } from "./scan";
import { isBlank } from "./scan-average";
import type { ScanRequest } from "./scan-request";
import { ScanSequence } from "./scan-sequence";
import { summaryLines } from "./summary-line";
import { timeAverage, type ScanAverageOptions } from "./time-average";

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

/** The scans of a call, in order: `block[0]`, `block.length` and `for (const scan of block)` work. More can be added. */
export class ScanBlock extends ScanSequence {
  readonly #request: ScanRequest;

  /** @internal */
  constructor(request: ScanRequest, scans: readonly Scan[]) {
    super(scans);
    this.#request = request;
  }

  /** Another block of the same scans, which can be added to without changing this one. */
  copy(): ScanBlock {
    return new (this.constructor as typeof ScanBlock)(this.#request, this.#scans);
  }

  /** The number of each scan. */
  get scan(): number[] {
    return this.#scans.map(({ scan }) => scan);
  }

  /** The IF that all the scans share. */
  get ifnum(): number {
    return this.#shared("ifnum");
  }

  /** The feed that all the scans share. */
  get fdnum(): number {
    return this.#shared("fdnum");
  }

  /** The number of channels that all the scans share. */
  get nchan(): number {
    return this.#shared("nchan");
  }

  /** The `plnum` of each polarization that any of the scans covers. */
  get pols(): number[] {
    return [...new Set(this.#scans.flatMap(({ pols }) => pols))];
  }

  /** How many polarizations `pols` lists. */
  get npol(): number {
    return this.pols.length;
  }

  /** The sum of the scans' `nrows`. */
  get nrows(): number {
    return this.#scans.reduce((sum, { nrows }) => sum + nrows, 0);
  }

  /** Calibrates every scan now, with the flags as they are, and renews `tsys` and `exposure`. */
  calibrate(): this {
    for (const scan of this) scan.calibrate();
    return this;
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
    return joinedIntegrations(this.#parts("chosen"));
  }

  /** Every calibrated integration that is not blank, one at a time. A warning counts the others. */
  usableIntegrations(): Generator<Spectrum> {
    return joinedIntegrations(this.#parts("chosen"), { skipBlank: true });
  }

  /** The mean over all scans and integrations, of the polarizations that were chosen. */
  timeaverage(options: TimeAverageOptions = {}): Spectrum {
    return joinedAverage(this.#parts("chosen"), options);
  }

  /** For each integration of each scan, the mean of its polarizations. */
  polaverage(options: ScanAverageOptions = {}): Spectrum[] {
    return this.#scans.flatMap((scan) => scan.polaverage(options));
  }

  /** The mean over all scans, integrations and polarizations. */
  finalspectrum(options: ScanAverageOptions = {}): Spectrum {
    return joinedAverage(this.#parts("all"), options);
  }

  /** True if these are frequency-switched scans and every one is folded. */
  get isFolded(): boolean {
    return this.#calibrations("chosen").every(({ folded }) => folded);
  }

  /** The time average together with GBTIDL's summary lines, for a get command of your own. */
  reduce(align?: Alignment): Reduction {
    const parts = this.#parts("chosen");
    if (parts.length !== 1)
      throw new UserError("reduce needs the scans of one call.", "Use timeaverage for this block.");
    const [{ request, calibrations }] = parts;
    const { mode, eqweight } = request;
    const lines: string[] = [];
    let allBlank = true;
    const spectrum = timeAverage(request, calibrations, { align }, (average) => {
      lines.push(...summaryLines(average, mode, eqweight));
      allBlank &&= isBlank(average);
    });
    return { spectrum, isBlank: allBlank, lines, record: lastRecordOf(calibrations[calibrations.length - 1]) };
  }

  get #scans(): Scan[] {
    return [...this];
  }

  #parts(polarizations: "chosen" | "all"): CallPart[] {
    const parts: { request: ScanRequest; calibrations: Calibration[] }[] = [];
    for (const scan of this) {
      if (parts.at(-1)?.request !== scan.request) parts.push({ request: scan.request, calibrations: [] });
      parts[parts.length - 1].calibrations.push(...scan.calibrations(polarizations));
    }
    return parts;
  }

  #shared(name: "ifnum" | "fdnum" | "nchan"): number {
    const values = [...new Set(this.#scans.map((scan) => scan[name]))];
    if (values.length === 1) return values[0];
    throw new UserError(`The block has ${values.length} values of ${name}.`, `Ask one scan, as in block[0].${name}.`);
  }

  #calibrations(polarizations: "chosen" | "all") {
    return this.#scans.flatMap((scan) => scan.calibrations(polarizations));
  }

  #joined(quantity: "tsys" | "exposure" | "delta_freq"): Float64Array {
    return Float64Array.from(this.#scans.flatMap((scan) => [...scan[quantity]]));
  }
}
