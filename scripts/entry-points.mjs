// Finishes dist/gbt.cjs, the one bundle behind the command, the library and the test session.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { writeStartBundle } from "./start-bundle.mjs";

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

/** What every run does. The files that it loads make up the start bundle. */
const LEAST_RUN = ["x = 1 & print, x"];
/** What most runs do. The functions that it reaches are shipped compiled. */
const TYPICAL_RUN = [
  ...LEAST_RUN,
  "filein, 'typical.fits'",
  "summary",
  "getps(1)",
  "boxcar, 3 & baseline & accum & ave & keep",
  "exit",
];

/** Runs the command with no compiled code at hand, and returns the folder in which it left its own. */
function cacheAfter(lines, folder) {
  const cache = path.join(folder, "cache");
  rmSync(cache, { recursive: true, force: true });
  const env = { ...process.env, GBT_HOME: folder, GBT_PATH: "", GBT_IDL_HOME: "" };
  const args = [path.resolve("bin/gbt.cjs"), ...lines.flatMap((line) => ["-e", line])];
  execFileSync(process.execPath, args, { cwd: folder, env, stdio: "pipe" });
  return cache;
}

/** See `packPieces` in bin/gbt.cjs. */
function startsOfPieces(packed) {
  return new Set(Object.keys(JSON.parse(packed.toString("latin1", 0, packed.indexOf("\n")))).map(Number));
}

/** Finds out which files a start loads, writes the start bundle, and ships the code that V8 compiles in a typical run. */
export function writeCodeCache({ library }) {
  for (const name of readdirSync("dist")) if (name.endsWith(".v8")) rmSync(`dist/${name}`);
  const folder = mkdtempSync(path.join(tmpdir(), "gbt-build-"));
  try {
    writeStartBundle(new Set());
    const cache = cacheAfter(LEAST_RUN, folder);
    const pieces = readdirSync(cache).find((name) => name.includes(".pieces"));
    writeStartBundle(startsOfPieces(readFileSync(path.join(cache, pieces))));

    const source = { name: "SIMULATED", raDeg: 120, decDeg: 35 };
    library.writeSimulation(path.join(folder, "typical.fits"), { procedures: [{ mode: "OnOff", source }] });
    for (const name of readdirSync(cacheAfter(TYPICAL_RUN, folder))) {
      if (name.endsWith(".v8")) cpSync(path.join(cache, name), `dist/${name}`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
