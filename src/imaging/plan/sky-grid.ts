import {
  celestialSystemOf,
  fromJ2000,
  j2000Position,
  toJ2000,
  type CelestialSystem,
  type Pointing,
} from "../../sky/coordinates";
import { parsePosition, type SkyPosition } from "../../sky/position-text";
import { projectionAbout, type ProjectionCode } from "../../sky/projection";
import { parseQuantity } from "../../sky/quantity";
import { SOLAR_SYSTEM_BODIES, bodyTrack } from "../../sky/solar-system";
import {
  addScaled,
  directionOf,
  localAxes,
  rotate,
  rotateBack,
  unitVector,
  type Direction,
  type Vector,
} from "../../sky/vectors";
import { UserError } from "../../support/user-error";
import type { MapRow } from "../rows/map-rows";
import type { SkyOptions } from "../options";
import { fieldNames } from "../rows/select-rows";

/** The pixels of a map. East is to the left, so x grows westwards. */
export interface SkyGrid {
  readonly centre: SkyPosition;
  readonly projection: ProjectionCode;
  readonly size: readonly [nx: number, ny: number];
  readonly cellDeg: readonly [number, number];
  /** Where the centre lies, counting pixels from 0. */
  readonly centrePixel: readonly [number, number];
}

export function pixelLocator({
  centre,
  projection,
  cellDeg,
  centrePixel,
}: SkyGrid): (position: Direction) => [x: number, y: number] {
  const { toPlaneDeg } = projectionAbout(centre, projection);
  return (position) => {
    const [eastDeg, northDeg] = toPlaneDeg(position);
    return [centrePixel[0] - eastDeg / cellDeg[0], centrePixel[1] + northDeg / cellDeg[1]];
  };
}

export function pixelPosition({ centre, projection, cellDeg, centrePixel }: SkyGrid, x: number, y: number): Direction {
  return projectionAbout(centre, projection).fromPlaneDeg(
    (centrePixel[0] - x) * cellDeg[0],
    (y - centrePixel[1]) * cellDeg[1],
  );
}

const NOWHERE: Direction = { longitudeDeg: NaN, latitudeDeg: NaN };

export function positionIn(system: CelestialSystem, pointing: Pointing): Direction {
  if (celestialSystemOf(pointing) === system)
    return { longitudeDeg: pointing.longitude_axis, latitudeDeg: pointing.latitude_axis };
  return fromJ2000(j2000Position(pointing) ?? NOWHERE, system);
}

export function nativeSystem(rows: readonly MapRow[]): CelestialSystem {
  return rows.every((row) => row.coordinate_mode === "GALACTIC") ? "GALACTIC" : "J2000";
}

/** Carries every row along with the body, which thus stays where it was at the first of them. */
function bodyFixedPositions(rows: readonly MapRow[], name: string, system: CelestialSystem): Direction[] {
  const body = SOLAR_SYSTEM_BODIES.find((known) => known.toUpperCase() === name.trim().toUpperCase());
  if (!body)
    throw new UserError(`There is no ephemeris for '${name}'.`, `Choose one of ${SOLAR_SYSTEM_BODIES.join(", ")}.`);
  const undated = rows.find((row) => !(row.mjd > 0 && row.mjd < 1e6));
  if (undated)
    throw new UserError(`Scan ${undated.scan_number} has no date, which ephemsrcname needs.`, "Leave the scan out.");
  const track = bodyTrack(body, rows[0].site_location);
  const startAxes = localAxes(track(rows.reduce((earliest, row) => Math.min(earliest, row.mjd), Infinity)));
  return rows.map((row) => {
    const fromBody = rotate(localAxes(track(row.mjd)), unitVector(positionIn("J2000", row)));
    return fromJ2000(directionOf(rotateBack(startAxes, fromBody)), system);
  });
}

function fieldCentre(rows: readonly MapRow[], fieldId: number, system: CelestialSystem): SkyPosition {
  const { source } = rows[0];
  const names = fieldNames(source);
  if (fieldId >= names.length)
    throw new UserError(
      `phasecenter: there is no field ${fieldId}.`,
      `Choose from 0 to ${names.length - 1}, or give a position.`,
    );
  const header = source.header(source.texts("source").indexOf(names[fieldId]));
  const hasTarget = header.target_longitude !== 0 || header.target_latitude !== 0;
  const pointing = hasTarget
    ? { ...header, longitude_axis: header.target_longitude, latitude_axis: header.target_latitude }
    : header;
  return { system, ...positionIn(system, pointing) };
}

