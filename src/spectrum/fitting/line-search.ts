import { clamp } from "../../numeric/rounding";
import type { Bins } from "./noise";
import type { Region } from "../regions";
import { WindowCost, windowsBetween, type Edges, type SearchLimits } from "./window-cost";

/** Of a window's width, on each side, for wings that are lost in the noise. The widest that the fit can bridge is used. */
const MARGINS = [0.2, 0.15, 0.1, 0.05, 0];
/** Line-free shares of the band to start from, as one start can end in a false minimum. */
const STARTS = [
  [0.1, 0.9], // Edges that roll off
  [0, 0.25, 0.75, 1], // A line that fills the middle
];
const TRIM_ALLOWANCE = 0.5; // Per bin.
const MAX_ROUNDS = 8;
const MOVES_PER_ROUND = 24;
const EDGE_STEPS = [1, 2, 4, 8, 16, 32];
const NOTABLE_CORRELATION = 1.3;
const MAX_CORRELATION = 16;
const MAX_FAINT_LINES = 3;
const DOUBTFUL = 0.8; // Of the threshold.
const RAGGED_EXCESS = 1.8;

export interface LineSearch {
  /** In bins. */
  readonly windows: readonly Region[];
  readonly order: number;
  /** The line-free bins keep structure above the noise. */
  readonly isRagged: boolean;
  /** In bins: what may be a line, but fell short of the threshold and is taken for baseline. */
  readonly doubtful?: Region;
  /** In bins: a window in which the fit can swing. That happens only to an order that was asked for. */
  readonly looseGap?: Region;
}

/** Makes the bins from `start` to before `end` line-free, or part of a window. */
interface Move {
  readonly start: number;
  readonly end: number;
  readonly frees: boolean;
}

/** Finds the windows that hold broad lines, by moving to whatever lowers their cost. */
export function searchLines(bins: Bins, limits: SearchLimits): LineSearch {
  const costs = new WindowCost(bins, limits);
  const [search] = STARTS.map((shares) => new Descent(costs, bins.means.length, shares).descend()).sort(
    (a, b) => a.cost - b.cost,
  );
  const { correlation } = costs.assess(search.edges);
  if (correlation > NOTABLE_CORRELATION) {
    costs.correlation = Math.min(correlation, MAX_CORRELATION);
    search.descend();
  }
  search.trim();
  const doubtful = search.addFaintLines(limits.threshold);
  const highestOrder = costs.highestOrder(search.edges);
  search.closeEmptyWindows();
  const measuredCorrelation = costs.correlation;
  const withMargin = (margin: number): LineSearch => {
    const edges = search.widened(margin);
    costs.correlation = measuredCorrelation;
    const isRagged = costs.assess(edges, highestOrder).excess > RAGGED_EXCESS;
    // Structure that smoothing does not explain is baseline, which the polynomial should follow as far as it can.
    if (isRagged) costs.correlation = clamp(limits.resolutionBins, 1, measuredCorrelation);
    const { order } = costs.assess(edges, highestOrder);
    const looseGap = costs.steadyOrder(edges, order).gap;
    return { windows: windowsBetween(edges, bins.means.length), order, isRagged, doubtful, looseGap };
  };
  let found = withMargin(MARGINS[0]);
  for (const margin of MARGINS.slice(1)) if (found.looseGap) found = withMargin(margin);
  return found;
}

class Descent {
  edges: Edges;
  cost = Infinity;

  constructor(
    private readonly costs: WindowCost,
    private readonly binCount: number,
    start: readonly number[],
  ) {
    this.edges = start.map((share) => Math.round(share * binCount));
  }

  get windows(): Region[] {
    return windowsBetween(this.edges, this.binCount);
  }

