// What the main thread and threads/spectra.worker.ts tell each other.
import type { MessagePort } from "node:worker_threads";
import type { RowFault } from "../../sdfits/row-quality";
import type { Calibration } from "../calibration";
import type { ModeName } from "../options";

/** Consecutive integrations of one calibration, from `first` up to `end`. */
export interface Batch {
  readonly calibrationKey: string;
  readonly first: number;
  readonly end: number;
}

/** All that a thread needs to open the data and repeat the call for itself. */
export interface BatchJob {
  readonly path: string;
  /** A thread that does not find the same files and flags does nothing. */
  readonly fingerprint: string;
  readonly mode: ModeName;
  readonly options: object;
  readonly batches: readonly Batch[];
  /** The state of each batch, and after those the number of the batch that the main thread has reached. */
  readonly states: Int32Array;
  /** How many batches may be made ahead of that one. It bounds the memory. */
  readonly mostAhead: number;
  readonly results: MessagePort;
}

export const BATCH_STATES = { free: 0, withHelper: 1, sent: 2, withMainThread: 3 } as const;

/** Neither side waits longer than this for the other, which may have been dropped or have died. */
export const PATIENCE_MS = 5000;

export interface SentSpectrum {
  readonly data: Float32Array;
  /** In the order of HEADER_FIELDS, which is quicker to send than an object. */
  readonly fields: readonly unknown[];
  readonly history: readonly string[];
  /** They are all in the calibration's own rows. */
  readonly faults: readonly { readonly reason: RowFault; readonly record: number }[] | undefined;
  /** What was said while this spectrum was made. */
  readonly warnings: readonly string[];
}

export interface SentBatch {
  readonly batch: number;
  readonly spectra: readonly SentSpectrum[];
}

/** Tells apart the calibrations of one call. */
export function calibrationKey({ rows, count }: Calibration): string {
  return `${rows.records[0]} ${rows.records.length} ${count}`;
}
