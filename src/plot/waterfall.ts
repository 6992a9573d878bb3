// A scan as an image of time against frequency.
import { runningMedian } from "../numeric/filters/running-median";
import { median, robustSigma } from "../numeric/statistics";
import type { FlagChoice, RecordSource } from "../sdfits/record-source";
import { recordsAhead } from "../sdfits/records-ahead";
import { SECONDS_PER_DAY } from "../sky/time";
import type { SpectralAxis } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import type { Region } from "../spectrum/regions";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import type { Figure, Grid, PlotRange } from "./figure";
import { imageLayer } from "./map-layers";
import { extentOf, paddedRange } from "./ranges";
import { clockTime, headerBlock, xLabel, yLabel } from "./spectrum-labels";
import { ascending } from "./viewport";

/** 32 MB. Beyond it, neighbouring channels share a column. */
const MAX_CELLS = 2 ** 23;
const MAX_SCALE_SAMPLES = 100_000;
/** The bandpass is smoothed over this share of the band, so that steady interference stands out from it. */
const BANDPASS_SMOOTHING = 1 / 32;

export interface WaterfallOptions extends FlagChoice {
  /** The first channel; 0 by default. */
  readonly bchan?: number;
  /** The last channel; by default the last of the spectrum. */
  readonly echan?: number;
  /** Shows counts as they are, and not as their percentage above the bandpass. */
  readonly raw?: boolean;
  /** The values at the two ends of the colour bar. By default they suit the bulk of the cells. */
  readonly zrange?: ArrayLike<number>;
}

/** Which channels and integrations the cells of a waterfall stand for. */
export interface WaterfallCells {
  /** The first and the last channel that are shown. */
  readonly channels: Region;
  /** How many neighbouring channels share a column. */
  readonly channelsPerColumn: number;
  /** The number of the integration in the first row. */
  readonly firstIntegration: number;
}

/** `records` are of one scan, IF, feed and polarization. Those of one integration are averaged. */
export function waterfallOf(
  source: RecordSource,
  records: readonly number[],
  axisFor: (header: SpectrumHeader) => { axis: SpectralAxis; voffsetMps: number },
  options: WaterfallOptions,
  reporter: Reporter,
): { figure: Figure; cells: WaterfallCells } {
  const header = source.header(records[0]);
  const integrations = records.map((record) => source.numbers("int")[record]);
  const [firstIntegration, lastIntegration] = extentOf([integrations]) ?? [0, 0];
  const rows = lastIntegration - firstIntegration + 1;
  if (rows > MAX_CELLS / 16)
    throw new UserError(`Scan ${header.scan_number} spans ${rows} integrations.`, "That is too many to draw.");
  const channels = channelRange(source.numbers("numchn")[records[0]], options);
  const channelCount = channels[1] - channels[0] + 1;
  const cells = { channels, channelsPerColumn: Math.ceil((channelCount * rows) / MAX_CELLS), firstIntegration };
  const columns = Math.ceil(channelCount / cells.channelsPerColumn);
  const { useflag, skipflag } = options;
  const values = readCells(source, records, { ...cells, columns, rows }, { useflag, skipflag }, reporter);
  const isRaw = options.raw || !/^(counts)?$/i.test(header.units);
  if (!isRaw) divideByBandpass(values, columns, rows);

  const { axis, voffsetMps } = axisFor(header);
  const edge = (column: number) => axis.toX(channels[0] - 0.5 + column * cells.channelsPerColumn);
  const x: PlotRange = [edge(0), edge(columns)];
  const y: PlotRange = [0, rows * secondsPerIntegration(source, records)];
  const label = isRaw ? yLabel(header.units) : "Excess over bandpass (%)";
  const image = imageLayer({ values, columns, rows, x, y }, label, colourRange(values, options.zrange, isRaw));
  const panel = {
    x: {
      label: xLabel(axis, voffsetMps),
      range: ascending(x),
      ...(axis.unit === "Channels" && { format: "integer" as const }),
    },
    y: { label: `Seconds after ${clockTime(header.utc)} UT`, range: y },
    layers: [image],
  };
  return { figure: { ...headerBlock(header, "small"), panels: [panel] }, cells };
}

function channelRange(channelCount: number, { bchan = 0, echan = Infinity }: WaterfallOptions): Region {
  const [first, last] = ascending([bchan, echan]);
  if (first < channelCount) return [first, Math.min(last, channelCount - 1)];
  throw new UserError(`There is no channel ${first}.`, `The channels are 0 to ${channelCount - 1}.`);
}

