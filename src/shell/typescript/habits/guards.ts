import util from "node:util";
import { UserError } from "../../../support/user-error";
import type { Workspace } from "../../../workspace/workspace";
import { memberGuard } from "./members";
import { guardedOperators, isList } from "./operators";

/** IDL's function for each of TypeScript's whose name differs. */
const ARRAY_FUNCTIONS: Record<string, string> = {
  "Math.log": "alog(x)",
  "Math.log10": "alog10(x)",
  "Math.log2": "alog2(x)",
  "Math.pow": "x ** y",
  "Math.sign": "signum(x)",
  isNaN: "finite(x, /nan)",
};

/** What the code from `guardHabits` calls. It lives as long as the functions that the entry defines. */
export function habitGuards({ g, console }: Workspace, builtinFunction: (name: string) => unknown) {
  const said = new Set<string>();
  const warn = (message: string) => {
    if (!said.has(message)) console.warn(message);
    said.add(message);
  };
  const operators = guardedOperators(warn);
  const print = (...values: unknown[]) =>
    console.print(values.map((value) => (typeof value === "string" ? value : util.inspect(value))).join(" "));
  return {
    operators,
    holder: memberGuard(g, warn),
    key: undefined as unknown,
    negate: (value: unknown) => (typeof value === "bigint" ? -value : operators["*"](value, -1)),

    /** The user's own function if there is one, and otherwise IDL's. */
    callable(name: string, value: unknown): unknown {
      if (typeof value === "function") return value;
      const builtin = name === "print" ? print : builtinFunction(name.toLowerCase());
      if (builtin) return builtin;
      if (value === undefined) throw new ReferenceError(`${name} is not defined`);
      throw new UserError(`${name} is not a function.`, `Subscripts go in square brackets, as in ${name}[0].`);
    },

    oneNumber(name: string, value: unknown): unknown {
      if (typeof value === "number" || !isList(value) || value.length === 1) return value;
      const short = name.replace("Math.", "");
      const form = ARRAY_FUNCTIONS[name] ?? (builtinFunction(short) ? `${short}(x)` : `x.map(${name})`);
      throw new UserError(`${name} takes numbers, not an array.`, `Write ${form}.`);
    },

    /** A plain array sorts its numbers as text, which puts 10 before 9. */
    sortable(list: unknown): unknown {
      if (!Array.isArray(list) || !list.every((element) => typeof element === "number")) return list;
      const toSorted = () => Array.from(Float64Array.from(list).sort());
      return { toSorted, sort: () => Object.assign(list, toSorted()) };
    },
  };
}
