// Where a switched spectrum's system temperature comes from, and how it reaches the units that were asked for.
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { requireWord } from "../support/arguments";
import { UserError } from "../support/user-error";
import { levelOverStep } from "./arithmetic/formulas";
import { calibrationSequence, measureVane } from "./loads";
import { scaled, type Measurement } from "./measurement";
import type { SwitchedOptions } from "./options";
import { viewOf } from "./arithmetic/rows";
import { ScanRows, requireSameChannels, type Phase } from "./scan-rows";
import { findScanFor, type Observation } from "./scan-search";
import { warnIfRetuned } from "./setup-checks";
import { PowerReader, hasStoredTsys } from "./total-power";
import {
  INTENSITY_UNITS,
  atmosphereFactor,
  describeConversion,
  efficienciesUsed,
  unitFactor,
  type UnitConversionOptions,
  type IntensityUnit,
  type Sightline,
} from "./arithmetic/units";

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
  readonly used: UnitConversionOptions;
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

  readerOf(rows: ScanRows): PowerReader {
    const { tcal, vane, useflag, skipflag } = this.options;
    const settings = { tcal: vane === undefined ? tcal : undefined, useflag, skipflag };
    return new PowerReader(rows, { ...settings, isPower: true, watchesDiode: true }, this.observation.reporter);
  }

  /** The total power of a phase whose Tsys scales or weights the result. It is unusable if that Tsys is. */
  reference(reader: PowerReader, phase: Phase): Measurement {
    return reader.requireTsys(this.withTsys(reader.power(phase)), !this.tsysSource.measure);
  }

  /** The total power with the system temperature that calibration is to use. */
  withTsys(power: Measurement): Measurement {
    const { measure } = this.tsysSource;
    return measure && !power.isUnusable ? { ...power, tsys: measure(power) } : power;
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
      if (load.isUnusable) {
        throw new UserError(
          `Vane scan ${vane} has no usable integration for fdnum=${rows.selection.fdnum}.`,
          "Give another vane scan, or tsys=.",
        );
      }
      requireSameChannels(rows, load.rows);
      warnIfRetuned(rows, load.rows, observation.reporter);
      return {
        scale: "Ta*",
        measure: ({ samples }) => load.tcal * levelOverStep(viewOf(samples.row), load.data),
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
    if (tsys === undefined) return rows.hasDiode ? { scale: "Ta" } : this.storedTsysSource();
    if (!rows.hasDiode) return { scale: "Ta", measure: () => tsys };
    return { scale: "Ta", measure: ({ record }) => tsys * atmosphereFactor(this.sightline(record), options) };
  }

  private storedTsysSource(): TsysSource {
    if (!hasStoredTsys(this.rows)) return { scale: undefined, measure: () => 1 };
    this.observation.reporter.warn("These data have no noise diode, so the TSYS stored in the file is used.");
    return { scale: "Ta" };
  }

  private acceptRatio(allowed: boolean): void {
    const remedy = "Give tsys=, or a load scan with vane= or calseq=.";
    if (!allowed || (this.options.units ?? "Ta") !== "Ta") {
      throw new UserError(`${this.rows.name} has no noise diode, so its system temperature is unknown.`, remedy);
    }
    // It names no scan, so that a loop over scans repeats it word for word, and it is shown once.
    this.observation.reporter.warn(
      `With no noise diode Tsys is unknown, so the result is (sig - ref)/ref, not kelvins. ${remedy}`,
    );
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
