import type { Command } from "../../commands/command";
import { signatureText } from "../../commands/guide-text";
import { DOT_COMMANDS } from "../dot-commands";
import type { Group, Heading } from "./catalogue";
import { paragraphs, twoColumns, wrapped } from "./columns";
import { calledName, parameterDocs } from "./command-docs";
import { manualFolder } from "./manual";
import type { Findings, KeywordFinding } from "./search";

/** What more keywords than this accept is said once. */
const MAX_REPEATS = 10;
/** A heading with more commands than this gives only their names. */
const MAX_SUMMARIES = 16;
const MAX_SHOWN = { commands: 7, names: 12, keywords: 2, owners: 3, sections: 3 };

const titleOf = ({ name, about }: Heading) => (about ? `${name}: ${about}` : name);

function namesByGroup(groups: readonly Group[], columns: number): string {
  return twoColumns(
    groups.map(({ name, commands }) => [name, commands.map(calledName).join(" ")]),
    columns,
  );
}

/** The `dc` forms, which do to a container what another command does to a buffer, come last. */
export function groupText(commands: readonly Command[], columns: number): string {
  const isContainerForm = ({ name }: Command) => Number(name.startsWith("dc"));
  return listText(
    commands.toSorted((a, b) => isContainerForm(a) - isContainerForm(b)),
    columns,
  );
}

function listText(commands: readonly Command[], columns: number): string {
  return twoColumns(
    commands.map((command) => [calledName(command), command.summary ?? ""]),
    columns,
  );
}

export function allCommandsText(headings: readonly Heading[], columns: number): string {
  const dotCommands = DOT_COMMANDS.map(({ name, argument = "", summary }) => [`.${name} ${argument}`, summary]);
  return paragraphs(
    ...headings.map((heading) => `${titleOf(heading)}\n${namesByGroup(heading.groups, columns)}`),
    `The prompt's own commands:\n${twoColumns(dotCommands, columns)}`,
    wrapped(`help,'average' explains the commands of a group. The manual is in ${manualFolder()}.`, columns),
  );
}

/** A group that has the heading's name cannot be asked for by itself, so its summaries are always given. */
export function headingText(heading: Heading, columns: number): string {
  const isShort = heading.groups.flatMap(({ commands }) => commands).length <= MAX_SUMMARIES;
  const explained = heading.groups.filter(({ name }) => isShort || name === heading.name);
  const named = heading.groups.filter((group) => !explained.includes(group));
  const summaries = listText(
    explained.flatMap(({ commands }) => commands),
    columns,
  );
  const closing = named.length > 0 && `help,'${named[0].name}' explains the commands of that group, and so on.`;
  return [titleOf(heading), summaries, namesByGroup(named, columns), closing].filter(Boolean).join("\n");
}

export function usageText(command: Command, columns: number, verbose: boolean): string {
  const docs = parameterDocs(command);
  const isCommon = (text: string) => text !== "" && docs.filter(({ accepts }) => accepts === text).length > MAX_REPEATS;
  const common = docs.map(({ accepts }) => accepts).find(isCommon);
  const parameters = docs.map(({ label, help, accepts }) => [
    label,
    accepts === common ? `${help} *` : accepts ? `${help} (${accepts})` : help,
  ]);
  if (common) parameters.push(["*", `Takes ${common}.`]);
  const details = verbose
    ? wrapped(command.details ?? "", columns)
    : `usage,'${command.name}',/verbose gives the details.`;
  return paragraphs(
    wrapped(signatureText(command), columns, 4),
    wrapped(command.summary ?? "", columns),
    twoColumns(parameters, columns),
    command.examples?.length ? ["Examples:", ...command.examples].join("\n").replaceAll("\n", "\n  ") : "",
    command.details && details,
  );
}

function someNames(commands: readonly Command[], limit: number): string {
  const names = commands.slice(0, limit).map(calledName).join(", ");
  return commands.length > limit ? `${names} and ${commands.length - limit} more` : names;
}

/** Only the names of what a search found, to follow a fuller answer. */
export function seeAlsoText({ commands, sections }: Findings, columns: number): string {
  const names = commands.length > 0 && `See also ${someNames(commands, MAX_SHOWN.names)}.`;
  const manual = sections.slice(0, MAX_SHOWN.sections).map(({ address }) => `help,'${address}'`);
  const lines = [names, manual.length > 0 && `In the manual: ${manual.join("  ")}`];
  return wrapped(lines.filter(Boolean).join("\n"), columns, 2);
}

export function findingsText({ commands, keywords, sections }: Findings, columns: number): string {
  const keywordRow = ({ label, help, owners }: KeywordFinding) => [
    label,
    `${help} (${someNames(owners, MAX_SHOWN.owners)})`,
  ];
  return [
    listText(commands.slice(0, MAX_SHOWN.commands), columns),
    twoColumns(keywords.slice(0, MAX_SHOWN.keywords).map(keywordRow), columns),
    seeAlsoText({ commands: commands.slice(MAX_SHOWN.commands), keywords, sections }, columns),
  ]
    .filter(Boolean)
    .join("\n");
}
