// The windows that a map's baselines leave out, from the sums of its spectra in cells on the sky.
import { addScaled } from "../../numeric/fitting/least-squares";
import { findBaseline } from "../../spectrum/fitting/auto-baseline";
import { binChannels, contrasts, pairBins } from "../../spectrum/fitting/noise";
import type { Region } from "../../spectrum/regions";
import { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";

const SEARCHED_CELLS = 12;
/** A feature's core is three times as wide as the part that stays above this share of its peak. */
const CORE_LEVEL = 0.25;

/** The spectra of one part of the sky, in bins of channels, each weighted by the inverse of its variance. */
export interface Cell {
  readonly sums: Float64Array;
  weight: number;
}

export interface Feature {
  readonly bins: Region;
  /** The bins around its peak. Ripple or images can make the whole feature far wider than its line. */
  readonly core: Region;
  /** Its peak over the rms of its spectrum. */
  readonly strength: number;
}

/** How far the strongest feature of any width stands above the cell's noise. */
function prominence({ sums, weight }: Cell): number {
  let strongest = 0;
  for (let bins = binChannels(sums, 1); bins.means.length >= 8; bins = pairBins(bins))
    for (const contrast of contrasts(bins)) if (Math.abs(contrast) > strongest) strongest = Math.abs(contrast);
  return strongest / Math.sqrt(weight);
}

function featureAt(bins: Region, heights: Float64Array, rms: number): Feature {
  const peak = heights.subarray(bins[0], bins[1] + 1).reduce((a, b) => Math.max(a, b));
  let first = heights.indexOf(peak, bins[0]);
  let last = first;
  while (heights[first - 1] > CORE_LEVEL * peak) first--;
  while (heights[last + 1] > CORE_LEVEL * peak) last++;
  const width = last - first + 1;
  return { bins, core: [Math.max(bins[0], first - width), Math.min(bins[1], last + width)], strength: peak / rms };
}

/** A sum that is too short or too blank to search has none. */
function featuresIn(sums: Float64Array): Feature[] {
  try {
    const spectrum = new Spectrum(Float32Array.from(sums), { frequency_interval: 1, frequency_resolution: 1 });
    const { lines, values, rms } = findBaseline(spectrum);
    const heights = sums.map((sum, i) => Math.abs(sum - values[i]));
    return lines.map((bins) => featureAt(bins, heights, rms));
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

/** A feature that lies one throw from a stronger one is that line's image, which getmap avoids by itself. */
function withoutImages(features: readonly Feature[], throwBins: number): readonly Feature[] {
  if (throwBins === 0) return features;
  const isImageOf = ({ bins, strength }: Feature, line: Feature) =>
    strength < line.strength &&
    [throwBins, -throwBins].some((shift) => bins[0] + shift <= line.bins[1] && bins[1] + shift >= line.bins[0]);
  return features.filter((feature) => !features.some((line) => isImageOf(feature, line)));
}

/** In bins, the strongest first. They may overlap. `throwBins` is 0 unless the map switches in frequency. */
export function lineWindows(cells: readonly Cell[], binCount: number, throwBins: number): Feature[] {
  const whole = new Float64Array(binCount);
  for (const { sums } of cells) addScaled(whole, 1, sums);
  const brightest = cells
    .map((cell) => ({ sums: cell.sums, prominence: prominence(cell) }))
    .sort((a, b) => b.prominence - a.prominence)
    .slice(0, SEARCHED_CELLS);
  return [whole, ...brightest.map(({ sums }) => sums)]
    .flatMap((sums) => withoutImages(featuresIn(sums), throwBins))
    .sort((a, b) => b.strength - a.strength);
}
