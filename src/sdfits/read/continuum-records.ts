import { Continuum, SERIES_NUMBER_FIELDS, type SampleSeries } from "../../spectrum/continuum";
import { HEADER_NUMBER_TYPES } from "../../spectrum/header";
import { requireWord } from "../../support/arguments";
import { Pointer } from "../../support/guide-types";
import { INDEX_COLUMNS } from "./index-columns";
import { requireRecord } from "./record-set";
import type { IndexColumn, RecordIndex, RecordSource } from "../record-source";
import { recordsAhead } from "../records-ahead";

/** What sets apart the interleaved time series of one scan. */
const SERIES_KEYS = ["file", "extension", "sampler", "ifnum", "feed", "polarization", "sig", "cal"] as const;

/** A continuum backend writes a row for each sample. A record here is all the samples of one input and phase in a scan. */
export class ContinuumRecords implements RecordIndex {
  readonly path: string;
  readonly recordCount: number;
  readonly columns = INDEX_COLUMNS;
  /** For each record, the numbers of its samples. */
  private readonly members: number[][];

  constructor(readonly samples: RecordSource) {
    const keys = SERIES_KEYS.map((name) => samples.column(name));
    this.members = samples.scans.flatMap(({ records }) => {
      const series = new Map<string, number[]>();
      for (const sample of records) {
        const key = keys.map((values) => values[sample]).join("\n");
        if (!series.get(key)?.push(sample)) series.set(key, [sample]);
      }
      return [...series.values()];
    });
    this.path = samples.path;
    this.recordCount = this.members.length;
  }

  column(given: IndexColumn): ArrayLike<number | string> {
    const name = requireWord("The column", given, this.columns);
    if (name === "index") return this.members.map((_, record) => record);
    if (name === "numrows") return this.members.map((samples) => samples.length);
    if (name === "stride") return this.members.map(([first, second = first + 1]) => second - first);
    const values = this.samples.column(name === "firstrow" ? "row" : name);
    return this.members.map(([first]) => values[first]);
  }

  /** Flags do not apply to continuum data. */
  readSpectrum(record: number): Continuum {
    requireRecord(this, record);
    const members = this.members[record];
    const bytes = Buffer.alloc(4);
    const readSample = (sample: number) => {
      this.samples.readBigEndian(sample, bytes);
      return bytes.readFloatBE();
    };
    const data = recordsAhead(this.samples, members).during(() => Float32Array.from(members, readSample));
    const numbers = SERIES_NUMBER_FIELDS.map((name) => {
      const values = this.samples.field(name);
      const series = members.map((sample) => values[sample]);
      return [
        name,
        new Pointer(HEADER_NUMBER_TYPES[name] === "int32" ? Int32Array.from(series) : Float64Array.from(series)),
      ];
    });
    const dates = this.samples.textField("date");
    const series = { ...Object.fromEntries(numbers), date: new Pointer(members.map((sample) => dates[sample])) };
    return new Continuum(data, { ...this.samples.header(members[0]), series: series as SampleSeries });
  }
}
