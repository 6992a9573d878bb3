// Before FITSVER 1.7 the GBT's filler gave every feed the position of the tracking beam.
import type { FitsHeader } from "../../fits/header-parser";
import { j2000Position, positionInSystemOf, swapHorizonAndHourAngle } from "../../sky/coordinates";
import type { Pointing } from "../../sky/coordinates";
import { RADIANS_PER_DEGREE, addScaled, directionOf, unitVector, type Direction } from "../../sky/vectors";
import { pointingOf } from "./computed-fields";
import type { FieldReaders } from "./header-fields";

export function holdsTrackingBeamPositions(primary: FitsHeader): boolean {
  const version = /^(\d+)\.(\d+)/.exec(primary.text("FITSVER") ?? "");
  const isFromGbtidl = primary.has("GUIDEVER") || primary.text("SDFITVER")?.startsWith("GBTIDL");
  if (!version || isFromGbtidl || primary.text("TELESCOP") !== "NRAO_GBT") return false;
  return Number(version[1]) < 1 || (Number(version[1]) === 1 && Number(version[2]) < 7);
}

/** A horizon direction in the coordinates of a pointing. */
export function inSystemOf(pointing: Pointing, horizon: Direction): Direction | undefined {
  if (pointing.coordinate_mode === "AZEL") return horizon;
  if (pointing.coordinate_mode === "HADEC") return swapHorizonAndHourAngle(horizon, pointing.site_location[1]);
  const { longitudeDeg: longitude_axis, latitudeDeg: latitude_axis } = horizon;
  const j2000 = j2000Position({ ...pointing, coordinate_mode: "AZEL", longitude_axis, latitude_axis });
  return j2000 && positionInSystemOf(pointing, j2000);
}

/** el′ = el − FEEDEOFF, az′ = az − FEEDXOFF / cos el′, and the sky position moves by as much. */
export function withFeedPositions(fields: FieldReaders): FieldReaders {
  const elevation = (record: number) => fields.elevation(record) - (fields.feedeoff(record) || 0);
  const azimuth = (record: number) =>
    fields.azimuth(record) - (fields.feedxoff(record) || 0) / Math.cos(elevation(record) * RADIANS_PER_DEGREE);

  const position = (record: number): Direction => {
    const stored = { longitudeDeg: fields.longitude_axis(record), latitudeDeg: fields.latitude_axis(record) };
    if (!fields.feedxoff(record) && !fields.feedeoff(record)) return stored;
    const pointing = pointingOf(fields, record);
    const from = inSystemOf(pointing, { longitudeDeg: fields.azimuth(record), latitudeDeg: fields.elevation(record) });
    const to = inSystemOf(pointing, { longitudeDeg: azimuth(record), latitudeDeg: elevation(record) });
    if (!from || !to) return stored;
    // Only the difference is used, so refraction and the errors of the conversion cancel.
    return directionOf(addScaled(addScaled(unitVector(stored), unitVector(to), 1), unitVector(from), -1));
  };
  return {
    ...fields,
    azimuth,
    elevation,
    longitude_axis: (record) => position(record).longitudeDeg,
    latitude_axis: (record) => position(record).latitudeDeg,
  };
}
