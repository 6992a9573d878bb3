// Altitude and azimuth. As in the library, a Julian date is taken as UT1, and the site's own motion is left out.
import { nutationRotation } from "../../../sky/apparent";
import { GBT_SITE } from "../../../sky/beam";
import { fromJ2000, swapHorizonAndHourAngle, toJ2000 } from "../../../sky/coordinates";
import { LIGHT_SPEED_MPS } from "../../../sky/doppler";
import { roughEarthVelocityMps } from "../../../sky/earth-orbit";
import { apparentSiderealTimeDeg, nutationRad } from "../../../sky/earth-rotation";
import { precession } from "../../../sky/precession";
import { JD_OF_MJD_ZERO, julianYear } from "../../../sky/time";
import {
  RADIANS_PER_DEGREE,
  addScaled,
  directionOf,
  rotate,
  rotateBack,
  unitVector,
  wrap,
  type Direction,
  type Vector,
} from "../../../sky/vectors";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { giveEach, mapArguments, resultType } from "../../numerics/arguments";
import { structureOf } from "../../values/structures";
import { DOUBLE, FLOAT } from "../../values/types";
import { scalar } from "../../values/values";
import { at, pairOf } from "./directions";

const ARCSEC_PER_RADIAN = 3600 / RADIANS_PER_DEGREE;

/** Degrees west, degrees north, metres, and hours west of Greenwich. */
const OBSERVATORIES = new Map<
  string,
  readonly [name: string, west: number, north: number, height: number, zone: number]
>([
  ["gbt", ["Green Bank Telescope", -GBT_SITE[0], GBT_SITE[1], GBT_SITE[2], 5]],
  ["kpno", ["Kitt Peak National Observatory", 111.6, 31.963333, 2120, 7]],
  ["ctio", ["Cerro Tololo Interamerican Observatory", 70.815, -30.165278, 2215, 4]],
  ["eso", ["European Southern Observatory", 70.73, -29.256667, 2347, 4]],
  ["lick", ["Lick Observatory", 121.636667, 37.343333, 1290, 8]],
  ["keck", ["W. M. Keck Observatory", 155.478333, 19.828333, 4160, 10]],
  ["palomar", ["The Hale Telescope", 116.863, 33.356, 1706, 8]],
  ["apo", ["Apache Point Observatory", 105.82, 32.78, 2798, 7]],
]);

function observatoryNamed(call: Call, key: number | string) {
  const entry = OBSERVATORIES.get(call.text(key).trim().toLowerCase());
  if (entry) return entry;
  throw call.error(
    `there is no observatory '${call.text(key)}'.`,
    `Choose one of ${[...OBSERVATORIES.keys()].join(", ")}.`,
  );
}

function siteOf(call: Call) {
  if (call.has("obsname")) {
    const [, west, north, heightM] = observatoryNamed(call, "obsname");
    return { eastDeg: -west, northDeg: north, heightM };
  }
  if (!call.has("lat") || !call.has("lon"))
    throw call.error("it needs the site.", "Give lat= and lon= in degrees north and east, or obsname='gbt'.");
  return { eastDeg: call.number("lon"), northDeg: call.number("lat"), heightM: call.number("altitude", 0) };
}

/** Optical refraction, by Bennett (1982) above 15° and the Astronomical Almanac's formula below, in a standard atmosphere. */
function refractionAt(call: Call, heightM: number) {
  const kelvin = call.number("temperature", Math.max(283 - 0.0065 * heightM, 211.5));
  const millibar = call.number("pressure", 1010 * (1 - (0.0065 * heightM) / 288) ** 5.255);
  const liftDeg = (seen: number) =>
    (millibar / 1010) *
    (283 / kelvin) *
    (seen < 15
      ? (3.569 * (0.1594 + seen * (0.0196 + 0.00002 * seen))) / (1 + seen * (0.505 + 0.0845 * seen))
      : 1 / 60 / Math.tan((seen + 7.31 / (seen + 4.4)) * RADIANS_PER_DEGREE));
  return {
    remove: (seenDeg: number) => seenDeg - liftDeg(seenDeg),
    add(trueDeg: number) {
      let seenDeg = trueDeg;
      for (let i = 0; i < 12; i++) seenDeg = trueDeg + liftDeg(seenDeg);
      return seenDeg;
    },
  };
}

/** Each correction is made unless its keyword is 0. */
const isOn = (call: Call, keyword: string) => call.number(keyword, 1) !== 0;

function aberrated(vector: Vector, mjd: number, sign: 1 | -1): Vector {
  return addScaled(vector, rotate(precession(julianYear(mjd)), roughEarthVelocityMps(mjd)), sign / LIGHT_SPEED_MPS);
}

/** With /ws, azimuths count westwards from south. */
const azimuthOffsetDeg = (call: Call) => (call.flag("ws") ? 180 : 0);

function altitudeAndAzimuth(call: Call, hourAngle: Direction, northDeg: number): number[] {
  const { longitudeDeg, latitudeDeg } = swapHorizonAndHourAngle(hourAngle, northDeg);
  return [latitudeDeg, wrap(longitudeDeg + azimuthOffsetDeg(call), 360)];
}

