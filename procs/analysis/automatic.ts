import {
  checkRadiometer,
  defineCommand,
  findBaseline,
  findGaussians,
  integer,
  okOutput as ok,
  real,
  toggle,
  withNumberTypes,
} from "../../src/index";
import type { AutoBaseline, Region, Workspace } from "../../src/index";
import { general } from "../parts/columns";
import { gaussianOutputs, modelbuffer, noremove, quiet, ret } from "../parts/parameters";
import { applyBaseline, storeBaseline } from "../parts/stored-baseline";
import { fitReport, showGaussians, storeFit, storeGuesses } from "../parts/stored-gaussians";
import { storeRegions, storedRegions } from "../parts/stored-regions";

const MAX_LISTED = 10;
const threshold = real({ min: 3, help: "How many sigmas make a line; about 5.5 unless given." });

function baselineReport({ plotter, current }: Workspace, { order, regions, lines, edges, rms }: AutoBaseline): string {
  const { toX, unit } = plotter.axis(current);
  const listed = (label: string, ranges: readonly Region[]) => [
    ...ranges.slice(0, MAX_LISTED).map((range) => {
      const ends = range
        .map(toX)
        .sort((a, b) => a - b)
        .map((x) => Number(x.toPrecision(8)));
      return `  ${label} ${range.join(":")}${unit === "Channels" ? "" : ` (${ends.join(" to ")} ${unit})`}`;
    }),
    ...(ranges.length > MAX_LISTED ? [`  and ${ranges.length - MAX_LISTED} more`] : []),
  ];
  const share = regions.reduce((sum, [first, last]) => sum + last - first + 1, 0) / current.nchan;
  return [
    `Baseline of order ${order} over ${Math.round(100 * share)}% of the channels; rms ${general(rms, 0, 4)} ${current.units}`.trim(),
    ...(lines.length > 0 ? listed("Left out as a line: channels", lines) : ["  No line found."]),
    ...listed("Left out as band edge, so not to be trusted: channels", edges),
    `  The same by hand: nregion, [${regions.join(", ")}] & baseline, nfit=${order}`,
  ].join("\n");
}

export const autobaseline = defineCommand({
  name: "autobaseline",
  summary: "Find the line-free regions and the polynomial order, subtract that baseline, and say what was chosen.",
  details:
    "Emission, absorption, spikes and rolled-off band edges are left out. It sets the regions and the order as nregion and nfit do, and stores the fit for bshow and bmodel.",
  options: {
    nfit: integer({ min: 0, max: 30, help: "Use this order, and find only the regions." }),
    maxorder: integer({ min: 0, max: 30, default: 10, help: "The highest order to consider." }),
    threshold,
    noremove,
    modelbuffer,
    quiet,
    ret,
    ok,
  },
  examples: ["autobaseline", "autobaseline, maxorder=3, /noremove"],
  run(workspace, { nfit, maxorder, threshold, noremove, modelbuffer, quiet }, { outputs }) {
    const { g, current, console } = workspace;
    const found = findBaseline(current, { order: nfit, maxOrder: maxorder, threshold });
    found.warnings.forEach((warning) => console.warn(warning));
    if (!quiet) console.print(baselineReport(workspace, found));
    storeRegions(g, found.regions);
    storeBaseline(workspace, found.fit);
    applyBaseline(workspace, found.values, { noremove, modelbuffer });
    const pairs = (ranges: readonly Region[]) =>
      ranges.length > 0 ? ranges.map((range) => Int32Array.from(range)) : -1;
    const { order, regions, lines, rms } = found;
    const summary = { nfit: order, regions: pairs(regions), nlines: lines.length, lines: pairs(lines), rms };
    return (outputs.ret = withNumberTypes(summary, { nfit: "int32", nlines: "int32", lines: "int32" }));
  },
});

