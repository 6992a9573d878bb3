import type { FitsHeader } from "../../fits/header-parser";
import type { TableColumn } from "../../fits/table-columns";
import type { TableReader } from "../../fits/table-reader";
import { findDataAxes } from "./data-axes";
import { translateDialect } from "./dialects/translate";
import { holdsTrackingBeamPositions, withFeedPositions } from "./feed-positions";
import { gbtColumns } from "./gbt-columns";
import { fieldReaders } from "./header-fields";
import { rowHistories } from "../history-cards";
import { findPlanes } from "./planes";
import type { RecordTable } from "./record-table";
import { recordTimes } from "./record-times";
import { TableSamples } from "./table-samples";
import { VirtualColumns, type Reader, type Warn } from "./virtual-columns";

/** One SDFITS table, of any dialect, as records of one spectrum each. */
export interface SpectraTable extends RecordTable {
  readonly reader: TableReader;
  /** Whether the records are the time samples of a continuum backend. */
  readonly isContinuum: boolean;
}

/** The table must have rows. */
export function spectraTable(reader: TableReader, data: TableColumn, primary: FitsHeader, warn: Warn): SpectraTable {
  const rowColumns = VirtualColumns.of(reader, primary);
  translateDialect({ columns: rowColumns, table: reader, data, primary, warn });
  const axes = findDataAxes(rowColumns);
  const planes = findPlanes(reader, data, rowColumns, axes);
  const { recordCount, channelCount, rows } = planes;
  const columns = gbtColumns(rowColumns, planes, axes, warn);
  const times = recordTimes(columns, recordCount, warn);
  const fields = fieldReaders(columns, times, planes, warn);
  const row = (record: number) => (rows ? rows[record] : record);
  const { ino, size, mtimeMs, ctimeMs } = reader.source.stats;
  let histories: Reader<readonly string[]> | undefined;
  return {
    reader,
    path: reader.source.path,
    extension: reader.hdu.index,
    recordCount,
    isContinuum: columns.firstText("BACKEND").toUpperCase() === "DCR",
    row,
    channelCount,
    dateObs: times.text,
    history: (record) => (histories ??= rowHistories(reader, data))(row(record)),
    fields: holdsTrackingBeamPositions(primary) ? withFeedPositions(fields) : fields,
    samples: new TableSamples(reader, data, planes, warn),
    stamp: reader.source.isPlain ? [ino, size, mtimeMs, ctimeMs].join() : undefined,
    close: () => reader.source.close(),
  };
}
