import {
  Accumulator,
  UserError,
  WEIGHTINGS,
  accumulateRecords,
  bufferOrContainer,
  choice,
  container,
  defineCommand,
  flagOptions,
  integer,
  output,
  reals,
  toggle,
  type Call,
  type Spectrum,
  type Workspace,
} from "../../src/index";
import { accumbuf, align } from "../parts/parameters";

const accumnum = integer({ min: 0, max: 3, default: 0, help: "Which of the four accumulators." });

// Not `weights`, which would make GBTIDL's abbreviations of `weight` ambiguous.
const byweight = choice(WEIGHTINGS, {
  default: "tsys",
  help: "Weight by exposure × resolution / Tsys², equally, or by 1 / variance of the samples.",
});

const addOptions = {
  weight: reals({ help: "The weight, or one for each channel, instead of that from byweight." }),
  byweight,
  align,
};

const quiet = toggle({ help: "Do not print how many spectra were averaged." });

const averageOptions = {
  noclear: toggle({ help: "Keep the accumulator's contents." }),
  quiet,
  wtarray: output({ help: "The summed weight of each channel." }),
  count: output({ type: "int32", onFailure: 0, help: "How many spectra were averaged." }),
};

function averageOf(
  workspace: Workspace,
  accumulator: Accumulator,
  isQuiet: boolean,
  outputs: Call["outputs"],
): Spectrum {
  const average = accumulator.average();
  outputs.wtarray = accumulator.channelWeights();
  outputs.count = accumulator.n;
  if (!isQuiet) workspace.console.print(`Average of ${accumulator.n} ${accumulator.n === 1 ? "spectrum" : "spectra"}`);
  return average;
}

export const accum = defineCommand({
  name: "accum",
  summary: "Add a spectrum to a running average.",
  details:
    "The first spectrum gives the average its header and its channels. Blank channels get no weight, and a wholly " +
    "blank spectrum is skipped. Without align= spectra are added channel by channel, with a warning if their " +
    "spacing, resolution, units or frequencies disagree.",
  args: { accumnum },
  options: { ...addOptions, dc: bufferOrContainer({ default: 0, help: "The buffer or container to add." }) },
  examples: ["accum", "accum, 1, dc=2, weight=0.5", "accum, align='velocity', byweight='rms'"],
  run(workspace, { accumnum, dc, byweight: weights, ...options }) {
    const { g, console } = workspace;
    workspace.requireLineMode("accum");
    const accumulator = g.accumbuf[accumnum].copy();
    if (!accumulator.add(workspace.buffer(dc), { ...options, weights, reporter: console })) {
      console.note("The spectrum is blank or has no usable weight, so it was not added.");
    }
    g.accumbuf[accumnum] = accumulator;
  },
});

export const ave = defineCommand({
  name: "ave",
  summary: "Put the running average in buffer 0, and clear the accumulator.",
  details:
    "Exposures and durations add. Tsys is the root of the weighted mean of its square. " +
    "The polarization becomes I if two were mixed.",
  args: { accumnum },
  options: averageOptions,
  examples: ["ave", "ave, 1, /noclear, wtarray=weights"],
  run(workspace, { accumnum, noclear, quiet }, { outputs }) {
    workspace.requireLineMode("ave");
    workspace.replaceCurrent(averageOf(workspace, workspace.g.accumbuf[accumnum], quiet, outputs));
    if (!noclear) workspace.g.accumbuf[accumnum] = new Accumulator();
  },
});

export const sclear = defineCommand({
  name: "sclear",
  summary: "Empty an accumulator.",
  args: { accumnum },
  examples: ["sclear", "sclear, 1"],
  run(workspace, { accumnum }) {
    workspace.g.accumbuf[accumnum] = new Accumulator();
  },
});

export const avgstack = defineCommand({
  name: "avgstack",
  summary: "Average the records on the stack, as they are stored, into buffer 0.",
  details: "Records that are blank, all zeros or otherwise bad are left out, and one warning counts them by reason.",
  options: {
    noclear: toggle({ help: "Add to what accumulator 0 holds, and leave the sum there." }),
    keep: toggle({ help: "Read the records from the output file." }),
    byweight,
    align,
    ...flagOptions,
  },
  examples: ["select, scan=32 & avgstack", "avgstack, /keep, align='velocity'"],
  run(workspace, { noclear, keep, byweight: weights, align, ...flags }) {
    const { g, console } = workspace;
    workspace.requireLineMode("avgstack");
    const records = workspace.stack.entries;
    if (records.length === 0) throw new UserError("The stack is empty.", "Fill it with select or addstack.");
    const source = keep ? workspace.output.source : workspace.input.source;
    const onto = noclear ? g.accumbuf[0] : undefined;
    const accumulator = accumulateRecords({ source, records }, { ...flags, weights, align, onto, reporter: console });
    workspace.replaceCurrent(averageOf(workspace, accumulator, false, {}));
    g.accumbuf[0] = noclear ? accumulator : new Accumulator();
  },
});

export const dcaccum = defineCommand({
  name: "dcaccum",
  summary: "Add a container to an accumulator of your own.",
  args: { accumbuf, dc: container({ help: "The spectrum to add." }) },
  options: { ...addOptions, quiet: toggle({ help: "Do not warn of spectra that disagree." }) },
  examples: ["sum = {accum_struct} & dcaccum, sum, !g.s[0]"],
  run(workspace, { accumbuf, dc, quiet, byweight: weights, ...options }) {
    const reporter = quiet ? { warn: () => undefined, progress: () => undefined } : workspace.console;
    const spectrum = workspace.buffer(dc);
    if (!accumbuf.add(spectrum, { ...options, weights, reporter }) && spectrum.data.some(Number.isFinite)) {
      workspace.console.warn("A spectrum has no usable weight, so it was not added. Check its Tsys.");
    }
  },
});

export const accumave = defineCommand({
  name: "accumave",
  summary: "Get the average from an accumulator of your own, and clear it.",
  args: { accumbuf, dc: output({ help: "The average." }) },
  options: averageOptions,
  examples: ["sum = {accum_struct} & dcaccum, sum, !g.s[0] & accumave, sum, mean"],
  run(workspace, { accumbuf, noclear, quiet }, { outputs }) {
    outputs.dc = averageOf(workspace, accumbuf, quiet, outputs);
    if (!noclear) accumbuf.clear();
  },
});

export const accumclear = defineCommand({
  name: "accumclear",
  summary: "Empty an accumulator of your own.",
  args: { accumbuf },
  examples: ["sum = {accum_struct} & accumclear, sum"],
  run: (_, { accumbuf }) => accumbuf.clear(),
});
