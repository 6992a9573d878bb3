import crypto from "node:crypto";
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import type { FlagChoice, IndexColumn, RecordSource } from "../record-source";
import { recordsAhead } from "../records-ahead";

/** Together these tell one record from every other. */
const IDENTIFYING_COLUMNS: readonly IndexColumn[] = ["scan", "dateobs", "ifnum", "plnum", "fdnum", "sig", "cal"];

/** All that a working set needs in order to be found again. */
export interface SetReference {
  /** Absolute. */
  readonly path: string;
  readonly records: Int32Array;
  /** Shows whether the record numbers still mean the same spectra. */
  readonly fingerprint: string;
}

/** Some records of a data set. It holds no samples: iterating reads them, with the flags as they are then. */
export class WorkingSet implements Iterable<Spectrum> {
  /** The absolute path of the file or directory that holds the records. */
  readonly path: string;
  /** The numbers of the records in that data set. */
  readonly records: Int32Array;
  readonly #fingerprint: string;
  readonly #open: () => RecordSource;
  #verified?: RecordSource;

  /** @internal `open` gives the data as they are on disk now. */
  constructor({ path, records, fingerprint }: SetReference, open: () => RecordSource) {
    this.path = path;
    this.records = records;
    this.#fingerprint = fingerprint;
    this.#open = open;
  }

  /** How many records the set has. */
  get length(): number {
    return this.records.length;
  }

  /** The records of the whole data set. It is an error if the files no longer hold the same spectra. */
  get source(): RecordSource {
    const source = this.#open();
    if (source !== this.#verified && fingerprintOf(source, this.records) !== this.#fingerprint) {
      throw new UserError(
        `${this.path} no longer holds the records of this working set.`,
        "Select them again with workset.",
      );
    }
    return (this.#verified = source);
  }

  /** The spectrum at a place in the set, counting from 0. */
  get(position: number, flags?: FlagChoice): Spectrum {
    if (this.records[position] !== undefined) return this.source.readSpectrum(this.records[position], flags);
    throw new UserError(`The working set has no member ${position}.`, `Choose from 0 to ${this.length - 1}.`);
  }

  /** Reads the spectra one at a time, with their flagged channels blanked. */
  *spectra(flags?: FlagChoice): Generator<Spectrum> {
    const { source } = this;
    const ahead = recordsAhead(source, this.records);
    for (const record of this.records) yield ahead.during(() => source.readSpectrum(record, flags));
  }

  [Symbol.iterator](): Iterator<Spectrum> {
    return this.spectra();
  }

  /** @internal */
  get reference(): SetReference {
    return { path: this.path, records: this.records, fingerprint: this.#fingerprint };
  }
}

export function fingerprintOf(source: RecordSource, records: Int32Array): string {
  const hash = crypto.createHash("sha256");
  for (const name of IDENTIFYING_COLUMNS) {
    const column = source.column(name);
    hash.update(Array.from(records, (record) => column[record]).join());
  }
  return hash.digest("hex");
}
