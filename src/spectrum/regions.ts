import { roundHalfAway } from "../numeric/rounding";
import { quoted, requireNumber } from "../support/arguments";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { channelOf } from "./axis";
import type { Container } from "./container";

/** A range of channels, as its first and last. Channels count from 0, and both ends belong to the range. */
export type Region = readonly [first: number, last: number];

/** A channel number, or a quantity such as `'1420.4MHz'` or `'-20 km/s'`. */
export type SpectralPlace = number | string;

/** One range, `[a, b]`, or several: `[[a, b], [c, d]]` or `[a, b, c, d]`. */
export type SpectralPlaceRanges = ArrayLike<SpectralPlace> | readonly ArrayLike<SpectralPlace>[];

/**
 * Turns a flat list of channels into regions that are ordered, sorted and do not overlap. It takes the ends two by two,
 * ignoring an odd last one.
 */
export function tidyRegions(ends: ArrayLike<number>): Region[] {
  if (typeof ends !== "object" || Array.from(ends).some((end) => typeof end !== "number")) {
    throw new UserError(
      `The ends cannot be ${quoted(ends)}.`,
      "Give a flat list of channels, such as [100, 400, 600, 900].",
    );
  }
  const pairAt = (i: number): Region => [Math.trunc(ends[2 * i]), Math.trunc(ends[2 * i + 1])];
  return mergeRegions(Array.from({ length: ends.length >> 1 }, (_, i) => pairAt(i)));
}

/** Puts each region's ends in order, sorts the regions, and joins those that overlap. Neighbours are 0:4 and 5:9. */
export function mergeRegions(regions: readonly Region[], { joinsNeighbours = false } = {}): Region[] {
  const reach = joinsNeighbours ? 1 : 0;
  const ordered = regions.map(([a, b]): [number, number] => (a <= b ? [a, b] : [b, a]));
  const merged: [number, number][] = [];
  for (const region of ordered.sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && region[0] <= previous[1] + reach) previous[1] = Math.max(previous[1], region[1]);
    else merged.push(region);
  }
  return merged;
}

export function describeRegions(regions: readonly Region[]): string {
  return regions.map(([first, last]) => `${first}:${last}`).join(", ");
}

/** Cuts regions to the band, with a warning for those that miss it. None given means the whole band. */
export function regionsOnBand(given: readonly Region[], nchan: number, reporter: Reporter): Region[] {
  if (!Array.isArray(given) || !given.every(isPairOfChannels)) {
    throw new UserError(
      `The regions cannot be ${quoted(given)}.`,
      "Give pairs of channels, such as [[100, 400], [600, 900]].",
    );
  }
  const regions = given.map(([from, to]) => nearestChannels(from, to));
  if (regions.length === 0) return [[0, nchan - 1]];
  if (regions.some((region) => touchesBand(region, nchan))) return clipRegions(regions, nchan, reporter);
  throw new UserError(
    `Channels ${describeRegions(regions)} lie outside the spectrum.`,
    `Choose a range within channels 0 to ${nchan - 1}.`,
  );
}

function isPairOfChannels(ends: Region): boolean {
  return ends?.length === 2 && Number.isFinite(ends[0]) && Number.isFinite(ends[1]);
}

function nearestChannels(from: number, to: number): Region {
  return [roundHalfAway(Math.min(from, to)), roundHalfAway(Math.max(from, to))];
}

const touchesBand = ([first, last]: Region, nchan: number) => last >= 0 && first < nchan;

export function clipRegions(regions: readonly Region[], nchan: number, reporter: Reporter): Region[] {
  const missed = regions.filter((region) => !touchesBand(region, nchan));
  if (missed.length > 0) {
    reporter.warn(`Channels ${describeRegions(missed)} lie outside the spectrum (0:${nchan - 1}) and are left out.`);
  }
  return regions
    .filter((region) => touchesBand(region, nchan))
    .map(([first, last]) => [Math.max(first, 0), Math.min(last, nchan - 1)]);
}

/** The channels nearest to two fractional ones, in order and cut to the band, which the range must touch. */
export function channelRange(from: number, to: number, nchan: number): Region {
  const [first, last] = nearestChannels(requireNumber("A channel", from), requireNumber("A channel", to));
  if (touchesBand([first, last], nchan)) return [Math.max(first, 0), Math.min(last, nchan - 1)];
  throw new UserError(
    `The range lies outside the spectrum, at channels ${first} to ${last}.`,
    `Check its unit; the spectrum has channels 0 to ${nchan - 1}.`,
  );
}

/** A range that a library caller gave, as `channelRange` makes it. */
export function requireRange(range: Region, nchan: number): Region {
  if (range?.length === 2) return channelRange(range[0], range[1], nchan);
  throw new UserError(`The range cannot be ${quoted(range)}.`, "Give its first and last channel, such as [100, 400].");
}

/** The regions that ranges in any unit stand for, not yet cut to the band. */
export function regionsAt(spectrum: Container, ranges: SpectralPlaceRanges, name: string): Region[] {
  const places = Array.from<SpectralPlace | ArrayLike<SpectralPlace>>(ranges).flatMap((entry) =>
    typeof entry === "object" ? Array.from(entry) : entry,
  );
  if (typeof ranges !== "object" || places.length % 2 === 1) {
    throw new UserError(
      `${name} must hold pairs of ends, not ${quoted(ranges)}.`,
      "Write [10, 50] or [['-20 km/s', '30 km/s'], ...].",
    );
  }
  return tidyRegions(places.map((place) => roundHalfAway(channelOf(spectrum, place))));
}

/** 1 for the channels in the regions. */
export function regionMask(regions: readonly Region[], nchan: number): Uint8Array {
  const mask = new Uint8Array(nchan);
  for (const [first, last] of regions) mask.fill(1, Math.max(first, 0), Math.max(last + 1, 0));
  return mask;
}

/** The runs of one value in a mask. */
export function runsOf(mask: Uint8Array, value: 0 | 1): Region[] {
  const runs: Region[] = [];
  for (let first = mask.indexOf(value); first >= 0;) {
    const end = mask.indexOf(1 - value, first);
    runs.push([first, (end < 0 ? mask.length : end) - 1]);
    first = end < 0 ? -1 : mask.indexOf(value, end);
  }
  return runs;
}
