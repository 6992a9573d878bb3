// The versions of Node that gbt is tested on, and where install-nodes.mjs puts them.
const path = require("node:path");

const NODE_MAJORS = [20, 22, 24];
const SYSTEM = `${process.platform}-${process.arch}`;
/** It holds the program itself, so that no install script need run. */
const NODE_PACKAGE = SYSTEM === "darwin-arm64" ? `node-bin-${SYSTEM}` : `node-${SYSTEM}`;

const nodeFolder = (major) => path.join(__dirname, "../.nodes", String(major));
const nodeProgram = (major) => path.join(nodeFolder(major), "node_modules", NODE_PACKAGE, "bin/node");

module.exports = { NODE_MAJORS, NODE_PACKAGE, nodeFolder, nodeProgram };
