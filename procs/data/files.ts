import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { defineCommand, filePath, text, toggle, UserError, type Workspace } from "../../src/index";

const new_index = toggle({ help: "Accepted and not needed: the FITS files themselves are read, never an index." });

function attach(workspace: Workspace, name: string | undefined): void {
  workspace.input.attach(name ?? workspace.console.ask("SDFITS file or directory: ").trim());
}

export const filein = defineCommand({
  name: "filein",
  summary: "Open an SDFITS file, a directory of them, or a MeasurementSet as the input.",
  details:
    "Only the headers are read, and nothing is written beside the data. A directory is one data set: every FITS " +
    "file directly in it, in name order. Line and continuum mode each keep their own input.",
  args: { name: filePath({ help: "The file or directory. It is asked for if left out.", optional: true }) },
  options: { new_index },
  examples: ["filein, 'AGBT22A_325_15.raw.vegas'", "filein, 'orion.ms'"],
  run: (workspace, { name }) => attach(workspace, name),
});

export const dirin = defineCommand({
  name: "dirin",
  summary: "Open every SDFITS file in a directory as one input.",
  args: { dir: filePath({ help: "The directory, or a file. It is asked for if left out.", optional: true }) },
  options: { new_index },
  examples: ["dirin, 'AGBT22A_325_15.raw.vegas'"],
  run: (workspace, { dir }) => attach(workspace, dir),
});

const backendOptions = {
  acs: toggle({ help: "Only data from the GBT Spectrometer." }),
  vegas: toggle({ help: "Only data from VEGAS." }),
  sp: toggle({ help: "Only data from the Spectral Processor." }),
};

function backendsOf(chosen: Record<keyof typeof backendOptions, boolean>) {
  const all = ["acs", "vegas", "sp"] as const;
  return all.some((backend) => chosen[backend]) ? all.filter((backend) => chosen[backend]) : all;
}

export const offline = defineCommand({
  name: "offline",
  summary: "Open a project by name from the data area, $SDFITS_DATA.",
  details:
    "It looks for PROJECT.raw.acs.fits, PROJECT.raw.vegas and PROJECT.raw.sp.fits, in that order, in the project's " +
    "folder and in the data area itself. In continuum mode it looks for PROJECT.raw.dcr.fits.",
  args: { project: text({ help: "The project and session." }) },
  options: backendOptions,
  examples: ["offline, 'AGBT22A_325_15'", "offline, 'AGBT05B_047_01', /acs"],
  run(workspace, { project, ...backends }) {
    const data = workspace.input.attachProject(project, backendsOf(backends));
    workspace.console.note(`Opened ${data}.`);
  },
});

function simulatedData({ dealer: { simulatedData: folder } }: Workspace): string | undefined {
  if (folder === undefined || (fs.existsSync(folder) && fs.readdirSync(folder).length > 0)) return folder;
  throw new UserError("The simulated banks have written nothing yet.", "Start a scan first.");
}

export const online = defineCommand({
  name: "online",
  summary: "Open the data being observed, and follow them as they are written.",
  details:
    "Every later command sees the newest complete rows, and bank files that have appeared. New records are " +
    "numbered after the old ones. Use online again to move to a newer project.",
  args: {
    name: filePath({
      help: "A file, directory or project. If left out, the data written last: by simulated banks, or else under $SDFITS_DATA.",
      optional: true,
    }),
  },
  options: backendOptions,
  examples: ["online", "online, /vegas", "online, 'data/TEST/TEST.raw.vegas'"],
  run(workspace, { name, ...backends }) {
    workspace.requireLineMode("online");
    const data = workspace.input.follow(name ?? simulatedData(workspace), backendsOf(backends));
    workspace.console.note(`Following ${data}.`);
  },
});

export const files = defineCommand({
  name: "files",
  summary: "Print the names of the input and output files.",
  options: { full: toggle({ help: "Print whole paths." }) },
  examples: ["files", "files, /full"],
  run(workspace, { full }) {
    const { linePath, continuumPath, online: isOnline } = workspace.input.state;
    const shown = (file: string) => (full && file !== "" ? path.resolve(file) : path.basename(file));
    const names = { line: shown(linePath), continuum: shown(continuumPath), keep: shown(workspace.output.state.path) };
    workspace.console.print(`Spectral line in : ${names.line || "(none)"}${isOnline ? " (online)" : ""}`);
    workspace.console.print(`Spectral line out: ${names.keep}`);
    workspace.console.print(`Continuum in     : ${names.continuum || "(none)"}`);
    return names;
  },
});

function systemListing(options: string, names: readonly string[]): string {
  const words = options.split(/\s+/).flatMap((word) => (word === "" ? [] : word.startsWith("-") ? word : `-${word}`));
  const { status, stdout, stderr } = spawnSync("ls", ["-d", ...words, "--", ...names], { encoding: "utf8" });
  if (status === 0) return stdout.trimEnd();
  throw new UserError(
    `ls ${options} failed: ${stderr?.split("\n")[0] ?? "there is no ls"}.`,
    "Try options='-l', or none.",
  );
}

export const ls = defineCommand({
  name: "ls",
  summary: "List the files that match a pattern.",
  args: { pattern: filePath({ help: "A folder, or names with * and ?.", default: "*.fits" }) },
  options: { options: text({ help: "Options for the system's ls, such as '-l'." }) },
  examples: ["ls", "ls, '*.vegas'", "ls, options='-l'"],
  run(workspace, { pattern, options }) {
    const names = workspace.input.namesMatching(pattern);
    if (names.length === 0) workspace.console.note(`Nothing matches ${pattern}.`);
    else workspace.console.print(options ? systemListing(options, names) : names.join("\n"));
    return names;
  },
});
