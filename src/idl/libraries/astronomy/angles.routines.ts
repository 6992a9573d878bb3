// The IDL astronomy library's routines for angles and positions, on our own conversions.
import { DEGREES_PER_HOUR } from "../../../sky/time";
import { clamp } from "../../../numeric/rounding";
import { fromJ2000, precess, toJ2000 } from "../../../sky/coordinates";
import { formatSexagesimal, parseSexagesimal } from "../../../sky/sexagesimal";
import { wrap, type Direction } from "../../../sky/vectors";
import { numbersOf } from "../../values/convert";
import { DOUBLE, INT, STRING } from "../../values/types";
import { giveEach, mapArguments } from "../../numerics/arguments";
import { routineNamed } from "../../numerics/callbacks";
import { Variable, dimsOf, fromNumbers, generate, scalar, typeOf, type Value } from "../../values/values";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { floatingType } from "../../builtins/math.routines";
import { eachText } from "../../builtins/strings.routines";

const MAX_DECIMALS = 4;

/** A minus on any field, even on a zero, makes the whole negative. */
function fromSexagesimal(call: Call): Value {
  if (call.args.length === 1 && typeOf(call.value(0)) === STRING) {
    return eachText(call, DOUBLE, (text) => {
      const value = parseSexagesimal(text.replaceAll(",", " "));
      if (value === undefined) throw call.error(`cannot read '${text}'.`, "Write it like '-12:30:15.5'.");
      return scalar(DOUBLE, value);
    });
  }
  const fields = call.values().flatMap((value) => [...numbersOf(value)]);
  if (fields.length > 3) throw call.error("it takes one angle, of at most three fields.");
  return scalar(DOUBLE, angleOf(fields));
}

function angleOf(fields: readonly number[]): number {
  const sign = fields.some((field) => field < 0 || Object.is(field, -0)) ? -1 : 1;
  return sign * fields.reduceRight((rest, field) => Math.abs(field) + rest / 60, 0);
}

/** The first field that is not zero carries the sign. */
function fieldsOf(value: number, signLeads = false): number[] {
  const [whole, minutes, seconds] = [1, 60, 3600].map((factor) => Math.abs(value) * factor);
  const fields = [Math.trunc(whole), Math.trunc(minutes) % 60, seconds - 60 * Math.trunc(minutes)];
  if (value < 0) fields[signLeads ? 0 : fields.findIndex((field) => field !== 0)] *= -1;
  return fields;
}

/** adstring(ra, dec, [precision]), adstring([ra, dec], [precision]) or adstring(dec), all in degrees. */
function positionText(call: Call): Value {
  const first = call.numbers(0);
  const isPair = first.length === 2 && (call.args.length === 1 || call.numbers(1).length === 1);
  const key = call.has("precision") ? "precision" : isPair ? 1 : 2;
  const decimals = clamp(call.integer(key, isPair || call.args.length > 1 ? 0 : 1), 0, MAX_DECIMALS);
  const decText = (decDeg: number) => formatSexagesimal(decDeg, { decimals, signed: true });
  const text = (raDeg: number, decDeg: number) => {
    const ra = formatSexagesimal(wrap(raDeg, 360) / DEGREES_PER_HOUR, { decimals: decimals + 1 });
    return ` ${ra.replace(/^24/, "00")}  ${decText(decDeg)}`;
  };
  if (isPair) return text(first[0], first[1]);
  if (call.args.length === 1) return generate(STRING, dimsOf(call.value(0)), (i) => decText(first[i]));
  const declinations = call.numbers(1);
  if (declinations.length !== first.length) throw call.error("ra and dec must have the same length.");
  return generate(STRING, dimsOf(call.value(0)), (i) => text(first[i], declinations[i]));
}

