import { Spectrum } from "../spectrum/spectrum";
import { badValue, quoted, requireWord } from "../support/arguments";
import type { NumberType } from "../support/guide-types";
import { expandHome } from "../support/paths";
import { BUFFER_COUNT } from "../workspace/guide-state";
import { describeLimits, each, numberWithin, single, toNumber, toText, type NumberLimits } from "./coercion";
import { warnOfUnknownFields } from "./declaration-checks";

/**
 * What every parameter declares. A positional argument is required unless it has a default or is optional, and a
 * keyword is always optional.
 */
export interface ParameterSettings<Value> {
  /** What the parameter means, with its unit, for `help` and the reference. */
  readonly help: string;
  /** The value that the handler receives if the caller gives none. */
  readonly default?: Value;
  /** Lets a positional argument be left out, in which case the handler receives undefined. */
  readonly optional?: true;
}

/** What a parameter accepts. `Input` is the type that TypeScript callers may pass. */
export interface ParameterKind<Value, Input = Value> {
  /** What the value must be, such as "an integer". It follows the words "must be" in errors and help. */
  readonly expects: string;
  /** Returns the value in the handler's type, or undefined if it is not acceptable. */
  coerce(value: unknown): Value | undefined;
  /** What Tab offers for the value: one of the named kinds of thing, or a list of words. */
  readonly completes?: "path" | "command" | "result" | readonly string[];
  /** Whether `help` writes the keyword as `/name`. */
  readonly isToggle?: boolean;
  /** Carries the type `Input` to editors. It is never set. */
  readonly inputType?: Input;
}

/** An argument or keyword that a command takes, as `integer`, `text` and the other makers return it. */
export interface Parameter<Value = unknown, S = ParameterSettings<unknown>, Input = Value> extends ParameterKind<
  Value,
  Input
> {
  /** Tells an input from an output. */
  readonly role: "input";
  /** The help, default and limits with which the parameter was declared. */
  readonly settings: S;
}

/** An argument or keyword through which a command hands back a value, as `output` returns it. */
export interface Output {
  /** Tells an output from an input. */
  readonly role: "output";
  /** The help, the type and the automatic values with which the output was declared. */
  readonly settings: {
    /** What the value means, with its unit, for `help` and the reference. */
    readonly help: string;
    /** GUIDE's type for a plain number; double if left out. */
    readonly type?: NumberType;
    /** The value when the handler sets none. */
    readonly onSuccess?: number;
    /** The value when the command fails. A script that asks for such an output has taken the outcome on itself. */
    readonly onFailure?: number;
    /** What a failed command leaves in the variable, lest it keep an earlier result. It does not take the outcome. */
    readonly fallback?: unknown;
  };
}

export const NUMBER_TYPE_NAMES: readonly NumberType[] = ["int16", "int32", "float32", "float64"];

const SETTINGS = ["help", "default", "optional"];
const SETTINGS_WITH_LIMITS = [...SETTINGS, "min", "max"];
const OUTPUT_SETTINGS = ["help", "type", "onSuccess", "onFailure", "fallback"];
const KIND_FIELDS = ["expects", "coerce", "completes", "isToggle", "inputType"];

function checkSettings(settings: { help: string }, known: readonly string[], { onlyNearMisses = false } = {}): void {
  if (typeof settings !== "object" || settings === null)
    throw badValue("The settings of a parameter", settings, "an object, such as { help: 'The width in channels.' }");
  warnOfUnknownFields(() => `The parameter ${quoted(settings.help ?? settings)}`, settings, known, { onlyNearMisses });
}

/** A parameter of one of our kinds, which reads no settings but those that are `known`. */
export function standardParameter<Value, const S extends ParameterSettings<Value>, Input = Value>(
  kind: ParameterKind<Value, Input>,
  settings: S,
  known = SETTINGS,
): Parameter<Value, S, Input> {
  checkSettings(settings, known);
  return { role: "input", ...kind, settings };
}

/** Declares a parameter of a kind of your own. Its settings may hold fields of your own too. */
export function parameter<Value, const S extends ParameterSettings<Value>, Input = Value>(
  kind: ParameterKind<Value, Input>,
  settings: S,
): Parameter<Value, S, Input> {
  checkSettings(settings, SETTINGS, { onlyNearMisses: true });
  warnOfUnknownFields(() => `The kind of the parameter ${quoted(settings.help)}`, kind, KIND_FIELDS, {
    onlyNearMisses: true,
  });
  return { role: "input", ...kind, settings };
}

/** Declares a value that the command hands back: a variable in GUIDE, and part of the return value in TypeScript. */
export function output(settings: Output["settings"]): Output {
  checkSettings(settings, OUTPUT_SETTINGS);
  const type = settings.type && requireWord("The type of an output", settings.type, NUMBER_TYPE_NAMES);
  return { role: "output", settings: type ? { ...settings, type } : settings };
}

/** GBTIDL's keyword `ok=`, an output that is 1 if the command succeeds and 0 if it fails. */
export const okOutput = output({ help: "1 on success, 0 on failure.", type: "int16", onSuccess: 1, onFailure: 0 });

/** Declares a parameter that takes one whole number. Text that spells one is accepted too. */
export function integer<const S extends ParameterSettings<number> & NumberLimits>(settings: S): Parameter<number, S> {
  return standardParameter(
    { expects: `an integer${describeLimits(settings)}`, coerce: single(numberWithin(settings, Number.isSafeInteger)) },
    settings,
    SETTINGS_WITH_LIMITS,
  );
}

