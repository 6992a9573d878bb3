import type { DataSetFlags } from "../sdfits/flags/data-set-flags";
import { openRecords } from "../sdfits/read/open-records";
import type { RecordHolder, RecordSource } from "../sdfits/record-source";
import { summaryRows, type SummaryRow } from "../sdfits/listings/summary";
import { Spectrum } from "../spectrum/spectrum";
import { asReporter, checkedOptions, requireWord } from "../support/arguments";
import { defaultReporter, type Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import type { ModeMaker } from "./calibration";
import { diodeTemperature, type DiodeTemperature } from "./diode-temperature";
import { CALSEQ_METHODS, calibrationSequence, vaneTsys, type CalseqResult, type VaneResult } from "./loads";
import { mapBlock } from "./maps/map-block";
import { frequencySwitchMode } from "./modes/frequency-switch";
import { beamSwitchMode, nodMode } from "./modes/nod";
import { positionSwitchMode, signalAndReferenceMode } from "./modes/position-switch";
import { spectrumReferenceMode, type SpectrumReferenceOptions } from "./modes/spectrum-reference";
import { subBeamNodMode } from "./modes/sub-beam-nod";
import { totalPowerMode } from "./modes/total-power";
import { checkedModeOptions, listOf } from "./options";
import type * as Options from "./options";
import type { ScanBlock } from "./results/scan-block";
import { scanBlock, usableOf, type ListOptions } from "./results/scan-list";
import { distinctValues, matchingRecords } from "./scan-rows";
import { findScan, type Observation } from "./scan-search";

/** Passes each warning on once, however many polarizations or passes over the data give rise to it. */
function sayingEachOnce(reporter: Reporter): Reporter {
  const said = new Set<string>();
  return {
    warn(message) {
      if (!said.has(message)) reporter.warn(message);
      said.add(message);
    },
    progress: (label, done, total) => reporter.progress(label, done, total),
  };
}

/** The options of `new DataSet`. */
export interface DataSetOptions {
  /** Receives the warnings and the progress. By default they go to the prompt, or to Node's warnings. */
  readonly reporter?: Reporter;
}

/** An SDFITS file or directory, open for calibration. Any number can be open at once. Opening reads no spectra. */
export class DataSet implements RecordHolder {
  /** The absolute path of the file or directory. */
  readonly path: string;
  readonly #observation: Observation;

  /** A procedure passes `workspace.input.source`, and its console as the reporter. */
  constructor(data: string | RecordSource, options: DataSetOptions = {}) {
    const { reporter = defaultReporter } = checkedOptions("DataSet", options, { reporter: asReporter });
    const source = typeof data === "string" ? openRecords(data, { reporter }) : data;
    if (!source?.scans) throw new UserError("A data set needs data.", "Give the name of an SDFITS file or directory.");
    this.path = source.path;
    this.#observation = { source, reporter: sayingEachOnce(reporter) };
  }

  /** The flag rules, which are those of the .flag files and of the flag commands. */
  get flags(): Pick<DataSetFlags, "flagScans" | "flagRecords" | "unflag" | "list" | "ids"> {
    return this.#current().source.flags;
  }

  /** The records one by one, with their index columns. Functions such as `selectRecords` take the data set itself. */
  get recordSource(): RecordSource {
    return this.#current().source;
  }

  /** One row for each scan. */
  summary(): SummaryRow[] {
    return summaryRows(this.#observation.source);
  }

  /** One record as it is stored, with its flagged channels blanked. */
  getrec(record: number): Spectrum {
    return this.#current().source.readSpectrum(record);
  }

  /** Total power, in counts. */
  gettp(options: Options.TotalPowerOptions = {}): ScanBlock {
    return this.#block("gettp", options, totalPowerMode("totalPower"));
  }

  /** Half of the noise diode's deflection, in counts. */
  getcal(options: Options.DiodeDeflectionOptions = {}): ScanBlock {
    return this.#block("getcal", options, totalPowerMode("deflection"));
  }

  /** Position switching. Either scan of an OnOff or OffOn pair names it. */
  getps(options: Options.SwitchedOptions = {}): ScanBlock {
    return this.#block("getps", options, positionSwitchMode);
  }

  /** Any scans against `ref`, which is the number of a scan, or a spectrum of total power. */
  getsigref(options: Options.SigRefOptions | SpectrumReferenceOptions): ScanBlock {
    if (!(options?.ref instanceof Spectrum))
      return this.#block("getsigref", options as Options.SigRefOptions, signalAndReferenceMode);
    const { ref, ...others } = options;
    const checked = checkedModeOptions("getsigref", others);
    const observation = this.#current();
    const described = { ...checked, ref: `<spectrum of scan ${ref.scan_number}>` };
    return scanBlock(observation, "getsigref", spectrumReferenceMode(ref)(observation, checked), described);
  }

  /**
   * Map scans, to be taken integration by integration with `usableIntegrations`. It takes every polarization unless
   * `plnum` is given, and lists of feeds and IFs.
   */
  getmap(options: Options.MapCalibrationOptions): ScanBlock {
    return mapBlock(this.#current(), checkedModeOptions("getmap", options));
  }

  /** Frequency switching, folded unless `nofold` is given. */
  getfs(options: Options.FrequencySwitchOptions = {}): ScanBlock {
    return this.#block("getfs", options, frequencySwitchMode);
  }

  /** A nod between two feeds. Either scan of the pair names it. */
  getnod(options: Options.NodOptions = {}): ScanBlock {
    return this.#block("getnod", options, nodMode);
  }

  /** A nod that is also beam switched. */
  getbs(options: Options.BeamSwitchOptions = {}): ScanBlock {
    return this.#block("getbs", options, beamSwitchMode);
  }

  /** A nod of the subreflector within one scan. */
  subbeamnod(options: Options.SubBeamNodOptions = {}): ScanBlock {
    return this.#block("subbeamnod", options, subBeamNodMode({ asSnodka: false }));
  }

  /** A sub-beam nod as the observatory's script reduces it: as a whole, with the exposure of the signal alone. */
  snodka(options: Options.SnodkaOptions): ScanBlock {
    return this.#block("snodka", options, subBeamNodMode({ asSnodka: true }));
  }

  /** The system temperature of each feed, from a VANE scan and the SKY scan after it. */
  vanecal(given: Options.VaneOptions): VaneResult[] {
    const options = checkedModeOptions("vanecal", given);
    const observation = this.#current();
    const { ifnum, plnum, fdnum } = options;
    const scan = findScan(observation, options.scan, options);
    const records = matchingRecords(observation.source, scan, { ifnum, plnum });
    const feeds = fdnum ?? distinctValues(observation.source.numbers("fdnum"), records).sort((a, b) => a - b);
    const attempts = listOf(feeds).map(
      (feed) => () => vaneTsys(observation, scan, { ifnum, plnum, fdnum: feed }, options),
    );
    return usableOf(observation, attempts);
  }

  /** The gain and system temperature from a W-band calibration sequence. */
  calseq(given: Options.CalseqOptions): CalseqResult {
    const options = checkedModeOptions("calseq", given);
    const method = requireWord("method", options.method ?? "median", CALSEQ_METHODS);
    const scan = findScan(this.#current(), options.scan, options);
    return calibrationSequence(this.#observation, scan, options, { ...options, method });
  }

  /** The noise diode's temperature, from an observation of a flux calibrator. */
  gettcal(options: Options.DiodeTemperatureOptions): DiodeTemperature {
    return diodeTemperature(this.#current(), checkedModeOptions("gettcal", options));
  }

  /** Lets go of the files until they are next needed. */
  close(): void {
    this.#observation.source.close();
  }

  #block<O extends ListOptions>(name: Options.ModeName, given: O, makeMode: ModeMaker<O>): ScanBlock {
    const options = checkedModeOptions(name, given);
    const observation = this.#current();
    return scanBlock(observation, name, makeMode(observation, options), options);
  }

  /** With whatever has been flagged meanwhile, by a command or another program. */
  #current(): Observation {
    this.#observation.source.flags.refresh();
    return this.#observation;
  }
}
