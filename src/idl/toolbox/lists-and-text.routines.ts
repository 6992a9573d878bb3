// Lists of integers as text, and the small helpers that GBTIDL formats its listings with.
import { clamp } from "../../numeric/rounding";
import { findVelocityDefinition } from "../../sky/doppler";
import { describeIntegers } from "../../support/number-lists";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments, resultType } from "../numerics/arguments";
import { eachText } from "../builtins/strings.routines";
import { MAX_NUMBERS } from "../limits";
import { STRING } from "../values/types";
import { copyOf, dimsOf, generate, IdlArray, long, longs, type Value } from "../values/values";

const MAX_DECIMALS = 6;

const PREFIXES = [
  ["G", 1e9],
  ["M", 1e6],
  ["k", 1e3],
] as const;

function clamped(call: Call, integers: ArrayLike<number>): Int32Array {
  const low = call.number("llimit", -Infinity);
  const high = call.number("ulimit", Infinity);
  return Int32Array.from(integers, (value) => clamp(value, low, high));
}

/** The first and last of each item of a list such as `1:4,7`. */
function rangesIn(call: Call): (readonly [first: number, last: number])[] {
  const items = call.text(0).split(",");
  return items.map((item) => {
    const ends = /^\s*([+-]?\d+)\s*(?::\s*([+-]?\d+)\s*)?$/.exec(item);
    if (!ends) throw call.error(`cannot read '${item}'.`, "Write integers and ranges, such as '1:4,7'.");
    return [Number(ends[1]), Number(ends[2] ?? ends[1])];
  });
}

function decompress(call: Call): Value {
  const integers = rangesIn(call).flatMap(([first, last]) => {
    if (first > last) throw call.error(`the range ${first}:${last} descends.`, `Write ${last}:${first}.`);
    if (last - first >= MAX_NUMBERS / 8) throw call.error(`the range ${first}:${last} is too long.`, "Narrow it.");
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  const limited = clamped(call, integers);
  return longs(call.flag("unique") ? Int32Array.from(new Set(limited)).sort() : limited);
}

function edges(call: Call): Value {
  const ranges = rangesIn(call);
  return new IdlArray(
    STRING,
    [0, 1].map((end) => ranges.map((range) => range[end]).join(",")),
  );
}

function leftJustify(call: Call): Value {
  const width = Math.max(0, call.integer(1));
  const trim = (["trimEnd", "trimStart", "trim"] as const)[call.integer(2, 0)];
  if (!trim) throw call.error("the flag must be 0, 1 or 2, as for strtrim.");
  return eachText(call, STRING, (text) => text[trim]().padEnd(width).slice(0, width));
}

/** Two digits before the point, or stars where they do not suffice. */
function paddedString(call: Call): Value {
  const decimals = clamp(call.integer("precision", 0), 0, MAX_DECIMALS);
  const width = decimals > 0 ? decimals + 3 : 2;
  const numbers = call.numbers(0);
  return generate(STRING, dimsOf(call.value(0)), (i) => {
    const text = (decimals > 0 ? numbers[i] : Math.trunc(numbers[i])).toFixed(decimals).padStart(width, "0");
    return text.length === width && /^[\d.]+$/.test(text) ? text : "*".repeat(width);
  });
}

function scaleValues(call: Call): void {
  const [first] = call.numbers(0);
  const [prefix, size] = PREFIXES.find(([, size]) => first >= size) ?? ["", 1];
  call.give(1, () =>
    size === 1 ? copyOf(call.value(0)) : mapArguments(call, [0], resultType(call, 0), (value) => value / size),
  );
  call.give(2, () => prefix);
}

/** Unlike the engine's reader of VELDEF, it hands the frame on as it is written. */
function decodeVeldef(call: Call): Value {
  const text = call.text(0);
  const isWhole = text.length === 8;
  const code = text.slice(0, 4);
  const definition = isWhole && code !== "TRUE" ? findVelocityDefinition(code) : undefined;
  const frame = isWhole ? text.slice(4).replace(/^-/, "") : "OBS";
  call.give(1, () => definition ?? "RADIO");
  call.give(2, () => (frame === "OBS" ? "TOPO" : frame));
  return long(definition ? 1 : -1);
}

export const routines = (): Declaration[] => [
  func("compress_ints(integers, llimit=, ulimit=)", (call) =>
    describeIntegers(clamped(call, call.numbers(0)), Infinity).replaceAll(" ", ""),
  ),
  func("decompress_ints(text, /unique, llimit=, ulimit=)", decompress),
  func("extract_edges(text)", edges),
  func("leftjustify(text, width, [flag])", leftJustify),
  func("paddedstring(number, precision=)", paddedString),
  procedure("scalevals, values, scaled, [prefix]", scaleValues),
  func("decode_veldef(text, [definition], [frame])", decodeVeldef),
];
