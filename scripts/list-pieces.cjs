// Preloaded by the build into runs of bin/gbt.cjs. It writes down the line on which each piece that is compiled starts.
const fs = require("node:fs");
const vm = require("node:vm");

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    if (options?.filename?.endsWith("gbt.cjs") && options.lineOffset > 0) {
      fs.appendFileSync("pieces.txt", `${options.lineOffset + 1}\n`);
    }
  }
};
