// Code that reads many phases says which, so that they can be fetched from slow storage and mixed on other cores.
import { ReadAhead } from "../fits/ahead/read-ahead";
import type { RecordSource } from "../sdfits/record-source";
import { MixAhead, type RecordPair } from "./arithmetic/mix-ahead";

/** Runs work that reads the next of the phases. It may be called once for all of them, or once for each. */
export type WithPhasesAhead = <T>(work: () => T) => T;

/** `phases` are in the order in which they will be read. A wrong list costs time, but changes no result. */
export function phasesAhead(source: RecordSource, phases: readonly RecordPair[]): WithPhasesAhead {
  const spansOf = (record: number | undefined) => (record === undefined ? [] : (source.storedSpans?.(record) ?? []));
  const spansAt = (step: number) => [...spansOf(phases[step].off), ...spansOf(phases[step].on)];
  const reading = new ReadAhead({ count: phases.length, spansAt });
  const mixing = new MixAhead(source, phases);
  return (work) => reading.during(() => mixing.during(work));
}
