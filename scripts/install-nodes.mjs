// Installs each supported version of Node from npm into the ignored .nodes, for the peer tests of the prompt.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { NODE_MAJORS, NODE_PACKAGE, nodeFolder, nodeProgram } from "./peer-nodes.cjs";

for (const major of NODE_MAJORS.filter((each) => !existsSync(nodeProgram(each)))) {
  const folder = nodeFolder(major);
  mkdirSync(folder, { recursive: true });
  const flags = ["--prefix", folder, "--no-save", "--no-audit", "--no-fund"];
  execFileSync("npm", ["install", ...flags, `${NODE_PACKAGE}@${major}`], { cwd: folder, stdio: "inherit" });
  console.log(`${path.relative(".", folder)}: ${execFileSync(nodeProgram(major), ["--version"]).toString().trim()}`);
}