/** The least and greatest offsets on the plane, as [east, north] each. */
function extentDeg(positions: readonly Direction[], centre: Direction, code: ProjectionCode) {
  const { toPlaneDeg } = projectionAbout(centre, code);
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const position of positions) {
    toPlaneDeg(position).forEach((offsetDeg, axis) => {
      if (offsetDeg < low[axis]) low[axis] = offsetDeg;
      if (offsetDeg > high[axis]) high[axis] = offsetDeg;
    });
  }
  return { low, high };
}

/** The middle of the area covered, found on the sphere so that longitude 0 is no special place. */
export function middleOf(positions: readonly Direction[]): Direction {
  const mean = directionOf(
    positions.reduce<Vector>((sum, position) => addScaled(sum, unitVector(position), 1), [0, 0, 0]),
  );
  const { low, high } = extentDeg(positions, mean, "CAR");
  return projectionAbout(mean, "CAR").fromPlaneDeg((low[0] + high[0]) / 2, (low[1] + high[1]) / 2);
}

function pair<T>(name: string, given: readonly T[]): [T, T] | undefined {
  if (given.length > 2)
    throw new UserError(`${name} has ${given.length} values.`, "Give one for both axes, or one for each.");
  return given.length === 0 ? undefined : [given[0], given[1] ?? given[0]];
}

function cellSizesDeg(cell: readonly string[], requireBeamDeg: () => number): [number, number] {
  const texts = pair(
    "cell",
    cell.flatMap((text) => text.split(",")).filter((text) => text.trim() !== ""),
  );
  const [x, y] = texts?.map((text) => Math.abs(parseQuantity(text, ["angle"], "arcmin").value)) ?? [
    requireBeamDeg() / 3,
    requireBeamDeg() / 3,
  ];
  if (x > 0 && y > 0) return [x, y];
  throw new UserError("cell cannot be 0.", "Give a size such as '3arcmin'.");
}

function coveringSize(
  positions: readonly Direction[],
  centre: Direction,
  code: ProjectionCode,
  cellDeg: readonly number[],
): [number, number] {
  const { low, high } = extentDeg(positions, centre, code);
  if (!(low[0] <= high[0]))
    throw new UserError(
      "Every row lies on the far side of the sky from phasecenter.",
      "Check phasecenter, or leave it out.",
    );
  const roundingPixels = 1e-3;
  const [nx, ny] = cellDeg.map(
    (sizeDeg, axis) => 1 + 2 * Math.abs(Math.ceil(Math.max(-low[axis], high[axis]) / sizeDeg - roundingPixels)),
  );
  return [nx, ny];
}

/** The grid that the options ask for, with what they leave open chosen to cover the rows; and the rows' positions. */
export function planSkyGrid(rows: readonly MapRow[], options: SkyOptions, requireBeamDeg: () => number) {
  const { projection = "SIN", ephemsrcname = "" } = options;
  const phasecenter = options.phasecenter?.trim() ?? "";
  const native = ephemsrcname ? "J2000" : nativeSystem(rows);
  const given = /^\d+$/.test(phasecenter)
    ? fieldCentre(rows, Number(phasecenter), native)
    : phasecenter
      ? parsePosition(phasecenter, native)
      : undefined;
  const system = given?.system ?? native;
  const positions = ephemsrcname
    ? bodyFixedPositions(rows, ephemsrcname, system)
    : rows.map((row) => positionIn(system, row));
  const centre = given ?? { system, ...middleOf(positions) };
  const cellDeg = cellSizesDeg(options.cell ?? [], requireBeamDeg);
  const size = pair("imsize", options.imsize ?? []) ?? coveringSize(positions, centre, projection, cellDeg);
  if (!size.every((pixels) => Number.isInteger(pixels) && pixels > 0))
    throw new UserError(`imsize cannot be ${size.join(" x ")}.`, "Give whole numbers of pixels.");
  const grid: SkyGrid = {
    centre,
    projection,
    size,
    cellDeg,
    centrePixel: [Math.floor(size[0] / 2), Math.floor(size[1] / 2)],
  };
  return { grid, positions };
}

export function convertPosition(position: SkyPosition, system: CelestialSystem): Direction {
  return position.system === system ? position : fromJ2000(toJ2000(position, position.system), system);
}
