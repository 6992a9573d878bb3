import {
  UserError,
  channelRange,
  defineCommand,
  integer,
  measureProfile,
  output,
  real,
  reals,
  spectralAxis,
} from "../../src/index";
import type { ProfileMeasurement, Workspace } from "../../src/index";
import { chosenRange, markedChannel, rangeOptions } from "../parts/cursor-ranges";
import { quiet } from "../parts/parameters";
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

function report({ console }: Workspace, measured: ProfileMeasurement, isQuiet: boolean): Float64Array {
  const { area, width, velocity, areaError, widthError, velocityError } = measured;
  const numbers = [area, width, velocity, areaError, widthError, velocityError];
  const title = "Area, Width, Velocity (followed by errors in same order) =".padStart(60);
  if (!isQuiet) console.print(title + numbers.map((value) => ` ${value.toFixed(2)}`.padStart(8)).join(""));
  return new Float64Array(numbers);
}

export const gmeasure = defineCommand({
  name: "gmeasure",
  summary: "Measure the area, width and velocity of the plotted galaxy profile, in km/s.",
  details:
    "An edge needs 3 channels in a row past the level. The area's error is given for fract 0.5 and 0.2 only, and the other errors in mode 4 only.",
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
    // Under setabsrel the offset belongs to the plot's own axis, so velocities count from it only if that is one.
    const relative = plotter.state.axis.relative && plotter.kind === "velocity" && spectrum === plotter.shown;
    const axis = spectralAxis(spectrum, { ...plotter.choices(spectrum), unit: "km/s", relative });
    if (axis.warning) console.warn(axis.warning);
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
