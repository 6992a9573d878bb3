const QUOTED_CHARACTERS = 40;

/** Counts the warnings of one typed line or one script, so that each is said once. */
export class RepeatedWarnings {
  private readonly repeats = new Map<string, number>();

  /** Counts the warning, and tells whether it is the first of its kind. */
  isNew(message: string): boolean {
    const count = (this.repeats.get(message) ?? -1) + 1;
    this.repeats.set(message, count);
    return count === 0;
  }

  /** A sentence for each warning that was held back. Counting then starts afresh. */
  takeSummary(): string[] {
    const counted = [...this.repeats];
    this.repeats.clear();
    return counted
      .filter(([, count]) => count > 0)
      .map(([message, count]) => {
        const which = counted.length === 1 ? "above" : `"${opening(message)}"`;
        return `The warning ${which} was repeated ${count} more ${count === 1 ? "time" : "times"}.`;
      });
  }
}

function opening(message: string): string {
  if (message.length <= QUOTED_CHARACTERS) return message;
  return `${message.slice(0, QUOTED_CHARACTERS).replace(/\s+\S*$/, "")} ...`;
}
