// A row that was aborted ends somewhere inside the map, perhaps on the source, so its end cannot be its reference.
import type { RecordSource, ScanInstance } from "../../sdfits/record-source";
import { distinctValues } from "../scan-rows";

/** Whole rows of one raster differ by less than this, and by one integration more. */
const LEAST_WHOLE_SHARE = 0.9;

export interface RowLength {
  /** How many integrations the rows of its raster usually have. */
  readonly usualCount: number;
  readonly isCutShort: boolean;
}

/** A raster is one run of a mapping procedure. The next may have rows of another length. */
function rastersOf(source: RecordSource, scans: readonly ScanInstance[]): ScanInstance[][] {
  const rasters: ScanInstance[][] = [];
  let last = { kind: "", step: Infinity };
  for (const scan of scans.toSorted((a, b) => a.timestamp.localeCompare(b.timestamp))) {
    const { procedure, procsize, procseqn: step } = source.header(scan.records[0]);
    const kind = `${procedure} ${procsize}`;
    if (kind !== last.kind || step < last.step) rasters.push([]);
    rasters[rasters.length - 1].push(scan);
    last = { kind, step };
  }
  return rasters;
}

/** Compares each of a map's scans with the others of its raster. */
export function rowLengths(source: RecordSource, scans: readonly ScanInstance[]): Map<ScanInstance, RowLength> {
  const lengths = new Map<ScanInstance, RowLength>();
  for (const raster of rastersOf(source, scans)) {
    const counts = raster.map(({ records }) => distinctValues(source.numbers("int"), records).length);
    const usualCount = counts.toSorted((a, b) => a - b)[counts.length >> 1];
    raster.forEach((scan, i) =>
      lengths.set(scan, { usualCount, isCutShort: counts[i] + 1 < LEAST_WHOLE_SHARE * usualCount }),
    );
  }
  return lengths;
}
