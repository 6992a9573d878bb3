// Reading the arguments of numerical routines, and giving their results.
import type { Call, Key } from "../builtins/builtin";
import { floatingType } from "../builtins/math.routines";
import type { TypeCode } from "../values/types";
import { countOf, dimsOf, fromNumbers, type Value } from "../values/values";

/** A copy that may be changed. */
export const doubles = (call: Call, key: Key): Float64Array => Float64Array.from(call.numbers(key));

/** DOUBLE if /double is set or one of these arguments is a double, and otherwise FLOAT. */
export function resultType(call: Call, ...keys: Key[]): TypeCode {
  return floatingType(call, ...keys.filter((key) => call.has(key)).map((key) => call.value(key)));
}

/** Arrays that must be equally long. */
export function alongside(call: Call, keys: readonly Key[], leastCount = 1): Float64Array[] {
  const arrays = keys.map((key) => doubles(call, key));
  if (arrays.some(({ length }) => length !== arrays[0].length))
    throw call.error(`the arrays differ in length: ${arrays.map(({ length }) => length).join(", ")}.`);
  if (arrays[0].length < leastCount) throw call.error(`it needs at least ${leastCount} points.`);
  return arrays;
}

export function requireFinite(call: Call, ...arrays: Float64Array[]): void {
  if (arrays.every((array) => array.every(Number.isFinite))) return;
  throw call.error("the data hold blanks.", "Leave them out with where(finite(y)).");
}

/** Calls `compute` for each element of some arguments. A single value stands for all. */
export function eachElement<T>(call: Call, keys: readonly Key[], compute: (...numbers: number[]) => T) {
  const arrays = keys.map((key) => call.numbers(key));
  const size = (value: Value) => countOf(value) + Math.sign(dimsOf(value).length);
  const largest = keys.map((key) => call.value(key)).reduce((a, b) => (size(b) > size(a) ? b : a));
  const count = countOf(largest);
  if (arrays.some(({ length }) => length !== 1 && length !== count))
    throw call.error(`the arrays differ in length: ${arrays.map(({ length }) => length).join(", ")}.`);
  const results = Array.from({ length: count }, (_, i) => compute(...arrays.map((array) => array[i % array.length])));
  return { results, dims: dimsOf(largest) };
}

export function mapArguments(
  call: Call,
  keys: readonly Key[],
  type: TypeCode,
  compute: (...numbers: number[]) => number,
): Value {
  const { results, dims } = eachElement(call, keys, compute);
  return fromNumbers(type, results, dims);
}

/** Gives several outputs for each element, in the positions from `first` on, with one type each. */
export function giveEach(
  call: Call,
  keys: readonly Key[],
  first: number,
  types: readonly TypeCode[],
  compute: (...numbers: number[]) => readonly number[],
): void {
  const { results, dims } = eachElement(call, keys, compute);
  types.forEach((type, k) =>
    call.give(first + k, () =>
      fromNumbers(
        type,
        results.map((result) => result[k]),
        dims,
      ),
    ),
  );
}

/** A matrix of rows as an IDL array. */
export function fromRows(type: TypeCode, rows: readonly ArrayLike<number>[]): Value {
  return fromNumbers(
    type,
    rows.flatMap((row) => Array.from(row)),
    [rows[0].length, rows.length],
  );
}

export function requireRising(call: Call, x: Float64Array): void {
  if (x.every((value, i) => i === 0 || value > x[i - 1])) return;
  throw call.error("x must rise all the way.", "Sort x and y first.");
}
