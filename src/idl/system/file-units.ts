import fs from "node:fs";
import { explainingFileErrors } from "../../support/file-errors";
import { readTextFile } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import { InputOutputError } from "../errors";

const LAST_UNIT = 128;
const FIRST_LENT_UNIT = 100;

export interface OpenFile {
  readonly path: string;
  /** For writing. Nothing is buffered, so a file that is never closed is still whole. */
  readonly descriptor?: number;
  /** For reading: the lines, and how many have been read. */
  readonly lines?: readonly string[];
  position: number;
  readonly width?: number;
}

/** Makes the failures of file work ones that `on_ioerror` can take. */
export function asInputOutput<T>(verb: "read" | "write", file: string, work: () => T): T {
  try {
    if (file === "" || file.includes("\0"))
      throw new UserError(`'${file}' is not a file name.`, "Check how it was put together.");
    return explainingFileErrors(verb, file, work);
  } catch (error) {
    throw error instanceof UserError ? new InputOutputError(error.message, error.remedy) : error;
  }
}

export function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function readLines(file: string): string[] {
  return asInputOutput("read", file, () => linesOf(readTextFile(file)));
}

/** The text files that are open, by unit number. */
export class FileUnits {
  private readonly files = new Map<number, OpenFile>();
  private readonly lent = new Set<number>();

  /** `get_lun`. */
  lend(): number {
    for (let unit = FIRST_LENT_UNIT; unit <= LAST_UNIT; unit++) {
      if (!this.lent.has(unit) && !this.files.has(unit) && this.lent.add(unit)) return unit;
    }
    throw new InputOutputError("All file units are in use.", "Give them back with free_lun, or close, /all.");
  }

  open(unit: number, open: () => OpenFile): void {
    if (!(unit >= 1 && unit <= LAST_UNIT))
      throw new InputOutputError(`There is no file unit ${unit}.`, "Use 1 to 99, or /get_lun.");
    if (this.files.has(unit))
      throw new InputOutputError(`File unit ${unit} is already open.`, `Close it first: close, ${unit}.`);
    this.files.set(unit, open());
  }

  get(unit: number): OpenFile {
    const file = this.files.get(unit);
    if (!file) throw new InputOutputError(`File unit ${unit} is not open.`, "Open it with openr or openw.");
    return file;
  }

  close(unit: number): void {
    const descriptor = this.files.get(unit)?.descriptor;
    this.files.delete(unit);
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  free(unit: number): void {
    this.close(unit);
    this.lent.delete(unit);
  }

  freeAll(): void {
    for (const unit of [...this.files.keys(), ...this.lent]) this.free(unit);
  }
}
