import { inspect } from "node:util";
import { UserError } from "../../support/user-error";
import type { Dynamic } from "../remote";
import { resultOf, type Outcome } from "./connection";

/** The place of a queued call's result. Awaiting it sends the queue. */
export class Future implements PromiseLike<Dynamic> {
  /** @internal */
  outcome?: Outcome;
  /** @internal Whether its failure has been raised or looked at, so that the context need not raise it again. */
  seen = false;

  /** @internal */
  constructor(
    private readonly method: string,
    private readonly sendQueue: () => Promise<void>,
  ) {}

  /** Whether the call has its result or its error. */
  done(): boolean {
    return this.outcome !== undefined;
  }

  /** Returns the call's value. It throws if the call failed, or has not been answered yet. */
  result(): Dynamic {
    return resultOf(this.settled());
  }

  /** Returns the call's error, or null if it succeeded. It throws if the call has not been answered yet. */
  exception(): Error | null {
    return this.settled().error ?? null;
  }

  /** Lets the future be awaited, which sends the queue if that has not gone yet. */
  then<A = Dynamic, B = never>(
    onResult?: ((value: Dynamic) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    // Sending waits a turn, so that Promise.all over many futures makes one request.
    return Promise.resolve()
      .then(() => (this.done() ? undefined : this.sendQueue()))
      .then(() => this.result())
      .then(onResult, onError);
  }

  /** @internal */
  [inspect.custom](): string {
    const { outcome } = this;
    return `Future(${this.method}: ${!outcome ? "pending" : outcome.error ? "failed" : inspect(outcome.result)})`;
  }

  private settled(): Outcome {
    if (!this.outcome) {
      throw new UserError(`${this.method} has no result yet.`, "Await the future, or the context's flush or end.");
    }
    this.seen = true;
    return this.outcome;
  }
}
