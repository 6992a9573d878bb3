import fs from "node:fs";
import path from "node:path";
import { ExitRequest } from "../../idl/guide";
import { gbtHome } from "../../support/paths";
import { complete } from "./completion";
import { History } from "./history";
import { Interruption } from "../interrupt";
import { CANCELLED, ENDED, LineEditor } from "./line-editor";
import type { Shell } from "../shell";

const PROMPT = "gbt> ";
const CONTINUATION_PROMPT = "...> ";

/** The interactive loop. It ends by Ctrl-D, or by throwing an ExitRequest. */
export class Prompt {
  private readonly editor: LineEditor;

  constructor(private readonly shell: Shell) {
    const home = writableHome(shell);
    shell.journal.keepIn(path.join(home, "journals"));
    this.editor = new LineEditor(new History(path.join(home, "history")), (line) => complete(shell, line));
    shell.terminal.typedAhead = () => this.editor.takeHeldLine();
    shell.terminal.interject = (show) => this.editor.above(show);
    // Between commands a stray Ctrl-C must not end the process, nor may a failure in the background.
    process.on("SIGINT", () => undefined);
    process.on("uncaughtException", (error) => shell.report(error));
  }

  async run(): Promise<void> {
    let lines: string[] = [];
    for (;;) {
      const reply = await this.editor.read(lines.length > 0 ? CONTINUATION_PROMPT : PROMPT);
      if (reply === ENDED) return;
      if (reply === CANCELLED || reply.trim() === ".break") lines = [];
      else if (await this.enter([...lines, reply].join("\n"))) lines = [];
      else lines.push(reply);
    }
  }

  /** Runs the text as if typed, and reports its failure. False if it needs more lines. */
  async enter(text: string): Promise<boolean> {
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
