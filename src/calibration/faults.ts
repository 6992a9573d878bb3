// Integrations that were left out because a row was bad, and the warning that counts them.
import { DropTally, type RowFault } from "../sdfits/row-quality";
import { groupsOf } from "../support/groups";
import { describeIntegers } from "../support/number-lists";
import type { Reporter } from "../support/reporter";
import type { ScanRows } from "./scan-rows";

/**
 * A row that could not be used. A blank one is a fault only within a mean, such as a reference, because the summary
 * line counts the others.
 */
export interface Fault {
  readonly reason: RowFault;
  readonly rows: ScanRows;
  readonly record: number;
}

/** What to try if nothing in a scan can be used for this reason. */
const REMEDIES: Partial<Record<RowFault, string>> = {
  tcal: " Give tcal=.",
  tsys: " Check the noise diode or the load, or give tsys=.",
};

function warningOf(faults: readonly Fault[]): string {
  const [{ rows, reason }] = faults;
  const integrations = rows.source.numbers("int");
  const tally = new DropTally("integrations", "intnum=");
  for (const fault of faults) tally.add(fault.reason, integrations[fault.record], integrations[fault.record]);
  const feeds = describeIntegers(faults.map((fault) => fault.rows.selection.fdnum)).replaceAll(" ", "");
  const { ifnum, plnum } = rows.selection;
  const total = rows.integrations.length;
  const ignored = `${tally.count} ${tally.count === 1 ? "integration" : "integrations"} of ${total}`;
  const remedy = tally.count === total ? (REMEDIES[reason] ?? "") : "";
  return `${rows.name} (IF:${ifnum} FD:${feeds} PL:${plnum}): ignored ${ignored}: ${tally.reasons()}.${remedy}`;
}

/** One warning for each scan that had bad rows. The same faults give the same words, so a data set says them once. */
export function reportFaults(faults: readonly Fault[] | undefined, reporter: Reporter): void {
  for (const group of groupsOf(faults ?? [], ({ rows }) => `${rows.scan.scan} ${rows.scan.timestamp}`)) {
    reporter.warn(warningOf(group));
  }
}
