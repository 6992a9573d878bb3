// The bodies of recipe nodes. They are stored in keep files and saved workspaces, so a change needs a new version of both.
import { version } from "../../../package.json";
import { Container } from "../../spectrum/container";
import { originOrGap, samplesDigest, type Product, type RecipeNode } from "../../spectrum/origins/origin";

/** A product of the node at that place among the `needs`. */
export type ProductReference = readonly [need: number, slot: string, index: number];

/** A value that a command was given. Nodes are named by their place among the `needs`. */
export type Argument =
  | number
  | string
  | boolean
  | readonly Argument[]
  | { readonly spectrum: ProductReference }
  | { readonly numbers: number }
  | { readonly file: number }
  | { readonly set: readonly [data: number, records: number] }
  /** A number that JSON lacks. */
  | { readonly number: string };

/** One command as it ran. Its slots are `s0`, `c0` and `a0` for buffers, `=name` for parameters, `value` and `kept`. */
export interface CallBody {
  readonly kind: "call";
  readonly command: string;
  readonly version: string;
  readonly isContinuum?: true;
  readonly given: Readonly<Record<string, Argument>>;
  /** The containers that GUIDE passed as elements or fields, which matters to dcshift. */
  readonly byValue?: readonly string[];
  /** What it found in buffers and accum buffers; null for an empty accum buffer. */
  readonly reads?: Readonly<Record<string, ProductReference | null>>;
  /** The fields of `!g`, and the stack, that it read. */
  readonly settings?: Readonly<Record<string, Argument>>;
  /** The data nodes of the files whose records it read. */
  readonly data?: readonly number[];
  /** The plot, if it took x values from there. */
  readonly plot?: { readonly axis: Readonly<Record<string, Argument>>; readonly shown?: ProductReference };
  /** The buffers that it filled, with the digest of the samples of a spectrum. Left out if that was not yet known. */
  readonly writes?: Readonly<Record<string, number | null>>;
}

/** The size of a file or data set, and when it was last written. */
export interface FileIdentity {
  readonly path: string;
  readonly bytes: number;
  /** In UTC, to the millisecond. */
  readonly modified: string;
}

/** Records that were read. It needs a flags node for each FITS file. */
export interface DataBody extends FileIdentity {
  readonly kind: "data";
  readonly role: "input" | "output" | "set";
}

/** The flag rules of a FITS file. They follow those of the flags node that it needs, if there is one. */
export interface FlagsBody {
  readonly kind: "flags";
  readonly path: string;
  readonly rules: readonly string[];
}

export type NodeBody =
  | CallBody
  | DataBody
  | FlagsBody
  | (FileIdentity & { readonly kind: "file" })
  | { readonly kind: "numbers"; readonly float64: string }
  | { readonly kind: "gap"; readonly why: string };

export const GBT_VERSION: string = version;

/** A longer list gets a node of its own, which the commands that are given it again and again share. */
const MAX_INLINE_NUMBERS = 16;
const SHARED_LISTS = 16;
const recentLists = new Map<number, RecipeNode & { body: { float64: string } }>();

function numbersNode(numbers: ArrayLike<number>): RecipeNode {
  const values = new Float64Array(numbers);
  const digest = samplesDigest(values);
  const float64 = Buffer.from(values.buffer).toString("base64");
  const recent = recentLists.get(digest);
  if (recent?.body.float64 === float64) return recent;
  if (recentLists.size >= SHARED_LISTS) recentLists.clear();
  const node = { body: { kind: "numbers", float64 }, needs: [] };
  recentLists.set(digest, node);
  return node;
}

export function numbersIn(float64: string): number[] {
  return Array.from(new Float64Array(new Uint8Array(Buffer.from(float64, "base64")).buffer));
}

export const originOf = (container: Container): Product => originOrGap(container, container.linkedHistory.lastStep);

/** Collects what a node needs while its body is put together. */
export class Needs {
  readonly nodes: RecipeNode[] = [];

  placeOf(node: RecipeNode): number {
    return this.nodes.push(node) - 1;
  }

  reference({ node, slot, index }: Product): ProductReference {
    return [this.placeOf(node), slot, index];
  }

  numbers(values: ArrayLike<number>): number {
    return this.placeOf(numbersNode(values));
  }

  /** Undefined for a value that a script cannot spell. */
  argument(value: unknown, originIn: (container: Container) => Product = originOf): Argument | undefined {
    if (typeof value === "number") return Number.isFinite(value) ? value : { number: String(value) };
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (value instanceof Container) return { spectrum: this.reference(originIn(value)) };
    if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return undefined;
    const list = value as ArrayLike<unknown>;
    const isNumeric = Array.isArray(list) ? list.every((one) => typeof one === "number") : typeof list[0] === "number";
    if (isNumeric && list.length > MAX_INLINE_NUMBERS) return { numbers: this.numbers(list as ArrayLike<number>) };
    const elements = Array.from(list, (element) => this.argument(element, originIn));
    return elements.includes(undefined) ? undefined : (elements as Argument[]);
  }
}
