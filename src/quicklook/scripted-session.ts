import fs from "node:fs";
import type { Command } from "../commands/command";
import { callText, guideText, wholeGuideText } from "../commands/guide-text";
import { invoke } from "../commands/invoke";
import { CommandRegistry } from "../commands/registry";
import { withCleanup } from "../support/cleanup";
import { explainingFileErrors } from "../support/file-errors";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "../workspace/console";
import { Workspace } from "../workspace/workspace";

/** One call of a command. */
export interface Step {
  readonly command: string;
  readonly args?: readonly unknown[];
  readonly options?: Readonly<Record<string, unknown>>;
}

export const comment = (text: string) => `; ${text.replace(/\p{Cc}/gu, " ")}`;

/** A workspace apart from the user's, which writes down each command that succeeds: its script is what it ran. */
export class ScriptedSession {
  readonly workspace: Workspace;
  private readonly commands = new CommandRegistry();
  private readonly script: string[] = [];
  private readonly warnings: string[] = [];
  private openDataSet?: string;
  private showsProgress = false;

  /** It takes over the flags of the `user` that could not be saved, and shows its progress on their console. */
  constructor(commands: readonly Command[], user: Workspace) {
    this.commands.addModule("quicklook", commands);
    const ignore = () => undefined;
    const console: WorkspaceConsole = {
      print: ignore,
      write: ignore,
      note: ignore,
      progress: (label, done, total) => this.showsProgress && user.console.progress(label, done, total),
      warn: (message) => this.warnings.push(message),
      ask(prompt) {
        throw new Error(`A quick look cannot answer "${prompt}".`);
      },
      interactive: false,
      colour: false,
      columns: 80,
      rows: 24,
    };
    this.workspace = new Workspace(console);
    this.workspace.input.unsavedFlags.state = user.input.unsavedFlags.state;
  }

  knows(command: string): boolean {
    return this.commands.find(command) !== undefined;
  }

  run({ command: name, args = [], options: given = {} }: Step): unknown {
    const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const command = this.commands.find(name);
    if (!command) throw new Error(`A quick look was not given the command ${name}.`);
    const { value } = invoke({ workspace: this.workspace, commands: this.commands }, command, args, options);
    this.script.push(callText(command, args, options, wholeGuideText));
    return value;
  }

  /** If the work fails, workspace and script hold none of it. */
  allOrNothing<T>(work: () => T): T {
    const { openDataSet, script } = this;
    const { length } = script;
    try {
      return this.workspace.transaction(() => "quicklook", work);
    } catch (error) {
      script.length = length;
      this.openDataSet = openDataSet;
      throw error;
    }
  }

  /** Returns the error that kept the work from being done on these data, if any. */
  failureOf(work: () => void): UserError | undefined {
    try {
      this.allOrNothing(work);
      return undefined;
    } catch (error) {
      if (error instanceof UserError) return error;
      throw error;
    }
  }

  /** As `failureOf`, in words. */
  attempt(work: () => void): string | undefined {
    const failure = this.failureOf(work);
    return failure && `${failure.message} ${failure.remedy}`;
  }

  /** For long work that writes into a folder, which is made first. A new folder that stays empty is removed again. */
  inFolder<T>(folder: string, work: () => T): T {
    const isNew = explainingFileErrors("write", folder, () => fs.mkdirSync(folder, { recursive: true })) !== undefined;
    this.script.push(`file_mkdir, ${guideText(folder)}`);
    this.showsProgress = true;
    const finish = () => {
      this.showsProgress = false;
      if (isNew && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    };
    return withCleanup(finish, work);
  }

  open(dataSet: string): void {
    if (this.openDataSet !== dataSet) this.run({ command: "filein", args: [dataSet] });
    this.openDataSet = dataSet;
  }

  close(): void {
    if (this.openDataSet !== undefined) this.workspace.input.source.close();
  }

  setUnits(units: string): void {
    this.workspace.current.units = units;
    this.script.push(`!g.s[0].units = ${guideText(units)}`);
  }

  /** The lines since the last call. */
  takeScript(): string[] {
    return this.script.splice(0);
  }

  /** The warnings since the last call. */
  takeWarnings(): string[] {
    return this.warnings.splice(0);
  }
}
