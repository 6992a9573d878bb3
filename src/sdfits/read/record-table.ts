import type { FileSpan } from "../../fits/ahead/read-ahead";
import type { Region } from "../../spectrum/regions";
import type { SampleLocation } from "../record-source";
import type { FieldReaders } from "./header-fields";
import type { Reader } from "./virtual-columns";

/** The spectra of a table. Those members that `RecordSource` has too are described there. */
export interface RecordSamples {
  /** The column that marks bad channels, if there is one. */
  readonly maskName: string | undefined;
  read(record: number): Float32Array;
  readBigEndian(record: number, into: Uint8Array, at: number): void;
  maskedChannels(record: number): readonly Region[];
  locate?(record: number): SampleLocation | undefined;
  floatSpan?(record: number): FileSpan | undefined;
  storedSpans?(record: number): readonly FileSpan[];
}

/** An SDFITS table or a MeasurementSet, as records of one spectrum each. */
export interface RecordTable {
  readonly path: string;
  /** Its place in a FITS file. */
  readonly extension: number;
  readonly recordCount: number;
  readonly row: Reader<number>;
  readonly channelCount: Reader<number>;
  readonly dateObs: Reader<string>;
  readonly history: Reader<readonly string[]>;
  readonly fields: FieldReaders;
  readonly samples: RecordSamples;
  /** Gives up its open files. Reading again reopens them. */
  /** The state of the table's file when it was opened. It is left out if another thread should not open it too. */
  readonly stamp?: string;
  close(): void;
}
