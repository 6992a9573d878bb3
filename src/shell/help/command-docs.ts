import type { Command } from "../../commands/command";
import { guideText } from "../../commands/guide-text";
import type { Output, Parameter } from "../../commands/parameters";

export interface ParameterDoc {
  /** As it is written in GUIDE: `scan`, `plnum=` or `/eqweight`. */
  readonly label: string;
  readonly help: string;
  /** What it accepts and its default; empty for a switch. */
  readonly accepts: string;
}

/** The rows that help, the reference and the editor's types all show. */
export function parameterDocs(command: Command): ParameterDoc[] {
  const row = (label: string, parameter: Parameter | Output) => ({
    label,
    help: parameter.settings.help,
    accepts: accepts(parameter),
  });
  return [
    ...Object.entries(command.args ?? {}).map(([name, parameter]) => row(name, parameter)),
    ...Object.entries(command.options ?? {}).map(([name, parameter]) => row(keywordLabel(name, parameter), parameter)),
    ...(command.extra ? [{ label: "...", help: command.extra, accepts: "" }] : []),
  ];
}

export function keywordLabel(name: string, parameter: Parameter | Output): string {
  return parameter.role === "input" && parameter.isToggle ? `/${name}` : `${name}=`;
}

function accepts(parameter: Parameter | Output): string {
  if (parameter.role === "output") return "output";
  if (parameter.isToggle) return "";
  const fallback = parameter.settings.default;
  return fallback === undefined ? parameter.expects : `${parameter.expects}; default ${guideText(fallback)}`;
}

/** As lists show it: a function has its parentheses. */
export function calledName(command: Command): string {
  return command.kind === "function" ? `${command.name}()` : command.name;
}
