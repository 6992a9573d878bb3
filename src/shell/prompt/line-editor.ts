import readline from "node:readline";
import stream from "node:stream";
import { hasControls } from "../../support/control-characters";
import { HISTORY_SIZE, type History } from "./history";
import { HistorySearch, SEARCH_KEY } from "./history-search";

export const CANCELLED = Symbol("Ctrl-C");
export const ENDED = Symbol("Ctrl-D");
export type Reply = string | typeof CANCELLED | typeof ENDED;

type Completion = [candidates: string[], typed: string];
export type Completer = (line: string) => Promise<Completion>;

const LINE_END = /\r\n?|\n/;
/** Text up to a key after which it may have another reader: Enter, Ctrl-C or Ctrl-R. */
// eslint-disable-next-line no-control-regex -- they are keys
const NEXT_PIECE = /^(?:\x12|[^\r\n\x03\x12]*(?:\r\n?|\n|\x03)?)/;

/** One line that is being typed. */
interface Editing {
  readonly prompt: string;
  readonly deliver: (reply: Reply) => void;
  readonly keys: stream.PassThrough;
  readonly lines: readline.Interface;
  search?: { readonly state: HistorySearch; readonly typedBefore: string };
}

/**
 * Edits one line at a time, each with a readline interface of its own, because the documented API cannot reset one.
 * Pasted text is held back and fed in line by line, so that each line appears after its own prompt and can answer a
 * question of the line before.
 */
export class LineEditor {
  private readonly output = process.stdout.isTTY ? process.stdout : process.stderr;
  private editing?: Editing;
  private held = "";
  private isCompleting = false;
  private ended = false;

  constructor(
    private readonly history: History,
    private readonly completer: Completer,
  ) {
    // A closed terminal shows as the end of the input, or as a failure to use it.
    process.stdin.setEncoding("utf8");
    process.stdin.on("end", () => this.end()).on("error", () => this.end());
    this.output.on("error", () => this.end());
    process.stdin.on("data", (text: string) => {
      this.held += text;
      this.feed();
    });
    process.stdin.pause();
  }

  /** The reply has several lines if a block was recalled. */
  read(prompt: string): Promise<Reply> {
    if (this.ended) return Promise.resolve(ENDED);
    return new Promise((deliver) => {
      process.stdin.resume();
      this.open(prompt, deliver);
      this.feed();
    });
  }

  get hasEnded(): boolean {
    return this.ended;
  }

  /** Makes this and every later `read` reply ENDED. */
  end(): void {
    if (this.ended) return;
    this.ended = true;
    if (this.editing) this.output.write("\n");
    this.finish(ENDED);
  }

  /** The next whole line that was pasted, if any. */
  takeHeldLine(): string | undefined {
    const end = LINE_END.exec(this.held);
    return end ? this.takeHeld(end.index + end[0].length).slice(0, end.index) : undefined;
  }

  peekHeldLine(): string {
    return this.held.split(LINE_END, 1)[0];
  }

  dropHeldText(): void {
    this.held = "";
  }

  /** Shows a message that arrives while a line is being typed above that line. */
  above(show: () => void): void {
    const lines = this.editing?.lines;
    if (!lines) return show();
    const { rows } = lines.getCursorPos();
    this.eraseLine(lines);
    show();
    // Redrawing starts by moving up over the rows that the line had.
    this.output.write("\n".repeat(rows));
    lines.prompt(true);
  }

