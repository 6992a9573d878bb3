// System variables and common blocks that a group of routines provides. Each is made when a program first uses it.
import type { Runtime } from "../runtime/runtime";
import { Variable, type Value } from "../values/values";

export type GlobalDeclaration =
  | {
      readonly kind: "system";
      readonly name: string;
      readonly make: (runtime: Runtime) => Value;
      readonly readOnly: boolean;
    }
  | { readonly kind: "common"; readonly name: string; readonly make: (runtime: Runtime) => Variable[] };

/**
 * `!name`. A subclass of `Structure` can show live state: its fields are read with `get` and assigned with `set`, also
 * when the whole variable is assigned to. A read-only variable is handed out through `copy`.
 */
export function systemVariable(
  name: string,
  make: (runtime: Runtime) => Value,
  { readOnly = false } = {},
): GlobalDeclaration {
  return { kind: "system", name, make, readOnly };
}

/** `common name`, with its variables in order. */
export function commonBlock(name: string, make: (runtime: Runtime) => Variable[]): GlobalDeclaration {
  return { kind: "common", name, make };
}

/** A variable whose value is kept elsewhere, and so is always up to date. */
export function liveVariable(
  name: string,
  get: () => Value | undefined,
  set: (value: Value | undefined) => void,
): Variable {
  return Object.defineProperty(new Variable(name), "value", { get, set });
}
