import {
  FRAMES,
  VELOCITY_DEFINITIONS,
  choice,
  container,
  defineCommand,
  integer,
  output,
  spectralAxis,
  text,
  toggle,
  withNumberTypes,
  type Plotter,
  type Spectrum,
  type Workspace,
} from "../../src/index";
import { convert, values } from "../analysis/axes";

const dc = container({ help: "Whose axis to use; by default the shown spectrum's, or else buffer 0's." });

/** The plot's axis, or for another `type` one in its frame and definition, in channels, Hz or m/s. */
function axisFor(workspace: Workspace, given: Spectrum | undefined, type?: number) {
  const { plotter } = workspace;
  const spectrum = given ? workspace.buffer(given) : (plotter.shown ?? workspace.current);
  if (type === undefined || spectrum.isContinuum || type === workspace.g.plotter_axis_type)
    return plotter.axis(spectrum);
  const axis = spectralAxis(spectrum, {
    ...plotter.choices(spectrum),
    unit: (["Channels", "Hz", "m/s"] as const)[type],
  });
  if (axis.warning) workspace.console.warn(axis.warning);
  return axis;
}

export const chantox = defineCommand({
  name: "chantox",
  kind: "function",
  summary: "Convert channels to x values of the plot.",
  args: { chans: values("Channel numbers, from 0; fractions are allowed.") },
  options: {
    type: integer({
      min: 0,
      max: 2,
      help: "0 channels, 1 frequency, 2 velocity; in Hz or m/s unless the plot shows it.",
    }),
    dc,
  },
  examples: ["print, chantox([100, 200])"],
  run: (workspace, { chans, type, dc }) => convert(chans, axisFor(workspace, dc, type).toX),
});

export const xtochan = defineCommand({
  name: "xtochan",
  kind: "function",
  summary: "Convert x values of the plot to fractional channels.",
  args: { xvalues: values("In the units of the plot.") },
  options: { dc },
  examples: ["print, xtochan(getxrange())"],
  run: (workspace, { xvalues, dc }) => convert(xvalues, axisFor(workspace, dc).toChannel),
});

function arrayQuery(
  name: string,
  axis: string,
  read: (plotter: Plotter, shown: Spectrum) => Float32Array | Float64Array,
) {
  return defineCommand({
    name,
    kind: "function",
    summary: `The ${axis} values of the shown spectrum, one for each channel; -1 if none is shown.`,
    options: { count: output({ type: "int32", help: "How many there are." }) },
    examples: [`${axis} = ${name}(count=n)`],
    run({ plotter }, _, { outputs }) {
      outputs.count = plotter.shown?.nchan ?? 0;
      return plotter.shown ? read(plotter, plotter.shown) : -1;
    },
  });
}

export const getxarray = arrayQuery("getxarray", "x", (plotter, shown) => plotter.axis().values(shown.nchan));
export const getyarray = arrayQuery("getyarray", "y", (_, shown) => shown.data.slice());

function rangeQuery(name: string, axis: "x" | "y") {
  return defineCommand({
    name,
    kind: "function",
    summary: `The two ends of the plot's ${axis} axis.`,
    options: { empty: output({ type: "int16", help: "1 if no spectrum is shown; the range is then [0, 0]." }) },
    examples: [`print, ${name}()`],
    run({ plotter }, _, { outputs }) {
      outputs.empty = plotter.shown ? 0 : 1;
      return Float64Array.from(plotter.spectrumRanges()?.[axis] ?? [0, 0]);
    },
  });
}

export const getxrange = rangeQuery("getxrange", "x");
export const getyrange = rangeQuery("getyrange", "y");

function query<T>(name: string, summary: string, read: (plotter: Plotter) => T) {
  return defineCommand({
    name,
    kind: "function",
    summary,
    examples: [`print, ${name}()`],
    run: ({ plotter }) => read(plotter),
  });
}

export const getxunits = query("getxunits", "The unit of the x axis.", (plotter) => plotter.unit);
export const getxframe = query("getxframe", "The rest frame of the x axis.", (plotter) => plotter.choices().frame);
export const getxveldef = query(
  "getxveldef",
  "The velocity definition of the x axis.",
  (plotter) => plotter.choices().veldef,
);
export const getxoffset = query(
  "getxoffset",
  "What setabsrel has subtracted from x, in plot units.",
  (plotter) => plotter.axis().offset,
);
export const getxvoffset = query(
  "getxvoffset",
  "The offset that setvoffset made: a TRUE velocity in m/s.",
  (plotter) => plotter.choices().voffsetMps,
);

export const getplotterdc = defineCommand({
  name: "getplotterdc",
  kind: "function",
  summary: "A copy of the shown spectrum; -1 if none is shown.",
  options: { copy: toggle({ help: "Accepted for GBTIDL's sake: the result is always a copy." }) },
  examples: ["dc = getplotterdc(/copy)"],
  run: ({ plotter }) => plotter.shown?.with() ?? -1,
});

export const click = defineCommand({
  name: "click",
  kind: "function",
  summary: "Wait for a click on the plot, and return where it was.",
  details:
    "The result has x, y, xdevice, ydevice, button (1 left, 2 middle, 4 right), chan, freq (Hz), velo (m/s), frame, " +
    "veldef, voffset and ok. With no page open, type x, or x and y, then m or r for another button than the left.",
  options: {
    frame: choice(FRAMES, { help: "The frame of freq and velo; by default the plot's." }),
    veldef: choice(VELOCITY_DEFINITIONS, { help: "The definition of velo; by default the plot's." }),
    nocrosshair: toggle({ help: "Show no crosshair while waiting." }),
    noshow: toggle({ help: "Do not redraw first." }),
    label: text({ default: "Position", help: "What to ask for." }),
  },
  examples: ["c = click(frame='LSR') & print, c.chan, c.velo"],
  run({ plotter }, { frame, veldef, nocrosshair, noshow, label }) {
    plotter.overlays.requirePlot();
    const { x, y, xPixel, yPixel, button, channel } = plotter.cursor(
      { prompt: label, crosshair: !nocrosshair },
      { redraw: !noshow },
    );
    const choices = { ...plotter.choices(), ...(frame && { frame }), ...(veldef && { veldef }) };
    const { shown } = plotter;
    const at = (unit: "Hz" | "m/s") =>
      shown && (unit === "Hz" || shown.line_rest_frequency > 0)
        ? spectralAxis(shown, { ...choices, unit }).toX(channel)
        : NaN;
    const place = { x, y, xdevice: xPixel, ydevice: yPixel, button: { left: 1, middle: 2, right: 4 }[button] };
    const spectral = { chan: channel, freq: at("Hz"), velo: at("m/s"), frame: choices.frame, veldef: choices.veldef };
    const integers = { xdevice: "int32", ydevice: "int32", button: "int32", ok: "int32" } as const;
    return withNumberTypes({ ...place, ...spectral, voffset: choices.voffsetMps, ok: 1 }, integers);
  },
});
