// gettcal: the noise diode's temperature, from an observation of a source of known flux density.
import { channelFrequencyHz } from "../spectrum/axis";
import { Spectrum } from "../spectrum/spectrum";
import { UserError } from "../support/user-error";
import { reportFaults } from "./faults";
import { calibratorSpectrum } from "./arithmetic/flux-calibrators";
import { centralMean, type DiodeMix } from "./arithmetic/formulas";
import { keep } from "./measurement";
import { meanOf, weighing } from "./measurement-sum";
import { onAndOffScans } from "./modes/position-switch";
import type { DiodeTemperatureOptions } from "./options";
import { ScanRows, phasesOf, requireSameChannels, type Phase } from "./scan-rows";
import { findScan, findScanFor, type Observation } from "./scan-search";
import { PowerReader } from "./total-power";
import { FluxScale } from "./scale/flux-scale";

/** Laboratory values of Tcal err by tens of percent. */
const BELIEVABLE_TCAL_FACTOR = 2;

/** What `gettcal` measured of the noise diode. */
export interface DiodeTemperature {
  /** The diode's temperature in K, over the central 80% of the band. */
  readonly tcal: number;
  /** The diode's temperature in K that the header gives. */
  readonly headerTcal: number;
  /** The calibrator's flux density in Jy, at the centre of the band. */
  readonly flux: number;
  /** The zenith opacity that was used. */
  readonly tau: number;
  /** The aperture efficiency that was used. */
  readonly ap_eff: number;
  /** The diode's temperature in each channel, in K. */
  readonly spectrum: Spectrum;
}

/** Tcal = Ta · (diode on − diode off) / (on source − off source), with Ta what the calibrator must give. */
export function diodeTemperature(observation: Observation, options: DiodeTemperatureOptions): DiodeTemperature {
  const { source, reporter } = observation;
  const found = findScan(observation, options.scan, options);
  const [on, off] =
    options.ref === undefined
      ? onAndOffScans(observation, found, options.file)
      : [found, findScanFor(observation, options.ref, found)];
  const sigRows = new ScanRows(source, on, options);
  const refRows = new ScanRows(source, off, sigRows.selection);
  requireSameChannels(sigRows, refRows);
  if (!sigRows.hasDiode || !refRows.hasDiode) {
    throw new UserError(`The noise diode did not fire in scans ${on.scan} and ${off.scan}.`, "Use vanecal or calseq.");
  }
  // The header's Tcal is what is in doubt; any constant gives the same weights.
  const { useflag, skipflag } = options;
  const mean = (rows: ScanRows, mix: DiodeMix) => {
    const reader = new PowerReader(rows, { useflag, skipflag, tcal: 1, isPower: true, watchesDiode: true }, reporter);
    const phases = phasesOf(rows, options.intnum, reporter, rows.sigStates.slice(0, 1));
    const powerOf =
      rows === sigRows ? reader.countsOf(phases) : (phase: Phase) => reader.requireTsys(reader.power(phase, mix));
    return keep(() => meanOf(rows, weighing(options.eqweight), phases, powerOf));
  };
  const sig = mean(sigRows, "totalPower");
  const ref = mean(refRows, "totalPower");
  const halfStep = mean(refRows, "deflection");
  reportFaults([...(sig.faults ?? []), ...(ref.faults ?? [])], reporter);
  const header = source.header(sig.record);
  const { flux, name = header.source } = options;
  const fluxAt = flux === undefined ? calibratorSpectrum(name, header.center_frequency) : () => flux;
  const fluxScale = new FluxScale(options, reporter);
  const kelvinPerJy = fluxScale.factor("Jy", "Ta", header);
  const excess = (i: number) => sig.data[i] - ref.data[i];
  const scaledStep = (i: number) => kelvinPerJy * fluxAt(channelFrequencyHz(header, i)) * 2 * halfStep.data[i];
  const whereBoth = (valueAt: (i: number) => number) => (i: number) => valueAt(i) + 0 * (excess(i) + halfStep.data[i]);
  const tcal = centralMean(sig.data.length, whereBoth(scaledStep)) / centralMean(sig.data.length, whereBoth(excess));
  if (!(tcal > 0 && tcal < Infinity)) {
    throw new UserError(
      `Scan ${on.scan} is no brighter than scan ${off.scan}, or is blank.`,
      "Check which is on the source.",
    );
  }
  if (header.mean_tcal > 0 && Math.abs(Math.log(tcal / header.mean_tcal)) > Math.log(BELIEVABLE_TCAL_FACTOR)) {
    reporter.warn(
      `Tcal comes out ${(tcal / header.mean_tcal).toPrecision(3)} times the header's. ` +
        `Check that scan ${on.scan} was on ${name} and scan ${off.scan} off it.`,
    );
  }
  const { terms, note } = fluxScale.announce("Jy", "Ta", header);
  const spectrum = new Spectrum(
    sig.data.map((_, i) => scaledStep(i) / excess(i)),
    {
      ...header,
      units: "Ta",
      mean_tcal: tcal,
      tsys: ref.tsys * tcal,
      exposure: ref.exposure,
      history: [`Tcal from ${name}: ${note}`],
    },
  );
  const { tau = NaN, ap_eff = NaN } = terms;
  return { tcal, headerTcal: header.mean_tcal, flux: fluxAt(header.center_frequency), tau, ap_eff, spectrum };
}
