// What an offset in each sweep does to the map of its direction: a sparse matrix, with a column for each unknown.
import { uniformDeviates } from "../../simulate/noise";
import { kernelResponse, type GridKernel } from "../plan/kernel";
import type { PlacedRow } from "../plan/place-rows";
import type { Sweep } from "./sweeps";

/** The map that one term of one sweep's offset makes, per unit of that term. */
export interface Pattern {
  readonly direction: 0 | 1;
  readonly pixels: Int32Array;
  readonly values: Float64Array;
}

type Size = readonly [nx: number, ny: number];

/** Visits each pixel that a row reaches, with the weight that the gridder gives the row there. */
function spreader([nx, ny]: Size, kernel: GridKernel) {
  const responseAt = kernelResponse(kernel);
  const [reachX, reachY] = kernel.reachPixels;
  return ({ x, y, row }: PlacedRow, visit: (pixel: number, weight: number) => void) => {
    for (let line = Math.max(0, Math.ceil(y - reachY)); line <= Math.min(ny - 1, y + reachY); line++) {
      for (let column = Math.max(0, Math.ceil(x - reachX)); column <= Math.min(nx - 1, x + reachX); column++) {
        const weight = row.weight * responseAt(x - column, y - line);
        if (weight !== 0) visit(line * nx + column, weight);
      }
    }
  };
}

/** Where each row lies along its sweep, from −1 to 1. */
function placesAlong({ rows }: Sweep): number[] {
  const distances = rows.map(({ x, y }) => Math.hypot(x - rows[0].x, y - rows[0].y));
  const length = distances.reduce((a, b) => Math.max(a, b));
  return distances.map((distance) => (length > 0 ? (2 * distance) / length - 1 : 0));
}

/** Grids the powers 0 to `order` of the place along each sweep. `weights` are those of the two directions' maps. */
export function sweepPatterns(
  sweeps: readonly Sweep[],
  size: Size,
  kernel: GridKernel,
  order: number,
): { patterns: Pattern[]; weights: Float64Array[] } {
  const spread = spreader(size, kernel);
  const pixelCount = size[0] * size[1];
  const weights = [0, 1].map(() => new Float64Array(pixelCount));
  const sums = Array.from({ length: order + 1 }, () => new Float64Array(pixelCount));
  const lastSweep = new Int32Array(pixelCount).fill(-1);
  const patterns = sweeps.flatMap((sweep, index) => {
    const touched: number[] = [];
    const places = placesAlong(sweep);
    sweep.rows.forEach((row, i) =>
      spread(row, (pixel, weight) => {
        if (lastSweep[pixel] !== index) touched.push(pixel);
        lastSweep[pixel] = index;
        weights[sweep.direction][pixel] += weight;
        for (let power = 0, term = weight; power <= order; power++, term *= places[i]) sums[power][pixel] += term;
      }),
    );
    const pixels = Int32Array.from(touched).sort();
    return sums.map((sum) => {
      const values = new Float64Array(pixels.length).map((_, i) => sum[pixels[i]]);
      for (const pixel of pixels) sum[pixel] = 0;
      return { direction: sweep.direction, pixels, values };
    });
  });
  for (const { direction, pixels, values } of patterns) {
    const total = weights[direction];
    for (let i = 0; i < pixels.length; i++) values[i] = total[pixels[i]] > 0 ? values[i] / total[pixels[i]] : 0;
  }
  return { patterns, weights };
}

/** The difference of the two directions' maps if each row held only noise, as large as its weight implies. */
export function noiseDifference(
  sweeps: readonly Sweep[],
  size: Size,
  kernel: GridKernel,
  weights: readonly Float64Array[],
  seed: number,
): Float64Array {
  const spread = spreader(size, kernel);
  const uniform = uniformDeviates(seed);
  const sums = weights.map(({ length }) => new Float64Array(length));
  for (const { rows, direction } of sweeps) {
    for (const placed of rows) {
      const noise = (uniform() - 0.5) / Math.sqrt(placed.row.weight);
      spread(placed, (pixel, weight) => (sums[direction][pixel] += weight * noise));
    }
  }
  return sums[0].map((sum, pixel) => sum / weights[0][pixel] - sums[1][pixel] / weights[1][pixel]);
}

export function addPattern(map: Float64Array, { pixels, values }: Pattern, amount: number): void {
  for (let i = 0; i < pixels.length; i++) map[pixels[i]] += amount * values[i];
}

export function overlapWith(map: Float64Array, { pixels, values }: Pattern): number {
  let sum = 0;
  for (let i = 0; i < pixels.length; i++) sum += map[pixels[i]] * values[i];
  return sum;
}
