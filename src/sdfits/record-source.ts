import type { FileSpan } from "../fits/ahead/read-ahead";
import type { MeasurementSet } from "../measurement-set/records/measurement-set";
import { badValue } from "../support/arguments";
import type { SpectrumHeader } from "../spectrum/header";
import type { Region } from "../spectrum/regions";
import type { Spectrum } from "../spectrum/spectrum";
import type { DataSetFlags } from "./flags/data-set-flags";
import type { FlagChoice } from "./flags/rule";

export type { FlagChoice };

/** One occurrence of a scan number: the records, in all files, that share it and a timestamp. */
export interface ScanInstance {
  /** The scan's number. */
  readonly scan: number;
  /** When the scan began, as `YYYY_MM_DD_HH:MM:SS`. */
  readonly timestamp: string;
  /** The numbers of its records. */
  readonly records: Int32Array;
}

/** The numeric columns of GBTIDL's index, by their selection keywords. */
export type NumberColumn =
  | "index"
  | "extension"
  | "row"
  | "e2escan"
  | "procseqn"
  | "scan"
  | "plnum"
  | "ifnum"
  | "feed"
  | "fdnum"
  | "int"
  | "numchn"
  | "azimuth"
  | "elevation"
  | "longitude"
  | "latitude"
  | "trgtlong"
  | "trgtlat"
  | "subref"
  | "lst"
  | "centfreq"
  | "restfreq"
  | "velocity"
  | "freqint"
  | "freqres"
  | "bandwidth"
  | "exposure"
  | "tsys"
  | "nsave";

/** The text columns of GBTIDL's index, by their selection keywords. */
export type TextColumn =
  | "project"
  | "file"
  | "source"
  | "procedure"
  | "obsid"
  | "polarization"
  | "sig"
  | "cal"
  | "sampler"
  | "dateobs"
  | "timestamp"
  | "procscan"
  | "proctype"
  | "wcalpos";

/** Columns that only continuum records have. */
export type ContinuumColumn = "firstrow" | "numrows" | "stride";

/** Any column by which records can be selected or listed. */
export type IndexColumn = NumberColumn | TextColumn | ContinuumColumn;

/** What selection and listing need of line or continuum records. */
export interface RecordIndex {
  /** The absolute path of the file or directory. */
  readonly path: string;
  /** How many records there are. */
  readonly recordCount: number;
  /** The names of the index columns that these records have. */
  readonly columns: readonly IndexColumn[];
  /** The values of an index column, one for each record. */
  column(name: IndexColumn): ArrayLike<number | string>;
  /** The record with its flagged channels blanked. */
  readSpectrum(record: number, flags?: FlagChoice): Spectrum;
  /** @internal The pieces of files that reading a record takes, so that they can be read ahead. */
  storedSpans?(record: number): readonly FileSpan[];
}

/** Header fields that hold text. */
export type TextField = {
  [F in keyof SpectrumHeader]: SpectrumHeader[F] extends string ? F : never;
}[keyof SpectrumHeader];

/** Header fields that hold one number. */
export type NumberField = {
  [F in keyof SpectrumHeader]: SpectrumHeader[F] extends number ? F : never;
}[keyof SpectrumHeader];

/** What the FLAGS or FLAGGED columns of a data set blank. */
export interface StoredMasks {
  /** The names of the columns. */
  readonly columns: readonly string[];
  /** How many records have blanked channels. */
  readonly recordCount: number;
  /** The fewest channels blanked in one of those records. */
  readonly fewestChannels: number;
  /** The most channels blanked in one record. */
  readonly mostChannels: number;
}

/** Where a record's samples lie on disk, for threads that read them themselves. */
export interface SampleLocation {
  /** The path of the FITS file. */
  readonly file: string;
  /** How far into the file the record's first sample lies, in bytes. */
  readonly byteOffset: number;
}

/** SDFITS records, one spectrum each, numbered from 0 across tables and files. Opening one reads no spectra. */
export interface RecordSource extends RecordIndex {
  /** The paths of the FITS files, sorted. */
  readonly files: readonly string[];
  /** The flag rules of these records. */
  readonly flags: DataSetFlags;
  /** The scans, in order of first appearance. */
  readonly scans: readonly ScanInstance[];
  /** @internal The MeasurementSet that holds the records, if they are not SDFITS. */
  readonly measurementSet?: MeasurementSet;

  /** The values of a numeric index column, one for each record. They are decoded on first use and kept. */
  numbers(column: NumberColumn): ArrayLike<number>;
  /** The values of a text index column, one for each record. */
  texts(column: TextColumn): readonly string[];
  /** One numeric header field for every record, far cheaper than `header` record by record. */
  field(name: NumberField): ArrayLike<number>;
  /** One text field of the header, for every record. */
  textField(name: TextField): readonly string[];
  /** One field of one record. */
  value<Name extends keyof SpectrumHeader>(name: Name, record: number): SpectrumHeader[Name];
  /** The whole header of one record. */
  header(record: number): SpectrumHeader;

  /** The fast path: writes the record's samples, unflagged, as big-endian float32 into `into`, from byte `at` on. */
  readBigEndian(record: number, into: Uint8Array, at?: number): void;
  /**
   * Where a record's samples lie on disk. It is undefined unless they are contiguous, unscaled big-endian float32 in a
   * plain file.
   */
  locate(record: number): SampleLocation | undefined;
  /** @internal The same place as `locate` gives, in the open file, unless a mask must be read along with it. */
  floatSpan?(record: number): FileSpan | undefined;
  /** The ranges of a record's channels that flag rules, or a FLAGS column, blank. */
  flaggedChannels(record: number, flags?: FlagChoice): readonly Region[];
  /** What the FLAGS columns of the files blank, or undefined if nothing. It reads that column for every record. */
  storedMasks(): StoredMasks | undefined;

  /**
   * @internal A text that is the same for two openings only if they have the same records and flag rules. Undefined if
   * that cannot be told, or if a second opening would cost much memory.
   */
  fingerprint?(): string | undefined;

  /** Gives up the open files. Reading again reopens them. */
  close(): void;
}

/** A `DataSet`, as the functions that look at its records see it. */
export interface RecordHolder {
  /** The data set's records. */
  readonly recordSource: RecordSource;
}

export function isRecordHolder(data: RecordHolder | RecordIndex): data is RecordHolder {
  return typeof data === "object" && data !== null && "recordSource" in data;
}

/** The records of a data set, or the records that were given. */
export function recordsIn<Records extends RecordIndex>(
  owner: string,
  data: RecordHolder | Records,
): RecordSource | Records {
  if (isRecordHolder(data)) return data.recordSource;
  if (typeof data?.column === "function") return data;
  throw badValue(`The data of ${owner}`, data, "a data set, such as new DataSet('ps.fits')");
}
