import type { Spectrum } from "../spectrum/spectrum";
import { defineCommand, type ArgumentValues, type Command, type OptionValues, type Parameters } from "./command";
import { callText } from "./guide-text";
import { container } from "./parameters";

type NoParameters = Record<never, never>;

export interface Edit<Args extends Parameters, Options extends Parameters> extends Omit<
  Command<Args, Options>,
  "run" | "kind" | "returns" | "extra"
> {
  /** The name of the toolbox form, which takes a container first and changes it in place. */
  readonly twin: string;
  /** Refuse continuum mode. */
  readonly spectraOnly?: boolean;
  /** Returns the changed spectrum, leaving its argument alone. */
  edit(spectrum: Spectrum, values: ArgumentValues<Args> & OptionValues<Options>): Spectrum;
}

const containerArgument = () => container({ help: "The container to change." });
type TwinArgs<Args> = { dc: ReturnType<typeof containerArgument> } & Omit<Args, "buffer">;

/**
 * Declares an operation on one spectrum as two commands: `boxcar, 5` for a buffer and `dcboxcar, dc, 5` for a container.
 * An argument or keyword named `buffer` chooses the buffer, which is otherwise 0; the twin does without it.
 */
export function defineEdit<Args extends Parameters = NoParameters, Options extends Parameters = NoParameters>(
  declaration: Edit<Args, Options>,
): [Command<Args, Options, void>, Command<TwinArgs<Args>, Omit<Options, "buffer">, void>] {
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
  const twin: Command = defineCommand<Parameters, Parameters>({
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

function withoutBuffer({ buffer: _, ...others }: Parameters = {}): Parameters {
  return others;
}
