import { fieldReaders } from "../../measurement-set/records/header-fields";
import { MeasurementSet } from "../../measurement-set/records/measurement-set";
import { TableFiles } from "../../measurement-set/tables/table-files";
import { formatDateTime } from "../../sky/time";
import type { Reporter } from "../../support/reporter";
import type { UnsavedFlags } from "../flags/unsaved-flags";
import { RecordSet } from "./record-set";
import type { RecordTable } from "./record-table";

function recordTable(set: MeasurementSet): RecordTable {
  const { table, rows, samples } = set;
  const read = (record: number) => {
    const place = set.place(record);
    const spectrum = new Float32Array(place.channelCount);
    samples.read(place, 0, spectrum);
    return spectrum;
  };
  return {
    path: table.path,
    extension: 0,
    recordCount: rows.length,
    row: (record) => rows[record],
    channelCount: (record) => set.description(rows[record]).window.channelCount,
    dateObs: (record) => formatDateTime(set.startMjd(rows[record])),
    history: () => [],
    fields: fieldReaders(set),
    samples: {
      maskName: "FLAG",
      read,
      readBigEndian: (record, into, at) => into.set(Buffer.from(read(record).buffer).swap32(), at),
      maskedChannels: (record) => samples.flaggedChannels(set.place(record)),
    },
    close: () => table.files.close(),
  };
}

/** The records of a MeasurementSet. Flag rules for them are kept beside the set, in NAME.ms.flag. */
export function openMeasurementSet(path: string, reporter: Reporter, unsavedFlags?: UnsavedFlags): RecordSet {
  const files = new TableFiles();
  try {
    const set = new MeasurementSet(path, files, (clause) => reporter.warn(`${path}: ${clause}.`));
    const table = recordTable(set);
    return new RecordSet(path, [{ table, first: 0, count: table.recordCount }], reporter, unsavedFlags, set);
  } finally {
    files.close();
  }
}
