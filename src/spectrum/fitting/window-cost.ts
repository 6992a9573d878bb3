// What tells broad lines from a curved baseline. The model is a polynomial plus windows that are left out of its fit,
// and its cost is n·ln(variance of the residuals) plus a price for each order and each window. The noise is thus
// whatever the fit leaves, so ripple is not mistaken for a row of lines. The prices were set on simulated spectra.
import { finitePoints } from "../../numeric/interpolation";
import { evaluatePolynomial, fitPolynomial } from "../../numeric/fitting/orthogonal-polynomials";
import { RangeFits } from "../../numeric/fitting/range-fits";
import { clamp } from "../../numeric/rounding";
import { robustSigma } from "../../numeric/statistics";
import type { Region } from "../regions";
import { strongestBox, type FaintLine } from "./faint-lines";
import { highestSteadyOrder, type OrderLimit } from "./gap-error";
import { binChannels, contrasts, noiseOfMeans, roundingNoise, type Bins } from "./noise";

const SEARCH_ORDER_PRICE = 13; // High, so that the polynomial does not swallow a faint broad line.
const FINAL_ORDER_PRICE = 6;
const WINDOW_SIGMAS = 1.5; // Leaving out n bins of noise changes the cost by about ±√(2n); a window must beat that.
const COVER_PRICE = 1000; // Times the cube of the share of the band that is left out.
const EDGE_PRICE = 14; // Lower than a line's, as there are only two places to look.
const EDGE_BIN_PRICE = 0.8; // Keeps a line near the edge from being written off along with it.
// Only the bins beyond a window hold the fit across it, so one at the edge must be narrow.
const MAX_EDGE_SHARE = 0.15;
const WINDOW_PER_BIN_BEYOND = 2.5;
const MAX_COVER = 0.65; // Beyond this, a bumpy baseline would pass for lines.
// A polynomial of order m can swing freely in a gap of about 3/m of the band, so wide windows limit the order.
// This quick rule misses gaps that lie near an end of the band, which `highestSteadyOrder` catches.
const ORDER_TIMES_GAP = 2.8;

export interface SearchLimits {
  readonly minOrder: number;
  readonly maxOrder: number;
  /** In sigmas. */
  readonly threshold: number;
  /** The width over which smoothing has correlated the noise. */
  readonly resolutionBins: number;
}

/** Ascending bin numbers at which the line-free ranges begin and end (one past their last bin), in turn. */
export type Edges = readonly number[];

/** The bins that the line-free ranges leave out. */
export function windowsBetween(edges: Edges, binCount: number): Region[] {
  const bounds = [0, ...edges, binCount];
  return bounds.flatMap((start, i): Region[] =>
    i % 2 === 0 && start < bounds[i + 1] ? [[start, bounds[i + 1] - 1]] : [],
  );
}

export class WindowCost {
  /** How many bins make one independent sample. */
  correlation = 1;
  private readonly fits: RangeFits;
  private readonly leastVariance: number;
  /** How many of the bins before each one hold data. */
  private readonly filledBefore: Int32Array;
  private readonly filledCount: number;

  constructor(
    private readonly bins: Bins,
    private readonly limits: SearchLimits,
  ) {
    this.fits = new RangeFits(bins.means, bins.counts, limits.maxOrder);
    this.leastVariance = 16 * bins.size * roundingNoise(bins.means) ** 2;
    this.filledBefore = new Int32Array(bins.counts.length + 1);
    bins.counts.forEach((count, bin) => (this.filledBefore[bin + 1] = this.filledBefore[bin] + Math.sign(count)));
    this.filledCount = this.filledBefore[bins.counts.length];
  }

  /** Whether any of the bins from `first` to `last` holds data. */
  holdsData(first: number, last: number): boolean {
    return this.filledBefore[last + 1] > this.filledBefore[first];
  }

