// Grids the two scan directions apart, takes the fitted offsets out of each, and joins them plane by plane.
import { median } from "../../numeric/statistics";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { Planes } from "../cube/planes";
import { withGriddedPlanes, type GridPlan } from "../gridder/grid-cube";
import { DEFAULT_MEMORY_MB, type ImagingOptions } from "../options";
import type { PlacedRow } from "../plan/place-rows";
import { DAMPING_COUNT, autoDampedSolver } from "./auto-damping";
import { OffsetFit } from "./offset-fit";
import { addPattern, noiseDifference, sweepPatterns, type Pattern } from "./patterns";
import { findSweeps } from "./sweeps";

/** The part of `memorymb` that the fit may take. The rest is for gridding. */
const FIT_MEMORY_SHARE = 0.25;
/** If the directions cross in less of the map than this, the rest is worth a warning. */
const USUAL_CROSSED_SHARE = 0.5;

/** The sweeps of one polarization. */
interface Weave {
  /** For each direction, in order of y. */
  readonly rows: readonly (readonly PlacedRow[])[];
  readonly patterns: readonly Pattern[];
  readonly pixelWeights: Float64Array;
  readonly noiseMap: (seed: number) => Float64Array;
}

/** From the difference of the two directions' maps to the amount of each pattern. */
type Solver = (difference: Float64Array) => Float64Array;

/** The weight of the difference of two maps. It is capped at its median, so that the damping means the same in any map. */
function differenceWeights([first, second]: readonly Float64Array[]): Float64Array {
  const weights = first.map((a, pixel) => (a > 0 && second[pixel] > 0 ? 1 / (1 / a + 1 / second[pixel]) : 0));
  const usual = median(weights.filter((weight) => weight > 0));
  return weights.map((weight) => (weight > 0 ? Math.min(1, weight / usual) : 0));
}

function weaveOf(placed: readonly PlacedRow[], { cube, kernel }: GridPlan, order: number, reporter: Reporter): Weave {
  const sweeps = findSweeps(placed);
  const { patterns, weights } = sweepPatterns(sweeps, cube.sky.size, kernel, order);
  const pixelWeights = differenceWeights(weights);
  const coveredCount = weights[0].filter((weight, pixel) => weight + weights[1][pixel] > 0).length;
  const crossedShare = pixelWeights.filter((weight) => weight > 0).length / coveredCount;
  if (!(crossedShare > 0)) {
    throw new UserError(
      "Destriping needs scans that cross, but the two scan directions share no pixel.",
      "Use a larger cell or a wider kernel, or leave out /destripe.",
    );
  }
  if (crossedShare < USUAL_CROSSED_SHARE) {
    reporter.warn(
      `The two scan directions cross in only ${Math.ceil(100 * crossedShare)}% of the map's pixels, so stripes may remain.`,
    );
  }
  const ofSecond = new Set(sweeps.flatMap(({ rows, direction }) => (direction === 1 ? rows : [])));
  const rows = [false, true].map((isSecond) => placed.filter((row) => ofSecond.has(row) === isSecond));
  const noiseMap = (seed: number) => noiseDifference(sweeps, cube.sky.size, kernel, weights, seed);
  return { rows, patterns, pixelWeights, noiseMap };
}

/** `apart` holds the channels of the first direction and then those of the second, for each polarization in turn. */
function wovenPlanes(
  apart: Planes,
  weaves: readonly Weave[],
  channelCount: number,
  solverOf: (weave: Weave) => Solver,
): Planes {
  const pixelCount = weaves[0].pixelWeights.length;
  const maps = [0, 1].map(() => new Float64Array(pixelCount));
  const weights = [0, 1].map(() => new Float32Array(pixelCount));
  const difference = new Float64Array(pixelCount);
  const means = new Float32Array(pixelCount);
  const totals = new Float32Array(pixelCount);
  let current: { weave: Weave; offsetsIn: Solver } | undefined;

  const planeOf = (index: number, direction: number) =>
    index + channelCount * (Math.floor(index / channelCount) + direction);
  const readWeights = (index: number) =>
    weights.forEach((into, direction) => into.set(apart.weights(planeOf(index, direction))));
  return {
    count: apart.count / 2,
    weights(index) {
      readWeights(index);
      for (let pixel = 0; pixel < pixelCount; pixel++) totals[pixel] = weights[0][pixel] + weights[1][pixel];
      return totals;
    },
    values(index) {
      const weave = weaves[Math.floor(index / channelCount)];
      if (current?.weave !== weave) current = { weave, offsetsIn: solverOf(weave) };
      readWeights(index);
      maps.forEach((into, direction) => into.set(apart.values(planeOf(index, direction))));
      for (let pixel = 0; pixel < pixelCount; pixel++) difference[pixel] = maps[0][pixel] - maps[1][pixel];
      const offsets = current.offsetsIn(difference);
      weave.patterns.forEach((pattern, k) => addPattern(maps[pattern.direction], pattern, -offsets[k]));
      for (let pixel = 0; pixel < pixelCount; pixel++) {
        const first = weights[0][pixel];
        const second = weights[1][pixel];
        const sum = (first === 0 ? 0 : first * maps[0][pixel]) + (second === 0 ? 0 : second * maps[1][pixel]);
        means[pixel] = sum / (first + second);
      }
      return means;
    },
  };
}

/** As `withGriddedPlanes`, with the stripes taken out. The weights are those of the plain cube. */
export function withWovenPlanes<T>(
  plan: GridPlan,
  options: ImagingOptions,
  reporter: Reporter,
  use: (planes: Planes) => T,
): T {
  const { cube } = plan;
  const { stripeorder = 0, autodamp, memorymb = DEFAULT_MEMORY_MB } = options;
  if (plan.rows.some((rows) => rows.length === 0))
    throw new UserError("One of the polarizations has no usable row to destripe.", "Choose the others with stokes=.");
  const weaves = plan.rows.map((rows) => weaveOf(rows, plan, stripeorder, reporter));
  // To the gridder each direction is one more polarization.
  const apart: GridPlan = {
    ...plan,
    cube: { ...cube, stokesCodes: cube.stokesCodes.flatMap((code) => [code, code]) },
    rows: weaves.flatMap(({ rows }) => rows),
  };
  const budget = {
    planeCount: cube.channels.count,
    dampingCount: autodamp ? DAMPING_COUNT : 1,
    memoryBytes: FIT_MEMORY_SHARE * memorymb * 2 ** 20,
  };
  const solverOf = ({ patterns, pixelWeights, noiseMap }: Weave): Solver => {
    const fit = new OffsetFit(patterns, pixelWeights, budget);
    const solve = autodamp ? autoDampedSolver(fit, noiseMap) : fit.solve.bind(fit);
    return (difference) => solve(fit.measure(difference));
  };
  return withGriddedPlanes(apart, { ...options, memorymb: (1 - FIT_MEMORY_SHARE) * memorymb }, reporter, (planes) =>
    use(wovenPlanes(planes, weaves, cube.channels.count, solverOf)),
  );
}
