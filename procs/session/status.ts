import { defineCommand, toggle, type Spectrum, type Workspace } from "../../src/index";

export const gstatus = defineCommand({
  name: "gstatus",
  summary: "Summarize the workspace: files, buffers and settings.",
  options: { full: toggle({ help: "Add every other setting of !g." }) },
  examples: ["gstatus", "gstatus, /full"],
  run(workspace, { full }) {
    const rows = [...settingRows(workspace), ...bufferRows(workspace), ...(full ? fieldRows(workspace) : [])];
    workspace.console.print(rows.map(([label, value]) => `${label.padEnd(22)} ${value}`.trimEnd()).join("\n"));
  },
});

function settingRows({ g, input, output }: Workspace): string[][] {
  const regions = g.regions.slice(0, g.nregion).map(([first, last]) => `${first}:${last}`);
  return [
    ["Mode", g.line ? "line" : "continuum"],
    ["Input", (g.line ? input.state.linePath : input.state.continuumPath) || "none"],
    ["Output", output.state.path],
    ["Plot", g.frozen ? "frozen" : "follows buffer 0"],
    ["Baseline order", g.nfit < 0 ? "not set" : String(g.nfit)],
    ["Baseline regions", regions.join(", ") || "none"],
    ["Gaussians", String(g.gauss.ngauss)],
    ["Stack", `${g.acount} entries`],
    ["nsave protection", g.sprotect ? "on" : "off"],
  ];
}

function bufferRows({ g, buffers }: Workspace): string[][] {
  const describe = (held: Spectrum) =>
    `scan ${held.scan_number}, ${held.source}, ${held.nchan} channels, ${held.units}`;
  return [
    ...buffers.flatMap((held, index) => (held.nchan > 0 ? [[`Buffer ${index}`, describe(held)]] : [])),
    ...g.accumbuf.flatMap(({ n }, index) => (n > 0 ? [[`Accum buffer ${index}`, `${n} spectra`]] : [])),
  ];
}

function fieldRows({ g }: Workspace): string[][] {
  return Object.entries(g).flatMap(([name, value]) =>
    typeof value === "object" ? [] : [[`!g.${name}`, String(value)]],
  );
}
