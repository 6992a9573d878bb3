// Turns the graph of a spectrum's origin into the lines of a script.
import type { Call, Command } from "../commands/command";
import type { Parameter } from "../commands/parameters";
import { UNREPEATABLE_KEYWORDS, isRecordedCommand } from "../commands/recorded-commands";
import type { Product, RecipeNode } from "../spectrum/origins/origin";
import { inOrderOfNeed } from "../spectrum/origins/packing";
import { BUFFER_COUNT } from "../workspace/guide-state";
import { numbersIn } from "../workspace/recipes/nodes";
import type { Argument, CallBody, NodeBody, ProductReference } from "../workspace/recipes/nodes";
import { Place, cannotFollow, damaged, type Line, type Value } from "./lines";
import { Places, bufferOf, type Item } from "./places";
import { Scene, bodyOf } from "./scene";

const ALL_BUFFERS = Array.from({ length: BUFFER_COUNT }, (_, index) => `s${index}`);
/** An undefined variable, which stands for an argument that was left out. */
const LEFT_OUT = new Place("recipe_none");

function referencesIn(argument: Argument): ProductReference[] {
  if (Array.isArray(argument)) return argument.flatMap(referencesIn);
  return typeof argument === "object" && "spectrum" in argument ? [argument.spectrum] : [];
}

const kindOf = ({ body }: RecipeNode) => (body as NodeBody).kind;

/**
 * For each node that cannot be repeated, the first gap that it depends on. A plotted spectrum does not count: most
 * commands read it only for what they print, and the trial shows if one needed it.
 */
function gapsBelow(root: RecipeNode): Map<RecipeNode, RecipeNode> {
  const gaps = new Map<RecipeNode, RecipeNode>();
  for (const node of inOrderOfNeed([root])) {
    const plotted = (node.body as CallBody).plot?.shown?.[0];
    const need = node.needs.find((one, place) => place !== plotted && gaps.has(one));
    const gap = kindOf(node) === "gap" ? node : need && gaps.get(need);
    if (gap) gaps.set(node, gap);
  }
  return gaps;
}

export class Plan {
  readonly lines: Line[] = [];
  readonly scene: Scene;
  /** The versions of gbt that ran the commands. */
  readonly versions = new Set<string>();
  private readonly places = new Places(this.lines);
  private readonly gaps: Map<RecipeNode, RecipeNode>;

  constructor(
    result: Product,
    isContinuum: boolean,
    private readonly commands: Call["commands"],
    relocated: (path: string) => string,
  ) {
    this.scene = new Scene(this.lines, relocated);
    this.gaps = gapsBelow(result.node);
    const gap = this.gaps.get(result.node);
    if (gap) throw cannotFollow(String(bodyOf(gap, "gap").why).slice(0, 500));
    const steps = inOrderOfNeed([result.node], (node) => this.gaps.has(node)).filter((node) => kindOf(node) === "call");
    const last = this.places.itemOf(result);
    for (const item of [last, ...steps.flatMap((step) => this.inputsOf(step))]) item.uses++;
    for (const step of steps) this.addStep(step);
    this.scene.setMode(isContinuum);
    this.places.load(isContinuum ? "c0" : "s0", last);
  }

  private itemAt({ needs }: RecipeNode, [need, slot, index]: ProductReference): Item {
    return this.places.itemOf({ node: needs[need], slot, index });
  }

  private plottedFor(node: RecipeNode): ProductReference | undefined {
    const shown = bodyOf(node, "call").plot?.shown;
    return shown && !this.gaps.has(node.needs[shown[0]]) ? shown : undefined;
  }

  private inputsOf(node: RecipeNode): Item[] {
    const { reads = {}, given } = bodyOf(node, "call");
    const references = [...Object.values(reads), ...referencesIn(Object.values(given)), this.plottedFor(node)];
    return references.flatMap((reference) => (reference ? this.itemAt(node, reference) : []));
  }

  private commandOf({ command: name }: CallBody): Command {
    const command = this.commands.find(name);
    if (command && (name === "rpn" || isRecordedCommand(command, this.commands))) return command;
    throw cannotFollow(
      `it names ${JSON.stringify(name.slice(0, 40))}, which is not one of the built-in commands that a recipe may run`,
      "If a command of your own has that name, start gbt without it.",
    );
  }

