import type { Spectrum } from "../spectrum/spectrum";
import { defineCommand } from "./command";
import type { ArgumentValues, Command, CommandParameters, NoParameters, OptionValues } from "./command";
import { callText } from "./guide-text";
import { container } from "./parameters";

/** The declaration of an operation on one spectrum, as `defineEdit` takes it. */
export interface EditDeclaration<Args extends CommandParameters, Options extends CommandParameters> extends Omit<
  Command<Args, Options>,
  "run" | "kind" | "returns" | "extra"
> {
  /** The name of the toolbox form, which takes a container first and changes it in place. */
  readonly twin: string;
  /** Makes the command for buffers refuse to run in continuum mode. It is false by default. */
  readonly spectraOnly?: boolean;
  /** Returns the changed spectrum, leaving its argument alone. */
  edit(spectrum: Spectrum, values: ArgumentValues<Args> & OptionValues<Options>): Spectrum;
}

const containerArgument = () => container({ help: "The container to change." });
/** The positional arguments of an edit's toolbox form: the container `dc`, and then all but `buffer`. */
export type EditTwinArguments<Args> = {
  /** The container to change. */
  dc: ReturnType<typeof containerArgument>;
} & Omit<Args, "buffer">;

/**
 * Declares an operation on one spectrum as two commands: `boxcar, 5` for a buffer and `dcboxcar, dc, 5` for a container.
 * An argument or keyword named `buffer` chooses the buffer, which is otherwise 0; the twin does without it.
 */
export function defineEdit<
  Args extends CommandParameters = NoParameters,
  Options extends CommandParameters = NoParameters,
>(
  declaration: EditDeclaration<Args, Options>,
): [Command<Args, Options, void>, Command<EditTwinArguments<Args>, Omit<Options, "buffer">, void>] {
  const { twin: twinName, spectraOnly, edit, ...common } = declaration;
  const onBuffer = defineCommand<Args, Options>({
    ...common,
    run(workspace, values) {
      if (spectraOnly) workspace.requireLineMode(common.name);
      const { buffer = 0 } = values as { buffer?: number };
      workspace.setBuffer(buffer, edit(workspace.buffer(buffer), values));
    },
  });
  const args = { dc: containerArgument(), ...withoutBuffer(common.args) };
  const options = withoutBuffer(common.options);
  const twin: Command = defineCommand<CommandParameters, CommandParameters>({
    name: twinName,
    summary: `Do what ${common.name} does, to a container in place.`,
    args,
    options,
    examples: common.examples?.slice(0, 1).map((line) => line.replace(common.name, `${twinName}, !g.s[0]`)),
    run(workspace, values: Record<string, unknown>) {
      const dc = workspace.buffer(values.dc as Spectrum);
      const keywords = Object.fromEntries(Object.keys(options).map((name) => [name, values[name] || undefined]));
      const call = callText(
        twin,
        Object.keys(args).map((name) => values[name]),
        keywords,
      );
      dc.assign(edit(dc, values as never));
      dc.addToHistory(call);
    },
  });
  return [onBuffer, twin as never];
}

function withoutBuffer({ buffer: _, ...others }: CommandParameters = {}): CommandParameters {
  return others;
}
