import type { Command } from "../commands/command";
import { callText, guideText } from "../commands/guide-text";
import { invoke } from "../commands/invoke";
import { CommandRegistry } from "../commands/registry";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "../workspace/console";
import { Workspace } from "../workspace/workspace";

/** One call of a command. */
export interface Step {
  readonly command: string;
  readonly args?: readonly unknown[];
  readonly options?: Readonly<Record<string, unknown>>;
}

/** A workspace apart from the user's, which writes down each command that succeeds: its script is what it ran. */
export class ScriptedSession {
  readonly workspace: Workspace;
  private readonly commands = new CommandRegistry();
  private readonly script: string[] = [];
  private readonly warnings: string[] = [];
  private openDataSet?: string;

  constructor(commands: readonly Command[]) {
    this.commands.addModule("quicklook", commands);
    const ignore = () => undefined;
    const console: WorkspaceConsole = {
      print: ignore,
      write: ignore,
      note: ignore,
      progress: ignore,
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
  }

  run({ command: name, args = [], options: given = {} }: Step): unknown {
    const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const command = this.commands.find(name);
    if (!command) throw new Error(`A quick look was not given the command ${name}.`);
    const { value } = invoke({ workspace: this.workspace, commands: this.commands }, command, args, options);
    this.script.push(callText(command, args, options));
    return value;
  }

  /** Returns why the work could not be done on these data, if so. Workspace and script then hold none of it. */
  attempt(work: () => void): string | undefined {
    const length = this.script.length;
    try {
      this.workspace.transaction(() => "quicklook", work);
      return undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.script.length = length;
      return `${error.message} ${error.remedy}`;
    }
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
