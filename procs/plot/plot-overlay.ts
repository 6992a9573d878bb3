import {
  UserError,
  anything,
  bufferOrContainer,
  colour,
  defineCommand,
  integer,
  integers,
  output,
  real,
  reals,
  text,
  toggle,
  type Workspace,
} from "../../src/index";
import { lineOptions, lookOf } from "../parts/plot-looks";

const noshow = toggle({ help: "Do not redraw." });
const idstring = text({ help: "A name under which it can be cleared." });
const x = real({ help: "In the units of the plot." });
const curveOptions = {
  color: colour({ help: "By default !g.oplotcolor." }),
  index: output({ type: "int32", help: "Its place among the curves, for clearoplots." }),
  idstring,
  label: text({ help: "Its entry in the legend." }),
  noshow,
  linestyle: lineOptions.linestyle,
  thick: lineOptions.thick,
};

/** Adds to a plot, which must exist. */
function overlay<T>(
  { plotter }: Workspace,
  isQuiet: boolean,
  add: (overlays: Workspace["plotter"]["overlays"]) => T,
): T {
  plotter.overlays.requirePlot();
  return plotter.quietly(() => add(plotter.overlays), isQuiet);
}

export const oshow = defineCommand({
  name: "oshow",
  summary: "Overlay a spectrum on the plot, on its own x values.",
  args: { dc: bufferOrContainer({ default: 0, help: "What to overlay." }) },
  options: {
    ...lineOptions,
    color: colour({ help: "By default !g.oshowcolor; while that is white, each overlay gets its own." }),
    panel: integer({ min: 0, help: "The panel, counted from 0 at the top; see addpanel." }),
  },
  examples: ["copy, 0, 1 & boxcar, 9 & oshow, 1, color=!blue"],
  run(workspace, { dc, panel, ...line }) {
    workspace.plotter.overlays.addSpectrum(workspace.buffer(dc), {
      ...lookOf(line),
      panel,
      name: typeof dc === "number" ? `buffer ${dc}` : undefined,
    });
    // At the prompt, several overlays on one line make one drawing.
    if (!workspace.console.interactive) workspace.plotter.draw();
  },
});

export const gbtoplot = defineCommand({
  name: "gbtoplot",
  summary: "Overlay a curve on the plot.",
  args: {
    x: reals({ help: "In the units of the plot. Given alone, these are the y values, one for each channel." }),
    y: reals({ optional: true, help: "The y values." }),
  },
  options: { ...curveOptions, chan: toggle({ help: "x is in channels." }) },
  examples: ["gbtoplot, [1000, 3000], [0.1, 0.1], /chan, color=!green"],
  run(workspace, { x, y, chan, idstring, noshow, ...line }, { outputs }) {
    if (y && y.length !== x.length) {
      throw new UserError(`gbtoplot has ${x.length} x values but ${y.length} y values.`, "Give as many of each.");
    }
    const curve = { ...(y ? { x, y } : { y: x }), inChannels: chan, id: idstring, ...lookOf(line) };
    outputs.index = overlay(workspace, noshow, (overlays) => overlays.addCurve(curve));
  },
});

/** Enough for a function to look smooth when it is zoomed into. */
const FUNCTION_POINTS = 8192;

export const oplotfn = defineCommand({
  name: "oplotfn",
  summary: "Overlay a curve that a function computes.",
  details:
    "The function is called once, as fnname(params, minchan, maxchan, chanperpix, count=count), for the whole " +
    "spectrum. It returns a 2 x n array of channel and y, or sets count to 0.",
  args: { fnname: text({ help: "The function's name." }), params: anything({ help: "Its first argument." }) },
  options: curveOptions,
  examples: ["oplotfn, 'my_model', [1.0, 2048.0], color=!green"],
  run(workspace, { fnname, params, idstring, noshow, ...line }, { commands, outputs }) {
    const { nchan } = workspace.plotter.requireShown();
    const routine = commands.find(fnname, "function");
    if (!routine) throw new UserError(`There is no function ${fnname}.`, "Compile or load it first.");
    const given = [params, 0, nchan - 1, Math.min(1, nchan / FUNCTION_POINTS)];
    const values = Object.fromEntries(Object.keys(routine.args ?? {}).map((name, i) => [name, given[i]]));
    const call = { commands, outputs: {} as Record<string, unknown>, extra: { args: [], options: {} } };
    const result = routine.run(workspace, values, call);
    const pairs = call.outputs.count === 0 ? new Float64Array(0) : reals({ help: "" }).coerce(result);
    if (!pairs || pairs.length % 2 !== 0) {
      throw new UserError(`${fnname} did not return pairs of numbers.`, "Return a 2 x n array of channel and y.");
    }
    const [x, y] = [0, 1].map((side) => pairs.filter((_, i) => i % 2 === side));
    const curve = { x, y, inChannels: true, id: idstring, ...lookOf(line) };
    outputs.index = overlay(workspace, noshow, (overlays) => overlays.addCurve(curve));
  },
});

