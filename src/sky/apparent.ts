// Apparent places, hour angles and the horizon, by precession, nutation and first-order aberration (Explanatory
// Supplement 1992, chapter 3). Left out are the Sun's bending of light (0.5″ at 1° from it, 0.05″ at 10°) and
// refraction (1′ at 45° of elevation).
import { LIGHT_SPEED_MPS } from "./doppler";
import { roughEarthVelocityMps } from "./earth-orbit";
import { apparentSiderealTimeDeg, meanObliquityRad, nutationRad, polarMotionRad } from "./earth-rotation";
import { precession } from "./precession";
import { julianYear } from "./time";
import { RADIANS_PER_DEGREE, addScaled, directionOf, rotate, rotateBack, unitVector } from "./vectors";
import type { Direction, Rotation, Vector } from "./vectors";

/** In half a step the Earth's velocity and axis move a position by under 0.001″. */
const STEPS_PER_DAY = 288;
/** The equator's speed over that of light. */
const DIURNAL_ABERRATION = 465.1 / LIGHT_SPEED_MPS;

/** From the mean equator and equinox of a date to the true ones, to first order in the angles (0.001″). */
export function nutationRotation(mjd: number): Rotation {
  const { longitude, obliquity } = nutationRad(mjd);
  const inEquator = longitude * Math.cos(meanObliquityRad(mjd));
  const towardsPole = longitude * Math.sin(meanObliquityRad(mjd));
  return [
    [1, -inEquator, -towardsPole],
    [inEquator, 1, -obliquity],
    [towardsPole, obliquity, 1],
  ];
}

function earthAt(step: number) {
  const mjd = step / STEPS_PER_DAY;
  const mean = precession(julianYear(mjd));
  const [x, y, z] = nutationRotation(mjd).map((row) => rotateBack(mean, row));
  const toTrueEquator: Rotation = [x, y, z];
  return { step, toTrueEquator, beta: addScaled([0, 0, 0], roughEarthVelocityMps(mjd), 1 / LIGHT_SPEED_MPS) };
}

/** A map's rows come in order of time, so the last step's matrix nearly always serves. */
let latest: ReturnType<typeof earthAt> | undefined;

function earthNear(mjd: number) {
  const step = Math.round(mjd * STEPS_PER_DAY);
  if (latest?.step !== step) latest = earthAt(step);
  return latest;
}

/** The geocentric apparent place (GAPPT, astropy's TETE) of a J2000 position, good to 0.2″. */
export function apparentFromJ2000(j2000: Direction, mjd: number): Direction {
  const { toTrueEquator, beta } = earthNear(mjd);
  return directionOf(rotate(toTrueEquator, addScaled(unitVector(j2000), beta, 1)));
}

/** The reverse of `apparentFromJ2000`, within 0.002″. */
export function j2000FromApparent(apparent: Direction, mjd: number): Direction {
  const { toTrueEquator, beta } = earthNear(mjd);
  return directionOf(addScaled(rotateBack(toTrueEquator, unitVector(apparent)), beta, -1));
}

/** Diurnal aberration and polar motion, to first order. On these axes y points west, and the site moves towards −y. */
function seenFromSite(hourAngle: Direction, mjd: number, site: ArrayLike<number>, sign: 1 | -1): Direction {
  const pole = polarMotionRad(mjd);
  const longitude = site[0] * RADIANS_PER_DEGREE;
  const south = pole.x * Math.cos(longitude) - pole.y * Math.sin(longitude);
  const west = pole.x * Math.sin(longitude) + pole.y * Math.cos(longitude);
  const beta = DIURNAL_ABERRATION * Math.cos(site[1] * RADIANS_PER_DEGREE);
  const [x, y, z] = unitVector(hourAngle);
  const shift: Vector = [south * z, west * z - beta, -south * x - west * y];
  return directionOf(addScaled([x, y, z], shift, sign));
}

/** Hour angle and declination of a J2000 position, from a site (degrees east, degrees north). Good to 0.2″. */
export function hourAngleFromJ2000(
  j2000: Direction,
  mjd: number,
  site: ArrayLike<number>,
  siderealDeg = apparentSiderealTimeDeg(mjd, site[0]),
): Direction {
  const { longitudeDeg, latitudeDeg } = apparentFromJ2000(j2000, mjd);
  return seenFromSite({ longitudeDeg: siderealDeg - longitudeDeg, latitudeDeg }, mjd, site, 1);
}

/** The reverse of `hourAngleFromJ2000`. */
export function j2000FromHourAngle(
  hourAngle: Direction,
  mjd: number,
  site: ArrayLike<number>,
  siderealDeg = apparentSiderealTimeDeg(mjd, site[0]),
): Direction {
  const { longitudeDeg, latitudeDeg } = seenFromSite(hourAngle, mjd, site, -1);
  return j2000FromApparent({ longitudeDeg: siderealDeg - longitudeDeg, latitudeDeg }, mjd);
}
