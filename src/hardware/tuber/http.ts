import http from "node:http";
import { UserError } from "../../support/user-error";
import { isPlainObject } from "../../support/plain-object";
import type { CallLimits } from "../call-queue";
import { parsePythonJson } from "../python-json";
import { parseCbor } from "./cbor";

const MAX_REPLY_BYTES = 256 * 2 ** 20;

/** A call to a board failed, or could not be made. */
export class TuberError extends UserError {
  /** @internal */
  constructor(
    problem: string,
    remedy = "",
    /** The board's whole message, which from tuberd is a Python traceback. */
    readonly remoteMessage?: string,
  ) {
    super(problem, remedy);
  }
}

export function requireHostname(hostname: string): { host: string; port: number } {
  const [, name, ipv6, port = "80"] = /^(?:(\w[\w.-]*)|\[([\da-f:]+)\])(?::(\d{1,5}))?$/i.exec(hostname) ?? [];
  if ((name ?? ipv6) && Number(port) >= 1 && Number(port) <= 65_535) return { host: name ?? ipv6, port: Number(port) };
  throw new UserError(`'${hostname}' is not a host name.`, "Write HOST or HOST:PORT, with no http:// and no path.");
}

export interface Post {
  /** Always JSON, which every server reads. */
  readonly body: string;
  readonly continueOnError: boolean;
  /** Whether the reply may be CBOR. A server that lacks it answers in JSON. */
  readonly cbor: boolean;
}

/** One POST on a connection of its own: a kept one may have gone stale, and a call cannot be sent twice. */
export function post(hostname: string, { body, continueOnError, cbor }: Post, limits: CallLimits): Promise<unknown> {
  const { deadline: signal, cancelled } = limits;
  // tuberd matches these names and values letter for letter.
  const headers = {
    "Content-Type": "application/json",
    Accept: cbor ? "application/cbor, application/json" : "application/json",
    ...(continueOnError && { "X-Tuber-Options": "continue-on-error" }),
    "Content-Length": Buffer.byteLength(body),
  };
  const options = { ...requireHostname(hostname), method: "POST", path: "/tuber", headers, agent: false, signal };
  return new Promise((resolve, reject) => {
    let connected = false;
    const fail = (error: Error) => {
      if (error instanceof TuberError) return reject(error);
      if (cancelled.aborted && !connected) return reject(cancelled.reason as Error);
      const reason = signal.aborted ? "no answer in time" : error.message;
      reject(
        connected
          ? new TuberError(`Lost contact with ${hostname}: ${reason}.`, "The calls may have run, and were not resent.")
          : new TuberError(
              `Cannot reach ${hostname}: ${reason}.`,
              "Check the board and its hostname. Nothing was sent.",
            ),
      );
    };
    const request = http.request(options, (response) => void readReply(hostname, response).then(resolve, fail));
    request.on("socket", (socket) => socket.once("connect", () => (connected = true)));
    cancelled.addEventListener("abort", () => connected || request.destroy(cancelled.reason as Error));
    request.on("error", fail).end(body);
  });
}

async function readReply(hostname: string, response: http.IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_REPLY_BYTES) {
      throw new TuberError(`The reply of ${hostname} exceeds 256 MB.`, "Ask for less at a time.");
    }
    chunks.push(chunk);
  }
  const notTuber = (what: string) =>
    new TuberError(`${hostname} answered ${what}.`, "Check that it is a tuber server.");
  if (response.statusCode !== 200) throw notTuber(`with HTTP status ${response.statusCode}`);
  const isCbor = /^application\/cbor\b/i.test(response.headers["content-type"] ?? "");
  const bytes = Buffer.concat(chunks);
  try {
    return isCbor ? await parseCbor(bytes) : withBytes(parsePythonJson(bytes.toString()));
  } catch {
    throw notTuber(isCbor ? "with CBOR that cannot be read" : "with something other than JSON");
  }
}

/** In JSON, Python's bytes travel as `{"bytes": [97, 98]}`, perhaps with a subtype. Other numbers are no bytes. */
function withBytes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withBytes);
  if (!isPlainObject(value)) return value;
  const { bytes } = value;
  const isByte = (item: unknown) => typeof item === "number" && item === (item & 255);
  const onlyBytes = Object.keys(value).every((key) => key === "bytes" || key === "subtype");
  if (onlyBytes && Array.isArray(bytes) && bytes.every(isByte)) return Uint8Array.from(bytes as number[]);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withBytes(item)]));
}
