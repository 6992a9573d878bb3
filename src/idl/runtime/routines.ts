import path from "node:path";
import type { Command, CommandKind } from "../../commands/command";
import { didYouMean } from "../../support/names";
import { readTextFile } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import { unsupported } from "../errors";
import { parseProgram } from "../syntax/parser";
import { Source } from "../source";
import type { Block } from "../syntax/tree";
import type { Builtins, Callee } from "./frames/callee";
import { CommandCallee } from "./command-callee";
import { fileDefining, Replacements, type Family } from "../system/replacements";
import { commandFor } from "./routine-command";
import type { Runtime } from "./runtime";
import { expandFileName, findOnPath } from "../system/search-path";
import { UserRoutine } from "./user-routine";

const KINDS = ["procedure", "function"] as const;

/** Parts of IDL and its libraries that scripts meet, with what to do instead. */
const ABSENT_FAMILIES: readonly (readonly [names: RegExp, advice: string])[] = [
  [/^dictionary$/, "Use a hash or a structure."],
  [/^(widget_\w+|xmanager|cw_\w+|dialog_\w+)$/, "gbt has no widgets; ask with read, or take arguments."],
  [
    /^(surface|shade_surf|plot_3dbox|map_set|write_(jpeg|gif|tiff))$/,
    "docs/idl-graphics.md lists what can be drawn and written.",
  ],
  [/^(call_external|linkimage|dlm_load)$/, "Run the other program with spawn, or write this part in TypeScript."],
  [/^journal$/, "gbt keeps a journal of every session, and .save writes it as a script."],
];

export function readSource(file: string): Source {
  return new Source(readTextFile(file), file);
}

/** What a name calls: a command or user's routine from the registry, else a built-in, else name.pro on the path. */
export class Routines {
  /** Changes with every definition. */
  version = 0;
  /** The names that have been called as functions, which IDL from then on prefers to arrays. */
  readonly calledFunctions = new Set<string>();
  private readonly callees = new WeakMap<Command, Callee>();
  /** By kind and name, as in "function stack::pop". */
  private readonly methods = new Map<string, Callee>();
  private readonly replacements = new Replacements((name) => this.familyOf(name));
  /** As in IDL, the file of a routine is looked for once. */
  private readonly lookedFor = new Set<string>();

  constructor(
    private readonly runtime: Runtime,
    private readonly builtins: Builtins,
  ) {
    runtime.context.commands.watch(() => this.version++);
  }

  known(name: string, kind: CommandKind): Callee | undefined {
    // The built-in help inspects variables, and passes on to the command of that name.
    const command = name === "help" ? undefined : this.command(name, kind);
    // The commands plot and oplot serve TypeScript. IDL's own have more keywords, and follow !p, !x and !y.
    const yields = (name === "plot" || name === "oplot") && command?.origin === "command";
    return (yields ? undefined : command) ?? this.builtins.find(name, kind);
  }

  command(name: string, kind: CommandKind): Callee | undefined {
    const command = this.runtime.context.commands.find(name, kind);
    if (command && !this.callees.has(command)) this.callees.set(command, new CommandCallee(this.runtime, command));
    return command && this.callees.get(command);
  }

  /** Which collection of .pro files has a routine that we provide. */
  private familyOf(name: string): Family | undefined {
    if (KINDS.some((kind) => this.command(name, kind))) return "commands";
    return KINDS.some((kind) => this.builtins.has(name, kind)) ? "libraries" : undefined;
  }

  /** The file with the user's own version of a command or library routine, while ours is the one in force. */
  replacementOf(name: string, kind: CommandKind): string | undefined {
    const origin = this.known(name, kind)?.origin;
    if (origin !== "command" && origin !== "library") return undefined;
    const { commands } = this.runtime.context;
    const command = commands.find(name, kind);
    const group = command ? commands.groupOf(command) : "";
    if (group === "prompt" || path.isAbsolute(group)) return undefined;
    return this.replacements.find(name, kind, this.runtime.searchPath);
  }

  /** As `known`, after the user's own version has been loaded. */
  inForce(name: string, kind: CommandKind): Callee | undefined {
    const key = `${kind} ${name}`;
    const file = this.lookedFor.has(key) ? undefined : this.replacementOf(name, kind);
    this.lookedFor.add(key);
    if (file !== undefined) this.replace(this.known(name, kind) as Callee, file);
    return this.known(name, kind);
  }

