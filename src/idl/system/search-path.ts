import fs from "node:fs";
import path from "node:path";
import { expandHome, gbtHome } from "../../support/paths";
import { gbtidlFile } from "./gbtidl-home";

const MAX_FOLDER_DEPTH = 8;

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Links to folders are followed, each once. */
function foldersUnder(folder: string, depth = 0, seen = new Set<string>()): string[] {
  try {
    const real = fs.realpathSync.native(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    const inner = entries.filter(
      (entry) => (entry.isDirectory() || entry.isSymbolicLink()) && !entry.name.startsWith("."),
    );
    if (depth >= MAX_FOLDER_DEPTH) return [folder];
    return [folder, ...inner.flatMap(({ name }) => foldersUnder(path.join(folder, name), depth + 1, seen))];
  } catch {
    return [];
  }
}

export function startingSearchPath(): string {
  const own = gbtidlFile("gbtidlpro");
  return [process.env.GBT_PATH, path.join(gbtHome(), "procs"), own && `+${own}`, process.env.IDL_PATH]
    .filter(Boolean)
    .join(path.delimiter);
}

/** The folders of a path such as `$IDL_PATH`, where `+folder` stands for all the folders under it too. */
export function expandPath(searchPath: string): string[] {
  const entries = searchPath.split(path.delimiter).filter((entry) => entry !== "" && !entry.startsWith("<"));
  return entries.flatMap((entry) =>
    entry.startsWith("+") ? foldersUnder(expandHome(entry.slice(1))) : expandHome(entry),
  );
}

/** A file name as IDL reads it, with `~` and `$VARIABLE`. */
export function expandFileName(name: string): string {
  return expandHome(
    name.replace(
      /\$(\w+)|\$\{(\w+)\}/g,
      (whole, bare?: string, braced?: string) => process.env[bare ?? braced ?? ""] ?? whole,
    ),
  );
}

/** The first of the names that is a file in the current folder, or else on the path. */
export function findOnPath(names: readonly string[], searchPath: string): string | undefined {
  const inFolders = () => expandPath(searchPath).flatMap((folder) => names.map((name) => path.resolve(folder, name)));
  return names.find(isFile) ?? inFolders().find(isFile);
}
