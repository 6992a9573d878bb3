import { asGiven, asNumber, requireNumber } from "../../support/arguments";
import { groupsOf } from "../../support/groups";
import { withNumberTypes } from "../../support/guide-types";
import { UserError } from "../../support/user-error";
import { recordsIn, type IndexColumn, type RecordHolder, type RecordIndex } from "../record-source";
import { checkedCriteria, checkedSelection, requireRecords, selectRecords, type Selection } from "../select/selection";
import type { ScanInfo } from "./scan-info-type";

/** Beyond any real number of IFs times feeds times polarizations. */
const MAX_IFTABLE_CELLS = 100_000;

/** Which scan `chooseScan` takes. */
export interface ScanChoice {
  /** The scan's number. */
  readonly scan?: number;
  /** Which occurrence of a repeated scan number, counted from 0. By default it is the first. */
  readonly instance?: number;
  /** Only scans in the FITS file of this name. */
  readonly file?: string;
  /** When the scan began, as `YYYY_MM_DD_HH:MM:SS`. It picks the scan by itself. */
  readonly timestamp?: string;
}

/** The records of each scan occurrence among them. */
function splitIntoScans(source: RecordIndex, records: Iterable<number>): number[][] {
  const [scans, timestamps] = [source.column("scan"), source.column("timestamp")];
  return groupsOf(records, (record) => `${scans[record]} ${timestamps[record]}`);
}

/**
 * The number of each scan that has matching records, in the order of the selection. A scan that the selection comes back
 * to, as with `{ plnum: [0, 1] }`, is listed again. One that only continues in another bank's file is not.
 */
export function scanNumbers(data: RecordHolder | RecordIndex, selection: Selection = {}): Int32Array {
  const source = recordsIn("scanNumbers", data);
  const numbers = source.column("scan");
  const timestamps = source.column("timestamp");
  const files = source.column("file");
  const all = selectRecords(source, {});
  const among = files[0] === files[all.length - 1] ? all : splitIntoScans(source, all).flat();
  const records = selectRecords(source, checkedSelection("scanNumbers", data, selection), { among });
  const continues = (record: number, previous: number) =>
    numbers[record] === numbers[previous] && timestamps[record] === timestamps[previous];
  return records.filter((record, i) => !continues(record, records[i - 1])).map((record) => Number(numbers[record]));
}

/** What `chooseScan` returns. */
export interface ChosenScan {
  /** The numbers of the scan's records. */
  records: number[];
  /** How many scans there were to choose from. */
  occurrenceCount: number;
}

/** The records of one occurrence of a scan, and how many occurrences there were to choose from. */
export function chooseScan(data: RecordHolder | RecordIndex, choice: ScanChoice): ChosenScan {
  const source = recordsIn("chooseScan", data);
  const {
    scan,
    instance = 0,
    file,
    timestamp,
  } = checkedCriteria("chooseScan", data, choice, {
    scan: asNumber({ whole: true }),
    instance: requireNumber,
    file: asGiven,
    timestamp: asGiven,
  });
  const occurrences = splitIntoScans(source, requireRecords(source, timestamp ? { timestamp, file } : { scan, file }));
  const records = occurrences[timestamp ? 0 : instance];
  if (records) return { records, occurrenceCount: occurrences.length };
  const timestamps = source.column("timestamp");
  const present = occurrences.map(([first], number) => `${number} (${timestamps[first]})`);
  throw new UserError(`Scan ${scan} has no instance ${instance}.`, `Its instances are ${present.join(", ")}.`);
}

/** One combination of IF, feed and polarization. */
export interface SamplerRow {
  /** The IF, counted from 0. */
  ifnum: number;
  /** The feed, counted from 0. */
  fdnum: number;
  /** The polarization, counted from 0. */
  plnum: number;
  /** The polarization's name, such as XX. */
  polarization: string;
  /** The sampler's name, such as A1_0. */
  sampler: string;
}

/** Each combination of IF, feed and polarization in a scan, ascending, with its first record's sampler. */
export function samplerTable(data: RecordHolder | RecordIndex, records: Iterable<number>): SamplerRow[] {
  const source = recordsIn("samplerTable", data);
  const [ifnums, fdnums, plnums, polarizations, samplers] = (
    ["ifnum", "fdnum", "plnum", "polarization", "sampler"] as const
  ).map((name) => source.column(name));
  return groupsOf(records, (record) => `${ifnums[record]} ${fdnums[record]} ${plnums[record]}`)
    .map(([record]) => ({
      ifnum: Number(ifnums[record]),
      fdnum: Number(fdnums[record]),
      plnum: Number(plnums[record]),
      polarization: String(polarizations[record]),
      sampler: String(samplers[record]),
    }))
    .sort((a, b) => a.ifnum - b.ifnum || a.fdnum - b.fdnum || a.plnum - b.plnum);
}

