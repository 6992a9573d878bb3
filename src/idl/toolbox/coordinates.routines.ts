// Positions in degrees, longitude first. Several make an array [2, n].
import { DEGREES_PER_HOUR } from "../../sky/time";
import { hourAngleFromJ2000 } from "../../sky/apparent";
import { fromJ2000, j2000Position, positionInSystemOf, toJ2000 } from "../../sky/coordinates";
import { wrap, type Direction } from "../../sky/vectors";
import { emptyHeader, type SpectrumHeader } from "../../spectrum/header";
import { equatorialPosition } from "../../spectrum/position";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments } from "../numerics/arguments";
import { DOUBLE } from "../values/types";
import { countOf, fromNumbers, scalar, type Value } from "../values/values";
import { filledContainer, note, sampleHeaders } from "./arguments";

const FIRST_FK5_EQUINOX = 1975;
const TIME_SECONDS_PER_DEGREE = 240;
const KNOWN_MODES = ["RADEC", "GALACTIC", "HADEC", "AZEL"];
const NOWHERE: Direction = { longitudeDeg: NaN, latitudeDeg: NaN };

const aboutZero = (angleDeg: number) => (Math.abs(angleDeg) > 180 ? wrap(angleDeg + 180, 360) - 180 : angleDeg);

const stored = (header: SpectrumHeader): Direction => ({
  longitudeDeg: header.longitude_axis,
  latitudeDeg: header.latitude_axis,
});

function positionArray(positions: readonly Direction[]): Value {
  const angles = positions.flatMap(({ longitudeDeg, latitudeDeg }) => [longitudeDeg, latitudeDeg]);
  return fromNumbers(DOUBLE, angles, [2, positions.length]);
}

/** Converts the first two arguments, given the equatorial system that the third names by its equinox. */
function converting(convert: (position: Direction, system: SpectrumHeader) => Direction | undefined) {
  return (call: Call): Value => {
    const longitudes = call.numbers(0);
    const latitudes = call.numbers(1);
    if (longitudes.length !== latitudes.length) throw call.error("the two coordinates must have the same length.");
    const equinox = call.number(2);
    if (!(equinox >= 1900)) throw call.error(`the equinox cannot be ${equinox}.`, "Give a year from 1900 on.");
    const radesys = equinox < FIRST_FK5_EQUINOX ? "FK4" : "FK5";
    const system = { ...emptyHeader(), coordinate_mode: "RADEC", equinox, radesys };
    return positionArray(
      Array.from(
        longitudes,
        (longitudeDeg, i) => convert({ longitudeDeg, latitudeDeg: latitudes[i] }, system) ?? NOWHERE,
      ),
    );
  };
}

function galacticOf(header: SpectrumHeader): Direction | undefined {
  const j2000 = j2000Position(header);
  return j2000 && fromJ2000(j2000, "GALACTIC");
}

function horizonOf(header: SpectrumHeader): Direction | undefined {
  const j2000 = j2000Position(header);
  return j2000 && positionInSystemOf({ ...header, coordinate_mode: "AZEL" }, j2000);
}

/** Without an equinox it is the true hour angle, from the apparent right ascension. */
function hourAngleOf(header: SpectrumHeader, equinox?: number): Direction | undefined {
  const siderealDeg = header.lst / TIME_SECONDS_PER_DEGREE;
  const j2000 = j2000Position(header);
  if (!j2000) return undefined;
  if (equinox === undefined) {
    const { longitudeDeg, latitudeDeg } = hourAngleFromJ2000(j2000, header.mjd, header.site_location, siderealDeg);
    return { longitudeDeg: aboutZero(longitudeDeg), latitudeDeg };
  }
  const { longitudeDeg, latitudeDeg } = equatorialPosition(header, equinox);
  return { longitudeDeg: aboutZero(siderealDeg - longitudeDeg), latitudeDeg };
}

/** Where a container's samples were taken. Positions that are stored in the wanted mode are given as they are. */
function positionsOf(
  call: Call,
  mode: string | undefined,
  convert: (header: SpectrumHeader) => Direction | undefined,
): Direction[] {
  const dc = filledContainer(call, 0);
  const isKnown = KNOWN_MODES.includes(dc.coordinate_mode);
  if (!isKnown && !call.flag("quiet"))
    note(call, `coordinate_mode '${dc.coordinate_mode}' cannot be converted, so the stored position is given`);
  const asStored = !isKnown || dc.coordinate_mode === mode;
  return sampleHeaders(dc).map((header) => (asStored ? stored(header) : (convert(header) ?? NOWHERE)));
}

function hourAngleAndDeclination(call: Call): Value {
  const equinox = call.optionalNumber(1);
  const mode = equinox === undefined ? "HADEC" : undefined;
  return positionArray(positionsOf(call, mode, (header) => hourAngleOf(header, equinox)));
}

function hourAngleInHours(call: Call): Value {
  const hours = positionsOf(call, "HADEC", hourAngleOf).map(({ longitudeDeg }) => longitudeDeg / DEGREES_PER_HOUR);
  return fromNumbers(DOUBLE, hours, hours.length > 1 ? [1, hours.length] : []);
}

/** Right ascension and hour angle are each the sidereal time less the other. */
function fromSiderealTime(inRange: (angleDeg: number) => number) {
  return (call: Call): Value => {
    if ([1, countOf(call.value(0))].includes(countOf(call.value(1))))
      return mapArguments(call, [0, 1], DOUBLE, (angleDeg, lst) => inRange(lst / TIME_SECONDS_PER_DEGREE - angleDeg));
    note(call, "lst must be one number, or one for each angle");
    return scalar(DOUBLE, NaN);
  };
}

/** The shorter way round from the first of two angles to the second. */
function interpolateAngle(call: Call): Value {
  const ends = Array.from(call.numbers(0));
  if (ends.length !== 2) throw call.error("it needs a pair of values.");
  const period = call.number(2);
  const crossesZero = Math.abs(ends[1] - ends[0]) > period / 2;
  const [from, to] = ends.map((end) => (crossesZero && end === Math.max(...ends) ? end - period : end));
  return mapArguments(call, [1], DOUBLE, (fraction) => {
    const angle = from + fraction * (to - from);
    if (angle < 0 && Math.min(...ends) >= 0) return angle + period;
    return angle > period ? angle - period : angle;
  });
}

export const routines = (): Declaration[] => [
  func(
    "eqtogal(ra, dec, equinox)",
    converting(({ longitudeDeg, latitudeDeg }, system) =>
      galacticOf({ ...system, longitude_axis: longitudeDeg, latitude_axis: latitudeDeg }),
    ),
  ),
  func(
    "galtoeq(longitude, latitude, equinox)",
    converting((position, system) => positionInSystemOf(system, toJ2000(position, "GALACTIC"))),
  ),
  func("ra2ha(ra, lst)", fromSiderealTime(aboutZero)),
  func(
    "ha2ra(hour_angle, lst)",
    fromSiderealTime((angleDeg) => wrap(angleDeg, 360)),
  ),
  func("gethadec(dc, [equinox], /quiet)", hourAngleAndDeclination),
  func("getha(dc)", hourAngleInHours),
  func("getgal(dc, /quiet)", (call) => positionArray(positionsOf(call, "GALACTIC", galacticOf))),
  func("getazel(dc, /quiet)", (call) => positionArray(positionsOf(call, "AZEL", horizonOf))),
  func("coord_interp(pair, fraction, period)", interpolateAngle),
];
