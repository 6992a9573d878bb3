import { LIGHT_SPEED_MPS } from "../../sky/doppler";
import { RADIANS_PER_DEGREE } from "../../sky/vectors";
import type { SpectrumHeader } from "../../spectrum/header";
import { UserError } from "../../support/user-error";

/**
 * The units of a calibrated spectrum. Ta is antenna temperature, Ta* is the same above the atmosphere and corrected for
 * spillover, and Jy is the flux density of a point source.
 */
export const INTENSITY_UNITS = ["Ta", "Ta*", "Jy"] as const;
export type IntensityUnit = (typeof INTENSITY_UNITS)[number];

const HIGHEST_MODEL_GHZ = 115;
const REAR_SPILLOVER_EFFICIENCY = 0.99;
/** The GBT's geometric area over 2k. */
const KELVIN_PER_JANSKY = 2.85;
const SURFACE_ERROR_M = 390e-6;

/** GBTIDL's rough zenith opacity for Green Bank, with the water line at 22.2 GHz. 0 above its range. */
export function modelOpacity(frequencyGHz: number): number {
  if (frequencyGHz > HIGHEST_MODEL_GHZ) return 0;
  if (frequencyGHz > 52) return 0.2;
  const water = frequencyGHz > 18 && frequencyGHz < 26 ? Math.exp(-((frequencyGHz - 22.2) ** 2) / 2) / 40 : 0;
  return 0.008 + Math.exp(Math.sqrt(frequencyGHz)) / 8000 + water;
}

/** The GBT's aperture efficiency by Ruze's law, 0.71 · exp(−(4πε/λ)²). It is 0 above 115 GHz. */
export function modelApertureEfficiency(frequencyGHz: number): number {
  if (frequencyGHz > HIGHEST_MODEL_GHZ) return 0;
  return 0.71 * Math.exp(-(((4 * Math.PI * SURFACE_ERROR_M * frequencyGHz * 1e9) / LIGHT_SPEED_MPS) ** 2));
}

/** The options of `convertUnits`. */
export interface UnitConversionOptions {
  /** The zenith opacity. By default it is that of `modelOpacity`. */
  readonly tau?: number;
  /** The aperture efficiency, from 0 to 1. By default it is that of `modelApertureEfficiency`. */
  readonly ap_eff?: number;
}

export type Sightline = Pick<SpectrumHeader, "scan_number" | "elevation" | "observed_frequency">;

function modelValue(name: string, model: (frequencyGHz: number) => number, sightline: Sightline): number {
  const frequencyGHz = sightline.observed_frequency / 1e9;
  if (frequencyGHz > 0 && frequencyGHz <= HIGHEST_MODEL_GHZ) return model(frequencyGHz);
  throw new UserError(
    `There is no default ${name} at ${frequencyGHz.toFixed(1)} GHz (scan ${sightline.scan_number}).`,
    `Give ${name}=; the model covers 0 to ${HIGHEST_MODEL_GHZ} GHz.`,
  );
}

function opacityFor(sightline: Sightline, { tau }: UnitConversionOptions): number {
  return tau ?? modelValue("tau", modelOpacity, sightline);
}

function efficiencyFor(sightline: Sightline, { ap_eff }: UnitConversionOptions): number {
  return ap_eff ?? modelValue("ap_eff", modelApertureEfficiency, sightline);
}

/** exp(τ / sin el): what undoes the loss in a flat atmosphere. */
export function atmosphereFactor(sightline: Sightline, given: UnitConversionOptions): number {
  const tau = opacityFor(sightline, given);
  if (tau === 0) return 1;
  const sine = Math.sin(sightline.elevation * RADIANS_PER_DEGREE);
  if (sine > 0) return Math.exp(tau / sine);
  throw new UserError(
    `Scan ${sightline.scan_number} has an elevation of ${sightline.elevation}°, so its opacity cannot be corrected.`,
    "Give tau=0 to leave the atmosphere out.",
  );
}

/** What turns `from` into `to`. Between Ta* and Jy the atmosphere plays no part. */
export function unitFactor(
  from: IntensityUnit,
  to: IntensityUnit,
  sightline: Sightline,
  given: UnitConversionOptions,
): number {
  if (from === to) return 1;
  const fromTaStar = (unit: IntensityUnit): number => {
    if (unit === "Ta*") return 1;
    if (unit === "Ta") return REAR_SPILLOVER_EFFICIENCY / atmosphereFactor(sightline, given);
    const efficiency = efficiencyFor(sightline, given);
    if (efficiency > 0) return 1 / (KELVIN_PER_JANSKY * efficiency);
    throw new UserError("An aperture efficiency of 0 gives no flux density.", "Give ap_eff= above 0.");
  };
  return fromTaStar(to) / fromTaStar(from);
}

/** The opacity and efficiency that `unitFactor` uses; one that plays no part is left out. */
export function efficienciesUsed(
  from: IntensityUnit,
  to: IntensityUnit,
  sightline: Sightline,
  given: UnitConversionOptions,
): UnitConversionOptions {
  const involves = (unit: IntensityUnit) => from !== to && (from === unit || to === unit);
  return {
    tau: involves("Ta") ? opacityFor(sightline, given) : undefined,
    ap_eff: involves("Jy") ? efficiencyFor(sightline, given) : undefined,
  };
}

/** A line for a spectrum's history, such as "Ta to Jy with tau=0.0084 (model), ap_eff=0.7 (given)". */
export function describeConversion(
  from: IntensityUnit,
  to: IntensityUnit,
  used: UnitConversionOptions,
  given: UnitConversionOptions,
) {
  const parts = (["tau", "ap_eff"] as const).flatMap((name) => {
    const value = used[name];
    if (value === undefined) return [];
    return `${name}=${Number(value.toPrecision(6))} (${given[name] === undefined ? "model" : "given"})`;
  });
  return `${from} to ${to} with ${parts.join(", ")}`;
}
