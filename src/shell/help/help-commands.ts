import fs from "node:fs";
import path from "node:path";
import { defineCommand, type Command } from "../../commands/command";
import { parameter, toggle } from "../../commands/parameters";
import { remoteOf } from "../../hardware/remote";
import type { Guide } from "../../idl/guide";
import { didYouMean } from "../../support/names";
import { builtFile } from "../../support/paths";
import { readTextFile } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import type { Workspace } from "../../workspace/workspace";
import { commandHeadings, groupNamed, type Commands, type GroupHeadings } from "./catalogue";
import { paragraphs, reflowed, wrapped } from "./columns";
import { firstScreen } from "./first-screen";
import { allCommandsText, findingsText, groupText, headingText, seeAlsoText, usageText } from "./help-text";
import { manualText } from "./manual";
import { search } from "./search";

const topic = (help: string) =>
  parameter(
    { expects: "a name in quotes", coerce: (value): unknown => value, completes: "command" },
    { help, optional: true },
  );

/** `help` and `usage`, which also know GUIDE's built-in routines and the `.pro` files on the search path. */
export function helpCommands(guide: Guide, groupHeadings: GroupHeadings) {
  function named(commands: Commands, name: string): Command[] {
    if (!commands.find(name) && /^\w+$/.test(name)) guide.autoload(name);
    return (["procedure", "function"] as const).flatMap((kind) => commands.find(name, kind) ?? []);
  }

  function builtInText(name: string): string | undefined {
    const routines = guide.builtins().filter((builtin) => builtin.name === name.toLowerCase());
    const lines = routines.map(({ name, kind, signature }) => `${name} is a built-in ${kind} of GUIDE: ${signature}`);
    return lines.length > 0 ? lines.join("\n") : undefined;
  }

  /** A heading, a command, a group or a page of that name, in that order, or else a search. */
  function topicText(commands: Commands, name: string, columns: number): string {
    const routines = named(commands, name);
    const heading = commandHeadings(commands, groupHeadings).find((each) => each.name === name.toLowerCase());
    if (heading) {
      const namesake = routines.length > 0 ? `\nusage,'${name}' explains the command ${name}.` : "";
      return headingText(heading, columns) + namesake;
    }
    const members = groupNamed(commands, name)?.commands ?? [];
    const found = search(commands, name);
    const seeAlso = (candidates: readonly Command[], shown: readonly Command[]) => {
      const others = [...new Set(candidates)].filter((command) => !shown.includes(command));
      return seeAlsoText({ ...found, commands: others }, columns);
    };
    if (routines.length > 0) {
      const usages = routines.map((command) => usageText(command, columns, true));
      return paragraphs(...usages, seeAlso([...members, ...found.commands], routines));
    }
    const builtIn = wrapped(builtInText(name) ?? "", columns);
    if (members.length > 0) return paragraphs(groupText(members, columns), seeAlso(found.commands, members), builtIn);
    const section = manualText(name);
    if (section) return reflowed(section, columns);
    const text = paragraphs(builtIn, findingsText(found, columns));
    if (text !== "") return text;
    const names = commands.all().map((command) => command.name);
    throw new UserError(
      `Help finds nothing about ${name}.`,
      `${didYouMean(name, names)}Try another word, or help,/all for every command.`,
    );
  }

  function explain({ console }: Workspace, commands: Commands, subject: unknown) {
    const remote = remoteOf(subject);
    if (remote) return remote.help().then((text) => console.print(text));
    const name = subject === undefined ? "" : nameOf(subject);
    console.print(name === "" ? firstScreen(console.columns) : topicText(commands, name, console.columns));
  }

  const help = defineCommand({
    name: "help",
    summary: "Show the everyday commands, explain one, or search for a word.",
    args: {
      topic: topic("A command, a heading, a group, a page of the manual, or words to find. In GUIDE, also a variable."),
    },
    options: { all: toggle({ help: "List every command, by heading and group." }) },
    examples: ["help", "help, 'getps'", "help, 'calibrate'", "help, 'flux'", "help, /all", "help, !g.s[0], /structure"],
    run(workspace, { topic, all }, { commands }) {
      if (!all) return explain(workspace, commands, topic);
      const { console } = workspace;
      console.print(allCommandsText(commandHeadings(commands, groupHeadings), console.columns));
    },
  });

  const usage = defineCommand({
    name: "usage",
    summary: "Show a command's arguments, keywords and examples.",
    args: { name: topic("The command.") },
    options: {
      verbose: toggle({ help: "Add the method and the limits." }),
      source: toggle({ help: "Print the file that declares it instead." }),
    },
    examples: ["usage, 'getps'", "usage, 'baseline', /verbose"],
    run(workspace, { name, verbose, source }, { commands }) {
      const { console } = workspace;
      const word = name === undefined || remoteOf(name) ? "" : nameOf(name);
      const routines = named(commands, word);
      if (routines.length === 0) {
        const builtIn = builtInText(word);
        return builtIn ? console.print(wrapped(builtIn, console.columns)) : explain(workspace, commands, name);
      }
      if (source) return console.print(sourceText(routines[0], commands.groupOf(routines[0]), groupHeadings));
      console.print(paragraphs(...routines.map((command) => usageText(command, console.columns, verbose))));
    },
  });

  return { help, usage };
}

/** A group is named after its file: the user's by its path, ours by its name in procs/. */
function sourceText({ name }: Command, group: string, groupHeadings: GroupHeadings): string {
  const file = group in groupHeadings ? builtFile(`../procs/${groupHeadings[group]}/${group}.ts`) : group;
  if (path.isAbsolute(file) && fs.existsSync(file)) return `${file}:\n${readTextFile(file)}`;
  throw new UserError(`${name} has no file of its own.`, "It was typed at the prompt, or is part of the shell.");
}

function nameOf(subject: unknown): string {
  if (typeof subject === "function") return subject.name;
  if (typeof subject === "string") return subject.trim();
  throw new UserError("Help is given by name.", "Write the name in quotes, as in usage,'getps'.");
}
