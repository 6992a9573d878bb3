import fs from "node:fs";
import path from "node:path";
import { asToggle, checkedOptions } from "../../support/arguments";
import { writeFileAtomically } from "../../support/disk/atomic-file";
import { explainingFileErrors } from "../../support/file-errors";
import { startsWith } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../console";
import type { InputFiles } from "../input-files";
import type { OutputFile } from "../output-file";
import type { UndoHistory } from "../undo-history";
import { NotData } from "./encoding";
import { applySnapshot, linePathIn, takeSnapshot, type Contents } from "./snapshot";
import { DamagedState, STATE_FILE_START, readStateFile, stateFileText } from "./state-file";
import { StateFolder, nameEnding, workingFolder } from "./state-folder";

/** What saving and restoring need of the workspace. */
interface Host extends Contents {
  readonly console: WorkspaceConsole;
  readonly input: InputFiles;
  readonly output: OutputFile;
  readonly undoHistory: UndoHistory;
  transaction(describe: () => string, work: () => void): void;
}

interface StateFile {
  readonly file: string;
  readonly text: string;
}

/**
 * Saves and restores the workspace. A save without a name makes a new file among those of the folder in which the run
 * began, and then removes only the file that this workspace came from. So prompts that run at once need no lock, and
 * cannot overwrite one another.
 */
export class SavedStates {
  /** @internal The file in the state folder that this workspace continues. */
  origin?: StateFile;
  /** Stands in for the save at exit, should the process be killed. It leaves `origin` for restorestate to return to. */
  private safetyCopy?: StateFile;
  /** The workspace as it needs no saving. */
  private unchangedText?: string;
  private readonly folder = new StateFolder(workingFolder());

  /** @internal */
  constructor(
    private readonly workspace: Host,
    private readonly blankWorkspace: () => Contents,
  ) {}

  /** The files that were saved without a name in this folder, newest first, and then any that release 0.1 saved. */
  list(): string[] {
    const own = this.folder.ownFiles().filter((file) => file !== this.safetyCopy?.file);
    return [...own, ...this.folder.unassignedFiles()];
  }

  /** @internal The newest of those files that had these data open. */
  newestOn(dataPath: string): string | undefined {
    const ending = nameEnding(dataPath);
    return (
      this.folder.ownFiles().find((file) => file.endsWith(ending)) ??
      this.folder.unassignedFiles().find((file) => nameEnding(linePathInFile(file)) === ending)
    );
  }

  /**
   * Saves the workspace and returns the file's name. Without a name it goes among the automatic saves of this folder.
   */
  save(file?: string, options: { overwrite?: boolean } = {}): string {
    const { overwrite = false } = checkedOptions("save", options, { overwrite: asToggle });
    if (file === undefined) return this.continueOrigin(this.text());
    if (!overwrite) this.makeWay(file);
    this.workspace.output.requireNotInput(file);
    writeFileAtomically(file, this.text(), { durable: true });
    return file;
  }

  /** @internal Until the workspace differs from what it is now, it is not saved unasked. */
  takeAsUnchanged(): void {
    this.unchangedText = quietTextOf(this.workspace);
  }

  /** @internal An idle prompt must not put a stale copy ahead of another prompt's work. */
  saveIfChanged(): boolean {
    const text = this.text();
    const isChanged = this.isChanged(text);
    if (isChanged) this.continueOrigin(text);
    else this.replaceSafetyCopy(undefined);
    return isChanged;
  }

  /** @internal */
  saveSafetyCopy(): void {
    const text = quietTextOf(this.workspace);
    if (text !== this.safetyCopy?.text) this.replaceSafetyCopy(this.isChanged(text) ? this.writeNew(text) : undefined);
  }

  /**
   * Restores a saved workspace and returns the file's name. Without a name it takes what this run last saved or
   * restored, or else the newest.
   */
  restore(file?: string): string {
    const saved = this.list();
    const chosen = file ?? saved.find((name) => name === this.origin?.file) ?? saved.at(0);
    if (chosen === undefined)
      throw new UserError("No workspace has been saved in this folder.", "Save one with savestate, or name a file.");
    const isAutomatic = saved.includes(path.resolve(chosen));
    try {
      const { text, content } = readStateFile(chosen);
      this.apply(chosen, content);
      if (isAutomatic) Object.assign(this, { origin: { file: path.resolve(chosen), text }, unchangedText: text });
    } catch (error) {
      if (!(error instanceof DamagedState) || !isAutomatic) throw error;
      throw new UserError(error.message, `It is set aside as ${setAside(chosen)}.`);
    }
    return chosen;
  }

