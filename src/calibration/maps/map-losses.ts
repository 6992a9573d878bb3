import { ROW_FAULTS, faultPhrase, type RowFault } from "../../sdfits/row-quality";
import { groupsOf } from "../../support/groups";
import { describeIntegers } from "../../support/number-lists";
import type { ScanRows } from "../scan-rows";

interface Loss {
  readonly reason: RowFault;
  readonly rows: ScanRows;
}

/** For example "25 noisier than maxnoise, in scan 4, 9; by fdnum: 3 (20), 7 (5)". */
function describeLosses(losses: readonly Loss[]): string {
  const feeds = groupsOf(losses, ({ rows }) => rows.selection.fdnum)
    .map((ofFeed) => ({ fdnum: ofFeed[0].rows.selection.fdnum, count: ofFeed.length }))
    .sort((a, b) => a.fdnum - b.fdnum);
  const counts = feeds.map(({ fdnum, count }) => `${fdnum} (${count})`).join(", ");
  const scans = describeIntegers(
    losses.map(({ rows }) => rows.scan.scan),
    6,
  );
  return `  ${losses.length} ${faultPhrase(losses[0].reason)}, in scan ${scans}; by fdnum: ${counts}`;
}

/** Counts the spectra that a map loses, for one warning with a line for each reason. */
export class MapLosses {
  private readonly losses: Loss[] = [];

  add(reason: RowFault, rows: ScanRows): void {
    this.losses.push({ reason, rows });
  }

  /** Undefined if nothing was lost. */
  warning(total: number): string | undefined {
    if (this.losses.length === 0) return undefined;
    const byReason = ROW_FAULTS.map((fault) => this.losses.filter(({ reason }) => reason === fault));
    const lines = byReason.filter((losses) => losses.length > 0).map(describeLosses);
    const ifnums = describeIntegers(this.losses.map(({ rows }) => rows.selection.ifnum));
    return [`Left out ${this.losses.length} of ${total} spectra, in IF ${ifnums}:`, ...lines].join("\n");
  }
}
