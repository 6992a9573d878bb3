// Looking values up in a table, and matching two lists.
import { evaluateBySegment, indices, interpolate } from "../../../numeric/interpolation";
import { clamp, roundHalfAway } from "../../../numeric/rounding";
import { separationDeg } from "../../../sky/vectors";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { keysOf } from "../../builtins/searching.routines";
import { alongside, doubles, fromRows, mapArguments, resultType } from "../../numerics/arguments";
import { INT, LONG } from "../../values/types";
import { dimsOf, fromNumbers, long, longs, type Value } from "../../values/values";
import { at } from "./directions";
import { subscriptList } from "./subscript-list";

/** The table's x and the wanted ones, mirrored if need be so that the table rises. `inside` is held to its ends. */
function lookUp(call: Call, wantedPosition: number) {
  const [given] = alongside(call, [0], 2);
  const sign = given[0] > given[given.length - 1] ? -1 : 1;
  const x = given.map((value) => sign * value);
  if (x.some((value, i) => i > 0 && !(value >= x[i - 1])))
    throw call.error("x must rise or fall all the way.", "Sort the table first.");
  const wanted = doubles(call, wantedPosition).map((value) => sign * value);
  return { x, wanted, inside: wanted.map((value) => clamp(value, x[0], x[x.length - 1])) };
}

function giveInterpolated(
  call: Call,
  method: (x: Float64Array, y: Float64Array, at: Float64Array) => Float64Array,
): void {
  const { x, wanted, inside } = lookUp(call, 2);
  const values = method(x, alongside(call, [0, 1])[1], inside).map((value, i) =>
    call.has("missing") && wanted[i] !== inside[i] ? call.number("missing") : value,
  );
  call.give(3, () =>
    fromNumbers(
      call.builtin.name === "linterp" ? resultType(call, 1) : resultType(call, 0, 1, 2),
      values,
      dimsOf(call.value(2)),
    ),
  );
}

/** The mean of the two parabolas that share each segment. */
function meanOfParabolas(x: Float64Array, y: Float64Array, wanted: Float64Array): Float64Array {
  const parabola = (first: number, place: number) => {
    const from = clamp(first, 0, x.length - 3);
    return interpolate({ x: x.subarray(from, from + 3), y: y.subarray(from, from + 3) }, [place], "quadratic")[0];
  };
  return evaluateBySegment(
    x,
    wanted,
    (segment, place) => (parabola(segment - 1, place) + parabola(segment, place)) / 2,
  );
}

/** For each element of one list, a position of its value in the other, or -1. */
function matchAll(call: Call): void {
  const lists = [0, 1].map((position) => [...keysOf(call.value(position))]);
  lists.forEach((list, side) => {
    const positions = new Map(lists[1 - side].map((key, position) => [key, position] as const).reverse());
    call.give(2 + side, () => longs(list.map((key) => (Number.isNaN(key) ? -1 : (positions.get(key) ?? -1)))));
  });
}

/** Pairs each source of the first list with its nearest in the second. Options 1 and 2 keep the pairs one to one. */
function matchSources(call: Call): void {
  const [x1, y1] = alongside(call, [0, 1]);
  const [x2, y2] = alongside(call, [2, 3]);
  const option = call.integer("option", 0);
  if (![0, 1, 2].includes(option)) throw call.error("the option must be 0, 1 or 2.");
  const raUnitDeg = call.number("spherical", 0) === 1 ? 15 : 1;
  const distance = call.flag("spherical")
    ? (i: number, j: number) => 3600 * separationDeg(at(x1[i] * raUnitDeg, y1[i]), at(x2[j] * raUnitDeg, y2[j]))
    : (i: number, j: number) => Math.hypot(x1[i] - x2[j], y1[i] - y2[j]);
  const reach = option === 2 ? Infinity : call.number(4);
  let pairs = Array.from(x1, (_, first) => {
    const distances = x2.map((__, j) => distance(first, j));
    const apart = distances.reduce((least, each) => (each < least ? each : least), Infinity);
    return { first, second: distances.indexOf(apart), apart };
  }).filter(({ second, apart }) => second >= 0 && apart <= reach);
  if (option > 0 || call.has("magnitude")) {
    const magnitudes = call.has("magnitude") ? alongside(call, [0, "magnitude"])[1] : undefined;
    const rank = ({ first, apart }: (typeof pairs)[number]) => magnitudes?.[first] ?? apart;
    const winners = new Map(
      pairs
        .toSorted((a, b) => rank(a) - rank(b))
        .reverse()
        .map(({ first, second }) => [second, first]),
    );
    pairs = pairs.filter(({ first, second }) => winners.get(second) === first);
  }
  call.give(5, () => subscriptList(pairs.map(({ first }) => first)));
  call.give(6, () => subscriptList(pairs.map(({ second }) => second)));
  call.give("count", () => long(pairs.length));
  if (!call.flag("silent")) call.runtime.console.note(`% SRCOR: ${pairs.length} matches found.`);
}

/** Height, centre, sigma and perhaps a constant. */
function gaussian(call: Call): Value {
  const terms = call.numbers(1);
  if (terms.length < 3 || terms.length > 4)
    throw call.error("it needs a height, a centre, a sigma and perhaps a constant.");
  const [height, centre, sigma, constant = 0] = terms;
  const z = doubles(call, 0).map((x) => (x - centre) / sigma);
  const bell = z.map((value) => Math.exp((-value * value) / 2));
  const slope = (power: number) => z.map((value, i) => (height * bell[i] * value ** power) / sigma);
  call.give(2, () => fromRows(resultType(call), [bell, slope(1), slope(2), z.map(() => 1)].slice(0, terms.length)));
  return fromNumbers(
    resultType(call, 1),
    bell.map((value) => height * value + constant),
  );
}

export const routines = (): Declaration[] => [
  procedure("tabinv, table, wanted, subscripts, /fast", (call) => {
    const { x, inside } = lookUp(call, 1);
    call.give(2, () =>
      fromNumbers(resultType(call, 0, 1), interpolate({ x, y: indices(x.length) }, inside), dimsOf(call.value(1))),
    );
  }),
  procedure("linterp, x, y, wanted, result, missing=, /nointerp", (call) =>
    giveInterpolated(call, (x, y, wanted) =>
      call.flag("nointerp")
        ? interpolate({ x, y: indices(x.length) }, wanted).map((place) => y[Math.round(place)])
        : interpolate({ x, y }, wanted),
    ),
  ),
  procedure("quadterp, x, y, wanted, result, missing=", (call) => {
    alongside(call, [0, 1], 3);
    giveInterpolated(call, meanOfParabolas);
  }),
  procedure("match2, a, b, in_b, [in_a]", matchAll),
  procedure(
    "srcor, x1, y1, x2, y2, radius, in_first, in_second, option=, magnitude=, spherical=, count=, /silent",
    matchSources,
  ),
  func("gaussian(x, terms, [derivatives], /double)", gaussian),
  func("nint(x, /long)", (call) => {
    const isLong = call.flag("long") || call.numbers(0).some((value) => Math.abs(value) > 32_767);
    return mapArguments(call, [0], isLong ? LONG : INT, roundHalfAway);
  }),
];
