import { clamp } from "../../numeric/rounding";
import type { Direction } from "../../sky/vectors";
import { firstAtLeast } from "../tables/storage";

const FEWEST_SPLINE_POINTS = 4;

/** The second derivatives of the natural cubic spline, by elimination in its tridiagonal system. */
function splineCurvatures(x: readonly number[], y: readonly number[]): Float64Array {
  const curvatures = new Float64Array(x.length);
  const ratios = new Float64Array(x.length);
  for (let i = 1; i < x.length - 1; i++) {
    const before = x[i] - x[i - 1];
    const after = x[i + 1] - x[i];
    const pivot = 2 * (before + after) - before * ratios[i - 1];
    const bend = 6 * ((y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before);
    ratios[i] = after / pivot;
    curvatures[i] = (bend - before * curvatures[i - 1]) / pivot;
  }
  for (let i = x.length - 2; i > 0; i--) curvatures[i] -= ratios[i] * curvatures[i + 1];
  return curvatures;
}

/** Beyond the first and last points, the outermost pieces carry on. */
function interpolator(x: readonly number[], y: readonly number[]): (at: number) => number {
  if (x.length < 2) return () => y[0] ?? NaN;
  const curvatures = x.length < FEWEST_SPLINE_POINTS ? new Float64Array(x.length) : splineCurvatures(x, y);
  return (at) => {
    const i = clamp(firstAtLeast(x, at) - 1, 0, x.length - 2);
    const step = x[i + 1] - x[i];
    const t = (at - x[i]) / step;
    const bow = (2 - t) * curvatures[i] + (1 + t) * curvatures[i + 1];
    return y[i] + t * (y[i + 1] - y[i]) - (step ** 2 * t * (1 - t) * bow) / 6;
  };
}

/**
 * Joins directions, given in order of time, by a natural cubic spline in each coordinate, or by straight lines if there
 * are fewer than four. Directions that are blank, or that repeat a time, are passed over.
 */
export function skyTrack(timesS: Float64Array, directionAt: (place: number) => Direction): (timeS: number) => Direction {
  const knotsS: number[] = [];
  const longitudesDeg: number[] = [];
  const latitudesDeg: number[] = [];
  timesS.forEach((timeS, place) => {
    const { longitudeDeg, latitudeDeg } = directionAt(place);
    if (timeS === knotsS.at(-1) || !Number.isFinite(longitudeDeg + latitudeDeg)) return;
    // A track that crosses longitude 0 must not swing round the sky.
    const turns = Math.round(((longitudesDeg.at(-1) ?? longitudeDeg) - longitudeDeg) / 360);
    knotsS.push(timeS);
    longitudesDeg.push(longitudeDeg + 360 * turns);
    latitudesDeg.push(latitudeDeg);
  });
  const longitudeAt = interpolator(knotsS, longitudesDeg);
  const latitudeAt = interpolator(knotsS, latitudesDeg);
  return (timeS) => ({ longitudeDeg: longitudeAt(timeS), latitudeDeg: latitudeAt(timeS) });
}
