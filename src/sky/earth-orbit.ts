import { MJD_OF_J2000 } from "./time";
import { RADIANS_PER_DEGREE, type Vector } from "./vectors";

/** The mean motion times the semi-major axis, over √(1 − e²). */
const ORBITAL_SPEED_MPS = 29_788.9;
const OBLIQUITY_RAD = 23.43928 * RADIANS_PER_DEGREE;

/**
 * The Earth's heliocentric velocity on J2000 axes, from a Kepler ellipse with the mean elements of Standish and Williams
 * (1992). It leaves out the Moon and the planets, and is good to 30 m/s from 1900 to 2200. That is enough to check a
 * header without loading the full series, and for aberration (0.02″), but too coarse to convert an axis.
 */
export function roughEarthVelocityMps(mjd: number): Vector {
  const centuries = (mjd - MJD_OF_J2000) / 36_525;
  const meanLongitude = (100.46457166 + 35_999.37244981 * centuries) * RADIANS_PER_DEGREE;
  const perihelion = (102.93768193 + 0.32327364 * centuries) * RADIANS_PER_DEGREE;
  const eccentricity = 0.01671123 - 0.00004392 * centuries;
  const anomaly = meanLongitude - perihelion;
  const longitude =
    meanLongitude + 2 * eccentricity * Math.sin(anomaly) + 1.25 * eccentricity ** 2 * Math.sin(2 * anomaly);
  const x = -ORBITAL_SPEED_MPS * (Math.sin(longitude) + eccentricity * Math.sin(perihelion));
  const y = ORBITAL_SPEED_MPS * (Math.cos(longitude) + eccentricity * Math.cos(perihelion));
  return [x, y * Math.cos(OBLIQUITY_RAD), y * Math.sin(OBLIQUITY_RAD)];
}
