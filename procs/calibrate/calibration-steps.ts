import {
  INTENSITY_UNITS,
  Spectrum,
  UserError,
  anything,
  calibrateAgainst,
  calibratePhase,
  choice,
  combineDiodeStates,
  container,
  convertUnits,
  defineCommand,
  foldSpectra,
  integer,
  apertureEfficiency,
  modelApertureEfficiency,
  zenithOpacity,
  modelOpacity,
  okOutput,
  output,
  real,
  reals,
  toggle,
  withZenithTsys,
  type Workspace,
} from "../../src/index";
import {
  apertureKeywords,
  beam_eff,
  foldKeywords,
  ftol,
  numberKeyword,
  opacityKeywords,
  tau,
} from "../parts/calibration-keywords";

const result = output({ help: "The result." });
const off = container({ help: "The phase with the noise diode off." });
const on = container({ help: "The phase with the noise diode on." });
const smoothref = integer({
  min: 0,
  optional: true,
  help: "Smooth the reference with a boxcar of this many channels.",
});
const tcal = reals({ help: "The noise diode's temperature in K, instead of the header's." });
const tsys = numberKeyword("tsys", "A zenith system temperature in K, to be scaled by exp(tau / sin el).");

function singleTcal({ console }: Workspace, given: Float64Array | undefined): number | undefined {
  if (given === undefined || given.length === 1) return given?.[0];
  console.warn("tcal must be a single number, so the header's is used.");
  return undefined;
}

export const dcmeantsys = defineCommand({
  name: "dcmeantsys",
  kind: "function",
  summary: "Return the system temperature from the two states of the noise diode.",
  details: "Tsys = Tcal · mean(off) / mean(on − off) + Tcal/2, over the central 80% of the band.",
  args: { off, on },
  options: { tcal, used_tcal: output({ help: "The Tcal that was used." }) },
  examples: ["print, dcmeantsys(!g.s[1], !g.s[0])"],
  run(workspace, { off, on, tcal }, { outputs }) {
    const power = combineDiodeStates(off, on, "totalPower", singleTcal(workspace, tcal));
    outputs.used_tcal = power.mean_tcal;
    return power.tsys;
  },
});

export const dototalpower = defineCommand({
  name: "dototalpower",
  summary: "Make the mean of the two states of the noise diode, with their Tsys.",
  args: { result, off, on },
  options: { tcal },
  examples: ["dototalpower, power, !g.s[1], !g.s[0]"],
  run: (workspace, { off, on, tcal }, { outputs }) =>
    (outputs.result = combineDiodeStates(off, on, "totalPower", singleTcal(workspace, tcal))),
});

export const docal = defineCommand({
  name: "docal",
  summary: "Make half the difference of the two states of the noise diode, with their Tsys.",
  args: { result, off, on },
  options: { tcal },
  examples: ["docal, deflection, !g.s[1], !g.s[0]"],
  run: (workspace, { off, on, tcal }, { outputs }) =>
    (outputs.result = combineDiodeStates(off, on, "deflection", singleTcal(workspace, tcal))),
});

export const dosigref = defineCommand({
  name: "dosigref",
  summary: "Make Tsys · (sig − ref) / ref from two total powers, with the reference's Tsys.",
  args: { result, sig: container({ help: "The signal." }), ref: container({ help: "The reference." }), smoothref },
  examples: ["dosigref, ta, !g.s[0], !g.s[1], 15"],
  run: (_, { sig, ref, smoothref }, { outputs }) => (outputs.result = calibrateAgainst(sig, ref, smoothref)),
});

/** An argument that a keyword can make unnecessary, and which scripts then leave undefined or fill with anything. */
function needed(name: string, given: unknown): Spectrum {
  const spectrum: unknown = Array.isArray(given) && given.length === 1 ? given[0] : given;
  if (spectrum instanceof Spectrum) return spectrum;
  throw new UserError(`dofullsigref needs ${name}.`, "Give a data container, such as !g.s[0].");
}

const phases = {
  sigwcal: container({ help: "The signal with the noise diode on." }),
  sig: container({ help: "The signal with the noise diode off." }),
  refwcal: container({ help: "The reference with the noise diode on." }),
  ref: container({ help: "The reference with the noise diode off." }),
};

export const dofullsigref = defineCommand({
  name: "dofullsigref",
  summary: "Calibrate one integration from its four phases.",
  args: {
    result,
    ...phases,
    sigwcal: anything({ optional: true, help: "The signal with the noise diode on; ignored with /signocal." }),
    ref: anything({ optional: true, help: "The reference with the noise diode off; ignored with avgref." }),
    smoothref,
    avgref: toggle({ help: "refwcal is already a total power with its Tsys." }),
  },
  options: {
    signocal: toggle({ help: "The signal has no noise diode, and is used as it is." }),
    tsys,
    tau,
    tcal,
    retsigtsys: output({ help: "The signal's Tsys." }),
    retreftsys: output({ help: "The reference's Tsys." }),
  },
  examples: ["dofullsigref, ta, !g.s[0], !g.s[1], !g.s[2], !g.s[3], retreftsys=tsys"],
  run(workspace, values, { outputs }) {
    const { sigwcal, sig, refwcal, ref } = values;
    const tcalK = singleTcal(workspace, values.tcal);
    const signal = values.signocal ? sig : combineDiodeStates(sig, needed("sigwcal", sigwcal), "totalPower", tcalK);
    const power = values.avgref ? refwcal : combineDiodeStates(needed("ref", ref), refwcal, "totalPower", tcalK);
    const reference = withZenithTsys(power, values);
    outputs.retsigtsys = values.tsys === undefined ? signal.tsys : reference.tsys;
    outputs.retreftsys = reference.tsys;
    return (outputs.result = calibrateAgainst(signal, reference, values.smoothref).with({ units: "Ta" }));
  },
});

