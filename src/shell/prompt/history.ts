import fs from "node:fs";
import { writeFileAtomically } from "../../support/disk/atomic-file";

export const HISTORY_SIZE = 5000;

/** In the file, this starts each line of a block after its first. No typed line can start with it. */
const CONTINUES = "\x1f";

/**
 * What was typed, in this run and earlier ones. An entry is a line or a whole block. Each line is appended to the
 * file at once, so that two prompts keep each other's and a closed terminal loses none.
 */
export class History {
  /** Oldest first. */
  private readonly entries: string[];

  constructor(private readonly file: string) {
    this.entries = readEntries(file);
  }

  /** Without entries that only repeat the one before. */
  newestFirst(): string[] {
    const kept = this.entries.slice(-HISTORY_SIZE);
    return kept.filter((entry, i) => entry !== kept[i - 1]).reverse();
  }

  /** Starts an entry. */
  add(text: string): void {
    if (text.trim() === "") return;
    this.entries.push(text);
    this.append(stored(text));
  }

  /** Adds to the block that the last entry began. */
  extend(text: string): void {
    this.entries.push(`${this.entries.pop() ?? ""}\n${text}`);
    this.append(CONTINUES + stored(text));
  }

  private append(lines: string): void {
    try {
      fs.appendFileSync(this.file, `${lines}\n`, { mode: 0o600 });
    } catch {
      // The prompt has already said that the home folder cannot be written.
    }
  }
}

function stored(entry: string): string {
  return entry.replaceAll("\n", `\n${CONTINUES}`);
}

function readEntries(file: string): string[] {
  let entries: string[] = [];
  try {
    const text = fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n");
    const storedEntries = text.split(new RegExp(`\n(?!${CONTINUES})`));
    entries = storedEntries.map((entry) => entry.replaceAll(CONTINUES, "")).filter(Boolean);
    if (entries.length > 2 * HISTORY_SIZE)
      writeFileAtomically(file, `${entries.slice(-HISTORY_SIZE).map(stored).join("\n")}\n`);
  } catch {
    // There is no history yet, or it cannot be shortened.
  }
  return entries;
}
