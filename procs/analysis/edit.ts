import {
  UserError,
  channelRange,
  clipSpectrum,
  defineCommand,
  defineEdit,
  integer,
  interpolateBlanks,
  interpolateSpurs,
  okOutput as ok,
  output,
  real,
  replaceChannels,
  spurChannels,
  subtractRunningMedian,
  tidyRegions,
  toggle,
} from "../../src/index";
import { markedEnds } from "../parts/cursor-ranges";
import { INTERPOLATIONS, buffer, chosenFlag, containers, interpolationFlags, quiet } from "../parts/parameters";

export const replace = defineCommand({
  name: "replace",
  summary: "Replace channels of buffer 0 by the straight line between their neighbours, by zeros or by blanks.",
  details:
    "A range that touches an end of the band is filled with its one neighbour. With no channels you mark ranges on the plot.",
  args: {
    bchan: real({ optional: true, help: "The first channel." }),
    echan: real({ optional: true, help: "The last channel; the first if left out." }),
  },
  options: {
    zero: toggle({ help: "Fill with zeros; this beats /blank." }),
    blank: toggle({ help: "Fill with blanks." }),
  },
  examples: ["replace, 100, 104", "replace, 200, /blank"],
  run(workspace, { bchan, echan, zero, blank }) {
    workspace.requireLineMode("replace");
    let spectrum = workspace.current;
    const ranges =
      bchan === undefined ? tidyRegions(markedEnds(workspace, "a range to replace")) : [[bchan, echan ?? bchan]];
    for (const [from, to] of ranges) {
      spectrum = replaceChannels(spectrum, channelRange(from, to, spectrum.nchan), zero ? 0 : blank ? NaN : undefined);
    }
    workspace.replaceCurrent(spectrum);
  },
});

export const [clip, dcclip] = defineEdit({
  name: "clip",
  twin: "dcclip",
  summary: "Set the values at or beyond two limits to those limits, or blank them.",
  args: { min: real({ help: "The lower limit." }), max: real({ help: "The upper limit." }) },
  options: { buffer, blank: toggle({ help: "Blank them." }) },
  examples: ["clip, -1, 5", "clip, -1, 5, /blank"],
  edit: (spectrum, { min, max, blank }) => clipSpectrum(spectrum, min, max, { blank }),
});

const interpolation = defineEdit({
  name: "ginterp",
  twin: "dcinterp",
  summary: "Fill blank channels by interpolation.",
  details:
    "Linear unless a flag says otherwise. Only the finite channels within the range are used, and its ends are extrapolated.",
  args: { buffer },
  options: {
    bchan: real({ default: 0, help: "The first channel of the range." }),
    echan: real({ help: "The last channel of the range; the last of the spectrum unless given." }),
    ...interpolationFlags,
    ok,
  },
  examples: ["ginterp", "ginterp, bchan=100, echan=200, /spline"],
  edit(spectrum, { bchan, echan = spectrum.nchan - 1, ...flags }) {
    return interpolateBlanks(spectrum, channelRange(bchan, echan, spectrum.nchan), chosenFlag(flags, INTERPOLATIONS));
  },
});

export const [ginterp] = interpolation;

export const dcinterp = defineCommand({
  ...interpolation[1],
  options: {
    ...interpolation[1].options,
    quiet: toggle({ help: "With too few good channels, only set ok to 0 and say nothing." }),
  } as NonNullable<(typeof interpolation)[1]["options"]> & { quiet: typeof quiet },
  run(workspace, values, call) {
    const { nchan } = workspace.buffer(values.dc);
    // A wrong range or a pair of methods is an error even under /quiet.
    channelRange(values.bchan, values.echan ?? nchan - 1, nchan);
    chosenFlag(values, INTERPOLATIONS);
    try {
      interpolation[1].run(workspace, values, call);
    } catch (error) {
      if (!values.quiet || !(error instanceof UserError)) throw error;
      call.outputs.ok = 0;
    }
  },
});

export const [mediansub, dcmediansub] = defineEdit({
  name: "mediansub",
  twin: "dcmediansub",
  summary: "Subtract a running median, which takes out whatever is much wider than the window.",
  details: "The outer floor(width/2) channels at each end become 0. Blanks are left out of the median and stay blank.",
  args: { width: integer({ min: 1, help: "Window width in channels." }) },
  options: { buffer, ok },
  examples: ["mediansub, 201"],
  edit: (spectrum, { width }) => subtractRunningMedian(spectrum, width),
});

export const [spurinterp] = defineEdit({
  name: "spurinterp",
  twin: "dcspurinterp",
  summary: "Replace each VEGAS spur by the mean of the channels beside it.",
  spectraOnly: true,
  args: { buffer },
  examples: ["spurinterp"],
  edit: (spectrum) => interpolateSpurs(spectrum),
});

export const dcspurinterp = defineCommand({
  name: "dcspurinterp",
  summary: "Do what spurinterp does, to a container or an array of them, in place.",
  details: "As in GBTIDL, spectra that do not say where their spurs are stay as they are. A warning counts them.",
  args: { dc: containers("The container to change, or an array of them.") },
  examples: ["dcspurinterp, !g.s[0]"],
  run(workspace, { dc }) {
    const spectra = dc.map((spectrum) => workspace.buffer(spectrum));
    const withSpurs = spectra.filter(({ vsprval, vsprpix, vspdelt }) => Number.isFinite(vsprval + vsprpix + vspdelt));
    withSpurs.map(interpolateSpurs).forEach((cleaned, i) => {
      withSpurs[i].assign(cleaned);
      withSpurs[i].addToHistory("dcspurinterp");
    });
    const skipped = spectra.length - withSpurs.length;
    if (skipped > 0)
      workspace.console.warn(
        `${skipped} of ${spectra.length} spectra have no VEGAS spur fields, and were not changed.`,
      );
  },
});

export const dcspurchans = defineCommand({
  name: "dcspurchans",
  kind: "function",
  summary: "Return the channels of the VEGAS spurs, or -1 if none lies in the band.",
  args: {
    vsprval: real({ help: "The number of the reference spur." }),
    vsprpix: real({ help: "Its channel, from 0." }),
    vspdelt: real({ help: "The channels from one spur to the next." }),
    nchan: integer({ min: 1, help: "The number of channels." }),
  },
  options: {
    docenterspur: toggle({ help: "Include the central spur, which the observatory has already interpolated over." }),
    count: output({ type: "int32", fallback: 0, help: "How many there are." }),
  },
  returns: "int32",
  examples: ["print, dcspurchans(16, 512, 128, 1024)"],
  run(_, { nchan, docenterspur, ...fields }, { outputs }) {
    const channels = spurChannels(fields, nchan, { centre: docenterspur });
    outputs.count = channels.length;
    return channels.length > 0 ? new Int32Array(channels) : -1;
  },
});

export const [invert, dcinvert] = defineEdit({
  name: "invert",
  twin: "dcinvert",
  summary: "Reverse the order of the channels; every feature keeps its frequency.",
  options: { buffer },
  examples: ["invert"],
  edit: (spectrum) => spectrum.selectChannels(spectrum.nchan - 1, spectrum.nchan, -1),
});
