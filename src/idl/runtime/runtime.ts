import type { CommandContext } from "../../commands/invoke";
import { withCleanup } from "../../support/cleanup";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../../workspace/console";
import { FileUnits } from "../system/file-units";
import { GuideError, InputOutputError, ReturnToPrompt } from "../errors";
import { Source } from "../source";
import type { Block, Program } from "../syntax/tree";
import { listenForFaults, type Fault } from "../values/faults";
import type { Structure, Variable } from "../values/values";
import type { Builtins, Callee } from "./frames/callee";
import { Compiler } from "./compile/compiler";
import { Frame } from "./frames/frame";
import { readSource, Routines } from "./routines";
import { startingSearchPath } from "../system/search-path";
import { andThen, Suspension, type Eventually, type Settled } from "./frames/signals";
import { compileBody } from "./compile/statements";
import { SystemVariables } from "../system/system-variables";
import { TopLevelVariables } from "./frames/top-level-variables";

const MAX_CHAIN_SHOWN = 10;

/** The parts that use a runtime, and so are handed to it. */
interface Services {
  builtinsFor(runtime: Runtime): Builtins;
  /** Why a user's file cannot replace our routine of its name; undefined if it can. */
  objectionTo(runtime: Runtime, file: string, ours: Callee): string | undefined;
}

/** The state of the language in one session. */
export class Runtime {
  readonly variables = new TopLevelVariables();
  readonly commons = new Map<string, Variable[]>();
  readonly structures = new Map<string, Structure>();
  /** For each named structure, those that it inherits. */
  readonly superclasses = new Map<string, readonly string[]>();
  readonly units = new FileUnits();
  readonly builtins: Builtins;
  readonly routines: Routines;
  readonly console: WorkspaceConsole;
  /** The main level, when nothing runs. */
  readonly root: Frame;
  /** The innermost frame. An error leaves it in place, which is how the error is located. */
  frame: Frame;
  /** Failed commands that a program carried on past without taking their outcome. */
  failureCount = 0;
  /** When `tic` was last called. */
  ticSeconds: number | undefined;
  private systemVariables: SystemVariables | undefined;
  private readonly warned = new Set<string>();

  constructor(
    readonly context: CommandContext,
    readonly args: readonly string[],
    readonly services: Services,
  ) {
    this.console = context.workspace.console;
    this.builtins = services.builtinsFor(this);
    this.routines = new Routines(this, this.builtins);
    this.frame = this.root = new Frame(this.variables.scope, this.variables.cells, new Source(""), undefined, false);
  }

  /** Made on first use, to keep start-up short. */
  get system(): SystemVariables {
    return (this.systemVariables ??= new SystemVariables(this.context.workspace.g, this.builtins));
  }

  /** A runtime in which files can be compiled without a trace. It starts with our path, blocks and system variables. */
  scratchCopy(): Runtime {
    const copy = new Runtime(this.context, [], this.services);
    for (const [name, block] of this.commons) copy.commons.set(name, block);
    copy.systemVariables = this.systemVariables?.copy();
    return copy;
  }

  /** `!path`. */
  get searchPath(): string {
    return (this.systemVariables?.read("path") as string | undefined) ?? startingSearchPath();
  }

  /** Runs statements among the variables of a frame. `prepare` may pin some of their expressions first. */
  runBlock(
    source: Source,
    block: Block,
    owner = this.frame,
    prepare?: (compiler: Compiler) => void,
  ): Eventually<undefined> {
    const { scope, variables, carriesOn, argumentCount, passed } = owner;
    const compiler = new Compiler(this, scope, source);
    prepare?.(compiler);
    const run = compileBody(compiler, block);
    const caller = this.frame;
    const frame = new Frame(scope, scope.fill(variables), source, caller, carriesOn || source.file !== undefined);
    this.frame = Object.assign(frame, { argumentCount, passed });
    return andThen(run(frame), () => void (this.frame = caller));
  }

  runFile(source: Source, owner = this.frame, program?: Program): Eventually<undefined> {
    const main = this.routines.define(source, program);
    // Command files often open with retall, to start from a clean state.
    const opensWithRetall = main[0]?.kind === "procedure" && main[0].name === "retall";
    return this.runBlock(source, opensWithRetall ? main.slice(1) : main, owner);
  }

