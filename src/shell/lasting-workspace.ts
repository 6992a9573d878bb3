import { expandHome } from "../support/paths";
import { UserError } from "../support/user-error";
import type { Checkpoint } from "../workspace/checkpoint";
import type { Workspace } from "../workspace/workspace";
import { errorText } from "./error-text";
import type { Terminal } from "./terminal";

/** A safety copy that takes more CPU time than this is not made after every line. */
const CHEAP_COPY_MS = 250;
/** After such a copy, the next waits this many times as long as it took. */
const COSTLY_COPY_SPACING = 20;

/** What the command line says about the start. */
export interface Start {
  readonly data?: string;
  readonly demo: boolean;
  readonly fresh: boolean;
}

/**
 * Carries the prompt's workspace from one run to the next. No JavaScript can answer a signal while a command
 * computes, so a safety copy is written between lines, and SIGHUP and SIGTERM are left to end a busy process at once.
 */
export class LastingWorkspace {
  private lastCopied?: Checkpoint;
  private nextCopyMs = 0;
  private lineIsRunning = false;
  private lastProblem?: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly terminal: Terminal,
  ) {}

  /** Restores the workspace that this start continues, if any, and returns it as text. */
  restore({ data, demo, fresh }: Start): string | undefined {
    if (demo || fresh) return undefined;
    const { saved } = this.workspace;
    this.attempt(() => {
      const count = saved.list().length;
      const file = data === undefined ? saved.list().at(0) : saved.newestOn(expandHome(data));
      if (file !== undefined) {
        saved.restore(file);
        this.terminal.note(`Restored the last workspace: ${saved.outline()}. gbt --fresh starts without it.`);
        if (count > 1) this.terminal.note(`Other runs left ${count - 1} more; see restorestate, /list.`);
      } else if (count > 0) {
        this.terminal.note("These data start with a clean workspace. restorestate, /list shows the earlier ones.");
      }
    });
    return saved.origin?.text;
  }

  /** For when the prompt is on the screen, so that the copy is made while the user reads. */
  whileWaiting(): void {
    this.lineIsRunning = false;
    if (this.lastCopied) return this.copy();
    // A run that only opens data leaves nothing to continue.
    this.attempt(() => this.workspace.saved.takeAsUnchanged());
    this.lastCopied = this.workspace.checkpoint();
  }

  beforeLine(): void {
    // The browser page and timers may have changed it while the prompt waited.
    if (this.lastCopied?.changes().length) this.copy();
    this.lineIsRunning = true;
  }

  /** A line that lost its terminal half-way is not saved: the safety copy from before it stands. */
  atExit(): void {
    if (!this.lastCopied || (this.lineIsRunning && this.terminal.isClosed)) return;
    this.lastProblem = undefined;
    this.attempt(() => {
      if (this.workspace.saved.saveIfChanged()) this.terminal.note("Saved the workspace for the next start here.");
    });
    // The terminal may have closed during the save.
    this.terminal.prepareExit();
  }

  private copy(): void {
    if (Date.now() < this.nextCopyMs) return;
    const started = process.cpuUsage();
    this.attempt(() => this.workspace.saved.saveSafetyCopy());
    this.lastCopied = this.workspace.checkpoint();
    const costMs = process.cpuUsage(started).user / 1000;
    if (costMs > CHEAP_COPY_MS) this.nextCopyMs = Date.now() + COSTLY_COPY_SPACING * costMs;
  }

  /** Work goes on without the saved workspace. A lasting problem, such as a full disk, is said once. */
  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      const problem = errorText(error);
      // The file's name differs each time.
      const kind = error instanceof UserError ? error.remedy : problem;
      if (kind !== this.lastProblem) this.terminal.warn(problem);
      this.lastProblem = kind;
    }
  }
}
