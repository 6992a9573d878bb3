import {
  FRAMES,
  VELOCITY_DEFINITIONS,
  alignmentOffset,
  choice,
  convertVelocityMps,
  defineCommand,
  integer,
  okOutput as ok,
  output,
  real,
  shiftSpectrum,
  spectralAxis,
  toggle,
} from "../../src/index";
import type { Accumulator, AxisChoice, OptionValues, Parameter, Spectrum, Workspace } from "../../src/index";
import { INTERPOLATIONS, accumbuf, buffer, chosenFlag, dc, interpolationFlags } from "../parts/parameters";

const offset = real({ help: "How many channels to move the data up by." });
const shiftOptions = {
  wrap: toggle({ help: "What leaves one end comes back at the other, where otherwise blanks come in." }),
  ftol: real({ min: 0, default: 0.01, help: "A fraction of a channel up to this is ignored." }),
  ...interpolationFlags,
  cubic: toggle({ help: "Interpolate by cubic convolution." }),
  nowelsh: toggle({ help: "Leave out the Welch window, which smooths the data but damps ringing." }),
  nopad: toggle({ help: "Do not pad the data before the transform." }),
  ok,
};

function shifted(spectrum: Spectrum, channels: number, values: OptionValues<typeof shiftOptions>) {
  const { wrap, ftol, nowelsh, nopad } = values;
  const method = chosenFlag(values, [...INTERPOLATIONS, "cubic"]);
  return shiftSpectrum(spectrum, channels, { wrap, ftol, nowelsh, nopad, method });
}

export const gshift = defineCommand({
  name: "gshift",
  summary: "Shift the data by any number of channels; features keep their frequency.",
  details:
    "The fraction of a channel is a Fourier phase ramp unless a flag names an interpolation. Blanks move with the data, and spread by one channel in the direction of that fraction.",
  args: { offset },
  options: { buffer, ...shiftOptions },
  examples: ["gshift, 5.5", "accum & gshift, vshift()"],
  run(workspace, values) {
    workspace.requireLineMode("gshift");
    workspace.setBuffer(values.buffer, shifted(workspace.buffer(values.buffer), values.offset, values).shifted);
  },
});

export const dcshift = defineCommand({
  name: "dcshift",
  summary: "Do what gshift does, to a container in place.",
  details:
    "As in GBTIDL, an element or field such as !g.s[0] or chunk[j] is passed by value: its data move and its header does not, so features change frequency. A variable, and any container given from TypeScript, has its reference channel moved too.",
  args: { dc, offset },
  options: {
    ...shiftOptions,
    blanks: output({ type: "int32", help: "Where the blank channels went; -1 if there were none." }),
  },
  examples: ["dcshift, !g.s[0], 5.5"],
  run(workspace, values, { outputs, passing }) {
    const result = shifted(workspace.buffer(values.dc), values.offset, values);
    const moved = passing?.("dc")?.byValue ? values.dc.with({ data: result.shifted.data }) : result.shifted;
    values.dc.assign(moved);
    values.dc.addToHistory(`dcshift, ${values.offset}`);
    outputs.blanks = result.blanks.length > 0 ? result.blanks : -1;
  },
});

/** Declares a function of a buffer and an accumulator's number, and its twin, which takes the two themselves. */
function defineAlignment<Options extends Record<string, Parameter>>(
  name: string,
  axisName: string,
  options: Options,
  chooseAxis: (workspace: Workspace, template: Spectrum, values: OptionValues<Options>) => AxisChoice,
) {
  function offsetTo({ n, template }: Accumulator, spectrum: Spectrum, workspace: Workspace, values: unknown): number {
    if (n === 0 || !template) return 0;
    const chosen = chooseAxis(workspace, template, values as OptionValues<Options>);
    const target = spectralAxis(template, chosen);
    const axis = spectralAxis(spectrum, { ...chosen, frame: target.frame, veldef: target.veldef });
    return alignmentOffset(axis, target, workspace.console);
  }
  const onBuffer = defineCommand({
    name,
    kind: "function",
    summary: `Return the offset for gshift that aligns a buffer with an accumulator in ${axisName}.`,
    details: "It is 0 while the accumulator is empty.",
    args: { n: integer({ min: 0, max: 3, default: 0, help: "The accumulator." }) },
    options: { buffer, ...options },
    examples: [`accum & gshift, ${name}()`],
    run(workspace, values) {
      workspace.requireLineMode(name);
      const { n, buffer } = values as { n: number; buffer: number };
      return offsetTo(workspace.g.accumbuf[n], workspace.buffer(buffer), workspace, values);
    },
  });
  const onContainer = defineCommand({
    name: `dc${name}`,
    kind: "function",
    summary: `Return the offset for dcshift that aligns a container with an accumulator in ${axisName}.`,
    args: { accumbuf, dc },
    options,
    examples: [`accum & print, dc${name}(!g.accumbuf[0], !g.s[0])`],
    run: (workspace, values) => offsetTo(values.accumbuf, workspace.buffer(values.dc), workspace, values),
  });
  return [onBuffer, onContainer] as const;
}

const frame = choice(FRAMES, { help: "The frame; by default the one in the accumulator's velocity_definition." });
const veldef = choice(VELOCITY_DEFINITIONS, { help: "The velocity definition; by default the accumulator's." });
const voffset = real({ min: -299792, max: 299792, default: 0, help: "A velocity in km/s to take out of both axes." });

export const [fshift, dcfshift] = defineAlignment("fshift", "frequency", { frame }, (_, __, { frame }) => ({
  unit: "Hz",
  frame,
}));

export const [vshift, dcvshift] = defineAlignment(
  "vshift",
  "velocity",
  { frame, veldef, voffset },
  (_, template, { frame, veldef = template.doppler_convention, voffset }) => ({
    unit: "m/s",
    frame,
    veldef,
    voffsetMps: convertVelocityMps(1000 * voffset, veldef, "TRUE"),
  }),
);

// A relative axis takes one offset from both spectra, so it cancels.
export const [xshift, dcxshift] = defineAlignment("xshift", "the plot's x", {}, ({ plotter }, template) => ({
  ...plotter.choices(template),
  unit: plotter.axis(template).unit,
}));
