// Sums are made in double precision, and then rounded to IDL's type.
import { finiteValues, median } from "../../numeric/statistics";
import { fold } from "../values/array-loops";
import { convert, textsOf } from "../values/convert";
import { gather } from "../values/subscripts";
import { DOUBLE, isComplex, isInteger, LONG, LONG64, STRING, type Numbers, type TypeCode } from "../values/types";
import {
  asArray,
  complex,
  dimsOf,
  fromNumbers,
  IdlArray,
  typeOf,
  unwrapped,
  type Complex,
  type Value,
} from "../values/values";
import { func, type Call, type Declaration } from "./builtin";
import { runningMedianOf } from "./filters.routines";
import { lanesOf, mapLanes, readLane, reduceLanes } from "./lanes";
import { floatingType } from "./math.routines";

const plus = (a: number, b: number) => a + b;
const times = (a: number, b: number) => a * b;
export const sumOf = (numbers: Numbers) => fold(plus, 0, numbers);
export const meanOf = (numbers: Numbers) => sumOf(numbers) / numbers.length;

/** Blanks spoil the result unless /nan leaves them out. */
export function statistic(
  call: Call,
  dimension: number,
  of: (numbers: Numbers) => number,
  type = floatingType(call, call.value(0)),
): Value {
  const value = call.value(0);
  const reduce = call.flag("nan") ? (lane: Numbers) => of(finiteValues(lane)) : of;
  if (!isComplex(typeOf(value)) || dimension !== 0 || (of !== sumOf && of !== meanOf))
    return reduceLanes(value, dimension, type, reduce);
  const elements = asArray(value).data as Complex[];
  const [re, im] = (["re", "im"] as const).map((part) => reduce(Float64Array.from(elements, (z) => z[part])));
  return complex(typeOf(value), re, im);
}

function accumulate(call: Call, operation: typeof plus, identity: number, usualType: TypeCode): Value {
  const [value, dimension] = [call.value(0), call.integer(1, 0)];
  const type = call.flag("preserve_type") ? typeOf(value) : call.flag("integer") ? LONG64 : usualType;
  if (type === LONG64 && !isInteger(typeOf(value)))
    return reduceLanes(convert(value, LONG64), dimension, type, (lane) => fold(operation, identity, lane));
  if (!call.flag("cumulative"))
    return statistic(call, dimension, operation === plus ? sumOf : (lane) => fold(operation, identity, lane), type);
  const skipsBlanks = call.flag("nan");
  return mapLanes(value, dimension, type, (lane) => {
    let running = identity;
    return Float64Array.from(lane, (next) =>
      skipsBlanks && !Number.isFinite(next) ? running : (running = operation(running, next)),
    );
  });
}

/** As in IDL, without /nan a blank is passed over unless it comes first. */
function extremes(values: ArrayLike<number | string>, skipsBlanks: boolean): [lowest: number, highest: number] {
  let first = 0;
  while (skipsBlanks && first < values.length && !Number.isFinite(values[first])) first++;
  let [lowest, highest] = first < values.length ? [first, first] : [0, 0];
  let [low, high] = [values[lowest], values[highest]];
  for (let i = first + 1; i < values.length; i++) {
    const value = values[i];
    if (!(value < low || value > high) || (skipsBlanks && !Number.isFinite(value))) continue;
    if (value < low) [lowest, low] = [i, value];
    else [highest, high] = [i, value];
  }
  return [lowest, highest];
}

/** For the minimum and then the maximum: the values, and their flat positions. */
export function bothExtremes(call: Call): { value(): Value; position(): Value }[] {
  const value = call.value(0);
  const lanes = lanesOf(dimsOf(value), call.integer("dimension", 0));
  if (isComplex(typeOf(value))) throw call.error("complex numbers are not supported.", "Take abs first.");
  const isText = typeOf(value) === STRING && lanes.count === 1;
  const numbers = isText
    ? undefined
    : call.flag("absolute")
      ? Float64Array.from(call.numbers(0), Math.abs)
      : call.numbers(0);
  const found = Array.from({ length: lanes.count }, (_, lane) =>
    extremes(numbers ? readLane(numbers, lanes, lane) : textsOf(value), !isText && call.flag("nan")),
  );
  return [0, 1].map((end) => {
    const positions = found.map((pair, lane) => lanes.start(lane) + pair[end] * lanes.stride);
    return {
      value: () => unwrapped(gather(asArray(value), positions, lanes.otherDims)),
      position: () => fromNumbers(LONG, positions, lanes.otherDims),
    };
  });
}

function extremum(name: string, other: string, end: number): Declaration {
  return func(`${name}(array, [position], ${other}=, subscript_${other}=, dimension=, /nan, /absolute)`, (call) => {
    // Python's max(a, b) would give a, and overwrite b.
    const isTyped = !call.frame.carriesOn;
    if (isTyped && call.has(1) && (call.args[1].name === "" || !(call.value(0) instanceof IdlArray)))
      throw call.error("the second argument receives a position.", `To compare values, write ${name}([a, b]).`);
    const both = bothExtremes(call);
    call.give(1, both[end].position);
    call.give(other, both[1 - end].value);
    call.give(`subscript_${other}`, both[1 - end].position);
    return both[end].value();
  });
}

const SUM_KEYWORDS = "[dimension], /nan, /cumulative, /integer, /preserve_type";

export const routines = (): Declaration[] => [
  func(`total(array, ${SUM_KEYWORDS}, /double)`, (call) =>
    accumulate(call, plus, 0, typeOf(call.value(0)) >= LONG64 ? DOUBLE : floatingType(call, call.value(0))),
  ),
  func(`product(array, ${SUM_KEYWORDS})`, (call) => accumulate(call, times, 1, DOUBLE)),
  func("median(array, [width], dimension=, /even, /double)", (call) => {
    if (call.has(1)) return runningMedianOf(call);
    return statistic(call, call.integer("dimension", 0), (lane) => median(lane, call.flag("even") ? "mean" : "upper"));
  }),
  extremum("min", "max", 0),
  extremum("max", "min", 1),
];
