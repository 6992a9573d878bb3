// How the Earth's axis nods, and how far the Earth has turned about it.
import { nutation } from "astronomia/nutation";
import { interpolatedInTime } from "./interpolated-in-time";
import { JD_OF_MJD_ZERO, MJD_OF_J2000, SECONDS_PER_DAY, meanSiderealTimeDeg } from "./time";
import { RADIANS_PER_DEGREE, wrap } from "./vectors";

/** The MJDs that follow a leap second, since 1974. */
const LEAP_DAYS = [
  42048, 42413, 42778, 43144, 43509, 43874, 44239, 44786, 45151, 45516, 46247, 47161, 47892, 48257, 48804, 49169, 49534,
  50083, 50630, 51179, 53736, 54832, 56109, 57204, 57754,
];

const FIRST_NODE_MJD = 41_684;
const NODE_STEP_DAYS = 365;
/** UT2 − UTC in ms, less the leap seconds above, from the IERS's finals2000A: January 1973 to December 2026. */
const UT2_OFFSETS_MS = [
  803, -308, -1300, -2281, -3341, -4356, -5407, -6360, -7199, -7985, -8775, -9608, -10161, -10690, -11142, -11638,
  -12117, -12672, -13381, -14124, -14933, -15797, -16596, -17441, -18107, -18781, -19283, -19645, -19910, -20116,
  -20290, -20393, -20510, -20665, -20959, -21272, -21596, -21886, -22140, -22415, -22724, -23092, -23455, -23911,
  -24406, -24781, -25035, -25182, -25185, -25115, -25025, -24997, -24959, -24931, -25118,
];
const LAST_NODE = UT2_OFFSETS_MS.length - 1;

/** Whether the table of UT1 − UTC covers a date. */
export function isUt1Tabulated(mjd: number): boolean {
  return mjd >= FIRST_NODE_MJD && mjd <= FIRST_NODE_MJD + LAST_NODE * NODE_STEP_DAYS;
}

/**
 * UT1 − UTC in seconds: yearly values and the conventional seasonal term. It is within 0.065 s (1″ of rotation) of the
 * IERS's daily values, and 0.014 s rms. Outside the table it is taken as 0, which is at most 0.9 s (14″) wrong.
 */
export function ut1MinusUtcSeconds(mjd: number): number {
  if (!isUt1Tabulated(mjd)) return 0;
  const place = (mjd - FIRST_NODE_MJD) / NODE_STEP_DAYS;
  const node = Math.min(Math.floor(place), LAST_NODE - 1);
  const offsetMs = UT2_OFFSETS_MS[node] + (place - node) * (UT2_OFFSETS_MS[node + 1] - UT2_OFFSETS_MS[node]);
  const season = (2 * Math.PI * (mjd - 51_544.03)) / 365.2422;
  const seasonalMs =
    22 * Math.sin(season) - 12 * Math.cos(season) - 6 * Math.sin(2 * season) + 7 * Math.cos(2 * season);
  return (offsetMs - seasonalMs) / 1000 + LEAP_DAYS.findLastIndex((day) => day <= mjd) + 1;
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
