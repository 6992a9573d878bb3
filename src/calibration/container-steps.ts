// The steps of calibration on whole spectra, for scripts that take them one at a time.
import { runningMean } from "../numeric/filters/running-mean";
import { sampleFault } from "../sdfits/row-quality";
import { isCrossPolarization } from "../spectrum/averaging/polarizations";
import { channelFrequencyHz } from "../spectrum/axis";
import { INTENSITY_UNITS, isIntensityUnit, type IntensityUnit } from "../spectrum/intensity-units";
import type { Spectrum } from "../spectrum/spectrum";
import { asStrictNumber, checkedOptions, requireNumber, requireWord } from "../support/arguments";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import {
  DIODE_MIXES,
  antennaTemperatureK,
  differenceExposureS,
  diodeTsysK,
  levelOverStep,
  mixDiodePhases,
  referenceWindow,
  type DiodeMix,
} from "./arithmetic/formulas";
import { FluxScale } from "./scale/flux-scale";
import { keywordCheck, type UnitConversionOptions } from "./options";

function requireSameLength(a: Spectrum, b: Spectrum): void {
  if (a.nchan === b.nchan && a.nchan > 0) return;
  throw new UserError(`The spectra have ${a.nchan} and ${b.nchan} channels.`, "Give two phases of one observation.");
}

/** Containers can hold anything on purpose, so these steps only warn of what the get commands would leave out. */
function warnOfZeroCounts(...phases: readonly Spectrum[]): void {
  const empty = phases.find(
    ({ units, data }) => units === "Counts" && sampleFault(data, { constant: true }) && data.includes(0),
  );
  if (!empty) return;
  defaultReporter.warn(`A phase of scan ${empty.scan_number} has zero counts throughout, so its result is wrong.`);
}

/** The two states of the diode as one spectrum, with their system temperature. */
export function combineDiodeStates(off: Spectrum, on: Spectrum, mix: DiodeMix, tcalK = off.mean_tcal): Spectrum {
  const checkedMix = requireWord("mix", mix, Object.keys(DIODE_MIXES) as DiodeMix[]);
  requireNumber("Tcal", tcalK);
  requireSameLength(off, on);
  warnOfZeroCounts(off, on);
  return off.with({
    tsys: diodeTsysK(levelOverStep(off.data, on.data), tcalK),
    data: mixDiodePhases(off.data, on.data, checkedMix),
    mean_tcal: tcalK,
    exposure: off.exposure + on.exposure,
    duration: off.duration + on.duration,
  });
}

/** The options of `withZenithTsys`. */
export interface ZenithTsysOptions {
  /** The system temperature at the zenith, in K. Without it the spectrum is left as it is. */
  readonly tsys?: number;
  /** The zenith opacity. By default it is that of `modelOpacity`. */
  readonly tau?: number;
}

/** Gives a total power a zenith Tsys, scaled by exp(tau / sin el) to its own elevation. */
export function withZenithTsys(power: Spectrum, options: ZenithTsysOptions): Spectrum {
  const { tsys, tau } = checkedOptions("withZenithTsys", options, { tsys: asStrictNumber(), tau: asStrictNumber() });
  if (tsys === undefined) return power;
  return power.with({ tsys: tsys * new FluxScale({ tau }, defaultReporter).atmosphereFactor(power) });
}

/**
 * Calibrates a signal against a reference as Tsys · (sig − ref) / ref, with the reference's Tsys. The reference is
 * first smoothed by a boxcar of `smoothWidth` channels. As in GBTIDL, the name of the units is left for the caller.
 */
export function calibrateAgainst(sig: Spectrum, ref: Spectrum, smoothWidth = 1): Spectrum {
  requireNumber("The smoothing width", smoothWidth);
  requireSameLength(sig, ref);
  warnOfZeroCounts(sig, ref);
  if (ref.tsys <= 0 && !isCrossPolarization(ref.polarization)) {
    defaultReporter.warn(`A reference of scan ${ref.scan_number} has no positive Tsys, so its result is wrong.`);
  }
  const reference = smoothWidth > 1 ? runningMean(ref.data, referenceWindow(smoothWidth, ref.nchan)) : ref.data;
  return sig.with({
    data: antennaTemperatureK(sig.data, reference, ref.tsys),
    tsys: ref.tsys,
    exposure: differenceExposureS(sig.exposure, ref.exposure * Math.max(smoothWidth, 1)),
  });
}

/** Calibrates one phase of frequency switching against the other, and notes the throw between them. */
export function calibratePhase(sig: Spectrum, ref: Spectrum, smoothWidth?: number): Spectrum {
  const freq_switch_offset = channelFrequencyHz(ref, 0) - channelFrequencyHz(sig, 0);
  return calibrateAgainst(sig, ref, smoothWidth).with({ tsysref: sig.tsys, freq_switch_offset });
}

function fluxScaleOf(owner: string, options: UnitConversionOptions): FluxScale {
  const given = checkedOptions(owner, options, {
    tau: asStrictNumber({ min: 0 }),
    weather: keywordCheck("weather"),
    forecast: keywordCheck("forecast"),
    ap_eff: keywordCheck("ap_eff"),
    surface_error: keywordCheck("surface_error"),
    beam_eff: keywordCheck("beam_eff"),
  });
  return new FluxScale(given, defaultReporter);
}

/**
 * Converts a spectrum to one of `INTENSITY_UNITS`. It starts from the spectrum's own units if they are among those, and
 * otherwise from Ta. Tsys is not rescaled.
 */
export function convertUnits(spectrum: Spectrum, units: IntensityUnit, options: UnitConversionOptions = {}): Spectrum {
  const to = requireWord("units", units, INTENSITY_UNITS);
  const scale = fluxScaleOf("convertUnits", options);
  const from = isIntensityUnit(spectrum.units) ? spectrum.units : "Ta";
  const factor = scale.factor(from, to, spectrum);
  const history = from === to ? spectrum.history : [...spectrum.history, scale.announce(from, to, spectrum).note];
  return spectrum.with({ data: spectrum.data.map((sample) => sample * factor), units: to, history });
}

/** The zenith opacity that `convertUnits` takes for a spectrum with these options. */
export function zenithOpacity(spectrum: Spectrum, options: UnitConversionOptions = {}): number {
  return fluxScaleOf("zenithOpacity", options).opacity(spectrum);
}

/** The aperture efficiency that `convertUnits` takes for a spectrum with these options, such as `{ ap_eff: "gbt" }`. */
export function apertureEfficiency(spectrum: Spectrum, options: UnitConversionOptions = {}): number {
  return fluxScaleOf("apertureEfficiency", options).apertureEfficiency(spectrum);
}
