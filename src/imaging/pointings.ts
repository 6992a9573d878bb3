// Where the rows of a data set lie about a reference position: what DISH's three quick looks share.
import type { SkyPosition } from "../sky/position-text";
import { projectionAbout } from "../sky/projection";
import { describeIntegers } from "../support/number-lists";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { mapRows, type MapRow } from "./rows/map-rows";
import type { RecordSubset, RowSelection } from "./options";
import { polarizationPlanes } from "./rows/polarization-planes";
import { selectRows } from "./rows/select-rows";
import { middleOf, nativeSystem, positionIn } from "./plan/sky-grid";
import { placeableRows } from "./rows/usable-rows";

export interface PointingOptions extends RowSelection {
  /** Offsets count from this scan's position; from the middle of the rows if it is left out. */
  readonly refscan?: number;
  /** Least and greatest offsets, in arcsec. One that is left out is that of the outermost row. */
  readonly xmin?: number;
  readonly xmax?: number;
  readonly ymin?: number;
  readonly ymax?: number;
}

export interface Pointing {
  readonly row: MapRow;
  readonly eastArcsec: number;
  readonly northArcsec: number;
}

export interface Pointings {
  readonly reference: SkyPosition;
  readonly points: readonly Pointing[];
  readonly eastArcsec: readonly [least: number, greatest: number];
  readonly northArcsec: readonly [least: number, greatest: number];
}

function rowsOfScan(inputs: readonly RecordSubset[], scan: number): MapRow[] {
  const rows = inputs.flatMap(({ source }) => {
    const records = Array.from(source.scans.find((instance) => instance.scan === scan)?.records ?? []);
    return records.length > 0 ? mapRows({ source, records, deselectedChannels: () => [] }) : [];
  });
  if (rows.length > 0) return rows;
  throw new UserError(
    `There is no reference scan ${scan}.`,
    `Choose from ${describeIntegers(inputs.flatMap(({ source }) => source.scans.map((instance) => instance.scan)))}.`,
  );
}

function span(offsets: readonly number[], from: number | undefined, to: number | undefined): [number, number] {
  const ends = [from ?? offsets.reduce((a, b) => Math.min(a, b)), to ?? offsets.reduce((a, b) => Math.max(a, b))];
  return [Math.min(...ends), Math.max(...ends)];
}

export function locatePointings(
  inputs: readonly RecordSubset[],
  options: PointingOptions,
  reporter: Reporter,
): Pointings {
  const selected = selectRows(inputs, options, reporter).flatMap((rows) => mapRows(rows));
  const { planeOf } = polarizationPlanes(
    options.stokes ?? "",
    new Set(selected.map((row) => row.polarization)),
    reporter,
  );
  const rows = placeableRows(
    selected.filter((row) => planeOf(row.polarization) >= 0),
    reporter,
  );
  const system = nativeSystem(rows);
  const referenceRows =
    options.refscan === undefined ? rows : placeableRows(rowsOfScan(inputs, options.refscan), reporter);
  const reference = { system, ...middleOf(referenceRows.map((row) => positionIn(system, row))) };
  const { toPlaneDeg } = projectionAbout(reference, "SFL");
  const all = rows.map((row) => {
    const [eastDeg, northDeg] = toPlaneDeg(positionIn(system, row));
    return { row, eastArcsec: 3600 * eastDeg, northArcsec: 3600 * northDeg };
  });
  const eastArcsec = span(
    all.map((point) => point.eastArcsec),
    options.xmin,
    options.xmax,
  );
  const northArcsec = span(
    all.map((point) => point.northArcsec),
    options.ymin,
    options.ymax,
  );
  const within = (offset: number, [least, greatest]: readonly number[]) =>
    offset >= least - 0.01 && offset <= greatest + 0.01;
  const points = all.filter((point) => within(point.eastArcsec, eastArcsec) && within(point.northArcsec, northArcsec));
  if (points.length === 0)
    throw new UserError(
      "No row lies within those limits.",
      "They are offsets in arcsec; leave them out to see all rows.",
    );
  return { reference, points, eastArcsec, northArcsec };
}
