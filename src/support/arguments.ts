// Scripts are transpiled without checking their types, so the library checks what a compiler would have. The `require`
// functions check one argument, and `checkedOptions` checks an object of options against a table of `as` checks.
import { inspect } from "node:util";
import { withCleanup } from "./cleanup";
import { didYouMean, unknownKeyword } from "./names";
import { expandHome } from "./paths";
import type { Reporter } from "./reporter";
import { UserError } from "./user-error";

/** Returns the value in the type that the code expects, or refuses it. */
export type Check<Value> = (name: string, given: unknown) => Value;

/** One check for every option, so that the compiler notices an option that has none. */
export type Checks<Options> = { readonly [Name in keyof Options]-?: Check<Options[Name]> };

/** A value as a message quotes it. */
export const quoted = (value: unknown): string =>
  inspect(value, { depth: 1, maxArrayLength: 4, maxStringLength: 40, breakLength: Infinity }).slice(0, 60);

export function badValue(name: string, given: unknown, expected: string): UserError {
  return new UserError(`${name} cannot be ${quoted(given)}.`, `It must be ${expected}.`);
}

/** Any number, NaN and the infinities included. */
export function requireNumber(name: string, value: unknown): number {
  if (typeof value === "number") return value;
  throw badValue(name, value, "a number");
}

export function requireInteger(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw badValue(name, value, `an integer from ${min} to ${max}`);
}

/** The known word that `given` spells in any case. */
export function requireWord<Word extends string>(name: string, given: unknown, words: readonly Word[]): Word {
  if (words.includes(given as Word)) return given as Word;
  const typed = String(given).trim().toLowerCase();
  const word = words.find((known) => known.toLowerCase() === typed);
  if (word !== undefined) return word;
  throw new UserError(`${name} cannot be '${given}'.`, `${didYouMean(typed, words)}Choose one of ${words.join(", ")}.`);
}

/** For a call that takes no options, where one argument too many would otherwise be ignored. */
export function requireNoSurplus(owner: string, givenCount: number, parameters: readonly string[]): void {
  if (givenCount <= parameters.length) return;
  throw new UserError(`${owner} was given too many arguments.`, `Call it as ${owner}(${parameters.join(", ")}).`);
}

let procedureValues: Readonly<Record<string, unknown>> = {};

/**
 * Runs a procedure, which may hand its own values to any call as options, whole or as in `{ ...values, scans }`. The call
 * takes from them what it knows. Their names cannot be typing mistakes, since the declaration has checked them.
 */
export function withProcedureValues<Result>(values: Readonly<Record<string, unknown>>, run: () => Result): Result {
  const outer = procedureValues;
  procedureValues = values;
  return withCleanup(() => (procedureValues = outer), run);
}

/**
 * A copy of the options, each as its check returns it. An unknown name is refused, since a mistyped option must not pass
 * for one that was left out. An option that is undefined counts as left out, unless it is required.
 */
export function checkedOptions<Options extends object>(
  owner: string,
  given: Options,
  checks: Checks<NoInfer<Options>>,
  required: readonly (keyof Options & string)[] = [],
): Options {
  if (Object.prototype.toString.call(given) !== "[object Object]") {
    const names = Object.keys(checks);
    throw new UserError(
      `${owner} cannot take ${quoted(given)} as its options.`,
      `Give them by name, as in { ${names[0]}: ... }. They are ${names.join(", ")}.`,
    );
  }
  const checked = {} as Options;
  for (const name in given) {
    if (given[name] === undefined) continue;
    if (Object.hasOwn(checks, name)) checked[name] = checks[name](name, given[name]);
    else if (!Object.is(given[name], procedureValues[name])) throw unknownKeyword(name, Object.keys(checks), owner);
  }
  const missing = required.find((name) => checked[name] === undefined);
  if (missing) throw new UserError(`${owner} needs ${missing}.`, `Give ${required.join(" and ")} among its options.`);
  return checked;
}

/** For an option that the code using it checks, because what is valid depends on the data. */
export const asGiven = <Value>(_name: string, given: unknown): Value => given as Value;

export const asText: Check<string> = (name, given) => {
  if (typeof given === "string" || typeof given === "number") return String(given);
  throw badValue(name, given, "text or a number");
};

export const asFunction = <Callback>(name: string, given: unknown): Callback => {
  if (typeof given === "function") return given as Callback;
  throw badValue(name, given, "a function");
};

export const asFileName: Check<string> = (name, given) => {
  if (typeof given === "string" && given !== "" && !given.includes("\0")) return expandHome(given);
  throw badValue(name, given, "a file name");
};

/** True or false, or GUIDE's 1 or 0. Another number is more likely meant for some other option. */
export const asToggle: Check<boolean> = (name, given) => {
  if (typeof given === "boolean" || given === 0 || given === 1) return Boolean(given);
  throw badValue(name, given, "true or false");
};

export const asReporter: Check<Reporter> = (name, given) => {
  if (typeof (given as Reporter | null)?.warn === "function") return given as Reporter;
  throw badValue(name, given, "an object with the methods warn and progress");
};

export function asWord<const Word extends string>(words: readonly Word[]): Check<Word> {
  return (name, given) => requireWord(name, given, words);
}

/** A finite number, or text that spells one, such as a script's argument. `positive` refuses 0 and below. */
export function asNumber({ min = -Infinity, max = Infinity, whole = false, positive = false } = {}): Check<number> {
  const limits = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  return (name, given) => {
    const value = typeof given === "number" || (typeof given === "string" && given.trim()) ? Number(given) : NaN;
    const isOfKind = whole ? Number.isSafeInteger(value) : Number.isFinite(value);
    if (isOfKind && value >= min && value <= max && (value > 0 || !positive)) return value;
    throw badValue(name, given, `${whole ? "an integer" : "a number"}${positive ? " above 0" : limits}`);
  };
}

/** As `asNumber`, where no text is expected. */
export function asStrictNumber(limits?: Parameters<typeof asNumber>[0]): Check<number> {
  const check = asNumber(limits);
  return (name, given) => check(name, requireNumber(name, given));
}

const isList = (given: unknown): given is ArrayLike<unknown> => Array.isArray(given) || ArrayBuffer.isView(given);

/** A single value counts as a list of one. */
export function asList<Value>(check: Check<Value>): Check<readonly Value[]> {
  return (name, given) => Array.from(isList(given) ? given : [given], (element) => check(name, element));
}

/** A single value stays single. */
export function asOneOrList<Value>(check: Check<Value>): Check<Value | readonly Value[]> {
  return (name, given) => (isList(given) ? asList(check)(name, given) : check(name, given));
}

/** An option that is itself an object of options. */
export function asOptions<Options extends object>(
  checks: Checks<Options>,
  required?: readonly (keyof Options & string)[],
): Check<Options> {
  return (name, given) => checkedOptions<Options>(name, given as Options, checks, required);
}
