import path from "node:path";
import util from "node:util";
import type { CommandContext } from "../commands/invoke";
import { remoteOf } from "../hardware/remote";
import { ExitRequest, type Guide } from "../idl/guide";
import { UserError } from "../support/user-error";
import { findDotCommand, unknownDotCommand } from "./dot-commands";
import { errorText, isLocated, located } from "./error-text";
import { refusePythonImport, withHabitAdvice } from "./habit-advice";
import { hasHelpOn } from "./help/search";
import { interruptibly, runSteps } from "./interrupt";
import { Journal } from "./journal";
import { asTyped } from "./pasted-text";
import type { Action, Mode, ScriptHost } from "./script-host";
import type { Terminal } from "./terminal";
import { shownName } from "./typescript/modules";
import { parseEntry, type ParsedEntry } from "./typescript/parse-entry";
import { TypeScriptRuntime } from "./typescript/runtime";

const NOTHING: Action = () => undefined;
const COMMENT = /^\s*(\/\/|#|;(?![([`])|$)/;
/** `?getps`, `help getps`, and IPython's `getps?`. */
const HELP_SHORTHAND = /^\s*(?:(?:\?\s*|(?:help|usage)\s+)([\w.-]*)|([\w.]+)\?)\s*$/i;
const HELP_ON_MEMBER = /^\s*(?:help|usage)\s*,\s*['"]?((\w+)(?:\.\w+)*)['"]?\s*$/i;
const HELP_ON_TEXT = /^\s*help\s*,\s*['"]([^'"]+)['"]?\s*$/i;
/** Lines that carry on a TypeScript statement which looked complete. */
const CONTINUATION = /^\s*((else|catch|finally)\b|\??\.[\w$]+\(|&&|\|\|)/;
const ECHO_DEPTH = 3;

/** Runs what is typed, in either language, for the prompt and for scripts alike. */
export class Shell implements ScriptHost {
  mode: Mode = "auto";
  /** Whether a `.pro` file has carried on past a failed command. */
  carriedOnPastFailure = false;
  journal = new Journal();
  readonly typeScript: TypeScriptRuntime;

  constructor(
    readonly context: CommandContext,
    readonly guide: Guide,
    readonly terminal: Terminal,
    library: object,
  ) {
    this.typeScript = new TypeScriptRuntime(context, guide.variables, library);
    terminal.beforeAsking = () => context.workspace.plotter.flush();
    terminal.record = (commandText) => this.journal.record(commandText, "succeeded");
  }

  /**
   * Runs text as if typed, and notes it in the journal. False if it needs more lines, which the line that
   * follows may show, where that is known.
   */
  async enter(entered: string, following = ""): Promise<boolean> {
    const text = asTyped(entered);
    const { terminal, journal } = this;
    const before = this.context.workspace.checkpoint();
    const answerCount = terminal.givenAnswers.length;
    try {
      const action = this.prepare(text, asTyped(following));
      if (!action) return false;
      await this.perform(action);
    } catch (error) {
      if (!(error instanceof ExitRequest)) journal.record(text, before.changes().length > 0 ? "partly run" : "failed");
      throw this.mode === "auto" && !isLocated(error) ? withHabitAdvice(error, text) : error;
    }
    journal.record(text, "succeeded", terminal.givenAnswers.slice(answerCount));
    return true;
  }

  /** What the text does; undefined if it needs more lines. */
  prepare(text: string, following = ""): Action | undefined {
    const [firstLine] = text.split("\n", 1);
    if (COMMENT.test(firstLine)) return NOTHING;
    const help = this.prepareHelp(firstLine);
    if (help) return help;
    const [, dotName, argument] = /^\s*\.([a-z]\w*)\s*(.*?)\s*$/i.exec(firstLine) ?? [];
    if (dotName !== undefined) {
      const command = findDotCommand(dotName);
      if (command) return () => command.run(this, argument);
      if (!this.guide.claims(firstLine, () => false)) throw unknownDotCommand(dotName);
    }
    if (dotName !== undefined || this.isGuide(firstLine)) {
      return this.guide.isIncomplete(text) ? undefined : this.guideAction(text);
    }
    this.refuseMissingComma(firstLine);
    if (CONTINUATION.test(following)) return undefined;
    if (this.mode === "ts") return this.prepareTypeScript(text);
    refusePythonImport(text);
    if (this.guide.calculates(text, (name) => this.typeScript.declared.has(name)))
      return async () => this.echo(await interruptibly(() => this.guide.calculate(text)));
    return this.prepareTypeScript(text);
  }

  private prepareHelp(line: string): Action | undefined {
    const { commands } = this.context;
    const explain = (topic: string) => this.prepareTypeScript(`procs.help(${topic})`);
    const [, member, owner] = HELP_ON_MEMBER.exec(line) ?? [];
    if (owner && remoteOf(this.typeScript.lookUp(owner))) return explain(member);
    const quoted = HELP_ON_TEXT.exec(line)?.[1];
    // IDL's HELP would describe the string, which a script may rely on but no person wants.
    if (quoted && (this.terminal.interactive || hasHelpOn(commands, quoted))) return explain(JSON.stringify(quoted));
    const topic = HELP_SHORTHAND.exec(line)?.slice(1).join("");
    if (topic === undefined) return undefined;
    if (topic === "" || remoteOf(this.typeScript.lookUp(topic.split(".")[0]))) return explain(topic);
    const isVariable = !commands.find(topic) && this.guide.variables.has(topic);
    return isVariable ? this.guideAction(`help, ${topic}`) : explain(`"${topic}"`);
  }

  private prepareTypeScript(text: string): Action | undefined {
    const entry = parseEntry(text);
    return entry && (() => this.runTypeScript(entry));
  }

  /** Runs an action, then brings the plot and the screen up to date. */
  async perform(action: Action): Promise<void> {
    try {
      await action();
      this.context.workspace.plotter.flush();
    } catch (error) {
      throw this.withUsersLine(error);
    } finally {
      this.terminal.settle();
    }
  }

  async runGuideFile(file: string, options?: { isWholeJob?: boolean }): Promise<void> {
    const { failed } = await runSteps(this.guide.runScript(file, options));
    this.carriedOnPastFailure ||= failed;
  }

  /** Runs a TypeScript file. The commands that it exports replace those of its last load, and are returned. */
  async runTypeScriptFile(file: string): Promise<{ exports: object; commandNames: string[] }> {
    const exports = await runSteps(this.typeScript.load(file)).catch((error: unknown) => {
      const placed = this.withUsersLine(error);
      throw isLocated(placed) || placed instanceof UserError ? placed : located(placed, shownName(path.resolve(file)));
    });
    const group = path.resolve(file);
    this.context.commands.removeGroup(group);
    return { exports, commandNames: this.context.commands.addModule(group, exports).map(({ name }) => name) };
  }

  report(error: unknown): void {
    this.terminal.error(errorText(this.withUsersLine(error)));
  }

  private withUsersLine(error: unknown): unknown {
    return located(error, this.typeScript.modules.placeOf(error));
  }

  private isGuide(line: string): boolean {
    if (this.mode === "guide") return true;
    const isBareName = /^\s*\w+\s*$/.test(line);
    if (this.mode === "ts" && !isBareName) return false;
    return this.guide.claims(line, (name) => this.typeScript.declared.has(name));
  }

  private refuseMissingComma(line: string): void {
    const [, name, rest] = /^\s*(?!delete\b)(\w+)\s+(?!(?:as|in|instanceof|satisfies)\b)([\w'"~].*)$/.exec(line) ?? [];
    if (name === undefined || !this.context.commands.find(name, "procedure")) return;
    throw new UserError(`A comma must follow ${name}.`, `Write ${name}, ${rest}`);
  }

  private guideAction(text: string): Action {
    return async () => {
      const { failed } = await runSteps(this.guide.runLine(text, { watched: this.mode === "auto" }));
      this.carriedOnPastFailure ||= failed;
    };
  }

  private async runTypeScript(entry: ParsedEntry): Promise<void> {
    const { terminal } = this;
    const builtins = this.mode === "auto" ? (name: string) => this.guide.builtinFunction(name) : undefined;
    const printCount = terminal.printCount;
    const { value, finalCall } = await this.typeScript.run(entry, builtins);
    const hasSpoken =
      finalCall !== undefined && this.context.commands.find(finalCall) && terminal.printCount > printCount;
    if (!hasSpoken) this.echo(value);
  }

  private echo(value: unknown): void {
    if (value !== undefined) this.terminal.printValue((colours) => echoText(value, this.terminal, colours));
  }
}

/** Outside a terminal, text comes as it is, for other programs to read. In one, a large value loses its inner levels. */
function echoText(value: unknown, { interactive, columns, rows }: Terminal, colours: boolean): string {
  const inspect = (depth: number) => util.inspect(value, { depth, colors: colours, breakLength: columns });
  if (typeof value === "string" && (!interactive || value.includes("\n"))) return value;
  if (!interactive) return inspect(ECHO_DEPTH);
  const full = inspect(ECHO_DEPTH);
  return Array.isArray(value) || full.split("\n").length <= 2 * rows ? full : inspect(0);
}
