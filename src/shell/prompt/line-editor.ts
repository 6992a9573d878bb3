import repl, { type REPLServer } from "node:repl";
import stream from "node:stream";
import { HISTORY_SIZE, type History } from "./history";

export const CANCELLED = Symbol("Ctrl-C");
export const ENDED = Symbol("Ctrl-D");
export type Reply = string | typeof CANCELLED | typeof ENDED;

export type Completer = (line: string) => Promise<[candidates: string[], typed: string]>;

/** While the prompt waits these end it in good order. They still kill a busy process, which runs no listeners. */
const ENDING_SIGNALS = ["SIGHUP", "SIGTERM"];
const LINE_END = /\r\n?|\n/;

/**
 * Node's REPL as an editor of one line at a time. Pasted text is held back and fed to it line by line, so that
 * each line appears after its own prompt and can answer a question of the line before.
 */
export class LineEditor {
  private readonly keys = Object.assign(new stream.PassThrough(), {
    setRawMode: (raw: boolean) => process.stdin.setRawMode(raw),
  });
  private readonly server: REPLServer;
  private held = "";
  private isCompleting = false;
  private ended = false;
  private readonly onEndingSignal = () => this.end();
  private deliver?: (reply: Reply) => void;

  constructor(history: History, completer: Completer) {
    const completing = (isCompleting: boolean) => {
      this.isCompleting = isCompleting;
      this.feed();
    };
    this.server = repl.start({
      prompt: "",
      input: this.keys,
      output: process.stdout.isTTY ? process.stdout : process.stderr,
      terminal: true,
      preview: false,
      completer(line: string, done: (error: null, completion: [string[], string]) => void) {
        // Keys that arrive meanwhile wait, or the completion would land after them.
        completing(true);
        void completer(line)
          .catch((): [string[], string] => [[], line])
          .then((completion) => {
            done(null, completion);
            completing(false);
          });
      },
    });
    Object.assign(this.server, { history: history.read(), historySize: HISTORY_SIZE });
    // The shell, not the REPL, decides what a line means: `.compile` is GUIDE, and scripts have no REPL.
    this.server.removeAllListeners("line").removeAllListeners("SIGINT");
    this.server.on("line", (line) => {
      history.add(line);
      this.finish(line);
    });
    this.server.on("SIGINT", () => this.cancel());
    this.server.on("close", () => this.end());
    process.stdin.setEncoding("utf8").on("end", () => this.end());
    process.stdin.on("data", (text: string) => {
      this.held += text;
      this.feed();
    });
    this.release();
  }

  read(prompt: string): Promise<Reply> {
    if (this.ended) return Promise.resolve(ENDED);
    return new Promise((resolve) => {
      this.deliver = resolve;
      for (const signal of ENDING_SIGNALS) process.on(signal, this.onEndingSignal);
      process.stdin.setRawMode(true).resume();
      this.server.setPrompt(prompt);
      this.server.prompt();
      this.feed();
    });
  }

  /** The next whole line that was pasted, if any. */
  takeHeldLine(): string | undefined {
    return LINE_END.test(this.held) ? this.takeHeld().replace(LINE_END, "") : undefined;
  }

  peekHeldLine(): string {
    return this.held.split(LINE_END, 1)[0];
  }

  dropHeldText(): void {
    this.held = "";
  }

  /** Shows a message that arrives while a line is being typed above that line. */
  above(show: () => void): void {
    if (this.deliver) this.server.output.write("\r\x1b[K");
    show();
    if (this.deliver) this.server.prompt(true);
  }

  private takeHeld(): string {
    const end = LINE_END.exec(this.held);
    const text = end ? this.held.slice(0, end.index + end[0].length) : this.held;
    this.held = this.held.slice(text.length);
    return text;
  }

  private feed(): void {
    // Always "\r", because the editor ignores a "\n" that soon follows one.
    while (this.deliver && !this.isCompleting && this.held !== "")
      this.keys.emit("data", this.takeHeld().replace(LINE_END, "\r"));
  }

  private cancel(): void {
    this.server.write(null, { ctrl: true, name: "e" });
    this.server.output.write("^C\n");
    Object.assign(this.server, { line: "", cursor: 0, prevRows: 0, historyIndex: -1 });
    this.finish(CANCELLED);
  }

  private end(): void {
    this.ended = true;
    if (this.deliver) this.server.output.write("\n");
    this.finish(ENDED);
  }

  private finish(reply: Reply): void {
    const { deliver } = this;
    this.deliver = undefined;
    this.release();
    deliver?.(reply);
  }

  /** Gives the keyboard to the running command: only outside raw mode does Ctrl-C raise a signal. */
  private release(): void {
    for (const signal of ENDING_SIGNALS) process.off(signal, this.onEndingSignal);
    if (process.stdin.readable) process.stdin.setRawMode(false).pause();
  }
}
