// Ctrl-C only stops the prompt from waiting for a promise. Hardware work watches for it here, so that nothing that the
// user has cancelled goes out later.
import { AsyncLocalStorage } from "node:async_hooks";
import { UserError } from "../support/user-error";

/** It is no PlayerError or TuberError, so that it ends the caller's work and is not listed as one device's failure. */
export class Interrupted extends UserError {
  constructor(remedy = "What had been sent still runs, and so does a scan that has started.") {
    super("Interrupted.", remedy);
  }
}

/** `abandoned` means that the shell has given up the statement, so that nobody wants even the replies that are due. */
type Reaction = (abandoned: boolean) => void;

const reactions = new Set<Reaction>();
const background = new AsyncLocalStorage<true>();
let listening = false;

/** Runs work that Ctrl-C does not concern, such as a watchdog's. */
export function inBackground<T>(work: () => T): T {
  return background.run(true, work);
}

/** Reacts to every Ctrl-C until the returned function is called. */
export function watchForInterrupt(react: Reaction): () => void {
  if (background.getStore()) return () => undefined;
  reactions.add(react);
  // Node drops the handler of a listener that is added while the prompt runs a line, so this waits for the line to yield.
  void Promise.resolve().then(listenWhileWatched);
  return () => {
    reactions.delete(react);
    listenWhileWatched();
  };
}

/** The shell calls this when Ctrl-C ends a statement. No SIGINT listener hears of one that stops a computation. */
export function abandonHardwareWork(): void {
  for (const react of [...reactions]) react(true);
}

function listenWhileWatched(): void {
  if (listening === reactions.size > 0) return;
  listening = !listening;
  // It comes first, so that the calls with which a program's own handler cleans up are not dropped.
  if (listening) process.prependListener("SIGINT", onSigint);
  else process.off("SIGINT", onSigint);
}

function onSigint(): void {
  if (process.listenerCount("SIGINT") > 1) return [...reactions].forEach((react) => react(false));
  // A program with no handler of its own must still end.
  process.off("SIGINT", onSigint).kill(process.pid, "SIGINT");
}

/** Work of several steps calls `checkpoint` between them, which throws after a Ctrl-C. */
export async function endingAtInterrupt<T>(work: (checkpoint: () => void) => Promise<T>): Promise<T> {
  let interrupted = false;
  const stopWatching = watchForInterrupt(() => (interrupted = true));
  try {
    return await work(() => {
      if (interrupted) throw new Interrupted();
    });
  } finally {
    stopWatching();
  }
}
