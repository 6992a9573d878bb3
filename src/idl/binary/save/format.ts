// IDL's save format: a signature, then a chain of XDR records, each of which says where the next one starts.
import type { Value } from "../../values/values";

export const PLAIN_SIGNATURE = "SR\0\x04";
/** The body of each record is then a zlib stream. */
export const COMPRESSED_SIGNATURE = "SR\0\x06";
export const RECORD_HEADER_BYTES = 16;

export const RECORD = {
  common: 1,
  variable: 2,
  systemVariable: 3,
  end: 6,
  timestamp: 10,
  compiled: 12,
  version: 14,
  heapHeader: 15,
  heapData: 16,
  promote64: 17,
  description: 20,
} as const;

/** The words that open the parts of a variable's record. */
export const MARK = { data: 7, array: 8, structure: 9, largeArray: 18 } as const;
export const VARIABLE_FLAG = { system: 2, array: 4, dynamic: 16, structure: 32 } as const;
export const STRUCTURE_FLAG = { definedEarlier: 1, inherits: 2, isSuperclass: 4 } as const;

/** Structures within structures. */
export const MAX_DEPTH = 64;

/** Names are in lower case, and those of system variables start with "!". */
export interface SavedContents {
  readonly variables: Map<string, Value>;
  readonly commons: Map<string, string[]>;
  description?: string;
}
