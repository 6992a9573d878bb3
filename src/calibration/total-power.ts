import { checkedFlagChoice, type FlagChoice } from "../sdfits/flags/rule";
import { bigEndianSampleFault, headerFault, type RowChecks, type RowFault } from "../sdfits/row-quality";
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import type { Reporter } from "../support/reporter";
import { diodeTsysK, faintestDiodeStep, type DiodeMix } from "./arithmetic/formulas";
import { rejected, type Measurement } from "./measurement";
import { isInCounts, isSubreflectorMoving } from "./observing-mode";
import { RowReader } from "./arithmetic/row-reader";
import { withRows } from "./arithmetic/rows";
import type { Phase, ScanRows } from "./scan-rows";
import { blankZeroRuns, checksFor, confirmedFault } from "./screening";

type Column = ArrayLike<number>;

/** The Tsys that raw files hold, and that stands in where none can be measured. */
const PLACEHOLDER_TSYS_K = 1;

export interface PowerSettings extends FlagChoice {
  /** K, instead of the header's. */
  readonly tcal?: number;
  /** The rows are divided by one another or by a load, so they must be total powers whatever their header says. */
  readonly isPower?: boolean;
  /** Warn if the noise diode gives no believable Tsys. Leave it out if that Tsys will not be used. */
  readonly watchesDiode?: boolean;
}

/** Anything above the placeholder was measured, as in total power that was kept. */
export function hasStoredTsys({ source, records }: ScanRows): boolean {
  const stored = source.field("tsys");
  return records.some((record) => stored[record] > PLACEHOLDER_TSYS_K);
}

/** Reads the phases of one scan, IF, feed and polarization as total power. A phase with a bad row comes back blank. */
export class PowerReader {
  private readonly reader: RowReader;
  private readonly columns: Record<"tcal" | "tsys" | "exposure" | "duration" | "resolution", Column>;
  private readonly checks: RowChecks;
  private readonly givenTcalK: number | undefined;
  private readonly isPower: boolean;
  private readonly isCross: boolean;
  private readonly hasExposures: boolean;
  private readonly hasStoredTsys: boolean;
  /** What `screen` found in the rows just read, until `unlessBad` takes it. */
  private sampleFault: RowFault | undefined;

  constructor(
    readonly rows: ScanRows,
    private readonly settings: PowerSettings,
    private readonly reporter: Reporter,
  ) {
    const { source, records } = rows;
    const { useflag, skipflag } = settings;
    this.reader = new RowReader(
      source,
      rows.channelCount,
      checkedFlagChoice({ useflag, skipflag }),
      this.screen.bind(this),
    );
    this.columns = {
      tcal: source.field("mean_tcal"),
      tsys: source.field("tsys"),
      exposure: source.field("exposure"),
      duration: source.field("duration"),
      resolution: source.field("frequency_resolution"),
    };
    this.givenTcalK = settings.tcal;
    this.isCross = isCrossPolarization(source.texts("polarization")[records[0]]);
    this.isPower = settings.isPower ?? (rows.hasDiode && isInCounts(source, records[0]));
    this.checks = checksFor(source, records[0], this.isPower);
    this.hasExposures = records.some((record) => this.columns.exposure[record] > 0);
    this.hasStoredTsys = !rows.hasDiode && hasStoredTsys(rows);
  }

  /** One record as it is stored. */
  raw(record: number): Measurement {
    const { tcal, duration, resolution } = this.columns;
    const measurement = {
      samples: { row: this.reader.read(record), scale: 1 },
      record,
      tsys: this.storedTsysK(record),
      mean_tcal: tcal[record],
      exposure: this.exposureS(record),
      duration: duration[record],
      frequency_resolution: resolution[record],
    };
    return this.unlessBad(measurement, record);
  }

  /** The mean of the two diode states with their Tsys, which is not checked here; without a diode, the one record. */
  power({ off, on }: Phase, mix: DiodeMix = "totalPower"): Measurement {
    if (on === undefined) return this.raw(off);
    const { tcal, duration, resolution } = this.columns;
    const { row, offOverStep } = this.reader.readDiodePair(off, on, mix);
    const mean_tcal = this.givenTcalK ?? tcal[off];
    const measurement = {
      samples: { row, scale: 1 },
      record: off,
      tsys: diodeTsysK(offOverStep, mean_tcal),
      mean_tcal,
      exposure: this.exposureS(off) + this.exposureS(on),
      duration: duration[off] + duration[on],
      frequency_resolution: resolution[off],
    };
    return this.unlessBad(measurement, on);
  }

  /** A total power whose Tsys is to scale or weight the result. `isFromDiode` is false if that Tsys was replaced. */
  requireTsys(power: Measurement, isFromDiode = true): Measurement {
    if (power.isUnusable) return power;
    const hasDiodeTsys = isFromDiode && this.rows.hasDiode;
    const fault = this.tsysFault(power, hasDiodeTsys);
    if (fault) return rejected(power, fault, this.rows);
    if (hasDiodeTsys && this.isDiodeFaint(power)) {
      this.warnOfDiode(
        `${this.rows.name}: in some integrations the noise diode adds no power, so Tsys is unknown there and the ` +
          "scale is wrong. Flag them, or give tsys=.",
      );
    }
    return power;
  }

