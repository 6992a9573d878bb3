import fs from "node:fs";
import { explainingFileErrors } from "../support/file-errors";
import { defaultReporter } from "../support/reporter";
import { readTextFile } from "../support/disk/text-file";
import { UserError } from "../support/user-error";

const MAX_BYTES = 8 * 2 ** 20;

/** Reads a configuration, a map or a table. A map may name any path, so devices and pipes are refused. */
export function readDescriptionFile(file: string): string {
  const stats = explainingFileErrors("read", file, () => fs.statSync(file));
  if (!stats.isFile()) throw new UserError(`${file} is not an ordinary file.`, "Name a text file.");
  requireModestSize(file, stats.size);
  const text = readTextFile(file, undefined, defaultReporter);
  requireModestSize(file, text.length);
  return text;
}

export function requireModestSize(name: string, size: number): void {
  if (size > MAX_BYTES) throw new UserError(`${name} is larger than 8 MB.`, "Check that it is the file you meant.");
}

export class MistakeInFile extends UserError {
  constructor(file: string, line: number, problem: string, remedy: string) {
    super(`${file}:${line}: ${problem}`, remedy);
  }
}

/** Runs the work for one line of a file, so that a mistake is reported with that line. */
export function atLine<T>(file: string, line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof MistakeInFile) throw error;
    throw new MistakeInFile(file, line, error.message, error.remedy);
  }
}
