import fs from "node:fs";
import { guideText } from "../commands/guide-text";
import { ExitRequest } from "../idl/guide";
import { writeFileAtomically } from "../support/disk/atomic-file";
import { didYouMean } from "../support/names";
import { expandHome } from "../support/paths";
import { startsWith } from "../support/disk/text-file";
import { UserError } from "../support/user-error";
import { STATE_EXTENSION } from "../workspace/saved/state-file";
import { SCRIPT_HEADING } from "./journal";
import { procedureFiles } from "./user-files";
import { runScript, scriptKind } from "./scripts";
import type { ScriptHost } from "./script-host";

export const MODES = ["auto", "guide", "ts"] as const;

interface DotCommand {
  readonly name: string;
  readonly argument?: string;
  readonly summary: string;
  run(shell: ScriptHost, argument: string): Promise<void> | void;
}

/** The shell's own commands. GUIDE adds `.compile` and `.run`. */
export const DOT_COMMANDS: readonly DotCommand[] = [
  { name: "load", argument: "FILE", summary: "Run a .ts, .pro or .gbt file, and add its procedures.", run: load },
  { name: "save", argument: "FILE", summary: "Write the lines that succeeded as a script for gbt FILE.", run: save },
  { name: "mode", argument: MODES.join("|"), summary: "Force a language, or choose it line by line.", run: setMode },
  {
    name: "answer",
    argument: "TEXT",
    summary: "Give the reply to the next question in advance.",
    run: (shell, text) => void shell.terminal.preparedAnswers.push(text),
  },
  { name: "break", summary: "Drop an unfinished entry, as Ctrl-C does.", run: () => undefined },
  { name: "help", summary: "The same as help.", run: (shell, topic) => shell.prepare(`?${topic}`)?.() },
  {
    name: "exit",
    summary: "Leave, as exit and Ctrl-D do.",
    run() {
      throw new ExitRequest(undefined);
    },
  },
];

export function findDotCommand(name: string): DotCommand | undefined {
  return DOT_COMMANDS.find((command) => command.name === name.toLowerCase());
}

export function dotCommandNames(): string[] {
  return [...DOT_COMMANDS.map(({ name }) => `.${name}`), ".compile", ".run"];
}

export function unknownDotCommand(name: string): UserError {
  const known = dotCommandNames();
  return new UserError(
    `There is no command .${name}.`,
    `${didYouMean(`.${name}`, known)}There are ${known.join(", ")}.`,
  );
}

function fileArgument(command: string, argument: string): string {
  const file = argument.replace(/^,\s*/, "").replace(/^(['"])(.*)\1$/, "$2");
  if (file === "") throw new UserError(`.${command} needs a file name.`, `Write .${command} FILE.`);
  return expandHome(file);
}

async function load(shell: ScriptHost, argument: string): Promise<void> {
  const named = fileArgument("load", argument);
  const file = ["", ".ts", ".pro", ".gbt"].map((extension) => named + extension).find(fs.existsSync) ?? named;
  if (fs.existsSync(file) && fs.statSync(file).isDirectory()) {
    for (const member of procedureFiles(file)) await load(shell, member);
    return;
  }
  if (scriptKind(file) !== "typescript") return runScript(shell, file);
  const { exports, commandNames } = await shell.runTypeScriptFile(file);
  const functions = Object.entries(exports).filter(
    ([name, value]) => name !== "default" && typeof value === "function",
  );
  for (const [name, value] of functions) shell.guide.variables.set(name, value);
  const names = [...commandNames, ...functions.map(([name]) => `${name}()`)];
  if (shell.terminal.interactive)
    shell.terminal.note(`Loaded ${file}: ${names.join(", ") || "it exports no procedures"}.`);
}

function save(shell: ScriptHost, argument: string): void {
  const file = fileArgument("save", argument);
  const { terminal, journal } = shell;
  if ((scriptKind(file) ?? "lines") !== "lines") {
    throw new UserError(`${file} would not be replayed as typed lines.`, "Give it a name that ends in .gbt.");
  }
  if (fs.existsSync(file) && fs.statSync(file).size > 0 && !startsWith(file, SCRIPT_HEADING)) {
    const agreed = terminal.interactive && /^y/i.test(terminal.ask(`${file} exists. Overwrite it? [y/N] `));
    if (!agreed)
      throw new UserError(`${file} exists and was not written by .save.`, "Choose another name, or remove it.");
  }
  const opening = journal.startingState === undefined ? [] : [keepStartingState(shell, file, journal.startingState)];
  writeFileAtomically(file, journal.script(opening));
  for (const line of journal.partlyRun)
    terminal.warn(`"${line}" changed the workspace before it failed; the script leaves it out.`);
  terminal.note(`Saved ${file}. Replay it with: gbt ${file}`);
}

/** A script starts from a clean workspace, so one that was restored at the start goes beside it. */
function keepStartingState({ context }: ScriptHost, script: string, state: string): string {
  const file = `${script.replace(/\.gbt$/, "")}.start${STATE_EXTENSION}`;
  context.workspace.saved.makeWay(file);
  writeFileAtomically(file, state);
  return `restorestate, ${guideText(file)}`;
}

function setMode(shell: ScriptHost, argument: string): void {
  if (argument === "") return shell.terminal.print(shell.mode);
  const mode = MODES.find((name) => name === argument.toLowerCase());
  if (!mode) throw new UserError(`There is no mode ${argument}.`, `Choose one of ${MODES.join(", ")}.`);
  shell.mode = mode;
}
