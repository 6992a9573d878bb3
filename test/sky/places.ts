import { emptyHeader } from "../../src/spectrum/header";

export const SITE = [-79.83983, 38.43312, 824.6];

export const direction = ([longitudeDeg, latitudeDeg]) => ({ longitudeDeg, latitudeDeg });

/** By the haversine formula, which the code under test does not use. */
export function arcsecApart(ours, [longitudeDeg, latitudeDeg]) {
  const radians = Math.PI / 180;
  const haversine = (deg) => Math.sin((deg * radians) / 2) ** 2;
  const cosines = Math.cos(ours.latitudeDeg * radians) * Math.cos(latitudeDeg * radians);
  const sum = haversine(ours.latitudeDeg - latitudeDeg) + cosines * haversine(ours.longitudeDeg - longitudeDeg);
  return (7200 * Math.asin(Math.sqrt(sum))) / radians;
}

export function headerAt([longitude_axis, latitude_axis], mjd, changes = {}) {
  const place = { coordinate_mode: "RADEC", longitude_axis, latitude_axis, mjd, site_location: SITE };
  return { ...emptyHeader(), ...place, ...changes };
}
