// Where the rows of a data set lie about a reference position: the first step of DISH's three quick looks.
import type { SkyPosition } from "../sky/position-text";
import { projectionAbout } from "../sky/projection";
import type { Direction } from "../sky/vectors";
import { describeIntegers } from "../support/number-lists";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import type { RecordSubset, RowSelection } from "./options";
import { middleOf } from "./plan/plan-sky";
import { channelChooser } from "./rows/channel-choice";
import { chooseRows, mapRows } from "./rows/choose-rows";
import { positionsToCover } from "./rows/far-off-rows";
import type { MapRow } from "./rows/map-rows";
import { nativeSystem, positionIn } from "./rows/row-positions";
import { placeableRows, usableRows } from "./rows/usable-rows";

/** Which rows a quick look shows. */
export interface PointingOptions extends RowSelection {
  /** Offsets count from this scan's position; from the middle of the rows if it is left out. */
  readonly refscan?: number;
  /** The least offset to the east, in arcsec. A limit that is left out is that of the outermost row. */
  readonly xmin?: number;
  /** The greatest offset to the east, in arcsec. */
  readonly xmax?: number;
  /** The least offset to the north, in arcsec. */
  readonly ymin?: number;
  /** The greatest offset to the north, in arcsec. */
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
    return records.length > 0 ? mapRows({ source, records, channelsOf: channelChooser(source, []) }) : [];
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

/** With `needsSpectra`, the rows that could not be gridded are left out; without it, only those with no pointing. */
export function locatePointings(
  inputs: readonly RecordSubset[],
  options: PointingOptions,
  { needsSpectra }: { readonly needsSpectra: boolean },
  reporter: Reporter,
): Pointings {
  const { refscan, xmin, xmax, ymin, ymax } = options;
  const chosen = chooseRows(inputs, options, "direction", reporter).rows;
  const rows = needsSpectra ? usableRows(chosen, false, reporter) : placeableRows(chosen, reporter);
  const system = nativeSystem(rows);
  const positions = rows.map((row) => positionIn(system, row));
  const remedy = "To see them, give xmin, xmax, ymin and ymax.";
  const covered = positionsToCover(rows, positions, { remedy }, reporter);
  const referencePositions =
    refscan === undefined
      ? covered
      : placeableRows(rowsOfScan(inputs, refscan), reporter, rows).map((row) => positionIn(system, row));
  const reference = { system, ...middleOf(referencePositions) };
  const { toPlaneDeg } = projectionAbout(reference, "SFL");
  const offsetsOf = (position: Direction) => {
    const [eastDeg, northDeg] = toPlaneDeg(position);
    return { eastArcsec: 3600 * eastDeg, northArcsec: 3600 * northDeg };
  };
  const all = rows.map((row, i) => ({ row, ...offsetsOf(positions[i]) }));
  const shown = covered === positions ? all : covered.map(offsetsOf);
  const eastArcsec = span(
    shown.map((point) => point.eastArcsec),
    xmin,
    xmax,
  );
  const northArcsec = span(
    shown.map((point) => point.northArcsec),
    ymin,
    ymax,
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
