import { j2000Position } from "../../sky/coordinates";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { MapRow } from "./map-rows";

function without(
  rows: readonly MapRow[],
  lacks: (row: MapRow) => boolean,
  what: string,
  remedy: string,
  reporter: Reporter,
): readonly MapRow[] {
  const lacking = rows.filter(lacks);
  if (lacking.length === 0) return rows;
  if (lacking.length === rows.length) throw new UserError(`None of the selected rows has ${what}.`, remedy);
  reporter.warn(
    `${lacking.length} rows without ${what} are left out (scans ${describeIntegers(lacking.map((row) => row.scan_number))}).`,
  );
  return rows.filter((row) => !lacks(row));
}

function lacksPosition(row: MapRow): boolean {
  if (row.coordinate_mode !== "RADEC" && row.coordinate_mode !== "GALACTIC")
    return !Number.isFinite(j2000Position(row)?.latitudeDeg);
  return !Number.isFinite(row.longitude_axis) || !(Math.abs(row.latitude_axis) <= 90);
}

export function placeableRows(rows: readonly MapRow[], reporter: Reporter): readonly MapRow[] {
  return without(rows, lacksPosition, "a valid pointing", "Check CTYPE2, CTYPE3, CRVAL2 and CRVAL3.", reporter);
}

/** Leaves out, saying so, the rows that cannot be placed or weighted. */
export function usableRows(rows: readonly MapRow[], eqweight: boolean, reporter: Reporter): readonly MapRow[] {
  const lacksAxis = (row: MapRow) => !Number.isFinite(row.firstHz / row.frequency_interval) || row.channelCount === 0;
  const placed = placeableRows(rows, reporter);
  const tuned = without(placed, lacksAxis, "a frequency axis", "Check CRVAL1, CRPIX1 and CDELT1.", reporter);
  if (eqweight) return tuned.map((row) => ({ ...row, weight: 1 }));
  return without(
    tuned,
    (row) => !(row.weight > 0 && row.weight < Infinity),
    "a valid Tsys and exposure",
    "Set eqweight to weight all rows alike.",
    reporter,
  );
}

const BRIGHTNESS_UNITS = new Map([
  ["TA", "K"],
  ["TA*", "K"],
  ["TMB", "K"],
  ["K", "K"],
  ["JY", "Jy/beam"],
  ["JY/BEAM", "Jy/beam"],
  ["COUNTS", "count"],
]);

/** BUNIT. As in CASA, `brightnessunit` only relabels. */
export function brightnessUnit(rows: readonly MapRow[], requested: string, reporter: Reporter): string {
  const stored = [...new Set(rows.map((row) => row.units))];
  if (new Set(stored.map((unit) => unit.toUpperCase())).size > 1) {
    throw new UserError(
      `The rows are on different scales: ${stored.map((unit) => `'${unit}'`).join(", ")}.`,
      "Calibrate them all with the same units=.",
    );
  }
  const own = BRIGHTNESS_UNITS.get(stored[0].toUpperCase()) ?? stored[0];
  const unit = requested ? BRIGHTNESS_UNITS.get(requested.toUpperCase()) : own;
  if (requested && unit !== "K" && unit !== "Jy/beam")
    throw new UserError(`brightnessunit cannot be '${requested}'.`, "Choose 'K' or 'Jy/beam'.");
  if (own === "count") reporter.warn("The rows are raw counts, not calibrated spectra.");
  if (!unit) reporter.warn("The rows name no unit, so the cube is labelled K. Set brightnessunit if that is wrong.");
  else if (own && own !== unit)
    reporter.warn(`brightnessunit relabels the data from ${own} to ${unit}; the numbers are not converted.`);
  return unit || "K";
}
