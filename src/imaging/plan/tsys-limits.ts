import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { ImagingOptions } from "../options";
import type { MapRow } from "../rows/map-rows";

function describeRows(rows: readonly MapRow[], reason: string): string[] {
  if (rows.length === 0) return [];
  const feeds = describeIntegers(rows.map(({ source, record }) => source.numbers("fdnum")[record]));
  return [`${rows.length} ${reason} (fdnum ${feeds}; scan ${describeIntegers(rows.map((row) => row.scan_number))})`];
}

/** Leaves out and counts the rows beyond the limits. Those with no Tsys at all are left for the test of bad rows. */
export function withinTsysLimits(
  rows: readonly MapRow[],
  { mintsys = 0, maxtsys = Infinity }: Pick<ImagingOptions, "mintsys" | "maxtsys">,
  reporter: Reporter,
): readonly MapRow[] {
  if (mintsys === 0 && maxtsys === Infinity) return rows;
  const isLow = ({ tsys }: MapRow) => tsys > 0 && tsys < mintsys;
  const isHigh = ({ tsys }: MapRow) => tsys > maxtsys;
  const kept = rows.filter((row) => !isLow(row) && !isHigh(row));
  if (kept.length === rows.length) return rows;
  if (kept.length === 0) {
    const lowestK = rows.reduce((lowest, { tsys }) => Math.min(lowest, tsys), Infinity);
    const highestK = rows.reduce((highest, { tsys }) => Math.max(highest, tsys), 0);
    throw new UserError(
      "No row has a Tsys between mintsys and maxtsys.",
      `The rows have ${lowestK.toFixed(1)} to ${highestK.toFixed(1)} K.`,
    );
  }
  const reasons = [
    ...describeRows(rows.filter(isLow), "with Tsys below mintsys"),
    ...describeRows(rows.filter(isHigh), "with Tsys above maxtsys"),
  ];
  reporter.warn(`Left out ${rows.length - kept.length} of ${rows.length} rows: ${reasons.join("; ")}.`);
  return kept;
}
