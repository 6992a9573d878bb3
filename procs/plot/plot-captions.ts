import { UserError, bufferOrContainer, choice, defineCommand, real, reals, text, texts, toggle } from "../../src/index";
import { captionOptions, captionsOf, lineOptions, lookOf } from "../parts/plot-looks";

export const setlabels = defineCommand({
  name: "setlabels",
  summary: "Give the plot a title, and labels for its axes.",
  details:
    "What stands between dollar signs is TeX. They last until the next spectrum is shown, and xtitle until the axis changes.",
  options: captionOptions,
  examples: ["setlabels, title='NGC 2415', ytitle='$T_A$ (K)'"],
  run({ plotter }, values) {
    plotter.overlays.requirePlot();
    plotter.setCaptions(captionsOf(values));
  },
});

export const setlegend = defineCommand({
  name: "setlegend",
  summary: "Name the spectra in the legend, and place it.",
  details: "By default a saved figure has the legend in a corner that is free, or else above the frame.",
  args: {
    labels: texts({
      optional: true,
      help: "One for each spectrum, in the order in which they were added; '' leaves one out.",
    }),
  },
  options: {
    position: choice(["top-left", "top-right", "bottom-left", "bottom-right", "above", "none"], {
      help: "Where it stands.",
    }),
  },
  examples: ["oshow, 0 & setlegend, ['XX', 'YY'], position='top-left'"],
  run({ plotter }, { labels, position }) {
    plotter.overlays.requirePlot();
    plotter.setCaptions({ labels, legend: position });
  },
});

export const topaxis = defineCommand({
  name: "topaxis",
  summary: "Add a second x axis along the top of this and later spectra.",
  details: "It has the frame and velocity definition of the lower axis.",
  args: { unit: choice(["Channels", "Hz", "kHz", "MHz", "GHz", "m/s", "km/s"], { optional: true, help: "Its unit." }) },
  options: {
    title: text({ help: "Its label, until the next spectrum is shown." }),
    off: toggle({ help: "Remove it." }),
  },
  examples: ["velo & topaxis, 'MHz'", "topaxis, /off"],
  run({ plotter }, { unit, title, off }) {
    if (off === (unit !== undefined))
      throw new UserError("topaxis needs a unit, or else /off.", "Write topaxis, 'MHz'.");
    plotter.removeTopAxis();
    if (unit) plotter.setCaptions({ topUnit: unit, topLabel: title });
  },
});

export const addpanel = defineCommand({
  name: "addpanel",
  summary: "Plot a spectrum in a panel of its own, below the others.",
  details: "The panels share the x axis. oshow with panel= adds to one, and clearoshows removes them.",
  args: { dc: bufferOrContainer({ default: 0, help: "What to plot." }) },
  options: {
    ...lineOptions,
    ytitle: text({ help: "The label of its y axis." }),
    yrange: reals({ help: "The bottom and top of its y axis; by default it fits the data." }),
    height: real({ min: 0.1, max: 10, help: "Its height, as a multiple of the first panel's; 1 by default." }),
  },
  examples: ["copy, 0, 1 & boxcar, 9 & addpanel, 1, label='unsmoothed', height=0.5"],
  run(workspace, { dc, ytitle, yrange, height, ...line }) {
    if (yrange && yrange.length !== 2) throw new UserError("yrange must hold two numbers.", "Write yrange=[from, to].");
    const yRange = yrange && ([yrange[0], yrange[1]] as const);
    workspace.plotter.overlays.addPanel(workspace.buffer(dc), { ...lookOf(line), ylabel: ytitle, yRange, height });
    if (!workspace.console.interactive) workspace.plotter.draw();
  },
});
