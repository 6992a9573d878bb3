// IDL finds GBTIDL's commands and the library routines as .pro files, so a user's own vanecal.pro or getps.pro is what
// runs there. It must not lose to a routine of ours that has its name.
import fs from "node:fs";
import path from "node:path";
import type { CommandKind } from "../../commands/command";
import { readTextFile } from "../../support/disk/text-file";
import { UserError } from "../../support/user-error";
import { expandPath } from "./search-path";

export type Family = "commands" | "libraries";

/** A folder with this many routines of one family is a copy of GBTIDL or of a library, for which ours stand in. */
const NAMESAKES_IN_A_LIBRARY = 15;
/** How many files are opened to find where an unknown routine is defined. */
const MAX_FILES_SEARCHED = 200;

function routineFilesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).flatMap((file) => (file.endsWith(".pro") ? file.slice(0, -".pro".length) : []));
  } catch {
    return [];
  }
}

/** A command file such as baseline.pro, which only calls its namesake, does not define it. */
function defines(file: string, name: string, kind: CommandKind): boolean {
  const heading = new RegExp(
    `^[ \\t]*${kind === "function" ? kind : "pro"}[ \\t]+${name.replaceAll("$", "\\$")}(?![\\w$:])`,
    "im",
  );
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  try {
    return heading.test(readTextFile(file));
  } catch (error) {
    // Qt's projects and other programs' binary files also end in .pro.
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** A file that defines a routine under another name, such as getTau.pro, and that therefore needs `.compile`. */
export function fileDefining(name: string, kind: CommandKind, searchPath: string): string | undefined {
  const files = ["", ...expandPath(searchPath)].flatMap((folder) =>
    routineFilesIn(folder || ".").map((stem) => path.join(folder, `${stem}.pro`)),
  );
  const inOtherCase = files.filter((file) => path.basename(file).toLowerCase() === `${name}.pro`);
  return [...inOtherCase, ...files.slice(0, MAX_FILES_SEARCHED)].find((file) => defines(file, name, kind));
}

export class Replacements {
  private listing: { searchPath: string; folders: { folder: string; names: string[] }[] } | undefined;

  constructor(private readonly familyOf: (name: string) => Family | undefined) {}

  /** The user's own file for a routine that we provide too, if there is one. */
  find(name: string, kind: CommandKind, searchPath: string): string | undefined {
    // `gbt DATA` calls filein, and starting in a folder must run nothing in it.
    if (name === "filein") return undefined;
    if (this.listing?.searchPath !== searchPath) {
      const folders = expandPath(searchPath).map((folder) => ({ folder, names: routineFilesIn(folder) }));
      this.listing = { searchPath, folders };
    }
    const isKin = (other: string) => this.familyOf(other) === this.familyOf(name);
    const onPath = this.listing.folders
      .filter(({ names }) => names.includes(name) && names.filter(isKin).length < NAMESAKES_IN_A_LIBRARY)
      .map(({ folder }) => path.resolve(folder, `${name}.pro`));
    return [`${name}.pro`, ...onPath].find((file) => defines(file, name, kind));
  }
}