  /**
   * Reads phases whose counts are the result, and whose Tsys only weights them. If none has a believable Tsys the
   * counts are still good, so all of them are kept, with the placeholder.
   */
  countsOf(phases: readonly Phase[], mix?: DiodeMix): (phase: Phase) => Measurement {
    const isDoubtful = (power: Measurement) =>
      this.tsysFault(power, this.rows.hasDiode) !== undefined || (this.rows.hasDiode && this.isDiodeFaint(power));
    const findTsysUnknown = () => {
      const powers = phases.map((phase) => withRows(() => this.power(phase))).filter((power) => !power.isUnusable);
      return powers.every(isDoubtful) && powers.some((power) => this.tsysFault(power, this.rows.hasDiode));
    };
    let isTsysUnknown: boolean | undefined;
    return (phase) => {
      const power = this.power(phase, mix);
      if (power.isUnusable || !isDoubtful(power)) return power;
      if (!(isTsysUnknown ??= findTsysUnknown())) return this.requireTsys(power);
      this.warnOfPlaceholder(power.mean_tcal);
      return { ...power, tsys: PLACEHOLDER_TSYS_K };
    };
  }

  /**
   * A negative Tsys is genuine in a cross-polarization, and while the subreflector moves, when the sky changes between
   * the diode's states. Neither scales a temperature, so as in GBTIDL it may serve as a weight.
   */
  private tsysFault({ tsys, mean_tcal, record }: Measurement, isFromDiode: boolean): RowFault | undefined {
    if (tsys < 0 && (this.isCross || isSubreflectorMoving(this.rows.source, record))) return undefined;
    return headerFault({ tsys, mean_tcal }, { tsys: true, tcal: isFromDiode });
  }

  private isDiodeFaint({ tsys, mean_tcal, frequency_resolution, record }: Measurement): boolean {
    const offOverStep = tsys / mean_tcal - 0.5;
    const bandwidthHz = frequency_resolution * this.rows.channelCount;
    return offOverStep * faintestDiodeStep(bandwidthHz, this.columns.exposure[record]) > 1;
  }

  /** Among measured values a placeholder would take nearly all the weight, so there it counts as unknown. */
  private storedTsysK(record: number): number {
    const tsysK = this.columns.tsys[record];
    if (this.hasStoredTsys) return tsysK === PLACEHOLDER_TSYS_K ? NaN : tsysK;
    return tsysK > 0 ? tsysK : PLACEHOLDER_TSYS_K;
  }

  private exposureS(record: number): number {
    return this.hasExposures ? this.columns.exposure[record] : 0;
  }

  /** Sees the rows of one phase as they were read, before any arithmetic. */
  private screen(records: readonly number[], stored: readonly Uint8Array[]): void {
    for (let i = 0; i < records.length; i++) {
      if (!bigEndianSampleFault(stored[i], this.checks)) continue;
      const { source } = this.rows;
      const { useflag, skipflag } = this.settings;
      const samples = source.readSpectrum(records[i], { useflag, skipflag }).data;
      const fault = confirmedFault(source, records[i], samples, this.isPower);
      // A row that the user has flagged explains the loss of its partner too.
      if (fault === "blank" || !this.sampleFault) this.sampleFault = fault;
    }
    if (!this.sampleFault && this.isPower && !this.isCross && blankZeroRuns(stored)) {
      this.reporter.warn(`${this.rows.name}: some integrations hold a run of zeros. Those channels were blanked.`);
    }
  }

  private unlessBad(measurement: Measurement, otherRecord: number): Measurement {
    const { exposure } = this.columns;
    const shortestS = Math.min(exposure[measurement.record], exposure[otherRecord]);
    const fault = this.sampleFault ?? headerFault({ exposure: shortestS }, { exposure: this.hasExposures });
    this.sampleFault = undefined;
    if (fault) return rejected(measurement, fault, this.rows);
    if (!this.hasExposures) this.reporter.warn("These data have no exposure; 1 s is assumed for each integration.");
    return measurement;
  }

  private warnOfPlaceholder(tcalK: number): void {
    const { name, hasDiode } = this.rows;
    const placeholder = "so Tsys is unknown; the 1 K shown is a placeholder.";
    if (!hasDiode) this.warnOfDiode(`${name} has no positive TSYS there, ${placeholder}`);
    else if (tcalK > 0) this.warnOfDiode(`${name}: the noise diode adds no power, ${placeholder}`);
    else this.warnOfDiode(`${name} has no diode temperature (TCAL is ${tcalK}), ${placeholder} Give tcal=.`);
  }

  private warnOfDiode(message: string): void {
    if (this.settings.watchesDiode) this.reporter.warn(message);
  }
}
