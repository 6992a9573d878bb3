// Output and input on bare descriptors: in order, complete at exit, and without the start-up cost of Node's streams.
import fs from "node:fs";
import tty from "node:tty";
import { errorCode, explainingFileErrors } from "../support/file-errors";
import { decodeText } from "../support/disk/text-file";
import { UserError } from "../support/user-error";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** The status of a program that SIGPIPE ends. */
export const BROKEN_PIPE_STATUS = 141;
const RETRY_MS = 10;
const MAX_LINE_BYTES = 64 * 2 ** 20;
const NEWLINE = 0x0a;

let isExiting = false;

/** Asks the file system first, because loading `tty` takes a noticeable share of the start-up. */
export function isTerminal(descriptor: number): boolean {
  const device = fs.fstatSync(descriptor);
  const isNull = () => device.rdev === fs.statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return device.isCharacterDevice() && !isNull() && tty.isatty(descriptor);
}

/** Puts /dev/null in a descriptor's place: the system gives out the lowest free number. */
export function discard(descriptor: number): void {
  fs.closeSync(descriptor);
  fs.openSync("/dev/null", "r+");
}

/** Ctrl-C cannot break into a read that blocks, and any child process may have left standard input blocking. */
function interruptibleInput(): number {
  try {
    const { O_RDONLY, O_NONBLOCK, O_NOCTTY } = fs.constants;
    return isTerminal(STDIN) ? fs.openSync("/dev/stdin", O_RDONLY | O_NONBLOCK | O_NOCTTY) : STDIN;
  } catch {
    return STDIN;
  }
}

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Ends the process quietly if the reader has gone, as after `gbt ... | head`. */
export function writeFully(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  explainingFileErrors("write", "the output", () => {
    for (let written = 0; written < bytes.length;) {
      try {
        written += fs.writeSync(descriptor, bytes, written);
      } catch (error) {
        if (errorCode(error) === "EPIPE" || errorCode(error) === "EIO") return endForLackOfReader();
        if (errorCode(error) !== "EAGAIN") throw error;
        pause(1);
      }
    }
  });
}

/** Exiting a second time would skip the remaining listeners, which save the workspace and clean up. */
function endForLackOfReader(): void {
  if (!isExiting) process.exit(BROKEN_PIPE_STATUS);
}

/** To be called first when the process exits. Output that nobody reads is then dropped. */
export function noteExit(): void {
  isExiting = true;
}

/** Standard input, a line at a time, shared by the script that is piped in and the questions that it raises. */
export class InputLines {
  linesRead = 0;
  private buffered = Buffer.alloc(0);
  private ended = false;
  private descriptor?: number;

  /** Blocks. Undefined at the end of the input. */
  nextSync(): string | undefined {
    while (!this.hasLine()) {
      const chunk = Buffer.allocUnsafe(2 ** 16);
      try {
        this.receive(chunk, fs.readSync((this.descriptor ??= interruptibleInput()), chunk));
      } catch (error) {
        if (this.mayRetry(error)) pause(RETRY_MS);
      }
    }
    return this.take();
  }

  /** Lets servers and timers run while it waits. */
  async next(): Promise<string | undefined> {
    while (!this.hasLine()) {
      const chunk = Buffer.allocUnsafe(2 ** 16);
      const [error, count] = await new Promise<[Error | null, number]>((resolve) =>
        fs.read(STDIN, chunk, 0, chunk.length, null, (failure, read) => resolve([failure, read])),
      );
      if (!error) this.receive(chunk, count);
      else if (this.mayRetry(error)) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    return this.take();
  }

  /** As much of the next line as has arrived. */
  peek(): string | undefined {
    if (this.buffered.length === 0) return undefined;
    return decodeText(this.buffered.subarray(0, this.lineLength())).replace(/\n$/, "");
  }

  private hasLine(): boolean {
    if (this.ended || this.buffered.includes(NEWLINE)) return true;
    if (this.buffered.length <= MAX_LINE_BYTES) return false;
    throw new UserError("Standard input holds a line of more than 64 MB.", "Check that it is a script.");
  }

  private receive(chunk: Buffer, count: number): void {
    this.ended = count === 0;
    this.buffered = Buffer.concat([this.buffered, chunk.subarray(0, count)]);
  }

  /** A closed or unreadable input counts as an empty one. */
  private mayRetry(error: unknown): boolean {
    this.ended = errorCode(error) !== "EAGAIN" && errorCode(error) !== "EINTR";
    return !this.ended;
  }

  private take(): string | undefined {
    const line = this.peek();
    // A terminal can be read again after Ctrl-D.
    if (line === undefined) this.ended = false;
    else this.linesRead++;
    this.buffered = this.buffered.subarray(this.lineLength());
    return line;
  }

  private lineLength(): number {
    return this.buffered.indexOf(NEWLINE) + 1 || this.buffered.length;
  }
}
