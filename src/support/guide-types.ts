// What TypeScript values need so that GUIDE sees them with GBTIDL's types; `scan/2` depends on it.
//
// A number is a double unless a NumberType says otherwise, a typed array keeps its type, and a boolean is 0 or 1.
// An array of equal rows is two-dimensional: `rows[i][j]` is GUIDE's `rows[j,i]`. An object is a structure.

/** One of GUIDE's number types: IDL's INT, LONG, FLOAT or DOUBLE. */
export type NumberType = "int16" | "int32" | "float32" | "float64";

/** Under this key an object (or its prototype) names the types of its fields that are not doubles. */
export const NUMBER_TYPES = Symbol.for("gbt.numberTypes");

/** The GUIDE type of each field of an object that is not a double. */
export type NumberTypes<T> = { readonly [FieldName in keyof T]?: NumberType };

/**
 * Tells GUIDE which fields of an object are integers or floats, so that `scan/2` divides as in GBTIDL. It returns the
 * same object.
 */
export function withNumberTypes<T extends object>(record: T, types: NumberTypes<T>): T {
  return Object.defineProperty(record, NUMBER_TYPES, { value: types });
}

/** A cell that several holders share, which GUIDE reads and writes with `*`. */
export class Pointer<T> {
  /** What the cell holds. */
  value: T;

  constructor(value: T) {
    this.value = value;
  }
}
