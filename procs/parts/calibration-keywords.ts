// The keywords that the calibration commands share. Their types and ranges are the library's; only the help is added.
import {
  CALIBRATION_KEYWORDS,
  INTENSITY_UNITS,
  choice,
  flagOptions,
  integer,
  integers,
  output,
  real,
  text,
  toggle,
} from "../../src/index";
import { align } from "./parameters";

type KeywordName = keyof typeof CALIBRATION_KEYWORDS;

function settingsOf(name: KeywordName, help: string) {
  const { min, max } = CALIBRATION_KEYWORDS[name];
  return { min, max, help };
}

export function numberKeyword(name: KeywordName, help: string) {
  const declare = CALIBRATION_KEYWORDS[name].type === "integer" ? integer : real;
  return declare(settingsOf(name, help));
}

/** One integer or several. */
export function listKeyword(name: KeywordName, help: string) {
  return integers(settingsOf(name, help));
}

export const scan = integers({ optional: true, help: "The scan, or a list of scans to average." });

export const status = output({
  type: "int16",
  onSuccess: 1,
  onFailure: -1,
  help: "1 on success, 0 if the result is wholly blank, -1 on failure.",
});

export const ifnum = numberKeyword("ifnum", "The IF. By default the lowest that has data.");
export const fdnum = numberKeyword("fdnum", "The feed. By default the lowest that has data.");
export const plnum = numberKeyword("plnum", "The polarization. By default the lowest that has data.");
export const intnum = listKeyword("intnum", "Only this integration, or these, counted from 0.");
export const sampler = text({ help: "The sampler, such as 'A1_0', instead of ifnum, fdnum and plnum." });
export const tcal = numberKeyword(
  "tcal",
  "The noise diode's temperature in K, instead of the header's; with vane=, the vane's.",
);
export const tau = numberKeyword("tau", "The zenith opacity. By default that of get_tau.");
export const ap_eff = numberKeyword("ap_eff", "The aperture efficiency. By default that of get_ap_eff.");
export const eqweight = toggle({ help: "Weight the integrations equally." });
export const quiet = toggle({ help: "Print no summary, and do not warn of keywords that play no part." });
export const tatm = numberKeyword("tatm", "The atmosphere's temperature in K, which with tau= gives the vane's Tcal.");
export const twarm = numberKeyword("twarm", "The vane's or warm load's temperature in K, instead of the header's.");
export const tcold = numberKeyword("tcold", "The cold load's temperature in K. By default 50.");

export const commonKeywords = {
  ifnum,
  intnum,
  plnum: listKeyword("plnum", "The polarization, or several to average. By default the lowest that has data."),
  sampler,
  tcal,
  eqweight,
  quiet,
  keepints: toggle({ help: "Also append each calibrated integration to the output file." }),
  align,
  ...flagOptions,
  status,
};

export const scalingKeywords = {
  tsys: numberKeyword(
    "tsys",
    "The system temperature in K: at the zenith, scaled by exp(tau / sin el), or with no noise diode as it is.",
  ),
  tau,
  ap_eff,
  smthoff: numberKeyword("smthoff", "Smooth the reference with a boxcar of this many channels."),
  units: choice(INTENSITY_UNITS, { help: "The units of the result. By default Ta, or Ta* with vane=." }),
  vane: numberKeyword("vane", "Take the system temperature from this VANE scan."),
  calseq: numberKeyword("calseq", "Take the system temperature from this CALSEQ scan."),
  tatm,
  twarm,
  tcold,
};

export const ftol = real({ min: 0, default: 0.005, help: "The fraction of a channel that is not worth shifting." });

export const foldKeywords = {
  blankinterp: toggle({ help: "Interpolate over blank channels before folding." }),
  nomask: toggle({ help: "Let one phase supply the channels that are blank in the other." }),
};
