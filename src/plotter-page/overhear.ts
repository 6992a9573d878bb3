import { withCleanup } from "../support/cleanup";
import type { Reporter } from "../support/reporter";

/**
 * Runs some work, and also returns the warnings that the reporter was given meanwhile. The reporter still says them.
 * Its method is replaced for the while, because every part of the workspace and every open file holds this one object.
 */
export function overhearingWarnings<T>(reporter: Reporter, work: () => T): { result: T; warnings: string[] } {
  const warnings: string[] = [];
  const { warn } = reporter;
  reporter.warn = (message) => {
    warnings.push(message);
    warn.call(reporter, message);
  };
  const restore = () => (reporter.warn = warn);
  return { result: withCleanup(restore, work), warnings };
}
