import fs from "node:fs";
import path from "node:path";
import { explainingFileErrors } from "../support/file-errors";
import { didYouMean } from "../support/names";
import { UserError } from "../support/user-error";

const MAX_NAMES_SHOWN = 8;

export function namesIn(folder: string): string[] {
  const names = explainingFileErrors("read", folder, () => fs.readdirSync(folder));
  return names.filter((name) => !name.startsWith(".")).sort();
}

export function isFolder(file: string): boolean {
  return explainingFileErrors("read", file, () => fs.statSync(file, { throwIfNoEntry: false }))?.isDirectory() ?? false;
}

export function isFitsName(name: string): boolean {
  return /\.(sd)?fits(\.[gf]z)?$/i.test(name);
}

/** In name order. A compressed file is left out where its unpacked twin is present. */
export function fitsFilesIn(folder: string): string[] {
  const names = new Set(namesIn(folder).filter(isFitsName));
  return [...names]
    .filter((name) => !(/\.[gf]z$/.test(name) && names.has(name.slice(0, -3))))
    .map((name) => path.join(folder, name));
}

export function describeNames(names: readonly string[]): string {
  const rest = names.length - MAX_NAMES_SHOWN;
  return names.slice(0, MAX_NAMES_SHOWN).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** What a user could open in a folder. */
export function describeFolder(folder: string): string {
  const entries = explainingFileErrors("read", folder, () => fs.readdirSync(folder, { withFileTypes: true }));
  const names = entries
    .filter((entry) => !entry.name.startsWith(".") && (entry.isDirectory() || isFitsName(entry.name)))
    .map((entry) => entry.name + (entry.isDirectory() ? "/" : ""))
    .sort((a, b) => Number(a.endsWith("/")) - Number(b.endsWith("/")) || (a < b ? -1 : 1));
  return names.length > 0 ? `${folder} holds ${describeNames(names)}.` : `${folder} holds no FITS files or folders.`;
}

export function missingFile(file: string): UserError {
  const [folder, name] = [path.dirname(file), path.basename(file)];
  if (!isFolder(folder)) return new UserError(`There is no ${file}: ${folder} is not a folder.`, "Check the path.");
  const names = namesIn(folder);
  const longer = names.find((other) => other.startsWith(name) && isFitsName(other));
  const hint = longer ? `Did you mean ${longer}? ` : didYouMean(name, names.slice(0, 2000));
  return new UserError(`There is no file or folder ${file}.`, hint + describeFolder(folder));
}
