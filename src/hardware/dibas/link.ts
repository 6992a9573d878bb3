import type { Request } from "zeromq";
import { UserError } from "../../support/user-error";
import { CallQueue, type CallLimits } from "../call-queue";
import { parsePythonJson } from "../python-json";
import { encodeCall, type Arguments } from "../remote";
import { PlayerError, exceptionIn } from "./protocol";
import { withPythonFloats } from "./python-floats";
import { zeromq } from "./zeromq";

const MAX_REPLY_BYTES = 64 * 2 ** 20;
/** A reply and the end of its connection arrive by different ways, in either order. */
const LAST_REPLY_GRACE_MS = 500;

export function requirePlayerUrl(bank: string, url: unknown): string {
  const port = typeof url === "string" && /^tcp:\/\/(?:\w[\w.-]*|\[[\da-f:]+\]):(\d{1,5})$/i.exec(url)?.[1];
  if (Number(port) >= 1 && Number(port) <= 65_535) return String(url);
  throw new UserError(`The address of ${bank} cannot be '${String(url)}'.`, "Write it as tcp://HOST:PORT.");
}

export interface PlayerCall extends Arguments {
  /** `bank`, `bank.valon` or `bank.roach`. */
  readonly name: string;
  readonly proc: string;
}

/**
 * The way to one Player. Each call has a socket of its own, which accepts the request only once connected and is
 * closed afterwards. So no request lingers to reach a restarted Player, and no late reply answers the next call.
 */
export class PlayerLink {
  private readonly queue: CallQueue;

  constructor(
    readonly bank: string,
    readonly url: string,
  ) {
    requirePlayerUrl(bank, url);
    this.queue = new CallQueue(bank);
    // A missing package is then reported once, and not as a failure of each bank.
    zeromq();
  }

  async call(call: PlayerCall, timeoutS: number, connectTimeoutS: number): Promise<unknown> {
    const [reply] = await this.callInTurn([call], timeoutS, connectTimeoutS);
    return reply;
  }

  /**
   * Calls that take one place in the queue and share one time limit. Nothing is sent unless all can be encoded, and
   * nothing more after Ctrl-C or once the Player is lost. An exception does not hold up the rest, and is raised at the end.
   */
  async callInTurn(calls: readonly PlayerCall[], timeoutS: number, connectTimeoutS: number): Promise<unknown[]> {
    const requests = calls.map(({ name, proc, ...given }) =>
      encodeCall(proc, { name, proc, ...withPythonFloats(name, proc, given) }),
    );
    const exchangeAll = async (limits: CallLimits) => {
      const frames: string[] = [];
      for (const [turn, { proc }] of calls.entries()) {
        try {
          frames.push(await this.exchange(proc, requests[turn], connectTimeoutS, limits));
        } catch (error) {
          if (turn === 0 || (error as PlayerError).outcome !== "unsent") throw error;
          throw this.lost("unanswered", `Only a part of ${proc} was sent: check the bank's status.`);
        }
      }
      return frames;
    };
    const label = calls[0].proc;
    const neverSent = () =>
      this.lost("unsent", `${label} was not sent, since an earlier call is still waiting for its reply.`, {
        busy: true,
      });
    const frames = await this.queue.run({ label, timeoutS, send: exchangeAll, neverSent });
    return frames.map((frame, turn) => this.replyIn(frame, calls[turn].proc));
  }

  private replyIn(frame: string, proc: string): unknown {
    const reply = this.decode(proc, frame);
    const exception = exceptionIn(reply);
    if (!exception) return reply;
    const problem = `${this.bank}: ${proc} raised ${exception.className}: ${exception.message}`;
    throw new PlayerError(this.bank, "raised", problem, "", exception);
  }

  private async exchange(proc: string, request: string, connectTimeoutS: number, limits: CallLimits) {
    const { deadline, cancelled } = limits;
    cancelled.throwIfAborted();
    const socket = new (zeromq().Request)({
      linger: 0,
      immediate: true,
      ipv6: this.url.includes("["),
      sendTimeout: Math.ceil(1000 * connectTimeoutS),
      maxMessageSize: MAX_REPLY_BYTES,
    });
    const close = () => socket.close();
    let sent = false;
    const closeIfUnsent = () => sent || close();
    deadline.addEventListener("abort", close);
    cancelled.addEventListener("abort", closeIfUnsent);
    void onDisconnect(socket, () => sent && setTimeout(close, LAST_REPLY_GRACE_MS).unref());
    try {
      deadline.throwIfAborted();
      socket.connect(this.url);
      await socket.send(request);
      sent = true;
      const [frame] = await socket.receive();
      return frame.toString();
    } catch {
      if (!sent) cancelled.throwIfAborted();
      if (!sent)
        throw this.lost("unsent", `Nothing answers at ${this.url}, so ${proc} was not sent. Is the Player up?`);
      const cause = deadline.aborted ? "got no reply in time" : "was cut off";
      throw this.lost(
        "unanswered",
        `${proc} ${cause}. It may have run and was not sent again: check the bank's status.`,
        { busy: deadline.aborted },
      );
    } finally {
      deadline.removeEventListener("abort", close);
      cancelled.removeEventListener("abort", closeIfUnsent);
      close();
    }
  }

  private decode(proc: string, frame: string): unknown {
    try {
      return parsePythonJson(frame);
    } catch {
      const problem = `${this.bank}: the reply to ${proc} is not JSON.`;
      throw new PlayerError(this.bank, "unanswered", problem, `Check that ${this.url} is a DIBAS Player.`);
    }
  }

  private lost(outcome: PlayerError["outcome"], explanation: string, { busy = false } = {}): PlayerError {
    const problem = `Lost connection to server for ${this.bank}.`;
    return Object.assign(new PlayerError(this.bank, outcome, problem, explanation), { busy });
  }
}

/** ZeroMQ would wait on in silence for a Player that has died. The events end when the socket is closed. */
async function onDisconnect(socket: Request, react: () => void): Promise<void> {
  for await (const { type } of socket.events) if (type === "disconnect") react();
}
