import { RepeatedWarnings } from "../shell/repeated-warnings";
import { Terminal } from "../shell/terminal";
import { withoutControls } from "../support/control-characters";
import { UserError } from "../support/user-error";
import type { Channel } from "./channel";

const PROGRESS_DELAY_MS = 400;
const PROGRESS_INTERVAL_MS = 100;
/** With its JSON around it, a message of this length still goes in one write, which Ctrl-C cannot cut. */
const MAX_LABEL_LENGTH = 80;

/** Text goes to the standard streams as in a batch run. Warnings, progress and questions go to Python as messages. */
export class BridgeTerminal extends Terminal {
  /** Set while a command's table is wanted as a value instead of as text. */
  isMuted = false;
  private readonly repeats = new RepeatedWarnings();
  private collected: string[] = [];
  private nextReportMs = 0;
  private hasReported = false;
  private questionCount = 0;

  constructor(private readonly channel: Channel) {
    super();
  }

  override print(text: string): void {
    if (!this.isMuted) super.print(text);
  }

  override warn(message: string): void {
    if (this.repeats.isNew(message)) this.collected.push(withoutControls(message));
  }

  override progress(label: string, done: number, total: number): void {
    const nowMs = Date.now();
    this.nextReportMs ||= nowMs + PROGRESS_DELAY_MS;
    if (nowMs < this.nextReportMs && !(this.hasReported && done >= total)) return;
    this.nextReportMs = nowMs + PROGRESS_INTERVAL_MS;
    this.hasReported = done < total;
    this.channel.send({ event: "progress", label: withoutControls(label).slice(0, MAX_LABEL_LENGTH), done, total });
  }

  override ask(prompt: string): string {
    if (this.hasAnswerReady) return super.ask(prompt);
    this.beforeAsking();
    const number = ++this.questionCount;
    this.channel.send({ event: "question", number, prompt: withoutControls(prompt) });
    // Answers come on standard input, where Ctrl-C can end the wait. One may be left from a question that it ended.
    for (let line = this.input.nextSync(); line !== undefined; line = this.input.nextSync()) {
      const [answered, answer] = JSON.parse(line) as [number, string | null];
      if (answered !== number) continue;
      if (answer === null) break;
      return answer;
    }
    throw new UserError(`There is no answer to "${prompt.trim()}".`, "Give it as an argument.");
  }

  /** Ends one request, and returns its warnings. */
  finishRequest(): string[] {
    const warnings = [...this.collected, ...this.repeats.takeSummary()];
    this.collected = [];
    this.nextReportMs = 0;
    this.hasReported = false;
    this.isMuted = false;
    return warnings;
  }
}
