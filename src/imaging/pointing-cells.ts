import { ReadAhead } from "../fits/ahead/read-ahead";
import { clamp } from "../numeric/rounding";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { channelGrid, type CubeChannels } from "./plan/cube-channels";
import { planChannels } from "./plan/plan-channels";
import type { Pointings } from "./pointings";
import { regrid } from "./plan/regrid";
import { scaleOf } from "./rows/intensity-scale";
import { channelSpan, type CubeSpectralPlace } from "./plan/cube-places";

export interface Cell {
  readonly column: number;
  readonly line: number;
  readonly spectrum: Float64Array;
}

/** Rows averaged in square cells, counted from the south-west. Cells that no row falls in are left out. */
export interface Cells {
  readonly cells: readonly Cell[];
  readonly sizeArcsec: number;
  readonly firstCentreArcsec: readonly [east: number, north: number];
  readonly columns: number;
  readonly lines: number;
  readonly channels: CubeChannels;
  /** The intensity scale of the rows. */
  readonly scale: string;
}

export interface CellLimits {
  readonly range: readonly CubeSpectralPlace[] | undefined;
  readonly mostCellsAcross: number;
  readonly mostChannels: number;
}

/** The usual distance from a pointing to its nearest neighbour, which on a regular grid is the grid's step. */
function spacingArcsec({ points }: Pointings): number {
  const samePlaceArcsec = 1;
  const probes = points.filter((_, i) => i % Math.ceil(points.length / 25) === 0);
  const nearest = probes.map((probe) =>
    points.reduce((least, { eastArcsec, northArcsec }) => {
      const distance = Math.max(Math.abs(eastArcsec - probe.eastArcsec), Math.abs(northArcsec - probe.northArcsec));
      return distance > samePlaceArcsec ? Math.min(least, distance) : least;
    }, Infinity),
  );
  const median = nearest.sort((a, b) => a - b)[nearest.length >> 1];
  return Number.isFinite(median) ? median : 60;
}

function narrowed(channels: CubeChannels, { range, mostChannels }: CellLimits, reporter: Reporter): CubeChannels {
  const [first, last] = channelSpan(channels, range, reporter);
  const count = Math.min(mostChannels, last - first + 1);
  const step = (channels.step * (last - first + 1)) / count;
  return { ...channels, count, step, first: channels.first + (first - 0.5) * channels.step + step / 2 };
}

/** Cells that cover a span, with their spare room divided between its two ends. */
function cellsAlong([least, greatest]: readonly [number, number], spacingArcsec: number, stepsPerCell: number) {
  const steps = Math.round((greatest - least) / spacingArcsec) + 1;
  const count = Math.ceil(steps / stepsPerCell);
  const edgeArcsec = least - spacingArcsec * (0.5 + Math.floor((count * stepsPerCell - steps) / 2));
  const sizeArcsec = spacingArcsec * stepsPerCell;
  const indexAt = (offsetArcsec: number) => clamp(Math.floor((offsetArcsec - edgeArcsec) / sizeArcsec), 0, count - 1);
  return { count, indexAt, firstCentreArcsec: edgeArcsec + sizeArcsec / 2 };
}

export function averageInCells(pointings: Pointings, limits: CellLimits, reporter: Reporter): Cells {
  const { points, eastArcsec, northArcsec } = pointings;
  const rows = points.map(({ row }) => row);
  const scale = scaleOf(rows);
  if (new Set(rows.map((row) => row.if_number)).size > 1)
    throw new UserError("The rows are of several IFs.", "Choose one with spw.");
  const plan = planChannels(rows, {}, reporter);
  const channels = narrowed(plan.channels, limits, reporter);
  const spacing = spacingArcsec(pointings);
  const widestArcsec = Math.max(eastArcsec[1] - eastArcsec[0], northArcsec[1] - northArcsec[0]);
  // A whole number of steps to a cell gives every inner cell of a regular map as many rows.
  const stepsPerCell = Math.ceil((widestArcsec / spacing + 0.5) / limits.mostCellsAcross);
  const [east, north] = [eastArcsec, northArcsec].map((span) => cellsAlong(span, spacing, stepsPerCell));

  const grid = channelGrid(channels, 0, channels.count);
  const regridded = { values: new Float32Array(channels.count), shares: new Float32Array(channels.count) };
  const sums = new Map<number, Cell & { weights: Float64Array }>();
  const spansAt = (i: number) => points[i].row.source.storedSpans?.(points[i].row.record) ?? [];
  const ahead = new ReadAhead({ count: points.length, spansAt });
  points.forEach(({ row, ...offsets }, i) => {
    const [column, line] = [east.indexAt(offsets.eastArcsec), north.indexAt(offsets.northArcsec)];
    const cell = sums.get(line * east.count + column) ?? {
      column,
      line,
      spectrum: new Float64Array(channels.count),
      weights: new Float64Array(channels.count),
    };
    sums.set(line * east.count + column, cell);
    const { data } = ahead.during(() => row.source.readSpectrum(row.record));
    for (const [first, last] of row.channels.deselected) data.fill(NaN, first, last + 1);
    regrid(data, plan.axes[i], grid, "linear", regridded);
    for (let channel = 0; channel < channels.count; channel++) {
      cell.spectrum[channel] += row.weight * regridded.values[channel];
      cell.weights[channel] += row.weight * regridded.shares[channel];
    }
    reporter.progress("Reading spectra", i + 1, points.length);
  });
  const cells = [...sums.values()].map(({ weights, ...cell }) => ({
    ...cell,
    spectrum: cell.spectrum.map((sum, channel) => sum / weights[channel]),
  }));
  const firstCentreArcsec = [east.firstCentreArcsec, north.firstCentreArcsec] as const;
  return {
    cells,
    sizeArcsec: spacing * stepsPerCell,
    columns: east.count,
    lines: north.count,
    channels,
    scale,
    firstCentreArcsec,
  };
}
