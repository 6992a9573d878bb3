import type { CommandContext } from "../commands/invoke";
import type { Guide } from "../idl/guide";
import type { Journal } from "./journal";
import type { Terminal } from "./terminal";

/** One or more lines that are ready to run. */
export type Action = () => Promise<void> | void;

export type Mode = "auto" | "guide" | "ts";

/** What scripts, dot commands and the user's files need of the shell that runs them. `Shell` explains each member. */
export interface ScriptHost {
  readonly context: CommandContext;
  readonly guide: Guide;
  readonly terminal: Terminal;
  mode: Mode;
  journal: Journal;
  enter(text: string, following?: string): Promise<boolean>;
  prepare(text: string): Action | undefined;
  perform(action: Action): Promise<void>;
  runGuideFile(file: string, options?: { isWholeJob?: boolean }): Promise<void>;
  runTypeScriptFile(file: string): Promise<{ exports: object; commandNames: string[] }>;
  report(error: unknown): void;
}
