// Least-squares basket weaving (Winkel, Flöer and Kraus 2012, A&A 547, A119). The sky cancels in the difference D of
// the maps of two scan directions, which leaves the offsets p of the sweeps. With M their patterns, negated for the
// second direction, and W the weights of the pixels, p solves
//
//   (MᵀWM + λ²) p = MᵀW D
import { choleskySolver } from "../../numeric/cholesky";
import { addScaled, dot } from "../../numeric/least-squares";
import { addPattern, overlapWith, type Pattern } from "./patterns";

/** λ² holds at zero what the difference cannot show, such as an offset that both directions share. */
const DAMPING = 0.1 ** 2;
/** The search ends when this part of the right-hand side is left unexplained. */
const TOLERANCE = 1e-4;
const MAX_ITERATIONS = 300;
/** About how many the search takes without a factorization. */
const USUAL_ITERATIONS = 60;

const signOf = ({ direction }: Pattern) => (direction === 0 ? 1 : -1);

/** Fits the offsets in one plane after another. */
export class OffsetFit {
  private readonly map: Float64Array;
  /** Exact for a plane that has all its pixels. It is missing if it would take too much memory or time. */
  private readonly solveWhole: ((right: Float64Array) => Float64Array) | undefined;

  /** `pixelWeights` run from 0, where only one direction has data, to 1. */
  constructor(
    private readonly patterns: readonly Pattern[],
    private readonly pixelWeights: Float64Array,
    { planeCount, memoryBytes }: { readonly planeCount: number; readonly memoryBytes: number },
  ) {
    this.map = new Float64Array(pixelWeights.length);
    const count = patterns.length;
    const entries = patterns.reduce((sum, { pixels }) => sum + pixels.length, 0);
    const factorCost = count ** 3 / 6 + (count * entries) / 2 + planeCount * count ** 2;
    const isWorthwhile = 8 * count ** 2 <= memoryBytes && factorCost < planeCount * USUAL_ITERATIONS * 2 * entries;
    this.solveWhole = isWorthwhile ? choleskySolver(this.lowerTriangle()) : undefined;
  }

  /** The offsets, one for each pattern. Pixels in which `difference` is NaN play no part. */
  solve(difference: Float64Array): Float64Array {
    const { map, pixelWeights } = this;
    let weights = pixelWeights;
    for (let pixel = 0; pixel < map.length; pixel++) {
      const isKnown = Number.isFinite(difference[pixel]);
      map[pixel] = isKnown ? weights[pixel] * difference[pixel] : 0;
      if (isKnown || weights[pixel] === 0) continue;
      if (weights === pixelWeights) weights = pixelWeights.slice();
      weights[pixel] = 0;
    }
    const right = this.overlaps();
    return weights === pixelWeights && this.solveWhole ? this.solveWhole(right) : this.search(right, weights);
  }

  /** Mᵀ times the map. */
  private overlaps(count = this.patterns.length): Float64Array {
    return new Float64Array(count).map((_, k) => signOf(this.patterns[k]) * overlapWith(this.map, this.patterns[k]));
  }

  private lowerTriangle(): Float64Array[] {
    const { map, pixelWeights } = this;
    return this.patterns.map((pattern, k) => {
      pattern.pixels.forEach((pixel, i) => (map[pixel] = signOf(pattern) * pattern.values[i] * pixelWeights[pixel]));
      const row = this.overlaps(k + 1);
      row[k] += DAMPING;
      for (const pixel of pattern.pixels) map[pixel] = 0;
      return row;
    });
  }

  /** (MᵀWM + λ²) times the offsets. */
  private timesMatrix(offsets: Float64Array, weights: Float64Array): Float64Array {
    const map = this.map.fill(0);
    this.patterns.forEach((pattern, k) => addPattern(map, pattern, signOf(pattern) * offsets[k]));
    for (let pixel = 0; pixel < map.length; pixel++) map[pixel] *= weights[pixel];
    const product = this.overlaps();
    addScaled(product, DAMPING, offsets);
    return product;
  }

  /** Conjugate gradients, which need no matrix. The solution for a whole plane, if there is one, guides them. */
  private search(right: Float64Array, weights: Float64Array): Float64Array {
    const guide = this.solveWhole ?? ((residual: Float64Array) => residual.slice());
    const offsets = new Float64Array(right.length);
    const residual = right.slice();
    const goal = TOLERANCE ** 2 * dot(right, right);
    let heading: Float64Array = new Float64Array(right.length);
    let lastSlope = Infinity;
    for (let round = 0; round < MAX_ITERATIONS && dot(residual, residual) > goal; round++) {
      const guided = guide(residual);
      const slope = dot(residual, guided);
      addScaled(guided, slope / lastSlope, heading);
      heading = guided;
      lastSlope = slope;
      const change = this.timesMatrix(heading, weights);
      const distance = slope / dot(heading, change);
      addScaled(offsets, distance, heading);
      addScaled(residual, -distance, change);
    }
    return offsets;
  }
}
