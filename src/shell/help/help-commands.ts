import fs from "node:fs";
import path from "node:path";
import { defineCommand, type Call, type Command } from "../../commands/command";
import { parameter, toggle } from "../../commands/parameters";
import { remoteOf } from "../../hardware/remote";
import type { Guide } from "../../idl/guide";
import { didYouMean } from "../../support/names";
import { builtFile } from "../../support/paths";
import { readTextFile } from "../../support/text-file";
import { UserError } from "../../support/user-error";
import type { Workspace } from "../../workspace/workspace";
import { commandsAbout, groupNamed } from "./command-docs";
import { listText, overviewText, usageText } from "./help-text";

type Commands = Call["commands"];

const topic = (help: string) =>
  parameter(
    { expects: "a name in quotes", coerce: (value): unknown => value, completes: "command" },
    { help, optional: true },
  );

/** `help` and `usage`, which also know GUIDE's built-in routines and the `.pro` files on the search path. */
export function helpCommands(guide: Guide) {
  function named(commands: Commands, name: string): Command[] {
    if (!commands.find(name) && /^\w+$/.test(name)) guide.autoload(name);
    return (["procedure", "function"] as const).flatMap((kind) => commands.find(name, kind) ?? []);
  }

  function builtInText(name: string): string | undefined {
    const routine = guide.builtins().find((builtin) => builtin.name.toLowerCase() === name.toLowerCase());
    const keywords = routine?.keywords.length
      ? `Its keywords are ${routine.keywords.join(", ")}.`
      : "It takes no keywords.";
    return routine && `${routine.name} is a built-in ${routine.kind} of GUIDE, as in IDL. ${keywords}`;
  }

  function explain({ console }: Workspace, commands: Commands, subject: unknown, verbose: boolean) {
    if (subject === undefined) return console.print(overviewText(commands, console.columns));
    const remote = remoteOf(subject);
    if (remote) return remote.help().then((text) => console.print(text));
    const name = nameOf(subject);
    const usages = named(commands, name).map((command) => usageText(command, console.columns, verbose));
    const namesakes = usages.length > 0 && verbose ? groupNamed(commands, name) : undefined;
    if (namesakes) usages.push(`The group of that name holds ${namesakes.map((member) => member.name).join(", ")}.`);
    console.print(usages.join("\n\n") || builtInText(name) || listText(related(commands, name), console.columns));
  }

  const help = defineCommand({
    name: "help",
    summary: "List the commands, or explain a command, a group or a variable.",
    args: { topic: topic("A command, a group, or a word to search for. In GUIDE, also a variable.") },
    examples: ["help", "help, 'getps'", "help, 'average'", "help, !g.s[0], /structure"],
    run: (workspace, { topic }, { commands }) => explain(workspace, commands, topic, true),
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
      const [command] = source && name !== undefined ? named(commands, nameOf(name)) : [];
      if (!command) return explain(workspace, commands, name, verbose);
      workspace.console.print(sourceText(command, commands.groupOf(command)));
    },
  });

  return { help, usage };
}

/** A group is named after its file: the user's by its path, ours by its name in procs/. */
function sourceText({ name }: Command, group: string): string {
  const [file] = path.isAbsolute(group) ? [group] : ourFilesNamed(`${group}.ts`);
  if (file && fs.existsSync(file)) return `${file}:\n${readTextFile(file)}`;
  throw new UserError(`${name} has no file of its own.`, "It was typed at the prompt, or is part of the shell.");
}

function ourFilesNamed(name: string): string[] {
  const folder = builtFile("../procs");
  return fs
    .readdirSync(folder)
    .map((heading) => path.join(folder, heading, name))
    .filter((file) => fs.existsSync(file));
}

function nameOf(subject: unknown): string {
  if (typeof subject === "function") return subject.name;
  if (typeof subject === "string") return subject.trim();
  throw new UserError("Help is given by name.", "Write the name in quotes, as in usage,'getps'.");
}

function related(commands: Commands, word: string): Command[] {
  const found = commandsAbout(commands, word);
  if (found.length > 0) return found;
  const suggestion = didYouMean(
    word,
    commands.all().map(({ name }) => name),
  );
  throw new UserError(`There is no command or group named ${word}.`, `${suggestion}Type help for the list.`);
}
