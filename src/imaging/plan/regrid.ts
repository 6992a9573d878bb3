// Puts one row's samples on the cube's channels.
import type { CubeInterpolation } from "../options";

/** Output channels, in the cube's frame. */
export interface ChannelGrid {
  readonly centresHz: Float64Array;
  /** One more than there are channels. */
  readonly edgesHz: Float64Array;
}

/** A row's channels, in the cube's frame. */
export interface RowAxis {
  readonly firstHz: number;
  readonly intervalHz: number;
}

export interface Regridded {
  /** Each value times its share, so 0 where there is none. */
  readonly values: Float32Array;
  /** The part of each output channel that good data cover, from 0 to 1. */
  readonly shares: Float32Array;
}

const SAME_CHANNEL = 1e-5;
/** Output channels this many times wider than the row's are averages, not interpolations. */
const AVERAGING_RATIO: Record<CubeInterpolation, number> = { linear: 1.001, nearest: 1.5, cubic: 1.5 };

export function positionInRow(axis: RowAxis, frequencyHz: number): number {
  return (frequencyHz - axis.firstHz) / axis.intervalHz;
}

/** The row's channel on which the grid starts, if the two have the same channels. */
export function alignedStart(axis: RowAxis, { centresHz, edgesHz }: ChannelGrid): number | undefined {
  const start = Math.round(positionInRow(axis, centresHz[0]));
  const agrees = (edge: number) => Math.abs(positionInRow(axis, edgesHz[edge]) - (start + edge - 0.5)) < SAME_CHANNEL;
  return agrees(0) && agrees(centresHz.length >> 1) && agrees(centresHz.length) ? start : undefined;
}

/** Blank if the nearest sample is; beside a blank or an end, the next simpler method stands in. */
function interpolate(samples: Float32Array, position: number, method: CubeInterpolation): number {
  const nearest = Math.floor(position + 0.5);
  if (nearest < 0 || nearest >= samples.length) return NaN;
  const below = Math.floor(position);
  if (method === "nearest" || below < 0 || below + 1 >= samples.length) return samples[nearest];
  const t = position - below;
  const b = samples[below];
  const c = samples[below + 1];
  const line = b + t * (c - b);
  if (!Number.isFinite(line)) return samples[nearest];
  if (method === "linear" || below < 1 || below + 2 >= samples.length) return line;
  // The cubic through four points, as the line plus its second differences.
  const cubic =
    line +
    ((t * (t - 1)) / 6) * ((2 - t) * (samples[below - 1] - 2 * b + c) + (1 + t) * (b - 2 * c + samples[below + 2]));
  return Number.isFinite(cubic) ? cubic : line;
}

function average(
  samples: Float32Array,
  from: number,
  to: number,
  into: Regridded,
  channel: number,
  weights?: Float32Array,
): void {
  let sum = 0;
  let covered = 0;
  const last = Math.min(samples.length - 1, Math.floor(to + 0.5));
  for (let i = Math.max(0, Math.floor(from + 0.5)); i <= last; i++) {
    const overlap = Math.min(to, i + 0.5) - Math.max(from, i - 0.5);
    if (overlap < SAME_CHANNEL || !Number.isFinite(samples[i])) continue;
    const share = weights ? overlap * weights[i] : overlap;
    sum += share * samples[i];
    covered += share;
  }
  into.values[channel] = sum / (to - from);
  into.shares[channel] = covered / (to - from);
}

/** Interpolates linearly from a channel on, for as long as nothing is in the way, and returns the channel it stopped at. */
type FastInterpolation = (channel: number) => number;

/**
 * Returns whether every output channel is wholly covered. If so, `interpolateFast` leaves the shares unwritten.
 * `weights` scale the share of each sample; an interpolated value takes the weight of the nearest one.
 */
export function regrid(
  samples: Float32Array,
  axis: RowAxis,
  grid: ChannelGrid,
  method: CubeInterpolation,
  into: Regridded,
  interpolateFast?: FastInterpolation,
  weights?: Float32Array,
): boolean {
  const { centresHz, edgesHz } = grid;
  const widestHz = AVERAGING_RATIO[method] * Math.abs(axis.intervalHz);
  const isAveraged = (channel: number) => Math.abs(edgesHz[channel + 1] - edgesHz[channel]) > widestHz;
  // Widths change steadily along the axis, so the widest channel is at an end.
  const isMostlyPlain = !weights && method === "linear" && !isAveraged(0) && !isAveraged(centresHz.length - 1);
  let whole = true;
  for (let channel = 0; channel < centresHz.length; channel++) {
    if (isMostlyPlain && interpolateFast) channel = interpolateFast(channel);
    if (channel === centresHz.length) break;
    if (isAveraged(channel)) {
      const a = positionInRow(axis, edgesHz[channel]);
      const b = positionInRow(axis, edgesHz[channel + 1]);
      average(samples, Math.min(a, b), Math.max(a, b), into, channel, weights);
    } else {
      const position = positionInRow(axis, centresHz[channel]);
      const value = interpolate(samples, position, method);
      const share = !Number.isFinite(value) ? 0 : weights ? weights[Math.floor(position + 0.5)] : 1;
      into.values[channel] = share === 0 ? 0 : share * value;
      into.shares[channel] = share;
    }
    if (whole && into.shares[channel] !== 1) {
      whole = false;
      into.shares.fill(1, 0, channel).fill(1, channel + 1);
    }
  }
  return whole;
}
