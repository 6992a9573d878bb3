import { asToggle, checkedOptions } from "../../support/arguments";
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";
import { endingAtInterrupt } from "../interruption";
import type { Dynamic, RemoteKeywords } from "../remote";
import type { TuberClient } from "./client";
import type { TuberRequest } from "./connection";
import { Future } from "./future";
import { TuberError } from "./http";
import { TuberView, type Nested } from "./view";

/** Any method of the board, queued: each call gives a Future. */
export interface TuberContext {
  /** Sends the queue as one request. Gives the results since the last flush, or throws the first error. */
  flush(options?: { readonly return_exceptions?: boolean }): Promise<Dynamic[]>;
  readonly [name: string]: Dynamic;
}

/** A function that queues calls on a context. They are sent as one request when it ends. */
export type TuberContextBody = (context: TuberContext) => unknown;

/** The ways to call `tuber_context`: with a body, with keywords and a body, or with no body, to flush by hand. */
export interface OpenTuberContext {
  /** Runs the body, then flushes. Gives the results of its calls. */
  (body: TuberContextBody): Promise<Dynamic[]>;
  /** The keywords are added to every call, apart from `return_exceptions`. */
  (keywords: RemoteKeywords, body: TuberContextBody): Promise<Dynamic[]>;
  /** A context to be flushed by hand, or by `await using`. */
  (keywords?: RemoteKeywords): TuberContext;
}

class CallBatch {
  private unsent: { request: TuberRequest; future: Future }[] = [];
  private sinceFlush: Future[] = [];
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly client: TuberClient,
    private readonly returnExceptions: boolean,
  ) {}

  /** Throws if the context's function has been interrupted, so that it sends nothing more. */
  checkpoint?: () => void;

  add(request: TuberRequest): Future {
    const future = new Future(request.label, () => this.send(this.returnExceptions));
    this.unsent.push({ request, future });
    this.sinceFlush.push(future);
    return future;
  }

  async flush(returnExceptions = this.returnExceptions): Promise<unknown[]> {
    const futures = this.sinceFlush.splice(0);
    await this.send(returnExceptions);
    if (!returnExceptions) futures.find(({ outcome, seen }) => outcome?.error && !seen)?.result();
    return futures.map((future) => future.exception() ?? future.result());
  }

  /** Half a set-up is worse than none, so what a failed body had queued stays unsent. */
  abandon(): void {
    const error = new TuberError("The call was not sent, because its context ended in an error.");
    for (const { future } of this.unsent.splice(0)) future.outcome = { error };
  }

  /** Settles once every call made so far has its outcome. */
  private async send(continueOnError: boolean): Promise<void> {
    this.checkpoint?.();
    const calls = this.unsent.splice(0);
    if (calls.length === 0) return this.sending;
    const requests = calls.map(({ request }) => request);
    const sent = this.client.send(requests, continueOnError).then(
      (outcomes) => calls.forEach(({ future }, index) => (future.outcome = outcomes[index])),
      (error: UserError) => {
        for (const { future } of calls) future.outcome = { error: new TuberError(error.message, error.remedy) };
        throw error;
      },
    );
    // A Ctrl-C fails this flush, but leaves the context fit for the next.
    const earlier = this.sending;
    this.sending = Promise.allSettled([earlier, sent]).then(() => undefined);
    return Promise.all([earlier, sent]).then(() => undefined);
  }
}

export function openContext(
  client: TuberClient,
  fixed: RemoteKeywords,
  given: readonly unknown[],
  nested?: Nested,
): Dynamic {
  const body = given.find((argument): argument is TuberContextBody => typeof argument === "function");
  const options = given.find(isPlainObject);
  if (given.some((argument) => argument !== body && argument !== options)) {
    throw new UserError("tuber_context takes keywords and a function.", "Write tuber_context((ctx) => { ... }).");
  }
  const { return_exceptions, ...keywords } = options ?? {};
  const batch = new CallBatch(client, Boolean(return_exceptions));
  const flush: TuberContext["flush"] = async (how = {}) =>
    batch.flush(checkedOptions("flush", how, { return_exceptions: asToggle }).return_exceptions);
  const view = new TuberView(client, { ...keywords, ...fixed }, (request) => batch.add(request()), nested);
  const context: TuberContext = view.proxy({ flush, [Symbol.asyncDispose]: () => flush() });
  return body ? runInContext(context, batch, body) : context;
}

function runInContext(context: TuberContext, batch: CallBatch, body: TuberContextBody): Promise<unknown[]> {
  return endingAtInterrupt(async (checkpoint) => {
    batch.checkpoint = checkpoint;
    try {
      const returned = body(context);
      if (!(returned instanceof Future)) await returned;
      checkpoint();
    } catch (error) {
      batch.abandon();
      throw error;
    }
    return batch.flush();
  });
}
