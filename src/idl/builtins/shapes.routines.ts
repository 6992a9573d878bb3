// Rearranging the elements of arrays.
import { single } from "../values/convert";
import { matrixProduct } from "../values/matrix-product";
import { gather, Slice, writeSubscripted } from "../values/subscripts";
import { isInteger, type Numbers } from "../values/types";
import { allocate, asArray, countOf, dimsOf, IdlArray, productOf, type Value } from "../values/values";
import { func, procedure, type Call, type Declaration } from "./builtin";
import { dimensionsFrom } from "./creation.routines";
import { mapLanes } from "./lanes";
import { MAX_DIMENSIONS } from "../limits";

/** A new array, in which index i along an axis lies at `offsetOf(axis, i)` in the old one. */
export function rearranged(
  value: Value,
  dims: readonly number[],
  offsetOf: (axis: number, index: number) => number,
): Value {
  const offsets = new Int32Array(productOf(dims));
  let block = 1;
  dims.forEach((size, axis) => {
    // Backwards, because the first block is the pattern for the others.
    for (let index = size - 1; index >= 0; index--) {
      const offset = offsetOf(axis, index);
      for (let i = 0; i < block; i++) offsets[index * block + i] = offsets[i] + offset;
    }
    block *= size;
  });
  return gather(asArray(value), offsets, dims);
}

export const stridesOf = (dims: readonly number[]) => dims.map((_, axis) => productOf(dims.slice(0, axis)));

export function transposed(call: Call, value: Value, wanted?: Iterable<number>): Value {
  const dims = dimsOf(value).length === 1 ? [countOf(value), 1] : dimsOf(value);
  const order = wanted ? [...wanted] : [...dims.keys()].reverse();
  if (dims.length === 0 || order.length !== dims.length || !dims.every((_, axis) => order.includes(axis))) {
    throw call.error("it needs an array, and an order that names each dimension once.");
  }
  const strides = stridesOf(dims);
  return rearranged(
    value,
    order.map((axis) => dims[axis]),
    (axis, i) => i * strides[order[axis]],
  );
}

/** For each direction of `rotate`: whether the axes change places, and then which of them run backwards. */
export const ROTATIONS = [
  [false, false, false],
  [true, true, false],
  [false, true, true],
  [true, false, true],
  [true, false, false],
  [false, true, false],
  [true, true, true],
  [false, false, true],
];

export function rotated(call: Call, value: Value, direction: number): Value {
  const [columns, rows = 1, ...others] = dimsOf(value);
  const rotation = ROTATIONS.at(direction % ROTATIONS.length);
  if (columns === undefined || others.length > 0 || !rotation) throw call.error("it needs one or two dimensions.");
  const [swaps, ...backwards] = rotation;
  const [dims, strides] = swaps
    ? [
        [rows, columns],
        [columns, 1],
      ]
    : [
        [columns, rows],
        [1, columns],
      ];
  return rearranged(value, dims, (axis, i) => strides[axis] * (backwards[axis] ? dims[axis] - 1 - i : i));
}

function shift(call: Call): Value {
  const [value, steps] = [call.value(0), dimensionsFrom(call.values(1))];
  if (!(value instanceof IdlArray)) return value;
  const dims = steps.length === 1 ? [countOf(value)] : value.dims;
  if (steps.length !== dims.length || !steps.every(Number.isFinite))
    throw call.error("give one shift, or one for each dimension.");
  const strides = stridesOf(dims);
  const { type, data } = asArray(
    rearranged(value, dims, (axis, i) => strides[axis] * ((i - (steps[axis] % dims[axis]) + dims[axis]) % dims[axis])),
  );
  return new IdlArray(type, data, value.dims);
}

function reform(call: Call): Value {
  const { type, data, dims: present } = asArray(call.value(0));
  const kept = present.filter((size) => size > 1);
  const dims = call.args.length > 1 ? dimensionsFrom(call.values(1)) : kept.length > 0 ? kept : [1];
  if (productOf(dims) !== data.length || dims.length > MAX_DIMENSIONS || dims.some((size) => size < 1)) {
    throw call.error(
      `[${dims.join(",")}] does not hold ${data.length} elements.`,
      "The number of elements must stay the same.",
    );
  }
  const reformed = new IdlArray(type, data, dims);
  if (call.flag("overwrite") && call.args[0].name !== "") call.give(0, () => reformed);
  return reformed;
}

/** Shrinks by averaging and grows by linear interpolation, which does not go past the last element. */
function rebinLane(
  lane: Numbers,
  length: number,
  { sample, whole }: { sample: boolean; whole: boolean },
): Float64Array {
  const ratio = lane.length / length;
  return new Float64Array(length).map((_, i) => {
    const position = (i * lane.length) / length;
    const below = Math.floor(position);
    if (sample || (ratio <= 1 && (below === position || below === lane.length - 1))) return lane[below];
    if (ratio < 1) return lane[below] + (position - below) * (lane[below + 1] - lane[below]);
    let sum = 0;
    for (let k = 0; k < ratio; k++) sum += lane[below + k];
    return whole ? Math.trunc(sum / ratio) : sum / ratio;
  });
}

function rebin(call: Call): Value {
  const given = asArray(call.value(0));
  const wanted = dimensionsFrom(call.values(1));
  const dims = Array.from({ length: Math.max(wanted.length, given.dims.length) }, (_, axis) => wanted[axis] ?? 1);
  const method = { sample: call.flag("sample"), whole: isInteger(given.type) };
  allocate(given.type, dims);
  return dims.reduce((value: Value, size, axis) => {
    const { type, data, dims: present } = asArray(value);
    const padded = dims.map((_, i) => present[i] ?? 1);
    if (size % padded[axis] !== 0 && padded[axis] % size !== 0) {
      throw call.error(
        `${size} is not a multiple or a factor of ${padded[axis]}.`,
        "Cut the array to fit first, or use interpol.",
      );
    }
    return mapLanes(new IdlArray(type, data, padded), axis + 1, type, (lane) => rebinLane(lane, size, method), size);
  }, given);
}

export const routines = (): Declaration[] => [
  func("matrix_multiply(a, b, /atranspose, /btranspose)", (call) => {
    const [a, b] = ["atranspose", "btranspose"].map((keyword, i) =>
      call.flag(keyword) ? transposed(call, call.value(i)) : call.value(i),
    );
    return matrixProduct(a, b);
  }),
  procedure("replicate_inplace, array, value", (call) =>
    call.give(0, () => writeSubscripted(call.value(0), [new Slice(0, -1, 1)], single(call.value(1)))),
  ),
  func("transpose(array, [order])", (call) =>
    transposed(call, call.value(0), call.has(1) ? call.numbers(1) : undefined),
  ),
  func("rotate(array, direction)", (call) => rotated(call, call.value(0), call.number(1))),
  func("shift(array, steps, ...)", shift),
  func("reform(array, ..., /overwrite)", reform),
  func("rebin(array, size, ..., /sample)", rebin),
];
