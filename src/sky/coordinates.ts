// Conversions between J2000, B1950, Galactic and other mean equinoxes agree with astropy within 0.005″. ICRS is taken
// for J2000, which is 0.03″ away.
//
// Apparent places (GAPPT) agree within 0.2″. Hour-angle and horizon positions agree as well where UT1 − UTC is known
// (earth-rotation.ts). They are geometric: refraction is neither added nor removed.
import { apparentFromJ2000, hourAngleFromJ2000, j2000FromApparent, j2000FromHourAngle } from "./apparent";
import { apparentSiderealTimeDeg, isUt1Measured } from "./earth-rotation";
import { fk4Precession, precess } from "./precession";
import { RADIANS_PER_DEGREE, addScaled, directionOf, dot, rotate, rotateBack, unitVector, wrap } from "./vectors";
import type { Direction, Rotation, Vector } from "./vectors";

export { precess };

/** The header fields that say where a spectrum was taken. */
export interface Pointing {
  /** The coordinate system of the position, such as RADEC or GALACTIC. */
  readonly coordinate_mode: string;
  /** The longitude or right ascension, in degrees. */
  readonly longitude_axis: number;
  /** The latitude or declination, in degrees. */
  readonly latitude_axis: number;
  /** The equinox of equatorial coordinates, in years. */
  readonly equinox: number;
  /** The equatorial reference system, such as FK5. */
  readonly radesys: string;
  /** The time, as a modified Julian date in UTC. */
  readonly mjd: number;
  /** The telescope's east longitude and latitude in degrees, and its height in metres. */
  readonly site_location: ArrayLike<number>;
}

interface TimedPointing extends Pointing {
  /** The local apparent sidereal time in seconds, if the file gives it. */
  readonly lst?: number;
}

export type CelestialSystem = "J2000" | "B1950" | "GALACTIC";

// Murray (1989), from the IAU 1958 pole and origin.
const J2000_TO_GALACTIC: Rotation = [
  [-0.054875539726, -0.87343710801, -0.483834985808],
  [0.494109453312, -0.444829589425, 0.74698225181],
  [-0.867666135858, -0.198076386122, 0.455983795705],
];

// Murray (1989), for a source at rest in FK5.
const B1950_TO_J2000: Rotation = [
  [0.9999256794956877, -0.0111814832204662, -0.0048590038153592],
  [0.0111814832391717, 0.9999374848933135, -0.0000271625947142],
  [0.0048590037723143, -0.000027170293744, 0.9999881946023742],
];

/** The elliptic part of aberration, which FK4 positions include (Standish 1982). */
const E_TERMS: Vector = [-1.62557e-6, -0.31919e-6, -0.13843e-6];

function withETerms(vector: Vector, sign: 1 | -1): Vector {
  return addScaled(addScaled(vector, E_TERMS, sign), vector, -sign * dot(vector, E_TERMS));
}

export function toJ2000(position: Direction, system: CelestialSystem): Direction {
  if (system === "J2000") return position;
  const vector = unitVector(position);
  return directionOf(
    system === "GALACTIC" ? rotateBack(J2000_TO_GALACTIC, vector) : rotate(B1950_TO_J2000, withETerms(vector, -1)),
  );
}

export function fromJ2000(position: Direction, system: CelestialSystem): Direction {
  if (system === "J2000") return position;
  const vector = unitVector(position);
  return directionOf(
    system === "GALACTIC" ? rotate(J2000_TO_GALACTIC, vector) : withETerms(rotateBack(B1950_TO_J2000, vector), 1),
  );
}

/** Turns azimuth (from north through east) and elevation into hour angle and declination, and also the reverse. */
export function swapHorizonAndHourAngle(position: Direction, siteLatitudeDeg: number): Direction {
  const [x, y, z] = unitVector(position);
  const [sin, cos] = [Math.sin(siteLatitudeDeg * RADIANS_PER_DEGREE), Math.cos(siteLatitudeDeg * RADIANS_PER_DEGREE)];
  return directionOf([z * cos - x * sin, -y, z * sin + x * cos]);
}

