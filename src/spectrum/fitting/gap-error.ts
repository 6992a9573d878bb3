// How well the line-free bins hold a polynomial across the windows between them.
import { indices } from "../../numeric/interpolation";
import { orthonormalPolynomials } from "../../numeric/fitting/orthogonal-polynomials";
import type { Region } from "../regions";

/** In errors of the mean of the whole band. This many is the noise of 1/256 of the band. */
const MAX_GAP_ERROR = 16;
/** The root of a weight too small to count in the fit, but it lets the polynomials be read off inside the windows. */
const FAINT_ROOT = 1e-10;

export interface OrderLimit {
  readonly order: number;
  /** Where the next order would be too uncertain; undefined if `order` is the highest that was asked about. */
  readonly gap?: Region;
}

/**
 * The highest order whose own error stays small in every window that has line-free bins on both sides. With pₖ the
 * polynomials orthonormal over the line-free bins, and σ the noise of a channel, the fit of order m has the variance
 *
 *   σ² · Σ pₖ(x)²,  k = 0 … m
 *
 * It magnifies any structure that it does not follow by the same factor. `counts` are the channels in each bin.
 */
export function highestSteadyOrder(counts: Float64Array, windows: readonly Region[], maxOrder: number): OrderLimit {
  if (maxOrder === 0) return { order: 0 };
  const roots = new Float64Array(counts.length);
  let channelCount = 0;
  for (let i = 0; i < counts.length; i++) {
    roots[i] = Math.sqrt(counts[i]);
    channelCount += counts[i];
  }
  for (const [first, last] of windows) roots.fill(0, first, last + 1);
  const firstFree = roots.findIndex((root) => root > 0);
  const lastFree = roots.findLastIndex((root) => root > 0);
  const gaps = windows.filter(([first, last]) => first > firstFree && last < lastFree);
  if (gaps.length === 0) return { order: maxOrder };
  for (const [first, last] of gaps) roots.fill(FAINT_ROOT, first, last + 1);

  const maxVariance = MAX_GAP_ERROR ** 2 / channelCount;
  const variances = new Float64Array(counts.length);
  let order = 0;
  for (const { values } of orthonormalPolynomials(indices(counts.length), roots)) {
    for (const gap of gaps) {
      for (let i = gap[0]; i <= gap[1]; i++) {
        variances[i] += (values[i] / FAINT_ROOT) ** 2;
        if (order > 0 && variances[i] > maxVariance && counts[i] > 0) return { order: order - 1, gap };
      }
    }
    if (order++ === maxOrder) break;
  }
  return { order: maxOrder };
}
