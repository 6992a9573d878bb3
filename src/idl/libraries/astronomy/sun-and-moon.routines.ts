// The Sun and the Earth come from the full VSOP87 series, and the Moon from Meeus (1998, chapter 47), good to 10″.
import { position as moonPosition } from "astronomia/moonposition";
import { apparentFromJ2000 } from "../../../sky/apparent";
import { precess, toJ2000 } from "../../../sky/coordinates";
import { meanObliquityRad, nutationRad } from "../../../sky/earth-rotation";
import {
  earthHeliocentricVelocityMps,
  heliocentricPositionAu,
  sunBarycentricVelocityMps,
} from "../../../sky/earth-velocity";
import { iau1976Precession } from "../../../sky/precession";
import { JD_OF_MJD_ZERO, SECONDS_PER_DAY, julianYear } from "../../../sky/time";
import {
  RADIANS_PER_DEGREE,
  addScaled,
  directionOf,
  dot,
  rotate,
  unitVector,
  wrap,
  type Vector,
} from "../../../sky/vectors";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { giveEach, mapArguments } from "../../numerics/arguments";
import { DOUBLE } from "../../values/types";
import { fromNumbers } from "../../values/values";
import { at, pairOf, tiltedAboutEquinox } from "./directions";

const LIGHT_SECONDS_PER_AU = 499.004784;
/** The years 1000 and 3000. */
const SPAN_MJD = [-313_698, 416_787];

function mjdOf(call: Call, jd: number): number {
  const mjd = jd - JD_OF_MJD_ZERO;
  if (mjd > SPAN_MJD[0] && mjd < SPAN_MJD[1]) return mjd;
  throw call.error(
    "the date is not between the years 1000 and 3000.",
    "Check whether it needs a full or a reduced Julian date.",
  );
}

const trueObliquityRad = (mjd: number) => meanObliquityRad(mjd) + nutationRad(mjd).obliquity;

const inUnits = (call: Call, anglesDeg: number[]) =>
  anglesDeg.map((angle) => angle * (call.flag("radian") ? RADIANS_PER_DEGREE : 1));

/** In km/s, on the axes of an equinox; 0 is that of the date. */
function earthVelocities(call: Call): void {
  const mjd = mjdOf(call, call.number(0));
  const rotation = iau1976Precession(2000, call.number(1) || julianYear(mjd));
  const heliocentric = earthHeliocentricVelocityMps(mjd);
  const inKmps = (velocity: Vector) =>
    fromNumbers(
      DOUBLE,
      rotate(rotation, velocity).map((mps) => mps / 1000),
    );
  call.give(2, () => inKmps(heliocentric));
  call.give(3, () => inKmps(addScaled(heliocentric, sunBarycentricVelocityMps(mjd), 1)));
}

export const routines = (): Declaration[] => [
  procedure("baryvel, jd, equinox, heliocentric, [barycentric]", earthVelocities),
  func("helio_jd(reduced_jd, ra, dec, /b1950, /time_diff)", (call) =>
    mapArguments(call, [0, 1, 2], DOUBLE, (date, ra, dec) => {
      const source = unitVector(toJ2000(at(ra, dec), call.flag("b1950") ? "B1950" : "J2000"));
      const seconds = LIGHT_SECONDS_PER_AU * dot(heliocentricPositionAu(mjdOf(call, date + 2_400_000)), source);
      return call.flag("time_diff") ? seconds : date + seconds / SECONDS_PER_DAY;
    }),
  ),
  procedure("sunpos, jd, ra, dec, [longitude], [obliquity], /radian", (call) =>
    giveEach(call, [0], 1, Array<number>(4).fill(DOUBLE), (jd) => {
      const mjd = mjdOf(call, jd);
      const geometric = directionOf(addScaled([0, 0, 0], heliocentricPositionAu(mjd), -1));
      // As in the library, the position is apparent but the longitude is geometric, from the mean equinox.
      const { longitudeDeg } = tiltedAboutEquinox(precess(geometric, 2000, julianYear(mjd)), -meanObliquityRad(mjd));
      return inUnits(call, [
        ...pairOf(apparentFromJ2000(geometric, mjd)),
        longitudeDeg,
        trueObliquityRad(mjd) / RADIANS_PER_DEGREE,
      ]);
    }),
  ),
  procedure("moonpos, jd, ra, dec, [distance_km], [longitude], [latitude], /radian", (call) =>
    giveEach(call, [0], 1, Array<number>(5).fill(DOUBLE), (jd) => {
      const mjd = mjdOf(call, jd);
      const { lon, lat, range } = moonPosition(jd);
      const ecliptic = at(wrap((lon + nutationRad(mjd).longitude) / RADIANS_PER_DEGREE, 360), lat / RADIANS_PER_DEGREE);
      const moon = tiltedAboutEquinox(ecliptic, trueObliquityRad(mjd));
      return [...inUnits(call, pairOf(moon)), range, ...inUnits(call, pairOf(ecliptic))];
    }),
  ),
];
