import {
  UserError,
  defineCommand,
  evaluateBaseline,
  fitBaseline,
  fitOrthogonal,
  integer,
  output,
  reals,
  seriesCoefficients,
} from "../../src/index";
import { MAX_ORDER, dc } from "../parts/parameters";
import { leadingRegions } from "../parts/stored-regions";

const nfit = integer({ min: 0, max: MAX_ORDER, help: "The order." });
const rms = output({ help: "The rms of the residuals through each order." });
const REGIONS_HELP = "Pairs of channel numbers, such as !g.regions.";
const NREGION_HELP = "How many of the pairs to use; 0 means every channel.";

export const ortho_fit = defineCommand({
  name: "ortho_fit",
  kind: "function",
  summary: "Fit orthogonal polynomials to points, and return the [4, nfit+1] array that ortho_poly evaluates.",
  details: "Unweighted least squares in double precision. Points with a blank are left out.",
  args: {
    x: reals({ help: "The positions." }),
    y: reals({ help: "The values there." }),
    nfit,
    cfit: output({ help: "The coefficients of 1, x, x², …, which lose accuracy at high order." }),
    rms,
  },
  examples: ["polyfit = ortho_fit([0,1,2,3], [1,2,5,10], 2, cfit, rms)"],
  run(_, { x, y, nfit }, { outputs }) {
    if (x.length !== y.length)
      throw new UserError(`x has ${x.length} values and y ${y.length}.`, "Give as many of each.");
    const fit = fitOrthogonal({ x, y }, nfit);
    outputs.cfit = seriesCoefficients(fit.terms, "polynomial");
    outputs.rms = fit.rms;
    return fit.terms;
  },
});

export const ortho_poly = defineCommand({
  name: "ortho_poly",
  kind: "function",
  summary: "Evaluate the polynomial that ortho_fit returned.",
  args: { x: reals({ help: "The positions." }), polyfit: reals({ help: "The result of ortho_fit, or !g.polyfit." }) },
  examples: ["print, ortho_poly([4,5], ortho_fit([0,1,2,3], [1,2,5,10], 2))"],
  run(_, { x, polyfit }) {
    if (polyfit.length === 0 || polyfit.length % 4 !== 0) {
      throw new UserError(
        `polyfit cannot have ${polyfit.length} values.`,
        "It must be [4, nfit+1], as ortho_fit returns it.",
      );
    }
    return evaluateBaseline(
      Array.from({ length: polyfit.length / 4 }, (_, m) => polyfit.subarray(4 * m, 4 * m + 4)),
      x,
    );
  },
});

export const dcbaseline = defineCommand({
  name: "dcbaseline",
  kind: "function",
  summary: "Fit a polynomial baseline to a container, leaving it and !g alone, and return 1.",
  args: {
    dc,
    nfit,
    regions: reals({ help: REGIONS_HELP }),
    nregion: integer({ min: 0, help: NREGION_HELP }),
    polyfit: output({ help: "The fit, for ortho_poly." }),
    polyrms: rms,
  },
  returns: "int16",
  examples: ["ok = dcbaseline(!g.s[0], 2, [100,400,600,900], 2, polyfit, polyrms)"],
  run(workspace, { dc, nfit, regions, nregion }, { outputs }) {
    const fit = fitBaseline(workspace.buffer(dc), nfit, leadingRegions(regions, nregion), workspace.console);
    outputs.polyfit = fit.terms;
    outputs.polyrms = fit.rms;
    return 1;
  },
});

export const get_chans = defineCommand({
  name: "get_chans",
  kind: "function",
  summary: "Return the channel numbers of a container that lie in some regions, or -1 if none does.",
  details: "The regions are taken in the order given. Overlaps are listed twice, and a reversed pair is skipped.",
  args: {
    dc,
    nregion: integer({ min: 0, default: 0, help: NREGION_HELP }),
    regions: reals({ optional: true, help: REGIONS_HELP }),
  },
  returns: "int32",
  examples: ["print, get_chans(!g.s[0], 2, [0,2,7,8])"],
  run(_, { dc: { nchan }, nregion, regions = new Float64Array(0) }) {
    const channels: number[] = [];
    for (const [first, last] of nregion === 0 ? [[0, nchan]] : leadingRegions(regions, nregion)) {
      for (let channel = Math.max(first, 0); channel <= Math.min(last, nchan - 1); channel++) channels.push(channel);
    }
    return channels.length > 0 ? new Int32Array(channels) : -1;
  },
});