function equatorialToHorizon(call: Call): void {
  const { eastDeg, northDeg, heightM } = siteOf(call);
  const refraction = refractionAt(call, heightM);
  const system = call.flag("b1950") ? "B1950" : "J2000";
  giveEach(call, [0, 1, 2], 3, [DOUBLE, DOUBLE, DOUBLE], (ra, dec, jd) => {
    const mjd = jd - JD_OF_MJD_ZERO;
    let vector = unitVector(at(ra, dec));
    if (isOn(call, "precess_")) vector = rotate(precession(julianYear(mjd)), unitVector(toJ2000(at(ra, dec), system)));
    if (isOn(call, "aberration_")) vector = aberrated(vector, mjd, 1);
    if (isOn(call, "nutate_")) vector = rotate(nutationRotation(mjd), vector);
    const { longitudeDeg, latitudeDeg } = directionOf(vector);
    const hourAngleDeg = wrap(apparentSiderealTimeDeg(mjd, eastDeg, 0) - longitudeDeg, 360);
    const [altitude, azimuth] = altitudeAndAzimuth(call, at(hourAngleDeg, latitudeDeg), northDeg);
    return [isOn(call, "refract_") ? refraction.add(altitude) : altitude, azimuth, hourAngleDeg];
  });
}

function horizonToEquatorial(call: Call): void {
  const { eastDeg, northDeg, heightM } = siteOf(call);
  const refraction = refractionAt(call, heightM);
  const system = call.flag("b1950") ? "B1950" : "J2000";
  giveEach(call, [0, 1, 2], 3, [DOUBLE, DOUBLE, DOUBLE], (altitude, azimuth, jd) => {
    const mjd = jd - JD_OF_MJD_ZERO;
    const horizon = at(
      azimuth + azimuthOffsetDeg(call),
      isOn(call, "refract_") ? refraction.remove(altitude) : altitude,
    );
    const { longitudeDeg: hourAngleDeg, latitudeDeg } = swapHorizonAndHourAngle(horizon, northDeg);
    let vector = unitVector(at(apparentSiderealTimeDeg(mjd, eastDeg, 0) - hourAngleDeg, latitudeDeg));
    if (isOn(call, "nutate_")) vector = rotateBack(nutationRotation(mjd), vector);
    if (isOn(call, "aberration_")) vector = aberrated(vector, mjd, -1);
    const position = isOn(call, "precess_")
      ? fromJ2000(directionOf(rotateBack(precession(julianYear(mjd)), vector)), system)
      : directionOf(vector);
    return [...pairOf(position), hourAngleDeg];
  });
}

/** Gives what a correction adds to the right ascension and the declination of date, in arcseconds. */
function giveShift(call: Call, correct: (vector: Vector, mjd: number) => Vector): void {
  giveEach(call, [0, 1, 2], 3, [DOUBLE, DOUBLE], (jd, ra, dec) => {
    const { longitudeDeg, latitudeDeg } = directionOf(correct(unitVector(at(ra, dec)), jd - JD_OF_MJD_ZERO));
    return [3600 * (wrap(longitudeDeg - ra + 180, 360) - 180), 3600 * (latitudeDeg - dec)];
  });
}

const SITE_KEYWORDS =
  "lat=, lon=, altitude=, obsname=, /ws, /b1950, precess_=, nutate_=, aberration_=, refract_=, pressure=, temperature=";

export const routines = (): Declaration[] => [
  procedure(`eq2hor, ra, dec, jd, alt, [az], [ha], ${SITE_KEYWORDS}`, equatorialToHorizon),
  procedure(`hor2eq, alt, az, jd, ra, [dec], [ha], ${SITE_KEYWORDS}`, horizonToEquatorial),
  procedure("hadec2altaz, ha, dec, lat, alt, [az], /ws", (call) =>
    giveEach(call, [0, 1, 2], 3, [DOUBLE, DOUBLE], (ha, dec, lat) => altitudeAndAzimuth(call, at(ha, dec), lat)),
  ),
  procedure("altaz2hadec, alt, az, lat, ha, [dec]", (call) =>
    giveEach(call, [0, 1, 2], 3, [DOUBLE, DOUBLE], (alt, az, lat) => pairOf(swapHorizonAndHourAngle(at(az, alt), lat))),
  ),
  func("co_refract(alt, altitude=, pressure=, temperature=, /to_observed)", (call) => {
    const { add, remove } = refractionAt(call, call.number("altitude", 0));
    return mapArguments(
      call,
      [0],
      call.flag("to_observed") ? resultType(call, 0) : DOUBLE,
      call.flag("to_observed") ? add : remove,
    );
  }),
  procedure("nutate, jd, in_longitude, [in_obliquity]", (call) =>
    giveEach(call, [0], 1, [DOUBLE, DOUBLE], (jd) => {
      const { longitude, obliquity } = nutationRad(jd - JD_OF_MJD_ZERO);
      return [longitude * ARCSEC_PER_RADIAN, obliquity * ARCSEC_PER_RADIAN];
    }),
  ),
  procedure("co_nutate, jd, ra, dec, d_ra, d_dec", (call) =>
    giveShift(call, (vector, mjd) => rotate(nutationRotation(mjd), vector)),
  ),
  procedure("co_aberration, jd, ra, dec, d_ra, d_dec", (call) =>
    giveShift(call, (vector, mjd) => aberrated(vector, mjd, 1)),
  ),
  procedure("observatory, name, site", (call) => {
    const [name, west, north, heightM, zone] = observatoryNamed(call, 0);
    const numbers = Object.entries({ longitude: west, latitude: north, altitude: heightM, tz: zone });
    call.give(1, () =>
      structureOf([
        ["observatory", call.text(0)],
        ["name", name],
        ...numbers.map(([tag, value]) => [tag, scalar(FLOAT, value)] as const),
      ]),
    );
  }),
];
