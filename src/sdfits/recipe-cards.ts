// The recipes of a table's rows. The * cards hold blocks of nodes, as spectrum/origins/packing.ts lays them out. The @
// cards of an entry hold, deflated in the same way, a list of runs [address of a node, slot, first index, row count].
import { gap, type Product, type RecipeNode } from "../spectrum/origins/origin";
import { PackedNodes, blockName, blockOf, deflated, inflated, packNodes } from "../spectrum/origins/packing";

type Run = [address: string, slot: string, firstIndex: number, count: number];
type Rows = readonly { readonly origin?: Product }[];

/** Where each node was last written or read. A block's name is a hash of it, so that holds in any table. */
const addresses = new WeakMap<RecipeNode, string>();

/** Knows which blocks a table holds, and packs only what further rows add to them. */
export class TableRecipes {
  private readonly blocks: Set<string>;
  private readonly own = new WeakMap<RecipeNode, string>();

  constructor(storedBlocks: readonly string[] = []) {
    this.blocks = new Set(storedBlocks.map(blockName));
  }

  /** A block longer than `maxLength` is left out, and whoever reads its rows is told so. */
  pack(rows: Rows, maxLength: number): { block: string; originsOf(rows: Rows): string; noteStored(): void } {
    const roots = new Set(rows.flatMap(({ origin }) => origin?.node ?? []));
    const { text, addresses: added } = packNodes(roots, (node) => this.addressOf(node));
    const block = text.length <= maxLength ? text : "";
    return {
      block,
      originsOf: (some) => deflated(runsOf(some, (node) => added.get(node) ?? this.addressOf(node) ?? "")),
      noteStored: () => {
        if (block === "") return;
        this.blocks.add(blockName(block));
        for (const [node, address] of added) for (const map of [this.own, addresses]) map.set(node, address);
      },
    };
  }

  private addressOf(node: RecipeNode): string | undefined {
    const address = this.own.get(node) ?? addresses.get(node);
    return address !== undefined && this.blocks.has(blockOf(address)) ? address : undefined;
  }
}

function runsOf(rows: Rows, addressOf: (node: RecipeNode) => string): Run[] {
  const runs: Run[] = [];
  for (const { origin } of rows) {
    if (!origin) continue;
    const address = addressOf(origin.node);
    const last = runs.at(-1);
    // A gap has no slot, and its index means nothing.
    const followsOn = last && (origin.slot === "" || last[2] + last[3] === origin.index);
    if (followsOn && last[0] === address && last[1] === origin.slot) last[3]++;
    else runs.push([address, origin.slot, origin.index, 1]);
  }
  return runs;
}

/** Finds the origins of the rows of a table that is being read. */
export class StoredRecipes {
  private nodes?: PackedNodes;
  private latest?: { text: string; runs: Run[] };

  constructor(private readonly blocks: readonly string[]) {}

  /** `text` is that of an entry's @ cards, and `place` is the row's among those of the entry. */
  originAt(text: string, place: number): Product {
    if (this.latest?.text !== text) this.latest = { text, runs: runsIn(text) };
    this.nodes ??= new PackedNodes(this.blocks, addresses);
    let remaining = place;
    for (const [address, slot, firstIndex, count] of this.latest.runs) {
      if (remaining < count) return { node: this.nodes.at(address), slot, index: firstIndex + remaining };
      remaining -= count;
    }
    return gap("the stored recipe is damaged");
  }
}

function runsIn(text: string): Run[] {
  try {
    const runs = inflated(text) as Run[];
    return runs.every((run) => run.map((part) => typeof part).join() === "string,string,number,number") ? runs : [];
  } catch {
    return [];
  }
}
