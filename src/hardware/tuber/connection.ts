import { isPlainObject } from "../../support/plain-object";
import { defaultReporter } from "../../support/reporter";
import { CallQueue } from "../call-queue";
import { stringifyPythonJson } from "../python-json";
import { TuberError, post } from "./http";

export const CALL_TIMEOUT_S = 600;

export interface TuberRequest {
  /** What is asked, for messages. */
  readonly label: string;
  readonly json: string;
}

export type Outcome = { readonly result: unknown; readonly error?: undefined } | { readonly error: TuberError };

/** Sends batches to one board, one at a time and in order, and reads the replies of either family of server. */
export class TuberConnection {
  private readonly queue: CallQueue;

  constructor(
    readonly hostname: string,
    /** Whether replies are asked for in CBOR, which can hold numpy's arrays. */
    readonly cbor = true,
  ) {
    this.queue = new CallQueue(hostname);
  }

  /** An outcome for each request. A failure of the whole batch is the outcome of every one. */
  async send(requests: readonly TuberRequest[], continueOnError: boolean, timeoutS: number): Promise<Outcome[]> {
    const body = `[${requests.map(({ json }) => json).join(",")}]`;
    const busy = () => new TuberError(`${this.hostname} is still busy with an earlier call.`, "Nothing was sent.");
    try {
      const reply = await this.queue.run({
        label: requests.length === 1 ? requests[0].label : `a batch of ${requests.length} calls`,
        timeoutS,
        send: (limits) => post(this.hostname, { body, continueOnError, cbor: this.cbor }, limits),
        neverSent: busy,
      });
      if (!Array.isArray(reply) || reply.length !== requests.length) throw this.batchFailure(reply);
      return requests.map(({ label }, index) => this.outcomeOf(reply[index], label));
    } catch (error) {
      if (!(error instanceof TuberError)) throw error;
      return requests.map(() => ({ error }));
    }
  }

  private batchFailure(reply: unknown): TuberError {
    const message = isPlainObject(reply) && reply.error ? messageOf(reply.error) : "its reply does not match the calls";
    return new TuberError(
      `${this.hostname} failed the request: ${exceptionText(message)}`,
      "The calls may have run.",
      message,
    );
  }

  private outcomeOf(entry: unknown, label: string): Outcome {
    const fields = isPlainObject(entry) ? entry : {};
    for (const warning of Array.isArray(fields.warnings) ? fields.warnings : []) {
      defaultReporter.warn(`${this.hostname}: ${label}: ${String(warning)}`);
    }
    if (fields.error !== undefined && fields.error !== null) {
      const message = messageOf(fields.error);
      return { error: new TuberError(`${this.hostname}: ${label} failed: ${exceptionText(message)}`, "", message) };
    }
    if ("result" in fields || "error" in fields) return { result: fields.result ?? null };
    return {
      error: new TuberError(`${this.hostname} gave neither result nor error for ${label}.`, "It may have run."),
    };
  }
}

export function resultOf(outcome: Outcome): unknown {
  if (outcome.error) throw outcome.error;
  return outcome.result;
}

function messageOf(error: unknown): string {
  return isPlainObject(error) && typeof error.message === "string" ? error.message : stringifyPythonJson(error);
}

const BETWEEN_CHAINED_EXCEPTIONS = /\n\n(?:During handling of the above|The above exception was) .*\n\n/;

/** Every line of the exception that was raised last, without the frames of Python's traceback. */
function exceptionText(message: string): string {
  const lines = (message.trimEnd().split(BETWEEN_CHAINED_EXCEPTIONS).at(-1) ?? "").split("\n");
  const header = lines.findIndex((line) => line.startsWith("Traceback"));
  const first = lines.findIndex((line, index) => index > header && /^\S/.test(line));
  return lines.slice(header < 0 ? 0 : Math.max(0, first)).join("\n");
}
