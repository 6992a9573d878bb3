// Finishes dist/gbt.cjs, the one bundle behind the command, the library and the test session.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { filesOnLines, writeStartBundle } from "./start-bundle.mjs";

/**
 * Lets bin/gbt.cjs compile the file just as it is, with no decoding or copying: it is ASCII, and run as a script it
 * gives the module's function. The last 16 characters name the code cache.
 */
export function stampBundle() {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = readFileSync("dist/gbt.cjs", "utf8").replace(/[\u0080-\uffff]/g, escape);
  const names = "module, require, __filename, __dirname";
  const source = `((run) => (typeof module === "object" ? run(${names}) : run))(function (${names}, piecesWith) {${body}});\n`;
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

/** What runs commonly do, from the commonest on. The first is what every run does. */
const STAGES = [
  ["x = 1 & print, x"],
  [".load typical.ts"],
  ["filein, 'typical.fits'", "summary"],
  ["getps(1)", "getps, 1, plnum=1"],
  ["boxcar, 3 & baseline & accum & accum & ave & keep & keep"],
];

function runInFolder(folder, stages, nodeFlags = []) {
  const env = { ...process.env, GBT_HOME: folder, GBT_PATH: "", GBT_IDL_HOME: "" };
  const args = [...nodeFlags, path.resolve("bin/gbt.cjs"), ...stages.flat().flatMap((line) => ["-e", line])];
  execFileSync(process.execPath, args, { cwd: folder, env, stdio: "pipe" });
}

function removeCodeCaches(folder) {
  for (const name of readdirSync(folder)) if (name.endsWith(".v8")) rmSync(path.join(folder, name));
}

/** The files that have been loaded by the end of each stage. */
function filesOfStages(folder) {
  writeStartBundle([]);
  // The first run compiles the TypeScript file, which later runs need not.
  runInFolder(folder, STAGES.slice(0, 2));
  return STAGES.map((_, last) => {
    const list = path.join(folder, "pieces.txt");
    rmSync(list, { force: true });
    runInFolder(folder, STAGES.slice(0, last + 1), ["--require", path.resolve("scripts/list-pieces.cjs")]);
    return filesOnLines(readFileSync(list, "utf8").trim().split("\n").map(Number));
  });
}

/** Finds out which files each stage loads, writes the start bundle, and ships the code that V8 compiles for the stages. */
export function writeCodeCache({ library }) {
  removeCodeCaches("dist");
  const folder = mkdtempSync(path.join(tmpdir(), "gbt-build-"));
  const cache = path.join(folder, "cache");
  try {
    const source = { name: "SIMULATED", raDeg: 120, decDeg: 35 };
    const procedures = [{ mode: "OnOff", source, integrations: 40 }];
    library.writeSimulation(path.join(folder, "typical.fits"), { procedures, channelCount: 256 });
    writeFileSync(path.join(folder, "typical.ts"), "console.log(process.argv.slice(2));\n");
    writeStartBundle(filesOfStages(folder));
    removeCodeCaches(cache);
    runInFolder(folder, STAGES);
    for (const name of readdirSync(cache)) if (name.endsWith(".v8")) cpSync(path.join(cache, name), `dist/${name}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
