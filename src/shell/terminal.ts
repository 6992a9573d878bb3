import chalk from "chalk";
import { hasControls, withoutControls } from "../support/control-characters";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "../workspace/console";
import { InputLines, STDERR, STDIN, STDOUT, discard, isTerminal, noteExit, writeFully } from "./descriptors";
import { RepeatedWarnings } from "./repeated-warnings";

const PROGRESS_DELAY_MS = 400;
const PROGRESS_INTERVAL_MS = 100;
const PROGRESS_BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** The console on the process's own standard streams. */
export class Terminal implements WorkspaceConsole {
  private readonly terminalStreams = [STDIN, STDOUT, STDERR].filter(isTerminal);
  readonly interactive = this.terminalStreams.includes(STDOUT) && this.terminalStreams.includes(STDIN);
  readonly colour = this.interactive && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  readonly input = new InputLines();
  /** Grows with every result that is printed. */
  printCount = 0;
  /** Replies that `ask` uses before it reads any input. */
  readonly preparedAnswers: string[] = [];
  /** The replies that `ask` has returned, for the journal. */
  readonly givenAnswers: string[] = [];
  /** A line that was pasted before its question was asked. */
  typedAhead: () => string | undefined = () => undefined;
  /** Lets the prompt keep a half-typed line whole when a message arrives from the background. */
  interject = (show: () => void): void => show();
  /** Brings the plot up to date, since the question may be about it. */
  beforeAsking = (): void => undefined;
  record?: (commandText: string) => void;
  private readonly redraws = this.interactive && this.terminalStreams.includes(STDERR) && process.env.TERM !== "dumb";
  private readonly warnings = new RepeatedWarnings();
  private wasClosed = false;
  private runDepth = 0;
  private nextProgressMs = 0;
  private progressShown = false;
  private lineIsOpen = false;

  get columns(): number {
    return (this.interactive && process.stdout.columns) || Number(process.env.COLUMNS) || 80;
  }

  get rows(): number {
    return (this.interactive && process.stdout.rows) || Number(process.env.LINES) || 24;
  }

  /** Whether the terminal in which the run began has gone, as when its window is closed. */
  get isClosed(): boolean {
    return (this.wasClosed ||= this.terminalStreams.some((descriptor) => !isTerminal(descriptor)));
  }

  /** Node resets the terminal as it exits, and aborts if that has gone, so a closed one is let go first. */
  prepareExit(): void {
    noteExit();
    if (this.isClosed) this.terminalStreams.forEach(discard);
  }

  get hasAnswerReady(): boolean {
    return this.preparedAnswers.length > 0;
  }

  print(text: string): void {
    this.write(`${text}\n`);
  }

  printStyled(text: string): void {
    this.writeAsItIs(`${text}\n`);
  }

  /** Prints a value in colour, unless its own text holds control characters, which could not be told from ours. */
  printValue(render: (colours: boolean) => string): void {
    const plain = render(false);
    if (this.colour && !hasControls(plain)) this.printStyled(render(true));
    else this.print(plain);
  }

  write(text: string): void {
    this.writeAsItIs(withoutControls(text));
  }

  note(text: string): void {
    this.remark(text, "dim");
  }

  warn(message: string): void {
    if (this.warnings.isNew(message)) this.remark(`Warning: ${message}`, "yellow");
  }

  /** Runs a typed line or a whole script. A warning is said once in it, and its repeats are counted at the end. */
  async sayingWarningsOnce<T>(work: () => Promise<T>): Promise<T> {
    if (this.runDepth++ === 0) this.reportRepeats();
    try {
      return await work();
    } finally {
      if (--this.runDepth === 0) this.reportRepeats();
    }
  }

  /** Says how often each warning was held back. After that, each may be said again. */
  reportRepeats(): void {
    for (const sentence of this.warnings.takeSummary()) this.remark(sentence, "yellow");
  }

  error(message: string): void {
    this.remark(message, "red");
  }

  progress(label: string, done: number, total: number): void {
    if (!this.redraws || this.lineIsOpen) return;
    if (done >= total) return this.eraseProgress();
    const nowMs = Date.now();
    this.nextProgressMs ||= nowMs + PROGRESS_DELAY_MS;
    if (nowMs < this.nextProgressMs) return;
    this.nextProgressMs = nowMs + PROGRESS_INTERVAL_MS;
    const fraction = Math.max(0, done / total);
    const bar = "#".repeat(Math.round(fraction * PROGRESS_BAR_WIDTH)).padEnd(PROGRESS_BAR_WIDTH, ".");
    const line = `[${bar}] ${Math.floor(100 * fraction)}% ${withoutControls(label).replace(/\s/g, " ")}`;
    // Noted first, because Ctrl-C may come between the two.
    this.progressShown = true;
    writeFully(STDERR, ERASE_LINE + line.slice(0, this.columns - 1));
  }

  ask(prompt: string): string {
    this.beforeAsking();
    this.eraseProgress();
    const ready = this.preparedAnswers.shift() ?? this.typedAhead();
    if (isTerminal(STDIN)) writeFully(STDERR, withoutControls(ready === undefined ? prompt : `${prompt}${ready}\n`));
    const answer = ready ?? this.input.nextSync();
    if (answer === undefined) {
      const question = prompt.trim() && ` to "${prompt.trim()}"`;
      throw new UserError(`There is no answer${question}.`, "Give it as an argument, or on standard input.");
    }
    this.recordAnswer(answer);
    return answer;
  }

  recordAnswer(text: string): void {
    this.givenAnswers.push(text);
  }

  /** Leaves the screen ready for a prompt, which would erase an unfinished line. */
  settle(): void {
    this.eraseProgress();
    this.nextProgressMs = 0;
    if (this.interactive && this.lineIsOpen) this.write("\n");
    if (this.runDepth === 0) this.reportRepeats();
  }

  private writeAsItIs(text: string): void {
    this.eraseProgress();
    this.printCount++;
    if (text !== "") this.lineIsOpen = !text.endsWith("\n");
    this.interject(() => writeFully(STDOUT, text));
  }

  private remark(text: string, style: "dim" | "yellow" | "red"): void {
    this.eraseProgress();
    const plain = withoutControls(text);
    const coloured = this.colour && this.redraws ? new chalk.Instance({ level: 1 })[style](plain) : plain;
    this.interject(() => writeFully(STDERR, `${coloured}\n`));
  }

  private eraseProgress(): void {
    if (this.progressShown) writeFully(STDERR, ERASE_LINE);
    this.progressShown = false;
  }
}
