import { defaultReporter } from "../support/reporter";
import { Interrupted, watchForInterrupt } from "./interruption";

/** What ends a call that has its turn. */
export interface CallLimits {
  /** The time is up. */
  readonly deadline: AbortSignal;
  /** Ctrl-C was pressed. What has not left must not leave, and the call then fails with `Interrupted`. */
  readonly cancelled: AbortSignal;
}

export interface QueuedCall<T> {
  /** What is asked, for messages. */
  readonly label: string;
  /** It includes the wait in the queue. */
  readonly timeoutS: number;
  send(limits: CallLimits): Promise<T>;
  /** The failure of a call that is still waiting when its time is up. */
  neverSent(): Error;
}

/**
 * Lets one call at a time reach a device, in the order made, whether or not the caller awaits each. Ctrl-C drops those
 * that wait. One that has left keeps its turn until it is answered, so that later calls wait where they can be dropped.
 */
export class CallQueue {
  private last: Promise<unknown> = Promise.resolve();
  private readonly droppedLabels: string[] = [];

  constructor(private readonly device: string) {}

  run<T>({ label, timeoutS, send, neverSent }: QueuedCall<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const deadline = new AbortController();
      const cancelled = new AbortController();
      let waiting = true;
      const finish = () => {
        waiting = false;
        clearTimeout(timer);
        stopWatching();
      };
      const drop = (error: Error) => {
        finish();
        reject(error);
      };
      const onTimeUp = () => (waiting ? drop(neverSent()) : deadline.abort());
      const timer = setTimeout(onTimeUp, Math.min(1000 * timeoutS, 2 ** 31 - 1));
      const stopWatching = watchForInterrupt((abandoned) => {
        if (waiting) {
          this.reportDropped(label);
          return drop(new Interrupted(`${label} was not sent.`));
        }
        cancelled.abort(new Interrupted());
        // A reply would let the function that awaits it go on to its next call.
        if (abandoned) reject(new Interrupted());
      });
      this.last = this.last.then(async () => {
        if (!waiting) return;
        waiting = false;
        await send({ deadline: deadline.signal, cancelled: cancelled.signal }).then(resolve, reject);
        finish();
      });
    });
  }

  /** One warning covers all the calls that a Ctrl-C dropped. */
  private reportDropped(label: string): void {
    if (this.droppedLabels.push(label) > 1) return;
    queueMicrotask(() => {
      const labels = [...new Set(this.droppedLabels.splice(0))];
      defaultReporter.warn(`Cancelled, and not sent to ${this.device}: ${labels.join(", ")}.`);
    });
  }
}
