import {
  UserError,
  bufferNumber,
  colour,
  colourFromIdl,
  defineCommand,
  fitGaussians,
  integer,
  okOutput as ok,
  reals,
  toggle,
} from "../../src/index";
import type { Colour, Workspace } from "../../src/index";
import { buffer, gaussianOutputs, modelbuffer, quiet } from "../parts/parameters";
import { plottedAxis } from "../parts/plotted-axis";
import {
  fitReport,
  fittedComponents,
  guessReport,
  showGaussians,
  storeFit,
  storeGuesses,
  storedGuesses,
} from "../parts/stored-gaussians";
import { regionsFromEnds, storeRegions, storedRegions, typedRegions } from "../parts/stored-regions";

const MAX_GAUSSIANS = 100;
const SET_UP = "n = data_valid(!g.s[0]) & gregion, [0,n-1] & ngauss, 1 & gparamvalues, 0, [0.1, n/2, n/20]";

export const gregion = defineCommand({
  name: "gregion",
  summary: "Set the channels that Gaussians are fitted to.",
  args: { ranges: reals({ help: "Pairs of channel numbers; both ends are included." }) },
  examples: ["gregion, [400,600]"],
  run: ({ g, console }, { ranges }) => storeRegions(g.gauss, typedRegions(ranges, console)),
});

export const ngauss = defineCommand({
  name: "ngauss",
  summary: "Set how many Gaussians to fit.",
  args: { n: integer({ min: 0, max: MAX_GAUSSIANS, help: "The number of components." }) },
  examples: ["ngauss, 2"],
  run({ g }, { n }) {
    g.gauss.ngauss = n;
  },
});

export const gparamvalues = defineCommand({
  name: "gparamvalues",
  summary: "Set the first guess for one Gaussian.",
  args: {
    i: integer({ min: 0, max: MAX_GAUSSIANS - 1, help: "The component, from 0." }),
    values: reals({ help: "[height, centre, FWHM], the last two in channels." }),
  },
  examples: ["gparamvalues, 0, [1.5, 512, 20]"],
  run(workspace, { i, values }) {
    if (values.length !== 3 || !values.every(Number.isFinite)) {
      throw new UserError("gparamvalues: values cannot be used.", "It must be three numbers: [height, centre, FWHM].");
    }
    storeGuesses(workspace, [values], i);
  },
});

export const gmaxiter = defineCommand({
  name: "gmaxiter",
  summary: "Set how many iterations a Gaussian fit may take.",
  args: { n: integer({ min: 0, max: 1e6, help: "The limit; 0 means 500." }) },
  examples: ["gmaxiter, 2000"],
  run({ g }, { n }) {
    g.gauss.maxiter = n;
  },
});

function fitStored(workspace: Workspace, values: { buffer: number; modelbuffer?: number; quiet: boolean }) {
  const { g, console } = workspace;
  const spectrum = workspace.buffer(values.buffer);
  const regions = storedRegions(g.gauss);
  if (regions.length === 0)
    throw new UserError("No channels are set for the Gaussian fit.", "Set them with gregion, or use autogauss.");
  if (g.gauss.ngauss < 1)
    throw new UserError(
      "No Gaussians are set to be fitted.",
      "Set them with ngauss and gparamvalues, or use autogauss.",
    );
  const options = { regions, maxIterations: g.gauss.maxiter > 0 ? g.gauss.maxiter : undefined, reporter: console };
  const results = storeFit(
    workspace,
    fitGaussians(spectrum, storedGuesses(workspace), options),
    values.modelbuffer,
    values.buffer,
  );
  if (values.quiet) return results;
  const axis = plottedAxis(workspace, spectrum);
  console.print(`${guessReport(workspace, axis)}\n\n${fitReport(workspace, axis)}`);
  return results;
}

export const gauss = defineCommand({
  name: "gauss",
  summary: "Fit Gaussians from the first guesses that gparamvalues set.",
  details:
    "Unweighted Levenberg-Marquardt over the finite channels of gregion, with no baseline term. Errors are √(diag (JᵀJ)⁻¹·χ²/(n − 3·ngauss)). A fit that does not converge is an error, and stores nothing.",
  args: gaussianOutputs,
  options: { buffer, modelbuffer, quiet, ok },
  examples: [`${SET_UP} & gauss, fit, fitrms`],
  run(workspace, values, { outputs }) {
    Object.assign(outputs, fitStored(workspace, values));
  },
});

