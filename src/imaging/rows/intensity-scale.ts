import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { MapRow } from "./map-rows";

/** Each scale that we know, and its FITS unit in a cube. */
const UNIT_OF_SCALE = new Map([
  ["Ta", "K"],
  ["Ta*", "K"],
  ["Tmb", "K"],
  ["K", "K"],
  ["Jy", "Jy/beam"],
  ["Jy/beam", "Jy/beam"],
  ["mJy", "mJy/beam"],
  ["mJy/beam", "mJy/beam"],
  ["Counts", "count"],
]);

/** The scale of rows that name no unit. */
export const UNNAMED_SCALE = "unnamed";

/** In our own spelling, if it is a scale that we know. */
export function scaleNamed(text: string): string {
  // In capitals it could be megajanskys.
  if (text.startsWith("MJ")) return text;
  const known = [...UNIT_OF_SCALE.keys()].find((scale) => scale.toUpperCase() === text.toUpperCase());
  return known?.replace("/beam", "") ?? (text || UNNAMED_SCALE);
}

export function unitOfScale(scale: string): string {
  return scale === UNNAMED_SCALE ? "" : (UNIT_OF_SCALE.get(scale) ?? scale);
}

/** The one scale of some rows, such as Ta*. */
export function scaleOf(rows: readonly MapRow[]): string {
  const scales = [...new Set([...new Set(rows.map((row) => row.units))].map(scaleNamed))];
  if (scales.length === 1) return scales[0];
  throw new UserError(
    `The rows are on different scales: ${scales.map((scale) => `'${scale}'`).join(", ")}.`,
    "Calibrate them all with the same units=.",
  );
}

/** BUNIT. As in CASA, `brightnessunit` only relabels. */
export function brightnessUnit(scale: string, requested: string, reporter: Reporter): string {
  const own = unitOfScale(scale);
  const unit = requested ? unitOfScale(scaleNamed(requested)) : own;
  if (requested && !["K", "Jy/beam", "mJy/beam"].includes(unit))
    throw new UserError(`brightnessunit cannot be '${requested}'.`, "Choose 'K' or 'Jy/beam'.");
  if (own === "count") reporter.warn("The rows are raw counts, not calibrated spectra.");
  if (!unit) reporter.warn("The rows name no unit, so the cube is labelled K. Set brightnessunit if that is wrong.");
  else if (own && own !== unit)
    reporter.warn(`brightnessunit relabels the data from ${own} to ${unit}; the numbers are not converted.`);
  return unit || "K";
}

/** What a spectrum's `units` would call a cube's values: its scale, unless that is unknown or was relabelled. */
export function scaleLabel({ scale, unit }: { readonly scale: string | undefined; readonly unit: string }): string {
  if (scale !== undefined && unitOfScale(scale) === unit) return scale;
  return unit === "count" ? "Counts" : unit && scaleNamed(unit);
}

/** The temperature scale, such as Ta*, which the unit K alone does not tell. Undefined for all other values. */
export function temperatureScale(cube: Parameters<typeof scaleLabel>[0]): string | undefined {
  const label = scaleLabel(cube);
  return cube.unit === "K" && label !== "K" ? label : undefined;
}