/** 1 where there are data: `[plnum][fdnum][ifnum]`, which is GUIDE's `[ifnum, fdnum, plnum]`. */
function presenceTable(source: RecordIndex, records: readonly number[]): Int32Array[][] {
  const present = samplerTable(source, records).filter((row) => Math.min(row.ifnum, row.fdnum, row.plnum) >= 0);
  const [ifs, feeds, polarizations] = (["ifnum", "fdnum", "plnum"] as const).map((name) =>
    present.reduce((size, row) => Math.max(size, row[name] + 1), 1),
  );
  if (ifs * feeds * polarizations > MAX_IFTABLE_CELLS) {
    throw new UserError("The scan's IFNUM, FDNUM or PLNUM values are implausibly large.", "Look at them with list.");
  }
  const table = Array.from({ length: polarizations }, () => Array.from({ length: feeds }, () => new Int32Array(ifs)));
  for (const { ifnum, fdnum, plnum } of present) table[plnum][fdnum][ifnum] = 1;
  return table;
}

export function describeScan(source: RecordIndex, records: readonly number[]): ScanInfo {
  const valuesAt = (name: IndexColumn, chosen: readonly number[]) => {
    const values = source.column(name);
    return chosen.map((record) => values[record]);
  };
  /** The first record with each value of a column, in ascending order of a numeric one. */
  const firstOfEach = (name: IndexColumn) => {
    const values = source.column(name);
    const firsts = groupsOf(records, (record) => values[record]).map(([first]) => first);
    return firsts.sort((a, b) => (typeof values[a] === "number" ? values[a] - Number(values[b]) : 0));
  };
  const first = (name: IndexColumn) => source.column(name)[records[0]];
  const integers = (name: IndexColumn, chosen: readonly number[]) => Int32Array.from(valuesAt(name, chosen), Number);
  const [feeds, ifs, polarizations, samplers] = (["fdnum", "ifnum", "plnum", "sampler"] as const).map(firstOfEach);
  const [sigStates, calStates, positions] = (["sig", "cal", "wcalpos"] as const).map(firstOfEach);
  const isContinuum = source.columns.includes("numrows");
  /** One number if the IFs agree. */
  const perIf = (values: Int32Array | Float64Array) => (values.every((v) => v === values[0]) ? values[0] : values);
  const integrationsOfSampler = (firstRecord: number) => {
    const [names, numbers] = [source.column("sampler"), source.column("int")];
    if (isContinuum) return Number(source.column("numrows")[firstRecord]);
    const own = records.filter((record) => names[record] === names[firstRecord]);
    return 1 + own.reduce((last, record) => Math.max(last, Number(numbers[record])), -1);
  };

  const info = {
    scan: Number(first("scan")),
    procseqn: Number(first("procseqn")),
    procedure: String(first("procedure")),
    timestamp: String(first("timestamp")),
    file: String(first("file")),
    n_integrations: isContinuum ? Number(first("numrows")) : firstOfEach("int").length,
    n_feeds: feeds.length,
    n_ifs: ifs.length,
    n_polarizations: polarizations.length,
    n_channels: perIf(integers("numchn", ifs)),
    n_samplers: samplers.length,
    n_switching_states: sigStates.length * calStates.length,
    n_cal_states: calStates.length,
    n_sig_states: sigStates.length,
    n_wcalpos: positions.length,
    wcalpos: valuesAt("wcalpos", positions).map(String),
    fdnums: integers("fdnum", feeds),
    ifnums: integers("ifnum", ifs),
    plnums: integers("plnum", polarizations),
    iftable: presenceTable(source, records),
    polarizations: valuesAt("polarization", polarizations).map(String),
    feeds: integers("feed", feeds),
    samplers: valuesAt("sampler", samplers).map(String),
    bandwidth: perIf(Float64Array.from(valuesAt("bandwidth", ifs), Number)),
    bandwidths: Float64Array.from(valuesAt("bandwidth", ifs), Number),
    n_sampints: Int32Array.from(samplers, integrationsOfSampler),
    index_start: records[0],
    nrecords: records.length,
    records: Int32Array.from(records),
  };
  const counts = Object.keys(info).filter((name) => !name.startsWith("bandwidth"));
  return withNumberTypes(info, Object.fromEntries(counts.map((name) => [name, "int32"])));
}

/** Describes each occurrence of a scan number, as GBTIDL's scan_info does. The list is empty if there is none. */
export function scanInfo(data: RecordHolder | RecordIndex, scan: number, file?: string): ScanInfo[] {
  const source = recordsIn("scanInfo", data);
  return splitIntoScans(source, selectRecords(source, { scan, file })).map((records) => describeScan(source, records));
}
