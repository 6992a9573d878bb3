// Keeps track of where a script has its spectra and running averages, and moves them to where a command wants them.
import type { Product, RecipeNode } from "../spectrum/origins/origin";
import { ACCUMULATOR_COUNT, BUFFER_COUNT } from "../workspace/guide-state";
import { Place, damaged, type Line } from "./lines";

const HOLDERS: Record<string, string> = { s: "!g.s", c: "!g.c", a: "!g.accumbuf" };

/** The buffer that a slot such as `s0` names; undefined for a slot of another kind. */
export function bufferOf(slot: string): Place | undefined {
  const [, letter, digits] = /^([sca])(0|[1-9]\d?)$/.exec(slot) ?? [];
  const isBuffer = Number(digits) < (letter === "a" ? ACCUMULATOR_COUNT : BUFFER_COUNT);
  return isBuffer ? new Place(HOLDERS[letter], Number(digits)) : undefined;
}

/** A product that the script needs. */
export interface Item extends Product {
  /** How many more times it will be used. */
  uses: number;
  /** Where it is, if a variable holds it. */
  held?: Place;
}

export class Places {
  private readonly items = new Map<RecipeNode, Map<string, Item>>();
  private readonly buffers = new Map<string, Item>();
  /** How many items each variable holds. */
  private readonly variables = new Map<string, number>();
  private readonly freeVariables: string[] = [];

  constructor(private readonly lines: Line[]) {}

  itemOf({ node, slot, index }: Product): Item {
    const ofNode = this.items.get(node) ?? new Map<string, Item>();
    const item = ofNode.get(`${slot} ${index}`) ?? { node, slot, index, uses: 0 };
    this.items.set(node, ofNode.set(`${slot} ${index}`, item));
    return item;
  }

  /** What is needed of all that a command makes. */
  productsOf(node: RecipeNode): Item[] {
    return [...(this.items.get(node)?.values() ?? [])];
  }

  placeOf(item: Item): Place {
    const slot = [...this.buffers].find(([, occupant]) => occupant === item)?.[0];
    const place = slot === undefined ? item.held : bufferOf(slot);
    if (!place) throw damaged();
    return place;
  }

  newVariable(): Place {
    const name = this.freeVariables.pop() ?? `recipe${this.variables.size + 1}`;
    this.variables.set(name, 0);
    return new Place(name);
  }

  noteHeld(item: Item, place: Place): void {
    item.held = place;
    this.variables.set(place.holder, (this.variables.get(place.holder) ?? 0) + 1);
  }

  noteInBuffer(item: Item, slot: string): void {
    this.buffers.set(slot, item);
  }

  /** Copies an item into a new variable, which it returns. */
  copyOf(item: Item): Place {
    const from = this.placeOf(item);
    const into = this.newVariable();
    this.lines.push(item.slot.startsWith("a") ? { from, into } : { command: "data_copy", args: [from, into] });
    return into;
  }

  /** Makes way in a buffer. What is still needed, and is nowhere else, goes into a variable. */
  vacate(slot: string): void {
    const item = this.buffers.get(slot);
    if (!item) return;
    const isElsewhere = item.held || [...this.buffers].some(([other, occupant]) => other !== slot && occupant === item);
    if (item.uses > 0 && !isElsewhere) this.noteHeld(item, this.copyOf(item));
    this.buffers.delete(slot);
  }

  /** Brings an item into a buffer of the present mode, or into an accum buffer. Without an item, it empties the latter. */
  load(slot: string, item: Item | undefined): void {
    const into = bufferOf(slot);
    if (into?.index === undefined) throw damaged();
    if (item && this.buffers.get(slot) === item) return;
    this.vacate(slot);
    if (!item) return void this.lines.push({ command: "sclear", args: into.index > 0 ? [into.index] : [] });
    const from = this.placeOf(item);
    if (slot.startsWith("a")) this.lines.push({ from, into });
    else if (from.holder === into.holder) this.lines.push({ command: "copy", args: [from.index ?? 0, into.index] });
    else
      this.lines.push({
        command: "set_data_container",
        args: [from],
        options: into.index > 0 ? { buffer: into.index } : {},
      });
    this.buffers.set(slot, item);
  }

  /** Lets a variable be used again once nothing in it is needed, so that a long script holds few spectra. */
  releaseIfDone(item: Item): void {
    if (item.uses > 0 || !item.held) return;
    const { holder } = item.held;
    const count = (this.variables.get(holder) ?? 0) - 1;
    item.held = undefined;
    this.variables.set(holder, count);
    if (count === 0) this.freeVariables.push(holder);
  }
}
