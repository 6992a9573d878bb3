import fs from "node:fs";
import path from "node:path";
import { KeepFile } from "../sdfits/write/keep-file";
import { AttachedRecords } from "../sdfits/read/open-records";
import { requireOwnFile } from "../sdfits/write/own-file";
import type { RecordSource } from "../sdfits/record-source";
import type { Container } from "../spectrum/container";
import { asToggle, checkedOptions } from "../support/arguments";
import { explainingFileErrors } from "../support/file-errors";
import { expandHome } from "../support/paths";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "./console";
import type { InputFiles } from "./input-files";
import type { WorkspacePart } from "./part";

const DEFAULT_NAME = "GBTIDL_KEEP.fits";

/** The file that `keep` appends to. Nothing is created before the first write. */
export class OutputFile implements WorkspacePart {
  /**
   * The file's `name`, as it was typed, and its `path`. The path is absolute, except for the default, which follows the
   * current folder.
   */
  state = { name: DEFAULT_NAME, path: DEFAULT_NAME };
  private writer?: KeepFile;
  private attached?: AttachedRecords;
  /** A file's size and time can both miss a small append, so our own writes are noted. */
  private isStale = false;

  constructor(
    private readonly console: WorkspaceConsole,
    private readonly input: InputFiles,
  ) {}

  /** Whether anything has been kept in it. */
  get exists(): boolean {
    return this.file.exists;
  }

  /** The kept spectra, as they are on disk now. */
  get source(): RecordSource {
    const { file, exists } = this.file;
    if (!exists) {
      throw new UserError(
        `Nothing has been kept in ${this.state.name} yet.`,
        "Use keep, or choose a file with fileout.",
      );
    }
    if (this.isStale || this.attached?.attachment.path !== file) {
      this.attached?.records.close();
      this.attached = new AttachedRecords(
        { path: file },
        { reporter: this.console, unsavedFlags: this.input.unsavedFlags },
      );
      this.isStale = false;
    }
    this.attached.refresh();
    this.attached.records.flags.refresh();
    return this.attached.records;
  }

  /** Makes a file the output. If it exists it is appended to, or with `fresh` deleted first. */
  choose(name: string, options: { fresh?: boolean } = {}): void {
    const { fresh = false } = checkedOptions("choose", options, { fresh: asToggle });
    if (!name.endsWith(".fits")) {
      throw new UserError(`The output file's name must end in .fits, and ${name} does not.`, `Try '${name}.fits'.`);
    }
    const file = path.resolve(expandHome(name));
    this.requireNotInput(file);
    explainingFileErrors("write", file, () => fs.statSync(`${path.dirname(file)}/`));
    if (fs.existsSync(file)) requireOwnFile(file, "keep");
    this.state = { name, path: file };
    if (fresh) this.writing((keepFile) => keepFile.remove());
  }

  /** Appends one spectrum, or streams many. */
  append(spectra: Container | Iterable<Container>): void {
    this.writing((keepFile) => keepFile.append("nchan" in spectra ? [spectra] : spectra));
  }

  /** Stores a spectrum under an nsave number. A number that is in use is refused unless `overwrite` is set. */
  save(slot: number, spectrum: Container, options: { overwrite?: boolean } = {}): void {
    const { overwrite = false } = checkedOptions("save", options, { overwrite: asToggle });
    this.writing((keepFile) => keepFile.save(slot, spectrum, { overwrite }));
  }

  /** Refuses a file that is, under any name, part of the input. */
  requireNotInput(file: string): void {
    const identity = (name: string) => {
      const stat = fs.existsSync(name) ? fs.statSync(name, { bigint: true }) : undefined;
      return stat && `${stat.dev} ${stat.ino}`;
    };
    const own = identity(file);
    if (own === undefined || !this.input.protectedFiles.some((name) => identity(name) === own)) return;
    throw new UserError(
      `${file} is open as input, and input files are never written to.`,
      "Choose another output file.",
    );
  }

  private writing(write: (keepFile: KeepFile) => void): void {
    this.requireNotInput(this.file.file);
    this.isStale = true;
    try {
      write(this.file);
    } finally {
      this.isStale = true;
    }
  }

  private get file(): KeepFile {
    const file = path.resolve(this.state.path);
    if (this.writer?.file === file) return this.writer;
    const reread = () => {
      this.isStale = true;
      return this.source;
    };
    return (this.writer = new KeepFile(file, reread, this.console));
  }
}
