import { withNumberTypes } from "../../support/guide-types";
import { markedField, numberField, textField } from "./fixed-fields";
import type { NumberColumn, RecordSource, ScanInstance } from "../record-source";

const TITLE = "  Scan           Source      Vel    Proc Seq    RestF nIF nInt nFd     Az    El";

/** One occurrence of a scan. Source, velocity, frequency and pointing are those of its first record. */
export interface SummaryRow {
  readonly scan: number;
  readonly timestamp: string;
  readonly source: string;
  readonly velocityKmps: number;
  readonly procedure: string;
  readonly procseqn: number;
  readonly restFrequencyGHz: number;
  readonly ifCount: number;
  readonly integrationCount: number;
  readonly feedCount: number;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
}

function summarize(source: RecordSource, { scan, timestamp, records }: ScanInstance): SummaryRow {
  const integrations = source.numbers("int");
  let [lowest, highest] = [Infinity, -Infinity];
  for (const record of records) {
    lowest = Math.min(lowest, integrations[record]);
    highest = Math.max(highest, integrations[record]);
  }
  const opening = records.filter((record) => integrations[record] === lowest);
  const countOf = (column: NumberColumn) => {
    const values = source.numbers(column);
    return new Set(opening.map((record) => values[record])).size;
  };
  const header = source.header(records[0]);
  const row = {
    scan,
    timestamp,
    source: header.source,
    velocityKmps: header.source_velocity / 1e3,
    procedure: header.procedure,
    procseqn: header.procseqn,
    restFrequencyGHz: header.line_rest_frequency / 1e9,
    ifCount: countOf("ifnum"),
    integrationCount: highest + 1,
    feedCount: countOf("fdnum"),
    azimuthDeg: header.azimuth,
    elevationDeg: header.elevation,
  };
  const int32 = "int32";
  return withNumberTypes(row, {
    scan: int32,
    procseqn: int32,
    ifCount: int32,
    integrationCount: int32,
    feedCount: int32,
  });
}

export function summaryRows(source: RecordSource, scans: readonly ScanInstance[] = source.scans): SummaryRow[] {
  return scans.map((instance) => summarize(source, instance));
}

/** GBTIDL's layout. The scan column widens for numbers of more than six digits. */
export function formatSummary(rows: readonly SummaryRow[]): string {
  const scanWidth = rows.reduce((width, { scan }) => Math.max(width, String(scan).length), 6);
  const title = " ".repeat(scanWidth - 6) + TITLE;
  const lines = rows.map((row) =>
    [
      numberField(row.scan, scanWidth),
      markedField(row.source, 16),
      numberField(row.velocityKmps, 8, 1),
      textField(row.procedure, 7),
      numberField(row.procseqn, 3),
      ` ${numberField(row.restFrequencyGHz, 7, 3)}`,
      numberField(row.ifCount, 3),
      numberField(row.integrationCount, 4),
      numberField(row.feedCount, 3),
      ` ${numberField(row.azimuthDeg, 5, 1)}`,
      numberField(row.elevationDeg, 5, 1),
    ].join(" "),
  );
  return [title, "-".repeat(title.length), ...lines].join("\n");
}
