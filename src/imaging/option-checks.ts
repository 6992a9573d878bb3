// Scripts are only transpiled, so the exports check their options here, as the commands do through their declarations.
import { requireKnownOptions, requireWord } from "../support/arguments";
import { expandHome } from "../support/paths";
import { isPlainObject } from "../support/plain-object";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";

/** Returns the value in the type that the code expects, or refuses it. */
export type Check<Value> = (name: string, given: unknown) => Value;

/** One check for every option, so that the compiler notices an option that has none. */
export type Checks<Options> = { readonly [Name in keyof Options]-?: Check<Options[Name]> };

export function badValue(name: string, given: unknown, expected: string): UserError {
  const shown = typeof given === "string" ? `'${given}'` : isPlainObject(given) ? "an object" : String(given);
  return new UserError(`${name} cannot be ${shown.slice(0, 60) || "empty"}.`, `It must be ${expected}.`);
}

export const asText: Check<string> = (name, given) => {
  if (typeof given === "string" || typeof given === "number") return String(given);
  throw badValue(name, given, "text or a number");
};

export const asFileName: Check<string> = (name, given) => {
  if (typeof given === "string" && given !== "" && !given.includes("\0")) return expandHome(given);
  throw badValue(name, given, "a file name");
};

export const asToggle: Check<boolean> = (name, given) => {
  if (typeof given === "boolean" || typeof given === "number") return Boolean(given);
  throw badValue(name, given, "true or false");
};

export const asReporter: Check<Reporter> = (name, given) => {
  if (typeof (given as Reporter | null)?.warn === "function") return given as Reporter;
  throw badValue(name, given, "an object with the methods warn and progress");
};

export function asWord<Word extends string>(words: readonly Word[]): Check<Word> {
  return (name, given) => requireWord(name, asText(name, given).trim(), words);
}

export function asNumber({ min = -Infinity, max = Infinity, whole = false } = {}): Check<number> {
  const limits = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  return (name, given) => {
    const value = typeof given === "number" || (typeof given === "string" && given.trim()) ? Number(given) : NaN;
    if ((whole ? Number.isSafeInteger(value) : Number.isFinite(value)) && value >= min && value <= max) return value;
    throw badValue(name, given, `${whole ? "an integer" : "a number"}${limits}`);
  };
}

/** A single value counts as a list of one. */
export function asList<Value>(check: Check<Value>): Check<readonly Value[]> {
  return (name, given) => {
    const isList = Array.isArray(given) || ArrayBuffer.isView(given);
    return Array.from(isList ? (given as ArrayLike<unknown>) : [given], (element) => check(name, element));
  };
}

/** The options after their checks. One that is undefined counts as left out, unless it is required. */
export function checkedOptions<Options extends object>(
  owner: string,
  given: Options,
  checks: Checks<Options>,
  required: readonly (keyof Options & string)[] = [],
): Options {
  const names = Object.keys(checks);
  if (!isPlainObject(given)) throw badValue(`The options of ${owner}`, given, `an object, such as { ${names[0]}: … }`);
  requireKnownOptions(owner, given, names);
  const missing = required.find((name) => given[name] === undefined);
  if (missing) throw new UserError(`${owner} needs ${missing}.`, `Give ${required.join(" and ")} among its options.`);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, checks[name as keyof Options](name, value)]),
  ) as Options;
}
