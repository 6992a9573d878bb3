// Finding files and routines.
import fs from "node:fs";
import path from "node:path";
import type { Command } from "../../commands/command";
import { signatureText } from "../../commands/guide-text";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { commandFor } from "../runtime/routine-command";
import { readSource } from "../runtime/routines";
import { UserRoutine } from "../runtime/user-routine";
import { parseProgram } from "../syntax/parser";
import { expandFileName, expandPath } from "../system/search-path";
import { textsOf } from "../values/convert";
import { LONG64, STRING } from "../values/types";
import { IdlArray, scalar, type Value } from "../values/values";
import { int, optionalText, workspaceOf } from "./arguments";

const KINDS = ["procedure", "function"] as const;

const textOrList = (texts: string[]): Value => (texts.length > 1 ? new IdlArray(STRING, texts) : (texts[0] ?? ""));

function readableSize(file: string): number {
  try {
    fs.accessSync(file, fs.constants.R_OK);
    return fs.statSync(file).size;
  } catch {
    return -1;
  }
}

function fileExists(call: Call): Value {
  const name = call.text(0);
  const inFolder = (folder: string) => (folder === "" || folder.endsWith("/") ? folder + name : `${folder}/${name}`);
  const candidates = call.has("dir") ? textsOf(call.value("dir")).map(inFolder) : [name];
  const found = name === "" ? undefined : candidates.find((file) => fs.existsSync(expandFileName(file)));
  call.give(1, () => found ?? "");
  call.give("size", () => scalar(LONG64, found === undefined ? -1 : readableSize(expandFileName(found))));
  return int(found !== undefined);
}

/** The files that the routines of a name were compiled from, and the other files of that name on the path. */
function filesOfRoutine({ runtime }: Call, name: string): { compiled: string[]; others: string[] } {
  const { commands } = runtime.context;
  const compiled = KINDS.flatMap((kind) => commands.find(name, kind) ?? [])
    .map((command) => commands.groupOf(command))
    .filter((group) => path.isAbsolute(group));
  const namesakes = [".", ...expandPath(runtime.searchPath)].map((folder) => path.resolve(folder, `${name}.pro`));
  return {
    compiled,
    others: [...new Set(namesakes)].filter((file) => fs.existsSync(file) && !compiled.includes(file)),
  };
}

function whichRoutine(call: Call): Value {
  const { compiled, others } = filesOfRoutine(call, call.text(0).toLowerCase());
  call.give("unresolved", () => textOrList(others));
  return textOrList(compiled);
}

function which(call: Call): void {
  const name = call.text(0).toLowerCase();
  const { compiled, others } = filesOfRoutine(call, name);
  const origins = KINDS.flatMap((kind) => call.runtime.routines.known(name, kind)?.origin ?? []);
  const lines = compiled.map((file) => `${name} is compiled from ${file}`);
  if (lines.length === 0 && origins.length > 0)
    lines.push(`${name} ${origins.includes("user") ? "was typed at the prompt" : "is built in"}.`);
  lines.push(...others.map((file) => `On the path, not compiled: ${file}`));
  workspaceOf(call).console.print(lines.join("\n") || `${name} is not known, and there is no ${name}.pro on the path.`);
}

/** A file's routine is read without being defined. A name such as getps.pro with no file stands for our command. */
function documentedRoutine(call: Call): Command | undefined {
  const { runtime } = call;
  const file = expandFileName(call.text(0));
  const method = optionalText(call, "method")?.toLowerCase();
  if (!fs.existsSync(file)) return runtime.context.commands.find(method ?? path.basename(file, ".pro"));
  const source = readSource(file);
  const definition = parseProgram(source).routines.find(({ name }) => name === (method ?? name));
  const isDocumented = source.lines.some((line) => /^\s*;+\s*\+/.test(line));
  return definition && isDocumented ? commandFor(runtime, new UserRoutine(runtime, definition, source)) : undefined;
}

function getUsage(call: Call): Value {
  const command = documentedRoutine(call);
  if (!command || !call.flag("verbose")) return command ? signatureText(command) : "";
  const parameters = Object.entries({ ...command.args, ...command.options });
  return textOrList([
    signatureText(command),
    command.summary,
    ...parameters.map(([name, { settings }]) => `${name}: ${settings.help}`),
    ...(command.examples ?? []),
  ]);
}

export const routines = (): Declaration[] => [
  func("file_exists(name, [full_name], dir=, size=)", fileExists),
  func("hastty()", (call) => int(workspaceOf(call).console.interactive)),
  procedure("which, name", which),
  func("which_routine(name, unresolved=)", whichRoutine),
  func("get_usage(file, method=, /verbose)", getUsage),
];
