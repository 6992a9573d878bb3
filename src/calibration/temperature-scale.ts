// Where a switched spectrum's system temperature comes from, and how it reaches the units that were asked for.
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { requireWord } from "../support/arguments";
import { UserError } from "../support/user-error";
import { levelOverStep } from "./formulas";
import { calibrationSequence, measureVane } from "./loads";
import { scaled, type Measurement } from "./measurement";
import type { SwitchedOptions } from "./options";
import { viewOf } from "./rows";
import { ScanRows, requireSameChannels } from "./scan-rows";
import { findScanFor, type Observation } from "./scan-search";
import { warnIfRetuned } from "./setup-checks";
import { PowerReader } from "./total-power";
import {
  INTENSITY_UNITS,
  atmosphereFactor,
  describeConversion,
  efficienciesUsed,
  unitFactor,
  type Efficiencies,
  type IntensityUnit,
  type Sightline,
} from "./units";

export type ScaleOptions = Omit<SwitchedOptions, "fdnum">;

/** The system temperature of a total power, and the scale it stands on: none if it is only a placeholder. */
interface TsysSource {
  readonly scale: IntensityUnit | undefined;
  readonly measure?: (power: Measurement) => number;
  readonly description?: string;
}

export class TemperatureScale {
  /** Undefined if the result is the bare ratio (sig − ref) / ref. */
  readonly units: IntensityUnit | undefined;
  readonly used: Efficiencies;
  /** What the result's history should say of its scale. */
  readonly notes: readonly string[];
  private readonly tsysSource: TsysSource;

  /** `rows` are those of the reference. Only getsigref may go on without a system temperature. */
  constructor(
    private readonly observation: Observation,
    private readonly rows: ScanRows,
    private readonly options: ScaleOptions,
    { allowRatio = false } = {},
  ) {
    const { scale: from, description } = (this.tsysSource = this.chooseTsysSource());
    if (!from) this.acceptRatio(allowRatio);
    const to = options.units === undefined ? from : requireWord("units", options.units, INTENSITY_UNITS);
    this.units = from && to;
    this.used = from && to ? efficienciesUsed(from, to, this.sightline(rows.records[0]), options) : {};
    const conversion = from && to && from !== to && describeConversion(from, to, this.used, options);
    this.notes = [description, conversion].filter((note) => typeof note === "string");
    this.warnOfUnusedKeywords();
    this.warnOfCrossPolarization();
  }

  /** A reader that warns of a dead noise diode only if the result depends on it. */
  readerOf(rows: ScanRows, { isSignal = false } = {}): PowerReader {
    const { tcal, vane, useflag, skipflag } = this.options;
    const reporter = isSignal || this.tsysSource.measure ? undefined : this.observation.reporter;
    return new PowerReader(rows, { tcal: vane === undefined ? tcal : undefined, useflag, skipflag }, reporter);
  }

  /** The total power with the system temperature that calibration is to use. */
  withTsys(power: Measurement): Measurement {
    const { measure } = this.tsysSource;
    return measure ? { ...power, tsys: measure(power) } : power;
  }

  /** The signal's own Tsys for the summary line, unless the reference's has replaced it. */
  signalTsysK(sig: Measurement, ref: Measurement): number {
    return this.tsysSource.measure ? ref.tsys : sig.tsys;
  }

  convert(measurement: Measurement): Measurement {
    const from = this.tsysSource.scale;
    if (!from || !this.units || from === this.units) return measurement;
    return scaled(measurement, unitFactor(from, this.units, this.sightline(measurement.record), this.options));
  }

  private sightline(record: number): Sightline {
    const { source } = this.observation;
    return {
      scan_number: source.numbers("scan")[record],
      elevation: source.value("elevation", record),
      observed_frequency: source.value("observed_frequency", record),
    };
  }

