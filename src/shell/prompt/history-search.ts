export const SEARCH_KEY = "\x12";
const BACKSPACE_KEYS = ["\x7f", "\b"];
/** Ctrl-C and Ctrl-G. */
const GIVE_UP_KEYS = ["\x03", "\x07"];

/** Ctrl-R: looks back through the history for what is typed. */
export class HistorySearch {
  private query = "";
  private olderCount = 0;

  /** `entries` are newest first. */
  constructor(private readonly entries: readonly string[]) {}

  get match(): string | undefined {
    return this.matches().at(this.olderCount);
  }

  /** The match, and below it what was typed. */
  get display(): string {
    const { match, query } = this;
    return `${match ?? ""}\n${match === undefined && query !== "" ? "nothing found" : "search"}: ${query}`;
  }

  /** Any key that the search has no use for, such as Enter or an arrow, accepts the match. */
  press(key: string): "searching" | "accepted" | "given up" {
    if (GIVE_UP_KEYS.includes(key)) return "given up";
    if (key === SEARCH_KEY) this.olderCount = Math.max(0, Math.min(this.olderCount + 1, this.matches().length - 1));
    else if (BACKSPACE_KEYS.includes(key)) this.lookFor([...this.query].slice(0, -1).join(""));
    else if (key >= " ") this.lookFor(this.query + key);
    else return "accepted";
    return "searching";
  }

  private lookFor(query: string): void {
    this.query = query;
    this.olderCount = 0;
  }

  private matches(): string[] {
    return this.query === "" ? [] : [...new Set(this.entries.filter((entry) => entry.includes(this.query)))];
  }
}
