import fs from "node:fs";
import type { Command } from "../../commands/command";
import type { Parameter } from "../../commands/parameters";
import { remoteOf } from "../../hardware/remote";
import { expandPath } from "../../idl/system/search-path";
import { expandHome } from "../../support/paths";
import { callAt, type OpenCall } from "../call-site";
import { MAIN_HEADINGS, commandGroups } from "../help/catalogue";
import { keywordLabel } from "../help/command-docs";
import { MODES, dotCommandNames } from "../dot-commands";
import type { Shell } from "../shell";
import { completeFromData } from "./data-completion";

/** A candidate replaces `typed`, which is the end of the line. */
export type Completion = [candidates: string[], typed: string];

const MEMBER = /(!?[\w$]+(?:\.[\w$]+|\[\d+\])*)\.([\w$]*)$/;

/** What may follow the text before the cursor. It never calls a function of the user's. */
export async function complete(shell: Shell, line: string): Promise<Completion> {
  const [, dotName, argument] = /^\s*(\.\w+\s+|@)['"]?(.*)$/.exec(line) ?? [];
  if (dotName) return dotName.trim() === ".mode" ? among(MODES, argument) : fileNames(argument);
  if (/^\s*\.\w*$/.test(line)) return among(dotCommandNames(), line.trimStart());
  const topic = /^\s*(?:\?\s*|(?:help|usage)\s+)(\w*)$/i.exec(line)?.[1];
  if (topic !== undefined) return among(helpTopics(shell), topic);

  const call = callAt(line);
  const command = shell.context.commands.find(call.name);
  const [name, parameter] = (command && parameterAt(command, call)) ?? [];
  const fromData = name !== undefined && completeFromData(shell, call, name, line);
  if (fromData) return fromData;
  if (call.openString !== undefined) return insideString(shell, parameter, call.openString);
  const [, owner, member] = MEMBER.exec(line) ?? [];
  if (owner) return among(await memberNames(valueAt(shell, owner)), member);

  const word = /[!\w$]*$/.exec(line)?.[0] ?? "";
  const keywords = call.keyword === undefined ? keywordsAt(shell, call, word) : undefined;
  if (keywords?.[0].length) return keywords;
  if (word === "" && call.name !== "") return among(shell.guide.variables.names(), word);
  const known = among([...routineNames(shell), ...shell.guide.variables.names(), "!g", "exit"], word);
  return known[0].length > 0 || word === "" ? known : among(shell.typeScript.names(), word);
}

/** Matches in any case, and keeps the case that was typed. */
function among(words: Iterable<string>, typed: string): Completion {
  const all = [...words];
  const exact = all.filter((word) => word.startsWith(typed));
  const matches = exact.length > 0 ? exact : all.filter((word) => word.toLowerCase().startsWith(typed.toLowerCase()));
  return [[...new Set(matches.map((word) => typed + word.slice(typed.length)))].sort(), typed];
}

function keywordsAt(shell: Shell, call: OpenCall, word: string): Completion | undefined {
  const typed = call.argumentText.trimStart();
  if (typed !== word && typed !== `/${word}`) return undefined;
  const options = Object.entries(shell.context.commands.find(call.name)?.options ?? {});
  if (call.inObject)
    return among(
      options.flatMap(([name, { role }]) => (role === "input" ? `${name}: ` : [])),
      word,
    );
  const builtIn = shell.guide.builtins().find(({ name }) => name.toLowerCase() === call.name.toLowerCase());
  const labels = [
    ...options.map(([name, parameter]) => keywordLabel(name, parameter)),
    ...(builtIn?.keywords.flatMap((name) => [`/${name}`, `${name}=`].map((label) => label.toLowerCase())) ?? []),
  ];
  const labelled = among(labels, typed);
  return labelled[0].length > 0
    ? labelled
    : among(
        options.map(([name]) => `${name}=`),
        typed,
      );
}

function parameterAt(command: Command, { keyword, position, inObject }: OpenCall): [string, Parameter] | undefined {
  if (keyword === undefined && inObject) return undefined;
  const options = Object.entries(command.options ?? {});
  const [name, parameter] =
    (keyword === undefined
      ? Object.entries(command.args ?? {}).at(position)
      : (options.find(([name]) => name === keyword) ??
        options.find(([name]) => name.startsWith(keyword.toLowerCase())))) ?? [];
  return name !== undefined && parameter?.role === "input" ? [name, parameter] : undefined;
}

function insideString(shell: Shell, parameter: Parameter | undefined, typed: string): Completion {
  const completes = parameter?.completes ?? "path";
  if (completes === "path") return fileNames(typed);
  if (completes === "result")
    return among(
      shell.context.workspace.results.list().map(({ name }) => name),
      typed,
    );
  return among(completes === "command" ? helpTopics(shell) : completes, typed);
}

function fileNames(typed: string): Completion {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const start = typed.slice(folder.length);
  const names = entriesOf(folder)
    .filter((name) => name.startsWith(start) && (start !== "" || !name.startsWith(".")))
    .map((name) => (fs.existsSync(`${expandHome(folder)}${name}/`) ? `${name}/` : name));
  return [names.sort(), start];
}

function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(expandHome(folder || "."));
  } catch {
    return [];
  }
}

/** Commands, GUIDE's built-in routines, and `.pro` files that a call would find. */
function routineNames({ context, guide }: Shell): string[] {
  const folders = [".", ...expandPath(guide.searchPath)];
  const onDisk = folders.flatMap(entriesOf).flatMap((name) => /^(\w+)\.pro$/.exec(name)?.[1] ?? []);
  const builtIn = guide.builtins().map(({ name }) => name.toLowerCase());
  return [...context.commands.all().map(({ name }) => name), ...builtIn, ...onDisk];
}

function helpTopics(shell: Shell): string[] {
  const groups = commandGroups(shell.context.commands).map(({ name }) => name);
  return [...routineNames(shell), ...MAIN_HEADINGS.keys(), ...groups];
}

function valueAt(shell: Shell, expression: string): unknown {
  const [root, ...steps] = expression.split(/[.[\]]+/).filter(Boolean);
  try {
    const start = root.toLowerCase() === "!g" ? shell.context.workspace.g : shell.typeScript.lookUp(root);
    return steps.reduce((value, step) => Reflect.get(Object(value), step), start);
  } catch {
    return undefined;
  }
}

async function memberNames(value: unknown): Promise<string[]> {
  if (value === undefined || value === null) return [];
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) || typeof value === "string";
  const names: string[] = [];
  let holder = isList ? Object.getPrototypeOf(value) : Object(value);
  for (; holder !== null && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    names.push(...Object.getOwnPropertyNames(holder));
  }
  const remote = remoteOf(value);
  // The hardware's own names are in snake case; the rest are our plumbing.
  if (remote) return [...names.filter((name) => !/[a-z][A-Z]|^constructor$/.test(name)), ...(await remote.names())];
  return names.filter((name) => name !== "constructor");
}
