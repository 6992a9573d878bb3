// Reversing arrays, their diagonals, and the positions of their elements.
import { clamp } from "../../../numeric/rounding";
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { lanesOf } from "../../builtins/lanes";
import { keysOf } from "../../builtins/searching.routines";
import { rearranged, stridesOf } from "../../builtins/shapes.routines";
import { gather } from "../../values/subscripts";
import { DOUBLE, FLOAT, LONG } from "../../values/types";
import {
  asArray,
  countOf,
  dimsOf,
  fromNumbers,
  generate,
  long,
  longs,
  productOf,
  Scalar,
  zeroOf,
  type Value,
} from "../../values/values";

function reverse(call: Call): Value {
  const value = call.value(0);
  const dimension = Math.max(call.integer(1, 1), 1);
  const dims = dimsOf(value);
  if (dims.length === 0) return value;
  const { length } = lanesOf(dims, dimension);
  const strides = stridesOf(dims);
  return rearranged(value, dims, (axis, i) => strides[axis] * (axis === dimension - 1 ? length - 1 - i : i));
}

/** A matrix with a vector on a diagonal, or the diagonal of a matrix. A positive offset lies above the main one. */
function diagonal(call: Call): Value {
  const array = asArray(call.value(0));
  const offset = call.integer(1, 0);
  const firstColumn = Math.max(offset, 0);
  const firstRow = Math.max(-offset, 0);
  if (array.dims.length < 2) {
    const size = array.data.length + Math.abs(offset);
    return generate(array.type, [size, size], (i) => {
      const row = Math.floor(i / size);
      return (i % size) - row === offset ? array.at(row - firstRow) : zeroOf(array.type);
    });
  }
  const [columns, rows] = array.dims;
  const length = Math.min(columns - firstColumn, rows - firstRow);
  if (array.dims.length > 2 || !(length >= 1)) throw call.error("it needs a vector, or a matrix with that diagonal.");
  return generate(array.type, [length], (i) => array.at(firstColumn + i + columns * (firstRow + i)));
}

function uniq(call: Call): Value {
  const order = call.has(1) ? call.numbers(1) : undefined;
  const keys = keysOf(
    order
      ? gather(
          asArray(call.value(0)),
          order.map((i) => clamp(i, 0, countOf(call.value(0)) - 1)),
        )
      : call.value(0),
  );
  // IDL compares the last element with the first, so a last run that equals the first one is not counted.
  const ends = Array.from(keys as ArrayLike<unknown>, (_, i) => i).filter(
    (i) => keys[i] !== keys[(i + 1) % keys.length],
  );
  if (ends.length === 0) return long(order ? order[keys.length - 1] : keys.length - 1);
  return longs(order ? ends.map((i) => order[i]) : ends);
}

export const routines = (): Declaration[] => [
  func("reverse(array, [dimension], /overwrite)", (call) => {
    const reversed = reverse(call);
    if (call.flag("overwrite")) call.give(0, () => reversed);
    return reversed;
  }),
  func("diag_matrix(array, [offset])", diagonal),
  func("identity(size, /double)", (call) => {
    const size = call.integer(0);
    const type = call.flag("double") ? DOUBLE : FLOAT;
    return generate(type, [size, size], (i) => new Scalar(type, +(i % (size + 1) === 0)));
  }),
  func("uniq(array, [order])", uniq),
  func("array_indices(array, positions, /dimensions)", (call) => {
    const dims = call.flag("dimensions") ? [...call.numbers(0)] : dimsOf(call.value(0));
    const indices = [...call.numbers(1)].flatMap((position) => {
      if (!(position >= 0 && position < productOf(dims)))
        throw call.error(`position ${position} is outside the array.`);
      return dims.map((size, axis) => Math.floor(position / productOf(dims.slice(0, axis))) % size);
    });
    return fromNumbers(LONG, indices, [dims.length, countOf(call.value(1))]);
  }),
];
