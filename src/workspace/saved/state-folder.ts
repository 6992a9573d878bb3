// Workspaces that are saved without a name live in $GBT_HOME/state/, in a subfolder for each working folder.
import crypto from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { explainingFileErrors } from "../../support/file-errors";
import { gbtHome } from "../../support/paths";
import { STATE_EXTENSION } from "./state-file";

/** The state files of one working folder. A file's name tells when it was saved, and on which data. */
export class StateFolder {
  constructor(private readonly workingFolder: string) {}

  /** Newest first. */
  ownFiles(): string[] {
    return stateFilesIn(this.path);
  }

  /** Release 0.1 kept its files directly in state/, without saying which folder they belong to. Newest first. */
  unassignedFiles(): string[] {
    return stateFilesIn(path.dirname(this.path));
  }

  /** `dataPath` is the open input, or empty. */
  newFile(dataPath: string): string {
    explainingFileErrors("write", this.path, () => fs.mkdirSync(this.path, { recursive: true, mode: 0o700 }));
    const time = new Date().toISOString().replaceAll(":", "-");
    return path.join(this.path, `${time}-${process.pid}${nameEnding(dataPath)}`);
  }

  private get path(): string {
    return path.join(gbtHome(), "state", labelOf(this.workingFolder));
  }
}

/** How the name of a file that was saved on these data ends, by whichever link they are reached. */
export function nameEnding(dataPath: string): string {
  return `${dataPath && `-${labelOf(dataPath)}`}${STATE_EXTENSION}`;
}

/** The folder in which gbt runs. One that has been deleted has only its old name. */
export function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    return process.env.PWD ?? "/";
  }
}

/** The last part of a path for people to read, and a digest of all of it. */
function labelOf(place: string): string {
  const real = fs.existsSync(place) ? fs.realpathSync(place) : path.resolve(place);
  const readable = path.basename(real).replace(/[^\w.-]|^\./g, "_");
  return `${readable.slice(0, 40)}-${crypto.createHash("sha256").update(real).digest("hex").slice(0, 12)}`;
}

function stateFilesIn(folder: string): string[] {
  const names = fs.existsSync(folder) ? explainingFileErrors("read", folder, () => fs.readdirSync(folder)) : [];
  return names
    .filter((name) => /^\d/.test(name) && name.endsWith(STATE_EXTENSION))
    .sort()
    .reverse()
    .map((name) => path.join(folder, name));
}
