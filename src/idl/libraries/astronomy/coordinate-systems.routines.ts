// Precession, changes of system, and angles between positions.
import { fromJ2000, toJ2000 } from "../../../sky/coordinates";
import { meanObliquityRad } from "../../../sky/earth-rotation";
import { fk4Precession, iau1976Precession } from "../../../sky/precession";
import { MJD_OF_J2000 } from "../../../sky/time";
import {
  RADIANS_PER_DEGREE,
  directionOf,
  localAxes,
  rotate,
  separationDeg,
  unitVector,
  wrap,
  type Direction,
} from "../../../sky/vectors";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { eachElement, fromRows, giveEach, mapArguments, resultType } from "../../numerics/arguments";
import { DOUBLE } from "../../values/types";
import { fromNumbers } from "../../values/values";
import { at, pairOf, tiltedAboutEquinox } from "./directions";

const B1950_OBLIQUITY_RAD = 23.4457889 * RADIANS_PER_DEGREE;

const precessionFor = (call: Call) => (call.flag("fk4") ? fk4Precession : iau1976Precession);

/** Converts the first two arguments, and stores the results from a position on. They are degrees, unless /radian is set. */
function convertPositions(call: Call, first: number, convert: (position: Direction) => Direction): void {
  const unitDeg = call.flag("radian") ? 1 / RADIANS_PER_DEGREE : 1;
  giveEach(call, [0, 1], first, [DOUBLE, DOUBLE], (longitude, latitude) =>
    pairOf(convert(at(longitude * unitDeg, latitude * unitDeg))).map((angle) => angle / unitDeg),
  );
}

/** The systems that each of euler's six choices converts from and to. */
const EULER_CHOICES = [
  ["equatorial", "galactic"],
  ["galactic", "equatorial"],
  ["equatorial", "ecliptic"],
  ["ecliptic", "equatorial"],
  ["ecliptic", "galactic"],
  ["galactic", "ecliptic"],
] as const;

function euler(call: Call): void {
  const choice = EULER_CHOICES[call.integer(call.has(4) ? 4 : "select", 0) - 1];
  if (!choice)
    throw call.error(
      "select must be from 1 to 6.",
      `They convert ${EULER_CHOICES.map((pair) => pair.join(" to ")).join(", ")}.`,
    );
  const system = call.flag("fk4") ? "B1950" : "J2000";
  const obliquity = call.flag("fk4") ? B1950_OBLIQUITY_RAD : meanObliquityRad(MJD_OF_J2000);
  const toEquator = {
    equatorial: (position: Direction) => position,
    galactic: (position: Direction) => fromJ2000(toJ2000(position, "GALACTIC"), system),
    ecliptic: (position: Direction) => tiltedAboutEquinox(position, obliquity),
  }[choice[0]];
  const fromEquator = {
    equatorial: (position: Direction) => position,
    galactic: (position: Direction) => fromJ2000(toJ2000(position, system), "GALACTIC"),
    ecliptic: (position: Direction) => tiltedAboutEquinox(position, -obliquity),
  }[choice[1]];
  convertPositions(call, call.args.length === 2 ? 0 : 2, (position) => fromEquator(toEquator(position)));
}

/** Units 0 are radians throughout. With 1 right ascensions are in hours, and with 2 in degrees. */
function measureBetween(
  call: Call,
  resultsPerDeg: number,
  measureDeg: (from: Direction, to: Direction) => number,
): void {
  const units = call.integer(0);
  if (![0, 1, 2].includes(units))
    throw call.error("the units must be 0 (radians), 1 (hours and degrees) or 2 (degrees).");
  const decUnitDeg = units === 0 ? 1 / RADIANS_PER_DEGREE : 1;
  const raUnitDeg = units === 1 ? 15 : decUnitDeg;
  const { results, dims } = eachElement(call, [1, 2, 3, 4], (ra1, dec1, ra2, dec2) => {
    const angleDeg = measureDeg(at(ra1 * raUnitDeg, dec1 * decUnitDeg), at(ra2 * raUnitDeg, dec2 * decUnitDeg));
    return angleDeg * (units === 0 ? RADIANS_PER_DEGREE : resultsPerDeg);
  });
  call.give(5, () => fromNumbers(DOUBLE, results, dims));
  const unit = units === 0 ? "radians" : resultsPerDeg === 1 ? "degrees" : "arcsec";
  if (!call.variable(5))
    call.runtime.console.print(results.map((angle) => `${angle.toPrecision(9)} ${unit}`).join("\n"));
}

function positionAngleDeg(from: Direction, to: Direction): number {
  if (separationDeg(from, to) === 0) return 0;
  const [, east, north] = rotate(localAxes(from), unitVector(to));
  return Math.atan2(east, north) / RADIANS_PER_DEGREE;
}

export const routines = (): Declaration[] => [
  procedure("precess, ra, dec, from_equinox, to_equinox, /fk4, /radian, /print", (call) => {
    const rotation = precessionFor(call)(call.number(2), call.number(3));
    convertPositions(call, 0, (position) => directionOf(rotate(rotation, unitVector(position))));
    if (call.flag("print"))
      call.runtime.console.print(
        eachElement(
          call,
          [0, 1],
          (ra, dec) => `Equinox (${call.number(3)}): ${ra.toFixed(7)} ${dec.toFixed(7)}`,
        ).results.join("\n"),
      );
  }),
  func("premat(from_equinox, to_equinox, /fk4)", (call) => {
    const rotation = precessionFor(call)(call.number(0), call.number(1));
    return fromRows(
      DOUBLE,
      [0, 1, 2].map((column) => rotation.map((row) => row[column])),
    );
  }),
  procedure("bprecess, ra, dec, ra_1950, dec_1950", (call) =>
    convertPositions(call, 2, (position) => fromJ2000(position, "B1950")),
  ),
  procedure("jprecess, ra, dec, ra_2000, dec_2000", (call) =>
    convertPositions(call, 2, (position) => toJ2000(position, "B1950")),
  ),
  procedure("euler, longitude, latitude, [new_longitude], [new_latitude], [select], select=, /fk4, /radian", euler),
  procedure("gcirc, units, ra1, dec1, ra2, dec2, [distance]", (call) => measureBetween(call, 3600, separationDeg)),
  procedure("posang, units, ra1, dec1, ra2, dec2, [angle]", (call) => measureBetween(call, 1, positionAngleDeg)),
  func("sphdist(longitude1, latitude1, longitude2, latitude2, /degrees)", (call) => {
    const unitDeg = call.flag("degrees") ? 1 : 1 / RADIANS_PER_DEGREE;
    return mapArguments(
      call,
      [0, 1, 2, 3],
      resultType(call, 0, 1, 2, 3),
      (a, b, c, d) => separationDeg(at(a * unitDeg, b * unitDeg), at(c * unitDeg, d * unitDeg)) / unitDeg,
    );
  }),
  procedure("cirrange, angle, /radians", (call) =>
    giveEach(call, [0], 0, [DOUBLE], (angle) => [wrap(angle, call.flag("radians") ? 2 * Math.PI : 360)]),
  ),
];
