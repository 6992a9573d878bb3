// Builds the Python wheel in python/dist from the present build: the client, its generated methods, and the engine.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { ROOT } from "./files.mjs";

const PACKAGE = "python/src/gbt";
const ENGINE = `${PACKAGE}/_engine`;

const run = (program, args, options) =>
  execFileSync(program, args, { stdio: ["ignore", "inherit", "inherit"], ...options });

/** What `npm install` of gbt would put on disk, at the versions in the lock file. */
function stageEngine() {
  rmSync(ENGINE, { recursive: true, force: true });
  const { files } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const name of [...files, "package.json", "package-lock.json", "README.md"])
    cpSync(name, `${ENGINE}/${name}`, { recursive: true });
  // A wheel cannot hold links.
  const flags = ["--omit=dev", "--ignore-scripts", "--no-bin-links", "--prefer-offline", "--no-audit", "--no-fund"];
  run("npm", ["ci", "--prefix", ".", ...flags], { cwd: ENGINE });
}

function writeMethods() {
  const { createSession, describeForPython } = createRequire(import.meta.url)("../dist/gbt.cjs");
  writeFileSync(`${PACKAGE}/_commands.json`, JSON.stringify(describeForPython(createSession().commands)));
  run("python3", ["-B", "python/write_stub.py"]);
}

process.chdir(ROOT);
stageEngine();
writeMethods();
rmSync("python/dist", { recursive: true, force: true });
run("python3", ["-m", "pip", "wheel", "--no-deps", "--disable-pip-version-check", "-w", "python/dist", "./python"]);
