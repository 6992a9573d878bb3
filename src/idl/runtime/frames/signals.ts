// How a statement ends, when it does not simply lead to the next.
import type { Frame } from "./frame";

export const BREAK = Symbol("break");
export const CONTINUE = Symbol("continue");
export const RETURN = Symbol("return");

export class Jump {
  constructor(readonly label: string) {}
}

/** Gives the value of a promise that has settled, or throws its error. */
export type Settled = () => unknown;

/** A command returned a promise. Each statement on the way out adds what it still has to do to `resume`. */
export class Suspension<T> {
  constructor(
    readonly promise: Promise<unknown>,
    readonly resume: (settled: Settled) => Eventually<T>,
  ) {}
}

export type Eventually<T> = T | Suspension<T>;

/** Calls `next` now, or after the wait. */
export function andThen<A, B>(outcome: Eventually<A>, next: (value: A) => Eventually<B>): Eventually<B> {
  if (!(outcome instanceof Suspension)) return next(outcome);
  return new Suspension(outcome.promise, (settled) => andThen(outcome.resume(settled), next));
}

export type Ending = undefined | typeof BREAK | typeof CONTINUE | typeof RETURN | Jump;
export type Signal = Eventually<Ending>;
export type Execute = (frame: Frame) => Signal;

export interface Compiled {
  readonly run: Execute;
  /** For each label inside the statement, how to run it from there. */
  readonly entries?: ReadonlyMap<string, Execute>;
}
