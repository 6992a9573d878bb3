import util from "node:util";
import vm from "node:vm";
import { abandonHardwareWork } from "../hardware/interruption";
import { runSkippedCleanups } from "../support/cleanup";
import { errorCode } from "../support/file-errors";
import { UserError } from "../support/user-error";

/** The user pressed Ctrl-C. */
export class Interruption extends Error {
  override readonly name = "Interruption";
}

/** Work that pauses by yielding a promise, and is resumed with its outcome. Any other yielded value comes back at once. */
export type Steps<T> = Generator<unknown, T, unknown> | AsyncGenerator<unknown, T, unknown>;

const WORK = Symbol.for("gbt.interruptibleWork");
let workCaller: vm.Script | undefined;
let watching = false;

/** Runs synchronous work that Ctrl-C may stop at any point, with an Interruption. */
export function interruptibly<T>(work: () => T): T {
  if (watching) return work();
  workCaller ??= new vm.Script(`globalThis[Symbol.for("${WORK.description}")]()`);
  Object.defineProperty(globalThis, WORK, { value: work, configurable: true });
  watching = true;
  try {
    return workCaller.runInThisContext({ breakOnSigint: true, displayErrors: false }) as T;
  } catch (error) {
    if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    runSkippedCleanups();
    forgetHalfLoadedPackages();
    abandonHardwareWork();
    throw new Interruption();
  } finally {
    watching = false;
  }
}

/** Node would otherwise go on giving out whatever such a package had exported so far. */
function forgetHalfLoadedPackages(): void {
  for (const [file, module] of Object.entries(require.cache))
    if (!module?.loaded) Reflect.deleteProperty(require.cache, file);
}

/** Runs steps to their end. Ctrl-C stops them while they compute or wait, and they are never resumed. */
export async function runSteps<T>(steps: Steps<T>): Promise<T> {
  let resume = () => steps.next();
  for (;;) {
    const pending = interruptibly(() => advanceToPromise(steps, resume()));
    const step = util.types.isPromise(pending)
      ? await awaitInterruptibly(pending)
      : (pending as IteratorResult<unknown, T>);
    if (step.done) return step.value;
    const [outcome] = await awaitInterruptibly(Promise.allSettled([step.value]));
    resume = () => (outcome.status === "fulfilled" ? steps.next(outcome.value) : steps.throw(outcome.reason));
  }
}

function advanceToPromise<T>(steps: Steps<T>, first: ReturnType<Steps<T>["next"]>): typeof first {
  let step = first;
  while ("done" in step && !step.done && !util.types.isPromise(step.value)) step = steps.next(step.value);
  return step;
}

export async function awaitInterruptibly<T>(promise: Promise<T>): Promise<T> {
  let abandon: (reason: Error) => void;
  const onSigint = () => {
    abandon(new Interruption());
    abandonHardwareWork();
  };
  const onIdle = () => abandon(new UserError("The awaited promise can never settle.", "Check what should resolve it."));
  process.on("SIGINT", onSigint).on("beforeExit", onIdle);
  try {
    return await Promise.race([promise, new Promise<never>((_, reject) => (abandon = reject))]);
  } finally {
    process.off("SIGINT", onSigint).off("beforeExit", onIdle);
  }
}
