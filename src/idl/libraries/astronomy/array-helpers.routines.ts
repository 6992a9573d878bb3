// The helpers of the IDL astronomy library that reduction scripts lean on most, written from their documentation.
import { gather } from "../../values/subscripts";
import { asArray, countOf, long, longs, scalar, type Value } from "../../values/values";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { floatingType } from "../../builtins/math.routines";
import { keysOf } from "../../builtins/searching.routines";

function removeElements(call: Call): void {
  const [unwanted, arrays] = [new Set(Array.from(call.numbers(0), Math.trunc)), call.values(1)];
  const count = countOf(arrays[0]);
  const stray = [...unwanted].find((index) => !(index >= 0 && index < count));
  if (stray !== undefined)
    throw call.error(`index ${stray} is not from 0 to ${count - 1}.`, "Test the count of where first.");
  if (unwanted.size === count)
    throw call.error("no element would be left.", "IDL has no empty arrays; test the count first.");
  if (arrays.some((array) => countOf(array) !== count)) throw call.error("the arrays differ in length.");
  const kept = [...Array(count).keys()].filter((index) => !unwanted.has(index));
  arrays.forEach((array, i) => call.give(i + 1, () => gather(asArray(array), kept)));
}

/** The positions in each array of the values that both hold, in the order of the values. */
function match(call: Call): void {
  const [a, b] = [0, 1].map((i) => {
    const keys = [...keysOf(call.value(i))];
    const positions = new Map(keys.map((key, position) => [key, position]));
    if (positions.size < keys.length)
      throw call.error("an array holds a value twice.", "Drop repeats with uniq first.");
    return positions;
  });
  const shared = [...a.keys()].filter((key) => b.has(key) && !Number.isNaN(key)).sort((x, y) => (x < y ? -1 : 1));
  const positionsIn = (array: typeof a) =>
    shared.length > 0 ? longs(shared.map((key) => array.get(key) as number)) : long(-1);
  call.give(2, () => positionsIn(a));
  call.give(3, () => positionsIn(b));
  call.give("count", () => long(shared.length));
}

function trapezoidSum(call: Call): Value {
  const y = call.numbers(call.args.length > 1 ? 1 : 0);
  const x = call.args.length > 1 ? call.numbers(0) : undefined;
  if (x && x.length !== y.length) throw call.error("x and y must have the same length.");
  const [first, last] = [call.integer(2, 0), call.integer(3, y.length - 1)];
  if (!(first >= 0 && first < last && last < y.length))
    throw call.error(`first and last must be in order, from 0 to ${y.length - 1}.`);
  let sum = 0;
  for (let i = first; i < last; i++) sum += ((y[i] + y[i + 1]) / 2) * (x ? x[i + 1] - x[i] : 1);
  return scalar(floatingType(call, ...call.values().slice(0, 2)), sum);
}

export const routines = (): Declaration[] => [
  procedure("remove, indices, array, ...", removeElements),
  procedure("match, a, b, in_a, [in_b], count=, /sort", match),
  func("tsum(x, [y], [first], [last])", trapezoidSum),
];
