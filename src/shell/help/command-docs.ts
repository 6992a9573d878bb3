import path from "node:path";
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

interface Catalogue {
  all(): Command[];
  groupOf(command: Command): string;
}

/** Groups in alphabetical order, each with its commands in alphabetical order. */
export function commandsByGroup(commands: Catalogue): [group: string, commands: Command[]][] {
  const groups = new Map<string, Command[]>();
  for (const command of commands.all().sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const group = commands.groupOf(command);
    groups.set(group, [...(groups.get(group) ?? []), command]);
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

export function groupNamed(commands: Catalogue, word: string): Command[] | undefined {
  return commandsByGroup(commands).find(([name]) => path.basename(name).toLowerCase() === word.toLowerCase())?.[1];
}

/** The commands of a group, or else those whose name or summary holds the word, or else those whose details do. */
export function commandsAbout(commands: Catalogue, word: string): Command[] {
  const all = commandsByGroup(commands).flatMap(([, members]) => members);
  const holding = (textOf: (command: Command) => string) =>
    all.filter((command) => textOf(command).toLowerCase().includes(word.toLowerCase()));
  const summarised = groupNamed(commands, word) ?? holding(({ name, summary }) => `${name} ${summary}`);
  return summarised.length > 0 ? summarised : holding(({ details = "" }) => details);
}
