import fs from "node:fs";
import { writeFileAtomically } from "../../support/atomic-file";

export const HISTORY_SIZE = 5000;

/** The lines typed in earlier runs. Each is appended at once, so that two prompts keep each other's. */
export class History {
  private last?: string;

  constructor(private readonly file: string) {}

  /** Newest first. */
  read(): string[] {
    try {
      const lines = fs.readFileSync(this.file, "utf8").split("\n").filter(Boolean);
      const kept = lines.slice(-HISTORY_SIZE);
      if (lines.length > 2 * HISTORY_SIZE) writeFileAtomically(this.file, `${kept.join("\n")}\n`);
      return kept.reverse();
    } catch {
      return [];
    }
  }

  add(line: string): void {
    if (line.trim() === "" || line === this.last) return;
    this.last = line;
    try {
      fs.appendFileSync(this.file, `${line}\n`, { mode: 0o600 });
    } catch {
      // The prompt has already said that the home folder cannot be written.
    }
  }
}