export const dofreqswitch = defineCommand({
  name: "dofreqswitch",
  summary: "Calibrate each phase of one frequency-switched integration against the other.",
  args: { ...phases, smoothref },
  options: {
    tsys,
    tau,
    tcal,
    sigresult: output({ help: "The signal phase against the reference phase." }),
    refresult: output({ help: "The reference phase against the signal phase." }),
  },
  examples: ["dofreqswitch, !g.s[0], !g.s[1], !g.s[2], !g.s[3], sigresult=a, refresult=b"],
  run(workspace, values, { outputs }) {
    const tcalK = singleTcal(workspace, values.tcal);
    const signal = withZenithTsys(combineDiodeStates(values.sig, values.sigwcal, "totalPower", tcalK), values);
    const reference = withZenithTsys(combineDiodeStates(values.ref, values.refwcal, "totalPower", tcalK), values);
    outputs.sigresult = calibratePhase(signal, reference, values.smoothref);
    outputs.refresult = calibratePhase(reference, signal, values.smoothref);
  },
});

export const dcfold = defineCommand({
  name: "dcfold",
  kind: "function",
  summary: "Return the fold of the two phases of a frequency-switched spectrum.",
  args: { sig: container({ help: "The signal phase." }), ref: container({ help: "The reference phase." }) },
  options: { ftol, ...foldKeywords },
  examples: ["folded = dcfold(!g.s[0], !g.s[1])"],
  run: (workspace, { sig, ref, ...options }) =>
    foldSpectra(workspace.buffer(sig), workspace.buffer(ref), { ...options, reporter: workspace.console }),
});

export const dcsetunits = defineCommand({
  name: "dcsetunits",
  summary: "Convert a container in place from antenna temperature to Ta*, Tmb, Jy or mJy.",
  details:
    "Ta* = Ta · exp(tau / sin el) / 0.99, Jy = Ta* / (2.85 · ap_eff) and Tmb = 0.99 · Ta* / beam_eff. Tsys is not rescaled. " +
    "A container that is already in one of these units is converted from that.",
  args: {
    dc: container({ help: "The spectrum." }),
    units: choice(INTENSITY_UNITS, { default: "Ta", help: "The new units." }),
  },
  options: {
    ...opacityKeywords,
    ...apertureKeywords,
    beam_eff,
    ret_tau: output({ help: "The opacity." }),
    ret_ap_eff: output({ help: "The aperture efficiency." }),
    ok: okOutput,
  },
  examples: ["dcsetunits, !g.s[0], 'Jy', tau=0.01, ap_eff=0.7"],
  run(workspace, { dc, units, ...given }, { outputs }) {
    dc.assign(convertUnits(workspace.buffer(dc), units, given));
    // As in GBTIDL its own models give 0 beyond their range, where the conversion did not need them.
    const frequencyGHz = dc.observed_frequency / 1e9;
    const hasForecast = given.weather !== undefined || given.forecast;
    outputs.ret_tau = hasForecast ? zenithOpacity(dc, given) : (given.tau ?? modelOpacity(frequencyGHz));
    const isDated = given.ap_eff === "gbt" || given.surface_error !== undefined;
    outputs.ret_ap_eff = isDated
      ? apertureEfficiency(dc, given)
      : (given.ap_eff ?? modelApertureEfficiency(frequencyGHz));
  },
});

/** Where a 230 µm surface is 10% more efficient than GBTIDL's of 390 µm. */
const OUTDATED_ABOVE_GHZ = 23.4;

const frequency = real({ min: 0, help: "GHz." });

function modelValue({ console }: Workspace, name: string, value: number, frequencyGHz: number): number {
  if (value === 0) console.warn(`${name} has no value at ${frequencyGHz} GHz, and gives 0. Is that in GHz?`);
  return value;
}

export const get_tau = defineCommand({
  name: "get_tau",
  kind: "function",
  summary: "Return a rough zenith opacity for Green Bank.",
  args: { frequency },
  examples: ["print, get_tau(22.2)"],
  run: (workspace, { frequency }) => modelValue(workspace, "get_tau", modelOpacity(frequency), frequency),
});

export const get_ap_eff = defineCommand({
  name: "get_ap_eff",
  kind: "function",
  summary: "Return GBTIDL's aperture efficiency, which is for the dish as it was before 2009.",
  details: "Above 23 GHz today's dish is much better. For that, calibrate with ap_eff='gbt'.",
  args: { frequency, elevation: real({ optional: true, help: "Degrees. As in GBTIDL, the model does not use it." }) },
  examples: ["print, get_ap_eff(22.2)"],
  run(workspace, { frequency, elevation }) {
    if (elevation !== undefined)
      workspace.console.warn("get_ap_eff does not depend on the elevation that it was given.");
    if (frequency > OUTDATED_ABOVE_GHZ && modelApertureEfficiency(frequency) > 0) {
      workspace.console.warn(
        "get_ap_eff is GBTIDL's model, and at this frequency over 10% too low for data taken since 2009. " +
          "For those, calibrate with ap_eff='gbt'.",
      );
    }
    return modelValue(workspace, "get_ap_eff", modelApertureEfficiency(frequency), frequency);
  },
});
