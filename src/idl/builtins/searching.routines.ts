// Finding, ordering and counting elements.
import { summarize } from "../../numeric/statistics";
import { convert, isNonZero, numbersOf, textsOf } from "../values/convert";
import { operatorFor } from "../values/operator-table";
import { applyOperator } from "../values/operators";
import { BYTE, FLOAT, isInteger, isReal, LONG, LONG64, narrow, STRING, type Numbers } from "../values/types";
import {
  allocate,
  asArray,
  countOf,
  dimsOf,
  fromNumbers,
  IdlArray,
  long,
  longs,
  NULL,
  scalar,
  truth,
  typeOf,
  type Value,
} from "../values/values";
import { func, type Call, type Declaration } from "./builtin";
import { collectionIn } from "../values/collections";

type Keys = Numbers | readonly string[];

export const keysOf = (value: Value): Keys => (typeOf(value) === STRING ? textsOf(value) : numbersOf(value));

function positionsWhere(mask: Numbers, wanted: boolean): Int32Array {
  const positions = new Int32Array(mask.length);
  let count = 0;
  for (let i = 0; i < mask.length; i++) if ((mask[i] !== 0) === wanted) positions[count++] = i;
  return positions.subarray(0, count);
}

function where(call: Call): Value {
  if (collectionIn(call.value(0)))
    throw call.error("it cannot take a list or hash.", "Use its method where or toarray.");
  const value = call.value(0);
  const mask = isReal(typeOf(value))
    ? numbersOf(value)
    : Uint8Array.from(asArray(value).elements(), (element) => +isNonZero(element));
  const asResult = (positions: Int32Array) =>
    positions.length > 0 ? new IdlArray(LONG, positions) : call.flag("null") ? NULL : long(-1);
  const found = positionsWhere(mask, true);
  call.runtime.system.recordCount(found.length);
  call.give(1, () => long(found.length));
  call.give("complement", () => asResult(positionsWhere(mask, false)));
  call.give("ncomplement", () => long(mask.length - found.length));
  return asResult(found);
}

/** Equal elements keep their order, and blanks go last. */
function sort(call: Call): Value {
  const keys = keysOf(call.value(0));
  const isBlank = (i: number) => +Number.isNaN(keys[i]);
  const order = Array.from(keys as ArrayLike<unknown>, (_, i) => i);
  return longs(order.sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : isBlank(a) - isBlank(b))));
}

function valueLocate(call: Call): Value {
  const [edges, keys] = call.values().map(keysOf);
  const ascends = edges[0] <= edges[edges.length - 1];
  const locate = (key: number | string) => {
    let [below, above] = [-1, edges.length];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (key >= edges[middle] === ascends) below = middle;
      else above = middle;
    }
    return below;
  };
  return fromNumbers(LONG, Array.from(keys as ArrayLike<number | string>, locate), dimsOf(call.value(1)));
}

function histogram(call: Call): Value {
  const [numbers, type] = [call.numbers(0), isReal(typeOf(call.value(0))) ? typeOf(call.value(0)) : FLOAT];
  const summary = summarize(numbers);
  const low = narrow(type, call.number("min", type === BYTE ? 0 : summary.min));
  let high = narrow(type, call.number("max", type === BYTE ? 255 : summary.max));
  const wanted = call.has("nbins") ? call.integer("nbins") : undefined;
  const size = narrow(type, call.number("binsize", wanted === undefined ? 1 : (high - low) / Math.max(wanted - 1, 1)));
  if (!(size > 0 && high >= low))
    throw call.error("the bin size must be above 0 in the array's type, and max at least min.");
  const binOf = (value: number) =>
    Math.floor(isInteger(type) ? (value - low) / size : narrow(type, narrow(type, value - low) / size));
  const counts = allocate(LONG, [wanted ?? binOf(high) + 1]).data as Int32Array;
  if (wanted !== undefined) high = low + wanted * size;
  const bins = Array.from(numbers, (value) =>
    value >= low && value <= high && binOf(value) < counts.length ? binOf(value) : -1,
  );
  for (const bin of bins) if (bin >= 0) counts[bin]++;
  call.give("omin", () => scalar(type, low));
  call.give("omax", () => scalar(type, wanted === undefined ? high : high - size));
  call.give("locations", () =>
    fromNumbers(
      type,
      Array.from(counts, (_, i) => low + i * size),
    ),
  );
  call.give("reverse_indices", () => {
    const starts = [counts.length + 1];
    counts.forEach((count, i) => starts.push(starts[i] + count));
    return longs([...starts, ...[...bins.keys()].filter((i) => bins[i] >= 0).sort((a, b) => bins[a] - bins[b])]);
  });
  if (!call.has("input")) return new IdlArray(LONG, counts);
  const earlier = call.numbers("input");
  if (earlier.length < counts.length) throw call.error(`input needs at least ${counts.length} elements.`);
  return longs(Array.from(earlier, (count, bin) => count + (counts[bin] ?? 0)));
}

/** With /l64, the result is of 64-bit integers. */
const widening = (run: (call: Call) => Value) => (call: Call) => {
  const result = run(call);
  return call.flag("l64") && result !== NULL ? convert(result, LONG64) : result;
};

export const routines = (): Declaration[] => [
  func("where(test, [count], complement=, ncomplement=, /null, /l64)", widening(where)),
  func("sort(array, /l64)", widening(sort)),
  func("value_locate(edges, values, /l64)", widening(valueLocate)),
  func(
    "histogram(array, binsize=, nbins=, min=, max=, omin=, omax=, locations=, reverse_indices=, input=, /nan, /l64)",
    widening(histogram),
  ),
  func("array_equal(a, b, /no_typeconv)", (call) => {
    const [a, b] = call.values();
    const differInLength = a instanceof IdlArray && b instanceof IdlArray && countOf(a) !== countOf(b);
    if (differInLength || (call.flag("no_typeconv") && typeOf(a) !== typeOf(b))) return truth(false);
    return truth(!numbersOf(applyOperator(operatorFor("eq"), a, b)).includes(0));
  }),
];
