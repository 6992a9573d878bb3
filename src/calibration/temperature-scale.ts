// Where a switched spectrum's system temperature comes from, and how it reaches the units that were asked for.
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { INTENSITY_UNITS, type ConversionTerms, type IntensityUnit } from "../spectrum/intensity-units";
import { requireWord } from "../support/arguments";
import { UserError } from "../support/user-error";
import { levelOverStep } from "./arithmetic/formulas";
import { calibrationSequence, measureVane } from "./loads";
import { difference, scaled, type Measurement } from "./measurement";
import { listOf, type SwitchedOptions } from "./options";
import { evaluate, viewOf } from "./arithmetic/rows";
import { ScanRows, requireSameChannels, type Phase } from "./scan-rows";
import { findScanFor, type Observation } from "./scan-search";
import { warnIfRetuned } from "./setup-checks";
import { PowerReader, hasStoredTsys } from "./total-power";
import type { BeamOrder } from "./scale/beam-values";
import { FluxScale } from "./scale/flux-scale";
import { RecordSightline, type Sightline } from "./scale/sightline";
import { givenTcal, tsysShape, type GivenTcal } from "./scale/given-tcal";
import { bandTcal } from "./tcal/band-tcal";

export type ScaleOptions = Omit<SwitchedOptions, "fdnum"> & BeamOrder;

interface ScaleSettings {
  /** Only getsigref may go on without a system temperature. */
  readonly allowRatio?: boolean;
  /** The rows whose time and elevation convert the result, if they are not the reference's. */
  readonly signal?: ScanRows;
  /** The phases that are off the source, if not all of the rows are. */
  readonly referencePhases?: (sigState: number) => readonly Phase[];
}

/** The system temperature of a total power, and the scale it stands on: none if it is only a placeholder. */
interface TsysSource {
  readonly scale: IntensityUnit | undefined;
  readonly measure?: (power: Measurement) => number;
  readonly description?: string;
}

export class TemperatureScale {
  /** Undefined if the result is the bare ratio (sig − ref) / ref. */
  readonly units: IntensityUnit | undefined;
  /** For the first integration. */
  readonly used: Partial<ConversionTerms>;
  /** What the result's history should say of its scale. */
  readonly notes: readonly string[];
  private readonly tsysSource: TsysSource;
  private readonly fluxScale: FluxScale;
  private readonly tcal: GivenTcal | undefined;
  /** By signal state, since each has frequencies of its own. */
  private readonly tsysShapes = new Map<number, Float64Array>();

  /** `rows` are those of the reference. */
  constructor(
    private readonly observation: Observation,
    private readonly rows: ScanRows,
    private readonly options: ScaleOptions,
    private readonly settings: ScaleSettings = {},
  ) {
    this.fluxScale = new FluxScale(options, observation.reporter);
    this.tcal = givenTcal(rows, options, observation.reporter);
    const { scale: from, description } = (this.tsysSource = this.chooseTsysSource());
    if (!from) this.acceptRatio(settings.allowRatio ?? false);
    const to = options.units === undefined ? from : requireWord("units", options.units, INTENSITY_UNITS);
    this.units = from && to;
    const conversion =
      from && to && from !== to ? this.fluxScale.announce(from, to, this.firstSightline()) : undefined;
    this.used = conversion?.terms ?? {};
    const diode =
      this.tcal?.origin &&
      `Tcal against frequency from ${this.tcal.origin}, ${this.tcal.meanK.toFixed(4)} K on average`;
    this.notes = [description, diode, conversion?.note].filter((note) => typeof note === "string");
    this.warnOfUnusedKeywords();
    this.warnOfCrossPolarization();
  }

  readerOf(rows: ScanRows): PowerReader {
    const { vane, useflag, skipflag } = this.options;
    const settings = { tcal: vane === undefined ? this.tcal?.meanK : undefined, useflag, skipflag };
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

  /** Tsys · (sig − ref) / ref. With Tcal against frequency, Tsys is the reference's in each channel. */
  difference(sig: Measurement, ref: Measurement, sideTsysK?: readonly number[]): Measurement {
    const result = difference(sig, ref, sideTsysK);
    if (!this.tcal?.curves || result.isUnusable) return result;
    const shape = this.tsysShapeFor(ref.record, this.tcal.curves);
    const row = evaluate(result.samples);
    if (!row) return result;
    const samples = viewOf(row);
    for (let i = 0; i < samples.length; i++) samples[i] *= shape[i];
    return { ...result, samples: { row, scale: 1 } };
  }

  convert(measurement: Measurement): Measurement {
    const from = this.tsysSource.scale;
    if (!from || !this.units || from === this.units) return measurement;
    return scaled(measurement, this.fluxScale.factor(from, this.units, this.sightline(measurement.record)));
  }

  private tsysShapeFor(record: number, curves: NonNullable<GivenTcal["curves"]>): Float64Array {
    const { rows, observation } = this;
    const sigState = observation.source.value("sig_state", record);
    let shape = this.tsysShapes.get(sigState);
    if (!shape) {
      const phases =
        this.settings.referencePhases?.(sigState) ?? rows.phases.filter((phase) => phase.sigState === sigState);
      const tcal = bandTcal(curves, rows.source.header(phases[0].off), rows.channelCount, observation.reporter);
      shape = tsysShape(this.readerOf(rows), phases, tcal);
      this.tsysShapes.set(sigState, shape);
    }
    return shape;
  }

  /** Of the first integration that is calibrated and has an elevation. */
  private firstSightline(): Sightline {
    const { phases, records, source } = this.settings.signal ?? this.rows;
    const wanted = this.options.intnum === undefined ? undefined : listOf(this.options.intnum);
    const first = phases.find(
      ({ integration, off }) => (wanted?.includes(integration) ?? true) && source.value("elevation", off) > 0,
    );
    return this.sightline(first?.off ?? records[0]);
  }

  private sightline(record: number): Sightline {
    return new RecordSightline(this.observation.source, record);
  }

  private chooseTsysSource(): TsysSource {
    const { observation, rows, options } = this;
    const { tsys, vane, calseq } = options;
    if ([tsys, vane, calseq].filter((given) => given !== undefined).length > 1) {
      throw new UserError("tsys, vane and calseq each set the system temperature.", "Give only one of them.");
    }
    if (this.tcal?.curves && ((tsys ?? vane ?? calseq) !== undefined || !rows.hasDiode)) {
      throw new UserError(
        "Tcal against frequency is only for a calibration by the noise diode.",
        "Leave out tcal=, or else tsys=, vane= and calseq=.",
      );
    }
    const loadSettings = { ...options, tcal: this.tcal?.meanK, intnum: undefined, method: undefined };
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
    return { scale: "Ta", measure: ({ record }) => tsys * this.fluxScale.atmosphereFactor(this.sightline(record)) };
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
    const { hasForecast, isObservatory } = this.fluxScale;
    const seesAtmosphere =
      used.tau !== undefined ||
      (tsys !== undefined && rows.hasDiode) ||
      (vaneNeedsLoad && (tatm !== undefined || hasForecast));
    const usesForecast = (seesAtmosphere && options.tau === undefined) || (vaneNeedsLoad && tatm === undefined);
    const usesAperture = used.ap_eff !== undefined || (used.beam_eff !== undefined && options.beam_eff === undefined);
    const isUsed = {
      tau: seesAtmosphere,
      weather: usesForecast,
      forecast: usesForecast || !options.forecast,
      ap_eff: usesAperture || (isObservatory && seesAtmosphere),
      surface_error: usesAperture,
      beam_eff: used.beam_eff !== undefined,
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
