import {
  convolveSpectrum,
  decimateSpectrum,
  defineEdit,
  integer,
  okOutput as ok,
  real,
  reals,
  regridSpectrum,
  resampleSpectrum,
  smoothSpectrum,
  toggle,
} from "../../src/index";
import { INTERPOLATIONS, buffer, chosenFlag, interpolationFlags, width } from "../parts/parameters";

const BLANKS = "The end channels repeat beyond the band. Blanks are left out, so an isolated one is filled.";

export const [boxcar, dcboxcar] = defineEdit({
  name: "boxcar",
  twin: "dcboxcar",
  summary: "Smooth with a running mean.",
  details: `${BLANKS} An even width moves the reference channel by a half, so that no line moves.`,
  args: { width: integer({ min: 1, help: "Window width in channels." }) },
  options: { buffer, decimate: toggle({ help: "Then keep channels 0, width, 2·width, …" }) },
  examples: ["boxcar, 5", "boxcar, 5, /decimate"],
  edit: (spectrum, { width, decimate }) => smoothSpectrum(spectrum, "boxcar", width, decimate),
});

export const [hanning, dchanning] = defineEdit({
  name: "hanning",
  twin: "dchanning",
  summary: "Smooth with the kernel ¼, ½, ¼.",
  details: BLANKS,
  options: { buffer, decimate: toggle({ help: "Then keep every second channel." }), ok },
  examples: ["hanning", "hanning, /decimate"],
  edit: (spectrum, { decimate }) => smoothSpectrum(spectrum, "hanning", undefined, decimate),
});

export const [gsmooth, dcsmooth] = defineEdit({
  name: "gsmooth",
  twin: "dcsmooth",
  summary: "Smooth with a Gaussian to a new resolution.",
  details: `The kernel's FWHM is √(newres² − R²), where R is the present resolution in channels. ${BLANKS}`,
  args: { newres: width({ help: "The final FWHM, in present channels or with a unit." }) },
  options: { buffer, decimate: toggle({ help: "Then keep one channel in round(newres)." }), ok },
  examples: ["gsmooth, 8", "gsmooth, '10 km/s', /decimate"],
  edit: (spectrum, { newres, decimate }) => smoothSpectrum(spectrum, "gaussian", newres, decimate),
});

export const [decimate, dcdecimate] = defineEdit({
  name: "decimate",
  twin: "dcdecimate",
  summary: "Keep one channel in so many, without averaging.",
  args: { step: integer({ min: 1, help: "The distance between the channels kept." }) },
  options: { startat: integer({ min: 0, default: 0, help: "The first channel to keep." }), buffer, ok },
  examples: ["decimate, 4", "decimate, 4, startat=2"],
  edit: (spectrum, { step, startat }) => decimateSpectrum(spectrum, step, startat),
});

export const [gconvol, dcconvol] = defineEdit({
  name: "gconvol",
  twin: "dcconvol",
  summary: "Convolve with a kernel of your own, as IDL's CONVOL does.",
  details:
    "out[i] = Σ y[i + k − floor(L/2)]·kernel[k]/scale. Without an edge keyword, channels where the kernel overhangs become 0. The header does not change.",
  args: {
    kernel: reals({ help: "The weights; fewer than there are channels." }),
    scale: real({ default: 1, help: "What the result is divided by." }),
  },
  options: {
    buffer,
    normalize: toggle({ help: "Divide by the sum of |kernel| over the channels used, in place of scale." }),
    nan: toggle({ help: "Leave blanks out, so that they do not spread." }),
    edge_truncate: toggle({ help: "Repeat the end channels beyond the band." }),
    edge_wrap: toggle({ help: "Continue from the other end beyond the band." }),
    edge_zero: toggle({ help: "Take the values beyond the band as 0." }),
    center: integer({ default: 1, help: "0 gives out[i] = Σ y[i − k]·kernel[k]." }),
    missing: real({ help: "With /nan, the result where every channel is blank; blank unless given." }),
    ok,
  },
  examples: ["gconvol, [1,2,3,2,1], /normalize, /edge_truncate, /nan"],
  edit(spectrum, { kernel, scale, normalize, nan, center, missing, ...flags }) {
    const edgeFlag = chosenFlag(flags, ["edge_truncate", "edge_wrap", "edge_zero"]);
    const edge = edgeFlag && ({ edge_truncate: "truncate", edge_wrap: "wrap", edge_zero: "zero" } as const)[edgeFlag];
    return convolveSpectrum(spectrum, kernel, { scale, normalize, nan, center: center !== 0, missing, edge });
  },
});

export const [resample, dcresample] = defineEdit({
  name: "resample",
  twin: "dcresample",
  summary: "Interpolate onto channels of a new spacing, without smoothing.",
  details: "Linear unless a flag says otherwise. The new channel nearest to each old blank is blank.",
  spectraOnly: true,
  args: {
    newinterval: real({ help: "The new spacing in Hz; the opposite sign reverses the spectrum." }),
    keychan: real({
      optional: true,
      help: "The channel whose centre stays a centre; the reference channel if left out.",
    }),
  },
  options: { buffer, nearest: toggle({ help: "Take the nearest channel." }), ...interpolationFlags, ok },
  examples: ["resample, 1.5*!g.s[0].frequency_interval, /spline"],
  edit: (spectrum, { newinterval, keychan, ...flags }) =>
    resampleSpectrum(spectrum, newinterval, { keychan, method: chosenFlag(flags, ["nearest", ...INTERPOLATIONS]) }),
});

export const [regrid, dcregrid] = defineEdit({
  name: "regrid",
  twin: "dcregrid",
  summary: "Move onto finer or coarser channels by spline or Fourier interpolation.",
  details:
    "Channel 0 stays where it is. The spline runs through every good channel and does not smooth. Fourier interpolation also takes out what coarser channels would alias, and so lowers their noise.",
  spectraOnly: true,
  args: { width: width({ help: "The new channel width, in present channels or with a unit." }) },
  options: {
    buffer,
    spline: toggle({ help: "Use a natural cubic spline (the default)." }),
    fourier: toggle({ help: "Use band-limited interpolation." }),
  },
  examples: ["regrid, 0.5", "regrid, '5 km/s', /fourier"],
  edit: (spectrum, { width, ...flags }) => regridSpectrum(spectrum, width, chosenFlag(flags, ["spline", "fourier"])),
});
