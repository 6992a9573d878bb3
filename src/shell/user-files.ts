import fs from "node:fs";
import path from "node:path";
import { ExitRequest, gbtidlFile } from "../idl/guide";
import { explainingFileErrors } from "../support/file-errors";
import { expandHome, gbtHome } from "../support/paths";
import { Interruption, runSteps } from "./interrupt";
import type { ScriptHost } from "./script-host";

/** The TypeScript files directly in a folder, without tests, declarations and editors' hidden files. */
export function procedureFiles(folder: string): string[] {
  return explainingFileErrors("read", folder, () => fs.readdirSync(folder))
    .filter((name) => /^[^.].*\.ts$/.test(name) && !/\.(d|test|spec|config)\.ts$/.test(name))
    .sort()
    .map((name) => path.join(folder, name));
}

/**
 * Loads the folders on `$GBT_PATH`, `$GBT_HOME/procs`, GBTIDL's `~/.gbtidl`, then `$GBT_HOME/startup.ts`. A broken file
 * stops only itself, and so does a line of `~/.gbtidl`.
 */
export async function loadUserFiles(shell: ScriptHost): Promise<void> {
  const [procs, startup] = ["procs", "startup.ts"].map((name) => path.join(gbtHome(), name));
  const searchPath = (process.env.GBT_PATH ?? "").split(path.delimiter).filter(Boolean).map(expandHome);
  const attempt = async (work: () => Promise<unknown>) => {
    try {
      await work();
    } catch (error) {
      if (error instanceof Interruption || error instanceof ExitRequest) throw error;
      shell.report(error);
    }
  };
  // As on any search path, the first folder wins, so it is loaded last.
  for (const folder of new Set([...searchPath.reverse(), ...[procs].filter(fs.existsSync)])) {
    await attempt(async () => {
      for (const file of procedureFiles(folder)) await attempt(() => shell.runTypeScriptFile(file));
    });
  }
  const batchFile = gbtidlFile(".gbtidl");
  if (batchFile !== undefined) {
    await attempt(async () => {
      for (const run of shell.guide.startupRuns(batchFile)) await attempt(() => runSteps(run));
    });
  }
  if (fs.existsSync(startup)) await attempt(() => shell.runTypeScriptFile(startup));
}