  /** At the best order that holds steady. That is slow to check, so a cost above `ceiling` may be an underestimate. */
  of(edges: Edges, ceiling = Infinity): number {
    const { filledBefore, filledCount } = this;
    let prices = 0;
    let covered = 0;
    for (let i = 0; i <= edges.length; i += 2) {
      const before = i === 0 ? 0 : filledBefore[edges[i - 1]];
      const through = i === edges.length ? filledCount : filledBefore[edges[i]];
      const filled = through - before;
      const beyond = Math.min(before, filledCount - through);
      if (filled > filledCount * MAX_EDGE_SHARE + WINDOW_PER_BIN_BEYOND * beyond) return Infinity;
      const opening = beyond === 0 ? EDGE_PRICE + EDGE_BIN_PRICE * filled : this.limits.threshold ** 2;
      if (filled > 0) prices += opening + WINDOW_SIGMAS * Math.sqrt(2 * filled);
      covered += filled;
    }
    if (covered > MAX_COVER * filledCount) return Infinity;
    prices += COVER_PRICE * (covered / filledCount) ** 3;
    const fitUpTo = (order: number) => this.bestFit(edges, filledCount - covered, SEARCH_ORDER_PRICE, order);
    const { cost, order } = fitUpTo(this.roughHighestOrder(edges));
    if (!(cost + prices < ceiling)) return cost + prices;
    const steady = this.steadyOrder(edges, order);
    return (steady.gap ? fitUpTo(Math.max(steady.order, this.limits.minOrder)).cost : cost) + prices;
  }

  /** The highest order, up to `maxOrder`, whose own error stays small inside the windows. */
  steadyOrder(edges: Edges, maxOrder: number): OrderLimit {
    return highestSteadyOrder(this.bins.counts, windowsBetween(edges, this.bins.counts.length), maxOrder);
  }

  /**
   * The order that the line-free bins call for and, of its residuals, how many bins make an independent sample and by
   * what factor their scatter exceeds that between neighbours.
   */
  assess(
    edges: Edges,
    highestOrder = this.highestOrder(edges),
  ): { order: number; correlation: number; excess: number } {
    const { means, counts } = this.bins;
    const ranges = edges.flatMap((edge, i) => (i % 2 === 0 ? [[edge, edges[i + 1] - 1] as const] : []));
    const points = finitePoints(means, ranges);
    const { order, variance } = this.bestFit(edges, points.x.length, FINAL_ORDER_PRICE, highestOrder);
    const residuals = new Float64Array(means.length).fill(NaN);
    const terms = fitPolynomial(points, order)?.terms;
    if (terms) evaluatePolynomial(terms, points.x).forEach((fit, i) => (residuals[points.x[i]] = points.y[i] - fit));
    const least = Math.sqrt(this.leastVariance);
    const ofMeans = Math.max(noiseOfMeans(residuals, counts), least);
    const ofNeighbours = Math.max(robustSigma(contrasts(binChannels(residuals, 1, counts))), least);
    return { order, correlation: (ofMeans / ofNeighbours) ** 2, excess: Math.sqrt(variance) / ofNeighbours };
  }

  /** The highest order that the line-free ranges can hold across the windows. */
  highestOrder(edges: Edges): number {
    return Math.max(this.steadyOrder(edges, this.roughHighestOrder(edges)).order, this.limits.minOrder);
  }

  /** Judged only by the width of the widest window, wherever it lies. */
  private roughHighestOrder(edges: Edges): number {
    let widest = 0;
    for (let i = 2; i < edges.length; i += 2) widest = Math.max(widest, edges[i] - edges[i - 1]);
    const held = Math.floor((ORDER_TIMES_GAP * (edges[edges.length - 1] - edges[0])) / widest);
    return clamp(held, this.limits.minOrder, this.limits.maxOrder);
  }

  /** The faint line that stands out most in the line-free ranges. */
  strongestBox(edges: Edges): FaintLine {
    const { means, counts } = this.bins;
    const weights = new Float64Array(counts.length);
    for (let i = 0; i < edges.length; i += 2) weights.set(counts.subarray(edges[i], edges[i + 1]), edges[i]);
    const freeCount = weights.reduce((sum, weight) => sum + Math.sign(weight), 0);
    return strongestBox(means, weights, {
      minOrder: this.limits.minOrder,
      maxOrder: this.highestOrder(edges),
      sampleCount: (freeCount - 2) / this.correlation,
      leastSquares: freeCount * this.leastVariance,
    });
  }

  private bestFit(edges: Edges, freeCount: number, orderPrice: number, highestOrder: number) {
    const squares = this.fits.residualSquares(edges, highestOrder);
    const best = { order: this.limits.minOrder, variance: NaN, cost: Infinity };
    for (let order = best.order; order < Math.min(squares.length, freeCount - 1); order++) {
      const variance = Math.max(squares[order] / (freeCount - order - 1), this.leastVariance);
      const cost = (this.filledCount / this.correlation) * Math.log(variance) + orderPrice * order;
      if (!(cost < best.cost)) continue;
      best.order = order;
      best.variance = variance;
      best.cost = cost;
    }
    return best;
  }
}