  /** `@name`. */
  include(name: string): Eventually<undefined> {
    return this.runFile(readSource(this.routines.requireFile(name)));
  }

  /** `.compile`, and `.run`, which also runs the main program of the last file. */
  compileFiles(names: readonly string[], { run }: { run: boolean }): Eventually<undefined> {
    const files = names.map((name) => this.routines.requireFile(name));
    for (const file of run ? files.slice(0, -1) : files) this.routines.compile(file);
    return run ? this.runFile(readSource(files[files.length - 1])) : undefined;
  }

  /** Every way into the language comes through here. Errors leave it with their place, and `retall` as undefined. */
  *drive<T>(start: () => Eventually<T>): Generator<Promise<unknown>, T | undefined, unknown> {
    let inner: Frame | undefined;
    const step = (work: () => Eventually<T>) => {
      const outer = this.frame;
      this.frame = inner ?? outer;
      listenForFaults((fault, message) => this.fault(fault, message));
      const leave = () => ([inner, this.frame] = [this.frame, outer]);
      return withCleanup(leave, () => {
        try {
          return work();
        } catch (error) {
          if (error instanceof ReturnToPrompt && outer === this.root) return undefined;
          throw this.located(error);
        }
      });
    };
    if (this.frame === this.root) this.warned.clear();
    let outcome = step(start);
    while (outcome instanceof Suspension) {
      const { promise, resume } = outcome;
      const settled = yield* settle(promise);
      outcome = step(() => resume(settled));
    }
    return outcome;
  }

  /** The result, or a promise of it if the work has to wait. */
  callFromTypeScript<T>(start: () => Eventually<T>): unknown {
    const run = this.drive(start);
    const follow = ({ done, value }: ReturnType<typeof run.next>): unknown =>
      done
        ? value
        : value.then(
            (result) => follow(run.next(result)),
            (error: unknown) => follow(run.throw(error)),
          );
    return follow(run.next());
  }

  reportFailure(error: UserError, { taken }: { taken: boolean }): void {
    const { message, remedy } = this.located(error) as UserError;
    this.console.warn(`${message} ${taken ? error.remedy : remedy}`);
    if (!taken) this.failureCount++;
  }

  /** Once for each line, however often a loop comes by. */
  warnOnce(message: string, topic = message): void {
    const { source, line } = this.frame;
    const place = source.file === undefined ? "" : `${source.place(line)}: `;
    const key = place + topic;
    if (!this.warned.has(key)) this.console.warn(`${place}${message}.`);
    this.warned.add(key);
  }

  private fault(fault: Fault, message: string): void {
    if (fault === "conversion" && this.frame.ioErrorLabel !== undefined)
      throw new InputOutputError(`${message}.`, "Check the text.");
    this.warnOnce(fault === "conversion" ? `${message}; 0 is used` : message, fault);
  }

  private located(thrown: unknown): unknown {
    const isExhaustion =
      (thrown as Error | undefined)?.name === "RangeError" &&
      /call stack|string length|allocation/i.test((thrown as Error).message);
    const error = isExhaustion
      ? new UserError(
          `The program ran out of room: ${(thrown as Error).message}.`,
          "Use less nesting or smaller values.",
        )
      : thrown;
    if (!(error instanceof UserError) || error instanceof GuideError || !this.frame.carriesOn) return error;
    return new GuideError(error.message, error.remedy, this.frame.source, this.frame.line, callChain(this.frame));
  }
}

function* settle(promise: Promise<unknown>): Generator<Promise<unknown>, Settled, unknown> {
  try {
    const result = yield promise;
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

function callChain(innermost: Frame): string[] {
  const chain: string[] = [];
  for (let frame = innermost; frame.caller; frame = frame.caller) {
    const { scope, source, caller } = frame;
    const name = scope === caller.scope && caller.variables === frame.variables ? source.file : scope.routine?.name;
    if (name !== undefined && caller.caller) chain.push(`in ${name}, called from ${caller.source.place(caller.line)}`);
    else if (scope.routine && name !== undefined) chain.push(`in ${name}`);
  }
  return chain.length > MAX_CHAIN_SHOWN ? [...chain.slice(0, MAX_CHAIN_SHOWN - 2), "...", ...chain.slice(-1)] : chain;
}
