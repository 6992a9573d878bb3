/** Where a library call, which never prints, says what it left out and how far it has come. */
export interface Reporter {
  /** Takes one warning. */
  warn(message: string): void;
  /**
   * Takes the progress of a long task. It may be called for every integration, so the listener decides when to draw.
   */
  progress(label: string, done: number, total: number): void;
}

const listeners = new Set<Reporter>();

/**
 * For library calls that are given no reporter. It passes everything on to whoever listens. While nobody does, warnings
 * go to Node's warning channel, so that none is lost.
 */
export const defaultReporter: Readonly<Reporter> = Object.freeze<Reporter>({
  warn(message) {
    if (listeners.size === 0) process.emitWarning(message, "GbtWarning");
    for (const listener of listeners) listener.warn(message);
  },
  progress(label, done, total) {
    for (const listener of listeners) listener.progress(label, done, total);
  },
});

/** A remark that is no warning, for those listeners that take such, as the prompt does. */
export function noteToListeners(message: string): void {
  for (const listener of listeners as Set<Reporter & { note?(message: string): void }>) listener.note?.(message);
}

/** Passes on what the default reporter is told, until the returned function is called. */
export function listenToReports(listener: Reporter): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