/** Left clicks pair up into regions; middle clicks into the peak of a component and a place at half its height. */
function markGaussians({ plotter }: Workspace, highlight: Colour) {
  const { data } = plotter.requireShown();
  const ends: number[] = [];
  const guesses: number[][] = [];
  let peak: number[] | undefined;
  for (;;) {
    const prompt = `${ends.length % 2 === 0 ? "First" : "Second"} edge of a region to fit`;
    const { button, channel, y } = plotter.cursor({ prompt, middle: peak ? "the half-height point" : "a peak" });
    if (button === "right") return { ends, guesses };
    if (button === "left") {
      ends.push(Math.round(channel));
      plotter.overlays.addVerticalLines([{ channel }], { id: "fitgauss", colour: highlight });
    } else if (peak) {
      guesses.push([...peak, 2 * Math.abs(channel - peak[1])]);
      peak = undefined;
    } else peak = [Number.isNaN(y) ? data[Math.round(channel)] : y, channel];
  }
}

export const fitgauss = defineCommand({
  name: "fitgauss",
  summary: "Fit Gaussians from regions and first guesses that you mark on the plot.",
  details:
    "Left clicks give the edges of the regions. A middle click gives a component's peak, and the next one a place at half its height. A right click fits and shows the result.",
  args: gaussianOutputs,
  options: { modelbuffer, highlightcolor: colour({ help: "The colour that marks the regions." }) },
  examples: ["show & fitgauss, fit, fitrms"],
  run(workspace, { modelbuffer, highlightcolor }, { outputs }) {
    const { g, plotter } = workspace;
    const { ends, guesses } = markGaussians(workspace, highlightcolor ?? colourFromIdl(g.highlightcolor));
    if (ends.length < 2 || guesses.length === 0) {
      throw new UserError(
        "A region and a component must both be marked.",
        "Use two left clicks and two middle clicks.",
      );
    }
    plotter.overlays.remove("vlines", { id: "fitgauss" });
    storeRegions(g.gauss, regionsFromEnds(ends));
    storeGuesses(workspace, guesses);
    g.gauss.ngauss = guesses.length;
    Object.assign(outputs, fitStored(workspace, { buffer: 0, modelbuffer, quiet: false }));
    showGaussians(workspace);
  },
});

export const report_gauss = defineCommand({
  name: "report_gauss",
  summary: "Print the first guesses and the fitted Gaussians in the plot's x unit.",
  options: { fits: toggle({ help: "Only the fit." }), params: toggle({ help: "Only the first guesses." }) },
  examples: ["autogauss, /quiet & velo & report_gauss, /fits"],
  run(workspace, { fits, params }) {
    if (workspace.g.gauss.ngauss < 1)
      throw new UserError("There are no Gaussians.", "Set some with ngauss, or use autogauss.");
    const withFits = fits || (!params && fittedComponents(workspace).length > 0);
    const reports = [...(params || !fits ? [guessReport] : []), ...(withFits ? [fitReport] : [])];
    const [spectrum] = workspace.buffers;
    const axis = spectrum.nchan > 0 ? plottedAxis(workspace, spectrum) : workspace.plotter.axis();
    workspace.console.print(reports.map((report) => report(workspace, axis)).join("\n\n"));
  },
});

export const gshow = defineCommand({
  name: "gshow",
  summary: "Overplot the fitted Gaussians, with their values.",
  options: {
    modelbuffer: bufferNumber({ help: "Draw this buffer as the model, in place of the sum. It is not changed." }),
    parts: toggle({ help: "Draw each component, and not their sum." }),
    color: colour({ help: "The colour of the curves." }),
  },
  examples: ["autogauss, /quiet & gshow, /parts"],
  run(workspace, { modelbuffer, parts, color }) {
    const model = modelbuffer === undefined || parts ? undefined : workspace.buffer(modelbuffer).data;
    showGaussians(workspace, { parts, model, color });
  },
});