  /** What a restored workspace holds that could affect later work unnoticed. */
  outline(): string {
    const { g, input, output, results } = this.workspace;
    const count = (number: number, what: string) => number > 0 && `${number} ${what}`;
    const clauses = [
      count([...g.s, ...g.c].filter(({ nchan }) => nchan > 0).length, "buffer(s)"),
      count(results.list().length, "result(s)"),
      ...g.accumbuf.map(({ n }, index) => count(n, `spectra in accum buffer ${index}`)),
      count(g.nregion, "baseline region(s)"),
      g.nfit > 0 && `baseline order ${g.nfit}`,
      !g.line && "continuum mode",
      g.frozen && "plot frozen",
      ...[input.state.linePath, input.state.continuumPath].map(
        (name) => name && `input ${name}${fs.existsSync(name) ? "" : " (now missing)"}`,
      ),
      path.isAbsolute(output.state.path) && `output ${output.state.path}`,
    ];
    return clauses.filter(Boolean).join(", ") || "settings only";
  }

  private text(): string {
    return stateFileText(takeSnapshot(this.workspace, (message) => this.workspace.console.warn(message)));
  }

  private isChanged(text: string): boolean {
    return text !== (this.unchangedText ??= quietTextOf(this.blankWorkspace()));
  }

  private continueOrigin(text: string): string {
    const saved = this.writeNew(text);
    for (const old of [this.origin, this.safetyCopy]) removeUnless(old, saved);
    Object.assign(this, { origin: saved, safetyCopy: undefined, unchangedText: text });
    return saved.file;
  }

  private replaceSafetyCopy(copy: StateFile | undefined): void {
    removeUnless(this.safetyCopy, copy);
    this.safetyCopy = copy;
  }

  private writeNew(text: string): StateFile {
    const { g, input } = this.workspace;
    const file = this.folder.newFile(g.line ? input.state.linePath : input.state.continuumPath);
    writeFileAtomically(file, text, { durable: true });
    return { file, text };
  }

  private apply(file: string, snapshot: unknown): void {
    const { workspace } = this;
    workspace.transaction(
      () => "restorestate",
      () => {
        try {
          applySnapshot(workspace, snapshot, this.blankWorkspace());
          this.outline();
        } catch (error) {
          throw new DamagedState(file, error instanceof NotData ? error.message : "it does not describe a workspace");
        }
        workspace.undoHistory.state = [];
      },
    );
  }

  /** @internal Only a sound state file is replaced unasked. */
  makeWay(file: string): void {
    if (!fs.existsSync(file) || fs.statSync(file).size === 0) return;
    if (!startsWith(file, STATE_FILE_START)) {
      throw new UserError(`${file} exists and is not a saved workspace.`, "Choose another name, or add /overwrite.");
    }
    try {
      readStateFile(file);
    } catch (error) {
      if (!(error instanceof DamagedState)) throw error;
      this.workspace.console.warn(`${error.message} It is set aside as ${setAside(file)}.`);
    }
  }
}

/** For saves that nobody asked for, which do not warn of what they leave out. */
function quietTextOf(workspace: Contents): string {
  return stateFileText(takeSnapshot(workspace, () => undefined));
}

/** Two saves within a millisecond have one name. */
function removeUnless(old: StateFile | undefined, kept: StateFile | undefined): void {
  if (old && old.file !== kept?.file) fs.rmSync(old.file, { force: true });
}

/** A file that cannot be read belongs to no data. */
function linePathInFile(file: string): string {
  try {
    return linePathIn(readStateFile(file).content);
  } catch (error) {
    if (error instanceof UserError) return "";
    throw error;
  }
}

function setAside(file: string): string {
  let target = `${file}.damaged`;
  for (let number = 2; fs.existsSync(target); number++) target = `${file}.damaged${number}`;
  explainingFileErrors("write", target, () => fs.renameSync(file, target));
  return target;
}
