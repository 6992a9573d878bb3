import type { CommandKind } from "../commands/command";
import type { CommandContext } from "../commands/invoke";
import { allBuiltins, builtinsFor, indexOfRoutines, type RoutineIndex } from "./routine-table";
import { checkFiles, objectionTo } from "./check/checker";
import type { Problem } from "./check/findings";
import { builtinFunction, calculate } from "./prompt/calculator";
import { adviceOnCalling } from "./prompt/calling-advice";
import { isCalculation, isGuide } from "./prompt/classify";
import { Habits } from "./prompt/habits";
import { Compiler } from "./runtime/compile/compiler";
import { Frame, Scope } from "./runtime/frames/frame";
import { readSource } from "./runtime/routines";
import { Runtime } from "./runtime/runtime";
import type { Eventually } from "./runtime/frames/signals";
import type { TopLevelVariables } from "./runtime/frames/top-level-variables";
import {
  batchEntries,
  isIncomplete,
  parseLoneExpression,
  parseProgram,
  tryToParse,
  tryToParseExpression,
} from "./syntax/parser";
import { Source } from "./source";
import type { Block } from "./syntax/tree";
import { fromHost, toHost } from "./values/host";
import { Variable } from "./values/values";

export { ExitRequest, GuideError } from "./errors";
export { gbtidlFile } from "./system/gbtidl-home";

/**
 * Step it with `next`. A promise that it yields is a command's: await it, and give the outcome to `next` or `throw`.
 * `failed` says that a program carried on past a failed command, which has been reported.
 */
export type GuideRun = Generator<Promise<unknown>, { failed: boolean }, unknown>;

interface GuideOptions {
  /** What `command_line_args` returns. */
  readonly args?: readonly string[];
  /** A stored index spares loading every built-in routine to find one. */
  readonly routineIndex?: () => RoutineIndex;
}

/** The GUIDE language of one session. */
export class Guide {
  private readonly runtime: Runtime;
  private madeHabits: Habits | undefined;

  constructor(context: CommandContext, { args = [], routineIndex = indexOfRoutines }: GuideOptions = {}) {
    this.runtime = new Runtime(context, args, {
      builtinsFor: (runtime) => builtinsFor(runtime, routineIndex),
      objectionTo: (runtime, file, ours) => objectionTo(runtime, file, ours),
    });
  }

  get variables(): TopLevelVariables {
    return this.runtime.variables;
  }

  /** `!path`. */
  get searchPath(): string {
    return this.runtime.searchPath;
  }

  /** How many failed commands programs have carried on past without taking the outcome. */
  get failureCount(): number {
    return this.runtime.failureCount;
  }

  /** Whether a line typed at the prompt is GUIDE and not TypeScript. */
  claims(text: string, isDeclaredInTypeScript: (name: string) => boolean = () => false): boolean {
    return isGuide(this.runtime, text, isDeclaredInTypeScript);
  }

  /** Whether a line that GUIDE does not claim is an expression for `calculate`. */
  calculates(text: string, isDeclaredInTypeScript: (name: string) => boolean): boolean {
    return isCalculation(this.runtime, text, isDeclaredInTypeScript);
  }

  /** The value of a lone expression in IDL's notation, worked out in double precision. */
  calculate(text: string): unknown {
    this.variables.settle();
    return calculate(this.runtime, this.habits, text);
  }

  /** One of IDL's functions for TypeScript to call; undefined if there is none of that name. */
  builtinFunction(name: string): ((...given: unknown[]) => unknown) | undefined {
    return builtinFunction(this.runtime, name);
  }

  /** Whether the text ends inside a block or with `$`. */
  isIncomplete(text: string): boolean {
    return isIncomplete(text);
  }

  /** Runs typed text at the main level. A lone expression is printed. `watched` adds warnings for Python's habits. */
  runLine(text: string, { watched = false } = {}): GuideRun {
    const { runtime } = this;
    const source = new Source(text);
    return this.run(() => {
      const lone = tryToParse(text) === undefined ? tryToParseExpression(text) : undefined;
      const block: Block = lone
        ? [{ kind: "procedure", name: "print", args: [lone], keywords: [], line: 1 }]
        : runtime.routines.define(source);
      return runtime.runBlock(source, block, runtime.root, (compiler) => {
        if (watched) this.habits.watch(compiler, block, lone);
      });
    });
  }

  /** Defines the routines of a .pro file and runs its main-level statements. A job that has none says how to call them. */
  runScript(file: string, { isWholeJob = false } = {}): GuideRun {
    return this.run(() => {
      const source = readSource(file);
      const program = parseProgram(source);
      const advice = isWholeJob ? adviceOnCalling(file, program) : undefined;
      if (advice !== undefined) this.runtime.console.note(advice);
      return this.runtime.runFile(source, this.runtime.root, program);
    });
  }

  /** One run for each entry of a start-up file, so that a failure stops only itself and is not held against the job. */
  *startupRuns(file: string): Generator<GuideRun> {
    const { runtime, failureCount } = this;
    for (const entry of batchEntries(readSource(file))) {
      yield this.run(() => runtime.runBlock(entry, runtime.routines.define(entry), runtime.root));
      runtime.failureCount = failureCount;
    }
  }

  /** The value of an expression, which sees `locals` and then the top-level variables. */
  evaluate(text: string, locals: Readonly<Record<string, unknown>> = {}): unknown {
    const { runtime, variables } = this;
    const [source, scope] = [new Source(text), new Scope()];
    const given = new Map(Object.entries(locals).map(([name, value]) => [name.toLowerCase(), value]));
    return runtime.callFromTypeScript(() => {
      const evaluate = new Compiler(runtime, scope, source).owned(parseLoneExpression(source));
      const cells = scope.names.map(
        (name) => new Variable(name, given.has(name) ? fromHost(given.get(name)) : variables.guideValue(name)),
      );
      runtime.frame = new Frame(scope, cells, source, runtime.frame, false);
      return toHost(evaluate(runtime.frame));
    });
  }

  /** Compiles the name.pro that a call of that name would load, here or on the path, if there is one. */
  autoload(name: string): void {
    const { routines } = this.runtime;
    if (!routines.inForce(name, "procedure") && !routines.inForce(name, "function")) routines.load(name);
  }

  checkFiles(files: readonly string[]): Problem[] {
    return checkFiles(this.runtime, files);
  }

  builtins(): { name: string; kind: CommandKind; keywords: readonly string[]; signature: string }[] {
    return allBuiltins();
  }

  /** Made on first use, to keep start-up short. */
  private get habits(): Habits {
    return (this.madeHabits ??= new Habits(this.runtime));
  }

  private *run(start: () => Eventually<undefined>): GuideRun {
    const failuresBefore = this.failureCount;
    this.variables.settle();
    yield* this.runtime.drive(start);
    return { failed: this.failureCount > failuresBefore };
  }
}
