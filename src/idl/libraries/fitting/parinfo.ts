// MPFIT's PARINFO: an array of structures that fix, bound or tie each parameter.
import type { Constraint, Problem } from "../../../numeric/fitting/constrained-fit";
import type { Call } from "../../builtins/builtin";
import { doubles } from "../../numerics/arguments";
import { expressionOf } from "../../numerics/callbacks";
import { numbersOf, toNumber, toText } from "../../values/convert";
import { structuresIn } from "../../values/structures";
import { DOUBLE } from "../../values/types";
import { fromNumbers, type Structure } from "../../values/values";

const entriesOf = (call: Call) => (call.has("parinfo") ? structuresIn(call.value("parinfo")) : []);

function numberIn(entry: Structure, tag: string, index = 0): number {
  const value = entry.get(tag);
  return value === undefined ? 0 : numbersOf(value)[index];
}

const tieOf = (entry: Structure) => toText(entry.get("tied") ?? "").trim();

/** The argument at a position, or else parinfo's values. */
export function startingValues(call: Call, position: number): Float64Array {
  if (call.has(position)) return doubles(call, position);
  const entries = entriesOf(call);
  if (entries[0]?.get("value") === undefined)
    throw call.error("it needs starting values, as an argument or in parinfo.value.");
  return Float64Array.from(entries, (entry) => numberIn(entry, "value"));
}

function constraintOf(entry: Structure): Constraint {
  const [low, high] = [0, 1].map((side) =>
    numberIn(entry, "limited", side) && entry.get("limits") ? numberIn(entry, "limits", side) : undefined,
  );
  return {
    isFixed: numberIn(entry, "fixed") !== 0 || tieOf(entry) !== "",
    low,
    high,
    step: numberIn(entry, "step"),
    relativeStep: numberIn(entry, "relstep"),
    maxChange: numberIn(entry, "mpmaxstep"),
  };
}

export function parameterRules(call: Call): Pick<Problem, "constraints" | "tie"> {
  const entries = entriesOf(call);
  if (entries.length === 0) return {};
  const ties = entries.flatMap((entry, index) =>
    tieOf(entry) ? [{ index, valueAt: expressionOf(call, tieOf(entry), ["p"]) }] : [],
  );
  const tie = (parameters: Float64Array) => {
    for (const { index, valueAt } of ties) parameters[index] = toNumber(valueAt(fromNumbers(DOUBLE, parameters)));
    return parameters;
  };
  return { constraints: entries.map(constraintOf), tie: ties.length > 0 ? tie : undefined };
}

/** What is wrong with the constraints, if anything. */
export function constraintFault(constraints: readonly Constraint[], start: Float64Array): string | undefined {
  if (constraints.length !== start.length)
    return `parinfo has ${constraints.length} elements for ${start.length} parameters`;
  if (constraints.every(({ isFixed }) => isFixed)) return "no parameter is free";
  const outside = constraints.findIndex(
    ({ isFixed, low = -Infinity, high = Infinity }, k) =>
      !isFixed && !(start[k] >= low && start[k] <= high && low < high),
  );
  return outside < 0 ? undefined : `parameter ${outside} does not start within its parinfo limits`;
}
