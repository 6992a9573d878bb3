// `gbt check`: what would stop a collection of files, found without running any of it.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { CommandKind } from "../commands/command";
import { UserError } from "../support/user-error";
import { GuideError } from "./errors";
import type { Callee } from "./runtime/callee";
import { Compiler } from "./runtime/compiler";
import { Scope } from "./runtime/frame";
import { checkCall } from "./runtime/keywords";
import { memberOf } from "./runtime/methods";
import { readSource } from "./runtime/routines";
import type { Runtime } from "./runtime/runtime";
import { compileBody } from "./runtime/statements";
import { UserRoutine } from "./runtime/user-routine";
import { parseProgram } from "./syntax/parser";
import type { Source } from "./source";
import type { Block, Call, Expression, MethodCall, RoutineDefinition } from "./syntax/tree";
import { nodesOf, type Node } from "./syntax/walk";
import { parseFormat } from "./text/format-parser";
import { readField, structuresIn } from "./values/structures";
import { STRUCT } from "./values/types";
import { ObjectReference, typeOf, type Value } from "./values/values";

export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

interface Unit {
  readonly source: Source;
  readonly nodes: readonly Node[];
  readonly routine?: RoutineDefinition;
}

/** Files that the given ones include, or would load from the path, are checked too. The runtime is used up. */
export function checkFiles(runtime: Runtime, files: readonly string[]): Problem[] {
  return new Checker(runtime).check(files);
}

class Checker {
  private readonly problems: Problem[] = [];
  private readonly seen = new Set<string>();
  private readonly defined = new Map<string, Callee>();
  private readonly systemVariables = new Set<string>();
  /** Routines that would be in files with errors, which are reported already. */
  private readonly broken = new Set<string>();
  private readonly units: Unit[] = [];

  constructor(private readonly runtime: Runtime) {}

  check(files: readonly string[]): Problem[] {
    for (const file of files) this.read(file);
    for (const unit of this.units) this.checkUnit(unit);
    const order = [...new Set([...files, ...this.problems.map(({ file }) => file)])];
    return this.problems.sort((a, b) => order.indexOf(a.file) - order.indexOf(b.file) || a.line - b.line);
  }

  private attempt(file: string, line: number, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const located = error instanceof GuideError ? error : undefined;
      const message = `${located?.problem ?? error.message} ${error.remedy.split("\n")[0]}`;
      const problem = { file, line: located?.line ?? line, message };
      if (!isDeepStrictEqual(problem, this.problems.at(-1))) this.problems.push(problem);
      return false;
    }
  }

  private read(file: string): void {
    if (this.seen.has(path.resolve(file))) return;
    this.seen.add(path.resolve(file));
    const parsed = this.attempt(file, 1, () => {
      const source = readSource(file);
      const { routines, main } = parseProgram(source);
      for (const routine of routines) {
        this.add(source, routine.body, routine);
        const compile = () =>
          this.defined.set(`${routine.kind} ${routine.name}`, new UserRoutine(this.runtime, routine, source));
        if (!this.attempt(file, routine.line, compile)) this.broken.add(routine.name);
      }
      this.add(source, main);
      compileBody(new Compiler(this.runtime, new Scope(), source), main);
    });
    if (!parsed) this.broken.add(path.basename(file, ".pro").toLowerCase());
  }

  private add(source: Source, body: Block, routine?: RoutineDefinition): void {
    const nodes = nodesOf(body);
    this.units.push({ source, nodes, routine });
    for (const node of nodes) {
      const defines = node.kind === "procedure" && node.name === "defsysv" ? node.args[0] : undefined;
      if (defines?.kind === "string") this.systemVariables.add(defines.value.slice(1).toLowerCase());
      for (const name of node.kind === "include" ? [node.file] : node.kind === "directive" ? node.files : []) {
        this.attempt(source.file ?? "", (node as Node & { line: number }).line, () =>
          this.read(this.locate(name, source)),
        );
      }
    }
  }

  /** A collection is usually run from its own folder, wherever it is checked from. */
  private locate(name: string, { file = "" }: Source): string {
    try {
      return this.runtime.routines.requireFile(path.resolve(path.dirname(file), name));
    } catch {
      return this.runtime.routines.requireFile(name);
    }
  }

  private checkUnit(unit: Unit): void {
    const variables = this.variablesOf(unit);
    let line = 1;
    for (const node of unit.nodes) {
      if ("line" in node) line = node.line;
      this.attempt(unit.source.file ?? "", line, () => {
        if (node.kind === "system" || node.kind === "field") this.systemValueOf(node);
        else if (node.kind === "method") this.checkMethod(node);
        else if (node.kind === "procedure" && node.name !== "catch") this.checkRoutineCall(node, "procedure");
        else if (node.kind === "call" && !(variables.has(node.name) && node.keywords.length === 0))
          this.checkRoutineCall(node, "function");
      });
    }
  }

  /** A sample of what a path such as `!g.s[i].tsys` gives; undefined if it does not start at a system variable of ours. */
  private systemValueOf(node: Expression): Value | undefined {
    if (node.kind === "system")
      return this.systemVariables.has(node.name) ? undefined : this.runtime.system.read(node.name);
    if (node.kind === "index") return this.systemValueOf(node.base);
    if (node.kind !== "field" || typeof node.tag !== "string" || node.tag === "length") return undefined;
    const base = this.systemValueOf(node.base);
    return base !== undefined && typeOf(base) === STRUCT ? readField(structuresIn(base)[0], node.tag) : undefined;
  }

  private checkMethod({ object, name }: MethodCall): void {
    const receiver = this.systemValueOf(object);
    if (receiver instanceof ObjectReference) memberOf(receiver, name);
  }

  /** The names that may be arrays when they are followed by parentheses. */
  private variablesOf({ nodes, routine }: Unit): Set<string> {
    const ofCalls = new Set<Node>(nodes.flatMap((node) => (node.kind === "call" ? node.variable : [])));
    const mentioned = nodes.flatMap((node) => {
      if (node.kind === "common") return this.runtime.commons.get(node.name)?.map(({ name }) => name) ?? [];
      return node.kind === "variable" && !ofCalls.has(node) ? node.name : [];
    });
    return new Set([
      ...mentioned,
      ...(routine?.parameters ?? []),
      ...(routine?.keywords ?? []).map(({ variable }) => variable),
    ]);
  }

  private checkRoutineCall({ name, args, keywords }: Call, kind: CommandKind): void {
    const { routines } = this.runtime;
    const lookUp = () => this.defined.get(`${kind} ${name}`) ?? routines.known(name, kind);
    const isDefined = this.defined.has(`${kind} ${name}`);
    const file = isDefined ? undefined : lookUp() ? routines.replacementOf(name, kind) : routines.fileOf(name);
    if (file !== undefined) this.read(file);
    const callee = lookUp();
    if (!callee && this.broken.has(name)) return;
    if (!callee) throw routines.unknown(name, kind);
    const names = checkCall(
      callee,
      args.length,
      keywords.map((keyword) => keyword.name),
    );
    const format = ["print", "printf", "string", "readf", "reads"].includes(name)
      ? keywords[names.indexOf("format")]?.value
      : undefined;
    if (format?.kind === "string" && format.value !== "") parseFormat(format.value);
  }
}
