import { finitePoints } from "../../numeric/interpolation";
import { leastSquares } from "../../numeric/fitting/least-squares";
import { summarize } from "../../numeric/statistics";
import { asList, asStrictNumber, checkedOptions, requireNumber, type Checks } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { requireRange, type Region } from "../regions";

const RUN_LENGTH = 3;
const HORN_REACH = 10;
const FLANK_TOP = 0.85;
const FLANK_FOOT = 0.15;
/** By `fract`: the profile's full extent over its width at that level, for the area's error. */
const EXTENT_FACTORS = new Map([
  [Math.fround(0.5), 1.4],
  [Math.fround(0.2), 1.2],
]);

/** How `measureProfile` finds the edges of a profile. */
export interface ProfileOptions {
  /**
   * What `fract` is a fraction of: 1 the mean; 2 the peak; 3 each horn; 4 each horn, with lines fitted to the flanks.
   */
  readonly mode: number;
  /** The fraction of that level at which the edges are taken, such as 0.5 or 0.2. */
  readonly fract: number;
  /** The noise; the standard deviation of the range, line included, unless given. */
  readonly rms?: number;
  /** The channels near which the two horns stand, for modes 3 and 4. */
  readonly horns?: readonly number[];
}

const PROFILE_CHECKS: Checks<ProfileOptions> = {
  mode: asStrictNumber({ min: 1, max: 4, whole: true }),
  fract: requireNumber,
  rms: requireNumber,
  horns: asList(requireNumber),
};

/** What `measureProfile` measured, in the units of its data and velocities. */
export interface ProfileMeasurement {
  /** The area under the profile, in the data's unit times the velocities'. */
  readonly area: number;
  /** The distance between the two edges. */
  readonly width: number;
  /** The velocity midway between the two edges. */
  readonly velocity: number;
  /** The error of the area. It is 0 unless `fract` is 0.5 or 0.2. */
  readonly areaError: number;
  /** The error of the width. It is 0 except in mode 4. */
  readonly widthError: number;
  /** The error of the velocity, which is half that of the width. */
  readonly velocityError: number;
}

/** The good channels of the range. Indices below count among these. */
interface Profile {
  readonly channels: Float64Array;
  readonly v: Float64Array;
  readonly y: Float64Array;
}

/** −1 for the side of lower channels, +1 for the other. */
type Side = -1 | 1;
const SIDES = [-1, 1] as const;

interface Edge {
  readonly velocity: number;
  readonly error?: number;
  /** The level was not crossed, so the velocity is only where the search ended. */
  readonly missed?: boolean;
}

/** GBTIDL's awv: the area, width and velocity of a galaxy's profile, in the units of `data` and `velocities`. */
export function measureProfile(
  data: ArrayLike<number>,
  velocities: ArrayLike<number>,
  range: Region,
  options: ProfileOptions,
  reporter: Reporter = defaultReporter,
): ProfileMeasurement {
  const checked = checkedOptions("measureProfile", options, PROFILE_CHECKS, ["mode", "fract"]);
  const { mode, fract } = checked;
  if (data.length === undefined || velocities.length !== data.length) {
    throw new UserError(
      "The data and the velocities must be arrays of one length.",
      "Give, for example, spectrum.data and spectrum.axis_velocity().",
    );
  }
  const { x: channels, y } = finitePoints(data, [requireRange(range, data.length)]);
  if (y.length < RUN_LENGTH) throw new UserError(`The range has ${y.length} good channel(s).`, "Choose at least 3.");
  const profile = { channels, y, v: channels.map((channel) => velocities[channel]) };
  const { mean, max, variance } = summarize(y);
  const rms = checked.rms ?? Math.sqrt(variance);
  const horns = mode >= 3 ? findHorns(profile, checked.horns) : [];

  const [low, high] = SIDES.map((side, i) => {
    if (mode <= 2) return edgeFromOutside(profile, side, fract * (mode === 1 ? mean : max - rms));
    const peak = y[horns[i]] - rms;
    if (mode === 3) return edgeFromHorn(profile, side, horns[i], fract * peak);
    return edgeOnFlank(profile, side, horns[i], { peak, fract, rms });
  });
  if (low.missed || high.missed) {
    reporter.warn("The profile does not cross the level on both sides within the range, so its width is unreliable.");
  }
  const [first, last] = SIDES.map((side, i) => (mode === 3 ? lastPositive(y, side, horns[i]) : endOf(y, side)));
  let area = 0;
  for (let i = first; i <= last; i++) area += y[i] * spacing(profile.v, i);
  const width = Math.abs(high.velocity - low.velocity);
  const widthError = Math.hypot(low.error ?? 0, high.error ?? 0);
  const extent = (EXTENT_FACTORS.get(Math.fround(fract)) ?? 0) * width;
  const areaError = 2 * rms * Math.sqrt(extent * spacing(profile.v, last));
  const velocity = (low.velocity + high.velocity) / 2;
  return { area, width, velocity, areaError, widthError, velocityError: widthError / 2 };
}

