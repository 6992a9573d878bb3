import { defineCommand, flagOptions, integer, servePlotterPage, reals, showWaterfall, toggle } from "../../src/index";
import { instanceOptions } from "../parts/records";

export const plotter = defineCommand({
  name: "plotter",
  summary: "Open the live plotter page in a browser.",
  details:
    "While a browser shows the page, plots go there instead of to the terminal, and the mouse answers the commands " +
    "that want the cursor. It is served on this machine only, behind the secret in the printed address.",
  options: {
    port: integer({ min: 1, max: 65535, help: "A fixed port, for a standing ssh tunnel; any free one by default." }),
    nobrowser: toggle({ help: "Only print the address." }),
    wait: toggle({ help: "Wait until a browser shows the page." }),
    close: toggle({ help: "Stop serving the page." }),
  },
  examples: ["plotter", "plotter, port=8642, /nobrowser", "plotter, /close"],
  run: (workspace, options, { commands }) => servePlotterPage(workspace, commands, options),
});

export const waterfall = defineCommand({
  name: "waterfall",
  summary: "Plot a scan as an image of time against frequency.",
  details:
    "Each row is an integration, its cal states averaged. Counts show as their percentage above the bandpass, which is " +
    "the median over time, smoothed by a running median of 1/32 of the band. Flagged data are blank. " +
    "In the plotter page, dragging a box flags it.",
  args: { scan: integer({ optional: true, help: "The scan number." }) },
  options: {
    ifnum: integer({ min: 0, help: "The IF; by default the first." }),
    plnum: integer({ min: 0, help: "The polarization; by default the first." }),
    fdnum: integer({ min: 0, help: "The feed; by default the first." }),
    sig_state: integer({ min: 0, max: 1, help: "1 for the signal phase, the default, or 0 for the reference." }),
    bchan: integer({ min: 0, help: "The first channel." }),
    echan: integer({ min: 0, help: "The last channel." }),
    raw: toggle({ help: "Show the counts themselves." }),
    zrange: reals({ help: "The two ends of the colour bar." }),
    ...instanceOptions,
    ...flagOptions,
  },
  examples: ["waterfall, 152", "waterfall, 152, plnum=1, bchan=3000, echan=3200, /skipflag"],
  run: (workspace, request) => showWaterfall(workspace, request),
});
