import { badValue, requireWord } from "../support/arguments";
import type { NumberType } from "../support/guide-types";
import { UserError } from "../support/user-error";
import type { Workspace } from "../workspace/workspace";
import { warnOfUnknownFields } from "./declaration-checks";
import { NUMBER_TYPE_NAMES, type Output, type Parameter } from "./parameters";

/** The arguments or the keywords of a command, by name. */
export type CommandParameters = Readonly<Record<string, Parameter | Output>>;
/** The arguments or keywords of a command that declares none. */
export type NoParameters = Record<never, never>;

/** Those of a command's parameters that are not outputs. */
export type InputParameters<P> = { [Name in keyof P as P[Name] extends Output ? never : Name]: P[Name] };
/** The type in which a handler receives one parameter. `MayBeAbsent` is added unless it has a default. */
export type ParameterValue<P, MayBeAbsent> =
  P extends Parameter<infer Checked, infer S, unknown>
    ? S extends { default: unknown }
      ? Checked
      : S extends { optional: true }
        ? Checked | undefined
        : Checked | MayBeAbsent
    : never;

/** The checked values of a command's positional arguments, by name, as its handler receives them. */
export type ArgumentValues<Args> = {
  [Name in keyof InputParameters<Args>]: ParameterValue<InputParameters<Args>[Name], never>;
};
/** The checked values of a command's keywords, by name. One that has no default may be undefined. */
export type OptionValues<Options> = {
  [Name in keyof InputParameters<Options>]: ParameterValue<InputParameters<Options>[Name], undefined>;
};
/** The outputs that a command declares, by name, for its handler to set. */
export type OutputValues<P> = { [Name in keyof P as P[Name] extends Output ? Name : never]?: unknown };

/** How GUIDE passed an argument or keyword. */
export interface Passing {
  /** True for an element, a field or any other expression, of which IDL passes a copy, and false for a variable. */
  readonly byValue: boolean;
  /** GUIDE's type for the value if it is a number. It is left out for anything else. */
  readonly numberType?: NumberType;
}

/** What a handler knows of the call beyond its inputs. */
export interface Call<Outputs = Record<string, unknown>> {
  /** The handler sets the declared outputs here. */
  readonly outputs: Outputs;
  /** Surplus arguments and undeclared keywords, for a command that declares `extra`. */
  readonly extra: { readonly args: readonly unknown[]; readonly options: Readonly<Record<string, unknown>> };
  /** How GUIDE passed the named argument or keyword; undefined if it was left out, or if TypeScript is the caller. */
  passing?(name: string): Passing | undefined;
  /** All the commands of the session, for a command that looks at others. */
  readonly commands: {
    /** The command of that name, in any case. Without `kind`, a procedure is preferred to a function. */
    find(name: string, kind?: CommandKind): Command | undefined;
    /** Every command that is in force. */
    all(): Command[];
    /** The group in which a command was loaded, which `help` lists it under. */
    groupOf(command: Command): string;
  };
}

/** Whether GUIDE calls a command as a procedure, `name, a`, or as a function, `name(a)`. */
export type CommandKind = "procedure" | "function";

/** The declaration of a command, as `defineCommand` takes and returns it. */
export interface Command<
  Args extends CommandParameters = CommandParameters,
  Options extends CommandParameters = CommandParameters,
  Result = unknown,
> {
  /** The name that users type: letters, digits and _. GUIDE takes it in any case. */
  readonly name: string;
  /** Whether it is a procedure, `name, a`, which is the default, or a function, `name(a)`. */
  readonly kind?: CommandKind;
  /** What the command does, in one sentence. */
  readonly summary: string;
  /** The method, units and limits, for `usage` and the reference. */
  readonly details?: string;
  /** The positional arguments, in order. */
  readonly args?: Args;
  /** The keywords. Users may shorten a keyword to any prefix that no other shares. */
  readonly options?: Options;
  /** The help for surplus arguments and undeclared keywords. Without it, they are errors. */
  readonly extra?: string;
  /** GUIDE's type for a plain number that a function returns; double by default. */
  readonly returns?: NumberType;
  /** Lines that show the command in use, for `help` and the reference. */
  readonly examples?: readonly string[];
  /**
   * Does the work, with the checked values of the arguments and keywords. If it throws, the workspace is rolled back.
   */
  run(
    workspace: Workspace,
    values: ArgumentValues<Args> & OptionValues<Options>,
    call: Call<OutputValues<Args & Options>>,
  ): Result;
}

const DECLARATION_FIELDS = [
  "name",
  "kind",
  "summary",
  "details",
  "args",
  "options",
  "extra",
  "returns",
  "examples",
  "run",
];

const COMMAND_MARK = Symbol.for("gbt.command");

/** Declares a command. Checking, abbreviation, completion, help and the reference all come from the declaration. */
export function defineCommand<
  Args extends CommandParameters = NoParameters,
  Options extends CommandParameters = NoParameters,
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
  const { name, kind, returns, args, options } = declaration;
  warnOfUnknownFields(() => `The command ${name}`, declaration, DECLARATION_FIELDS);
  requireParameters(`args of ${name}`, args);
  requireParameters(`options of ${name}`, options);
  return Object.assign(
    declaration,
    kind && { kind: requireWord(`The kind of ${name}`, kind, ["procedure", "function"]) },
    returns && { returns: requireWord(`What ${name} returns`, returns, NUMBER_TYPE_NAMES) },
    { [COMMAND_MARK]: true },
  );
}

function requireParameters(place: string, parameters: CommandParameters = {}): void {
  for (const [name, declared] of Object.entries(parameters)) {
    if (declared?.role === "input" || declared?.role === "output") continue;
    throw badValue(`${name} in the ${place}`, declared, "a parameter, such as integer({ help: '...' })");
  }
}

export function isCommand(value: unknown): value is Command {
  return typeof value === "object" && value !== null && COMMAND_MARK in value;
}