function readCells(
  source: RecordSource,
  records: readonly number[],
  { channels, channelsPerColumn, firstIntegration, columns, rows }: WaterfallCells & Pick<Grid, "columns" | "rows">,
  flags: FlagChoice,
  reporter: Reporter,
): Float32Array {
  const values = new Float32Array(columns * rows);
  const counts = new Int32Array(rows);
  const ahead = recordsAhead(source, records);
  records.forEach((record, done) => {
    const row = source.numbers("int")[record] - firstIntegration;
    const samples = ahead.during(() => source.readSpectrum(record, flags)).data.subarray(channels[0], channels[1] + 1);
    for (let column = 0; column < columns; column++) {
      // The highest channel stands for its column, so that narrow interference is not averaged away.
      let highest = NaN;
      for (let i = column * channelsPerColumn; i < (column + 1) * channelsPerColumn; i++) {
        if (samples[i] > highest || Number.isNaN(highest)) highest = samples[i] ?? NaN;
      }
      values[row * columns + column] += highest;
    }
    counts[row]++;
    reporter.progress("waterfall", done + 1, records.length);
  });
  for (let i = 0; i < values.length; i++) values[i] /= counts[Math.floor(i / columns)];
  return values;
}

/** Turns power into its percentage above the bandpass: each column's median over time, smoothed across the band. */
function divideByBandpass(values: Float32Array, columns: number, rows: number): void {
  const history = new Float32Array(rows);
  const medians = new Float64Array(columns).map((_, column) => {
    for (let row = 0; row < rows; row++) history[row] = values[row * columns + column];
    return median(history);
  });
  const bandpass = runningMedian(medians, Math.floor(columns * BANDPASS_SMOOTHING) | 1);
  for (let i = 0; i < values.length; i++) values[i] = 100 * (values[i] / bandpass[i % columns] - 1);
}

/** Set by the bulk of the cells, so that strong interference does not leave the rest one colour. */
function colourRange(values: Float32Array, given: ArrayLike<number> | undefined, isRaw: boolean): PlotRange {
  if (given) {
    if (given.length === 2 && given[0] !== given[1] && Number.isFinite(given[0] + given[1]))
      return ascending([given[0], given[1]]);
    throw new UserError("zrange must hold two different numbers.", "Write zrange=[low, high].");
  }
  const stride = Math.ceil(values.length / MAX_SCALE_SAMPLES) | 1;
  const sample = new Float32Array(Math.ceil(values.length / stride)).map((_, i) => values[i * stride]);
  const [centre, extent] = [median(sample), extentOf([values])];
  const sigma = robustSigma(sample, centre);
  if (!extent || !(sigma > 0)) return paddedRange(extent);
  if (!isRaw) return [centre - 2 * sigma, centre + 5 * sigma];
  return [Math.max(extent[0], centre - 5 * sigma), Math.min(extent[1], centre + 5 * sigma)];
}

function secondsPerIntegration(source: RecordSource, records: readonly number[]): number {
  const [first, last] = [records[0], records[records.length - 1]];
  const [integrations, mjds] = [source.numbers("int"), source.field("mjd")];
  const measured = ((mjds[last] - mjds[first]) * SECONDS_PER_DAY) / (integrations[last] - integrations[first]);
  const ownPhases = records.filter((record) => integrations[record] === integrations[first]);
  const stated = ownPhases.reduce((sum, record) => sum + source.field("duration")[record], 0);
  return [measured, stated].find((seconds) => seconds > 0 && seconds < Infinity) ?? 1;
}

/** The channels and integrations of every cell that a box touches; undefined if it touches none. */
export function cellsInBox(grid: Grid, cells: WaterfallCells, box: { x: PlotRange; y: PlotRange }) {
  const touched = (range: PlotRange, [from, to]: PlotRange, count: number) => {
    const [low, high] = ascending([
      ((range[0] - from) / (to - from)) * count,
      ((range[1] - from) / (to - from)) * count,
    ]);
    return [Math.max(0, Math.floor(low)), Math.min(count - 1, Math.floor(high))];
  };
  const [[left, right], [bottom, top]] = [touched(box.x, grid.x, grid.columns), touched(box.y, grid.y, grid.rows)];
  if (!(left <= right && bottom <= top)) return undefined;
  const { channels, channelsPerColumn, firstIntegration } = cells;
  return {
    channels: [
      channels[0] + left * channelsPerColumn,
      Math.min(channels[1], channels[0] + (right + 1) * channelsPerColumn - 1),
    ] as const,
    integrations: [firstIntegration + bottom, firstIntegration + top] as const,
  };
}
