import fs from "node:fs";
import path from "node:path";
import { matchesWildcards } from "../wildcards";

/** The files whose paths fit a pattern with * and ?, in name order. As in a shell, a leading dot must be spelt out. */
export function filesMatching(pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return fs.existsSync(pattern) ? [pattern] : [];
  const last = path.basename(pattern);
  const isMatch = (name: string) => (last.startsWith(".") || !name.startsWith(".")) && matchesWildcards(last, name);
  return filesMatching(path.dirname(pattern)).flatMap((folder) =>
    namesIn(folder).flatMap((name) => (isMatch(name) ? [path.join(folder, name)] : [])),
  );
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return []; // What cannot be listed matches nothing.
  }
}
