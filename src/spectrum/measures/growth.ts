// The curve of growth of Yu, Ho and Wang (2020, ApJ 898, 102) for one profile, without errors.
import { median, summarize } from "../../numeric/statistics";

/** Noise makes small steps anywhere, so the flat part is looked for only from this part of the final level. */
const FLAT_SEARCH_LEVEL = 0.9;

export interface GrowthSettings {
  readonly centre: number | undefined;
  readonly fractions: readonly number[];
  readonly flatTolerance: number;
}

export interface Growth {
  readonly centre: number;
  readonly flux: number;
  readonly blueFlux: number;
  readonly redFlux: number;
  readonly fluxAsymmetry: number;
  readonly shapeAsymmetry: number;
  readonly widths: readonly number[];
  /** Whether the curve was still rising where the range ended. */
  readonly isCutOff: boolean;
}

function cumulative(areas: Float64Array): Float64Array {
  let sum = 0;
  return areas.map((area) => (sum += area));
}

/** Where a curve turns flat, its level from there, and its typical step before. */
function plateauOf(curve: Float64Array, tolerance: number) {
  const steps = curve.subarray(1).map((value, k) => value - curve[k]);
  const { count, variance } = summarize(steps);
  const limit = tolerance * Math.sqrt((variance * (count - 1)) / count);
  const finalLevel = median(curve.subarray(Math.floor(0.75 * curve.length)));
  const from = curve.findIndex((value) => value / finalLevel >= FLAT_SEARCH_LEVEL);
  const found = steps.findIndex((step, k) => k >= from && Math.abs(step) < limit);
  const start = found < 0 ? curve.length - 1 : found;
  return { start, level: median(curve.subarray(start)), step: median(steps.subarray(0, start)), isFound: found >= 0 };
}

function nearestIndex(values: Float64Array, target: number): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i] - target) < Math.abs(values[best] - target)) best = i;
  return best;
}

const atLeastOne = (ratio: number) => (ratio > 0 ? Math.max(ratio, 1 / ratio) : NaN);

/** `v` rises, and `y` has no blanks. The result is undefined if the centre leaves no curve on one side. */
export function growthOf(v: Float64Array, y: Float64Array, settings: GrowthSettings): Growth | undefined {
  const centre = settings.centre ?? y.reduce((sum, value, i) => sum + value * v[i], 0) / summarize(y).sum;
  const middle = nearestIndex(v, centre);
  const areas = y.subarray(0, -1).map((value, i) => value * (v[i + 1] - v[i]));
  const blue = cumulative(areas.slice(0, middle).reverse());
  const red = cumulative(areas.subarray(middle));
  const both = blue.subarray(0, red.length).map((area, k) => area + red[k]);
  if (both.length < 3) return undefined;
  const [whole, blueSide, redSide] = [both, blue, red].map((curve) => plateauOf(curve, settings.flatTolerance));
  const rising = both.subarray(0, Math.max(whole.start, 1));
  const widthAt = (k: number) => v[middle + k] - v[middle - 1 - k];
  return {
    centre,
    flux: whole.level,
    blueFlux: blueSide.level,
    redFlux: redSide.level,
    fluxAsymmetry: atLeastOne(blueSide.level / redSide.level),
    shapeAsymmetry: atLeastOne(blueSide.step / redSide.step),
    widths: settings.fractions.map((fraction) => widthAt(nearestIndex(rising, fraction * whole.level))),
    isCutOff: !whole.isFound,
  };
}
