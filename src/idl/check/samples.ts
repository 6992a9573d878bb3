// What the checker can know of a value without running anything: its fields, for some structures.
import type { ScanInfo } from "../../sdfits/listings/scan-info-type";
import { Continuum } from "../../spectrum/continuum";
import { Spectrum } from "../../spectrum/spectrum";
import type { Runtime } from "../runtime/runtime";
import type { Call, Expression, Subscript } from "../syntax/tree";
import type { Node } from "../syntax/walk";
import { fromHost } from "../values/host";
import { readField, structureOf, structuresIn } from "../values/structures";
import { STRUCT } from "../values/types";
import { NULL, typeOf, type Structure, type Value } from "../values/values";
import type { Unit } from "./findings";

const SCAN_INFO_FIELDS: readonly (keyof ScanInfo)[] = [
  ...(["scan", "procseqn", "procedure", "timestamp", "file", "n_integrations", "n_feeds", "n_ifs"] as const),
  ...(["n_polarizations", "n_channels", "n_samplers", "n_switching_states", "n_cal_states", "n_sig_states"] as const),
  ...(["n_wcalpos", "wcalpos", "fdnums", "ifnums", "plnums", "iftable", "polarizations", "feeds", "samplers"] as const),
  ...(["bandwidth", "bandwidths", "n_sampints", "index_start", "nrecords", "records"] as const),
];

const withFields = (tags: readonly string[]) => structureOf([...new Set(tags)].map((tag) => [tag, NULL]));

/** It has the fields of both kinds of container, since the mode is not known. */
function anyContainer(): Structure {
  const kinds = [new Spectrum(), new Continuum()].map((container) => fromHost(container) as Structure);
  const either = withFields(kinds.flatMap(({ tags }) => tags));
  return Object.assign(either, { get: (tag: string) => kinds[0].get(tag) ?? kinds[1].get(tag) });
}

const RESULTS: Record<string, () => Structure> = {
  getchunk: anyContainer,
  data_new: anyContainer,
  scan_info: () => withFields(SCAN_INFO_FIELDS),
  find_scan_info: () => withFields(SCAN_INFO_FIELDS),
};

/** With these, a program sets variables unseen, or asks whether a field exists before it reads it. */
const HIDES_FIELDS = new Set(["restore", "execute", "scope_varfetch", "tag_exist", "tag_names", "catch"]);

/** The samples of one routine or main program. */
export class Samples {
  /** For each variable, everything that gives it a value. Undefined stands for a source that we cannot see. */
  private readonly sources = new Map<string, (Expression | Value | undefined)[]>();
  private readonly known = new Map<string, Value | undefined>();
  private readonly seesVariables: boolean;

  /** `isOurs` says that a name calls our own routine; `isDefinedByUser` that `defsysv` makes a system variable. */
  constructor(
    private readonly runtime: Runtime,
    { nodes, routine }: Unit,
    private readonly isOurs: (call: Call & { kind: string }) => boolean,
    private readonly isDefinedByUser: (systemVariable: string) => boolean,
  ) {
    this.seesVariables = !nodes.some(
      (node) => node.kind === "include" || (isCall(node) && HIDES_FIELDS.has(node.name)),
    );
    for (const name of routine?.parameters ?? []) this.add(name, undefined);
    for (const { variable } of routine?.keywords ?? []) this.add(variable, undefined);
    for (const node of nodes) this.findSources(node);
  }

  /** A sample of what a path such as `!g.s[i].tsys` gives, if that is known. Throws if it names a missing field. */
  of(node: Expression): Value | undefined {
    switch (node.kind) {
      case "system":
        return this.isDefinedByUser(node.name) ? undefined : this.runtime.system.read(node.name);
      case "variable":
        return this.ofVariable(node.name);
      case "group":
        return this.of(node.inner);
      case "index":
        return this.of(node.base);
      case "structure": {
        const tags = node.fields.flatMap(({ tag }) => tag ?? []);
        return tags.length > 0 && tags.length === node.fields.length ? withFields(tags) : undefined;
      }
      case "call":
        return this.ofCall(node);
      case "field": {
        if (typeof node.tag !== "string" || node.tag === "length") return undefined;
        const base = this.of(node.base);
        return base !== undefined && typeOf(base) === STRUCT ? readField(structuresIn(base)[0], node.tag) : undefined;
      }
      default:
        return undefined;
    }
  }

  private ofCall(node: Call & { kind: "call" }): Value | undefined {
    if (this.sources.has(node.name)) return this.ofVariable(node.name);
    if (!this.isOurs(node)) return undefined;
    const [first] = node.args;
    if (node.name === "replicate" && first && first.kind !== "range") return this.of(first);
    return Object.hasOwn(RESULTS, node.name) ? RESULTS[node.name]() : undefined;
  }

  /** Known only if every source gives a structure with the same fields. */
  private ofVariable(name: string): Value | undefined {
    if (this.known.has(name)) return this.known.get(name);
    // A variable that is made from itself is unknown.
    this.known.set(name, undefined);
    const values = (this.sources.get(name) ?? []).map((source) =>
      typeof source === "object" && "kind" in source ? this.of(source) : source,
    );
    const layouts = values.map((value) => typeOf(value) === STRUCT && structuresIn(value as Value)[0].tags.join());
    const agree = layouts.every((layout) => layout !== false && layout === layouts[0]);
    if (agree && this.seesVariables) this.known.set(name, values[0]);
    return this.known.get(name);
  }

  private add(name: string, source: Expression | Value | undefined): void {
    const sources = this.sources.get(name) ?? [];
    sources.push(source);
    this.sources.set(name, sources);
  }

  private findSources(node: Node): void {
    if (node.kind === "assign") {
      const target = node.target.kind === "group" ? node.target.inner : node.target;
      if (target.kind === "variable") this.add(target.name, node.operator ? undefined : node.value);
    } else if (node.kind === "for" || node.kind === "foreach") this.add(node.variable.name, undefined);
    else if (node.kind === "common") {
      const ours = this.runtime.builtins.commonBlock(node.name) ?? [];
      const names = node.variables.length > 0 ? node.variables : (this.runtime.commons.get(node.name) ?? []);
      names.forEach(({ name }, i) => {
        this.add(name, undefined);
        if (ours[i]) this.known.set(name, ours[i].value);
      });
    } else if (isCall(node)) this.findOutputs(node);
  }

  /** Any variable that is passed may come back changed, except the first argument of a few routines that only read it. */
  private findOutputs(call: Call & { kind: string }): void {
    const onlyReadsFirst =
      this.isOurs(call) &&
      /^(n_elements|size|print|help|show|oshow|replicate|data_\w+|[gs]etdcdata|dc\w+)$/.test(call.name);
    const passed: Subscript[] = [
      ...call.args.slice(onlyReadsFirst ? 1 : 0),
      ...call.keywords.map(({ value }) => value),
    ];
    const copies = onlyReadsFirst && call.name === "data_copy";
    for (const node of passed) if (node.kind === "variable") this.add(node.name, copies ? anyContainer() : undefined);
  }
}

const isCall = (node: Node): node is Node & Call =>
  node.kind === "procedure" || node.kind === "call" || node.kind === "method";
