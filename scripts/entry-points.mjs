// Finishes dist/gbt.cjs, the one bundle behind the command, the library and the test session.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/**
 * Lets bin/gbt.cjs compile the file just as it is, with no decoding or copying: it is ASCII, and run as a script it
 * gives the module's function. The last 16 characters name the code cache.
 */
export function stampBundle() {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = readFileSync("dist/gbt.cjs", "utf8").replace(/[\u0080-\uffff]/g, escape);
  const names = "module, require, __filename, __dirname";
  const source = `((run) => (typeof module === "object" ? run(${names}) : run))(function (${names}) {${body}});\n`;
  writeFileSync("dist/gbt.cjs", `${source}// ${createHash("sha256").update(source).digest("hex").slice(0, 16)}`);
}

/** The names are spelt out so that `import { name } from "gbt"` finds them. */
export function writeEntryPoints({ library }) {
  const exporting = (names, holder) =>
    [
      `const source = ${holder};`,
      'Object.defineProperty(exports, "__esModule", { value: true });',
      ...names.map(
        (name) => `Object.defineProperty(exports, "${name}", { enumerable: true, get() { return source.${name}; } });`,
      ),
      "",
    ].join("\n");
  writeFileSync("dist/index.cjs", exporting(Object.keys(library), 'require("./gbt.cjs").library'));
  writeFileSync("dist/testing.cjs", exporting(["createSession"], 'require("./gbt.cjs")'));
  writeFileSync("dist/globals.cjs", "// Only the types of this entry point matter.\n");
}

/** The names of each group's commands, so that a run loads only the groups that it calls. */
export function writeCommandIndex({ procedureGroups, createSession, routineIndex }) {
  writeFileSync("dist/routines.json", JSON.stringify(routineIndex()));
  const { commands } = createSession();
  const namesIn = (group) =>
    commands.addModule(group, procedureGroups[group]).map(({ name, kind }) => ({ name, kind }));
  writeFileSync(
    "dist/commands.json",
    JSON.stringify(Object.keys(procedureGroups).map((group) => [group, namesIn(group)])),
  );
}

/** What most runs do. Each function that it reaches makes every start a little longer, and its own first call shorter. */
const TYPICAL_RUN = ["x = 1 & print, x", "filein, 'typical.fits'", "getps(1)", "exit"];

/** Runs the command once, and ships the code that V8 compiled for it. */
export function writeCodeCache({ library }) {
  for (const name of readdirSync("dist")) if (name.endsWith(".v8")) rmSync(`dist/${name}`);
  const home = mkdtempSync(path.join(tmpdir(), "gbt-build-"));
  try {
    const env = { ...process.env, GBT_HOME: home, GBT_PATH: "", GBT_IDL_HOME: "" };
    const source = { name: "SIMULATED", raDeg: 120, decDeg: 35 };
    library.writeSimulation(path.join(home, "typical.fits"), { procedures: [{ mode: "OnOff", source }] });
    const lines = TYPICAL_RUN.flatMap((line) => ["-e", line]);
    execFileSync(process.execPath, [path.resolve("bin/gbt.cjs"), ...lines], { cwd: home, env, stdio: "pipe" });
    cpSync(path.join(home, "cache"), "dist", { recursive: true });
  } finally {
    rmSync(home, { recursive: true });
  }
}