  descend(): this {
    this.cost = this.costs.of(this.edges);
    this.settleEdges();
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const moves = this.promisingMoves();
      if (moves.length === 0) break;
      for (const move of moves) if (this.take(move)) this.settleEdges();
    }
    return this;
  }

  /** Gives back the flanks of windows that the noise happened to favour, and that hold no trace of a line. */
  trim(): void {
    for (const step of EDGE_STEPS.toReversed()) {
      for (const [first, last] of this.windows.filter(([first, last]) => last - first >= 2 * step)) {
        this.take({ start: first, end: first + step, frees: true }, TRIM_ALLOWANCE * step);
        this.take({ start: last + 1 - step, end: last + 1, frees: true }, TRIM_ALLOWANCE * step);
      }
    }
  }

  /** Opens windows on the lines that only a matched filter finds. Returns the best of the rest, if it came close. */
  addFaintLines(threshold: number): Region | undefined {
    for (let count = 0; count < MAX_FAINT_LINES; count++) {
      const { start, end, gain } = this.costs.strongestBox(this.edges);
      if (!(gain > (DOUBTFUL * threshold) ** 2)) break;
      const isAdded = gain > threshold ** 2 && this.take({ start, end, frees: false }, Infinity);
      if (!isAdded) return [start, end - 1];
    }
    return undefined;
  }

  closeEmptyWindows(): void {
    for (const [first, last] of this.windows) {
      if (!this.costs.holdsData(first, last)) this.edges = this.moved({ start: first, end: last + 1, frees: true });
    }
  }

  /** With each window widened by a fraction of its width, but at least half of each range between them left. */
  widened(margin: number): Edges {
    const bounds = [0, ...this.edges, this.binCount];
    return this.edges.map((edge, i) => {
      const [below, above] = [edge - bounds[i], bounds[i + 2] - edge];
      const [window, range, inwards] = i % 2 === 0 ? [below, above, 1] : [above, below, -1];
      return edge + inwards * Math.min(Math.ceil(margin * window), Math.floor(range / 4));
    });
  }

  /** The best few of the ranges of every width and place, each turned into the opposite of what its middle is now. */
  private promisingMoves(): Move[] {
    const gains: { move: Move; cost: number }[] = [];
    for (let width = 1; width < this.binCount; width = Math.ceil(1.5 * width)) {
      const stride = Math.ceil(width / 2);
      for (let end = width; end < this.binCount + stride; end += stride) {
        const middle = end - width / 2;
        const move = { start: end - width, end, frees: this.edges.findLastIndex((edge) => edge <= middle) % 2 !== 0 };
        const cost = this.costs.of(this.moved(move), -Infinity);
        if (cost < this.cost) gains.push({ move, cost });
      }
    }
    gains.sort((a, b) => a.cost - b.cost);
    // Only the best are worth the full cost, which checks that the fit holds steady.
    const moves: Move[] = [];
    for (const { move } of gains) {
      if (this.costs.of(this.moved(move)) < this.cost) moves.push(move);
      if (moves.length === MOVES_PER_ROUND) break;
    }
    return moves;
  }

  private settleEdges(): void {
    for (let improved = true; improved;) {
      improved = false;
      for (const [first, last] of this.windows) {
        const end = last + 1;
        const moves = EDGE_STEPS.flatMap((step) => [
          { start: first - step, end: end + step, frees: false },
          { start: first - step, end, frees: false },
          { start: first, end: end + step, frees: false },
          { start: first, end: Math.min(first + step, end), frees: true },
          { start: Math.max(end - step, first), end, frees: true },
        ]);
        for (const move of [{ start: first, end, frees: true }, ...moves]) improved = this.take(move) || improved;
      }
    }
  }

  /** Makes a move if it lowers the cost, or raises it by less than an allowance. */
  private take(move: Move, allowance = 0): boolean {
    const edges = this.moved(move);
    const cost = this.costs.of(edges, this.cost + allowance);
    if (!(cost < this.cost + allowance)) return false;
    [this.edges, this.cost] = [edges, cost];
    return true;
  }

  private moved({ frees, start, end }: Move): Edges {
    const [from, to] = [Math.max(start, 0), Math.min(end, this.binCount)];
    const before = this.edges.filter((edge) => edge < from);
    const after = this.edges.filter((edge) => edge > to);
    if (before.length % 2 !== Number(frees)) before.push(from);
    if (after.length % 2 !== Number(frees)) before.push(to);
    return before.concat(after);
  }
}
