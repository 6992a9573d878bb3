// Where a query finds the macros and algorithms that users have defined.
import { UserError } from "../../../support/user-error";
import { HardwareObject } from "./hardware-object";

/** Under this key a class holds the algorithms that its queries have as methods. */
export const QUERY_METHODS = Symbol("query methods");
const ROLE = Symbol("role");

export type AnyAlgorithm = (subject: unknown, ...args: unknown[]) => unknown;

export function registeredAlgorithm(kind: object | null, name: string): AnyAlgorithm | undefined {
  if (kind === null) return undefined;
  return ownAlgorithms(kind).get(name) ?? registeredAlgorithm(Object.getPrototypeOf(kind) as object | null, name);
}

export function roleOf(work: unknown): "macro" | "algorithm" | undefined {
  return (work as { [ROLE]?: "macro" | "algorithm" } | undefined)?.[ROLE];
}

export function ownAlgorithms(kind: object): ReadonlyMap<string, AnyAlgorithm> {
  return (Object.getOwnPropertyDescriptor(kind, QUERY_METHODS)?.value as Map<string, AnyAlgorithm>) ?? new Map();
}

export function marked<F extends object>(work: F, name: string, role: "macro" | "algorithm"): F {
  return Object.defineProperties(work, { name: { value: name }, [ROLE]: { value: role } });
}

export function requireHardwareClass(kind: unknown): void {
  if (typeof kind === "function" && kind.prototype instanceof HardwareObject) return;
  throw new UserError(`${String(kind).slice(0, 40)} is no kind of hardware.`, "Give a class such as Dfmux, unquoted.");
}