/** Declares a parameter that takes one finite number. Text that spells one is accepted too. */
export function real<const S extends ParameterSettings<number> & NumberLimits>(settings: S): Parameter<number, S> {
  return standardParameter(
    { expects: `a number${describeLimits(settings)}`, coerce: single(numberWithin(settings, Number.isFinite)) },
    settings,
    SETTINGS_WITH_LIMITS,
  );
}

/** What a caller may pass for a list of numbers: one number, an array, or rows that are run together. */
export type NumbersArgument = number | ArrayLike<number> | readonly ArrayLike<number>[];

/** Declares a parameter that takes one or more whole numbers. The handler always receives a list. */
export function integers<const S extends ParameterSettings<readonly number[]> & NumberLimits>(
  settings: S,
): Parameter<readonly number[], S, NumbersArgument> {
  const expects = `one or more integers${describeLimits(settings)}`;
  return standardParameter<readonly number[], S, NumbersArgument>(
    { expects, coerce: each(numberWithin(settings, Number.isSafeInteger)) },
    settings,
    SETTINGS_WITH_LIMITS,
  );
}

/**
 * Declares a parameter that takes a number or an array of any shape, blanks included. The handler receives a flat copy.
 */
export function reals<const S extends ParameterSettings<Float64Array>>(
  settings: S,
): Parameter<Float64Array, S, NumbersArgument> {
  const coerce = (value: unknown) => {
    const numbers = value instanceof Float32Array || value instanceof Float64Array ? value : each(toNumber)(value);
    return numbers && new Float64Array(numbers);
  };
  return standardParameter<Float64Array, S, NumbersArgument>(
    { expects: "a number or an array of numbers", coerce },
    settings,
  );
}

/** Declares a switch, which GUIDE writes `/name`. It is false unless it is given. */
export function toggle(settings: {
  readonly help: string;
}): Parameter<boolean, { help: string; default: boolean }, boolean | number> {
  checkSettings(settings, ["help", "optional"]);
  const coerce = single((value) => (toNumber(value) === undefined ? undefined : toNumber(value) !== 0));
  return {
    role: "input",
    expects: "true or false (1 or 0)",
    coerce,
    isToggle: true,
    settings: { ...settings, default: false },
  };
}

/** Declares a parameter that takes one piece of text. A number is turned into text. */
export function text<const S extends ParameterSettings<string>>(settings: S): Parameter<string, S> {
  return standardParameter({ expects: "text in quotes", coerce: single(toText) }, settings);
}

/** Declares a parameter that takes one or more pieces of text. The handler always receives a list. */
export function texts<const S extends ParameterSettings<readonly string[]>>(
  settings: S,
): Parameter<readonly string[], S, string | readonly string[]> {
  return standardParameter<readonly string[], S, string | readonly string[]>(
    { expects: "text in quotes, or an array of it", coerce: each(toText) },
    settings,
  );
}

/** Declares a parameter that takes the name of a file or folder. A leading `~` becomes the home folder. */
export function filePath<const S extends ParameterSettings<string>>(settings: S): Parameter<string, S> {
  const coerce = single((value) =>
    typeof value === "string" && value !== "" && !value.includes("\0") ? expandHome(value) : undefined,
  );
  return standardParameter({ expects: "a file name in quotes", coerce, completes: "path" }, settings);
}

/**
 * Declares a parameter that takes one of some words, in any case. The handler receives it as it is spelt in `words`.
 */
export function choice<const Word extends string, const S extends ParameterSettings<Word>>(
  words: readonly Word[],
  settings: S,
): Parameter<Word, S> {
  const coerce = single((value) => words.find((word) => word.toLowerCase() === toText(value)?.trim().toLowerCase()));
  return standardParameter(
    { expects: `one of ${words.map((word) => `'${word}'`).join(", ")}`, coerce, completes: words },
    settings,
  );
}

const toBufferNumber = numberWithin({ min: 0, max: BUFFER_COUNT - 1 }, Number.isInteger);
const toContainer = (value: unknown) => (value instanceof Spectrum ? value : undefined);
const BUFFER_NUMBER = `a buffer number from 0 to ${BUFFER_COUNT - 1}`;

/** Declares a parameter that takes the number of a buffer, from 0 to 15. */
export function bufferNumber<const S extends ParameterSettings<number>>(settings: S): Parameter<number, S> {
  return standardParameter({ expects: BUFFER_NUMBER, coerce: single(toBufferNumber) }, settings);
}

/**
 * Declares a parameter that takes a data container, such as `g.s[0]`. The handler receives the container itself, not a
 * copy.
 */
export function container<const S extends ParameterSettings<Spectrum>>(settings: S): Parameter<Spectrum, S> {
  return standardParameter({ expects: "a data container, such as !g.s[0]", coerce: single(toContainer) }, settings);
}

/**
 * Declares a parameter that takes a buffer number or a data container. `workspace.buffer` turns either into a spectrum.
 */
export function bufferOrContainer<const S extends ParameterSettings<number | Spectrum>>(
  settings: S,
): Parameter<number | Spectrum, S> {
  const coerce = single((value) => toContainer(value) ?? toBufferNumber(value));
  return standardParameter({ expects: `${BUFFER_NUMBER}, or a data container`, coerce }, settings);
}

/** Declares a parameter that takes any value, unchecked. */
export function anything<const S extends ParameterSettings<unknown>>(settings: S): Parameter<unknown, S> {
  return standardParameter({ expects: "any value", coerce: (value) => value }, settings);
}