/** Azimuth and elevation of a J2000 position, good to 0.2″ before refraction. */
export function horizonPosition(j2000: Direction, mjd: number, site: ArrayLike<number>): Direction {
  return swapHorizonAndHourAngle(hourAngleFromJ2000(j2000, mjd, site), site[1]);
}

const SECONDS_PER_DEGREE = 240;
const MAX_UT1_OFFSET_SECONDS = 0.9;

/**
 * Beyond the measured values of UT1 − UTC, a file's own LST supplies it. One that is further off than UT1 can be belongs to
 * another moment of the integration, or was never filled in.
 */
function siderealTimeOf({ mjd, site_location, lst = NaN }: TimedPointing): number {
  const computedDeg = apparentSiderealTimeDeg(mjd, site_location[0]);
  if (isUt1Measured(mjd)) return computedDeg;
  const offsetDeg = wrap(lst / SECONDS_PER_DEGREE - computedDeg + 180, 360) - 180;
  return Math.abs(offsetDeg) * SECONDS_PER_DEGREE <= MAX_UT1_OFFSET_SECONDS ? computedDeg + offsetDeg : computedDeg;
}

function precessFk4(position: Direction, fromYear: number, toYear: number): Direction {
  return directionOf(rotate(fk4Precession(fromYear, toYear), unitVector(position)));
}

/** The fixed system that a pointing is written in, if it is in one. */
export function celestialSystemOf({ coordinate_mode, equinox, radesys }: Pointing): CelestialSystem | undefined {
  if (coordinate_mode === "GALACTIC") return "GALACTIC";
  if (coordinate_mode !== "RADEC" || radesys === "GAPPT") return undefined;
  if (equinox === 1950 && radesys !== "FK5") return "B1950";
  return equinox === 2000 || !(equinox >= 1900) ? "J2000" : undefined;
}

/** Where the telescope pointed, in J2000; undefined if the header does not say. */
export function j2000Position(pointing: TimedPointing): Direction | undefined {
  const { coordinate_mode: mode, longitude_axis: longitudeDeg, latitude_axis: latitudeDeg } = pointing;
  if (!Number.isFinite(longitudeDeg) || !(Math.abs(latitudeDeg) <= 90)) return undefined;
  const position = { longitudeDeg, latitudeDeg };
  const system = celestialSystemOf(pointing);
  if (system) return toJ2000(position, system);
  const { mjd, site_location, equinox, radesys } = pointing;
  if (mode === "RADEC") {
    if (radesys === "GAPPT") return j2000FromApparent(position, mjd);
    return radesys === "FK4" ? toJ2000(precessFk4(position, equinox, 1950), "B1950") : precess(position, equinox, 2000);
  }
  if (mode !== "AZEL" && mode !== "HADEC") return undefined;
  const hourAngle = mode === "AZEL" ? swapHorizonAndHourAngle(position, site_location[1]) : position;
  return j2000FromHourAngle(hourAngle, mjd, site_location, siderealTimeOf(pointing));
}

/** A J2000 position in the coordinates that a pointing is written in: the reverse of `j2000Position`. */
export function positionInSystemOf(pointing: TimedPointing, j2000: Direction): Direction | undefined {
  const system = celestialSystemOf(pointing);
  if (system) return fromJ2000(j2000, system);
  const { coordinate_mode: mode, mjd, site_location, equinox, radesys } = pointing;
  if (mode === "RADEC") {
    if (radesys === "GAPPT") return apparentFromJ2000(j2000, mjd);
    return radesys === "FK4" ? precessFk4(fromJ2000(j2000, "B1950"), 1950, equinox) : precess(j2000, 2000, equinox);
  }
  if (mode !== "AZEL" && mode !== "HADEC") return undefined;
  const hourAngle = hourAngleFromJ2000(j2000, mjd, site_location, siderealTimeOf(pointing));
  return mode === "AZEL" ? swapHorizonAndHourAngle(hourAngle, site_location[1]) : hourAngle;
}
