import {
  bufferNumber,
  bufferOrContainer,
  container,
  defineCommand,
  filePath,
  integer,
  okOutput,
  toggle,
} from "../../src/index";
import { containers } from "../parts/parameters";

export const fileout = defineCommand({
  name: "fileout",
  summary: "Choose the file that keep and nsave write to.",
  details:
    "An existing file is appended to. Only files that gbt or GBTIDL wrote can be chosen, and never an input file. " +
    "Nothing is created before the first write. The output starts as GBTIDL_KEEP.fits.",
  args: { name: filePath({ help: "The output file. Its name must end in .fits." }) },
  options: { new: toggle({ help: "Delete the file first, with its index and flags." }) },
  examples: ["fileout, 'result.fits'", "fileout, 'result.fits', /new"],
  run(workspace, { name, new: fresh }) {
    workspace.output.choose(name, { fresh });
  },
});

export const keep = defineCommand({
  name: "keep",
  summary: "Append a spectrum to the output file.",
  details:
    "The row has GBTIDL's columns, and GBTIDL's index is kept beside the file. " +
    "The commands that made the spectrum go into HISTORY cards, and come back when it is read.",
  args: { dc: bufferOrContainer({ default: 0, help: "The buffer or container to keep." }) },
  examples: ["keep", "keep, 1"],
  run(workspace, { dc }) {
    workspace.requireLineMode("keep");
    workspace.output.append(workspace.buffer(dc));
  },
});

export const putchunk = defineCommand({
  name: "putchunk",
  summary: "Append many spectra to the output file.",
  args: { chunk: containers("The containers, as getchunk returns them.") },
  examples: ["putchunk, getchunk(scan=152, plnum=0)"],
  run(workspace, { chunk }) {
    workspace.requireLineMode("putchunk");
    workspace.output.append(chunk.map((spectrum) => workspace.buffer(spectrum)));
  },
});

export const nsave = defineCommand({
  name: "nsave",
  summary: "Save a spectrum in the output file under a number, for nget.",
  details:
    "A number that is in use is overwritten only after sprotect_off, and only by a spectrum with as many channels. " +
    "The overwrite happens whole or not at all.",
  args: { slot: integer({ min: 0, max: 2 ** 31 - 1, help: "The number to save it under." }) },
  options: {
    buffer: bufferNumber({ default: 0, help: "The buffer to save." }),
    dc: container({ help: "A container to save instead of a buffer." }),
    ok: okOutput,
  },
  examples: ["nsave, 10", "nsave, 11, buffer=1"],
  run(workspace, { slot, buffer, dc }) {
    workspace.requireLineMode("nsave");
    workspace.output.save(slot, workspace.buffer(dc ?? buffer), { overwrite: !workspace.g.sprotect });
    workspace.g.nsave = slot;
  },
});

export const sprotect_on = defineCommand({
  name: "sprotect_on",
  summary: "Stop nsave from overwriting a slot that is in use, as at the start.",
  examples: ["sprotect_on"],
  run({ g }) {
    g.sprotect = 1;
  },
});

export const sprotect_off = defineCommand({
  name: "sprotect_off",
  summary: "Let nsave overwrite a slot that is in use.",
  examples: ["sprotect_off"],
  run({ g }) {
    g.sprotect = 0;
  },
});
