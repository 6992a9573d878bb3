import { long, longs, type Value } from "../../values/values";

/** As `where` gives them: -1 if there are none. */
export function subscriptList(subscripts: readonly number[]): Value {
  return subscripts.length > 0 ? longs(subscripts) : long(-1);
}
