import {
  Continuum,
  FRAMES,
  VELOCITY_DEFINITIONS,
  bufferNumber,
  choice,
  container,
  convertVelocityMps,
  defineCommand,
  equatorialPosition,
  frameFactor,
  frameVelocityMps,
  frequencyHz,
  output,
  parameter,
  real,
  reals,
  spectralAxis,
  storedFrame,
  toggle,
  velocityMps,
  withComputedVframe,
  withStoredFrame,
} from "../../src/index";
import type { AxisChoice, Call, Spectrum, Workspace } from "../../src/index";

/** Like `reals`, but a lone number stays one, so that the result has the shape of the argument. */
export function values(help: string) {
  const list = reals({ help });
  const coerce = (given: unknown) => (typeof given === "object" ? list.coerce(given) : list.coerce(given)?.[0]);
  return parameter<number | Float64Array, { help: string }, number | ArrayLike<number>>(
    { expects: list.expects, coerce },
    { help },
  );
}

export function convert(given: number | Float64Array, conversion: (value: number) => number): number | Float64Array {
  return typeof given === "number" ? conversion(given) : given.map((value) => conversion(value));
}

function axisOf(workspace: Workspace, dc: Spectrum, axisChoice: AxisChoice) {
  const axis = spectralAxis(workspace.buffer(dc), axisChoice);
  if (axis.warning) workspace.console.warn(axis.warning);
  return axis;
}

const dc = container({ help: "The container whose header sets the axis." });
const channels = values("Channel numbers, from 0; fractions are allowed.");
const frequencies = values("Frequencies in Hz.");
const velocities = values("Velocities in m/s.");
const restfreq = real({ min: 1, help: "Rest frequency in Hz." });
const true_offset = real({ help: "A TRUE velocity in m/s to take out of the axis." });

/** A frame, where TOPO may also be written OBS, as it is in a header. */
function frameChoice<const Settings extends { help: string; default?: "TOPO" }>(settings: Settings) {
  const frames = choice(FRAMES, settings);
  const coerce = (given: unknown) => frames.coerce(/^obs$/i.test(String(given).trim()) ? "TOPO" : given);
  return { ...frames, coerce } as typeof frames;
}

const true_frame = output({ help: "The frame that was used." });
const frequencyOptions = {
  frame: frameChoice({ help: "The frame; by default that of the stored axis." }),
  true_offset,
  true_frame,
};
const velocityOptions = {
  frame: frameChoice({ help: "The frame; by default the one in velocity_definition." }),
  veldef: choice(VELOCITY_DEFINITIONS, { help: "The definition; by default the one in velocity_definition." }),
  true_offset,
  true_frame,
  true_veldef: output({ help: "The definition that was used." }),
};
const radioUnlessGiven = {
  veldef: choice(VELOCITY_DEFINITIONS, { default: "RADIO", help: "The velocity definition." }),
};

type AxisValues = Pick<AxisChoice, "frame" | "veldef"> & { dc: Spectrum; true_offset: number | undefined };

function frequencyAxis(workspace: Workspace, given: AxisValues, { outputs }: Call) {
  const { dc, frame = storedFrame(dc), true_offset } = given;
  const axis = axisOf(workspace, dc, { unit: "Hz", frame, voffsetMps: true_offset });
  outputs.true_frame = axis.frame;
  return axis;
}

function velocityAxis(workspace: Workspace, { dc, frame, veldef, true_offset }: AxisValues, { outputs }: Call) {
  const axis = axisOf(workspace, dc, { unit: "m/s", frame, veldef, voffsetMps: true_offset });
  outputs.true_frame = axis.frame;
  outputs.true_veldef = axis.veldef;
  return axis;
}

export const chantofreq = defineCommand({
  name: "chantofreq",
  kind: "function",
  summary: "Frequencies (Hz) of channels.",
  args: { dc, channels },
  options: frequencyOptions,
  examples: ["print, chantofreq(!g.s[0], [0, 100], frame='LSR')"],
  run: (workspace, given, call) => convert(given.channels, frequencyAxis(workspace, given, call).toX),
});

export const freqtochan = defineCommand({
  name: "freqtochan",
  kind: "function",
  summary: "Fractional channels of frequencies (Hz).",
  args: { dc, frequencies },
  options: frequencyOptions,
  examples: ["print, freqtochan(!g.s[0], 1402.5d6)"],
  run: (workspace, given, call) => convert(given.frequencies, frequencyAxis(workspace, given, call).toChannel),
});

export const chantovel = defineCommand({
  name: "chantovel",
  kind: "function",
  summary: "Velocities (m/s) of channels.",
  args: { dc, channels },
  options: velocityOptions,
  examples: ["print, chantovel(!g.s[0], 100, veldef='RADIO')"],
  run: (workspace, given, call) => convert(given.channels, velocityAxis(workspace, given, call).toX),
});

