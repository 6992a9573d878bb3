// Gives whatever a command makes an origin: the command, with all that it was given and all that it read.
import path from "node:path";
import { AXIS_KINDS } from "../../plot/plot-state";
import type { RecordIndex } from "../../sdfits/record-source";
import type { WorkingSet } from "../../sdfits/select/working-set";
import { Accumulator } from "../../spectrum/averaging/accumulator";
import { Container } from "../../spectrum/container";
import { gap, samplesDigest, sealOf, type Origin, type RecipeNode } from "../../spectrum/origins/origin";
import { InputNodes, identityOf } from "./input-nodes";
import { GBT_VERSION, Needs, originOf, type Argument, type CallBody } from "./nodes";
import type { RecipeReplay } from "./replay";
import { FIT_RESULTS, isSetting, settingNumbers } from "./settings";
import { watchedWorkspace, type WatchedParts, type Watcher } from "./watched-workspace";

/** A command that is about to run. */
export interface RecordedCall {
  readonly command: string;
  /** Its input arguments and keywords. */
  readonly given: readonly { readonly name: string; readonly value: unknown; readonly isPath: boolean }[];
  /** The call as it would be typed. */
  readonly describe: () => string;
  /** How GUIDE passed each of them. */
  readonly passing?: (name: string) => { readonly byValue: boolean } | undefined;
}

interface RecorderHost extends WatchedParts {
  readonly runningReplay?: RecipeReplay;
}

export class Recorder {
  private readonly watched: RecorderHost;
  private readonly inputNodes: InputNodes;
  private running?: Trace;

  constructor(private readonly workspace: RecorderHost) {
    this.watched = watchedWorkspace(workspace, () => this.running);
    this.inputNodes = new InputNodes(workspace.input.unsavedFlags);
  }

  /** Runs a command, which fills in `outputs`. It must use the workspace that it is handed. */
  record<Host, T>(call: RecordedCall, outputs: Record<string, unknown>, run: (workspace: Host) => T): T {
    const trace = new Trace(this.workspace, this.inputNodes, call);
    const outer = this.running;
    this.running = trace;
    try {
      const value = run(this.watched as Host);
      trace.finish(value, outputs);
      return value;
    } finally {
      this.running = outer;
    }
  }
}

const containersIn = (value: unknown): Container[] =>
  (Array.isArray(value) ? value : [value]).filter((one) => one instanceof Container && one.nchan > 0);

const isCurrent = (slot: string) => slot === "s0" || slot === "c0";

/** An accumulator's origin is kept on its template, and sealed with the number of its spectra. */
function accumulatorOrigin({ n, template }: Accumulator): Origin | undefined {
  const origin = template?.origin;
  return origin && (origin.seal ?? n) === n ? origin : undefined;
}

/** What one command reads and writes. */
class Trace implements Watcher {
  /** Of each container that it was given or read, from before it could change them. */
  private readonly origins = new Map<Container, Origin>();
  private readonly buffers = new Map<string, Origin | undefined>();
  private readonly fields = new Map<string, unknown>();
  private readonly written = new Set<string>();
  private readonly records = new Map<RecordIndex, "input" | "output">();
  private readonly sets = new Map<unknown, WorkingSet>();
  private readonly start;
  private stack?: Int32Array;
  private readsPlot = false;
  private usesCursor = false;
  private keptNode?: RecipeNode;
  private keptCount = 0;

  constructor(
    private readonly workspace: RecorderHost,
    private readonly inputNodes: InputNodes,
    private readonly call: RecordedCall,
  ) {
    const { g, plotter } = workspace;
    this.start = { plot: plotter.state, axisType: g.plotter_axis_type, isContinuum: !g.line };
    for (const { value } of call.given) for (const container of containersIn(value)) this.originOf(container);
  }

  readBuffer(slot: string, contents: unknown): void {
    if (this.written.has(slot) || this.buffers.has(slot)) return;
    if (contents instanceof Container && contents.nchan > 0) this.buffers.set(slot, this.originOf(contents));
    if (!(contents instanceof Accumulator)) return;
    const lost = () => gap(`accum buffer ${slot.slice(1)} was filled by dcaccum or a script, which is not recorded`);
    this.buffers.set(slot, contents.n > 0 ? (accumulatorOrigin(contents) ?? lost()) : undefined);
  }

  readField(name: string, value: unknown): void {
    if (!this.written.has(name) && isSetting(name)) this.fields.set(name, value);
  }

  wrote(name: string): void {
    this.written.add(name);
    if (FIT_RESULTS.includes(name)) this.fields.delete(name);
  }

  readStack(): void {
    this.stack ??= this.workspace.stack.entries;
  }

  readRecords(records: RecordIndex, role: "input" | "output"): void {
    this.records.set(records, role);
  }

  readSet(given: unknown, set: WorkingSet): void {
    this.sets.set(given, set);
  }

  readPlot(): void {
    this.readsPlot = true;
  }

  usedCursor(): void {
    this.usesCursor = true;
  }

  keeping(spectra: Iterable<Container>): Iterable<Container> | undefined {
    const numbered = this.numbered(spectra);
    return this.workspace.runningReplay?.catches(numbered) ? undefined : numbered;
  }

  /** These go straight to the file, so they need no seal, which keeps a map quick. */
  private *numbered(spectra: Iterable<Container>): Generator<Container> {
    for (const spectrum of spectra) {
      const { origin } = spectrum;
      spectrum.origin = { node: (this.keptNode ??= this.node()), slot: "kept", index: this.keptCount++ };
      yield spectrum;
      spectrum.origin = origin;
    }
  }

