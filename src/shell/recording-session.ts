import type { CommandContext } from "../commands/invoke";
import type { CommandRegistry } from "../commands/registry";
import type { Guide } from "../idl/guide";
import { withoutControls } from "../support/control-characters";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "../workspace/console";
import type { GuideState } from "../workspace/guide-fields";
import type { Workspace } from "../workspace/workspace";
import { installGlobals, type Procedures } from "./typescript/globals";

export interface SessionOptions extends Partial<Pick<WorkspaceConsole, "interactive" | "colour" | "columns" | "rows">> {
  /** Modules whose exported commands are added, as `.load` would add them. */
  readonly modules?: readonly object[];
  /** What `command_line_args()` returns. */
  readonly args?: readonly string[];
  /** Replies, in order, for commands that ask. */
  readonly answers?: string[];
}

/** A workspace with every procedure, whose console records instead of printing. */
export interface Session<Procs = Procedures> {
  readonly workspace: Workspace;
  readonly g: GuideState;
  readonly procs: Procs;
  readonly warnings: string[];
  readonly notes: string[];
  /** What was printed since the last call. */
  takeOutput(): string;
  /** @internal */
  readonly commands: CommandRegistry;
  /** @internal */
  readonly guide: Guide;
}

export function recordingSession(
  assemble: (console: WorkspaceConsole, args?: readonly string[]) => { context: CommandContext; guide: Guide },
  library: object,
  { modules = [], answers = [], args, ...screen }: SessionOptions,
): Session {
  const printed: string[] = [];
  const warnings: string[] = [];
  const notes: string[] = [];
  const { context, guide } = assemble(
    {
      print: (text) => printed.push(withoutControls(`${text}\n`)),
      printStyled: (text) => printed.push(`${text}\n`),
      write: (text) => printed.push(withoutControls(text)),
      note: (text) => notes.push(withoutControls(text)),
      warn: (text) => warnings.push(withoutControls(text)),
      progress: () => undefined,
      ask(prompt) {
        const answer = answers.shift();
        if (answer === undefined) throw new UserError(`No answer for "${prompt}".`, "Give one in answers.");
        return answer;
      },
      get hasAnswerReady() {
        return answers.length > 0;
      },
      interactive: false,
      colour: false,
      columns: 80,
      rows: 24,
      ...screen,
    },
    args,
  );
  const { workspace, commands } = context;
  const procs = installGlobals(context, library, (call) => call());
  for (const module of modules) commands.addModule("session", module);
  return {
    workspace,
    g: workspace.g,
    commands,
    guide,
    procs,
    warnings,
    notes,
    takeOutput: () => printed.splice(0).join(""),
  };
}
