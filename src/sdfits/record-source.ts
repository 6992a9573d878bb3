import type { SpectrumHeader } from "../spectrum/header";
import type { Region } from "../spectrum/regions";
import type { Spectrum } from "../spectrum/spectrum";
import type { DataSetFlags } from "./flags/data-set-flags";
import type { FlagChoice } from "./flags/rule";

export type { FlagChoice };

/** One occurrence of a scan number: the records, in all files, that share it and a timestamp. */
export interface ScanInstance {
  readonly scan: number;
  readonly timestamp: string;
  readonly records: Int32Array;
}

/** Columns of GBTIDL's index, by their selection keywords. */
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

export type IndexColumn = NumberColumn | TextColumn | ContinuumColumn;

/** What selection and listing need of line or continuum records. */
export interface RecordIndex {
  /** Absolute path of the file or directory. */
  readonly path: string;
  readonly recordCount: number;
  readonly columns: readonly IndexColumn[];
  /** One value per record. */
  column(name: IndexColumn): ArrayLike<number | string>;
  /** The record with its flagged channels blanked. */
  readSpectrum(record: number, flags?: FlagChoice): Spectrum;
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
  readonly file: string;
  readonly byteOffset: number;
}

/** SDFITS records, one spectrum each, numbered from 0 across tables and files. Opening one reads no spectra. */
export interface RecordSource extends RecordIndex {
  readonly files: readonly string[];
  readonly flags: DataSetFlags;
  /** In order of first appearance. */
  readonly scans: readonly ScanInstance[];

  /** One value per record, decoded on first use and kept. */
  numbers(column: NumberColumn): ArrayLike<number>;
  texts(column: TextColumn): readonly string[];
  /** One numeric header field for every record, far cheaper than `header` record by record. */
  field(name: NumberField): ArrayLike<number>;
  textField(name: TextField): readonly string[];
  /** One field of one record. */
  value<Name extends keyof SpectrumHeader>(name: Name, record: number): SpectrumHeader[Name];
  header(record: number): SpectrumHeader;

  /** The fast path: writes the record's samples, unflagged, as big-endian float32 into `into`, from byte `at` on. */
  readBigEndian(record: number, into: Uint8Array, at?: number): void;
  /** Undefined unless the samples are contiguous, unscaled big-endian float32 in a plain file. */
  locate(record: number): SampleLocation | undefined;
  flaggedChannels(record: number, flags?: FlagChoice): readonly Region[];
  /** Undefined unless a column of the files blanks channels. It reads that column for every record. */
  storedMasks(): StoredMasks | undefined;

  /** Gives up the open files. Reading again reopens them. */
  close(): void;
}
