// gbt as the child of a Python Session: it carries out requests one at a time, until their pipe closes.
import { Worker } from "node:worker_threads";
import { ExitRequest } from "../idl/guide";
import { errorText } from "../shell/error-text";
import { adoptGlobalConsole } from "../shell/global-console";
import { Interruption } from "../shell/interrupt";
import type { Shell } from "../shell/shell";
import type { Terminal } from "../shell/terminal";
import { builtFile } from "../support/paths";
import { UserError } from "../support/user-error";
import { BridgeTerminal } from "./bridge-terminal";
import { Channel, ChannelClosed, type Message } from "./channel";
import { Requests, type Arguments } from "./requests";
import { Encoder, decode } from "./values";

interface Request {
  readonly id: number;
  readonly request: keyof Requests | "close";
  readonly arguments: unknown;
  /** Python's working folder, when that has changed. */
  readonly folder?: string;
}

/** Takes the descriptors of the two pipes, and returns the exit status. */
export async function servePython(
  [input, output]: readonly number[],
  createShell: (terminal: Terminal) => Shell,
): Promise<number> {
  // Ctrl-C may arrive just after its command has ended.
  process.on("SIGINT", () => undefined);
  const channel = new Channel(input, output);
  const terminal = new BridgeTerminal(channel);
  const shell = createShell(terminal);
  const requests = new Requests(shell, terminal);
  adoptGlobalConsole(terminal);
  process.on("uncaughtException", (error) => shell.report(error));
  new Worker(builtFile("parent-watch.worker.cjs"), { workerData: { parentId: process.ppid } }).unref();
  try {
    for (;;) {
      const message = await channel.receive<Request>();
      if (message.fields.request === "close") return 0;
      const encoder = new Encoder();
      const outcome = await carryOut(shell, requests, message, encoder);
      channel.send(
        { event: "reply", id: message.fields.id, ...outcome, warnings: terminal.finishRequest() },
        encoder.arrays,
      );
    }
  } catch (error) {
    if (error instanceof ChannelClosed) return 0;
    throw error;
  }
}

async function carryOut(shell: Shell, requests: Requests, { fields, bytes }: Message<Request>, encoder: Encoder) {
  const given = ((options) => decode(fields.arguments, bytes, options)) as Arguments;
  shell.carriedOnPastFailure = false;
  try {
    let value: unknown;
    if (fields.folder !== undefined) process.chdir(fields.folder);
    await shell.perform(async () => void (value = await requests[fields.request as keyof Requests](given)));
    if (shell.carriedOnPastFailure)
      throw new UserError("The script went on after a command failed.", "Mend the failure that the warning names.");
    return { value: encoder.encode(value) };
  } catch (error) {
    // `exit` ends the script, and not the session.
    if (error instanceof ExitRequest && !error.status) return { value: null };
    return { failure: describeFailure(error) };
  }
}

function describeFailure(error: unknown) {
  if (error instanceof ExitRequest)
    return { kind: "user", problem: `The script exited with status ${error.status}.`, remedy: "See what it printed." };
  const text = errorText(error);
  if (!(error instanceof UserError))
    return { kind: error instanceof Interruption ? "interrupted" : "other", problem: text };
  const remedy = error.remedy.trim();
  return { kind: "user", problem: text.slice(0, text.length - remedy.length).trim(), remedy };
}
