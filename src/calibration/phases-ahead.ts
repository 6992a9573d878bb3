// Code that reads many phases says which, so that they can be fetched from slow storage and mixed on other cores.
import type { RecordSource } from "../sdfits/record-source";
import { recordsAhead } from "../sdfits/records-ahead";
import { MixAhead, type RecordPair } from "./arithmetic/mix-ahead";

/** Runs work that reads the next of the phases. It may be called once for all of them, or once for each. */
export type WithPhasesAhead = <T>(work: () => T) => T;

/** `phases` are in the order in which they will be read. A wrong list costs time, but changes no result. */
export function phasesAhead(source: RecordSource, phases: readonly RecordPair[]): WithPhasesAhead {
  const records: number[] = [];
  for (const { off, on } of phases) {
    records.push(off);
    if (on !== undefined) records.push(on);
  }
  const reading = recordsAhead(source, records);
  const mixing = new MixAhead(source, phases);
  return (work) => reading.during(() => mixing.during(work));
}
