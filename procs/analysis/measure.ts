import {
  appendIntervalStatistics,
  defineCommand,
  filePath,
  integer,
  intervalStatistics,
  normalness,
  rangeMoments,
  rangeStatistics,
  rollRatios,
  signalRatio,
  signalToNoise,
} from "../../src/index";
import { general, headedRow, sideBySide } from "../parts/columns";
import { RANGE_DETAILS, chosenRange, rangeArguments, rangeOptions } from "../parts/cursor-ranges";
import { quiet, ret } from "../parts/parameters";
import { plottedAxis } from "../parts/plotted-axis";

const options = { ...rangeOptions, quiet, ret };

/** GBTIDL's columns of five significant digits. */
function realColumns(cells: Record<string, number>, digits = 5) {
  const texts = Object.entries(cells).map(([name, value]) => [name, general(value, 0, digits)]);
  return headedRow(digits + 7, Object.fromEntries(texts));
}

function channelColumns({ nchan, bchan, echan }: { nchan: number; bchan: number; echan: number }) {
  return headedRow(9, { Chans: nchan, bchan, echan });
}

export const stats = defineCommand({
  name: "stats",
  summary: "Print statistics of a range of buffer 0.",
  details: `RMS is the standard deviation about the mean, over n − 1. Area is the sum times the width of the first channel. ${RANGE_DETAILS}`,
  args: rangeArguments,
  options,
  examples: ["stats, /full", "stats, 100, 400, /chan, ret=noise & print, noise.rms"],
  run(workspace, values, { outputs }) {
    workspace.requireLineMode("stats");
    const { current, plotter, console } = workspace;
    // Scripts take the noise over channels under freeze, and then x does not matter.
    const axis = values.quiet && (values.chan || values.full) ? plotter.axis() : plottedAxis(workspace, current);
    const result = (outputs.ret = rangeStatistics(current, chosenRange(workspace, current, axis, values), axis));
    if (values.quiet) return result;
    const { bchan, echan, xmin, xmax, min, max, mean, median, rms, variance, area } = result;
    if (bchan === echan) console.print(`Channel ${bchan}: ${general(mean, 0, 5)}`);
    else {
      const spread = realColumns({ Mean: mean, Median: median, RMS: rms, Variance: variance, Area: area });
      console.print(sideBySide(channelColumns(result), realColumns({ Xmin: xmin, Xmax: xmax, Ymin: min, Ymax: max })));
      console.print(`\n${spread.map((line) => " ".repeat(15) + line).join("\n")}`);
    }
    return result;
  },
});

export const gmoment = defineCommand({
  name: "gmoment",
  summary: "Print the zeroth, first and second moments of a range of buffer 0.",
  details: `With d the width of each channel: M0 = Σ y·d, M1 = Σ y·x·d/M0 and M2 = √(Σ y·d·(x − M1)²/M0). ${RANGE_DETAILS}`,
  args: rangeArguments,
  options,
  examples: ["velo & gmoment, /full"],
  run(workspace, values, { outputs }) {
    const { current, console } = workspace;
    const axis = plottedAxis(workspace, current);
    const result = (outputs.ret = rangeMoments(current, chosenRange(workspace, current, axis, values), axis));
    if (values.quiet) return result;
    if (Number.isNaN(result.moments[2]))
      console.warn(
        "Values of both signs swamp the line, so the first and second moments mean nothing. Narrow the range.",
      );
    const [Zeroth, First, Second] = result.moment_units.map((unit, k) => `${general(result.moments[k], 0, 5)} ${unit}`);
    console.print(sideBySide(channelColumns(result), realColumns({ Xmin: result.xmin, Xmax: result.xmax }, 7)));
    console.print(`\n${headedRow(24, { Zeroth, First, Second }).join("\n")}`);
    return result;
  },
});

export const intervalstats = defineCommand({
  name: "intervalstats",
  summary: "Print the peak, area and centroid of a range of buffer 0, and append them to a file on request.",
  details: `The centroid is the x that halves the area. ${RANGE_DETAILS}`,
  args: rangeArguments,
  options: { ...options, file: filePath({ help: "A table to add the results to, as one line." }) },
  examples: ["velo & intervalstats, /full", "intervalstats, 100, 900, /chan, file='lines.txt'"],
  run(workspace, values, { outputs }) {
    const { current, plotter, console } = workspace;
    const axis = plotter.shown ? plotter.axis(current) : plottedAxis(workspace, current);
    const result = (outputs.ret = intervalStatistics(current, chosenRange(workspace, current, axis, values), axis));
    if (values.file !== undefined) appendIntervalStatistics(values.file, result);
    if (values.quiet) return result;
    const { scan, start, stop, vpeak, centroid, peak, area, min, rms, unit } = result;
    const places = realColumns({ Start: start, Stop: stop, "At peak": vpeak, Centroid: centroid }, 8);
    console.print(sideBySide(headedRow(7, { Scan: scan }), places, headedRow(10, { Unit: unit })));
    console.print(
      `\n${sideBySide(headedRow(7, { "": "" }), realColumns({ Peak: peak, Area: area, Minimum: min, RMS: rms }, 8))}`,
    );
    return result;
  },
});

export const quality = defineCommand({
  name: "quality",
  summary: "Print whether a range of buffer 0 is pure noise: its snr, sratio, normalness and roll.",
  details:
    "With σ the noise from differences between neighbours, snr is (max − mean)/σ, snr_absorption (mean − min)/σ and " +
    "snr_flux Σy/(σ√n). sratio is Σy/Σ|y|. normalness is the p-value of the Anderson–Darling test, above 0.05 for " +
    `Gaussian noise. roll is the rms over σ, 1 for white noise. ${RANGE_DETAILS}`,
  args: rangeArguments,
  options: { ...options, rollmax: integer({ min: 1, default: 1, help: "Give roll for each lag up to this." }) },
  examples: ["quality, /full", "quality, 100, 900, /chan, rollmax=2, ret=q & print, q.normalness"],
  run(workspace, values, { outputs }) {
    const { current, plotter, console } = workspace;
    const axis = values.chan || values.full ? plotter.axis() : plottedAxis(workspace, current);
    const [bchan, echan] = chosenRange(workspace, current, axis, values);
    const data = current.data.subarray(bchan, echan + 1);
    const measures = {
      snr: signalToNoise(data),
      snr_absorption: signalToNoise(data, { peak: false }),
      snr_flux: signalToNoise(data, { flux: true }),
      sratio: signalRatio(data),
      normalness: normalness(data),
    };
    const roll = rollRatios(data, values.rollmax);
    const rows = Object.entries({ ...measures, roll }).map(([name, value]) => {
      const numbers = typeof value === "number" ? [value] : [...value];
      return name.padEnd(15) + numbers.map((number) => general(number, 11, 4)).join("");
    });
    if (!values.quiet) console.print(rows.join("\n"));
    return (outputs.ret = { ...measures, roll });
  },
});
