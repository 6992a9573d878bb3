import path from "node:path";
import { separationDeg } from "../../sky/vectors";
import { withCleanup } from "../../support/cleanup";
import { expandHome } from "../../support/paths";
import { defaultReporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { CubeFile } from "./cube-file";
import { planeCount, type CubeDescription } from "./cube-header";
import type { CubeOutputOptions } from "../options";
import type { Planes } from "./planes";
import {
  DEFAULT_MINWEIGHT,
  MASKED_EXTENSION,
  requireFreeNames,
  weightFileOf,
  writeCube,
  type WrittenCube,
} from "./write-cube";

/** In pixels and channels. */
const SAME_GRID = 0.01;

/** One cube with its weights. Planes are read in order, and get back the values that minweight blanked. */
class Part {
  readonly cube: CubeFile;
  readonly weights: CubeFile;
  private maskedRead = 0;

  constructor(file: string) {
    this.cube = new CubeFile(file);
    this.weights = new CubeFile(weightFileOf(file));
    const [id, weightId] = [this.cube, this.weights].map(({ hdus }) => hdus[0].header.text("CUBEID"));
    if (id === undefined || id !== weightId || this.weights.hdus[1]?.header.text("EXTNAME") !== MASKED_EXTENSION) {
      throw new UserError(
        `${file} and its weight file do not come from one run of sdimaging.`,
        "Grid that part again.",
      );
    }
  }

  readPlane(index: number, values: Float32Array, weights: Float32Array): void {
    this.cube.plane(index, values);
    this.weights.plane(index, weights);
    const masked: number[] = [];
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i]) && weights[i] !== 0) masked.push(i);
    const store = this.weights.hdus[1];
    if (4 * (this.maskedRead + masked.length) > store.dataBytes)
      throw new UserError(`${this.cube.file} was changed after it was gridded.`, "Grid that part again.");
    this.weights
      .read(new Float32Array(masked.length), this.maskedRead, store)
      .forEach((value, i) => (values[masked[i]] = value));
    this.maskedRead += masked.length;
  }
}

function difference(a: CubeDescription, b: CubeDescription): string | undefined {
  const near = (x: number, y: number, step: number) => Math.abs(x - y) <= SAME_GRID * Math.abs(step);
  const { size, cellDeg, centre } = a.sky;
  const { first, step, count } = a.channels;
  const checks: [boolean, string][] = [
    [String(size) === String(b.sky.size), "imsize"],
    [cellDeg.every((cell, axis) => near(cell * size[axis], b.sky.cellDeg[axis] * size[axis], cell)), "cell"],
    [centre.system === b.sky.centre.system && near(separationDeg(centre, b.sky.centre), 0, cellDeg[0]), "phasecenter"],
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
    [a.unit === b.unit, "unit"],
    [a.method === b.method, "kernel or weighting"],
  ];
  return checks.find(([same]) => !same)?.[1];
}

function weightedMeans(parts: readonly Part[]): Planes {
  const { pixelCount, description } = parts[0].cube;
  const [values, weights, means, totals] = [0, 1, 2, 3].map(() => new Float32Array(pixelCount));
  const [valueSums, weightSums] = [0, 1].map(() => new Float64Array(pixelCount));
  return {
    count: planeCount(description),
    weights(index) {
      weightSums.fill(0);
      for (const part of parts) {
        part.weights.plane(index, weights);
        for (let i = 0; i < pixelCount; i++) weightSums[i] += weights[i];
      }
      totals.set(weightSums);
      return totals;
    },
    values(index) {
      valueSums.fill(0);
      weightSums.fill(0);
      for (const part of parts) {
        part.readPlane(index, values, weights);
        for (let i = 0; i < pixelCount; i++) {
          if (weights[i] !== 0) valueSums[i] += weights[i] * values[i];
          weightSums[i] += weights[i];
        }
      }
      for (let i = 0; i < pixelCount; i++) means[i] = weightSums[i] === 0 ? NaN : valueSums[i] / weightSums[i];
      return means;
    },
  };
}

/** Joins cubes gridded from parts of the data, by their weights, into the cube that one run over all of it gives. */
export function combineCubes(options: CubeOutputOptions & { readonly infiles: readonly string[] }): WrittenCube {
  const infiles = options.infiles.map(expandHome);
  const { outfile, overwrite = false, minweight = DEFAULT_MINWEIGHT, reporter = defaultReporter } = options;
  if (infiles.length === 0) throw new UserError("infiles is empty.", "Name the cubes to combine.");
  const parts = infiles.map((file) => new Part(file));
  requireFreeNames([outfile, weightFileOf(outfile)], overwrite, [...infiles, ...infiles.map(weightFileOf)]);
  const ids = parts.map(({ cube }) => cube.hdus[0].header.text("CUBEID"));
  const descriptions = parts.map(({ cube }) => cube.description);
  descriptions.forEach((description, i) => {
    if (ids.indexOf(ids[i]) < i)
      throw new UserError(`${infiles[i]} is the same cube as ${infiles[ids.indexOf(ids[i])]}.`, "Name each part once.");
    const differing = difference(descriptions[0], description);
    if (!differing) return;
    throw new UserError(
      `${infiles[i]} differs from ${infiles[0]} in ${differing}.`,
      "Grid every part with the same kernel, imsize, cell, phasecenter, outframe, start, width and nchan.",
    );
  });
  if (descriptions[0].method.includes("clipped"))
    reporter.warn("Each part was clipped on its own, so the result differs from one run with clipminmax.");
  const earliest = descriptions.reduce((a, b) => (b.mjd < a.mjd ? b : a));
  const cube = { ...earliest, history: infiles.map((file) => `combinecubes infile ${path.basename(file)}`) };
  return withCleanup(
    () => parts.flatMap(({ cube, weights }) => [cube, weights]).forEach((file) => file.close()),
    () => writeCube(outfile, cube, weightedMeans(parts), minweight, reporter),
  );
}
