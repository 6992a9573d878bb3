import { UserError } from "../../../support/user-error";
import { GuideError, InputOutputError } from "../../errors";
import { long } from "../../values/values";
import type { Frame } from "../frames/frame";
import type { Runtime } from "../runtime";
import { Jump, Suspension, type Compiled, type Execute, type Signal } from "../frames/signals";

const proceed: Execute = () => undefined;

/** A statement that does nothing but can be jumped to. */
export function labelled(label: string, run = proceed): Compiled {
  return { run, entries: new Map([[label, proceed]]) };
}

/** Statements in order. A block takes the jumps, and the errors of `catch` and `on_ioerror`, that lead to its labels. */
export function sequence(runtime: Runtime, statements: readonly Compiled[], lines: readonly number[]): Compiled {
  const runs = statements.map(({ run }) => run);
  const targets = new Map(
    statements.flatMap(({ entries = [] }, index) =>
      [...entries].map(([label, enter]) => [label, { index, enter }] as const),
    ),
  );

  /** `outcome` is that of the statement before `next`. */
  function runFrom(frame: Frame, next: number, outcome: Signal): Signal {
    let index = next;
    let signal: Signal = outcome;
    for (;;) {
      while (signal === undefined && index < runs.length) {
        frame.line = lines[index];
        signal = runs[index++](frame);
      }
      if (signal instanceof Suspension) return suspended(frame, index, signal);
      const target = signal instanceof Jump ? targets.get(signal.label) : undefined;
      if (!target) return signal;
      index = target.index + 1;
      signal = target.enter(frame);
    }
  }

  function suspended(frame: Frame, next: number, { promise, resume }: Extract<Signal, Suspension<unknown>>): Signal {
    return new Suspension(promise, (settled) => guarded(frame, next, () => resume(settled)));
  }

  function guarded(frame: Frame, next: number, start: Execute): Signal {
    for (let begin = start; ;) {
      try {
        return runFrom(frame, next, begin(frame));
      } catch (error) {
        const jump = recovery(runtime, frame, error, targets);
        begin = () => jump;
      }
    }
  }

  if (targets.size === 0) return { run: (frame) => runFrom(frame, 0, undefined) };
  const entries = new Map(
    [...targets.keys()].map((label) => [label, (frame: Frame) => guarded(frame, 0, () => new Jump(label))]),
  );
  return { run: (frame) => guarded(frame, 0, proceed), entries };
}

/** The jump that an error leads to; without one, the error goes on. */
function recovery(runtime: Runtime, frame: Frame, error: unknown, labels: ReadonlyMap<string, unknown>): Jump {
  const { catcher, ioErrorLabel } = frame;
  const isForIo = error instanceof InputOutputError && ioErrorLabel !== undefined && runtime.frame === frame;
  const label = isForIo ? ioErrorLabel : catcher?.label;
  if (!(error instanceof UserError) || label === undefined || !labels.has(label)) throw error;
  runtime.frame = frame;
  runtime.system.recordError(error instanceof GuideError ? error.problem : error.message);
  if (!isForIo && catcher) catcher.variable.value = long(-1);
  return new Jump(label);
}
