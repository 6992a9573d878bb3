import fs from "node:fs";
import path from "node:path";
import { expandHome } from "../../support/paths";

/** One of GBTIDL's files in the home folder, if it exists. `$GBT_IDL_HOME` names another folder, or with "" none. */
export function gbtidlFile(name: ".gbtidl" | "gbtidlpro"): string | undefined {
  const home = process.env.GBT_IDL_HOME ?? "~";
  const file = path.resolve(expandHome(home), name);
  return home !== "" && fs.existsSync(file) ? file : undefined;
}