  private replace(ours: Callee, file: string): void {
    const { console, services } = this.runtime;
    const objection = services.objectionTo(this.runtime, file, ours);
    if (objection === undefined) {
      this.compile(file);
      console.note(`Using ${file} in place of the built-in ${ours.name}.`);
    } else if (ours.origin === "command") console.warn(objection);
    else console.note(objection);
  }

  find(name: string, kind: CommandKind): Callee | undefined {
    return this.inForce(name, kind) ?? (this.load(name) ? this.known(name, kind) : undefined);
  }

  /** The method `class::name`, which may have a file class__name.pro of its own. */
  method(name: string, kind: CommandKind): Callee | undefined {
    const key = `${kind} ${name}`;
    if (!this.methods.has(key) && !this.lookedFor.has(key)) this.load(name.replace("::", "__"));
    this.lookedFor.add(key);
    return this.methods.get(key);
  }

  require(name: string, kind: CommandKind): Callee {
    const callee = this.find(name, kind);
    if (!callee) throw this.unknown(name, kind);
    return callee;
  }

  unknown(name: string, kind: CommandKind): UserError {
    const advice = ABSENT_FAMILIES.find(([names]) => names.test(name))?.[1];
    if (advice) return unsupported(`The ${kind} ${name}`, advice);
    if (this.known(name, kind === "function" ? "procedure" : "function")) {
      const [actual, form] =
        kind === "function" ? ["procedure", `${name}, ...`] : ["function", `result = ${name}(...)`];
      return new UserError(`${name} is a ${actual}, not a ${kind}.`, `Write ${form}`);
    }
    const commands = this.runtime.context.commands.all().filter((command) => (command.kind ?? "procedure") === kind);
    const similar = didYouMean(name, [...commands.map((command) => command.name), ...this.builtins.names(kind)]);
    const problem = `Unknown ${kind === "function" ? "function or array" : kind} ${name}.`;
    const file = this.fileOf(name);
    if (file) return new UserError(problem, `${similar}${file} does not define it.`);
    const other = fileDefining(name, kind, this.runtime.searchPath);
    const remedy = other
      ? `${other} defines it, but as in IDL only ${name}.pro, in lower case, is found by itself. First type .compile ${other}`
      : `${similar}It is not built in, and there is no ${name}.pro here or on !path.`;
    return new UserError(problem, remedy);
  }

  /** Where a routine would be loaded from. */
  fileOf(name: string): string | undefined {
    return /^[\w$]+$/.test(name) ? findOnPath([`${name.toLowerCase()}.pro`], this.runtime.searchPath) : undefined;
  }

  /** The file that `@name` or `.compile name` means. */
  requireFile(name: string): string {
    const expanded = expandFileName(name);
    const file = findOnPath(
      /\.pro$/i.test(expanded) ? [expanded] : [`${expanded}.pro`, expanded],
      this.runtime.searchPath,
    );
    if (file === undefined)
      throw new UserError(
        `Cannot find the file ${name}.`,
        "It is looked for here, then on !path: $GBT_PATH, ~/gbtidlpro and $IDL_PATH.",
      );
    return file;
  }

  /** Compiles name.pro, if there is one. */
  load(name: string): boolean {
    const file = this.fileOf(name);
    if (file !== undefined) this.compile(file);
    return file !== undefined;
  }

  /** Defines the routines of a file and of those that it includes, and runs nothing. */
  compile(file: string, seen = new Set<string>()): void {
    seen.add(path.resolve(file));
    for (const statement of this.define(readSource(file))) {
      const included = statement.kind === "include" ? this.requireFile(statement.file) : undefined;
      if (included !== undefined && !seen.has(path.resolve(included))) this.compile(included, seen);
    }
  }

  /** Defines all the routines of a text, or none, and returns its main-level statements. */
  define(source: Source, { routines, main } = parseProgram(source)): Block {
    for (const routine of routines.map((definition) => new UserRoutine(this.runtime, definition, source))) {
      if (routine.name.includes("::")) {
        this.methods.set(`${routine.kind} ${routine.name}`, routine);
        continue;
      }
      const command = commandFor(this.runtime, routine);
      this.callees.set(command, routine);
      this.runtime.context.commands.add(source.file === undefined ? "idl" : path.resolve(source.file), command);
    }
    return main;
  }
}
