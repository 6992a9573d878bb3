// Least-squares basket weaving (Winkel, Flöer and Kraus 2012, A&A 547, A119). The sky cancels in the difference D of
// the maps of two scan directions, which leaves the offsets p of the sweeps. With M their patterns, negated for the
// second direction, and W the weights of the pixels, p solves
//
//   (MᵀWM + λ²) p = MᵀW D
import { choleskySolver } from "../../numeric/fitting/cholesky";
import { addScaled, dot } from "../../numeric/fitting/least-squares";
import { addPattern, overlapWith, type Pattern } from "./patterns";

/** This λ² holds at zero what the difference cannot show, such as an offset that both directions share. */
export const LEAST_DAMPING = 0.1 ** 2;
/** The search ends when this part of the right-hand side is left unexplained. */
const TOLERANCE = 1e-4;
const MAX_ITERATIONS = 300;
/** About how many the search takes without a factorization. */
const USUAL_ITERATIONS = 60;

const signOf = ({ direction }: Pattern) => (direction === 0 ? 1 : -1);

/** The difference in one plane, as the fit sees it. */
export interface Difference {
  /** W, which is 0 in the pixels that are blank in this plane. */
  readonly weights: Float64Array;
  /** MᵀW D */
  readonly overlaps: Float64Array;
  /** DᵀW D */
  readonly power: number;
}

/** Fits the offsets in one plane after another. */
export class OffsetFit {
  private readonly map: Float64Array;
  private readonly factorizes: boolean;
  /** The lower triangle of MᵀWM. */
  private matrix: Float64Array[] | undefined;
  /** By λ². They are exact for a plane that has all its pixels. */
  private readonly solvers = new Map<number, ReturnType<typeof choleskySolver>>();

  /** `pixelWeights` run from 0, where only one direction has data, to 1. `dampingCount` values of λ² may be asked for. */
  constructor(
    private readonly patterns: readonly Pattern[],
    private readonly pixelWeights: Float64Array,
    { planeCount, dampingCount, memoryBytes }: Readonly<Record<"planeCount" | "dampingCount" | "memoryBytes", number>>,
  ) {
    this.map = new Float64Array(pixelWeights.length);
    const count = patterns.length;
    const entries = patterns.reduce((sum, { pixels }) => sum + pixels.length, 0);
    const factorCost = (dampingCount * count ** 3) / 6 + (count * entries) / 2 + planeCount * count ** 2;
    const fitsInMemory = 4 * count ** 2 * (dampingCount + 1) <= memoryBytes;
    this.factorizes = fitsInMemory && factorCost < planeCount * USUAL_ITERATIONS * 2 * entries;
  }

  /** The trace of MᵀWM: the power that offsets of variance 1 add to a difference. */
  get offsetPower(): number {
    const powerOf = ({ pixels, values }: Pattern) =>
      values.reduce((sum, value, i) => sum + value * value * this.pixelWeights[pixels[i]], 0);
    return this.patterns.reduce((sum, pattern) => sum + powerOf(pattern), 0);
  }

  /** Pixels in which `values` are NaN play no part. */
  measure(values: Float64Array): Difference {
    const { map, pixelWeights } = this;
    let weights = pixelWeights;
    let power = 0;
    for (let pixel = 0; pixel < map.length; pixel++) {
      map[pixel] = 0;
      if (pixelWeights[pixel] === 0) continue;
      if (Number.isFinite(values[pixel])) {
        map[pixel] = pixelWeights[pixel] * values[pixel];
        power += map[pixel] * values[pixel];
      } else {
        if (weights === pixelWeights) weights = pixelWeights.slice();
        weights[pixel] = 0;
      }
    }
    return { weights, overlaps: this.overlaps(), power };
  }

  /** The offsets, one for each pattern. */
  solve(difference: Difference, damping = LEAST_DAMPING): Float64Array {
    if (this.factorizes && !this.solvers.has(damping)) {
      this.matrix ??= this.lowerTriangle();
      this.solvers.set(damping, choleskySolver(this.matrix.map((row, k) => row.with(k, row[k] + damping))));
    }
    const solveWhole = this.solvers.get(damping);
    if (solveWhole && difference.weights === this.pixelWeights) return solveWhole(difference.overlaps);
    return this.search(difference, damping, solveWhole ?? ((residual) => residual.slice()));
  }

  /** Mᵀ times the map. */
  private overlaps(count = this.patterns.length): Float64Array {
    const { map, patterns } = this;
    const overlaps = new Float64Array(count);
    for (let k = 0; k < count; k++) overlaps[k] = signOf(patterns[k]) * overlapWith(map, patterns[k]);
    return overlaps;
  }

  private lowerTriangle(): Float64Array[] {
    const map = this.map.fill(0);
    return this.patterns.map((pattern, k) => {
      pattern.pixels.forEach(
        (pixel, i) => (map[pixel] = signOf(pattern) * pattern.values[i] * this.pixelWeights[pixel]),
      );
      const row = this.overlaps(k + 1);
      for (const pixel of pattern.pixels) map[pixel] = 0;
      return row;
    });
  }

  /** MᵀWM times the offsets. */
  private timesMatrix(offsets: Float64Array, weights: Float64Array): Float64Array {
    const map = this.map.fill(0);
    this.patterns.forEach((pattern, k) => addPattern(map, pattern, signOf(pattern) * offsets[k]));
    for (let pixel = 0; pixel < map.length; pixel++) map[pixel] *= weights[pixel];
    return this.overlaps();
  }

  /** Conjugate gradients, which need no matrix. `guide` is their preconditioner. */
  private search({ overlaps, weights }: Difference, damping: number, guide: (residual: Float64Array) => Float64Array) {
    const offsets = new Float64Array(overlaps.length);
    const residual = overlaps.slice();
    const goal = TOLERANCE ** 2 * dot(overlaps, overlaps);
    let heading: Float64Array = new Float64Array(overlaps.length);
    let lastSlope = Infinity;
    for (let round = 0; round < MAX_ITERATIONS && dot(residual, residual) > goal; round++) {
      const guided = guide(residual);
      const slope = dot(residual, guided);
      addScaled(guided, slope / lastSlope, heading);
      heading = guided;
      lastSlope = slope;
      const change = this.timesMatrix(heading, weights);
      addScaled(change, damping, heading);
      const distance = slope / dot(heading, change);
      addScaled(offsets, distance, heading);
      addScaled(residual, -distance, change);
    }
    return offsets;
  }
}
