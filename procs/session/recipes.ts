import {
  FRAMES,
  VELOCITY_DEFINITIONS,
  choice,
  container,
  defineCommand,
  filePath,
  integers,
  real,
  reals,
  recipeScript,
  text,
  texts,
  toggle,
  writeRecipe,
  type XUnit,
} from "../../src/index";

export const recipe = defineCommand({
  name: "recipe",
  summary: "Write a script that makes buffer 0 again from the raw data.",
  details:
    "The script has the commands, files, flags and settings on which the spectrum depends, also if it was read back " +
    "from a keep file. It is tried before it is written, which takes as long as the reduction did. If a step cannot " +
    "be repeated, the error names it and nothing is written.",
  args: { file: filePath({ optional: true, help: "The script, ending in .gbt. If left out, it is printed." }) },
  options: { moved: texts({ help: "The old and the new path of data, or of their folder, that have moved." }) },
  examples: ["getps, 152 & recipe", "recipe, 'ngc2415.gbt'", "recipe, 'ngc2415.gbt', moved=['/data', '/archive']"],
  run(workspace, { file, moved }, { commands }) {
    if (file === undefined) return workspace.console.write(recipeScript(workspace, commands, moved));
    writeRecipe(file, workspace, commands, moved);
    workspace.console.note(`Wrote ${file}. A trial run of it gave the spectrum in buffer 0.`);
  },
});

export const recipe_begin = defineCommand({
  name: "recipe_begin",
  summary: "Start a script that recipe wrote.",
  details: "The recipe lasts until recipe_end, a failure, or a command that recipes do not use.",
  examples: ["recipe_begin"],
  run: ({ replay }) => replay.begin(),
});

export const recipe_file = defineCommand({
  name: "recipe_file",
  summary: "In a recipe, stop if an input is missing, and warn if it has changed.",
  args: {
    file: filePath({ help: "The file, folder of FITS files or MeasurementSet." }),
    bytes: real({ min: 0, help: "The size that it had." }),
    modified: text({ help: "When it had last been written, in UTC." }),
  },
  examples: ["recipe_file, '/data/ps.fits', 1598400, '2021-02-10T07:38:37.000Z'"],
  run: ({ replay }, { file, bytes, modified }) => replay.checkFile(file, bytes, modified),
});

export const recipe_flags = defineCommand({
  name: "recipe_flags",
  summary: "In a recipe, use other flag rules than those of the flag file, which is left alone.",
  args: {
    file: filePath({ help: "The FITS file." }),
    rules: texts({ optional: true, help: "Lines as in a flag file. If left out, nothing is flagged." }),
  },
  options: { add: toggle({ help: "Keep the rules of the last recipe_flags for this file." }) },
  examples: ["recipe_flags, '/data/ps.fits', ['*|152|*|*|*|*|3070|3074|radar']"],
  run: ({ replay }, { file, rules = [], add }) => replay.useFlags(file, rules, add),
});

export const recipe_set = defineCommand({
  name: "recipe_set",
  summary: "In a recipe, set the stack or a numeric field of !g.",
  args: {
    name: text({ help: "'stack', or a field such as 'nfit', 'regions' or 'gauss.fit'." }),
    numbers: reals({ optional: true, help: "Its first numbers. The rest become what they are when gbt starts." }),
  },
  examples: ["recipe_set, 'regions', [100,400,600,900]"],
  run: ({ replay }, { name, numbers }) => replay.set(name, numbers ?? []),
});

export const recipe_plot = defineCommand({
  name: "recipe_plot",
  summary: "In a recipe, set up the plot from which the next command takes x values.",
  args: { dc: container({ optional: true, help: "The spectrum on the plot. If left out, the plot is empty." }) },
  options: {
    kind: choice(["channel", "frequency", "velocity"], { default: "frequency", help: "What x measures." }),
    frequencyunit: text({ help: "The unit of a frequency axis." }),
    velocityunit: text({ help: "The unit of a velocity axis." }),
    frame: choice(FRAMES, { help: "The frame; by default the spectrum's." }),
    veldef: choice(VELOCITY_DEFINITIONS, { help: "The velocity definition; by default the spectrum's." }),
    relative: toggle({ help: "Count x from the reference channel." }),
    voffsetmps: real({ default: 0, help: "The velocity that is taken out of the axis, in m/s." }),
  },
  examples: ["recipe_plot, !g.s[0], kind='velocity', frame='LSR'"],
  run({ plotter }, { dc, frequencyunit, velocityunit, voffsetmps, ...choices }) {
    plotter.clear();
    plotter.resetAxis();
    for (const unit of [frequencyunit, velocityunit]) if (unit) plotter.setAxis({ unit: unit as XUnit });
    plotter.setAxis({ ...choices, voffsetMps: voffsetmps, ...(dc && { relative: false }) });
    if (dc) plotter.follow(dc);
    if (dc && choices.relative) plotter.setAxis({ relative: true });
  },
});

export const recipe_catch = defineCommand({
  name: "recipe_catch",
  summary: "In a recipe, hold some of the spectra that the next command would append to the output file.",
  args: { places: integers({ min: 0, help: "Which of them, counted from 0. None is written." }) },
  examples: ["recipe_catch, [3]"],
  run: ({ replay }, { places }) => replay.catchKept(places),
});

export const recipe_caught = defineCommand({
  name: "recipe_caught",
  kind: "function",
  summary: "In a recipe, return the spectra that recipe_catch asked for.",
  examples: ["rows = recipe_caught()"],
  run: ({ replay }) => replay.caught(),
});

export const recipe_end = defineCommand({
  name: "recipe_end",
  summary: "End a recipe, and fail unless buffer 0 is the spectrum that it was written for.",
  details: "Your own flags and output file are in force again.",
  args: { summary: reals({ help: "The counts of channels and of blanks, and three sums of the samples." }) },
  examples: ["recipe_end, [4, 0, 2, 4, 0]"],
  run: ({ replay }, { summary }) => replay.end(summary),
});
