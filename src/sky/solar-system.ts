import { Body, Equator, Observer } from "astronomy-engine";
import { interpolatedInTime } from "./interpolated-in-time";
import { MJD_OF_J2000 } from "./time";
import { directionOf, unitVector, type Direction } from "./vectors";

export const SOLAR_SYSTEM_BODIES = [
  "Sun",
  "Moon",
  "Mercury",
  "Venus",
  "Mars",
  "Jupiter",
  "Saturn",
  "Uranus",
  "Neptune",
  "Pluto",
] as const;
export type SolarSystemBody = (typeof SOLAR_SYSTEM_BODIES)[number];

/** Two minutes between nodes holds the Moon's parallax to 0.05″. */
const NODES_PER_DAY = 720;

/**
 * A body's astrometric J2000 position, seen from a site (degrees east, degrees north, m), as a function of MJD. It comes
 * from astronomy-engine's shortened VSOP87 and lunar series, which promise 1′. The Sun is within 2″ of astropy's, and
 * the Moon and Mars within 15″, at the dates tested.
 */
export function bodyTrack(body: SolarSystemBody, site: ArrayLike<number>): (mjd: number) => Direction {
  const observer = new Observer(site[1], site[0], site[2]);
  const vectorAt = interpolatedInTime(NODES_PER_DAY, (mjd) => {
    const { ra, dec } = Equator(Body[body], mjd - MJD_OF_J2000, observer, false, false);
    return unitVector({ longitudeDeg: 15 * ra, latitudeDeg: dec });
  });
  return (mjd) => directionOf(vectorAt(mjd));
}
