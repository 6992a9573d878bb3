import type { SetReference, WorkingSet } from "../../sdfits/select/working-set";
import type { RecipeNode } from "../../spectrum/origins/origin";
import { PackedNodes, packNodes } from "../../spectrum/origins/packing";
import { isPlainObject } from "../../support/plain-object";
import type { GuideState } from "../guide-fields";
import type { WorkspacePart } from "../part";
import type { NamedResults } from "../results";
import { NotData, decode, encode } from "./encoding";

/** These describe the program that is running, not the work. */
const UNSAVED_FIELDS = ["version", "interactive", "has_display"];

/** What a snapshot is taken of. */
export interface Contents {
  readonly g: GuideState;
  readonly parts: Record<string, WorkspacePart>;
  readonly results: NamedResults;
  readonly sets: { revive(reference: SetReference): WorkingSet };
}

interface Snapshot {
  readonly g: Record<string, unknown>;
  readonly parts: Record<string, object | undefined>;
}

/** The recipes of all the containers, packed as one block, and the address of each container's node in it. */
interface SavedRecipes {
  readonly block: string;
  readonly addresses: readonly string[];
}

/** The whole workspace as JSON. A result that is not data is left out, with a warning. */
export function takeSnapshot(workspace: Contents, warn: (message: string) => void): unknown {
  const { g } = workspace;
  const entries = workspace.results.list().flatMap(({ name, description, value }) => {
    try {
      encode(value, [], 8);
      return { name, description, value };
    } catch (error) {
      if (!(error instanceof NotData)) throw error;
      warn(`The result ${name} is not saved, because ${error.message}.`);
      return [];
    }
  });
  const states = Object.entries(workspace.parts).map(([name, part]) => [name, part.state]);
  const snapshot: Snapshot = {
    g: Object.fromEntries(savedFields(g).map((name) => [name, Reflect.get(g, name)])),
    parts: { ...Object.fromEntries(states), results: { entries } },
  };
  const nodes: RecipeNode[] = [];
  const encoded = encode(snapshot, nodes) as object;
  const { text, addresses } = packNodes(nodes);
  const recipes: SavedRecipes = { block: text, addresses: nodes.map((node) => addresses.get(node) ?? "") };
  return { ...encoded, recipes };
}

/** Replaces the workspace. What the snapshot lacks is taken from `blank`; one of the wrong shape changes nothing. */
export function applySnapshot(workspace: Contents, json: unknown, blank: Contents): void {
  const { recipes } = json as { recipes?: SavedRecipes };
  const nodes = new PackedNodes([recipes?.block ?? ""]);
  const saved = decode(json, {
    set: (reference) => workspace.sets.revive(reference),
    node: recipes && ((place) => nodes.at(recipes.addresses[place])),
  }) as Snapshot;
  const fields = savedFields(blank.g).map(
    (name) => [name, ofSameKind(Reflect.get(blank.g, name), saved.g[name])] as const,
  );
  const states = Object.entries(blank.parts).map(([name, { state }]) => {
    const restored = Object.entries(saved.parts[name] ?? {}).map(([key, value]) => [
      key,
      ofSameKind(Reflect.get(state, key), value),
    ]);
    return [name, { ...state, ...Object.fromEntries(restored) }] as const;
  });
  for (const [name, value] of fields) {
    const holder: unknown = Reflect.get(workspace.g, name);
    // GUIDE's pointers and users' variables refer to these lists, so they are filled rather than replaced.
    if (name === "s" || name === "c" || name === "accumbuf") Object.assign(Object(holder), value);
    else Reflect.set(workspace.g, name, value);
  }
  for (const [name, state] of states) workspace.parts[name].state = state;
}

/** The path of the line input in a snapshot, read without restoring it. Empty if there is none. */
export function linePathIn(json: unknown): string {
  const fieldOf = (record: unknown, name: string) => Object(Object(record).value)[name];
  return String(["parts", "input", "linePath"].reduce(fieldOf, json) ?? "");
}

/** Fields that are computed from other parts are left to them. */
function savedFields(g: object): string[] {
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(g));
  return descriptors.flatMap(([name, { writable }]) => (writable && !UNSAVED_FIELDS.includes(name) ? name : []));
}

function ofSameKind(blank: unknown, saved: unknown): unknown {
  if (saved === undefined || blank === undefined) return saved ?? blank;
  const kindOf = (value: unknown) =>
    Array.isArray(value) || ArrayBuffer.isView(value) ? "list" : isPlainObject(value) ? "record" : typeof value;
  if (kindOf(saved) !== kindOf(blank)) throw new NotData("a setting has the wrong type");
  return saved;
}
