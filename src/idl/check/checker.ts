// `gbt check`: what would stop a collection of files, found without running any of it.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { CommandKind } from "../../commands/command";
import { UserError } from "../../support/user-error";
import { GuideError, unsupported } from "../errors";
import type { Callee } from "../runtime/frames/callee";
import { Compiler } from "../runtime/compile/compiler";
import { Scope } from "../runtime/frames/frame";
import { checkCall } from "../runtime/frames/keywords";
import { memberOf } from "../runtime/methods";
import { readSource } from "../runtime/routines";
import type { Runtime } from "../runtime/runtime";
import { compileBody } from "../runtime/compile/statements";
import { UserRoutine } from "../runtime/user-routine";
import { batchEntries, parseProgram } from "../syntax/parser";
import type { Source } from "../source";
import type { Block, Call, MethodCall, RoutineDefinition } from "../syntax/tree";
import { nodesOf, type Node } from "../syntax/walk";
import { parseFormat } from "../text/format-parser";
import { gbtidlFile } from "../system/gbtidl-home";
import { ObjectReference } from "../values/values";
import { unfilledCommons } from "./commons";
import type { Problem, Unit } from "./findings";
import { decisiveProblem, fallbackText } from "./namesakes";
import { followPathChange } from "./path-changes";
import { Samples } from "./samples";

/** Files that the given ones include, or would load from the path, are checked too. Nothing in the session changes. */
export function checkFiles(session: Runtime, files: readonly string[]): Problem[] {
  const checker = new Checker(session, new Map());
  const startup = gbtidlFile(".gbtidl");
  if (startup !== undefined) checker.learnFrom(startup);
  return checker.check(files);
}

/** For each namesake looked at, why the built-in is used in its place. */
type Verdicts = Map<string, string | undefined>;

/** Why a user's file cannot replace our routine of its name; undefined if it can. */
export function objectionTo(session: Runtime, file: string, ours: Callee, verdicts: Verdicts = new Map()) {
  if (verdicts.has(file)) return verdicts.get(file);
  // Namesakes may call one another.
  verdicts.set(file, undefined);
  const checker = new Checker(session, verdicts);
  const problems = checker.check([file]);
  const routine = checker.compiled(file, ours);
  const problem = decisiveProblem(problems, file, { isCommand: ours.origin === "command", routine });
  verdicts.set(file, problem && fallbackText(ours.name, problem, file));
  return verdicts.get(file);
}

class Checker {
  private readonly runtime: Runtime;
  private readonly problems: Problem[] = [];
  private readonly seen = new Set<string>();
  /** By kind and name, and again with the file, since two files may each have a helper of one name. */
  private readonly defined = new Map<string, UserRoutine>();
  private readonly systemVariables = new Set<string>();
  /** Routines that would be in files with errors, which are reported already. */
  private readonly broken = new Set<string>();
  private readonly brokenFiles = new Set<string>();
  private readonly units: Unit[] = [];

  constructor(
    session: Runtime,
    private readonly verdicts: Verdicts,
  ) {
    this.runtime = session.scratchCopy();
  }

  /** Takes the path and the routines that a start-up file sets up. What is wrong with it is said when it runs. */
  learnFrom(file: string): void {
    this.attempt(file, 1, () => batchEntries(readSource(file)).forEach((entry) => this.readSource(entry, file)));
    this.problems.length = 0;
    this.units.length = 0;
    this.seen.clear();
  }

  check(files: readonly string[]): Problem[] {
    for (const file of files) this.read(file);
    for (const unit of this.units) this.checkUnit(unit);
    this.problems.push(...unfilledCommons(this.runtime, this.units));
    const order = [...new Set([...files, ...this.problems.map(({ file }) => file)])];
    return this.problems.sort((a, b) => order.indexOf(a.file) - order.indexOf(b.file) || a.line - b.line);
  }

