import { ObjectReference, type Value } from "./values";

/** What `assoc` returns: a value whose last subscript chooses a record of a file. */
export abstract class AssociatedFile extends ObjectReference {
  abstract readRecord(record: Value): Value;
  abstract writeRecord(record: Value, value: Value): void;
}
