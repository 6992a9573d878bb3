// Connected regions and binary morphology, in any number of dimensions.
import { neighbours, subscriptsOf } from "../../numeric/filters/grids";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { BYTE, UINT, ULONG } from "../values/types";
import { dimsOf, fromNumbers, type Value } from "../values/values";

const MAX_SHORT_LABEL = 65_535;

function arrayDims(call: Call, position: number): readonly number[] {
  const dims = dimsOf(call.value(position));
  if (dims.length > 0) return dims;
  throw call.error("it needs an array.");
}

/** Regions are numbered in the order of their first elements. As in IDL, the array's outer edge counts as 0. */
function labelRegions(call: Call): Value {
  const dims = arrayDims(call, 0);
  const isInner = (index: number) => subscriptsOf(index, dims).every((at, axis) => at > 0 && at < dims[axis] - 1);
  const isOpen = Array.from(
    call.numbers(0),
    (value, i) => Math.trunc(value) !== 0 && !Number.isNaN(value) && isInner(i),
  );
  const cube = dims.map(() => 3);
  const steps = Array.from({ length: 3 ** dims.length }, (_, k) => subscriptsOf(k, cube).map((at) => at - 1))
    .filter((offset) => call.flag("all_neighbors") || offset.filter(Boolean).length === 1)
    .map((offset) => offset.reduceRight((outer, at, axis) => outer * dims[axis] + at, 0));
  const labels = new Uint32Array(isOpen.length);
  let count = 0;
  for (let seed = 0; seed < labels.length; seed++) {
    if (!isOpen[seed]) continue;
    count++;
    const pending = [seed];
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (!isOpen[index]) continue;
      isOpen[index] = false;
      labels[index] = count;
      for (const step of steps) pending.push(index + step);
    }
  }
  if (count > MAX_SHORT_LABEL && !call.flag("ulong")) throw call.error(`there are ${count} regions.`, "Add /ulong.");
  return fromNumbers(call.flag("ulong") ? ULONG : UINT, labels, dims);
}

/** Beyond the edge the image is 0. */
function morph(call: Call, isDilation: boolean): Value {
  const dims = arrayDims(call, 0);
  const shape = arrayDims(call, 1);
  if (shape.length > dims.length) throw call.error("the structure has more dimensions than the image.");
  const image = Uint8Array.from(call.numbers(0));
  const origin = shape.map((size, axis) => call.integer(2 + axis, size >> 1));
  const result = new Uint8Array(image.length).fill(isDilation ? 0 : 1);
  call.numbers(1).forEach((member, k) => {
    if (member === 0) return;
    const offset = subscriptsOf(k, shape).map((at, axis) => (isDilation ? origin[axis] - at : at - origin[axis]));
    neighbours(dims, offset).forEach((source, i) => {
      if (Boolean(image[source]) === isDilation) result[i] = Number(isDilation);
    });
  });
  return fromNumbers(BYTE, result, dims);
}

export const routines = (): Declaration[] => [
  func("label_region(array, /all_neighbors, /ulong)", labelRegions),
  func("dilate(image, structure, [x0], [y0], [z0])", (call) => morph(call, true)),
  func("erode(image, structure, [x0], [y0], [z0])", (call) => morph(call, false)),
];
