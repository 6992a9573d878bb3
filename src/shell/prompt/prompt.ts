import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ExitRequest } from "../../idl/guide";
import { gbtHome } from "../../support/paths";
import { complete } from "./completion";
import { History } from "./history";
import { Interruption } from "../interrupt";
import { LastingWorkspace, type Start } from "../lasting-workspace";
import { CANCELLED, ENDED, LineEditor, type Reply } from "./line-editor";
import type { Shell } from "../shell";

const PROMPT = "gbt> ";
const CONTINUATION_PROMPT = "...> ";
const ENDING_SIGNALS = ["SIGHUP", "SIGTERM"] as const;

/** The interactive loop. It ends by Ctrl-D, or by throwing an ExitRequest. */
export class Prompt {
  private readonly editor: LineEditor;
  private readonly history: History;
  private readonly lasting: LastingWorkspace;

  constructor(
    private readonly shell: Shell,
    start: Start,
  ) {
    const home = writableHome(shell);
    shell.journal.keepIn(path.join(home, "journals"));
    this.history = new History(path.join(home, "history"));
    this.editor = new LineEditor(this.history, (line) => complete(shell, line));
    shell.terminal.typedAhead = () => this.editor.takeHeldLine();
    shell.terminal.interject = (show) => this.editor.above(show);
    // Between commands a stray Ctrl-C must not end the process, nor may a failure in the background.
    process.on("SIGINT", () => undefined);
    process.on("uncaughtException", (error) => shell.report(error));
    this.lasting = new LastingWorkspace(shell.context.workspace, shell.terminal);
    shell.journal.startingState = this.lasting.restore(start);
    process.once("exit", () => this.lasting.atExit());
  }

  async run(): Promise<void> {
    let lines: string[] = [];
    while (!this.shell.terminal.isClosed) {
      const reply = await this.read(lines.length > 0 ? CONTINUATION_PROMPT : PROMPT, lines.length === 0);
      if (reply === ENDED) return;
      if (reply === CANCELLED || reply.trim() === ".break") {
        lines = [];
        continue;
      }
      if (lines.length > 0) this.history.extend(reply);
      else this.history.add(reply);
      lines.push(reply);
      this.lasting.beforeLine();
      if (await this.enter(lines.join("\n"))) lines = [];
    }
  }

  /** Runs the text as if typed, and reports its failure. False if it needs more lines. */
  enter(text: string): Promise<boolean> {
    return this.shell.terminal.sayingWarningsOnce(() => this.enterAndReport(text));
  }

  private async enterAndReport(text: string): Promise<boolean> {
    try {
      return await this.shell.enter(text, this.editor.peekHeldLine());
    } catch (error) {
      if (error instanceof ExitRequest) throw error;
      if (error instanceof Interruption) {
        this.editor.dropHeldText();
        this.shell.terminal.note("");
      }
      this.shell.report(error);
      return true;
    }
  }

  /** While the prompt waits, SIGHUP and SIGTERM end it in good order. A busy process would run no listener. */
  private async read(prompt: string, isBetweenEntries: boolean): Promise<Reply> {
    const end = (signal: NodeJS.Signals) => {
      process.exitCode = 128 + os.constants.signals[signal];
      this.editor.end();
    };
    for (const signal of ENDING_SIGNALS) process.on(signal, end);
    const typed = this.editor.read(prompt);
    if (isBetweenEntries) this.lasting.whileWaiting();
    const reply = await typed;
    // A signal that came meanwhile would be dropped with its listener, unless the event loop first turns once fully.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    if (this.editor.hasEnded) return ENDED;
    for (const signal of ENDING_SIGNALS) process.off(signal, end);
    return reply;
  }
}

function writableHome({ terminal }: Shell): string {
  const home = gbtHome();
  try {
    fs.mkdirSync(home, { recursive: true });
    fs.accessSync(home, fs.constants.W_OK);
  } catch {
    terminal.warn(`Cannot write to ${home}, so no history or journal is kept. Set GBT_HOME to a folder of your own.`);
  }
  return home;
}
