// The opacity and the efficiencies of one call, for any integration: as given, from a forecast, or from a model.
import { RADIANS_PER_DEGREE } from "../../sky/vectors";
import {
  ROUNDED_KELVIN_PER_JANSKY,
  conversionFactor,
  conversionNote,
  isFluxDensity,
  type ConversionTerms,
  type IntensityUnit,
} from "../../spectrum/intensity-units";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import {
  BEAM_OVER_APERTURE_EFFICIENCY,
  HIGHEST_MODEL_GHZ,
  KELVIN_PER_JANSKY,
  modelApertureEfficiency,
  modelOpacity,
  observatoryAirMass,
  observatoryEfficiency,
} from "../arithmetic/telescope";
import type { UnitConversionOptions } from "../options";
import type { Sightline } from "./sightline";
import type { Forecast } from "../weather/forecast";
import { programForecast } from "../weather/forecast-program";
import { savedForecast } from "../weather/saved-forecast";

const TOLERATED_EFFICIENCY_ERROR = 0.1;
/** The gain curves were measured at 22 and 43 GHz. Far below that they are no better than GBTIDL's constant. */
const LOWEST_COMPARED_GHZ = 8;

/** The observatory's models are taken at CRVAL1, as in dysh, and GBTIDL's at OBSFREQ. */
const tuningGHz = ({ reference_frequency, observed_frequency }: Sightline) =>
  (reference_frequency > 0 ? reference_frequency : observed_frequency) / 1e9;

const hasDateAndElevation = ({ mjd, elevation }: Sightline) => mjd > 0 && elevation > 0 && elevation < 180;

function gbtidlValue(name: string, model: (frequencyGHz: number) => number, sightline: Sightline): number {
  const frequencyGHz = sightline.observed_frequency / 1e9;
  if (frequencyGHz > 0 && frequencyGHz <= HIGHEST_MODEL_GHZ) return model(frequencyGHz);
  throw new UserError(
    `There is no default ${name} at ${frequencyGHz.toFixed(1)} GHz (scan ${sightline.scan_number}).`,
    `Give ${name}=; the model covers 0 to ${HIGHEST_MODEL_GHZ} GHz.`,
  );
}

export class FluxScale {
  /** With the observatory's efficiency come its air mass and its kelvins per jansky. */
  readonly isObservatory: boolean;
  private forecast: Forecast | undefined;

  constructor(
    private readonly given: UnitConversionOptions,
    private readonly reporter: Reporter,
  ) {
    const { ap_eff, surface_error, weather, forecast } = given;
    if (typeof ap_eff === "number" && surface_error !== undefined)
      throw new UserError("ap_eff and surface_error each set the aperture efficiency.", "Give only one of them.");
    if (weather !== undefined && forecast)
      throw new UserError("weather and forecast each give the weather.", "Give only one of them.");
    this.isObservatory = ap_eff === "gbt" || surface_error !== undefined;
  }

  get hasForecast(): boolean {
    return this.given.weather !== undefined || this.given.forecast === true;
  }

  opacity(sightline: Sightline): number {
    if (this.given.tau !== undefined) return this.given.tau;
    return this.hasForecast ? this.forecastOf("Opacity", sightline) : gbtidlValue("tau", modelOpacity, sightline);
  }

  /** The atmosphere's mean temperature, if there is a forecast. */
  forecastTatmK(sightline: Sightline): number | undefined {
    return this.hasForecast ? this.forecastOf("Tatm", sightline) : undefined;
  }

  /** exp(τ · air mass): what undoes the loss in the atmosphere. */
  atmosphereFactor(sightline: Sightline, isObservatory = this.isObservatory): number {
    const tau = this.opacity(sightline);
    if (tau === 0) return 1;
    const { elevation, scan_number } = sightline;
    const sine = Math.sin(elevation * RADIANS_PER_DEGREE);
    if (sine > 0) return Math.exp(isObservatory ? tau * observatoryAirMass(elevation) : tau / sine);
    throw new UserError(
      `Scan ${scan_number} has an elevation of ${elevation}°, so its opacity cannot be corrected.`,
      "Give tau=0 to leave the atmosphere out.",
    );
  }

  /** Between Ta* and Jy the atmosphere plays no part, and between Jy and mJy nothing does. */
  terms(from: IntensityUnit, to: IntensityUnit, sightline: Sightline): ConversionTerms {
    const involves = (unit: IntensityUnit) => (from === unit) !== (to === unit);
    const { ap_eff, beam_eff } = this.given;
    // GBTIDL has no Tmb, so no old script needs its models there.
    const isObservatory = this.isObservatory || (involves("Tmb") && (ap_eff ?? beam_eff) === undefined);
    return {
      tau: involves("Ta") ? this.opacity(sightline) : undefined,
      atmosphere: involves("Ta") ? this.atmosphereFactor(sightline, isObservatory) : undefined,
      ap_eff: isFluxDensity(from) !== isFluxDensity(to) ? this.apertureEfficiency(sightline) : undefined,
      beam_eff: involves("Tmb") ? (beam_eff ?? this.beamEfficiency(sightline)) : undefined,
      kelvinPerJansky: this.isObservatory ? KELVIN_PER_JANSKY : ROUNDED_KELVIN_PER_JANSKY,
    };
  }

