import fs from "node:fs";
import {
  ALIGNMENTS,
  UserError,
  WEIGHTINGS,
  accumulateRecords,
  bufferNumber,
  choice,
  defineCommand,
  filePath,
  flagOptions,
  formatListing,
  integer,
  parameter,
  selectionOptions,
  text,
  workingSet,
  type Spectrum,
  type Workspace,
} from "../../src/index";

const set = workingSet({ help: "The working set, or its name." });
const alias = (column: "source" | "index", help: string) => parameter(selectionOptions[column], { help });

export const workset = defineCommand({
  name: "workset",
  summary: "Select records as a working set: a result that refers to the data without copying them.",
  details:
    "Numbers may be lists with ranges, such as '8,[10:13],17'. lst also takes clock times, such as '23:30-01:00'. " +
    "A record must meet every criterion; with none, the set holds all the records.",
  args: { name: text({ optional: true, help: "The result's name. By default set1, set2 and so on." }) },
  options: {
    from: workingSet({ help: "Select from this working set instead of the input." }),
    data: filePath({ help: "Select from this file or directory instead of the input." }),
    object: alias("source", "Select by object name."),
    record: alias("index", "Select by record number, from 0."),
    date: text({ help: "Select by UTC day, such as '2021-02-10' or '[2021-02-10:2021-02-14]'." }),
    ...selectionOptions,
    description: text({ help: "A note on what it is." }),
  },
  examples: [
    "workset, 'pair', scan='[152:153]', plnum=0",
    "workset, 'on', from=pair, scan=152, cal='F'",
    "workset, 'earlier', data='run1.fits', object='NGC*'",
  ],
  run({ sets, results, console }, { name = results.unusedName("set"), from, data, description, ...selection }) {
    if (from !== undefined && data !== undefined)
      throw new UserError("workset takes from= or data=, not both.", "Leave one out.");
    const chosen = sets.select(selection, from === undefined ? data : sets.named(from));
    const criteria = Object.entries(selection).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}=${String(value).slice(0, 40)}`,
    );
    results.add(name, chosen, description ?? [...criteria, `in ${chosen.path}`].join(" "));
    console.print(`${name.toLowerCase()}: ${chosen.length} records`);
    return chosen;
  },
});

export const listset = defineCommand({
  name: "listset",
  summary: "List the records of a working set.",
  args: { set },
  examples: ["listset, 'pair'"],
  run({ sets, console }, { set }) {
    const { source, records } = sets.named(set);
    console.print(formatListing(source, records));
  },
});

export const setsize = defineCommand({
  name: "setsize",
  kind: "function",
  summary: "Return the number of records in a working set.",
  args: { set },
  returns: "int32",
  examples: ["for i=0, setsize(pair)-1 do getset, pair, i"],
  run: ({ sets }, { set }) => sets.named(set).length,
});

export const getset = defineCommand({
  name: "getset",
  summary: "Read one member of a working set into a buffer.",
  args: { set, position: integer({ min: 0, default: 0, help: "Its place in the set, from 0." }) },
  options: { buffer: bufferNumber({ default: 0, help: "The buffer to overwrite." }), ...flagOptions },
  examples: ["getset, 'pair', 2"],
  run(workspace, { set, position, buffer, ...flags }) {
    workspace.setBuffer(buffer, workspace.sets.named(set, { intoBuffer: true }).get(position, flags));
  },
});

export const aveset = defineCommand({
  name: "aveset",
  summary: "Average a working set into buffer 0, and keep the average as a result.",
  details: "The records are averaged as they are stored, without calibration. The accum buffers are left alone.",
  args: { set },
  options: {
    weights: choice(WEIGHTINGS, { default: "tsys", help: "By Tsys and time, by each spectrum's RMS, or none." }),
    align: choice(ALIGNMENTS, { default: "none", help: "How each spectrum is shifted to match the first." }),
    name: text({ help: "The result's name. By default average1, average2 and so on." }),
    ...flagOptions,
  },
  examples: ["aveset, 'pair'", "aveset, 'pair', weights='rms', align='velocity', name='mean'"],
  run(workspace, { set, weights, align, name = workspace.results.unusedName("average"), ...flags }) {
    const members = workspace.sets.named(set, { intoBuffer: true });
    const sum = accumulateRecords(members, { ...flags, weights, align, reporter: workspace.console });
    workspace.replaceCurrent(sum.average());
    workspace.results.add(name, workspace.current, `Average of ${sum.n} records, weights=${weights}, align=${align}`);
    workspace.console.print(`${name.toLowerCase()}: the average of ${sum.n} records`);
  },
});

export const saveset = defineCommand({
  name: "saveset",
  summary: "Append the spectra of a working set to an SDFITS file.",
  args: { set, file: filePath({ optional: true, help: "The file, as for fileout. By default, the output file." }) },
  options: flagOptions,
  examples: ["saveset, 'pair', 'pair.fits'"],
  run(workspace, { set, file, ...flags }) {
    const { output, console } = workspace;
    const members = workspace.sets.named(set);
    const before = output.state;
    if (file !== undefined) output.choose(file);
    const target = output.state.path;
    if (fs.existsSync(target) && members.source.files.some((own) => fs.realpathSync(own) === fs.realpathSync(target))) {
      throw new UserError(`The working set is read from ${target}.`, "Save it in another file.");
    }
    output.append(withProgress(workspace, "Saving", members.spectra(flags), members.length));
    output.state = before;
    console.print(`Saved ${members.length} records in ${target}`);
  },
});

function* withProgress(
  { console }: Workspace,
  label: string,
  spectra: Iterable<Spectrum>,
  total: number,
): Generator<Spectrum> {
  let done = 0;
  for (const spectrum of spectra) {
    yield spectrum;
    console.progress(label, ++done, total);
  }
}
