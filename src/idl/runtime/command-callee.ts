import type { Command, CommandKind } from "../../commands/command";
import { invoke } from "../../commands/invoke";
import type { Output, Parameter } from "../../commands/parameters";
import { Container } from "../../spectrum/container";
import { UserError } from "../../support/user-error";
import { GuideError } from "../errors";
import { fromHost, HostStructure, numberTypeOf, toHost } from "../values/host";
import { STRUCT } from "../values/types";
import { copyOf, long, typeOf, type Value, type Variable } from "../values/values";
import type { Callee } from "./frames/callee";
import type { Frame, Keywords } from "./frames/frame";
import { isPromise } from "./methods";
import { warnOfOwnSteps } from "./own-steps";
import type { Runtime } from "./runtime";
import { Suspension, type Eventually } from "./frames/signals";

interface Binding {
  readonly name: string;
  readonly parameter: Parameter | Output | undefined;
  readonly variable: Variable;
}

/**
 * An element such as `!g.s[1]` or `chunk[j]` is no variable, but in IDL its data pointer still receives a container that
 * a routine gives back. Here the header goes with the data.
 */
export function storeOutput({ context }: Runtime, variable: Variable, value: Value | undefined, routine: string): void {
  const held = variable.name === "" && variable.value instanceof HostStructure ? variable.value.holder : undefined;
  const result = value instanceof HostStructure ? value.holder : undefined;
  if (held instanceof Container && result instanceof Container)
    context.workspace.transaction(
      () => routine,
      () => held.assign(result),
      [held],
    );
  variable.value = value;
}

/** A TypeScript command as GUIDE calls it: outputs go into the caller's variables. */
export class CommandCallee implements Callee {
  readonly origin = "command";
  readonly name: string;
  readonly kind: CommandKind;
  readonly keywords: readonly string[];
  readonly takesAnyKeyword: boolean;
  readonly maxArguments: number;
  private readonly positional: readonly (readonly [string, Parameter | Output])[];
  private hasBeenCalled = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly command: Command,
  ) {
    this.name = command.name;
    this.kind = command.kind ?? "procedure";
    this.keywords = Object.keys(command.options ?? {});
    this.takesAnyKeyword = command.extra !== undefined;
    this.positional = Object.entries(command.args ?? {});
    this.maxArguments = this.takesAnyKeyword ? Infinity : this.positional.length;
  }

  call(caller: Frame, args: readonly Variable[], keywords: Keywords): Eventually<Value | undefined> {
    const { command, positional } = this;
    if (!this.hasBeenCalled) warnOfOwnSteps(this.name, this.runtime.routines, this.runtime.console);
    this.hasBeenCalled = true;
    const byPosition = args.map((variable, i): Binding => ({
      name: positional[i]?.[0],
      parameter: positional[i]?.[1],
      variable,
    }));
    const byName = [...keywords].map(([name, variable]): Binding => ({
      name,
      parameter: command.options?.[name],
      variable,
    }));
    const bindings = [...byPosition, ...byName];
    const inputOf = ({ parameter, variable }: Binding) =>
      parameter?.role === "output" ? undefined : toHost(variable.value);
    const passing = (name: string) => {
      const variable = bindings.find((binding) => binding.name === name)?.variable;
      return variable && { byValue: variable.name === "", numberType: numberTypeOf(variable.value) };
    };
    const attempt = (work: () => Eventually<Value | undefined>) => {
      try {
        return work();
      } catch (error) {
        return this.fail(caller, bindings, error);
      }
    };
    return attempt(() => {
      const options = Object.fromEntries(byName.map((binding) => [binding.name, inputOf(binding)]));
      const { value, outputs } = invoke(this.runtime.context, command, byPosition.map(inputOf), options, passing);
      if (!caller.carriesOn) this.warnOfUndefined(bindings, outputs);
      if (!isPromise(value)) return this.succeed(bindings, outputs, value);
      return new Suspension(value, (settled) => attempt(() => this.succeed(bindings, outputs, settled())));
    });
  }

  /** Routines pass on what they were not given, but in a typed line `units=Jy` is a slip. */
  private warnOfUndefined(bindings: readonly Binding[], outputs: Record<string, unknown>): void {
    for (const { name, parameter, variable } of bindings) {
      if (variable.value !== undefined || parameter?.role !== "input" || name in outputs) continue;
      if (parameter.expects === "any value") continue;
      this.runtime.warnOnce(
        `${this.name} ran without ${name}, because the variable ${variable.name} is undefined. Text needs quotes`,
      );
    }
  }

  private succeed(bindings: readonly Binding[], outputs: Record<string, unknown>, result: unknown): Value | undefined {
    for (const { name, parameter, variable } of bindings) {
      if (outputs[name] === undefined) continue;
      const isOutput = parameter?.role === "output";
      const value = copyOf(fromHost(outputs[name], isOutput ? parameter.settings.type : undefined));
      if (isOutput) storeOutput(this.runtime, variable, value, this.name);
      else variable.value = value;
    }
    if (this.kind === "procedure") return undefined;
    const value = fromHost(result, this.command.returns);
    return typeOf(value) === STRUCT ? value : copyOf(value);
  }

  /** As in GBTIDL, a script goes on after the message, and a function gives it -1. */
  private fail(caller: Frame, bindings: readonly Binding[], error: unknown): Value {
    if (!(error instanceof UserError) || error instanceof GuideError) throw error;
    let taken = false;
    for (const { parameter, variable } of bindings) {
      if (parameter?.role !== "output") continue;
      const { onFailure, fallback, type } = parameter.settings;
      taken ||= onFailure !== undefined && variable.name !== "";
      const value = fromHost(onFailure ?? fallback, type);
      if (value !== undefined) variable.value = copyOf(value);
    }
    if (!taken && !caller.carriesOn) throw error;
    this.runtime.reportFailure(error, { taken });
    return long(-1);
  }
}
