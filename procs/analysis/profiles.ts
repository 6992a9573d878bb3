import {
  UserError,
  channelRange,
  curveOfGrowth,
  defineCommand,
  integer,
  measureProfile,
  output,
  real,
  reals,
  spectralAxis,
  withNumberTypes,
} from "../../src/index";
import type { CurveOfGrowth, ProfileMeasurement, SpectralAxis, Spectrum, Workspace } from "../../src/index";
import { RANGE_DETAILS, chosenRange, markedChannel, rangeArguments, rangeOptions } from "../parts/cursor-ranges";
import { quiet, ret } from "../parts/parameters";
import { plottedAxis, plottedSpectrum } from "../parts/plotted-axis";

const mode = integer({
  min: 1,
  max: 4,
  help: "The edges lie at fract of: 1 the mean; 2 the peak less the rms; 3 each horn less the rms; 4 the same, on lines fitted to the flanks.",
});
const fract = real({ min: 0, help: "The fraction that sets the level of the edges, such as 0.5 or 0.2." });
const rms = real({ min: 0, help: "The noise; unless given, the standard deviation of the range, line included." });

function hornChannels(workspace: Workspace, mode: number, [left, right]: (number | undefined)[]): number[] | undefined {
  if (mode < 3) return undefined;
  if ((left === undefined || right === undefined) && !workspace.plotter.hasCursor) {
    throw new UserError(
      `Mode ${mode} needs the two horns, and there is no cursor to mark them.`,
      "Give lefthorn= and righthorn=.",
    );
  }
  return [left ?? markedChannel(workspace, "The left horn"), right ?? markedChannel(workspace, "The right horn")];
}

/** GBTIDL returns an error of 0 where it computes none. A small one must not look like that. */
function errorText(error: number): string {
  if (error === 0) return "none";
  return error < 0.005 ? error.toExponential(0) : error.toFixed(2);
}

function report({ console }: Workspace, measured: ProfileMeasurement, isQuiet: boolean): Float64Array {
  const { area, width, velocity, areaError, widthError, velocityError } = measured;
  const numbers = [area, width, velocity, areaError, widthError, velocityError];
  const title = "Area, Width, Velocity (followed by errors in same order) =".padStart(60);
  const texts = numbers.map((value, i) => (i < 3 ? value.toFixed(2) : errorText(value)));
  if (!isQuiet) console.print(title + texts.map((text) => ` ${text}`.padStart(8)).join(""));
  return new Float64Array(numbers);
}

function velocityAxis({ plotter, console }: Workspace, spectrum: Spectrum): SpectralAxis {
  // Under setabsrel the offset belongs to the plot's own axis, so velocities count from it only if that is one.
  const relative = plotter.state.axis.relative && plotter.kind === "velocity" && spectrum === plotter.shown;
  const axis = spectralAxis(spectrum, { ...plotter.choices(spectrum), unit: "km/s", relative });
  if (axis.warning) console.warn(axis.warning);
  return axis;
}

export const gmeasure = defineCommand({
  name: "gmeasure",
  summary: "Measure the area, width and velocity of the plotted galaxy profile, in km/s.",
  details:
    "An edge needs 3 channels in a row past the level. The area's error is given for fract 0.5 and 0.2 only, and the other errors in mode 4 only. An error that is not computed is printed as none, and returned as 0. cog gives errors for all three.",
  args: { mode, fract },
  options: {
    brange: real({ help: "One end of the range, in the plot's x unit." }),
    erange: real({ help: "The other end." }),
    rms,
    lefthorn: real({ help: "Where one horn is, in the plot's x unit; marked on the plot unless given." }),
    righthorn: real({ help: "Where the other is." }),
    chan: rangeOptions.chan,
    quiet,
    ret: output({ fallback: new Float64Array(6), help: "Area, width, velocity and their errors; zeros on failure." }),
  },
  examples: ["gmeasure, 2, 0.5, rms=0.01, ret=w50"],
  run(workspace, { mode, fract, rms, chan, ...values }, { outputs }) {
    workspace.requireLineMode("gmeasure");
    const { plotter, console } = workspace;
    const spectrum = plottedSpectrum(workspace);
    const places = chan ? plotter.axis() : plottedAxis(workspace, spectrum);
    const range = chosenRange(workspace, spectrum, places, { x1: values.brange, x2: values.erange, chan });
    const toChannel = (x?: number) => (x === undefined || chan ? x : places.toChannel(x));
    const horns = hornChannels(workspace, mode, [values.lefthorn, values.righthorn].map(toChannel));
    const axis = velocityAxis(workspace, spectrum);
    const measured = measureProfile(
      spectrum.data,
      axis.values(spectrum.nchan),
      range,
      { mode, fract, rms, horns },
      console,
    );
    outputs.ret = report(workspace, measured, values.quiet);
    return measured;
  },
});