/** Those of gregion, or else the span of the baseline regions, beyond which the baseline is only extrapolated. */
function searchRegions({ g }: Workspace): Region[] {
  if (g.gauss.nregion > 0) return storedRegions(g.gauss);
  const flanks = storedRegions(g);
  return flanks.length > 1 ? [[flanks[0][0], flanks[flanks.length - 1][1]]] : [];
}

export const autogauss = defineCommand({
  name: "autogauss",
  summary: "Fit as many Gaussians as the spectrum calls for, with no first guess.",
  details:
    "Take the baseline out first. Components are added for as long as each lowers χ² significantly, within the ranges of gregion or, if none is set, from the first baseline region to the last. The results are stored as by gauss, and also become its first guesses. With no line, fit is -1.",
  args: gaussianOutputs,
  options: {
    maxgauss: integer({ min: 1, max: 30, default: 8, help: "The most components to fit." }),
    threshold,
    full: toggle({ help: "Use every channel, whatever regions are set." }),
    modelbuffer,
    quiet,
    ok,
  },
  examples: ["autobaseline & autogauss", "autogauss, fit, fitrms, maxgauss=1"],
  run(workspace, { maxgauss, threshold, full, modelbuffer, quiet }, { outputs }) {
    const { g, current, plotter, console } = workspace;
    const regions = full ? [] : searchRegions(workspace);
    const found = findGaussians(current, { regions, maxCount: maxgauss, threshold, reporter: console });
    const results = storeFit(workspace, found, modelbuffer);
    storeGuesses(workspace, found.components);
    const isEmpty = found.components.length === 0;
    Object.assign(outputs, isEmpty ? { fit: -1, fitrms: -1 } : results);
    if (!isEmpty && !g.frozen) showGaussians(workspace);
    if (quiet) return;
    const where =
      regions.length > 0 ? `channels ${regions.map((region) => region.join(":")).join(", ")}` : "all channels";
    console.print(
      `${isEmpty ? "No line stands out." : fitReport(workspace, plotter.axis(current))}\nResidual rms ${general(found.rms, 0, 4)} over ${where}.`,
    );
  },
});

const VERDICTS = {
  consistent: "consistent with the radiometer equation",
  noisier: "noisier than it should be; look for interference, ripple or a wrong Tsys",
  quieter: "quieter than it can be; the data were scaled, smoothed or averaged without the header knowing",
};

export const radiometer = defineCommand({
  name: "radiometer",
  summary: "Compare the noise of buffer 0 with (Tsys + continuum)/√(resolution·exposure).",
  details:
    "The noise is the rms of the line-free channels about their baseline, both found as by autobaseline; nothing is changed. A ratio from 0.75 to 1.25 counts as consistent: Hanning or Gaussian smoothing alone lowers it to about 0.83.",
  options: {
    regions: toggle({ help: "Measure in the regions of nregion, about a polynomial of order nfit." }),
    scale: real({ min: 0, help: "The data's unit per kelvin of Tsys, if the history does not tell." }),
    continuum: real({ help: "The continuum that a baseline has already taken out, in the data's unit." }),
    quiet,
    ret,
  },
  examples: ["radiometer"],
  run(workspace, { regions, scale, continuum, quiet }, { outputs }) {
    workspace.requireLineMode("radiometer");
    const { g, current, console } = workspace;
    const chosen = regions ? { regions: storedRegions(g), order: g.nfit < 0 ? undefined : g.nfit } : {};
    const check = checkRadiometer(current, { ...chosen, scale, continuum, reporter: console });
    const [measured, expected] = [check.measured, check.expected].map((rms) =>
      `${general(rms, 0, 4)} ${current.units}`.trim(),
    );
    if (!quiet) {
      console.print(`Measured rms ${measured} over ${check.nchan} channels; expected ${expected}.`);
      console.print(`Ratio ${check.ratio.toFixed(3)}: ${VERDICTS[check.verdict]}.`);
    }
    return (outputs.ret = withNumberTypes({ ...check }, { nchan: "int32" }));
  },
});
