import { finitePoints } from "../../numeric/interpolation";
import { median, summarize } from "../../numeric/statistics";
import { quoted, requireInteger } from "../../support/arguments";
import { withNumberTypes } from "../../support/guide-types";
import { UserError } from "../../support/user-error";
import type { SpectralAxis, XUnit } from "../axis";
import type { Container } from "../container";
import { requireRange, type Region } from "../regions";

/** What a measurement needs of an axis. Make one with `spectralAxis`. */
export type StatisticsAxis = Pick<SpectralAxis, "toX" | "unit">;

const CHANNEL_TYPES = { bchan: "int32", echan: "int32", nchan: "int32" } as const;

/** The options of `spectrum.stats`. */
export interface StatisticsOptions {
  /** Measure the differences between channels this far apart. The default, 0, measures the data themselves. */
  readonly roll?: number;
}

/** What `Spectrum.stats` returns, in the unit of the data. */
export interface SpectrumStatistics {
  /** The mean value. */
  readonly mean: number;
  /** The median value. */
  readonly median: number;
  /** The standard deviation, over n. */
  readonly rms: number;
  /** The lowest value. */
  readonly min: number;
  /** The highest value. */
  readonly max: number;
  /** How many values there are, blank ones included. */
  readonly npt: number;
  /** How many of the values are blank. */
  readonly nan: number;
}

/** dysh's stats: of the data or, with a `roll`, of y[i + roll] − y[i], whose rms is then divided by √2. */
export function spectrumStatistics({ data }: Container, roll = 0): SpectrumStatistics {
  requireInteger("roll", roll, 0, Math.max(data.length - 1, 0));
  const values = roll === 0 ? data : Float64Array.from(data.subarray(roll), (y, i) => y - data[i]);
  const { count, mean, variance, min, max } = summarize(values);
  const deviation = count === 1 ? 0 : Math.sqrt((variance * (count - 1)) / count);
  const rms = roll === 0 ? deviation : deviation / Math.SQRT2;
  return { mean, median: median(values), rms, min, max, npt: values.length, nan: values.length - count };
}

function requireAxis(axis: StatisticsAxis): StatisticsAxis {
  if (typeof axis?.toX === "function") return axis;
  throw new UserError(`The axis cannot be ${quoted(axis)}.`, "Make one with spectralAxis(spectrum, { unit: 'km/s' }).");
}

function goodPoints(spectrum: Container, range: Region) {
  const points = finitePoints(spectrum.data, [range]);
  if (points.x.length > 0) return points;
  throw new UserError(`Channels ${range[0]} to ${range[1]} are all blank.`, "Choose another range.");
}

/** The good channels of a range with their x, and the area of each: y times the channel's own width. */
function slabs(spectrum: Container, range: Region, axis: StatisticsAxis) {
  const { toX } = requireAxis(axis);
  const { x: channels, y } = goodPoints(spectrum, range);
  const widths = channels.map((channel) => Math.abs(toX(channel + 0.5) - toX(channel - 0.5)));
  return { channels, x: channels.map((channel) => toX(channel)), y, areas: widths.map((width, i) => width * y[i]) };
}

/** The channels that a measurement covered. */
export interface MeasuredRange {
  /** The first channel, counted from 0. */
  bchan: number;
  /** The last channel. */
  echan: number;
  /** How many of the channels are not blank. */
  nchan: number;
  /** The lower end of the range, in the axis's unit. */
  xmin: number;
  /** The upper end of the range, in the axis's unit. */
  xmax: number;
}

/** What `rangeStatistics` returns, in the unit of the data. */
export interface RangeStatistics extends MeasuredRange {
  /** The lowest value. */
  min: number;
  /** The highest value. */
  max: number;
  /** The mean value. */
  mean: number;
  /** The median value. Of an even number of values it is the upper middle one. */
  median: number;
  /** The standard deviation about the mean, over n − 1. */
  rms: number;
  /** The square of `rms`. */
  variance: number;
  /** The sum of the values times the width of the first channel, in the data's unit times the axis's. */
  area: number;
}

