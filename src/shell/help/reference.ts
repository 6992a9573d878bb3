import type { Command } from "../../commands/command";
import { signatureText } from "../../commands/guide-text";
import { commandHeadings, type Commands, type GroupHeadings } from "./catalogue";
import { parameterDocs } from "./command-docs";

const PREFACE = `# Command reference

\`npm run docs\` generates this page from the command declarations; \`usage,'name',/verbose\` shows the same at the prompt.
Arguments in brackets may be left out, and a keyword may be shortened to any unique prefix. In TypeScript, keywords go in a
final object and outputs come back in the return value.`;

/** The reference page, in Markdown. */
export function referenceText(commands: Commands, groupHeadings: GroupHeadings): string {
  const headings = commandHeadings(commands, groupHeadings);
  const link = (command: Command) => `[${command.name}](#${heading(command).toLowerCase().replace(" ", "-")})`;
  const contents = table(
    ["Heading", "Group", "Commands"],
    headings.flatMap(({ name, groups }) =>
      groups.map((group, i) => [i === 0 ? `**${name}**` : "", group.name, group.commands.map(link).join(", ")]),
    ),
  );
  const sections = headings.flatMap(({ name, groups }) => [
    `## Heading: ${name}`,
    ...groups.flatMap((group) => [`### Group: ${group.name}`, ...group.commands.map(section)]),
  ]);
  return `${[PREFACE, contents, ...sections].join("\n\n")}\n`;
}

function heading({ name, kind }: Command): string {
  return kind === "function" ? `${name} function` : name;
}

function section(command: Command): string {
  const rows = parameterDocs(command).map(({ label, help, accepts }) => [`\`${label}\``, plain(help), plain(accepts)]);
  return [
    `#### ${heading(command)}`,
    plain(command.summary),
    `\`${signatureText(command)}\``,
    plain(command.details ?? ""),
    rows.length > 0 ? table(["Parameter", "Meaning", "Accepts"], rows) : "",
    command.examples?.length ? ["```idl", ...command.examples, "```"].join("\n") : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** Help is plain text, apart from `code` in backquotes. */
function plain(text: string): string {
  return text.replace(/`[^`]*`|[*<$]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}

function table(titles: readonly string[], rows: readonly string[][]): string {
  const line = (cells: readonly string[]) =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replaceAll("\n", " ")).join(" | ")} |`;
  return [titles, titles.map(() => "---"), ...rows].map(line).join("\n");
}