  finish(value: unknown, outputs: Record<string, unknown>): void {
    const { g, plotter } = this.workspace;
    const lists: Record<string, readonly unknown[]> = { s: g.s, c: g.c, a: g.accumbuf };
    const slots = [...this.written].filter((name) => /^[sca]\d+$/.test(name));
    const made: [slot: string, value: unknown][] = [
      ...slots.map((slot): [string, unknown] => [slot, lists[slot[0]][Number(slot.slice(1))]]),
      ...this.call.given.map(({ name, value: given }): [string, unknown] => [`=${name}`, given]),
      ...Object.entries(outputs).map(([name, output]): [string, unknown] => [`=${name}`, output]),
      ["value", value],
    ];
    const writes: Record<string, number | null> = Object.fromEntries(slots.map((slot) => [slot, null]));
    let node: RecipeNode | undefined;
    for (const [slot, product] of made) {
      if (product instanceof Accumulator && product.template && !accumulatorOrigin(product)) {
        product.template = product.template.sharingSamples();
        product.template.origin = { node: (node ??= this.node(writes)), slot, index: 0, seal: product.n };
      }
      containersIn(product).forEach((container, index) => {
        const digest = samplesDigest(container.data);
        const seal = sealOf(container, digest);
        if (slot in writes) writes[slot] = digest;
        if (this.isUnchanged(container, seal)) return;
        container.origin = { node: (node ??= this.node(writes)), slot, index, seal };
        if (slot in writes) this.joinHistories(container);
      });
    }
    // The plot took its copy of the new spectrum before that had an origin.
    const { shown } = plotter;
    if (shown && shown !== this.start.plot.shown) shown.origin = (g.line ? g.s : g.c)[0].origin;
  }

  /** Whether a container is a mere copy, or a kept spectrum as it was stored, so that no step is needed to make it. */
  private isUnchanged(container: Container, seal: number): boolean {
    const { origin } = container;
    if (origin && (origin.seal ?? seal) === seal) return true;
    const original = this.origins.size <= 2 && [...this.origins.values()].find((known) => known.seal === seal);
    if (original) container.origin = original;
    return Boolean(original);
  }

  private joinHistories(product: Container): void {
    if (this.origins.size < 2) return;
    for (const input of this.origins.keys())
      product.linkedHistory = product.linkedHistory.joinedWith(input.linkedHistory);
  }

  private originOf(container: Container): Origin {
    const origin = this.origins.get(container) ?? originOf(container);
    this.origins.set(container, origin);
    return origin;
  }

  private node(writes?: CallBody["writes"]): RecipeNode {
    const { call, start } = this;
    if (this.usesCursor) return gap(`"${call.describe()}" took positions from the cursor`).node;
    const needs = new Needs();
    // Scripts follow this order. With buffer 0 last, a spectrum is mostly made just before it is used.
    const slots = [...this.buffers].sort(([a], [b]) => Number(isCurrent(a)) - Number(isCurrent(b)));
    const reads = slots.map(([slot, origin]) => [slot, origin ? needs.reference(origin) : null]);
    const given = call.given.map((one) => [one.name, this.argument(one, needs)] as const);
    const unspelt = given.find(([, argument]) => argument === undefined);
    if (unspelt) return gap(`"${call.describe()}" was given a value for ${unspelt[0]} that a script cannot spell`).node;
    const settings = [...this.fields].map(([name, value]) => [name, needs.argument(settingNumbers(name, value))]);
    if (this.stack) settings.push(["stack", needs.argument(this.stack)]);
    const data = [...this.records].map(([records, role]) => needs.placeOf(this.inputNodes.of(records, role)));
    const byValue = call.given.filter(({ name, value }) => value instanceof Container && call.passing?.(name)?.byValue);
    const body: CallBody = {
      kind: "call",
      command: call.command,
      version: GBT_VERSION,
      given: Object.fromEntries(given) as CallBody["given"],
      ...(start.isContinuum && { isContinuum: true }),
      ...(byValue.length > 0 && { byValue: byValue.map(({ name }) => name) }),
      ...(reads.length > 0 && { reads: Object.fromEntries(reads) }),
      ...(settings.length > 0 && { settings: Object.fromEntries(settings) }),
      ...(data.length > 0 && { data }),
      ...(this.readsPlot && { plot: this.plot(needs) }),
      writes,
    };
    return { body, needs: needs.nodes };
  }

  private argument({ value, isPath }: RecordedCall["given"][number], needs: Needs): Argument | undefined {
    if (isPath && typeof value === "string")
      return { file: needs.placeOf({ body: { kind: "file", ...identityOf(path.resolve(value)) }, needs: [] }) };
    const set = this.sets.get(value);
    if (set) return { set: [needs.placeOf(this.inputNodes.of(set.source, "set")), needs.numbers(set.records)] };
    return needs.argument(value, (container) => this.originOf(container));
  }

  private plot(needs: Needs): CallBody["plot"] {
    const { plot, axisType } = this.start;
    const choices = Object.entries(plot.axis).filter(([, choice]) => choice !== undefined);
    const axis = { kind: AXIS_KINDS[axisType] ?? "frequency", ...Object.fromEntries(choices) };
    return { axis, ...(plot.shown && { shown: needs.reference(originOf(plot.shown)) }) };
  }
}
