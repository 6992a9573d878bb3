import util from "node:util";
import { OutOfMemory, isOutOfMemory } from "../support/address-space";
import { sourceTrace } from "../support/source-trace";
import { UserError } from "../support/user-error";
import { builtFile } from "../support/paths";
import { Interruption } from "./interrupt";

/** Where in the user's scripts each error arose, outermost first. */
const places = new WeakMap<object, string[]>();

/** The error to throw on, with `file:line` put before the places that it already has. */
export function located(thrown: unknown, place: string | undefined): unknown {
  const error = typeof thrown === "object" && thrown !== null ? thrown : new Error(String(thrown));
  const inner = places.get(error) ?? [];
  if (place !== undefined && !inner.includes(place)) places.set(error, [place, ...inner]);
  return error;
}

export function isLocated(error: unknown): boolean {
  return places.has(error as object);
}

/** One line: where, the problem, the remedy. Never a stack, unless GBT_DEBUG asks for that of a fault of our own. */
export function errorText(error: unknown): string {
  return [...(places.get(error as object) ?? []), problemText(error)].join(": ");
}

function problemText(error: unknown): string {
  if (error instanceof Interruption) return "Interrupted.";
  if (error instanceof UserError) return `${error.message} ${error.remedy}`.trim();
  if (isOutOfMemory(error)) return problemText(new OutOfMemory(error));
  if (!util.types.isNativeError(error)) return `Uncaught ${util.inspect(error)}`;
  if (!isOurFault(error)) return `${error.name}: ${error.message.split("\nRequire stack:")[0]}`;
  const stack = process.env.GBT_DEBUG ? `\n${sourceTrace(error.stack ?? "")}` : " Set GBT_DEBUG=1 to see where.";
  return `Unexpected ${error.name}: ${error.message}. This may be a fault in gbt.${stack}`;
}

function isOurFault(error: Error): boolean {
  const thrower = error.stack
    ?.split("\n")
    .find((line) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !line.includes("node:"));
  const isAnyonesFault = error.name === "SyntaxError" || "code" in error || error.message.includes("call stack size");
  return !isAnyonesFault && (thrower?.includes(builtFile("gbt.cjs")) ?? false);
}
