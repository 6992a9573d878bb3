import { withNumberTypes } from "../../support/guide-types";
import { markedField, numberField, textField } from "./fixed-fields";
import {
  recordsIn,
  type NumberColumn,
  type RecordHolder,
  type RecordSource,
  type ScanInstance,
} from "../record-source";

const TITLE = "  Scan           Source      Vel    Proc Seq    RestF nIF nInt nFd     Az    El";

/** One occurrence of a scan. Source, velocity, frequency and pointing are those of its first record. */
export interface SummaryRow {
  /** The scan's number. */
  readonly scan: number;
  /** When the scan began, as `YYYY_MM_DD_HH:MM:SS`. */
  readonly timestamp: string;
  /** The source's name. */
  readonly source: string;
  /** The source's velocity in km/s, in the frame and definition of its VELDEF. */
  readonly velocityKmps: number;
  /** The observing procedure, such as OnOff. */
  readonly procedure: string;
  /** The scan's place in that procedure, counted from 1. */
  readonly procseqn: number;
  /** The rest frequency, in GHz. */
  readonly restFrequencyGHz: number;
  /** How many IFs there are. */
  readonly ifCount: number;
  /** How many integrations there are. */
  readonly integrationCount: number;
  /** How many feeds there are. */
  readonly feedCount: number;
  /** The azimuth, in degrees. */
  readonly azimuthDeg: number;
  /** The elevation, in degrees. */
  readonly elevationDeg: number;
}

/** The highest integration number, and the records that have the lowest. */
function integrationsAmong(records: Int32Array, integrations: ArrayLike<number>) {
  let lowest = Infinity;
  let highest = -Infinity;
  let opening: number[] = [];
  for (let i = 0; i < records.length; i++) {
    const integration = integrations[records[i]];
    if (integration < lowest) [lowest, opening] = [integration, []];
    if (integration === lowest) opening.push(records[i]);
    if (integration > highest) highest = integration;
  }
  return { highest, opening };
}

function summarize(source: RecordSource, { scan, timestamp, records }: ScanInstance): SummaryRow {
  const { highest, opening } = integrationsAmong(records, source.numbers("int"));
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

/** Describes each scan of a data set, or each of the given ones, as the `summary` command does. */
export function summaryRows(data: RecordHolder | RecordSource, scans?: readonly ScanInstance[]): SummaryRow[] {
  const source = recordsIn("summaryRows", data);
  return (scans ?? source.scans).map((instance) => summarize(source, instance));
}

/** Lays out summary rows as GBTIDL does. The scan column widens for numbers of more than six digits. */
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
