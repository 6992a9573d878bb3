import type { PolynomialFit } from "../../numeric/fitting/orthogonal-polynomials";
import { countFinite } from "../../numeric/statistics";
import { checkedOptions, requireInteger, requireNumber } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { evaluateBaseline, fitBaseline } from "./baseline";
import { resolutionChannels } from "../channel-grid";
import type { Container } from "../container";
import { searchLines } from "./line-search";
import { blankNarrowFeatures, blankNoisyEdges } from "./narrow-features";
import { binChannels, chosenThreshold } from "./noise";
import { regionMask, runsOf, type Region } from "../regions";

const MAX_REGIONS = 100; // As many as `!g.regions` holds.
const SEARCH_BINS = 256;
const MIN_GOOD_CHANNELS = 32;
const MIN_REGION_CHANNELS = 16;
const CHANNELS_PER_TERM = 16;
const DEFAULT_MAX_ORDER = 10;
const MAX_AUTOMATIC_ORDER = 30;

/** How `findBaseline` searches. */
export interface AutoBaselineOptions {
  /** Use this order, and find only the regions. */
  readonly order?: number;
  /** The highest order to consider; 10 unless given. */
  readonly maxOrder?: number;
  /** The significance, in sigmas, that makes a line; about 5.5 unless given. */
  readonly threshold?: number;
}

/** What `findBaseline` chose, and the fit. */
export interface AutoBaseline {
  /** The order of the polynomial. */
  readonly order: number;
  /** The line-free channels: `fitBaseline(spectrum, order, regions)` gives the same fit. */
  readonly regions: readonly Region[];
  /** What lies between the regions: lines, absorption, interference. */
  readonly lines: readonly Region[];
  /** What lies beyond the regions, where the baseline is only extrapolated. */
  readonly edges: readonly Region[];
  /** The polynomial in channel number, as `fitBaseline` gives it. */
  readonly fit: PolynomialFit;
  /** The baseline at every channel, in the spectrum's units. */
  readonly values: Float64Array;
  /** The rms of the residuals in the regions, in the spectrum's units. */
  readonly rms: number;
  /** Reasons to look at the result before trusting it. */
  readonly warnings: readonly string[];
}

/** Finds the line-free regions of a spectrum and the order that they call for, and fits the baseline. */
export function findBaseline(spectrum: Container, given: AutoBaselineOptions = {}): AutoBaseline {
  const options = checkedOptions("findBaseline", given, {
    order: requireNumber,
    maxOrder: requireNumber,
    threshold: requireNumber,
  });
  const { nchan } = spectrum;
  const threshold = chosenThreshold(options.threshold, nchan);
  const allowed = requireInteger("maxOrder", options.maxOrder ?? DEFAULT_MAX_ORDER, 0, MAX_AUTOMATIC_ORDER);
  const highest = requireInteger("order", options.order ?? allowed, 0, MAX_AUTOMATIC_ORDER);
  const samples = new Float64Array(spectrum.data);
  const goodCount = requireGoodChannels(samples);
  const binSize = Math.ceil(nchan / SEARCH_BINS);
  const resolutionBins = resolutionChannels(spectrum) / binSize;
  blankNoisyEdges(samples);
  blankNarrowFeatures(samples, binSize / 2, threshold);

  const maxOrder = options.order ?? Math.min(highest, Math.floor(requireGoodChannels(samples) / CHANNELS_PER_TERM));
  const { windows, order, isRagged, doubtful, looseGap } = searchLines(binChannels(samples, binSize), {
    minOrder: options.order ?? 0,
    maxOrder,
    threshold,
    resolutionBins,
  });
  const inChannels = ([first, last]: Region): Region => [first * binSize, Math.min((last + 1) * binSize, nchan) - 1];
  const leftOut = regionMask(windows.map(inChannels), nchan);
  markNewBlanks(leftOut, spectrum.data, samples);

  const regions = longestRegions(runsOf(leftOut, 0), spectrum.data, Math.min(binSize, MIN_REGION_CHANNELS));
  const gaps = runsOf(regionMask(regions, nchan), 0).filter((gap) => countGood(spectrum.data, gap) > 0);
  const isEdge = ([first, last]: Region) => first === 0 || last === nchan - 1;
  const fit = fitBaseline(spectrum, order, regions);
  const usedCount = regions.reduce((sum, region) => sum + countGood(spectrum.data, region), 0);
  const warnings = [
    isRagged &&
      resolutionBins < 2 &&
      "The baseline has ripple or steps that no polynomial follows, so weak lines cannot be told from it.",
    doubtful !== undefined &&
      !isRagged &&
      `Channels ${inChannels(doubtful).join(":")} may hold a faint line, but are taken for baseline.`,
    looseGap !== undefined &&
      `A baseline of order ${order} can swing freely in channels ${inChannels(looseGap).join(":")}. Try a lower order.`,
    usedCount < goodCount / 2 &&
      `Only ${Math.round((100 * usedCount) / goodCount)}% of the channels look free of lines.`,
    options.order === undefined && order === highest && order > 0 && `The baseline may need more than order ${order}.`,
  ].filter((warning) => warning !== false);
  return {
    order,
    regions,
    lines: gaps.filter((gap) => !isEdge(gap)),
    edges: gaps.filter(isEdge),
    fit,
    values: evaluateBaseline(fit.terms, nchan),
    rms: fit.rms[order],
    warnings,
  };
}

const countGood = (data: Float32Array, [first, last]: Region) => countFinite(data.subarray(first, last + 1));

function markNewBlanks(mask: Uint8Array, before: Float32Array, after: Float64Array): void {
  for (let i = 0; i < mask.length; i++) if (Number.isNaN(after[i]) && !Number.isNaN(before[i])) mask[i] = 1;
}

function requireGoodChannels(samples: Float64Array): number {
  const count = countFinite(samples);
  if (count >= MIN_GOOD_CHANNELS) return count;
  throw new UserError(
    `${count} usable channel(s) are too few to find a baseline in.`,
    `It takes ${MIN_GOOD_CHANNELS}; use nregion and baseline.`,
  );
}

/** As many as `nregion` can hold, without the scraps between spikes. */
function longestRegions(regions: Region[], data: Float32Array, minChannels: number): Region[] {
  const longestFirst = regions
    .map((region) => ({ region, count: countGood(data, region) }))
    .sort((a, b) => b.count - a.count);
  return longestFirst
    .filter(({ count }) => count >= Math.min(minChannels, longestFirst[0].count / 2))
    .slice(0, MAX_REGIONS)
    .map(({ region }) => region)
    .sort((a, b) => a[0] - b[0]);
}
