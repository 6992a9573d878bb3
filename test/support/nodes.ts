import fs from "node:fs";
import { NODE_MAJORS, nodeProgram } from "../../scripts/peer-nodes.cjs";

/** Only Linux enforces `ulimit -v`. */
export const testOnLinux = process.platform === "linux" ? test : test.skip;

/** Declares tests for each supported Node. One that scripts/install-nodes.mjs has not installed shows as skipped. */
export function describeOnEachNode(declare) {
  for (const major of NODE_MAJORS) {
    const isRunning = process.versions.node.startsWith(`${major}.`);
    const node = isRunning ? process.execPath : nodeProgram(major);
    (fs.existsSync(node) ? describe : describe.skip)(`on Node ${major}`, () => declare(node));
  }
}