export const veltochan = defineCommand({
  name: "veltochan",
  kind: "function",
  summary: "Fractional channels of velocities (m/s).",
  args: { dc, velocities },
  options: velocityOptions,
  examples: ["print, veltochan(!g.s[0], 3784d3)"],
  run: (workspace, given, call) => convert(given.velocities, velocityAxis(workspace, given, call).toChannel),
});

export const frequency_axis = defineCommand({
  name: "frequency_axis",
  kind: "function",
  summary: "The frequency (Hz) of every channel.",
  args: { dc },
  options: frequencyOptions,
  examples: ["f = frequency_axis(!g.s[0], frame='BAR')"],
  run: (workspace, given, call) => frequencyAxis(workspace, given, call).values(given.dc.nchan),
});

export const velocity_axis = defineCommand({
  name: "velocity_axis",
  kind: "function",
  summary: "The velocity (m/s) of every channel.",
  args: { dc },
  options: velocityOptions,
  examples: ["v = velocity_axis(!g.s[0], veldef='OPTICAL')"],
  run: (workspace, given, call) => velocityAxis(workspace, given, call).values(given.dc.nchan),
});

export const freqtovel = defineCommand({
  name: "freqtovel",
  kind: "function",
  summary: "Velocities (m/s) of frequencies (Hz), for a rest frequency.",
  args: { frequencies, restfreq },
  options: radioUnlessGiven,
  examples: ["print, freqtovel(1400d6, 1420.405752d6, veldef='OPTICAL')"],
  run: (_, given) => convert(given.frequencies, (hz) => velocityMps(hz, given.restfreq, given.veldef)),
});

export const veltofreq = defineCommand({
  name: "veltofreq",
  kind: "function",
  summary: "Frequencies (Hz) of velocities (m/s), for a rest frequency.",
  args: { velocities, restfreq },
  options: radioUnlessGiven,
  examples: ["print, veltofreq(3784d3, 1420.405752d6)"],
  run: (_, given) => convert(given.velocities, (mps) => frequencyHz(mps, given.restfreq, given.veldef)),
});

export const veltovel = defineCommand({
  name: "veltovel",
  kind: "function",
  summary: "Velocities (m/s) in another definition.",
  args: {
    velocities,
    to: choice(VELOCITY_DEFINITIONS, { help: "The definition wanted." }),
    from: choice(VELOCITY_DEFINITIONS, { help: "The definition given." }),
  },
  examples: ["print, veltovel(3784d3, 'RADIO', 'OPTICAL')"],
  run: (_, { velocities, to, from }) => convert(velocities, (mps) => convertVelocityMps(mps, from, to)),
});

const wantedFrame = frameChoice({ help: "The frame wanted." });

export const freqtofreq = defineCommand({
  name: "freqtofreq",
  kind: "function",
  summary: "Frequencies (Hz) in another frame, for a container's time and direction.",
  args: { dc, frequencies, to: wantedFrame, from: frameChoice({ help: "The frame given." }) },
  examples: ["print, freqtofreq(!g.s[0], 1402.5d6, 'LSR', 'TOPO')"],
  run(workspace, { dc, frequencies, to, from }) {
    const factor = frameFactor(workspace.buffer(dc), to, from);
    axisOf(workspace, dc.with({ frequency_type: from }), { unit: "Hz", frame: to }); // For its warning.
    return convert(frequencies, (hz) => hz * factor);
  },
});

/** A frame or any other word, which the handler judges. */
function frameOrWord<const Settings extends { help: string; default?: "TOPO" }>(settings: Settings) {
  const frames = frameChoice(settings);
  const coerce = (given: unknown) => frames.coerce(given) ?? (typeof given === "string" ? given : undefined);
  return { ...frames, coerce } as typeof frames;
}

