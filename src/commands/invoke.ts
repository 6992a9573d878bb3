import { withProcedureValues } from "../support/arguments";
import { matchKeyword, unknownKeyword } from "../support/names";
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";
import type { Workspace } from "../workspace/workspace";
import type { Call, Command } from "./command";
import { callText, guideText, signatureText } from "./guide-text";
import type { Parameter } from "./parameters";
import { isRecipeHelper, isRecordedCommand, recordedCall } from "./recorded-commands";
import type { CommandRegistry } from "./registry";

export interface CommandContext {
  readonly workspace: Workspace;
  readonly commands: CommandRegistry;
}

export interface Outcome {
  readonly value: unknown;
  readonly outputs: Record<string, unknown>;
}

/** The declared keyword that a typed, perhaps shortened, one stands for; undefined if it goes to `extra`. */
export function resolveKeyword(command: Command, typed: string): string | undefined {
  const known = Object.keys(command.options ?? {});
  const name = matchKeyword(typed, known, command.name);
  if (name !== undefined || command.extra !== undefined) return name;
  if (!Object.hasOwn(command.args ?? {}, typed.toLowerCase())) throw unknownKeyword(typed, known, command.name);
  throw new UserError(
    `${command.name} has no keyword ${typed}.`,
    `That is an argument, so give its value alone: ${signatureText(command, { keywords: false })}`,
  );
}

/**
 * Checks and runs one call, for either language. `args` has a place for every declared positional, outputs included.
 * An undefined value counts as not given.
 */
export function invoke(
  context: CommandContext,
  command: Command,
  args: readonly unknown[],
  typedOptions: Readonly<Record<string, unknown>>,
  passing?: Call["passing"],
): Outcome {
  const declaredArgs = Object.entries(command.args ?? {});
  const usage = () => `Use: ${signatureText(command, { keywords: false })}`;
  if (args.length > declaredArgs.length && command.extra === undefined) {
    throw new UserError(
      `${command.name} takes at most ${declaredArgs.length} argument(s), not ${args.length}.`,
      usage(),
    );
  }

  const options: Record<string, unknown> = {};
  const extra = { args: args.slice(declaredArgs.length), options: {} as Record<string, unknown> };
  for (const [typed, value] of Object.entries(typedOptions)) {
    const name = resolveKeyword(command, typed);
    if (name === undefined) extra.options[typed] = value;
    else if (Object.hasOwn(options, name))
      throw new UserError(`${command.name}: keyword ${name} is given twice.`, "Give it once.");
    else options[name] = value;
  }

  const values: Record<string, unknown> = {};
  const outputs: Record<string, unknown> = {};
  declaredArgs.forEach(([name, parameter], position) => {
    if (parameter.role === "output") return;
    values[name] = checked(command, name, parameter, args[position]);
    if (values[name] === undefined && !parameter.settings.optional) {
      throw new UserError(`${command.name} needs ${name}, ${parameter.expects}.`, usage());
    }
  });
  for (const [name, parameter] of Object.entries(command.options ?? {})) {
    if (parameter.role === "input") values[name] = checked(command, name, parameter, options[name]) ?? values[name];
    else if (parameter.settings.onSuccess !== undefined) outputs[name] = parameter.settings.onSuccess;
  }

  const { workspace, commands } = context;
  const describe = () => callText(command, args, options);
  const run = (seen: Workspace) =>
    withProcedureValues(values, () => command.run(seen, values, { outputs, extra, commands, passing }));
  const isRecorded = isRecordedCommand(command, commands);
  const work = isRecorded
    ? () => workspace.recorder.record(recordedCall(command, args, options, describe, passing), outputs, run)
    : () => run(workspace);
  const transact = () => workspace.transaction(describe, work, Object.values(values), isRecorded);
  const replay = workspace.runningReplay;
  const value = replay ? replay.during(transact, isRecorded || isRecipeHelper(command)) : transact();
  return { value, outputs };
}

function checked(command: Command, name: string, parameter: Parameter, given: unknown): unknown {
  if (given === undefined) return parameter.settings.default;
  const value = parameter.coerce(given);
  if (value !== undefined) return value;
  throw new UserError(`${command.name}: ${name} cannot be ${guideText(given)}.`, `It must be ${parameter.expects}.`);
}

/**
 * The command as a TypeScript function: input arguments, then an object of keywords. It returns what the handler
 * returns (a record also carries the outputs), or else the outputs.
 */
export function asFunction(context: CommandContext, command: Command): (...given: unknown[]) => unknown {
  const call = (...given: unknown[]): unknown => {
    const options = isPlainObject(given.at(-1)) ? (given.pop() as Record<string, unknown>) : {};
    const args = Object.values(command.args ?? {}).map(({ role }) => (role === "input" ? given.shift() : undefined));
    const { value, outputs } = invoke(context, command, [...args, ...given], options);
    if (value === undefined) return Object.keys(outputs).length > 0 ? outputs : undefined;
    if (!isPlainObject(value) || !Object.isExtensible(value)) return value;
    for (const [name, output] of Object.entries(outputs)) {
      if (!(name in value)) Object.defineProperty(value, name, { value: output, configurable: true });
    }
    return value;
  };
  return Object.defineProperty(call, "name", { value: command.name });
}
