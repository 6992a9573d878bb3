// What Python needs of a command to make a method of it: its signature, its types and its help.
import type { Command } from "../commands/command";
import { guideText, signatureText } from "../commands/guide-text";
import type { Output, Parameter } from "../commands/parameters";
import type { CommandRegistry } from "../commands/registry";

export interface ParameterDescription {
  readonly name: string;
  readonly help: string;
  /** A Python annotation, in the names that the stub imports. */
  readonly type: string;
  readonly required: boolean;
}

export interface CommandDescription {
  readonly name: string;
  readonly summary: string;
  readonly details?: string;
  /** The call as it is typed at the prompt. */
  readonly usage: string;
  readonly examples: readonly string[];
  readonly args: readonly ParameterDescription[];
  readonly keywords: readonly ParameterDescription[];
  readonly outputs: readonly ParameterDescription[];
  /** The help for surplus arguments and keywords, if it takes them. */
  readonly extra?: string;
}

/** Users declare kinds of parameter too, so a kind's type is found by trying what it accepts. */
function pythonType(parameter: Parameter): string {
  const accepts = (value: unknown) => {
    try {
      return parameter.coerce(value) !== undefined;
    } catch {
      return false;
    }
  };
  const { completes, isToggle, expects } = parameter;
  const whole = Math.ceil((parameter.settings as { min?: number }).min ?? 1);
  const word = Array.isArray(completes) ? completes[0] : "word";
  const text = completes === "path" ? "StrPath" : "str";
  const numberType = accepts([whole, whole]) ? "ArrayLike" : accepts(whole + 0.5) && !isToggle ? "float" : "int";
  const types = [
    ...(isToggle ? ["bool"] : []),
    ...(accepts(whole) || accepts([whole, whole]) ? [numberType] : []),
    ...([word, "1:2", "1 MHz"].some(accepts) ? [text] : []),
    ...(accepts([word, word]) ? [`Sequence[${text}]`] : []),
  ];
  return types.length === 0 || accepts({}) || /container/.test(expects) ? "Any" : types.join(" | ");
}

function describeParameter([name, parameter]: [string, Parameter | Output]): ParameterDescription {
  const { help } = parameter.settings;
  if (parameter.role === "output") return { name, help, type: "Any", required: false };
  const { default: fallback, optional } = parameter.settings;
  const showsDefault = fallback !== undefined && !parameter.isToggle;
  return {
    name,
    help: showsDefault ? `${help} The default is ${guideText(fallback)}.` : help,
    type: pythonType(parameter),
    required: !optional && fallback === undefined,
  };
}

export function describeCommand(command: Command): CommandDescription {
  const { name, summary, details, examples = [], args = {}, options = {}, extra } = command;
  const withRole = (parameters: Command["args"] & object, role: string) =>
    Object.entries(parameters)
      .filter(([, parameter]) => parameter.role === role)
      .map(describeParameter);
  return {
    name,
    summary,
    details,
    usage: signatureText(command, { keywords: false }),
    examples,
    args: withRole(args, "input"),
    keywords: withRole(options, "input").map((keyword) => ({ ...keyword, required: false })),
    outputs: [...withRole(args, "output"), ...withRole(options, "output")],
    extra,
  };
}

/** Python has one method for each name, so a function that shares its name with a procedure is left out. */
export function describeCommands(commands: CommandRegistry): CommandDescription[] {
  return commands
    .all()
    .filter((command) => commands.find(command.name) === command)
    .map(describeCommand);
}
