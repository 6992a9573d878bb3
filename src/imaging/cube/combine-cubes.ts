import path from "node:path";
import { asFileName, asList, checkedOptions } from "../../support/arguments";
import { withCleanup } from "../../support/cleanup";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { CubeFile } from "./cube-file";
import { planeCount, type CubeDescription } from "./cube-header";
import { CUBE_OUTPUT_CHECKS, type CubeOutputOptions } from "../options";
import type { Planes } from "./planes";
import { requireAlike, requireDistinctParts } from "./unlike-cubes";
import {
  DEFAULT_MINWEIGHT,
  MASKED_EXTENSION,
  requireFreeNames,
  weightFileOf,
  writeCube,
  type WrittenCube,
} from "./write-cube";

/** One cube with its weights. Planes are read in order, and get back the values that minweight blanked. */
class WeightedCube {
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

function weightedMeans(inputs: readonly WeightedCube[]): Planes {
  const { pixelCount, description } = inputs[0].cube;
  const [values, weights, means, totals] = [0, 1, 2, 3].map(() => new Float32Array(pixelCount));
  const [valueSums, weightSums] = [0, 1].map(() => new Float64Array(pixelCount));
  return {
    count: planeCount(description),
    weights(index) {
      weightSums.fill(0);
      for (const input of inputs) {
        input.weights.plane(index, weights);
        for (let i = 0; i < pixelCount; i++) weightSums[i] += weights[i];
      }
      totals.set(weightSums);
      return totals;
    },
    values(index) {
      valueSums.fill(0);
      weightSums.fill(0);
      for (const input of inputs) {
        input.readPlane(index, values, weights);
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

/** Says where the result is not that of one run. */
function warnOfMethods(cubes: readonly CubeDescription[], reporter: Reporter): void {
  if (cubes[0].method.includes("clipped"))
    reporter.warn("Each part was clipped on its own, so the result differs from one run with clipminmax.");
  if (cubes.length > 1 && cubes[0].method.includes("destriped"))
    reporter.warn("Each part was destriped on its own, so the result differs from one run with destripe.");
  if (cubes.length > 1 && cubes.some(({ history }) => history.some((line) => line.startsWith("sdimaging ephemsrc"))))
    reporter.warn(
      "With ephemsrcname each part holds the body where it was at that part's first row, so the parts may not line up. Grid them in one run.",
    );
}

/** Joins cubes gridded from parts of the data, by their weights, into the cube that one run over all of it gives. */
export function combineCubes(given: CubeOutputOptions & { readonly infiles: readonly string[] }): WrittenCube {
  const checks = { infiles: asList(asFileName), ...CUBE_OUTPUT_CHECKS };
  const options = checkedOptions("combineCubes", given, checks, ["infiles", "outfile"]);
  const { infiles, outfile, overwrite = false, minweight = DEFAULT_MINWEIGHT, reporter = defaultReporter } = options;
  if (infiles.length === 0) throw new UserError("infiles is empty.", "Name the cubes to combine.");
  const inputs = infiles.map((file) => new WeightedCube(file));
  requireFreeNames([outfile, weightFileOf(outfile)], overwrite, [...infiles, ...infiles.map(weightFileOf)]);
  const cubes = inputs.map(({ cube }) => cube);
  const scale = requireAlike(cubes, reporter);
  const parts = requireDistinctParts(cubes);
  const descriptions = cubes.map(({ description }) => description);
  warnOfMethods(descriptions, reporter);
  const earliest = descriptions.reduce((a, b) => (b.mjd < a.mjd ? b : a));
  const history = infiles.map((file) => `combinecubes infile ${path.basename(file)}`);
  return withCleanup(
    () => inputs.flatMap(({ cube, weights }) => [cube, weights]).forEach((file) => file.close()),
    () => writeCube(outfile, { ...earliest, scale, parts, history }, weightedMeans(inputs), minweight, reporter),
  );
}
