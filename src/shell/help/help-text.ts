import path from "node:path";
import type { Call, Command } from "../../commands/command";
import { signatureText } from "../../commands/guide-text";
import { commandsByGroup, parameterDocs } from "./command-docs";
import { DOT_COMMANDS } from "../dot-commands";

const MAX_WIDTH = 110;
const MAX_LABEL_WIDTH = 20;
/** What more keywords than this accept is said once. */
const MAX_REPEATS = 10;

const INTRODUCTION = `Type GBTIDL's commands as they are, or call them from TypeScript:
  getps, 32, plnum=1, /eqweight
  getps(32, { plnum: 1, eqweight: true })

usage,'getps' (or ?getps) explains a command, help,'average' lists a group,
help,'word' searches, and help,x describes a variable. Tab completes.`;

export function overviewText(commands: Call["commands"], columns: number): string {
  const groups = commandsByGroup(commands).map(([group, members]) => [
    path.basename(group),
    members.map(calledName).join(" "),
  ]);
  const dotCommands = DOT_COMMANDS.map(({ name, argument = "", summary }) => [`.${name} ${argument}`, summary]);
  return [twoColumns(groups, columns), twoColumns(dotCommands, columns), INTRODUCTION].join("\n\n");
}

export function listText(commands: readonly Command[], columns: number): string {
  return twoColumns(
    commands.map((command) => [calledName(command), command.summary ?? ""]),
    columns,
  );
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
    ? wrapped(command.details ?? "", columns, 0)
    : `usage,'${command.name}',/verbose gives the details.`;
  return [
    wrapped(signatureText(command), columns, 4),
    wrapped(command.summary ?? "", columns, 0),
    twoColumns(parameters, columns),
    command.examples?.length ? ["Examples:", ...command.examples].join("\n").replaceAll("\n", "\n  ") : "",
    command.details ? details : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}

function calledName(command: Command): string {
  return command.kind === "function" ? `${command.name}()` : command.name;
}

function twoColumns(rows: readonly string[][], columns: number): string {
  const width = Math.min(MAX_LABEL_WIDTH, Math.max(...rows.map(([label]) => label.length)));
  return rows.map(([label, text]) => wrapped(`  ${label.padEnd(width)}  ${text}`, columns, width + 4)).join("\n");
}

/** Breaks lines at spaces, and indents the continuations. */
function wrapped(text: string, columns: number, indent: number): string {
  const width = Math.max(indent + 20, Math.min(MAX_WIDTH, columns - 1));
  const lines: string[] = [];
  for (let rest of text.split("\n")) {
    for (let cut; rest.length > width && (cut = rest.lastIndexOf(" ", width)) > indent;) {
      lines.push(rest.slice(0, cut));
      rest = " ".repeat(indent) + rest.slice(cut).trimStart();
    }
    lines.push(rest.trimEnd());
  }
  return lines.join("\n");
}
