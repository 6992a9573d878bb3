// Sets up what a recorded command read: the mode, the files, their flags and the settings.
import type { RecipeNode } from "../spectrum/origins/origin";
import type { FileIdentity, NodeBody } from "../workspace/recipes/nodes";
import { damaged, type Line, type Value } from "./lines";

const RULES_PER_LINE = 4;
const SET_NAME = "recipe_records";

export function bodyOf<Kind extends NodeBody["kind"]>(node: RecipeNode | undefined, kind: Kind) {
  const body = node?.body as NodeBody | undefined;
  if (body?.kind !== kind) throw damaged();
  return body as Extract<NodeBody, { kind: Kind }>;
}

export class Scene {
  /** Every file that the script reads. A kept file is expected to grow. */
  readonly files = new Map<string, FileIdentity & { readonly isKept: boolean }>();
  private readonly chosen = new Map<string, string>();
  private readonly flags = new Map<string, RecipeNode>();

  /** `relocated` gives the path that a file has now. */
  constructor(
    private readonly lines: Line[],
    private readonly relocated: (path: string) => string,
  ) {}

  setMode(isContinuum: boolean): void {
    this.choose("mode", { command: isContinuum ? "cont" : "line" });
  }

  /** Commands change settings too, so these are written for every command that reads them. */
  set(name: string, numbers: Value): void {
    const list = [numbers].flat();
    const args = list.length === 0 ? [name] : [name, list.length === 1 ? list[0] : list];
    this.lines.push({ command: "recipe_set", args });
  }

  /** Notes a file as an input, and returns its path. */
  file({ path: recorded, bytes, modified }: FileIdentity, isKept = false): string {
    const path = this.relocated(recorded);
    this.files.set(path, { path, bytes, modified, isKept });
    return path;
  }

  open(node: RecipeNode, isContinuum: boolean): void {
    const isKept = bodyOf(node, "data").role === "output";
    const command = isKept ? "fileout" : "filein";
    this.choose(`${command} ${isContinuum}`, { command, args: [this.data(node, isKept)] });
  }

  /** Makes a working set, and returns its name. */
  workingSet(node: RecipeNode, records: readonly number[]): string {
    this.choose("set", { command: "workset", args: [SET_NAME], options: { data: this.data(node), record: records } });
    return SET_NAME;
  }

  private data(node: RecipeNode, isKept = false): string {
    for (const flags of node.needs) this.useFlags(flags);
    return this.file(bodyOf(node, "data"), isKept);
  }

  private useFlags(node: RecipeNode): void {
    const path = this.relocated(bodyOf(node, "flags").path);
    const inForce = this.flags.get(path);
    if (inForce === node) return;
    this.flags.set(path, node);
    const additions: (readonly string[])[] = [];
    let link: RecipeNode | undefined = node;
    for (; link && link !== inForce; link = link.needs[0]) additions.push(bodyOf(link, "flags").rules);
    const rules = additions.reverse().flat();
    // Spectra from different runs have different nodes for the same rules.
    if (link) this.chosen.delete(`flags ${path}`);
    else if (!this.isNew(`flags ${path}`, rules)) return;
    for (let i = 0; i === 0 || i < rules.length; i += RULES_PER_LINE) {
      const args = rules.length > 0 ? [path, rules.slice(i, i + RULES_PER_LINE)] : [path];
      this.lines.push({ command: "recipe_flags", args, options: link || i > 0 ? { add: true } : {} });
    }
  }

  private choose(subject: string, line: Line): void {
    if (this.isNew(subject, line)) this.lines.push(line);
  }

  private isNew(subject: string, choice: unknown): boolean {
    const text = JSON.stringify(choice);
    const isNew = this.chosen.get(subject) !== text;
    this.chosen.set(subject, text);
    return isNew;
  }
}