const endOf = (y: Float64Array, side: Side) => (side < 0 ? 0 : y.length - 1);

function spacing(v: Float64Array, i: number): number {
  const below = Math.max(i - 1, 0);
  const above = Math.min(i + 1, v.length - 1);
  return Math.abs(v[above] - v[below]) / (above - below);
}

function findHorns({ channels, y }: Profile, near: readonly number[] = []): number[] {
  const [first, last] = [channels[0], channels[channels.length - 1]];
  if (near.length !== 2 || !near.every((channel) => channel >= first - HORN_REACH && channel <= last + HORN_REACH)) {
    throw new UserError(
      "Modes 3 and 4 need both horns within the range.",
      `Give lefthorn= and righthorn= at places between channels ${first} and ${last}.`,
    );
  }
  return near
    .toSorted((a, b) => a - b)
    .map((channel) => {
      const nearest = Math.max(
        channels.findLastIndex((good) => good <= Math.round(channel)),
        0,
      );
      const start = Math.max(nearest - HORN_REACH, 0);
      const around = y.subarray(start, nearest + HORN_REACH + 1);
      return start + around.indexOf(Math.max(...around));
    });
}

/** The first index, going from `start` by `step`, that begins a run of values that pass the test. */
function startOfRun(y: Float64Array, start: number, step: number, passes: (y: number) => boolean): number | undefined {
  let length = 0;
  for (let i = start; i >= 0 && i < y.length; i += step) {
    length = passes(y[i]) ? length + 1 : 0;
    if (length === RUN_LENGTH) return i - step * (RUN_LENGTH - 1);
  }
  return undefined;
}

/** Where the line from a channel to its outer neighbour meets the level. */
function crossing({ v, y }: Profile, side: Side, inner: number, level: number): Edge {
  const outer = inner + side;
  if (inner === endOf(y, side) || y[inner] < level) return { velocity: v[inner], missed: true };
  return { velocity: v[inner] + ((v[outer] - v[inner]) * (y[inner] - level)) / (y[inner] - y[outer] || 1) };
}

function edgeFromOutside(profile: Profile, side: Side, level: number): Edge {
  const end = endOf(profile.y, side);
  return crossing(profile, side, startOfRun(profile.y, end, -side, (y) => y >= level) ?? end, level);
}

/** The last index, going outwards from the horn, before the profile stays at or below the level. */
function lastAbove(y: Float64Array, side: Side, horn: number, level: number): number | undefined {
  const run = startOfRun(y, horn + side, side, (value) => value <= level);
  return run === undefined ? undefined : run - side;
}

function edgeFromHorn(profile: Profile, side: Side, horn: number, level: number): Edge {
  const inner = lastAbove(profile.y, side, horn, level);
  return inner === undefined ? { velocity: profile.v[horn], missed: true } : crossing(profile, side, inner, level);
}

function edgeOnFlank(
  { v, y }: Profile,
  side: Side,
  horn: number,
  { peak, fract, rms }: { peak: number; fract: number; rms: number },
): Edge {
  const top = lastAbove(y, side, horn, FLANK_TOP * peak) ?? horn;
  const foot = lastAbove(y, side, horn, FLANK_FOOT * peak);
  const [first, last] = [top, foot ?? endOf(y, side)].sort((a, b) => a - b);
  const offsets = v.subarray(first, last + 1).map((velocity) => velocity - v[top]);
  const [intercept, slope] =
    leastSquares([offsets.map(() => 1), offsets], y.subarray(first, last + 1))?.coefficients ?? [];
  if (!slope) {
    throw new UserError(
      "A flank of the profile is too sharp or too flat to fit a line to.",
      "Use mode 3, or check the horns.",
    );
  }
  return { velocity: v[top] + (fract * peak - intercept) / slope, error: rms / slope, missed: foot === undefined };
}

function lastPositive(y: Float64Array, side: Side, horn: number): number {
  let i = horn;
  while (y[i + side] > 0) i += side;
  return i;
}
