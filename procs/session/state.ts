import { defineCommand, filePath, integer, toggle } from "../../src/index";

export const savestate = defineCommand({
  name: "savestate",
  summary: "Save the whole workspace: buffers, results, regions, settings, the plot and the open files.",
  details: "The prompt does this by itself on exit. Variables are saved only if they are results.",
  args: {
    file: filePath({
      optional: true,
      help: "Where to save. By default, where the next prompt in this folder will find it.",
    }),
  },
  options: { overwrite: toggle({ help: "Replace the file even if it is not a saved workspace." }) },
  examples: ["savestate", "savestate, 'ngc2415.gbtstate'"],
  run(workspace, { file, overwrite }) {
    workspace.console.note(`Saved the workspace in ${workspace.saved.save(file, { overwrite })}.`);
  },
});

export const restorestate = defineCommand({
  name: "restorestate",
  summary: "Replace the whole workspace with a saved one.",
  args: {
    file: filePath({
      optional: true,
      help: "The file. By default, this run's last save, or else this folder's newest.",
    }),
  },
  options: {
    list: toggle({ help: "Only list the workspaces that were saved in this folder without a name, newest first." }),
  },
  examples: ["restorestate", "restorestate, 'ngc2415.gbtstate'", "restorestate, /list"],
  run({ saved, console, plotter }, { file, list }) {
    if (list) return console.print(saved.list().join("\n") || "No workspace has been saved in this folder.");
    console.note(`Restored ${saved.restore(file)}: ${saved.outline()}.`);
    plotter.setLook({});
  },
});

export const undo = defineCommand({
  name: "undo",
  summary: "Take back what the last command did to the buffers and accum buffers.",
  details:
    "Files, flags, results and settings stay as they are. A procedure written in TypeScript counts as one command.",
  args: { count: integer({ min: 1, default: 1, help: "How many commands to take back." }) },
  examples: ["undo", "undo, 3"],
  run(workspace, { count }) {
    for (const command of workspace.undo(count)) workspace.console.note(`Undid ${command}`);
  },
});