export const awv = defineCommand({
  name: "awv",
  kind: "function",
  summary: "Do what gmeasure does on plain arrays, and return area, width, velocity and their errors.",
  args: {
    y: reals({ help: "The data." }),
    v: reals({ help: "The velocity of each channel." }),
    bchan: real({ help: "The first channel to use." }),
    echan: real({ help: "The last channel to use." }),
    mode,
    fract,
  },
  options: {
    lefthorn: real({ help: "The channel of one horn." }),
    righthorn: real({ help: "The channel of the other." }),
    rms,
    quiet,
  },
  examples: ["print, awv([0,0,2,2,2,0,0], [10,20,30,40,50,60,70], 0, 6, 2, 0.5, rms=0, /quiet)"],
  run(workspace, { y, v, bchan, echan, mode, fract, rms, ...values }) {
    if (y.length !== v.length)
      throw new UserError(`y has ${y.length} values and v ${v.length}.`, "Give as many of each.");
    const horns = hornChannels(workspace, mode, [values.lefthorn, values.righthorn]);
    const range = channelRange(bchan, echan, y.length);
    return report(workspace, measureProfile(y, v, range, { mode, fract, rms, horns }, workspace.console), values.quiet);
  },
});

/** The error to two digits, and the value to the same place. */
function withError(value: number, error: number): string {
  if (!(error > 0)) return String(Number(value.toPrecision(6)));
  const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(error)), 0), 12);
  return `${value.toFixed(decimals)} +/- ${error.toFixed(decimals)}`;
}

function growthReport(line: CurveOfGrowth, units: string, { frame, veldef }: SpectralAxis): string {
  const unit = /^T(a\*?|mb)$/.test(units) ? "K" : units;
  const areaUnit = `${unit} km/s${unit === units ? "" : ` (${units})`}`.trim();
  const rows = [
    ["Flux", `${withError(line.flux, line.flux_std)} ${areaUnit}`],
    ["  blue side", withError(line.flux_b, line.flux_b_std)],
    ["  red side", withError(line.flux_r, line.flux_r_std)],
    ["Centre", `${withError(line.vel, line.vel_std)} km/s (${frame}, ${veldef})`],
    ...line.width_frac.map((fraction, i) => [
      `Width at ${Number((100 * fraction).toPrecision(4))}%`,
      `${withError(line.width[i], line.width_std[i])} km/s`,
    ]),
    ["Flux asymmetry", withError(line.A_F, line.A_F_std)],
    ["Shape asymmetry", withError(line.A_C, line.A_C_std)],
    ["Concentration", withError(line.C_V, line.C_V_std)],
    ["Noise", `${line.rms.toPrecision(3)} ${unit} in each channel`],
  ];
  return rows.map(([name, text]) => name.padEnd(17) + text).join("\n");
}

export const cog = defineCommand({
  name: "cog",
  summary: "Measure the flux, centre, widths and asymmetry of a line in buffer 0 by its curve of growth, with errors.",
  details:
    "Take the baseline out first, and choose a range with some empty channels on both sides. The flux is summed " +
    "outwards from the centre until it stops growing (Yu, Ho and Wang 2020). Errors are the scatter of 300 trials " +
    `with noise added; they leave out the baseline and the flux scale. ${RANGE_DETAILS}`,
  args: rangeArguments,
  options: {
    ...rangeOptions,
    vc: real({ help: "The line's centre in km/s. By default the intensity-weighted mean." }),
    width_frac: reals({ help: "The fractions of the flux for the widths. By default 0.25, 0.65, 0.75, 0.85, 0.95." }),
    flat_tol: real({ min: 0, help: "A step below this many standard deviations of all steps is flat; 0.1." }),
    rms: real({ min: 0, help: "The noise of one channel. By default it is measured beside the line." }),
    quiet,
    ret,
  },
  examples: ["velo & cog, 3400, 4200", "cog, 3400, 4200, width_frac=[0.5, 0.9], ret=line & print, line.flux"],
  run(workspace, { vc, width_frac, flat_tol, rms, ...values }, { outputs }) {
    workspace.requireLineMode("cog");
    const { current, plotter, console } = workspace;
    const places = values.chan || values.full ? plotter.axis() : plottedAxis(workspace, current);
    const [bchan, echan] = chosenRange(workspace, current, places, values);
    const axis = velocityAxis(workspace, current);
    const options = { vc, width_frac: width_frac && [...width_frac], flat_tol, rms, bchan, echan, reporter: console };
    const line = curveOfGrowth(current.data, axis.values(current.nchan), options);
    if (!values.quiet) console.print(growthReport(line, current.units.trim(), axis));
    const lists = {
      width_frac: Float64Array.from(line.width_frac),
      width: Float64Array.from(line.width),
      width_std: Float64Array.from(line.width_std),
    };
    return (outputs.ret = withNumberTypes({ ...line, ...lists }, { bchan: "int32", echan: "int32" }));
  },
});