export const annotate = defineCommand({
  name: "annotate",
  summary: "Write text on the plot.",
  args: { x, y: real({ help: "In the units of the plot." }), text: text({ help: "The text; !C starts a new line." }) },
  options: {
    color: colour({ help: "By default !g.annotatecolor." }),
    charsize: real({ default: 1, min: 0.1, max: 20, help: "A multiple of the usual size." }),
    normal: toggle({ help: "x and y are fractions of the plot, from its lower left corner." }),
    noshow,
  },
  examples: ["annotate, 0.05, 0.9, 'first look', /normal"],
  run(workspace, { x, y, text, color, charsize, normal, noshow }) {
    const lines = text.replace(/!c/gi, "\n");
    overlay(workspace, noshow, (overlays) =>
      overlays.addText({ x, y, text: lines, normal, size: charsize, colour: color }),
    );
  },
});

export const setmarker = defineCommand({
  name: "setmarker",
  summary: "Put a plus sign on the plot.",
  args: { x, y: real({ help: "In the units of the plot." }) },
  options: { text: text({ help: "Written beside it; by default its position." }) },
  examples: ["chan & setmarker, 2048, 0.1, text='peak'"],
  run: (workspace, { x, y, text }) => overlay(workspace, false, (overlays) => overlays.addMarker(x, y, text)),
});

export const vline = defineCommand({
  name: "vline",
  summary: "Draw a vertical line on the plot.",
  args: { x },
  options: {
    label: text({ help: "Written beside the line." }),
    ylabel: real({ help: "The label's height; by default near the top." }),
    ynorm: toggle({ help: "ylabel is a fraction of the plot's height." }),
    color: colour({ help: "By default !g.vlinecolor." }),
    idstring,
    noshow,
  },
  examples: ["chan & vline, 2048, label='centre'"],
  run(workspace, { x, label, ylabel, ynorm, color, idstring, noshow }) {
    const line = { x, label, labelY: ylabel, normal: ynorm };
    overlay(workspace, noshow, (overlays) => overlays.addVerticalLines([line], { id: idstring, colour: color }));
  },
});

export const spurshow = defineCommand({
  name: "spurshow",
  summary: "Mark the channels where VEGAS makes spurs.",
  options: { showcenteradc: toggle({ help: "Also mark the central one, which is already interpolated." }) },
  examples: ["spurshow"],
  run({ plotter }, { showcenteradc }) {
    plotter.overlays.markSpurs(showcenteradc);
  },
});

function clearCommand(name: string, what: string, groups: readonly ("oshows" | "oplots" | "annotations" | "marks")[]) {
  return defineCommand({
    name,
    summary: `Remove ${what} from the plot.`,
    options: { noshow },
    examples: [name],
    run({ plotter }, { noshow }) {
      plotter.quietly(() => groups.forEach((group) => plotter.overlays.remove(group)), noshow);
    },
  });
}

export const clearoshows = clearCommand("clearoshows", "the overlaid spectra", ["oshows"]);
export const clearovers = clearCommand("clearovers", "the overlaid spectra and curves", ["oshows", "oplots"]);
export const clearannotations = clearCommand("clearannotations", "the text", ["annotations"]);
export const clearmarks = clearCommand("clearmarks", "the markers", ["marks"]);

export const clearoplots = defineCommand({
  name: "clearoplots",
  summary: "Remove overlaid curves from the plot.",
  options: {
    index: integers({ min: 0, help: "Only the curves with these numbers; later ones move down." }),
    idstring: text({ help: "Only the curves of this name." }),
  },
  examples: ["clearoplots"],
  run({ plotter }, { index, idstring }) {
    // From the last, so that each number means what it did before the call.
    const numbers = index ? [...new Set(index)].sort((a, b) => b - a) : [undefined];
    for (const number of numbers) plotter.overlays.remove("oplots", { id: idstring, index: number });
  },
});

export const clearvlines = defineCommand({
  name: "clearvlines",
  summary: "Remove vertical lines from the plot.",
  options: { idstring: text({ help: "Only the lines of this name." }), noshow },
  examples: ["clearvlines"],
  run({ plotter }, { idstring, noshow }) {
    plotter.quietly(() => plotter.overlays.remove("vlines", { id: idstring }), noshow);
  },
});