/** Direction 1 is from right ascension and declination to Galactic, and 2 back. */
function galacticConversion(call: Call): void {
  const [year, direction, isFk4] = [call.number(2), call.integer(5), call.flag("fk4")];
  if (direction !== 1 && direction !== 2) throw call.error("the direction must be 1 (to Galactic) or 2 (from it).");
  if (isFk4 && year !== 1950) throw call.error("/fk4 is not supported for any year but 1950.");
  const raUnitDeg = call.flag("degree") ? 1 : DEGREES_PER_HOUR;
  const toGalactic = (position: Direction) =>
    fromJ2000(isFk4 ? toJ2000(position, "B1950") : precess(position, year, 2000), "GALACTIC");
  const fromGalactic = (position: Direction) =>
    isFk4 ? fromJ2000(toJ2000(position, "GALACTIC"), "B1950") : precess(toJ2000(position, "GALACTIC"), 2000, year);
  const [from, to, convert, fromUnitDeg, toUnitDeg] =
    direction === 1 ? [0, 3, toGalactic, raUnitDeg, 1] : [3, 0, fromGalactic, 1, raUnitDeg];
  const [longitudes, latitudes, dims] = [call.numbers(from), call.numbers(from + 1), dimsOf(call.value(from))];
  if (longitudes.length !== latitudes.length) throw call.error("the two coordinates must have the same length.");
  const positions = Array.from(longitudes, (longitude, i) =>
    convert({ longitudeDeg: longitude * fromUnitDeg, latitudeDeg: latitudes[i] }),
  );
  call.give(to, () =>
    fromNumbers(
      DOUBLE,
      positions.map(({ longitudeDeg }) => longitudeDeg / toUnitDeg),
      dims,
    ),
  );
  call.give(to + 1, () =>
    fromNumbers(
      DOUBLE,
      positions.map(({ latitudeDeg }) => latitudeDeg),
      dims,
    ),
  );
}

/** Hours, minutes and seconds, then degrees, minutes and seconds. */
function giveFields(call: Call): void {
  const type = floatingType(call, call.value(0), call.value(1));
  giveEach(call, [0, 1], 2, [INT, INT, type, INT, INT, type], (ra, dec) => [
    ...fieldsOf(wrap(call.flag("hours") ? ra : ra / DEGREES_PER_HOUR, 24)),
    ...fieldsOf(dec),
  ]);
}

/** Two numbers, or two angles of three fields each. */
function anglesIn(call: Call, text: string): { angles: number[]; count: number } {
  const fields = (text.match(/-?(\d+\.?\d*|\.\d+)/g) ?? []).map(Number);
  if (fields.length === 2) return { angles: fields, count: 2 };
  if (fields.length === 6) return { angles: [angleOf(fields.slice(0, 3)), angleOf(fields.slice(3))], count: 6 };
  throw call.error(`cannot read '${text}'.`, "Write it like '17 00 45.2 25 04 32.4'.");
}

export const routines = (): Declaration[] => [
  func("ten(degrees, [minutes], [seconds])", fromSexagesimal),
  func("tenv(degrees, [minutes], [seconds])", (call) =>
    call.args.length === 1 && typeOf(call.value(0)) === STRING
      ? fromSexagesimal(call)
      : mapArguments(call, [...call.args.keys()], DOUBLE, (...fields) => angleOf(fields)),
  ),
  func("sixty(angle, /trailsign)", (call) =>
    fromNumbers(floatingType(call, call.value(0)), fieldsOf(call.number(0), call.flag("trailsign"))),
  ),
  procedure("radec, ra, dec, hours, [minutes], [seconds], [degrees], [arcmin], [arcsec], /hours", giveFields),
  procedure("stringad, text, ra, dec", (call) => {
    const { angles, count } = anglesIn(call, call.text(0));
    call.give(1, () => scalar(DOUBLE, angles[0] * (count === 6 ? DEGREES_PER_HOUR : 1)));
    call.give(2, () => scalar(DOUBLE, angles[1]));
  }),
  procedure("get_coords, angles, [prompt], [count], instring=, /quiet", (call) => {
    const typed = new Variable("typed", call.text("instring", ""));
    if (typed.value === "") routineNamed(call, "read", "procedure").run(`${call.text(1, "Coordinates")}: `, typed);
    const { angles, count } = anglesIn(call, typed.value as string);
    call.give(0, () => fromNumbers(DOUBLE, angles));
    call.give(2, () => scalar(INT, count));
  }),
  func("adstring(ra, [dec], [precision], precision=)", positionText),
  procedure("glactc, ra, dec, year, longitude, latitude, direction, /degree, /fk4", galacticConversion),
];
