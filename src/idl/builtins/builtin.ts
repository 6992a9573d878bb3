import type { CommandKind } from "../../commands/command";
import { UserError } from "../../support/user-error";
import { valueOf } from "../runtime/compile/access";
import type { Callee } from "../runtime/frames/callee";
import type { Frame, Keywords } from "../runtime/frames/frame";
import type { Runtime } from "../runtime/runtime";
import type { Eventually } from "../runtime/frames/signals";
import { isSet, numbersOf, toNumber, toText } from "../values/convert";
import type { Numbers } from "../values/types";
import { copyOf, IdlArray, NULL, type Value, type Variable } from "../values/values";
import type { GlobalDeclaration } from "./globals";

/** A position, or the name of a keyword. */
export type Key = number | string;

/** What a built-in is called with. */
export class Call {
  constructor(
    readonly builtin: Builtin,
    readonly runtime: Runtime,
    readonly frame: Frame,
    readonly args: readonly Variable[],
    readonly keywords: Keywords,
  ) {}

  /** Present if the caller wrote it, even undefined. */
  variable(key: Key): Variable | undefined {
    return typeof key === "number" ? this.args[key] : this.keywords.get(key);
  }

  optional(key: Key): Value | undefined {
    const value = this.variable(key)?.value;
    return value === NULL ? undefined : value;
  }

  has(key: Key): boolean {
    return this.optional(key) !== undefined;
  }

  value(key: Key): Value {
    const variable = this.variable(key);
    if (!variable) throw this.error("an argument is missing.");
    return valueOf(variable, this.frame);
  }

  /** The arguments from a position on. */
  values(first = 0): Value[] {
    return this.args.slice(first).map((variable) => valueOf(variable, this.frame));
  }

  number(key: Key, fallback?: number): number {
    return fallback !== undefined && !this.has(key) ? fallback : toNumber(this.value(key));
  }

  optionalNumber(key: Key): number | undefined {
    return this.has(key) ? this.number(key) : undefined;
  }

  integer(key: Key, fallback?: number): number {
    return Math.trunc(this.number(key, fallback));
  }

  numbers(key: Key): Numbers {
    return numbersOf(this.value(key));
  }

  text(key: Key, fallback?: string): string {
    return fallback !== undefined && !this.has(key) ? fallback : toText(this.value(key));
  }

  flag(name: string): boolean {
    return isSet(this.keywords.get(name)?.value);
  }

  /** Stores an output, which is worked out only if the caller asked for it. */
  give(key: Key, make: () => Value): void {
    const variable = this.variable(key);
    if (variable) variable.value = make();
  }

  error(problem: string, remedy = `Use: ${this.builtin.signature}`): UserError {
    return new UserError(`${this.builtin.name}: ${problem}`, remedy);
  }
}

type Run = (call: Call) => Eventually<Value | undefined>;

/** A signature as IDL writes the call, and what it does. `[x]` is optional and `...` any number more. */
type RoutineDeclaration = readonly [signature: string, run: Run];

export type Declaration = RoutineDeclaration | GlobalDeclaration;

export const func = (signature: string, run: (call: Call) => Eventually<Value>): RoutineDeclaration => [signature, run];

export const procedure = (signature: string, run: (call: Call) => void): RoutineDeclaration => [
  signature,
  (call) => void run(call),
];

export interface Builtin {
  readonly name: string;
  readonly kind: CommandKind;
  readonly origin: "system" | "library";
  readonly signature: string;
  readonly keywords: readonly string[];
  readonly takesAnyKeyword: boolean;
  readonly minArguments: number;
  readonly maxArguments: number;
  readonly run: Run;
}

export function builtinFrom([signature, run]: RoutineDeclaration, isOfLibrary: boolean): Builtin {
  const [name, ...parts] = signature.split(/[(),\s]+/).filter(Boolean);
  const keywords = parts.filter((part) => /^\/|=$/.test(part)).map((part) => part.replace(/[/=]/, ""));
  const args = parts.filter((part) => !/^\/|=$/.test(part));
  return {
    name,
    kind: signature.includes("(") ? "function" : "procedure",
    origin: isOfLibrary ? "library" : "system",
    signature,
    keywords: keywords.filter((keyword) => keyword !== "_extra"),
    takesAnyKeyword: keywords.includes("_extra"),
    minArguments: args.filter((part) => /^\w/.test(part)).length,
    maxArguments: args.includes("...") ? Infinity : args.length,
    run,
  };
}

export class BuiltinCallee implements Callee {
  readonly name: string;
  readonly kind: CommandKind;
  readonly origin: "system" | "library";
  readonly keywords: readonly string[];
  readonly takesAnyKeyword: boolean;
  readonly maxArguments: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly builtin: Builtin,
  ) {
    ({
      name: this.name,
      kind: this.kind,
      origin: this.origin,
      keywords: this.keywords,
      takesAnyKeyword: this.takesAnyKeyword,
      maxArguments: this.maxArguments,
    } = builtin);
  }

  call(caller: Frame, args: readonly Variable[], keywords: Keywords): Eventually<Value | undefined> {
    const call = new Call(this.builtin, this.runtime, caller, args, keywords);
    if (args.length < this.builtin.minArguments) throw call.error("an argument is missing.");
    const result = this.builtin.run(call);
    // Such as float(x) of a float, or reform(x).
    const isShared =
      result instanceof IdlArray &&
      [...args, ...keywords.values()].some(({ value }) => value instanceof IdlArray && value.data === result.data);
    return isShared ? copyOf(result) : result;
  }
}
