import util from "node:util";
import {
  Spectrum,
  UserError,
  anything,
  bufferNumber,
  defineCommand,
  formatListing,
  text,
  toggle,
} from "../../src/index";
import type { Result, WorkingSet } from "../../src/index";

const resultName = { ...text({ help: "The result's name." }), completes: "result" as const };

export const results = defineCommand({
  name: "results",
  summary: "List the named results.",
  examples: ["results"],
  run(workspace) {
    const listed = workspace.results.list();
    const rows = [
      ["Name", "Kind", "Holds", "Description"],
      ...listed.map((one) => [one.name, one.kind, one.outline, one.description]),
    ];
    const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
    const lines = rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    );
    workspace.console.print(
      listed.length > 0 ? lines.join("\n") : "There are no results. Make one with addresult or workset.",
    );
    return listed;
  },
});

export const addresult = defineCommand({
  name: "addresult",
  summary: "Keep a spectrum, or any value, as a named result, which is also a variable.",
  args: {
    name: text({ help: "A name fit for a variable. It replaces any result of that name." }),
    value: anything({ optional: true, help: "What to keep. By default, a copy of buffer 0." }),
  },
  options: { description: text({ help: "A note on what it is." }) },
  examples: ["addresult, 'smoothed', description='After boxcar, 25'", "addresult, 'reference', !g.s[1]"],
  run(workspace, { name, value, description }) {
    workspace.results.add(name, value ?? workspace.current, description);
  },
});

export const getresult = defineCommand({
  name: "getresult",
  kind: "function",
  summary: "Return a result's value, for routines and files, which do not see top-level variables.",
  args: { name: resultName },
  examples: ["dc = getresult('smoothed')"],
  run: (workspace, { name }) => workspace.results.get(name).value,
});

export const useresult = defineCommand({
  name: "useresult",
  summary: "Copy a result that is a spectrum into a buffer.",
  args: { name: resultName, buffer: bufferNumber({ default: 0, help: "The buffer to overwrite." }) },
  examples: ["useresult, 'smoothed'", "useresult, 'reference', 1"],
  run(workspace, { name, buffer }) {
    const { value, kind } = workspace.results.get(name);
    if (!(value instanceof Spectrum))
      throw new UserError(`The result ${name} is a ${kind}, not a spectrum.`, "See results.");
    workspace.setBuffer(buffer, value.with());
  },
});

export const showresult = defineCommand({
  name: "showresult",
  summary: "Plot a result that is a spectrum, leaving the buffers alone; print any other.",
  args: { name: resultName },
  examples: ["showresult, 'smoothed'"],
  run({ results, plotter, console }, { name }) {
    const result = results.get(name);
    if (!(result.value instanceof Spectrum)) return console.print(contentsOf(result));
    plotter.follow(result.value);
    plotter.draw();
  },
});

export const inspectresult = defineCommand({
  name: "inspectresult",
  summary: "Print all that a result holds: a spectrum's header and history, or a working set's records.",
  args: { name: resultName },
  examples: ["inspectresult, 'smoothed'"],
  run({ results, console }, { name }) {
    const result = results.get(name);
    console.print(`${result.name}: ${result.kind}, ${result.outline}. ${result.description}`.trimEnd());
    console.print(contentsOf(result));
  },
});

export const describeresult = defineCommand({
  name: "describeresult",
  summary: "Change a result's description.",
  args: { name: resultName, description: text({ help: "The new description." }) },
  examples: ["describeresult, 'smoothed', 'Both polarizations'"],
  run: ({ results }, { name, description }) => results.describe(name, description),
});

export const renameresult = defineCommand({
  name: "renameresult",
  summary: "Rename a result, and its variable.",
  args: { name: resultName, newname: text({ help: "A name that no result has." }) },
  examples: ["renameresult, 'average1', 'ngc2415'"],
  run: ({ results }, { name, newname }) => results.rename(name, newname),
});

export const dropresult = defineCommand({
  name: "dropresult",
  summary: "Remove a result, and its variable.",
  args: { name: text({ optional: true, help: "The result's name." }) },
  options: { all: toggle({ help: "Remove every result." }) },
  examples: ["dropresult, 'average1'", "dropresult, /all"],
  run({ results }, { name, all }) {
    if (all === (name !== undefined))
      throw new UserError("dropresult takes either a name or /all.", "See results for the names.");
    for (const dropped of name === undefined ? results.list() : [results.get(name)]) results.remove(dropped.name);
  },
});

function contentsOf({ kind, value }: Result): string {
  if (kind === "working set") return formatListing((value as WorkingSet).source, (value as WorkingSet).records);
  if (!(value instanceof Spectrum)) return util.inspect(value, { maxArrayLength: 1000 });
  const { data_ptr, history, ...header } = value;
  const fields = Object.entries({ ...header, data: data_ptr.value }).map(
    ([field, held]) => `  ${field.padEnd(22)} ${util.inspect(held, { maxArrayLength: 3, breakLength: Infinity })}`,
  );
  return [...fields, "  history", ...history.map((step) => `    ${step}`)].join("\n");
}