  /** What turns `from` into `to`. */
  factor(from: IntensityUnit, to: IntensityUnit, sightline: Sightline): number {
    return from === to ? 1 : conversionFactor(from, to, this.terms(from, to, sightline));
  }

  /** The terms of a conversion, and its line for the history. It warns if GBTIDL's efficiency is far off. */
  announce(from: IntensityUnit, to: IntensityUnit, sightline: Sightline) {
    const terms = this.terms(from, to, sightline);
    const { tau, ap_eff, surface_error, beam_eff } = this.given;
    const isDefault = ap_eff === undefined && !this.isObservatory;
    if (isDefault && terms.ap_eff !== undefined) this.warnIfOutdated(terms.ap_eff, sightline);
    const model = surface_error === undefined ? "gbt" : `gbt, surface_error=${surface_error}`;
    const note = conversionNote(from, to, terms, {
      tau: tau !== undefined ? "given" : this.hasForecast ? "forecast" : "model",
      ap_eff: typeof ap_eff === "number" ? "given" : isDefault ? "model" : model,
      beam_eff: beam_eff !== undefined ? "given" : typeof ap_eff === "number" ? "from ap_eff" : model,
    });
    return { terms, note };
  }

  apertureEfficiency(sightline: Sightline): number {
    const { ap_eff } = this.given;
    if (ap_eff === 0)
      throw new UserError("An aperture efficiency of 0 gives no flux density.", "Give ap_eff= above 0.");
    if (typeof ap_eff === "number") return ap_eff;
    return this.isObservatory
      ? this.datedEfficiency(sightline)
      : gbtidlValue("ap_eff", modelApertureEfficiency, sightline);
  }

  private beamEfficiency(sightline: Sightline): number {
    const isGiven = typeof this.given.ap_eff === "number";
    const efficiency =
      BEAM_OVER_APERTURE_EFFICIENCY * (isGiven ? this.apertureEfficiency(sightline) : this.datedEfficiency(sightline));
    if (efficiency <= 1) return efficiency;
    throw new UserError(`ap_eff=${this.given.ap_eff} implies a main-beam efficiency above 1.`, "Give beam_eff=.");
  }

  private datedEfficiency(sightline: Sightline): number {
    const { scan_number, elevation, mjd } = sightline;
    const frequencyGHz = tuningGHz(sightline);
    const efficiency = observatoryEfficiency(frequencyGHz, elevation, mjd, this.given.surface_error);
    if (hasDateAndElevation(sightline) && frequencyGHz > 0 && efficiency > 1e-3) return efficiency;
    throw new UserError(
      `The GBT's model gives no efficiency for scan ${scan_number}: it is at ${frequencyGHz.toFixed(1)} GHz, ` +
        `an elevation of ${elevation.toFixed(1)}° and MJD ${mjd.toFixed(1)}.`,
      "Give a number as ap_eff=, or for Tmb as beam_eff=.",
    );
  }

  /** The message names no scan, so that a loop over scans repeats it word for word, and it is shown once. */
  private warnIfOutdated(gbtidlEfficiency: number, sightline: Sightline): void {
    const frequencyGHz = tuningGHz(sightline);
    if (frequencyGHz < LOWEST_COMPARED_GHZ || !hasDateAndElevation(sightline)) return;
    const ratio = observatoryEfficiency(frequencyGHz, sightline.elevation, sightline.mjd) / gbtidlEfficiency;
    if (!(Math.abs(ratio - 1) > TOLERATED_EFFICIENCY_ERROR)) return;
    this.reporter.warn(
      `At ${frequencyGHz.toFixed(1)} GHz GBTIDL's default aperture efficiency gives janskys ${ratio.toFixed(1)} times ` +
        "those of the observatory's model for this date and elevation. Give ap_eff='gbt' for that model, or a number.",
    );
  }

  private forecastOf(quantity: "Opacity" | "Tatm", sightline: Sightline): number {
    const { weather } = this.given;
    this.forecast ??= weather === undefined ? programForecast() : savedForecast(weather);
    return this.forecast({ quantity, frequencyGHz: tuningGHz(sightline), mjd: sightline.mjd }, this.reporter);
  }
}
