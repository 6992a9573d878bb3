import fs from "node:fs";
import path from "node:path";

/** The first line of every script that we write, by which we know it again. */
export const SCRIPT_HEADING = "; gbt session";

export type Outcome = "succeeded" | "failed" | "partly run";

/** The record of a run: on disk as it happens, with failures as comments, and in memory for `.save`. */
export class Journal {
  /** Entries that failed after they had changed something, which a replay therefore lacks. */
  readonly partlyRun: string[] = [];
  /** The saved workspace that the run began with. */
  startingState?: string;
  private readonly succeeded: string[] = [];
  private file?: string;

  /** Starts a file of its own in the folder, at the first entry. */
  keepIn(folder: string): void {
    const started = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
    this.file = path.join(folder, `${started}-${process.pid}.gbt`);
  }

  /** `answers` are the replies to the questions that the entry asked. */
  record(entry: string, outcome: Outcome, answers: readonly string[] = []): void {
    if (/^\s*($|\.(save|answer|break|help)\b)/i.test(entry)) return;
    const text = [...answers.map((answer) => `.answer ${answer}`), entry].join("\n");
    if (outcome === "succeeded") this.succeeded.push(text);
    if (outcome === "partly run") this.partlyRun.push(entry.split("\n", 1)[0]);
    this.append(outcome === "succeeded" ? text : text.replace(/^/gm, `; ${outcome}: `));
  }

  script(opening: readonly string[]): string {
    return [heading(), ...opening, ...this.succeeded, ""].join("\n");
  }

  private append(text: string): void {
    if (this.file === undefined) return;
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.appendFileSync(this.file, `${fs.existsSync(this.file) ? "" : `${heading()}\n`}${text}\n`, { mode: 0o600 });
    } catch {
      // The prompt has already said that the home folder cannot be written; work goes on without a journal.
    }
  }
}

function heading(): string {
  return `${SCRIPT_HEADING} in ${JSON.stringify(process.cwd())}`;
}
