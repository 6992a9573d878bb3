import { channel } from "node:diagnostics_channel";

/** Where a library call, which never prints, says what it left out and how far it has come. */
export interface Reporter {
  /** Takes one warning. */
  warn(message: string): void;
  /**
   * Takes the progress of a long task. It may be called for every integration, so the listener decides when to draw.
   */
  progress(label: string, done: number, total: number): void;
}

const reports = channel("gbt:reports");

type Report = (listener: Reporter) => void;

/**
 * For library calls that are given no reporter. It publishes on a diagnostics channel, and knows nothing of who listens.
 * While nobody does, warnings go to Node's warning channel, so that none is lost.
 */
export const defaultReporter: Readonly<Reporter> = Object.freeze<Reporter>({
  warn(message) {
    if (reports.hasSubscribers) reports.publish(((listener) => listener.warn(message)) satisfies Report);
    else process.emitWarning(message, "GbtWarning");
  },
  progress(label, done, total) {
    if (reports.hasSubscribers) reports.publish(((listener) => listener.progress(label, done, total)) satisfies Report);
  },
});

/** Passes on what the default reporter publishes, until the returned function is called. */
export function listenToReports(listener: Reporter): () => void {
  const deliver = (report: unknown) => (report as Report)(listener);
  reports.subscribe(deliver);
  return () => reports.unsubscribe(deliver);
}