  /** A routine of a file that has been checked, unless the file would not compile. */
  compiled(file: string, { name, kind }: Callee): RoutineDefinition | undefined {
    return this.brokenFiles.has(file) ? undefined : this.defined.get(`${kind} ${name}`)?.definition;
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
      if (!this.problems.some((known) => isDeepStrictEqual(known, problem))) this.problems.push(problem);
      return false;
    }
  }

  private read(file: string): void {
    if (this.seen.has(path.resolve(file))) return;
    this.seen.add(path.resolve(file));
    this.attempt(file, 1, () => this.readSource(readSource(file), file));
  }

  private readSource(source: Source, file: string): void {
    const parsed = this.attempt(file, 1, () => {
      const { routines, main } = parseProgram(source);
      for (const routine of routines) {
        this.add(source, routine.body, routine);
        const compile = () => {
          const compiled = new UserRoutine(this.runtime, routine, source);
          const key = `${routine.kind} ${routine.name}`;
          this.defined.set(key, compiled).set(`${key} in ${file}`, compiled);
        };
        if (this.attempt(file, routine.line, compile)) continue;
        this.broken.add(routine.name);
        this.brokenFiles.add(file);
      }
      this.add(source, main);
      compileBody(new Compiler(this.runtime, new Scope(), source), main);
    });
    if (parsed) return;
    this.broken.add(path.basename(file, ".pro").toLowerCase());
    this.brokenFiles.add(file);
  }

  private add(source: Source, body: Block, routine?: RoutineDefinition): void {
    const nodes = nodesOf(body);
    this.units.push({ source, nodes, routine });
    for (const node of nodes) {
      followPathChange(this.runtime, source, node);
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
    const isOurs = ({ name, kind }: Call & { kind: string }) =>
      kind !== "method" &&
      !this.defined.has(`${kind === "call" ? "function" : kind} ${name}`) &&
      !this.runtime.routines.fileOf(name);
    const samples = new Samples(this.runtime, unit, isOurs, (name) => this.systemVariables.has(name));
    const file = unit.source.file ?? "";
    let line = 1;
    for (const node of unit.nodes) {
      if ("line" in node) line = node.line;
      this.attempt(file, line, () => {
        if (node.kind === "system" || node.kind === "field") samples.of(node);
        else if (node.kind === "method") this.checkMethod(node, samples);
        else if (node.kind === "procedure" && node.name !== "catch") this.checkRoutineCall(node, "procedure", file);
        else if (node.kind === "call" && !(variables.has(node.name) && node.keywords.length === 0))
          this.checkRoutineCall(node, "function", file);
      });
    }
  }

  private checkMethod({ object, name }: MethodCall, samples: Samples): void {
    const receiver = samples.of(object);
    if (receiver instanceof ObjectReference && receiver.object !== undefined) memberOf(receiver, name);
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

  /** Reads the file that a call would load. A namesake that cannot run is passed over, with a note. */
  private load({ name, line }: Call, kind: CommandKind, caller: string): void {
    const { routines } = this.runtime;
    if (this.defined.has(`${kind} ${name}`)) return;
    const ours = routines.known(name, kind);
    const file = ours ? routines.replacementOf(name, kind) : routines.fileOf(name);
    if (file === undefined) return;
    const objection = ours && objectionTo(this.runtime, file, ours, this.verdicts);
    if (objection === undefined) return this.read(file);
    if (!this.problems.some(({ message }) => message === objection))
      this.problems.push({ file: caller, line, message: objection, isNote: true });
  }

  private checkRoutineCall(call: Call, kind: CommandKind, file: string): void {
    const { name, args, keywords } = call;
    const { routines } = this.runtime;
    this.load(call, kind, file);
    const key = `${kind} ${name}`;
    const callee = this.defined.get(`${key} in ${file}`) ?? this.defined.get(key) ?? routines.known(name, kind);
    if (!callee && this.broken.has(name)) return;
    if (!callee) throw routines.unknown(name, kind);
    const [first] = args;
    if (name === "widget_control" && callee.origin !== "user" && !(first?.kind === "field" && first.tag === "main"))
      throw unsupported(
        "The procedure widget_control",
        "gbt has no widgets; it accepts only the plotter's mystate.main.",
      );
    if (name === "obj_new" && first?.kind === "string") this.checkClass(first.value.toLowerCase());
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

  private checkClass(className: string): void {
    const { routines, builtins } = this.runtime;
    const definition = `${className}__define`;
    if (builtins.find(`${className}__new`, "function") || this.defined.has(`procedure ${definition}`)) return;
    const file = routines.fileOf(definition);
    if (file !== undefined) return this.read(file);
    const isNamed = (node: Node) => node.kind === "structure" && node.name === className;
    if (!routines.known(definition, "procedure") && !this.units.some(({ nodes }) => nodes.some(isNamed)))
      throw unsupported(`The class ${className}`, `A class of your own needs ${definition}.pro.`);
  }
}
