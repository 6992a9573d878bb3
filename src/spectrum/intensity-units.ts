// The intensity scales, the factors between them, and the line that a conversion leaves in a spectrum's history.
import { RADIANS_PER_DEGREE } from "../sky/vectors";

/**
 * The units of a calibrated spectrum. Ta is antenna temperature, Ta* is the same above the atmosphere and corrected for
 * spillover, Tmb is main-beam temperature, and Jy and mJy are the flux density of a point source.
 */
export const INTENSITY_UNITS = ["Ta", "Ta*", "Jy", "Tmb", "mJy"] as const;
export type IntensityUnit = (typeof INTENSITY_UNITS)[number];

const REAR_SPILLOVER_EFFICIENCY = 0.99;
/** The GBT's geometric area over 2k, as GBTIDL rounds it. */
export const ROUNDED_KELVIN_PER_JANSKY = 2.85;

export const isIntensityUnit = (units: string): units is IntensityUnit =>
  INTENSITY_UNITS.includes(units as IntensityUnit);
export const isFluxDensity = (units: string | undefined) => units === "Jy" || units === "mJy";

/** What one conversion rests on. A term that plays no part in it is undefined. */
export interface ConversionTerms {
  readonly tau?: number;
  /** exp(τ · air mass). */
  readonly atmosphere?: number;
  readonly ap_eff?: number;
  readonly beam_eff?: number;
  readonly kelvinPerJansky: number;
}

/** GBTIDL's air mass, that of a flat atmosphere. */
export const flatAirMass = (elevationDeg: number) => 1 / Math.sin(elevationDeg * RADIANS_PER_DEGREE);

/** Ta* = Ta · exp(τA) / 0.99, S = Ta* / (2.85 ηa) and Tmb = Ta* · 0.99 / ηmb (GBT Memo 302). */
export function conversionFactor(from: IntensityUnit, to: IntensityUnit, terms: ConversionTerms): number {
  const { atmosphere = 1, ap_eff = 1, beam_eff = 1, kelvinPerJansky } = terms;
  const perTaStar = (unit: IntensityUnit): number => {
    if (unit === "Ta*") return 1;
    if (unit === "Ta") return REAR_SPILLOVER_EFFICIENCY / atmosphere;
    if (unit === "Tmb") return REAR_SPILLOVER_EFFICIENCY / beam_eff;
    return (unit === "mJy" ? 1000 : 1) / (kelvinPerJansky * ap_eff);
  };
  return perTaStar(to) / perTaStar(from);
}

const NOTED_TERMS = ["tau", "ap_eff", "beam_eff"] as const;
/** Where each term came from, such as "given" or "model". */
export type TermOrigins = Readonly<Record<(typeof NOTED_TERMS)[number], string>>;

/** Such as "Ta to Jy with tau=0.0084 (model), ap_eff=0.7 (given)". Keep files hold it, and `tsysScaleIn` reads it. */
export function conversionNote(from: IntensityUnit, to: IntensityUnit, terms: ConversionTerms, origins: TermOrigins) {
  const parts = NOTED_TERMS.flatMap((name) => {
    const value = terms[name];
    return value === undefined ? [] : `${name}=${Number(value.toPrecision(6))} (${origins[name]})`;
  });
  return `${from} to ${to}${parts.length > 0 ? ` with ${parts.join(", ")}` : ""}`;
}

/**
 * Tsys is never converted with the data. This follows the conversions in a history back to the scale on which the data
 * were calibrated, and gives that scale with the factor from there. It is as exact as a check of the noise needs.
 */
export function tsysScaleIn(history: readonly string[], units: string, elevationDeg: number) {
  let scale = units;
  let factor = 1;
  for (const line of history.toReversed()) {
    const [, from = "", to = ""] = /^(\S+) to (\S+)(?: with |$)/.exec(line) ?? [];
    if (to !== scale || !isIntensityUnit(from) || !isIntensityUnit(to)) continue;
    const [tau, ap_eff, beam_eff] = NOTED_TERMS.map((name) => {
      const text = new RegExp(` ${name}=(\\S+) `).exec(line)?.[1];
      return text === undefined ? undefined : Number(text);
    });
    const atmosphere = tau ? Math.exp(tau * flatAirMass(elevationDeg)) : 1;
    factor *= conversionFactor(from, to, { atmosphere, ap_eff, beam_eff, kelvinPerJansky: ROUNDED_KELVIN_PER_JANSKY });
    scale = from;
  }
  return { scale, factor };
}
