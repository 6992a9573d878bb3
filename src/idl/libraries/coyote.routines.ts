// The helpers of the Coyote library that draw nothing.
import path from "node:path";
import { clamp } from "../../numeric/rounding";
import { summarize } from "../../numeric/statistics";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { mapArguments, resultType } from "../numerics/arguments";
import { isSet } from "../values/convert";
import { INT, widerType } from "../values/types";
import { copyOf, fromNumbers, long, scalar, typeOf, type Value } from "../values/values";
import { subscriptList } from "./astronomy/subscript-list";

function scaleVector(call: Call): Value {
  const { min, max } = summarize(call.numbers(0));
  const low = call.number("minvalue", min);
  const high = call.number("maxvalue", max);
  const from = call.number(1, 0);
  const to = call.number(2, 1);
  if (!(high > low)) throw call.error("the values have no range to scale.");
  return mapArguments(
    call,
    [0],
    resultType(call, 0),
    (value) => from + ((to - from) * (clamp(value, low, high) - low)) / (high - low),
  );
}

function rootName(call: Call): Value {
  const { dir, name, ext } = path.parse(call.text(0));
  call.give("directory", () => path.join(dir || process.cwd(), "/"));
  call.give("extension", () => ext.slice(1));
  return name;
}

/** The distinct values, in order, for which the rule holds. */
function setOperation(name: string, rule: (isInFirst: boolean, isInSecond: boolean) => boolean): Declaration {
  return func(`${name}(a, b, count=, noresult=, success=)`, (call) => {
    const [a, b] = [0, 1].map((position) => new Set(call.numbers(position)));
    const values = [...new Set([...a, ...b])].filter((value) => rule(a.has(value), b.has(value))).sort((x, y) => x - y);
    call.give("count", () => long(values.length));
    call.give("success", () => scalar(INT, Math.sign(values.length)));
    if (values.length === 0) return copyOf(call.optional("noresult")) ?? long(-1);
    return fromNumbers(widerType(typeOf(call.value(0)), typeOf(call.value(1))), values);
  });
}

export const routines = (): Declaration[] => [
  procedure("undefine, ...", (call) => call.args.forEach((variable) => (variable.value = undefined))),
  procedure("setdefaultvalue, variable, [default], /boolean", (call) => {
    const value = call.optional(0) ?? copyOf(call.optional(1)) ?? scalar(INT, 0);
    call.give(0, () => (call.flag("boolean") ? scalar(INT, +isSet(value)) : value));
  }),
  ...["cgscalevector", "scale_vector"].map((name) =>
    func(`${name}(array, [low], [high], minvalue=, maxvalue=, /nan, /double)`, scaleVector),
  ),
  ...["cgrootname", "fsc_base_filename"].map((name) => func(`${name}(path, directory=, extension=)`, rootName)),
  setOperation("cgsetunion", (a, b) => a || b),
  setOperation("cgsetintersection", (a, b) => a && b),
  setOperation("cgsetdifference", (a, b) => a && !b),
  func("cgreverseindices(reverse_indices, bin, count=)", (call) => {
    const table = call.numbers(0);
    const bin = call.integer(1);
    if (!(bin >= 0 && bin < table[0] - 1)) throw call.error(`there is no bin ${bin}.`);
    const members = Array.from(table.subarray(table[bin], table[bin + 1]));
    call.give("count", () => long(members.length));
    return subscriptList(members);
  }),
];
