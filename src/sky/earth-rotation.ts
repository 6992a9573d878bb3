// How the Earth's axis nods, and how far the Earth has turned about it.
import { nutation } from "astronomia/nutation";
import * as iers from "./iers-table";
import { interpolatedInTime } from "./interpolated-in-time";
import { JD_OF_MJD_ZERO, MJD_OF_J2000, SECONDS_PER_DAY, meanSiderealTimeDeg } from "./time";
import { RADIANS_PER_DEGREE, wrap } from "./vectors";

/** A column of the table as a function of MJD, decoded on first use. It is undefined outside the table. */
function tabulated(steps: string, stepDays: number): (mjd: number) => number | undefined {
  let values: number[] | undefined;
  return (mjd) => {
    let sum = 0;
    values ??= steps.split(/\s/).map((step) => (sum += Number(step)));
    const place = (mjd - iers.FIRST_MJD) / stepDays;
    const node = Math.floor(place);
    if (!(node >= 0 && node < values.length - 1)) return undefined;
    return values[node] + (place - node) * (values[node + 1] - values[node]);
  };
}

const ut1Offset = tabulated(iers.UT1_STEPS, iers.UT1_STEP_DAYS);
const UT1_UNIT_SECONDS = 1e-4;
const poleX = tabulated(iers.POLE_X_STEPS, iers.POLE_STEP_DAYS);
const poleY = tabulated(iers.POLE_Y_STEPS, iers.POLE_STEP_DAYS);
const POLE_UNIT_RAD = (0.01 / 3600) * RADIANS_PER_DEGREE;

/** Whether the table has a measured UT1 − UTC for a date. */
export function isUt1Measured(mjd: number): boolean {
  return mjd >= iers.FIRST_MJD && mjd <= iers.LAST_MEASURED_MJD;
}

/**
 * UT1 − UTC in seconds, within 0.3 ms (0.005″ of rotation) of the IERS's daily values. Outside the table it is taken as 0,
 * which is at most 0.9 s (14″) wrong.
 */
export function ut1MinusUtcSeconds(mjd: number): number {
  const offset = ut1Offset(mjd);
  return offset === undefined ? 0 : offset * UT1_UNIT_SECONDS + iers.LEAP_MJDS.findLastIndex((day) => day <= mjd) + 1;
}

/** Polar motion, within 0.02″ of the IERS's daily values. Outside the table it is taken as 0, at most 0.6″ wrong. */
export function polarMotionRad(mjd: number): { x: number; y: number } {
  return { x: (poleX(mjd) ?? 0) * POLE_UNIT_RAD, y: (poleY(mjd) ?? 0) * POLE_UNIT_RAD };
}

/** The mean obliquity of the ecliptic (IAU 2006, to t³): 0.001″ over a century. */
export function meanObliquityRad(mjd: number): number {
  const t = (mjd - MJD_OF_J2000) / 36_525;
  return ((84_381.406 - t * (46.836769 + t * (0.0001831 - t * 0.0020034))) / 3600) * RADIANS_PER_DEGREE;
}

const nutationAngles = interpolatedInTime(4, (mjd) => {
  const [longitude, obliquity] = nutation(mjd + JD_OF_MJD_ZERO);
  return [longitude, obliquity, 0];
});

/** Nutation by the IAU 1980 series (Meeus 1998, chapter 22), which is within 0.03″ of the IAU 2000 one. */
export function nutationRad(mjd: number): { longitude: number; obliquity: number } {
  const [longitude, obliquity] = nutationAngles(mjd);
  return { longitude, obliquity };
}

/** Local apparent sidereal time at a UTC date, as in the GBT's LST column. It is as good as UT1 − UTC, plus 0.1″. */
export function apparentSiderealTimeDeg(
  mjd: number,
  eastLongitudeDeg: number,
  ut1MinusUtc = ut1MinusUtcSeconds(mjd),
): number {
  const equationOfEquinoxesDeg = (nutationRad(mjd).longitude * Math.cos(meanObliquityRad(mjd))) / RADIANS_PER_DEGREE;
  return wrap(meanSiderealTimeDeg(mjd + ut1MinusUtc / SECONDS_PER_DAY, eastLongitudeDeg) + equationOfEquinoxesDeg, 360);
}
