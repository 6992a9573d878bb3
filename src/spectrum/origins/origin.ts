// Where a spectrum came from. The commands that made it form a graph of nodes, which never change and so are shared.
import { hashLanes, mixWord } from "../../numeric/words";
import { HEADER_FIELDS, type SpectrumHeader } from "../header";

/** One command, or one thing that commands read. workspace/recipes/nodes.ts describes the bodies. */
export interface RecipeNode {
  /** Plain JSON. One that was read from a file may hold anything. */
  readonly body: object;
  readonly needs: readonly RecipeNode[];
}

/** One of the things that a command made. */
export interface Product {
  readonly node: RecipeNode;
  /** Where the command put it, such as `s0` for buffer 0. */
  readonly slot: string;
  /** Its place among several in that slot, from 0. */
  readonly index: number;
}

/** Copies of a container inherit its origin, which holds only for as long as the seal fits their contents. */
export interface Origin extends Product {
  /** Left out if the origin holds whatever the contents. */
  readonly seal?: number;
}

interface Contents extends SpectrumHeader {
  readonly data: Float32Array;
  readonly origin?: Origin;
}

/** The rows of a large file often have the same gap, which is then stored once. */
let latestGap: { why: string; origin: Origin } | undefined;

/** The origin of something that no recipe can make. `why` is a sentence without its full stop. */
export function gap(why: string): Origin {
  if (latestGap?.why !== why)
    latestGap = { why, origin: { node: { body: { kind: "gap", why }, needs: [] }, slot: "", index: 0 } };
  return latestGap.origin;
}

/** A hash of the bits of some numbers. */
export function samplesDigest(samples: Float32Array | Float64Array): number {
  return hashLanes(new Int32Array(samples.buffer, samples.byteOffset, samples.byteLength / 4)).reduce(mixWord);
}

export function textDigest(text: string, start: number): number {
  let hash = mixWord(start, text.length);
  for (let i = 0; i < text.length; i++) hash = mixWord(hash, text.charCodeAt(i));
  return hash;
}

const numberCell = new Float64Array(1);
const numberWords = new Int32Array(numberCell.buffer);

function mixNumber(hash: number, value: number): number {
  // A saved workspace keeps neither the sign of a zero nor the bits of a NaN.
  if (value === 0 || Number.isNaN(value)) return mixWord(hash, value === 0 ? 0 : 1);
  numberCell[0] = value;
  return mixWord(mixWord(hash, numberWords[0]), numberWords[1]);
}

/** Keeping a spectrum changes its `nsave`, and nothing depends on that. */
const SEALED_FIELDS = HEADER_FIELDS.filter((name) => name !== "nsave");

/** A hash of a header, and of the samples that have the given digest. */
export function sealOf(header: SpectrumHeader, digest: number): number {
  let hash = digest;
  for (const name of SEALED_FIELDS) {
    const value = header[name];
    hash = typeof value === "number" ? mixNumber(hash, value) : textDigest(String(value), hash);
  }
  return hash;
}

/** A container's origin, unless it has none or has been changed since. */
export function intactOrigin(container: Contents): Origin | undefined {
  const { origin } = container;
  if (origin?.seal === undefined) return origin;
  return origin.seal === sealOf(container, samplesDigest(container.data)) ? origin : undefined;
}

/** A container's origin, or else a gap that says how it was lost. `lastStep` is the last line of its history. */
export function originOrGap(container: Contents, lastStep: string | undefined): Origin {
  const intact = intactOrigin(container);
  if (intact) return intact;
  if (!container.origin) {
    const source = lastStep ? `comes from "${lastStep}", which` : "was made by a script or the library, and that";
    return gap(`a spectrum ${source} is not recorded`);
  }
  return gap(
    `the samples or header of a spectrum were changed${lastStep ? ` at or after "${lastStep}"` : ""} ` +
      "by an assignment, a toolbox routine or a library method, which is not recorded",
  );
}

/** What a file says of a row's origin. It travels to the new container beside the row's history, which is the key. */
export const storedOrigins = new WeakMap<readonly string[], Product & { readonly samplesDigest?: number }>();
