import type { Direction } from "../../sky/vectors";
import { mergeRegions } from "../../spectrum/regions";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { MapRow } from "../rows/map-rows";
import { cubeFrequencyHz, type CubeChannels } from "./cube-channels";
import type { GridKernel } from "./kernel";
import { positionInRow, type RowAxis } from "./regrid";
import { pixelLocator, type SkyGrid } from "./sky-grid";

/** A row with its axis in the cube's frame, and its position in pixels. */
export interface PlacedRow {
  readonly row: MapRow;
  readonly axis: RowAxis;
  readonly x: number;
  readonly y: number;
}

/** A row reaches a channel if it covers half of it, or of its own channel if that is narrower, less a little rounding. */
const LEAST_OVERLAP = 0.499;

function channelReach(channels: CubeChannels): (placed: PlacedRow) => boolean {
  const firstEdgeHz = cubeFrequencyHz(channels, -0.5);
  const lastEdgeHz = cubeFrequencyHz(channels, channels.count - 0.5);
  return ({ row, axis }) => {
    const from = positionInRow(axis, firstEdgeHz);
    const to = positionInRow(axis, lastEdgeHz);
    const margin = LEAST_OVERLAP * Math.min(1, Math.abs(to - from) / channels.count);
    const first = Math.max(0, Math.round(Math.min(from, to) + margin));
    const last = Math.min(row.channelCount - 1, Math.round(Math.max(from, to) - margin));
    if (first > last) return false;
    const { deselected } = row.channels;
    const blanks =
      row.flagged.length === 0 ? deselected : mergeRegions([...row.flagged, ...deselected], { joinsNeighbours: true });
    return !blanks.some(([low, high]) => low <= first && high >= last);
  };
}

/** Whether a row is within the kernel's reach of the nearest pixel of the map. */
function skyReach({ size }: SkyGrid, { reachPixels, table }: GridKernel): (placed: PlacedRow) => boolean {
  return ({ x, y }) => {
    const dx = Math.max(0, -x, x - size[0] + 1) / reachPixels[0];
    const dy = Math.max(0, -y, y - size[1] + 1) / reachPixels[1];
    return table ? dx * dx + dy * dy <= 1 : dx <= 1 && dy <= 1;
  };
}

function describeLost(lost: readonly PlacedRow[], used: readonly PlacedRow[]): string {
  const usedIfs = new Set(used.map(({ row }) => row.if_number));
  const lostIfs = new Set(lost.map(({ row }) => row.if_number).filter((ifnum) => !usedIfs.has(ifnum)));
  const scans = lost.filter(({ row }) => !lostIfs.has(row.if_number)).map(({ row }) => row.scan_number);
  const names = [
    ...(lostIfs.size > 0 ? [`all of IF${lostIfs.size > 1 ? "s" : ""} ${describeIntegers(lostIfs)}`] : []),
    ...(scans.length > 0 ? [`scan ${describeIntegers(scans)}`] : []),
  ];
  return names.join("; ");
}

/** The rows that reach the cube, in order of y, and the number that lie off the map. */
export function placeRows(
  { rows, axes, positions }: { rows: readonly MapRow[]; axes: readonly RowAxis[]; positions: readonly Direction[] },
  { sky, channels, kernel }: { sky: SkyGrid; channels: CubeChannels; kernel: GridKernel },
  reporter: Reporter,
): { placed: PlacedRow[]; offMapCount: number } {
  const pixelOf = pixelLocator(sky);
  const onMap = rows
    .map((row, i): PlacedRow => {
      const [x, y] = pixelOf(positions[i]);
      return { row, axis: axes[i], x, y };
    })
    .filter(skyReach(sky, kernel));
  if (onMap.length === 0)
    throw new UserError(
      `None of the ${rows.length} selected rows falls on the map.`,
      "Check phasecenter, imsize and cell, or leave them out.",
    );
  const reachesChannels = channelReach(channels);
  const placed = onMap.filter(reachesChannels);
  if (placed.length === 0)
    throw new UserError("No row has data in the cube's channels.", "Check start, width, nchan, spw and the flags.");
  if (placed.length < onMap.length) {
    const lost = onMap.filter((row) => !reachesChannels(row));
    reporter.warn(
      `Left out ${lost.length} of ${onMap.length} rows that have no data in the cube's channels ` +
        `(${describeLost(lost, placed)}). Check start, width and nchan, or choose the IFs with spw.`,
    );
  }
  placed.sort((a, b) => a.y - b.y || a.x - b.x || a.row.weight - b.row.weight);
  return { placed, offMapCount: rows.length - onMap.length };
}
