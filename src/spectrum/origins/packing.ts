// Recipe nodes as text. A block is a deflated JSON list of [body, needs], in base 64, and is named by a hash of that
// text. A need is either a count of places back in the same block, or the address "name:place" of a node in another.
// So a file stores each node once, however many of its spectra depend on it.
import zlib from "node:zlib";
import { gap, textDigest, type RecipeNode } from "./origin";

const MAX_UNPACKED_BYTES = 256 * 2 ** 20;

type PackedNode = readonly [body: object, needs: readonly (number | string)[]];

export const blockOf = (address: string): string => address.split(":")[0];

export function blockName(text: string): string {
  return [1, 2].map((start) => (textDigest(text, start) >>> 0).toString(16).padStart(8, "0")).join("");
}

/** For a short text, clearing zlib's full tables would take longer than packing it. */
const SHORT_TEXT_BYTES = 4096;
const SMALL_TABLES = { windowBits: 12, memLevel: 4, chunkSize: SHORT_TEXT_BYTES };

/** Less than this would not shrink, so it is stored as deflate allows: a mark, the length, its complement and the bytes. */
const SHORTEST_PACKED_BYTES = 64;

export function deflated(value: unknown): string {
  const text = JSON.stringify(value);
  const length = Buffer.byteLength(text);
  if (length < SHORTEST_PACKED_BYTES) {
    return Buffer.concat([Uint8Array.of(1, length, 0, ~length, 0xff), Buffer.from(text)]).toString("base64");
  }
  return zlib.deflateRawSync(text, text.length < SHORT_TEXT_BYTES ? SMALL_TABLES : {}).toString("base64");
}

export function inflated(text: string): unknown {
  return JSON.parse(
    zlib.inflateRawSync(Buffer.from(text, "base64"), { maxOutputLength: MAX_UNPACKED_BYTES }).toString(),
  );
}

/** The roots and all that they need, each after its needs. It does not recurse, because chains can be very long. */
export function inOrderOfNeed(roots: Iterable<RecipeNode>, isLeftOut = (_: RecipeNode) => false): RecipeNode[] {
  const ordered: RecipeNode[] = [];
  const seen = new Set<RecipeNode>();
  const path: { node: RecipeNode; next: number }[] = [];
  const visit = (node: RecipeNode) => {
    if (!seen.has(node) && !isLeftOut(node)) path.push({ node, next: 0 });
    seen.add(node);
  };
  for (const root of roots) {
    visit(root);
    for (let last = path.at(-1); last; last = path.at(-1)) {
      if (last.next < last.node.needs.length) visit(last.node.needs[last.next++]);
      else {
        ordered.push(last.node);
        path.pop();
      }
    }
  }
  return ordered;
}

/** Packs what the roots need, apart from the nodes that are `storedAt` an address already. The text may be empty. */
export function packNodes(
  roots: Iterable<RecipeNode>,
  storedAt: (node: RecipeNode) => string | undefined = () => undefined,
): { text: string; addresses: Map<RecipeNode, string> } {
  const nodes = inOrderOfNeed(roots, (node) => storedAt(node) !== undefined);
  if (nodes.length === 0) return { text: "", addresses: new Map() };
  const places = new Map(nodes.map((node, place) => [node, place]));
  const text = deflated(
    nodes.map(({ body, needs }, place) => [
      body,
      needs.map((need) => storedAt(need) ?? place - (places.get(need) ?? place)),
    ]),
  );
  const name = blockName(text);
  return { text, addresses: new Map(nodes.map((node, place) => [node, `${name}:${place}`])) };
}

/** The nodes of some blocks, which are unpacked as they are needed. What is missing or damaged becomes a gap. */
export class PackedNodes {
  private readonly texts: Map<string, string>;
  private readonly unpacked = new Map<string, RecipeNode[]>();
  private readonly lost = gap("the stored recipe is damaged, or was too long for its file").node;

  /** `addresses` is told where each node was found. */
  constructor(
    texts: readonly string[],
    private readonly addresses?: WeakMap<RecipeNode, string>,
  ) {
    this.texts = new Map(texts.map((text) => [blockName(text), text]));
  }

  at(address: string): RecipeNode {
    const opened = new Map<string, PackedNode[]>();
    const waiting = [blockOf(address)];
    for (let name = waiting.at(-1); name !== undefined; name = waiting.at(-1)) {
      const packed = opened.get(name);
      if (packed || this.unpacked.has(name)) {
        if (packed && !this.unpacked.has(name)) this.link(name, packed);
        waiting.pop();
        continue;
      }
      const nodes = this.open(name);
      opened.set(name, nodes);
      for (const need of nodes.flatMap(([, needs]) => needs)) {
        if (typeof need === "string" && !opened.has(blockOf(need))) waiting.push(blockOf(need));
      }
    }
    return this.linkedAt(address);
  }

  private linkedAt(address: string): RecipeNode {
    const [name, place] = address.split(":");
    return this.unpacked.get(name)?.[Number(place)] ?? this.lost;
  }

  private open(name: string): PackedNode[] {
    try {
      const nodes = inflated(this.texts.get(name) ?? "") as PackedNode[];
      return nodes.every(([body, needs]) => typeof body === "object" && body !== null && Array.isArray(needs))
        ? nodes
        : [];
    } catch {
      return [];
    }
  }

  private link(name: string, packed: readonly PackedNode[]): void {
    const nodes: RecipeNode[] = [];
    for (const [body, needs] of packed) {
      const find = (need: unknown) =>
        typeof need === "number" ? nodes[nodes.length - need] : this.linkedAt(typeof need === "string" ? need : "");
      const node = { body, needs: needs.map((need) => find(need) ?? this.lost) };
      this.addresses?.set(node, `${name}:${nodes.length}`);
      nodes.push(node);
    }
    this.unpacked.set(name, nodes);
  }
}
