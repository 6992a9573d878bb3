// IDL finds GBTIDL's commands and the library routines as .pro files, so a user's own vanecal.pro or getps.pro is what
// runs there. It must not lose to a routine of ours that has its name.
import fs from "node:fs";
import path from "node:path";
import type { CommandKind } from "../../commands/command";
import { readTextFile } from "../../support/disk/text-file";
import { expandPath } from "./search-path";

/** A folder with this many of our routines is a copy of GBTIDL or of a library, for which ours stand in. */
const NAMESAKES_IN_A_LIBRARY = 15;

function routineFilesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).flatMap((file) => (file.endsWith(".pro") ? file.slice(0, -".pro".length) : []));
  } catch {
    return [];
  }
}

/** A command file such as baseline.pro, which only calls its namesake, does not define it. */
function defines(file: string, name: string, kind: CommandKind): boolean {
  const heading = new RegExp(`^[ \\t]*${kind === "function" ? kind : "pro"}[ \\t]+${name}\\b`, "im");
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() === true && heading.test(readTextFile(file));
}

export class Replacements {
  private listing: { searchPath: string; folders: { folder: string; names: string[] }[] } | undefined;

  constructor(private readonly isProvided: (name: string) => boolean) {}

  /** The user's own file for a routine that we provide too, if there is one. */
  find(name: string, kind: CommandKind, searchPath: string): string | undefined {
    // `gbt DATA` calls filein, and starting in a folder must run nothing in it.
    if (name === "filein") return undefined;
    if (this.listing?.searchPath !== searchPath) {
      const folders = expandPath(searchPath).map((folder) => ({ folder, names: routineFilesIn(folder) }));
      this.listing = { searchPath, folders };
    }
    const onPath = this.listing.folders
      .filter(({ names }) => names.includes(name) && names.filter(this.isProvided).length < NAMESAKES_IN_A_LIBRARY)
      .map(({ folder }) => path.resolve(folder, `${name}.pro`));
    return [`${name}.pro`, ...onPath].find((file) => defines(file, name, kind));
  }
}
