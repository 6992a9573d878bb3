import {
  UserError,
  bufferNumber,
  colour,
  defineCommand,
  fitBaseline,
  integer,
  okOutput as ok,
  reals,
  toggle,
  type Region,
  type Workspace,
} from "../../src/index";
import { markedEnds } from "../parts/cursor-ranges";
import { overplotModel, storeModel } from "../parts/models";
import { MAX_ORDER, modelbuffer } from "../parts/parameters";
import { applyBaseline, storeBaseline, storedBaseline } from "../parts/stored-baseline";
import { regionsFromEnds, storeRegions, storedPairs, typedRegions } from "../parts/stored-regions";

const fitOrder = integer({ min: 0, max: MAX_ORDER, help: "The order to fit; it also sets !g.nfit." });
const keptOrder = integer({ min: 0, help: "Keep the stored terms only through this order." });
const color = colour({ help: "The colour of the curve." });
const FIT_DETAILS =
  "Unweighted least squares in channel number over the finite channels of the regions, or of the whole spectrum if there are none. The fit is kept in !g.polyfit.";

function setRegions({ g, plotter }: Workspace, regions: readonly Region[]): void {
  storeRegions(g, regions);
  if (g.regionboxes) plotter.setLook({});
}

export const nregion = defineCommand({
  name: "nregion",
  summary: "Set the channels that baselines are fitted to.",
  details: "Both ends are included, in either order; regions that overlap are merged. xtochan converts from x units.",
  args: { ranges: reals({ help: "Pairs of channel numbers." }) },
  examples: ["nregion, [100,400,600,900]"],
  run: (workspace, { ranges }) => setRegions(workspace, typedRegions(ranges, workspace.console)),
});

export const setregion = defineCommand({
  name: "setregion",
  summary: "Mark the baseline regions on the plot: left clicks give their edges, and a right click ends.",
  examples: ["show & setregion"],
  run: (workspace) => setRegions(workspace, regionsFromEnds(markedEnds(workspace, "a baseline region"))),
});

export const clearregion = defineCommand({
  name: "clearregion",
  summary: "Forget the baseline regions, so that fits use every channel.",
  examples: ["clearregion"],
  run: (workspace) => setRegions(workspace, []),
});

export const nfit = defineCommand({
  name: "nfit",
  summary: "Set the order of the baseline polynomial.",
  args: { order: integer({ min: -1, max: MAX_ORDER, help: "The order; -1 leaves it unset." }) },
  examples: ["nfit, 3"],
  run({ g }, { order }) {
    g.nfit = order;
  },
});

/** Fits buffer 0, stores the fit and returns its values. */
function fitCurrent(workspace: Workspace, order = workspace.g.nfit): Float64Array {
  const { g, current, console } = workspace;
  if (order < 0) throw new UserError("The baseline's order is not set.", "Set it with nfit, or give nfit=.");
  storeBaseline(workspace, fitBaseline(current, order, storedPairs(g), console));
  return storedBaseline(workspace);
}

export const bshape = defineCommand({
  name: "bshape",
  summary: "Fit a polynomial baseline and overplot it, leaving the data alone.",
  details: FIT_DETAILS,
  options: { nfit: fitOrder, noshow: toggle({ help: "Do not overplot it." }), modelbuffer, color, ok },
  examples: ["bshape, nfit=3"],
  run(workspace, { nfit, noshow, modelbuffer, color }) {
    const values = fitCurrent(workspace, nfit);
    if (noshow) storeModel(workspace, modelbuffer, values);
    else applyBaseline(workspace, values, { modelbuffer, color, noremove: true });
  },
});

export const baseline = defineCommand({
  name: "baseline",
  summary: "Fit a polynomial baseline and subtract it.",
  details: FIT_DETAILS,
  options: { nfit: fitOrder, modelbuffer, ok },
  examples: ["baseline, nfit=3", "baseline, nfit=1, modelbuffer=2"],
  run: (workspace, { nfit, modelbuffer }) => applyBaseline(workspace, fitCurrent(workspace, nfit), { modelbuffer }),
});

export const bsubtract = defineCommand({
  name: "bsubtract",
  summary: "Subtract the stored baseline from buffer 0, without fitting again.",
  options: { nfit: keptOrder, ok },
  examples: ["bshape, nfit=3 & bsubtract"],
  run: (workspace, { nfit }) => applyBaseline(workspace, storedBaseline(workspace, nfit)),
});

export const bshow = defineCommand({
  name: "bshow",
  summary: "Overplot the stored baseline.",
  options: { nfit: keptOrder, color, ok },
  examples: ["bshape, nfit=3, /noshow & bshow, nfit=1"],
  run: (workspace, { nfit, color }) => overplotModel(workspace, "baseline", [storedBaseline(workspace, nfit)], color),
});

export const bmodel = defineCommand({
  name: "bmodel",
  summary: "Put the stored baseline in a buffer, under the header of buffer 0.",
  options: { modelbuffer: bufferNumber({ default: 1, help: "The buffer to overwrite." }), nfit: keptOrder, ok },
  examples: ["bshape, nfit=3 & bmodel, modelbuffer=2"],
  run: (workspace, { modelbuffer, nfit }) => storeModel(workspace, modelbuffer, storedBaseline(workspace, nfit)),
});

export const getbasemodel = defineCommand({
  name: "getbasemodel",
  kind: "function",
  summary: "Return the stored baseline at the channels of buffer 0.",
  options: { nfit: keptOrder, ok },
  examples: ["bshape, nfit=3 & model = getbasemodel()"],
  run: (workspace, { nfit }) => storedBaseline(workspace, nfit),
});