export const frame_velocity = defineCommand({
  name: "frame_velocity",
  kind: "function",
  summary: "The line-of-sight velocity (m/s) between two frames, for a container's time and direction.",
  details: "An unknown frame is an error. If a script asks for status, it is taken as TOPO instead, as in GBTIDL.",
  args: {
    dc,
    to: frameOrWord({ help: "The frame wanted." }),
    from: frameOrWord({ default: "TOPO", help: "The frame to start from." }),
  },
  options: {
    bootstrap: toggle({ help: "Anchor the result to the header's frame_velocity, as the axes are." }),
    status: output({ type: "int16", onSuccess: 1, onFailure: 0, help: "1, or 0 if the result is not to be used." }),
  },
  examples: ["print, frame_velocity(!g.s[0], 'LSR')"],
  run(workspace, { dc, to, from, bootstrap }, { outputs, passing }) {
    const takesStatus = passing?.("status") !== undefined;
    const doubt = (message: string) => {
      workspace.console.warn(message);
      outputs.status = 0;
    };
    if (takesStatus && dc.isContinuum) {
      doubt("Continuum data have no frame velocity.");
      return 0;
    }
    const [target, origin] = [to, from].map((frame) => {
      if (!takesStatus || FRAMES.some((known) => known === frame)) return frame;
      doubt(`There is no frame '${frame}', so TOPO is used.`);
      return "TOPO";
    });
    if (bootstrap && !/^(RADI|OPTI|RELA|VELO)/i.test(dc.velocity_definition))
      doubt(`The velocity definition '${dc.velocity_definition}' is unknown, so /bootstrap may be wrong.`);
    return frameVelocityMps(workspace.buffer(dc), target, origin, { anchored: bootstrap });
  },
});

const toframe = choice(FRAMES, { help: "The new frame; by default the one in velocity_definition." });

function reframed(workspace: Workspace, spectrum: Spectrum, frame: AxisChoice["frame"]): Spectrum {
  const converted = withStoredFrame(spectrum, frame);
  axisOf(workspace, spectrum, { unit: "Hz", frame }); // For its warning.
  return converted;
}

export const setfframe = defineCommand({
  name: "setfframe",
  summary: "Rescale a buffer's stored frequency axis into another frame; the data do not change.",
  args: { buffer: bufferNumber({ default: 0, help: "The buffer to change." }) },
  options: { toframe },
  examples: ["setfframe, toframe='LSR'"],
  run(workspace, { buffer, toframe }) {
    workspace.requireLineMode("setfframe");
    workspace.setBuffer(buffer, reframed(workspace, workspace.buffer(buffer), toframe));
  },
});

export const dcsetfframe = defineCommand({
  name: "dcsetfframe",
  summary: "As setfframe, on a container.",
  args: { dc },
  options: { toframe },
  examples: ["dcsetfframe, dc, toframe='LSR'"],
  run: (workspace, { dc, toframe }) => dc.assign(reframed(workspace, dc, toframe)),
});

export const fixvframe = defineCommand({
  name: "fixvframe",
  summary: "Replace a buffer's VFRAME with the Doppler correction computed from its date, site and pointing.",
  details:
    "Use it when gbt warns that VFRAME disagrees with the ephemeris, as it does for data taken without Doppler " +
    "tracking. Run it before accum or keep. The data do not change, and neither does the input file.",
  args: { buffer: bufferNumber({ default: 0, help: "The buffer to change." }) },
  options: {
    axis: choice(["keep", "rescale"], {
      help: "For a stored axis that is not topocentric: rescale it if it was made with the old VFRAME, or keep it.",
    }),
  },
  examples: ["fixvframe"],
  run(workspace, { buffer, axis }) {
    workspace.requireLineMode("fixvframe");
    const before = workspace.buffer(buffer);
    const after = withComputedVframe(before, { axis });
    workspace.setBuffer(buffer, after);
    const [was, is] = [before, after].map(({ frame_velocity }) => (frame_velocity / 1e3).toFixed(3));
    workspace.console.note(`VFRAME of scan ${after.scan_number} is now ${is} km/s; it was ${was} km/s.`);
  },
});

export const getradec = defineCommand({
  name: "getradec",
  kind: "function",
  summary: "A container's right ascension and declination in degrees; for continuum data, those of each sample.",
  args: { dc, equinox: real({ min: 1900, optional: true, help: "The equinox in years; by default the header's." }) },
  options: { quiet: toggle({ help: "Do not warn that a position in unknown coordinates is given as it is stored." }) },
  examples: ["print, getradec(!g.s[0])", "print, getradec(!g.s[0], 1950)"],
  run(workspace, { dc, equinox, quiet }) {
    const isKnown = ["RADEC", "GALACTIC", "HADEC", "AZEL"].includes(workspace.buffer(dc).coordinate_mode);
    if (!isKnown && !quiet)
      workspace.console.warn(
        `coordinate_mode '${dc.coordinate_mode}' cannot be converted, so the stored position is given.`,
      );
    const positions = (dc instanceof Continuum ? dc.sampleHeaders() : [dc]).map((header) => {
      if (!isKnown) return Float64Array.of(header.longitude_axis, header.latitude_axis);
      const { longitudeDeg, latitudeDeg } = equatorialPosition(header, equinox);
      return Float64Array.of(longitudeDeg, latitudeDeg);
    });
    return positions.length > 1 ? positions : positions[0];
  },
});