/** The statistics of a range of channels, as GBTIDL's `stats` gives them. */
export function rangeStatistics(spectrum: Container, ends: Region, axis: StatisticsAxis): RangeStatistics {
  const { toX } = requireAxis(axis);
  const range = requireRange(ends, spectrum.nchan);
  const [bchan, echan] = range;
  const { y } = goodPoints(spectrum, range);
  const { count, sum, mean, variance, min, max } = summarize(y);
  const [xmin, xmax] = [toX(bchan), toX(echan)].sort((a, b) => a - b);
  const area = sum * Math.abs(toX(bchan + 1) - toX(bchan));
  const spread = { median: median(y, "upper"), rms: Math.sqrt(variance), variance };
  return withNumberTypes({ bchan, echan, nchan: count, xmin, xmax, min, max, mean, ...spread, area }, CHANNEL_TYPES);
}

/** What `rangeMoments` returns. */
export interface RangeMoments extends MeasuredRange {
  /** The area, the intensity-weighted mean of x, and the dispersion about that mean. */
  moments: Float64Array<ArrayBuffer>;
  /** The unit of each of the three moments. */
  moment_units: string[];
}

/** GBTIDL's gmoment: the area, the intensity-weighted mean of x, and the dispersion about it. */
export function rangeMoments(spectrum: Container, ends: Region, axis: StatisticsAxis): RangeMoments {
  const range = requireRange(ends, spectrum.nchan);
  const { x, areas } = slabs(spectrum, range, axis);
  const area = summarize(areas).sum;
  const centre = areas.reduce((sum, part, i) => sum + part * x[i], 0) / area;
  const dispersion = Math.sqrt(areas.reduce((sum, part, i) => sum + part * (x[i] - centre) ** 2, 0) / area);
  const { min: xmin, max: xmax } = summarize(x);
  const moments = Float64Array.of(area, centre, dispersion);
  const moment_units = [`${spectrum.units.trim()}.${axis.unit}`, axis.unit, axis.unit];
  return withNumberTypes(
    { bchan: range[0], echan: range[1], nchan: x.length, xmin, xmax, moments, moment_units },
    CHANNEL_TYPES,
  );
}

/** What `intervalStatistics` returns. */
export interface IntervalStatistics {
  /** The spectrum's scan number. */
  scan: number;
  /** The lower end of the interval, in `unit`. */
  start: number;
  /** The upper end of the interval, in `unit`. */
  stop: number;
  /** Where the highest value lies, in `unit`. */
  vpeak: number;
  /** The place that halves the area, in `unit`. */
  centroid: number;
  /** The highest value, in the data's unit. */
  peak: number;
  /** The sum of each value times its channel's width, in the data's unit times `unit`. */
  area: number;
  /** The lowest value, in the data's unit. */
  min: number;
  /** The standard deviation over n − 1, in the data's unit. */
  rms: number;
  /** The unit of the axis. */
  unit: XUnit;
}

/** Measures the peak, area and centroid of a range of channels, as DISH's interval statistics do. */
export function intervalStatistics(spectrum: Container, ends: Region, axis: StatisticsAxis): IntervalStatistics {
  const range = requireRange(ends, spectrum.nchan);
  const { channels, x, y, areas } = slabs(spectrum, range, axis);
  const { min, max: peak, variance } = summarize(y);
  const area = summarize(areas).sum;
  const [start, stop] = range.map((channel) => axis.toX(channel)).sort((a, b) => a - b);
  const centroid = axis.toX(halfAreaChannel(channels, areas, area));
  const measured = { vpeak: x[y.indexOf(peak)], centroid, peak, area, min, rms: Math.sqrt(variance) };
  return withNumberTypes({ scan: spectrum.scan_number, start, stop, ...measured, unit: axis.unit }, { scan: "int32" });
}

/** Noise may take the running area through one half several times; midway between the first and last is symmetric. */
function halfAreaChannel(channels: Float64Array, areas: Float64Array, total: number): number {
  const crossings: number[] = [];
  let share = 0;
  areas.forEach((area, i) => {
    const next = share + area / total;
    if ((share - 0.5) * (next - 0.5) <= 0 && next !== share)
      crossings.push(channels[i] - 0.5 + (0.5 - share) / (next - share));
    share = next;
  });
  return total === 0 ? NaN : (crossings[0] + crossings[crossings.length - 1]) / 2;
}
