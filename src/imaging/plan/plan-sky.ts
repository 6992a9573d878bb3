import { celestialSystemOf, fromJ2000, type CelestialSystem } from "../../sky/coordinates";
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
  separationDeg,
  unitVector,
  type Direction,
  type Vector,
} from "../../sky/vectors";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { MapRow } from "../rows/map-rows";
import type { SkyOptions } from "../options";
import { positionsToCover } from "../rows/far-off-rows";
import { nativeSystem, positionIn } from "../rows/row-positions";
import { fieldPointing } from "../rows/fields";
import type { SkyGrid } from "./sky-grid";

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

/** The telescope's FWHM. `required` refuses to go on without it. */
export interface TelescopeBeam {
  readonly knownDeg: number | undefined;
  requiredDeg(): number;
}

// In beams. A cell given without a unit that lies outside these was probably meant in arcsec or degrees.
const LEAST_USUAL_CELL = 1 / 50;
const GREATEST_USUAL_CELL = 2;

function cellSizesDeg(cell: readonly string[], beam: TelescopeBeam, reporter: Reporter): [number, number] {
  const texts = pair(
    "cell",
    cell.flatMap((text) => text.split(",")).filter((text) => text.trim() !== ""),
  );
  if (!texts) return [beam.requiredDeg() / 3, beam.requiredDeg() / 3];
  const sizeDeg = (text: string) => Math.abs(parseQuantity(text, ["angle"], "arcmin").value);
  if (texts.some((text) => sizeDeg(text) === 0))
    throw new UserError("cell cannot be 0.", "Give a size such as '3arcmin'.");
  const inBeams = (text: string) => sizeDeg(text) / (beam.knownDeg ?? NaN);
  const bare = texts.filter((text) => Number.isFinite(Number(text)));
  const odd = bare.find((text) => inBeams(text) < LEAST_USUAL_CELL || inBeams(text) > GREATEST_USUAL_CELL);
  if (odd)
    reporter.warn(
      `cell=${odd} is taken in arcmin, which is ${Number(inBeams(odd).toPrecision(2))} beams. ` +
        `Write the unit, as in '${odd}arcsec'.`,
    );
  return [sizeDeg(texts[0]), sizeDeg(texts[1])];
}

function givenCentre(
  rows: readonly MapRow[],
  phasecenter: string,
  native: CelestialSystem,
  reporter: Reporter,
): SkyPosition | undefined {
  if (phasecenter === "") return undefined;
  if (/^\d+$/.test(phasecenter))
    return { system: native, ...positionIn(native, fieldPointing(rows[0].source, Number(phasecenter))) };
  const centre = parsePosition(phasecenter, native);
  if (!/^[a-z]/i.test(phasecenter) && rows.some((row) => celestialSystemOf(row) !== "J2000"))
    reporter.warn(`phasecenter names no coordinates, so it is taken as ${native}.`);
  return centre;
}

/** A map that is stretched from a mistaken centre to the rows is nearly empty, and distorted where they lie. */
function warnOfDistantCentre(centre: Direction, positions: readonly Direction[], cellDeg: number, reporter: Reporter) {
  const middle = middleOf(positions);
  const { high } = extentDeg(positions, middle, "CAR");
  const distanceDeg = separationDeg(centre, middle);
  if (distanceDeg < 3 * Math.hypot(...high) + 30 * cellDeg) return;
  reporter.warn(
    `phasecenter lies ${Number(distanceDeg.toPrecision(2))} degrees from the middle of the rows. ` +
      "Check its coordinates; a number without colons or a unit is in degrees.",
  );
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

/**
 * The template, or else the grid that the options ask for, with what they leave open chosen to cover the rows; and the
 * rows' positions in its coordinates.
 */
export function planSkyGrid(
  rows: readonly MapRow[],
  options: SkyOptions,
  beam: TelescopeBeam,
  reporter: Reporter,
  template?: SkyGrid,
) {
  const { projection = "SIN", ephemsrcname = "" } = options;
  const native = ephemsrcname ? "J2000" : nativeSystem(rows);
  const given = givenCentre(rows, options.phasecenter?.trim() ?? "", native, reporter);
  const givenSize = pair("imsize", options.imsize ?? []);
  const system = (template?.centre ?? given)?.system ?? native;
  const positions = ephemsrcname
    ? bodyFixedPositions(rows, ephemsrcname, system)
    : rows.map((row) => positionIn(system, row));
  if (template) return { grid: template, positions };
  const remedy = "To include them, give phasecenter and imsize.";
  const covered =
    given && givenSize ? positions : positionsToCover(rows, positions, { beamDeg: beam.knownDeg, remedy }, reporter);
  const centre = given ?? { system, ...middleOf(covered) };
  const cellDeg = cellSizesDeg(options.cell ?? [], beam, reporter);
  const size = givenSize ?? coveringSize(covered, centre, projection, cellDeg);
  if (given && !givenSize) warnOfDistantCentre(given, covered, Math.max(...cellDeg), reporter);
  const grid: SkyGrid = {
    centre,
    projection,
    size,
    cellDeg,
    centrePixel: [Math.floor(size[0] / 2), Math.floor(size[1] / 2)],
  };
  return { grid, positions };
}
