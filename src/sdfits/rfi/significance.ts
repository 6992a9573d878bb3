// How far each sample of a scan stands from its channel's steady level, in units of the noise.
import { clamp } from "../../numeric/rounding";
import { runningMedian } from "../../numeric/filters/running-median";
import { median, robustSigma } from "../../numeric/statistics";

/** One row for each integration. */
export type Waterfall = readonly Float32Array[];

/** Pointing and gain move a line's height by up to this fraction from one integration to the next. */
const LINE_WANDER = 0.1;
/** Below this share of the typical power a channel is outside the filter, and shows the instrument, not the sky. */
const DEAD_FRACTION = 0.05;
const NOISE_BLOCKS = 32;
const MIN_BLOCK_CHANNELS = 64;
/** Enough for a robust σ good to about 3%. */
const NOISE_SAMPLES = 1536;
/** Enough for a level good to 0.02σ, which no window notices. */
const LEVEL_SAMPLES = 4096;

export interface Significance {
  /** Zero where the sample is blank. */
  readonly sigmas: Waterfall;
  /** How far each whole integration stands above the steady level, in units of the least change worth flagging. */
  readonly levels: Float64Array;
}

/**
 * `isPower` data are positive with noise in proportion, and are divided by the steady level; from others it is
 * subtracted. The rows are overwritten.
 */
export function significance(rows: Waterfall, isPower: boolean): Significance {
  const steady = steadySpectrum(rows);
  const leastPower = Math.max(0, DEAD_FRACTION * median(steady));
  const scale = steady.map((level) => (!isPower ? 1 : level > leastPower ? level : NaN));
  const levels = Float64Array.from(rows, (row) => {
    // Multiplying by zero and adding turns an infinite sample into a blank.
    for (let c = 0; c < row.length; c++) row[c] = (row[c] - steady[c]) / scale[c] + 0 * row[c];
    const level = median(sampled(row.length, (c) => row[c], LEVEL_SAMPLES));
    for (let c = 0; c < row.length; c++) row[c] -= level;
    return level;
  });
  const noise = channelNoise(rows);
  const bandpass = withoutLines(steady);
  const wander = steady.map((level, c) => (LINE_WANDER * Math.abs(level - bandpass[c])) / scale[c]);
  const rowNoise = rows.map((row) =>
    robustSigma(
      sampled(row.length, (c) => row[c] / noise[c]),
      0,
    ),
  );
  rows.forEach((row, t) => {
    // A short integration is noisier than the rest.
    const factor = rowNoise[t] > 1 ? rowNoise[t] : 1;
    for (let c = 0; c < row.length; c++) {
      const beyondWander = row[c] - clamp(row[c], -wander[c], wander[c]);
      row[c] = beyondWander / (noise[c] * factor) || 0;
    }
  });
  const leastChange = Math.max(median(noise) / 2, isPower ? 0.01 : 0);
  return { sigmas: rows, levels: levels.map((level) => level / leastChange) };
}

/** The values at up to `most` places, spread evenly over `total`. */
export function sampled(total: number, at: (place: number) => number, most = NOISE_SAMPLES): Float64Array {
  const count = Math.min(total, most);
  return new Float64Array(count).map((_, i) => at(Math.floor((i * total) / count)));
}

/** Each channel's median over time, which holds the bandpass and any astronomical line. */
function steadySpectrum(rows: Waterfall): Float64Array {
  const column = new Float64Array(rows.length);
  return new Float64Array(rows[0].length).map((_, c) => {
    for (let t = 0; t < rows.length; t++) column[t] = rows[t][c];
    return median(column);
  });
}

/** A running median over an eighth of the band, which follows its edges but no line narrower than a sixteenth. */
function withoutLines(steady: Float64Array): Float64Array {
  const half = Math.max(MIN_BLOCK_CHANNELS / 2, steady.length >> 4);
  const padded = new Float64Array(steady.length + 2 * half).map(
    (_, i) => steady[clamp(i - half, 0, steady.length - 1)],
  );
  return runningMedian(padded, 2 * half + 1).subarray(half, -half);
}

/** Band edges can be noisier than the middle. No block counts as quieter than the typical one. */
function channelNoise(rows: Waterfall): Float64Array {
  const noise = blockInterpolated(rows[0].length, (first, end) => stepNoise(rows, first, end, (row, c) => row[c]));
  const typical = median(noise);
  return noise.map((sigma) => (sigma > typical ? sigma : typical));
}

/**
 * The noise of a quantity at the channels from `first` up to `end`, from its steps between neighbouring
 * integrations. Unlike deviations from a median, these stay unbiased when the integrations are few.
 */
export function stepNoise(
  rows: Waterfall,
  first: number,
  end: number,
  at: (row: Float32Array, c: number) => number,
): number {
  const steps = sampled((rows.length - 1) * (end - first), (place) => {
    const [t, c] = [place % (rows.length - 1), first + Math.floor(place / (rows.length - 1))];
    return at(rows[t + 1], c) - at(rows[t], c) || NaN;
  });
  return robustSigma(steps, 0) / Math.SQRT2;
}

/** A statistic of blocks of channels, joined by straight lines between their centres. */
function blockInterpolated(nchan: number, ofBlock: (first: number, end: number) => number): Float64Array {
  const count = Math.max(1, Math.min(NOISE_BLOCKS, Math.floor(nchan / MIN_BLOCK_CHANNELS)));
  const edge = (block: number) => Math.round((block * nchan) / count);
  const values = Array.from({ length: count }, (_, block) => ofBlock(edge(block), edge(block + 1)));
  return new Float64Array(nchan).map((_, c) => {
    const position = clamp(((c + 0.5) * count) / nchan - 0.5, 0, count - 1);
    const [below, above] = [values[Math.floor(position)], values[Math.ceil(position)]];
    if (Number.isNaN(below + above)) return Number.isNaN(below) ? above : below;
    return below + (position % 1) * (above - below);
  });
}
