import { UserError, bufferOrContainer, choice, colour, defineCommand, toggle, type Plotter } from "../../src/index";
import { captionOptions, captionsOf, lineOptions, lookOf } from "../parts/plot-looks";

export const show = defineCommand({
  name: "show",
  summary: "Plot a spectrum, even when the plotter is frozen.",
  details: "It replaces the earlier plot and its overlays, and keeps the axis and the zoom. Blanks are not drawn.",
  args: { dc: bufferOrContainer({ default: 0, help: "What to plot." }) },
  options: {
    ...lineOptions,
    color: colour({ help: "By default !g.showcolor." }),
    defaultx: toggle({
      help: "Go back to absolute frequency, with the header's frame and definition and no velocity offset.",
    }),
    smallheader: toggle({ help: "One line of header." }),
    noheader: toggle({ help: "No header." }),
    reshow: toggle({ help: "Do what reshow does, and nothing else. Older scripts use it." }),
    ...captionOptions,
  },
  examples: ["show", "show, 0, color=!blue, /smallheader"],
  run(workspace, { dc, defaultx, smallheader, noheader, reshow, ...values }) {
    const { plotter } = workspace;
    if (reshow) return plotter.draw();
    const spectrum = workspace.buffer(dc);
    if (defaultx) plotter.resetAxis();
    plotter.follow(spectrum, { ...lookOf(values), header: noheader ? "none" : smallheader ? "small" : "full" });
    plotter.setCaptions(captionsOf(values));
    plotter.draw();
  },
});

export const reshow = defineCommand({
  name: "reshow",
  summary: "Draw again what the plotter holds, with its overlays.",
  examples: ["reshow"],
  run: ({ plotter }) => plotter.draw(),
});

export const clear = defineCommand({
  name: "clear",
  summary: "Empty the plotter.",
  details: "Until a spectrum is shown again, ranges are taken as channels.",
  examples: ["clear"],
  run: ({ plotter }) => plotter.clear(),
});

export const freeze = defineCommand({
  name: "freeze",
  summary: "Stop plotting buffer 0 each time it changes.",
  details: "Measurements go on using the axis of the spectrum last shown. This holds in a batch run too.",
  examples: ["freeze"],
  run({ g }) {
    g.frozen = 1;
  },
});

export const unfreeze = defineCommand({
  name: "unfreeze",
  summary: "Plot buffer 0 again each time it changes, from the next change on.",
  examples: ["unfreeze"],
  run({ g }) {
    g.frozen = 0;
  },
});

function switchCommand(
  name: string,
  summary: string,
  isOn: (plotter: Plotter) => boolean,
  set: (plotter: Plotter, on: boolean) => void,
) {
  return defineCommand({
    name,
    summary,
    options: { on: toggle({ help: "Turn it on." }), off: toggle({ help: "Turn it off." }) },
    examples: [name, `${name}, /off`],
    run({ plotter }, { on, off }) {
      if (on && off) throw new UserError(`${name} cannot take both /on and /off.`, "Give one, or neither to switch.");
      set(plotter, on || (!off && !isOn(plotter)));
    },
  });
}

export const histogram = switchCommand(
  "histogram",
  "Switch between steps and a plain line.",
  (plotter) => plotter.state.style === "histogram",
  (plotter, on) => plotter.setLook({ style: on ? "histogram" : "line" }),
);

export const zline = switchCommand(
  "zline",
  "Switch the line at y = 0 on or off.",
  (plotter) => plotter.state.zeroLine,
  (plotter, zeroLine) => plotter.setLook({ zeroLine }),
);

export const crosshair = switchCommand(
  "crosshair",
  "Switch the crosshair of the plotter page on or off.",
  (plotter) => plotter.state.crosshair,
  (plotter, crosshair) => plotter.quietly(() => plotter.setLook({ crosshair })),
);

export const toggleovers = switchCommand(
  "toggleovers",
  "Hide or show the overlaid spectra and curves.",
  (plotter) => plotter.state.overlaysVisible,
  (plotter, overlaysVisible) => plotter.setLook({ overlaysVisible }),
);

export const showregion = defineCommand({
  name: "showregion",
  summary: "Mark the baseline regions on this and later plots.",
  options: { off: toggle({ help: "Stop marking them." }) },
  examples: ["showregion", "showregion, /off"],
  run({ g, plotter }, { off }) {
    g.regionboxes = off ? 0 : 1;
    plotter.setLook({});
  },
});

export const plotstyle = defineCommand({
  name: "plotstyle",
  summary: "Draw spectra as a line, as steps, as points, or as connected points.",
  args: { style: choice(["line", "histogram", "points", "connected"], { help: "The style." }) },
  examples: ["plotstyle, 'points'", "plotstyle, 'line'"],
  run: ({ plotter }, { style }) => plotter.setLook({ style }),
});