  private chooseTsysSource(): TsysSource {
    const { observation, rows, options } = this;
    const { tsys, vane, calseq } = options;
    if ([tsys, vane, calseq].filter((given) => given !== undefined).length > 1) {
      throw new UserError("tsys, vane and calseq each set the system temperature.", "Give only one of them.");
    }
    const loadSettings = { ...options, intnum: undefined, method: undefined };
    if (vane !== undefined) {
      const load = measureVane(observation, findScanFor(observation, vane, rows.scan), rows.selection, loadSettings);
      requireSameChannels(rows, load.rows);
      warnIfRetuned(rows, load.rows, observation.reporter);
      return {
        scale: "Ta*",
        measure: ({ samples }) => positiveOrBlank(load.tcal * levelOverStep(viewOf(samples.row), load.data)),
        description: `Tsys from vane scan ${vane} with Tcal=${load.tcal.toFixed(2)} K`,
      };
    }
    if (calseq !== undefined) {
      const sequence = findScanFor(observation, calseq, rows.scan);
      const result = calibrationSequence(observation, sequence, rows.selection, loadSettings);
      warnIfRetuned(rows, new ScanRows(observation.source, sequence, rows.selection), observation.reporter);
      const loads = `Twarm=${result.twarm.toFixed(2)} K, Tcold=${result.tcold.toFixed(2)} K`;
      return { scale: "Ta", measure: () => result.tsys, description: `Tsys from calseq scan ${calseq} with ${loads}` };
    }
    if (tsys === undefined) return { scale: rows.hasDiode || this.hasStoredTsys() ? "Ta" : undefined };
    if (!rows.hasDiode) return { scale: "Ta", measure: () => tsys };
    return { scale: "Ta", measure: ({ record }) => tsys * atmosphereFactor(this.sightline(record), options) };
  }

  /** Raw files hold 1 K. Anything more was measured, as in total power that was kept. */
  private hasStoredTsys(): boolean {
    const stored = this.observation.source.field("tsys");
    if (!this.rows.records.every((record) => stored[record] > 1)) return false;
    this.observation.reporter.warn(`${this.rows.name} has no noise diode, so the TSYS stored in the file is used.`);
    return true;
  }

  private acceptRatio(allowed: boolean): void {
    const problem = `${this.rows.name} has no noise diode, so its system temperature is unknown.`;
    const remedy = "Give tsys=, or a load scan with vane= or calseq=.";
    if (!allowed || (this.options.units ?? "Ta") !== "Ta") throw new UserError(problem, remedy);
    this.observation.reporter.warn(`${problem} The result is (sig - ref)/ref, not kelvins. ${remedy}`);
  }

  private warnOfCrossPolarization(): void {
    const { source, reporter } = this.observation;
    const polarization = source.value("polarization", this.rows.records[0]);
    if (!isCrossPolarization(polarization)) return;
    reporter.warn(
      `plnum=${this.rows.selection.plnum} is ${polarization}, not a total power, so (sig - ref)/ref and its Tsys ` +
        "are no temperatures. Stokes calibration is not supported.",
    );
  }

  private warnOfUnusedKeywords(): void {
    const { options, used, rows } = this;
    if (options.quiet) return;
    const { tsys, vane, calseq, tatm } = options;
    const vaneNeedsLoad = vane !== undefined && options.tcal === undefined;
    const isUsed = {
      tau: used.tau !== undefined || (tsys !== undefined && rows.hasDiode) || (vaneNeedsLoad && tatm !== undefined),
      ap_eff: used.ap_eff !== undefined,
      tcal: vane !== undefined || rows.hasDiode,
      tatm: vaneNeedsLoad,
      twarm: vaneNeedsLoad || calseq !== undefined,
      tcold: calseq !== undefined,
    };
    for (const [name, needed] of Object.entries(isUsed)) {
      if (needed || options[name as keyof typeof isUsed] === undefined) continue;
      this.observation.reporter.warn(
        `${name} is ignored: it plays no part in this calibration to ${this.units ?? "a ratio"}.`,
      );
    }
  }
}

/** Sky that is as bright as the vane gives no system temperature; the integration is then dropped as blank. */
const positiveOrBlank = (tsysK: number) => (tsysK > 0 ? tsysK : NaN);
