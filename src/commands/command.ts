import type { NumberType } from "../support/guide-types";
import { UserError } from "../support/user-error";
import type { Workspace } from "../workspace/workspace";
import type { Output, Parameter } from "./parameters";

export type Parameters = Readonly<Record<string, Parameter | Output>>;
type NoParameters = Record<never, never>;

type Inputs<P> = { [Name in keyof P as P[Name] extends Output ? never : Name]: P[Name] };
type ValueOf<P, MayBeAbsent> =
  P extends Parameter<infer Value, infer S, unknown>
    ? S extends { default: unknown }
      ? Value
      : S extends { optional: true }
        ? Value | undefined
        : Value | MayBeAbsent
    : never;

export type ArgumentValues<Args> = { [Name in keyof Inputs<Args>]: ValueOf<Inputs<Args>[Name], never> };
export type OptionValues<Options> = { [Name in keyof Inputs<Options>]: ValueOf<Inputs<Options>[Name], undefined> };
export type OutputValues<P> = { [Name in keyof P as P[Name] extends Output ? Name : never]?: unknown };

/** How GUIDE passed an argument or keyword. */
export interface Passing {
  /** True for an element, a field or any other expression, of which IDL passes a copy; false for a variable. */
  readonly byValue: boolean;
  /** The type of a number; left out for anything else. */
  readonly numberType?: NumberType;
}

/** What a handler knows of the call beyond its inputs. */
export interface Call<Outputs = Record<string, unknown>> {
  /** Set the declared outputs here. */
  readonly outputs: Outputs;
  /** Surplus arguments and undeclared keywords, for a command that declares `extra`. */
  readonly extra: { readonly args: readonly unknown[]; readonly options: Readonly<Record<string, unknown>> };
  /** How GUIDE passed the named argument or keyword; undefined if it was left out, or if TypeScript is the caller. */
  passing?(name: string): Passing | undefined;
  /** The other commands. */
  readonly commands: {
    find(name: string, kind?: CommandKind): Command | undefined;
    all(): Command[];
    groupOf(command: Command): string;
  };
}

export type CommandKind = "procedure" | "function";

export interface Command<
  Args extends Parameters = Parameters,
  Options extends Parameters = Parameters,
  Result = unknown,
> {
  readonly name: string;
  /** GUIDE writes a procedure `name, a` and a function `name(a)`. A procedure unless stated. */
  readonly kind?: CommandKind;
  /** One sentence. */
  readonly summary: string;
  /** Method, units and limits, for `usage` and the reference. */
  readonly details?: string;
  /** Positional, in order. */
  readonly args?: Args;
  readonly options?: Options;
  /** Help for surplus arguments and undeclared keywords; without it they are errors. */
  readonly extra?: string;
  /** GUIDE's type for a function's plain number; double if left out. */
  readonly returns?: NumberType;
  readonly examples?: readonly string[];
  run(
    workspace: Workspace,
    values: ArgumentValues<Args> & OptionValues<Options>,
    call: Call<OutputValues<Args & Options>>,
  ): Result;
}

const COMMAND_MARK = Symbol.for("gbt.command");

/** Declares a command. Checking, abbreviation, completion, help and the reference all come from the declaration. */
export function defineCommand<
  Args extends Parameters = NoParameters,
  Options extends Parameters = NoParameters,
  Result = void,
>(declaration: Command<Args, Options, Result>): Command<Args, Options, Result> {
  if (
    typeof declaration.name !== "string" ||
    !/^[A-Za-z_][\w$]*$/.test(declaration.name) ||
    typeof declaration.run !== "function"
  ) {
    throw new UserError(
      `Cannot define a command named '${declaration.name}'.`,
      "Give it a name of letters, digits and _, and a run function.",
    );
  }
  return Object.assign(declaration, { [COMMAND_MARK]: true });
}

export function isCommand(value: unknown): value is Command {
  return typeof value === "object" && value !== null && COMMAND_MARK in value;
}
