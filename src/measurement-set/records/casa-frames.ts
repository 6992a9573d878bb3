// Turns directions in casacore's frames into J2000 as CASA does, so that maps of one set from gbt and CASA line up.
// CASA's treatment of polar motion and diurnal aberration puts it up to 0.8″ from astropy and from sky/.
import { j2000FromApparent } from "../../sky/apparent";
import { swapHorizonAndHourAngle, toJ2000 } from "../../sky/coordinates";
import { apparentSiderealTimeDeg, polarMotionRad } from "../../sky/earth-rotation";
import { iau1976Precession, precession } from "../../sky/precession";
import { julianYear } from "../../sky/time";
import { addScaled, directionOf, rotate, rotateBack, unitVector } from "../../sky/vectors";
import type { Direction, Rotation, Vector } from "../../sky/vectors";

export interface Site {
  /** Degrees east, degrees north (geodetic) and metres. */
  readonly location: readonly [number, number, number];
  readonly geocentricLatitudeDeg: number;
}

type Conversion = (direction: Direction, mjd: number, site: Site) => Direction;

/** The equator's speed over that of light. */
const DIURNAL_ABERRATION = 1.55e-6;

/** The two theories of precession differ so slowly that one pair of matrices serves for a day. */
let precessions: { day: number; ours: Rotation; casas: Rotation } | undefined;

/** CASA precesses by the IAU 1976 angles, and sky/ by those of 2006. */
function fromApparent(apparent: Direction, mjd: number): Direction {
  const day = Math.floor(mjd);
  if (precessions?.day !== day)
    precessions = { day, ours: precession(julianYear(day)), casas: iau1976Precession(2000, julianYear(day)) };
  const ofDate = rotate(precessions.ours, unitVector(j2000FromApparent(apparent, mjd)));
  return directionOf(rotateBack(precessions.casas, ofDate));
}

/** CASA tilts the pole about axes that are fixed on the sky, and aims the aberration at the zenith instead of the east. */
const fromHourAngle: Conversion = ({ longitudeDeg, latitudeDeg }, mjd, site) => {
  const siderealDeg = apparentSiderealTimeDeg(mjd, site.location[0]);
  const [x, y, z] = unitVector({ longitudeDeg: siderealDeg - longitudeDeg, latitudeDeg });
  const pole = polarMotionRad(mjd);
  const tilted: Vector = [x - pole.x * z, y + pole.y * z, z + pole.x * x - pole.y * y];
  const zenith = unitVector({ longitudeDeg: siderealDeg, latitudeDeg: site.geocentricLatitudeDeg });
  return fromApparent(directionOf(addScaled(tilted, zenith, -DIURNAL_ABERRATION)), mjd);
};

function fromHorizon(vertical: "geodetic" | "geocentric", azimuthOriginDeg = 0): Conversion {
  return ({ longitudeDeg, latitudeDeg }, mjd, site) => {
    const siteLatitudeDeg = vertical === "geodetic" ? site.location[1] : site.geocentricLatitudeDeg;
    const horizon = { longitudeDeg: longitudeDeg + azimuthOriginDeg, latitudeDeg };
    return fromHourAngle(swapHorizonAndHourAngle(horizon, siteLatitudeDeg), mjd, site);
  };
}

/**
 * From each frame that we know to J2000, within 0.05″ of CASA. The exceptions are B1950 and GALACTIC, for which the
 * standard rotations are used; those of CASA differ by up to 0.6″.
 */
export const TO_J2000 = new Map<string, Conversion>([
  ["J2000", (direction) => direction],
  ["ICRS", (direction) => direction],
  ["B1950", (direction) => toJ2000(direction, "B1950")],
  ["GALACTIC", (direction) => toJ2000(direction, "GALACTIC")],
  ["APP", fromApparent],
  ["HADEC", fromHourAngle],
  ["AZEL", fromHorizon("geocentric")],
  ["AZELNE", fromHorizon("geocentric")],
  ["AZELSW", fromHorizon("geocentric", 180)],
  ["AZELGEO", fromHorizon("geodetic")],
  ["AZELNEGEO", fromHorizon("geodetic")],
  ["AZELSWGEO", fromHorizon("geodetic", 180)],
]);
