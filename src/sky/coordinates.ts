// Conversions between J2000, B1950, Galactic and other mean equinoxes agree with astropy within 0.005″. ICRS is taken
// for J2000, which is 0.03″ away.
//
// Apparent (GAPPT), hour-angle and horizon positions are treated as mean places of date. That leaves out aberration (20″),
// nutation (17″) and UT1 − UTC (14″), so they can be 45″ off, and refraction (1′ at 45° of elevation) comes on top. This
// moves a Doppler correction by a few m/s. It is too coarse to place a source within a small beam.
import { julianYear, meanSiderealTimeDeg } from "./time";
import { RADIANS_PER_DEGREE, addScaled, directionOf, dot, rotate, rotateBack, unitVector, wrap } from "./vectors";
import type { Direction, Rotation, Vector } from "./vectors";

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

/** From J2000 to the mean equator and equinox of a Julian year (IAU 2006, Capitaine et al. 2003, to t³): 0.005″ over a century. */
function precession(year: number): Rotation {
  const t = (year - 2000) / 100;
  const [zeta, z, theta] = [
    2.650545 + t * (2306.083227 + t * (0.2988499 + t * 0.01801828)),
    -2.650545 + t * (2306.077181 + t * (1.0927348 + t * 0.01826837)),
    t * (2004.191903 - t * (0.4294934 + t * 0.04182264)),
  ].map((arcsec) => (arcsec / 3600) * RADIANS_PER_DEGREE);
  const { sin, cos } = Math;
  return [
    [
      cos(zeta) * cos(theta) * cos(z) - sin(zeta) * sin(z),
      -sin(zeta) * cos(theta) * cos(z) - cos(zeta) * sin(z),
      -sin(theta) * cos(z),
    ],
    [
      cos(zeta) * cos(theta) * sin(z) + sin(zeta) * cos(z),
      -sin(zeta) * cos(theta) * sin(z) + cos(zeta) * cos(z),
      -sin(theta) * sin(z),
    ],
    [cos(zeta) * sin(theta), -sin(zeta) * sin(theta), cos(theta)],
  ];
}

export function precess(position: Direction, fromYear: number, toYear: number): Direction {
  return directionOf(rotate(precession(toYear), rotateBack(precession(fromYear), unitVector(position))));
}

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

/** Azimuth and elevation of a J2000 position, good to 45″ before refraction; see the top of this file. */
export function horizonPosition(j2000: Direction, mjd: number, site: ArrayLike<number>): Direction {
  const { longitudeDeg, latitudeDeg } = precess(j2000, 2000, julianYear(mjd));
  return swapHorizonAndHourAngle(
    { longitudeDeg: meanSiderealTimeDeg(mjd, site[0]) - longitudeDeg, latitudeDeg },
    site[1],
  );
}

/** The fixed system that a pointing is written in, if it is in one. */
export function celestialSystemOf({ coordinate_mode, equinox, radesys }: Pointing): CelestialSystem | undefined {
  if (coordinate_mode === "GALACTIC") return "GALACTIC";
  if (coordinate_mode !== "RADEC" || radesys === "GAPPT") return undefined;
  if (equinox === 1950 && radesys !== "FK5") return "B1950";
  return equinox === 2000 || !(equinox >= 1900) ? "J2000" : undefined;
}

/** Where the telescope pointed, in J2000; undefined if the header does not say. AZEL, HADEC and GAPPT are good to 45″. */
export function j2000Position(pointing: Pointing): Direction | undefined {
  const {
    coordinate_mode: mode,
    longitude_axis: longitudeDeg,
    latitude_axis: latitudeDeg,
    mjd,
    site_location,
  } = pointing;
  if (!Number.isFinite(longitudeDeg) || !(Math.abs(latitudeDeg) <= 90)) return undefined;
  const position = { longitudeDeg, latitudeDeg };
  const system = celestialSystemOf(pointing);
  if (system) return toJ2000(position, system);
  if (mode === "RADEC")
    return precess(position, pointing.radesys === "GAPPT" ? julianYear(mjd) : pointing.equinox, 2000);
  if (mode !== "AZEL" && mode !== "HADEC") return undefined;
  const hourAngle = mode === "AZEL" ? swapHorizonAndHourAngle(position, site_location[1]) : position;
  const rightAscensionDeg = wrap(meanSiderealTimeDeg(mjd, site_location[0]) - hourAngle.longitudeDeg, 360);
  return precess({ longitudeDeg: rightAscensionDeg, latitudeDeg: hourAngle.latitudeDeg }, julianYear(mjd), 2000);
}
