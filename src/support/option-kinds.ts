// Scripts are transpiled without checking their types, so the library checks what a compiler would have.
import { inspect } from "node:util";
import { requireKnownOptions } from "./arguments";
import { UserError } from "./user-error";

/** A flag is true or false, or GUIDE's 1 or 0. An option of another kind is checked where it is used. */
export type OptionKind = "flag" | "number" | "other";

/** A value as a message quotes it. */
export const quoted = (value: unknown): string =>
  inspect(value, { depth: 1, maxArrayLength: 4, maxStringLength: 40, breakLength: Infinity }).slice(0, 60);

/** Refuses options that are not an object, that have an unknown name, or whose value is of the wrong kind. */
export function requireOptions<Options extends object>(
  owner: string,
  options: Options,
  kinds: Record<keyof Options, OptionKind>,
): Options {
  const names = Object.keys(kinds);
  if (typeof options !== "object" || options === null || "length" in options) {
    throw new UserError(
      `${owner} cannot take ${quoted(options)} as its options.`,
      `Give them by name, as in { ${names[0]}: ... }. They are ${names.join(", ")}.`,
    );
  }
  requireKnownOptions(owner, options, names);
  for (const [name, value] of Object.entries(options)) {
    const kind = value === undefined ? "other" : kinds[name as keyof Options];
    if (kind === "number") requireNumber(name, value);
    if (kind === "flag" && typeof value !== "boolean" && value !== 0 && value !== 1) {
      throw new UserError(`${name} cannot be ${quoted(value)}.`, "It must be true or false.");
    }
  }
  return options;
}

export function requireNumber(name: string, value: unknown): number {
  if (typeof value === "number") return value;
  throw new UserError(`${name} cannot be ${quoted(value)}.`, "It must be a number.");
}

/** For a call that takes no options, where one argument too many would otherwise be ignored. */
export function requireNoSurplus(owner: string, givenCount: number, parameters: readonly string[]): void {
  if (givenCount <= parameters.length) return;
  throw new UserError(`${owner} was given too many arguments.`, `Call it as ${owner}(${parameters.join(", ")}).`);
}
