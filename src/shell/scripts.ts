import path from "node:path";
import { ExitRequest } from "../idl/guide";
import { readTextFile, startsWith } from "../support/disk/text-file";
import { UserError } from "../support/user-error";
import { located } from "./error-text";
import { Journal, SCRIPT_HEADING } from "./journal";
import type { ScriptHost } from "./script-host";
import { MODULE_EXTENSIONS } from "./typescript/modules";

export type ScriptKind = "lines" | "guide" | "typescript";

const MAX_NESTED_FILES = 50;
let nestedFiles = 0;

/** How a file is run; undefined if it is no script. */
export function scriptKind(file: string): ScriptKind | undefined {
  const extension = path.extname(file).toLowerCase();
  if (extension === ".gbt") return "lines";
  if (extension === ".pro") return "guide";
  if (MODULE_EXTENSIONS.includes(extension)) return "typescript";
  return startsWith(file, SCRIPT_HEADING) || startsWith(file, "#!") ? "lines" : undefined;
}

export function runScript(shell: ScriptHost, file: string, { isWholeJob = false } = {}): Promise<void> {
  return shell.terminal.sayingWarningsOnce(() => runByKind(shell, file, isWholeJob));
}

async function runByKind(shell: ScriptHost, file: string, isWholeJob: boolean): Promise<void> {
  const kind = scriptKind(file);
  if (kind === "guide") return shell.perform(() => shell.runGuideFile(file, { isWholeJob }));
  if (kind === "typescript") return shell.perform(async () => void (await shell.runTypeScriptFile(file)));
  if (nestedFiles >= MAX_NESTED_FILES) {
    throw new UserError(
      `Files load one another more than ${MAX_NESTED_FILES} deep.`,
      `Check that ${file} does not load itself.`,
    );
  }
  const { mode, journal } = shell;
  nestedFiles++;
  shell.mode = "auto";
  // The journal of a run holds the line that loads a file, not the file's lines as well.
  shell.journal = new Journal();
  try {
    await runText(shell, readTextFile(file), file);
  } finally {
    nestedFiles--;
    Object.assign(shell, { mode, journal });
  }
}

export function runText(shell: ScriptHost, text: string, sourceName: string): Promise<void> {
  const lines = text.split("\n");
  const source: LineSource = {
    linesRead: 0,
    next: () => lines[source.linesRead++],
    peek: () => lines[source.linesRead],
  };
  return runLines(shell, source, sourceName);
}

interface LineSource {
  linesRead: number;
  next(): Promise<string | undefined> | string | undefined;
  /** The next line, if it can be had without waiting. */
  peek(): string | undefined;
}

/** Runs lines as if typed, and stops at the first failure, which it marks with the line where the entry began. */
export async function runLines(shell: ScriptHost, source: LineSource, sourceName: string): Promise<void> {
  let entry: string[] = [];
  let firstLine = 1;
  try {
    for (let line = await source.next(); line !== undefined; line = await source.next()) {
      if (entry.push(line) === 1) firstLine = source.linesRead;
      if (await shell.enter(entry.join("\n"), source.peek())) entry = [];
    }
    if (entry.length > 0)
      throw new UserError("The input ends inside this statement.", "Close its block, bracket or quote.");
  } catch (error) {
    throw error instanceof ExitRequest ? error : located(error, `${sourceName}:${firstLine}`);
  }
}
