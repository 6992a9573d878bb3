import { readTextFile } from "../../support/disk/text-file";
import { InputOutputError } from "../errors";
import { asInputOutput, type OpenFile } from "./open-file";

export { asInputOutput };

const LAST_UNIT = 128;
const FIRST_LENT_UNIT = 100;

export function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function readLines(file: string): string[] {
  return asInputOutput("read", file, () => linesOf(readTextFile(file)));
}

/** The files that are open, by unit number. */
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

  find(unit: number): OpenFile | undefined {
    return this.files.get(unit);
  }

  get(unit: number): OpenFile {
    const file = this.files.get(unit);
    if (!file) throw new InputOutputError(`File unit ${unit} is not open.`, "Open it with openr or openw.");
    return file;
  }

  close(unit: number): void {
    const file = this.files.get(unit);
    this.files.delete(unit);
    file?.close();
  }

  free(unit: number): void {
    this.close(unit);
    this.lent.delete(unit);
  }

  freeAll(): void {
    for (const unit of [...this.files.keys(), ...this.lent]) this.free(unit);
  }
}
