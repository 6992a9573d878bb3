// What cubes must have in common to be combined, and what they must not.
import { separationDeg } from "../../sky/vectors";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { partsOverlap, type Part } from "../rows/parts";
import type { CubeDescription } from "./cube-header";

export interface NamedCube {
  readonly file: string;
  readonly description: CubeDescription;
}

/** In pixels and channels. */
const SAME_GRID = 0.01;
/** As a fraction of the FWHM. A flux goes with its square. */
const SAME_BEAM = 0.005;

function gridDifference(a: CubeDescription, b: CubeDescription): string | undefined {
  const near = (x: number, y: number, step: number) => Math.abs(x - y) <= SAME_GRID * Math.abs(step);
  const { size, cellDeg, centre, centrePixel } = a.sky;
  const { first, step, count } = a.channels;
  const checks: [boolean, string][] = [
    [String(size) === String(b.sky.size), "imsize"],
    [cellDeg.every((cell, axis) => near(cell * size[axis], b.sky.cellDeg[axis] * size[axis], cell)), "cell"],
    [
      centre.system === b.sky.centre.system &&
        near(separationDeg(centre, b.sky.centre), 0, Math.min(...cellDeg)) &&
        String(centrePixel) === String(b.sky.centrePixel),
      "phasecenter",
    ],
    [a.sky.projection === b.sky.projection, "projection"],
    [a.channels.frame === b.channels.frame, "outframe"],
    [a.channels.quantity === b.channels.quantity && a.channels.veldef === b.channels.veldef, "mode or veltype"],
    [Math.abs(a.channels.restHz - b.channels.restHz) < 1, "restfreq"],
    [
      count === b.channels.count &&
        near(first, b.channels.first, step) &&
        near(step * count, b.channels.step * count, step),
      "nchan, start or width",
    ],
    [String(a.stokesCodes) === String(b.stokesCodes), "stokes"],
    [a.method === b.method, "kernel or weighting"],
  ];
  return checks.find(([same]) => !same)?.[1];
}

function requireSameGrid(a: NamedCube, b: NamedCube): void {
  const difference = gridDifference(a.description, b.description);
  if (!difference) return;
  throw new UserError(
    `${b.file} differs from ${a.file} in ${difference}.`,
    "Grid every part with the same kernel, imsize, cell, phasecenter, outframe, start, width and nchan.",
  );
}

function requireSameBeam(a: NamedCube, b: NamedCube): void {
  const [aDeg, bDeg] = [a, b].map(({ description }) => description.telescopeBeamDeg);
  if (aDeg === bDeg || (aDeg && bDeg && Math.abs(bDeg / aDeg - 1) <= SAME_BEAM)) return;
  const describe = (beamDeg: number | undefined) => (beamDeg ? `${(3600 * beamDeg).toFixed(1)} arcsec` : "unknown");
  throw new UserError(
    `${b.file} differs from ${a.file} in the telescope's beam: ${describe(bDeg)} against ${describe(aDeg)}.`,
    "Data with different beams cannot be averaged. If the beams are really alike, grid every part with the same beam=.",
  );
}

function requireSameLabel(a: NamedCube, b: NamedCube, label: "unit" | "scale"): void {
  if (a.description[label] === b.description[label]) return;
  throw new UserError(
    `${b.file} differs from ${a.file} in ${label}: '${b.description[label]}' against '${a.description[label]}'.`,
    "Cubes on different scales cannot be averaged. Calibrate every part with the same units=.",
  );
}

/** Refuses cubes whose mean would have no meaning, and returns their scale if any of them records it. */
export function requireAlike(cubes: readonly NamedCube[], reporter: Reporter): string | undefined {
  const scaled = cubes.filter(({ description }) => description.scale !== undefined);
  for (const cube of scaled) requireSameLabel(scaled[0], cube, "scale");
  for (const cube of cubes) {
    requireSameLabel(cubes[0], cube, "unit");
    requireSameGrid(cubes[0], cube);
    requireSameBeam(cubes[0], cube);
  }
  const scale = scaled[0]?.description.scale;
  const unscaled = cubes.filter((cube) => !scaled.includes(cube)).map(({ file }) => file);
  // The unit alone tells the scale, unless it is K.
  if (unscaled.length > 0 && cubes.length > 1 && cubes[0].description.unit === "K")
    reporter.warn(
      `No intensity scale is recorded in ${unscaled.join(", ")} (cube format 1). ` +
        `All the cubes are taken to be on ${scale ? `the scale '${scale}'` : "one scale"}.`,
    );
  return scale;
}

/** The parts of all the cubes. Rows that are in two of them are refused, since they would get twice their weight. */
export function requireDistinctParts(cubes: readonly NamedCube[]): Part[] {
  const seen = new Map<string, { cube: NamedCube; part: Part }[]>();
  for (const cube of cubes) {
    for (const part of cube.description.parts) {
      const ofSameFile = seen.get(part.id) ?? [];
      const other = ofSameFile.find((earlier) => partsOverlap(earlier.part, part))?.cube;
      seen.set(part.id, [...ofSameFile, { cube, part }]);
      if (!other) continue;
      const isSame = JSON.stringify(cube.description) === JSON.stringify(other.description);
      throw new UserError(
        isSame
          ? `${cube.file} is the same cube as ${other.file}, so it would go in twice.`
          : `${cube.file} and ${other.file} already hold the same rows of ${part.name}, so that part would go in twice.`,
        "Name each part once, and leave out those that a combined cube already holds.",
      );
    }
  }
  return cubes.flatMap(({ description }) => description.parts);
}
