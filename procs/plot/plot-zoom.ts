import { UserError, defineCommand, real, toggle, type Plotter } from "../../src/index";

const HOLDS = "With no arguments the cursor marks the limits. They hold over later plots until freed.";
const limit = (help: string) => real({ optional: true, help });
const xLimits = { x1: limit("One x limit, in the units of the plot."), x2: limit("The other x limit.") };
const yLimits = { y1: limit("One y limit."), y2: limit("The other y limit.") };

/** Zooms to the limits given, or else to those of two clicks. */
function zoom(plotter: Plotter, axes: readonly ("x" | "y")[], given: readonly (number | undefined)[]): void {
  const numbers = given.filter((value) => value !== undefined);
  if (numbers.length === 0) {
    plotter.overlays.requirePlot();
    const clicks = [];
    for (const prompt of ["First limit", "Second limit"]) {
      const click = plotter.cursor({ prompt, needsY: axes.includes("y") });
      if (click.button === "right") return;
      clicks.push(click);
    }
    for (const axis of axes) numbers.push(clicks[0][axis], clicks[1][axis]);
  }
  if (numbers.length < given.length) {
    throw new UserError(
      `Only ${numbers.length} of ${given.length} limits are given.`,
      "Give all, or none to use the cursor.",
    );
  }
  plotter.zoom(Object.fromEntries(axes.map((axis, i) => [axis, [numbers[2 * i], numbers[2 * i + 1]]])));
}

export const setx = defineCommand({
  name: "setx",
  summary: "Zoom the x axis.",
  details: HOLDS,
  args: xLimits,
  examples: ["chan & setx, 1000, 3000"],
  run: ({ plotter }, { x1, x2 }) => zoom(plotter, ["x"], [x1, x2]),
});

export const sety = defineCommand({
  name: "sety",
  summary: "Zoom the y axis.",
  details: HOLDS,
  args: yLimits,
  examples: ["sety, -0.1, 0.5"],
  run: ({ plotter }, { y1, y2 }) => zoom(plotter, ["y"], [y1, y2]),
});

export const setxy = defineCommand({
  name: "setxy",
  summary: "Zoom both axes.",
  details: HOLDS,
  args: { ...xLimits, ...yLimits },
  examples: ["chan & setxy, 1000, 3000, -0.1, 0.5"],
  run: ({ plotter }, { x1, x2, y1, y2 }) => zoom(plotter, ["x", "y"], [x1, x2, y1, y2]),
});

function freeCommand(name: string, what: string, freed: { x?: null; y?: null }) {
  const summary = `Let ${what} fit the data again.`;
  return defineCommand({ name, summary, examples: [name], run: ({ plotter }) => plotter.zoom(freed) });
}

export const freex = freeCommand("freex", "the x axis", { x: null });
export const freey = freeCommand("freey", "the y axis", { y: null });
export const freexy = freeCommand("freexy", "both axes", { x: null, y: null });

export const unzoom = defineCommand({
  name: "unzoom",
  summary: "Zoom all the way out.",
  options: { onestep: toggle({ help: "Undo only the last zoom." }) },
  examples: ["unzoom", "unzoom, /onestep"],
  run: ({ plotter }, { onestep }) => plotter.unzoom({ oneStep: onestep }),
});
