// The weather and the units of a quick look, and which of them each kind of calibration needs.
import { isFluxDensity, type IntensityUnit } from "../spectrum/intensity-units";

/** The weather and the units of a quick look. */
export interface Conditions {
  /** The units of calibrated raw data. By default Ta, or Ta* with a vane. Efficiencies are those of `ap_eff: "gbt"`. */
  readonly units?: IntensityUnit;
  /** The zenith opacity, for a vane or for units other than Ta. */
  readonly tau?: number;
  /** The atmosphere's temperature in K, for a vane. */
  readonly tatm?: number;
  /** A saved forecast, or the folder of the weather archive, instead of `tau` and `tatm`. */
  readonly weather?: string;
  /** As `weather`, from the observatory's program getForecastValues. */
  readonly forecast?: boolean;
  /** The system temperature in K of scans with neither a noise diode nor a load. */
  readonly tsys?: number;
}

/** Only the keywords that play a part with that source of Tsys, since any other would draw a warning. */
export function scaleKeywords(conditions: Conditions, tsysSource: "diode" | "vane" | "calseq" | "tsys") {
  const { units, tau, tatm, weather, forecast, tsys } = conditions;
  const isVane = tsysSource === "vane";
  const isConverted = units !== undefined && units !== (isVane ? "Ta*" : "Ta");
  const hasVaneWeather = isVane && (tatm !== undefined || weather !== undefined || forecast === true);
  const seesAtmosphere = hasVaneWeather || (isConverted && (!isVane || units === "Ta"));
  return {
    ...(tsysSource === "tsys" && { tsys }),
    ...(isConverted && { units }),
    ...(isConverted && (isFluxDensity(units) || units === "Tmb" || seesAtmosphere) && { ap_eff: "gbt" }),
    ...(seesAtmosphere && { tau, weather, forecast: forecast || undefined }),
    ...(isVane && { tatm }),
  };
}
