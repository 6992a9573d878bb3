// Moving frequencies and velocities by a velocity offset, and the observer's motion in each frame.
import { LIGHT_SPEED_MPS, findVelocityDefinition, frequencyHz, velocityMps } from "../../sky/doppler";
import type { VelocityDefinition } from "../../sky/doppler";
import { canComputeFrames, frameVelocityMps } from "../../sky/frames";
import { DEGREES_PER_HOUR, JD_OF_MJD_ZERO } from "../../sky/time";
import { emptyHeader } from "../../spectrum/header";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments } from "../numerics/arguments";
import { DOUBLE } from "../values/types";
import { fromNumbers, type Value } from "../values/values";
import { note } from "./arguments";
import { GREEN_BANK } from "./site";

const CHDOPPLER_FRAMES = ["GEO", "HEL", "BAR", "LSR", "LSD", "GAL"] as const;

/** `ratio` is what the offset multiplies a frequency by, or its inverse if the offset is to be taken out. */
type Shift = (x: number, ratio: number, definition: VelocityDefinition) => number;

/** GBTIDL's TRUE moves frequencies the other way than RADIO and OPTICAL do. */
const shiftFrequency: Shift = (hz, ratio, definition) => (definition === "TRUE" ? hz / ratio : hz * ratio);

const shiftVelocity: Shift = (mps, ratio, definition) =>
  velocityMps(frequencyHz(mps, ratio, definition), 1, definition);

function shifting(shift: Shift, direction: 1 | -1) {
  return (call: Call): Value => {
    const name = call.text("veldef", "RADIO");
    const definition = findVelocityDefinition(name);
    if (!definition) note(call, `there is no velocity definition '${name}', so nothing is shifted`);
    return mapArguments(call, [0, 1], DOUBLE, (x, offsetMps) =>
      definition && offsetMps !== 0 ? shift(x, frequencyHz(offsetMps, 1, definition) ** direction, definition) : x,
    );
  };
}

function observerVelocities(call: Call): Value {
  const [hours, declinations, dates] = [0, 1, 2].map((position) => call.numbers(position));
  if (declinations.length !== hours.length || dates.length !== hours.length)
    throw call.error("ra, dec and jd must have the same length.");
  const site = call.has("obspos") ? call.numbers("obspos") : GREEN_BANK;
  if (site.length < 2) throw call.error("obspos must be [east longitude, latitude], in degrees.");
  const unitMps = call.flag("light") ? LIGHT_SPEED_MPS : 1000;
  const velocities = Array.from(hours).flatMap((hour, i) => {
    const header = {
      ...emptyHeader(),
      coordinate_mode: "RADEC",
      longitude_axis: hour * DEGREES_PER_HOUR,
      latitude_axis: declinations[i],
      mjd: dates[i] - JD_OF_MJD_ZERO,
      site_location: site,
    };
    if (!canComputeFrames(header))
      throw call.error(`dec ${declinations[i]} at jd ${dates[i]} is no place and time.`, "Give a full Julian date.");
    return CHDOPPLER_FRAMES.map((frame) => frameVelocityMps(header, frame, "TOPO", { anchored: false }) / unitMps);
  });
  return fromNumbers(DOUBLE, velocities, [CHDOPPLER_FRAMES.length, hours.length]);
}

export const routines = (): Declaration[] => [
  func("shiftfreq(frequencies, offset, veldef=)", shifting(shiftFrequency, 1)),
  func("unshiftfreq(frequencies, offset, veldef=)", shifting(shiftFrequency, -1)),
  func("shiftvel(velocities, offset, veldef=)", shifting(shiftVelocity, 1)),
  func("unshiftvel(velocities, offset, veldef=)", shifting(shiftVelocity, -1)),
  func("chdoppler(ra_hours, dec, jd, obspos=, /light)", observerVelocities),
];
