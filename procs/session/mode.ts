import { defineCommand } from "../../src/index";

export const cont = defineCommand({
  name: "cont",
  summary: "Switch to continuum mode, which has its own input file and 16 buffers.",
  details: "A continuum record is the total power of one input and switching phase through one scan, by sample number.",
  examples: ["cont"],
  run(workspace) {
    workspace.g.line = 0;
  },
});

export const line = defineCommand({
  name: "line",
  summary: "Switch to spectral-line mode.",
  examples: ["line"],
  run(workspace) {
    workspace.g.line = 1;
  },
});