  private addStep(node: RecipeNode): void {
    const { places } = this;
    const body = bodyOf(node, "call");
    const command = this.commandOf(body);
    const products = places.productsOf(node);
    const inputs = this.inputsOf(node);
    this.versions.add(body.version);
    this.setScene(node, body);

    const given = new Map(Object.entries(body.given).map(([name, argument]) => [name, this.valueOf(node, argument)]));
    const inSlot = (slot: string) => products.filter((item) => item.slot === slot);
    for (const slot of new Set(products.map((item) => item.slot))) {
      if (slot.startsWith("=")) given.set(slot.slice(1), this.variableFor(node, slot.slice(1), inSlot(slot)));
    }
    const kept = inSlot("kept");
    if (kept.length === 0) given.delete("keepints");
    const into = command.kind === "function" ? this.holding(inSlot("value"), command.name === "getchunk") : undefined;

    for (const item of inputs) item.uses--;
    for (const slot of body.writes ? Object.keys(body.writes) : ALL_BUFFERS) places.vacate(slot);
    if (kept.length > 0) this.lines.push({ command: "recipe_catch", args: [kept.map(({ index }) => index)] });
    this.lines.push({ command: command.name, ...parametersOf(command, given), into, made: body.writes ?? {} });
    if (kept.length > 0) {
      const caught = places.newVariable();
      kept.forEach((item, position) => places.noteHeld(item, new Place(caught.holder, position)));
      this.lines.push({ command: "recipe_caught", into: caught });
    }
    for (const item of products) if (bufferOf(item.slot)) places.noteInBuffer(item, item.slot);
    for (const item of inputs) places.releaseIfDone(item);
  }

  private setScene(node: RecipeNode, { isContinuum, data = [], settings = {}, reads = {}, plot }: CallBody): void {
    const { places, scene } = this;
    scene.setMode(Boolean(isContinuum));
    for (const need of data) scene.open(node.needs[need], Boolean(isContinuum));
    for (const [slot, reference] of Object.entries(reads))
      places.load(slot, reference ? this.itemAt(node, reference) : undefined);
    for (const [name, numbers] of Object.entries(settings)) scene.set(name, this.valueOf(node, numbers));
    if (!plot) return;
    const options = Object.entries(plot.axis).map(([name, choice]) => [name.toLowerCase(), this.valueOf(node, choice)]);
    const shown = this.plottedFor(node);
    const args = shown ? [places.placeOf(this.itemAt(node, shown))] : [];
    this.lines.push({ command: "recipe_plot", args, options: Object.fromEntries(options) });
  }

  /** The variable through which a command hands back a container, or changes its own copy of one. */
  private variableFor(node: RecipeNode, name: string, items: readonly Item[]): Place {
    const { given, byValue } = bodyOf(node, "call");
    if (!Object.hasOwn(given, name)) return this.holding(items, false);
    const references = referencesIn(given[name]);
    if (references.length !== 1)
      throw cannotFollow(
        `${bodyOf(node, "call").command} changed an array of containers in place, which is not recorded`,
      );
    const copy = this.places.copyOf(this.itemAt(node, references[0]));
    for (const item of items) this.places.noteHeld(item, copy);
    return byValue?.includes(name) ? new Place(copy.holder, 0) : copy;
  }

  private holding(items: readonly Item[], isArray: boolean): Place {
    const variable = this.places.newVariable();
    for (const item of items) this.places.noteHeld(item, isArray ? new Place(variable.holder, item.index) : variable);
    return variable;
  }

  private valueOf(node: RecipeNode, argument: Argument): Value {
    const numbersAt = (need: number) => numbersIn(bodyOf(node.needs[need], "numbers").float64);
    if (typeof argument !== "object") return argument;
    if (Array.isArray(argument)) return argument.map((element) => this.valueOf(node, element));
    if ("spectrum" in argument) return this.places.placeOf(this.itemAt(node, argument.spectrum));
    if ("numbers" in argument) return numbersAt(argument.numbers);
    if ("file" in argument) return this.scene.file(bodyOf(node.needs[argument.file], "file"));
    if ("set" in argument) return this.scene.workingSet(node.needs[argument.set[0]], numbersAt(argument.set[1]));
    if ("number" in argument) return Number(argument.number);
    throw damaged();
  }
}

function parametersOf(command: Command, given: ReadonlyMap<string, Value>) {
  if (command.name === "rpn") return { args: [...given.values()] };
  const positional = Object.keys(command.args ?? {});
  for (const [name, value] of given) {
    // Only whole names, lest an abbreviation get past the next check.
    if (!positional.includes(name) && !Object.hasOwn(command.options ?? {}, name))
      throw cannotFollow(`${command.name} has no keyword ${JSON.stringify(name.slice(0, 40))} in this version of gbt`);
    const why = UNREPEATABLE_KEYWORDS.get(name);
    if (why && value !== 0 && value !== false) throw cannotFollow(`${command.name} with /${name} ${why}`);
  }
  const keywords = [...given].filter(([name]) => !positional.includes(name));
  const isToggle = (name: string) => (command.options?.[name] as Parameter).isToggle;
  const count = positional.findLastIndex((name) => given.has(name)) + 1;
  return {
    args: positional.slice(0, count).map((name) => given.get(name) ?? LEFT_OUT),
    options: Object.fromEntries(keywords.map(([name, value]) => [name, (value === 1 && isToggle(name)) || value])),
  };
}
