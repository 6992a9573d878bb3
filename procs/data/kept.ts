import {
  bufferNumber,
  defineCommand,
  flagOptions,
  integer,
  okOutput,
  requireRecords,
  selectionOptions,
  toggle,
  UserError,
  type FlagChoice,
  type Selection,
  type Workspace,
} from "../../src/index";

function fetchKept(workspace: Workspace, command: string, selection: Selection, flags: FlagChoice): void {
  workspace.requireLineMode(command);
  const { source } = workspace.output;
  const records = requireRecords(source, selection, { reporter: workspace.console });
  workspace.replaceCurrent(workspace.input.fetch(source, records, flags));
}

export const kget = defineCommand({
  name: "kget",
  summary: "Read the first matching record of the output file into buffer 0.",
  options: { ...selectionOptions, ...flagOptions },
  examples: ["kget, scan=152, plnum=0"],
  run: (workspace, values) => fetchKept(workspace, "kget", values, values),
});

export const kgetrec = defineCommand({
  name: "kgetrec",
  summary: "Read a record of the output file, by its number, into buffer 0.",
  args: { index: integer({ min: 0, help: "The record number, from 0." }) },
  options: flagOptions,
  examples: ["kgetrec, 0"],
  run: (workspace, { index, ...flags }) => fetchKept(workspace, "kgetrec", { index }, flags),
});

export const kgetscan = defineCommand({
  name: "kgetscan",
  summary: "Read the first record of a scan in the output file into buffer 0.",
  args: { scan: integer({ help: "The scan number." }) },
  options: flagOptions,
  examples: ["kgetscan, 152"],
  run: (workspace, { scan, ...flags }) => fetchKept(workspace, "kgetscan", { scan }, flags),
});

export const nget = defineCommand({
  name: "nget",
  summary: "Read back the spectrum that nsave stored under a number.",
  args: { slot: integer({ min: 0, help: "The number that it was saved under." }) },
  options: {
    buffer: bufferNumber({ default: 0, help: "The buffer to fill." }),
    infile: toggle({ help: "Look in the input, not in the output file." }),
    ...flagOptions,
    ok: okOutput,
  },
  examples: ["nget, 10", "nget, 10, buffer=2"],
  run(workspace, { slot, buffer, infile, ...flags }) {
    workspace.requireLineMode("nget");
    const { source } = infile ? workspace.input : workspace.output;
    const records = requireRecords(source, { nsave: slot });
    if (records.length > 1) {
      const remedy = `Read the one you want with ${infile ? "getrec" : "kgetrec"}: they are records ${records.join(", ")}.`;
      throw new UserError(`${records.length} spectra are saved under ${slot}.`, remedy);
    }
    workspace.setBuffer(buffer, workspace.input.fetch(source, records, flags));
  },
});
