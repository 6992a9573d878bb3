import { homedir } from "node:os";
import path from "node:path";

export function expandHome(file: string): string {
  // `homedir` gives the same, but loading it would slow every start.
  return file === "~" || file.startsWith("~/") ? path.join(process.env.HOME || homedir(), file.slice(1)) : file;
}

/** Where history, journals, saved state, caches and the user's own procedures live. */
export function gbtHome(): string {
  return path.resolve(expandHome(process.env.GBT_HOME || "~/.gbt"));
}

/** A file that the build wrote, such as `wasm/switching.wasm`. Works from the bundles and from the source. */
export function builtFile(name: string): string {
  const dist = path.basename(__dirname) === "dist" ? __dirname : path.join(__dirname, "../../dist");
  return path.join(dist, name);
}