  /** `text` is put on the line to be edited. */
  private open(prompt: string, deliver: Editing["deliver"], text = ""): void {
    // Only outside raw mode, which lasts as long as the interface, does Ctrl-C raise a signal.
    const keys = Object.assign(new stream.PassThrough(), {
      setRawMode: (raw: boolean) => process.stdin.setRawMode(raw),
    });
    const lines = readline.createInterface({
      input: keys,
      output: this.output,
      terminal: true,
      prompt,
      history: [...(text ? [text] : []), ...this.history.newestFirst()],
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, completion: Completion) => void) => void this.complete(line, done),
    });
    this.editing = { prompt, deliver, keys, lines };
    // Node 24 may part the lines of a recalled block with "\r".
    lines.on("line", (line) => this.finish(line.replaceAll("\r", "\n")));
    lines.on("SIGINT", () => this.cancel(lines));
    lines.on("SIGCONT", () => lines.prompt(true));
    lines.on("close", () => this.editing?.lines === lines && this.end());
    lines.prompt();
    // Writing the text would run a block's first line, so it is recalled instead.
    if (text) lines.write(null, { name: "up" });
  }

  private async complete(line: string, done: (error: null, completion: Completion) => void): Promise<void> {
    // Keys that arrive meanwhile wait, or the completion would land after them.
    this.isCompleting = true;
    const { editing } = this;
    const [candidates, typed] = await this.completer(line).catch((): Completion => [[], line]);
    if (this.editing === editing) done(null, [candidates.filter((candidate) => !hasControls(candidate)), typed]);
    this.isCompleting = false;
    this.feed();
  }

  private takeHeld(length: number): string {
    const text = this.held.slice(0, length);
    this.held = this.held.slice(length);
    return text;
  }

  private feed(): void {
    while (this.editing && !this.isCompleting && this.held !== "") {
      const { lines, search } = this.editing;
      if (search) {
        this.feedSearch(this.editing, search);
        continue;
      }
      const piece = this.takeHeld(NEXT_PIECE.exec(this.held)?.[0].length ?? 1);
      if (piece === SEARCH_KEY) this.startSearch(this.editing, lines.line);
      else type(this.editing, piece.replace(LINE_END, "\r"));
    }
  }

  private startSearch(editing: Editing, typedBefore: string): void {
    const state = new HistorySearch(this.history.newestFirst());
    this.reopen(editing, "");
    if (this.editing) this.editing.search = { state, typedBefore };
    this.showSearch(state);
  }

  private feedSearch(editing: Editing, { state, typedBefore }: NonNullable<Editing["search"]>): void {
    const [key] = this.held;
    const outcome = state.press(key);
    // The key that accepts the match then does its usual work on it.
    if (outcome !== "accepted" || this.held === "\x1b") this.takeHeld(key.length);
    if (outcome === "searching") this.showSearch(state);
    else this.reopen(editing, (outcome === "accepted" && state.match) || typedBefore);
  }

  private showSearch({ display }: HistorySearch): void {
    this.editing?.lines.setPrompt(display);
    this.editing?.lines.prompt();
  }

  private reopen({ prompt, deliver, lines }: Editing, text: string): void {
    this.eraseLine(lines);
    this.close();
    this.open(prompt, deliver, text);
  }

  private eraseLine(lines: readline.Interface): void {
    readline.moveCursor(this.output, 0, -lines.getCursorPos().rows);
    readline.cursorTo(this.output, 0);
    readline.clearScreenDown(this.output);
  }

  private cancel(lines: readline.Interface): void {
    lines.write(null, { ctrl: true, name: "e" });
    this.output.write("^C\n");
    this.finish(CANCELLED);
  }

  private close(): void {
    const { editing } = this;
    this.editing = undefined;
    editing?.lines.close();
  }

  /** Gives the keyboard to the command that runs next. */
  private finish(reply: Reply): void {
    const deliver = this.editing?.deliver;
    this.close();
    process.stdin.pause();
    deliver?.(reply);
  }
}

/**
 * Readline may put pasted text at the end of the line wherever the cursor is, and lose count of the rows that it
 * fills. So only the rest of a finished line goes in at once, and anything else key by key.
 */
function type({ keys, lines }: Editing, text: string): void {
  const finishesLine = lines.cursor === lines.line.length && text.endsWith("\r") && !hasControls(text);
  if (finishesLine) return void keys.emit("data", text);
  [...text].forEach((key, i, all) => {
    const isPastedTab = key === "\t" && i < all.length - 1;
    if (isPastedTab) lines.write(key);
    else keys.emit("data", key);
  });
}
