import fs from "node:fs";
import path from "node:path";
import { encodeHeader, paddedLength, type Card } from "../../fits/write-header";
import { ImageWriter } from "../../fits/write-image";
import type { ValueRange } from "../../numeric/words";
import { writeAtomically } from "../../support/disk/atomic-file";
import { explainingFileErrors } from "../../support/file-errors";
import { fileStart, isFitsFile } from "../../support/disk/file-start";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { scaleLabel } from "../rows/intensity-scale";
import { cubeCards, historyCards, imageCards, type CubeDescription } from "./cube-header";
import { medianWeight } from "./median-weight";
import { sameBytes, type Planes } from "./planes";

export const DEFAULT_MINWEIGHT = 0.1;
/** In the weight file: the values that minweight blanked, in the cube's order, so that parts combine exactly. */
export const MASKED_EXTENSION = "MASKED";

const IMAGE_START = /^SIMPLE.{154}NAXIS {3}= +[1-9]/;

/** A cube on disk. */
export interface WrittenCube {
  /** The file of the cube. */
  readonly outfile: string;
  /** The file of its weights. */
  readonly weightfile: string;
  /** The lengths of the axes: x, y, channels, polarizations. */
  readonly shape: readonly number[];
  /** What the values measure, such as `Ta`, `Ta*` or `Jy`; only `K` if the temperature scale is not known. */
  readonly scale: string;
  /** How many pixels of the map have data, but are blanked by `minweight` in every channel. */
  readonly blankedPixels: number;
  /** How many more pixels are blanked by `minweight` in only some channels. */
  readonly partlyBlankedPixels: number;
}

export function weightFileOf(cubeFile: string): string {
  return `${cubeFile}.weight`;
}

/** Refuses, before any work is done, outputs that would destroy something or that the folder cannot take. */
export function requireFreeNames(outputs: readonly string[], overwrite: boolean, inputs: readonly string[]): void {
  explainingFileErrors("write", outputs[0], () => fs.accessSync(path.dirname(outputs[0]), fs.constants.W_OK));
  for (const file of outputs) {
    const existing = explainingFileErrors("write", file, () => fs.statSync(file, { throwIfNoEntry: false }));
    if (!existing) continue;
    const isInput = inputs.some((input) => {
      const { ino, dev } = fs.statSync(input);
      return ino === existing.ino && dev === existing.dev;
    });
    if (isInput || !existing.isFile())
      throw new UserError(
        `${file} is ${isInput ? "one of the inputs" : "not a plain file"}.`,
        "Choose another outfile.",
      );
    if (isFitsFile(file) && !IMAGE_START.test(fileStart(file, 240)))
      throw new UserError(
        `${file} is a FITS file of spectra or tables, which no image replaces.`,
        "Choose another outfile.",
      );
    if (!overwrite) throw new UserError(`${file} exists.`, "Choose another outfile, or set overwrite.");
  }
}

// What has happened to a pixel in any plane so far.
const KEPT = 1;
const BLANKED = 2;

function pixelsOfLowWeight(weights: Float32Array, threshold: number, fates: Uint8Array): number[] {
  const pixels: number[] = [];
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] >= threshold) fates[i] |= KEPT;
    else if (weights[i] !== 0) pixels.push(i);
  }
  for (const pixel of pixels) fates[pixel] |= BLANKED;
  return pixels;
}

/** Blanks the pixels, and moves their values into `hidden`. */
function mask(values: Float32Array, pixels: readonly number[], hidden: Float32Array): void {
  for (let i = 0; i < pixels.length; i++) {
    hidden[i] = values[pixels[i]];
    values[pixels[i]] = NaN;
  }
}

/** The cards are there even if no value is, since the header's length is fixed before the values are seen. */
function rangeCards({ lowest, highest }: ValueRange): Card[] {
  return [
    ["DATAMIN", { real: Number.isFinite(lowest) ? lowest : 0 }],
    ["DATAMAX", { real: Number.isFinite(highest) ? highest : 0 }],
  ];
}

function writePlanes(
  cubeImage: ImageWriter,
  weightImage: ImageWriter,
  masked: ImageWriter,
  planes: Planes,
  threshold: number,
  reporter: Reporter,
): Pick<WrittenCube, "blankedPixels" | "partlyBlankedPixels"> {
  const hidden = new Float32Array(planes.weights(0).length);
  // Most channels have the same weights as the one before.
  const lastWeights = new Float32Array(hidden.length);
  let pixels: number[] = [];
  let hiddenCount = 0;
  const fates = new Uint8Array(hidden.length);
  for (let index = 0; index < planes.count; index++) {
    const [values, weights] = [planes.values(index), planes.weights(index)];
    if (!sameBytes(weights, lastWeights)) {
      lastWeights.set(weights);
      pixels = pixelsOfLowWeight(weights, threshold, fates);
    }
    mask(values, pixels, hidden);
    cubeImage.write(values);
    weightImage.write(weights);
    masked.write(hidden.subarray(0, pixels.length));
    hiddenCount += pixels.length;
    reporter.progress("Writing the cube", index + 1, planes.count);
  }
  weightImage.finish();
  masked.finish(imageCards([hiddenCount], MASKED_EXTENSION));
  const countOf = (fate: number) => fates.reduce((count, each) => count + Number(each === fate), 0);
  return { blankedPixels: countOf(BLANKED), partlyBlankedPixels: countOf(BLANKED | KEPT) };
}

/** Masks by minweight and writes the cube and its weights. Neither file appears unless both are complete. */
export function writeCube(
  outfile: string,
  cube: CubeDescription,
  planes: Planes,
  minweight: number,
  reporter: Reporter,
): WrittenCube {
  const median = medianWeight(planes);
  if (median === 0)
    throw new UserError(
      "No good sample reaches the cube.",
      "Check phasecenter, imsize, start and the flags; or widen the kernel.",
    );
  const pairId = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
  const cards = (...own: Card[]): Card[] => [
    ...cubeCards(cube),
    ...own,
    ["MINWGT", { real: minweight * median }, "pixels of lower weight are blank"],
    ["CUBEID", pairId, "the same in a cube and its weights"],
    ...historyCards(cube.history),
  ];
  const valueCards = (range: ValueRange) => cards(["BUNIT", cube.unit], ["BTYPE", "Intensity"], ...rangeCards(range));
  const weightCards = cards(["BTYPE", "Weight"]);
  const shape = [...cube.sky.size, cube.channels.count, cube.stokesCodes.length];
  const maskedOffset =
    encodeHeader(weightCards).length + paddedLength(shape.reduce((bytes, length) => bytes * length, 4));
  const weightfile = weightFileOf(outfile);
  let counts = { blankedPixels: 0, partlyBlankedPixels: 0 };
  writeAtomically(outfile, (cubeFile) =>
    writeAtomically(weightfile, (weightFile) => {
      const masked = new ImageWriter(weightFile, maskedOffset, imageCards([0], MASKED_EXTENSION));
      const threshold = Math.max(minweight * median, Number.MIN_VALUE);
      const cubeImage = new ImageWriter(cubeFile, 0, valueCards({ lowest: 0, highest: 0 }));
      counts = writePlanes(cubeImage, new ImageWriter(weightFile, 0, weightCards), masked, planes, threshold, reporter);
      cubeImage.finish(valueCards(cubeImage.range()));
    }),
  );
  return { outfile, weightfile, shape, scale: scaleLabel(cube), ...counts };
}
