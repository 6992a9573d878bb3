import { builtinModules, createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { isCommand } from "../../commands/command";
import type { CommandContext } from "../../commands/invoke";
import { didYouMean } from "../../support/names";
import { UserError } from "../../support/user-error";
import type { Variables } from "../../workspace/results";
import { BROKEN_PIPE_STATUS } from "../descriptors";
import { interruptibly, runSteps, type Steps } from "../interrupt";
import { compileEntry } from "./compile-entry";
import { installGlobals, type Procedures } from "./globals";
import { checkHabits } from "./habits/checks";
import { habitGuards } from "./habits/guards";
import type { KnownNames } from "./habits/nodes";
import { UserModules } from "./modules";
import type { ParsedEntry } from "./parse-entry";
import { AWAIT_HELPERS } from "./source-edits";

/** Deep enough to reach the user's own line from inside a command. */
const STACK_DEPTH = 100;

/** Runs TypeScript entries and files. Making one puts the procedures and the library on the global object. */
export class TypeScriptRuntime {
  readonly modules: UserModules;
  /** Names declared in TypeScript, to which assignments are TypeScript too. */
  readonly declared = new Set<string>();
  private readonly assigned = new Set<string>();
  private readonly procs: Procedures;
  private readonly scope: Record<string, unknown>;

  constructor(
    private readonly context: CommandContext,
    private readonly variables: Variables,
    library: object,
  ) {
    this.modules = new UserModules(refusingProcedures(library, context));
    this.scope = this.createScope();
    this.procs = installGlobals(context, library, interruptibly);
  }

  load(file: string): Steps<object> {
    prepareProcess();
    return this.modules.load(file);
  }

  /**
   * Returns the value of the last expression, and the name that it called. With `builtinFunction`, which
   * supplies IDL's functions, the entry is guarded against habits from IDL and Python.
   */
  async run(
    entry: ParsedEntry,
    builtinFunction?: (name: string) => unknown,
  ): Promise<{ value: unknown; finalCall?: string }> {
    prepareProcess();
    const { workspace } = this.context;
    const known = this.knownNames();
    const guards = builtinFunction && habitGuards(workspace, builtinFunction);
    if (guards) checkHabits(entry, known, (message) => workspace.console.warn(message));
    const { generator, declared, assigned, finalCall } = compileEntry(entry, known, guards !== undefined);
    for (const name of [...declared, ...assigned]) this.assigned.add(name);
    const helpers = this.helpers();
    const make = vm.compileFunction(`with ($scope) return ${generator}`, Object.keys(helpers), { filename: "prompt" });
    try {
      const [value] = (await runSteps<unknown[] | undefined>(make(...Object.values(helpers))(guards))) ?? [];
      const commands = [value, ...declared.map((name) => this.scope[name])].filter(isCommand);
      for (const command of commands) this.context.commands.add("prompt", command);
      return { value: isCommand(value) ? undefined : value, finalCall };
    } catch (error) {
      throw this.explained(error);
    } finally {
      for (const name of declared) if (this.variables.has(name)) this.declared.add(name);
    }
  }

  /** What a name means in an entry, without calling anything. */
  lookUp(name: string): unknown {
    return name in this.scope ? this.scope[name] : Reflect.get(globalThis, name);
  }

  names(): string[] {
    return [...this.variables.names(), ...Object.getOwnPropertyNames(globalThis)];
  }

  private knownNames(): KnownNames {
    const { variables, context } = this;
    return {
      isCommand: (name) => Object.hasOwn(this.procs, name),
      isProcedure: (name) =>
        !variables.has(name) && Object.hasOwn(this.procs, name) && !!context.commands.find(name, "procedure"),
      isVariable: (name) => variables.has(name),
      isDeclaredInTypeScript: (name) => this.declared.has(name),
    };
  }

  private explained(error: unknown): unknown {
    const name = error instanceof ReferenceError ? /^(\S+) is not defined$/.exec(error.message)?.[1] : undefined;
    if (name === undefined || this.modules.placeOf(error)) return error;
    if (/^(quit|q|bye)$/i.test(name))
      return new UserError(`There is no procedure named ${name}.`, "Type exit to leave.");
    const known = [...this.variables.names(), ...Object.keys(this.procs)];
    const remedy = `${didYouMean(name, known) || didYouMean(name, this.names())}Type help for the list of commands.`;
    return new UserError(`There is no procedure or variable named ${name}.`, remedy);
  }

  private helpers() {
    const require = this.modules.requireFrom(path.resolve("prompt"));
    const $namespace = (specifier: string) => {
      const module = require(specifier) as object;
      return "default" in Object(module) ? module : { ...module, default: module };
    };
    return {
      ...AWAIT_HELPERS,
      require,
      $namespace,
      $import: async (specifier: string) => $namespace(specifier),
      // A variable hides a procedure's name, but not from a call.
      $callable: (value: unknown, name: string) => (typeof value === "function" ? value : this.procs[name]),
      $scope: this.scope,
    };
  }

  /** Variables stay off the global object, so that none can displace a procedure that a loaded file calls. */
  private createScope(): Record<string, unknown> {
    const { variables, assigned } = this;
    // As in Node's own REPL, `fs` and the like need no import.
    const isNodeModule = (name: string) => !(name in globalThis) && builtinModules.includes(name);
    return new Proxy<Record<string, unknown>>(
      {},
      {
        has: (_, name) => typeof name === "string" && (variables.has(name) || assigned.has(name) || isNodeModule(name)),
        get(_, name) {
          if (typeof name !== "string") return undefined;
          if (variables.has(name)) return variables.get(name);
          return isNodeModule(name) ? createRequire(__filename)(name) : Reflect.get(globalThis, name);
        },
        set(_, name, value) {
          variables.set(String(name), value);
          return true;
        },
      },
    );
  }
}

/** The library, which explains itself to a file that imports a procedure from it. */
function refusingProcedures(library: object, { commands }: CommandContext): object {
  return new Proxy(library, {
    get(target, name) {
      if (name in target || typeof name !== "string" || !commands.find(name)) return Reflect.get(target, name);
      throw new UserError(
        `${name} is a procedure, which "gbt" does not export.`,
        "Take it out of the import; it is global.",
      );
    },
  });
}

/** Left until TypeScript is used, because opening Node's streams slows the start. */
function prepareProcess(): void {
  if (Error.stackTraceLimit >= STACK_DEPTH) return;
  Error.stackTraceLimit = STACK_DEPTH;
  [process.stdout, process.stderr].forEach(keepInOrder);
}

/** Node writes to a pipe later, so `console.log` would fall behind our own output and be cut short at exit. */
function keepInOrder(stream: NodeJS.WriteStream): void {
  (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
  stream.on("error", () => process.exit(BROKEN_PIPE_STATUS));
}
