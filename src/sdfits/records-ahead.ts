// For code that reads many records in an order that it knows beforehand; see fits/ahead/read-ahead.ts.
import { ReadAhead } from "../fits/ahead/read-ahead";
import type { RecordIndex } from "./record-source";

/** Read the records, in about this order, inside `during` of the result. */
export function recordsAhead(source: RecordIndex, records: ArrayLike<number>): ReadAhead {
  return new ReadAhead({ count: records.length, spansAt: (step) => source.storedSpans?.(records[step]) ?? [] });
}
