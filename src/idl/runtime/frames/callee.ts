import type { CommandKind } from "../../../commands/command";
import type { Value, Variable } from "../../values/values";
import type { Frame, Keywords } from "./frame";
import type { Eventually } from "./signals";

/** Anything that GUIDE can call: a built-in, a command, or a user's routine. */
export interface Callee {
  readonly name: string;
  readonly kind: CommandKind;
  /** "library" is a built-in that IDL has as a .pro file, so that a variable of its name can hide it. */
  readonly origin: "system" | "library" | "command" | "user";
  readonly keywords: readonly string[];
  readonly takesAnyKeyword: boolean;
  readonly maxArguments: number;
  /** Keywords come under their full names. An array of numbers that is returned belongs to the caller. */
  call(caller: Frame, args: readonly Variable[], keywords: Keywords): Eventually<Value | undefined>;
}

/** The built-in routines, which a runtime is handed because they in turn use it. */
export interface Builtins {
  find(name: string, kind: CommandKind): Callee | undefined;
  /** It loads nothing. */
  has(name: string, kind: CommandKind): boolean;
  names(kind: CommandKind | "system" | "common"): string[];
  /** These two make a new one at each call. */
  systemVariable(name: string): { value: Value; readOnly: boolean } | undefined;
  commonBlock(name: string): Variable[] | undefined;
}
