// The keywords that the calibration commands share. Their types and ranges are the library's; only the help is added.
import {
  CALIBRATION_KEYWORDS,
  INTENSITY_UNITS,
  Spectrum,
  choice,
  filePath,
  flagOptions,
  integer,
  integers,
  output,
  parameter,
  real,
  reals,
  text,
  toggle,
  type TcalInput,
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

function toTcal(value: unknown): TcalInput | undefined {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  if (list.length > 0 && list.every((one) => one instanceof Spectrum)) return list;
  const numbers = reals({ help: "" }).coerce(value);
  if (!numbers) return filePath({ help: "" }).coerce(value);
  if (!numbers.every((kelvins) => kelvins >= 0)) return undefined;
  return numbers.length === 1 ? numbers[0] : [...numbers];
}

export const tcal = parameter(
  {
    expects: "a number of at least 0, a list of them, data containers or a file name",
    coerce: toTcal,
    completes: "path",
  },
  {
    help:
      "The noise diode's temperature, instead of the header's: in K, one for each polarization or feed, the spectra of " +
      "gettcal, or a keep file or receiver's file that holds it. With vane=, the vane's.",
  },
);
export const tau = numberKeyword(
  "tau",
  "The zenith opacity. By default the forecast's, or without one that of get_tau.",
);

export const opacityKeywords = {
  tau,
  weather: filePath({
    help: "A saved forecast, or the weather archive's folder, for each integration's tau and Tatm.",
  }),
  forecast: toggle({ help: "Ask the observatory's program getForecastValues for tau and Tatm." }),
};

const efficiency = numberKeyword("ap_eff", "");
const observatoryModel = choice(["gbt"], { help: "" });

export const apertureKeywords = {
  ap_eff: parameter(
    {
      expects: `${efficiency.expects}, or 'gbt'`,
      coerce: (value) => observatoryModel.coerce(value) ?? efficiency.coerce(value),
      completes: ["gbt"],
    },
    { help: "The aperture efficiency, or 'gbt' for the observatory's model. By default GBTIDL's, that of get_ap_eff." },
  ),
  surface_error: numberKeyword("surface_error", "The rms error of the dish in µm, for the observatory's model."),
};
export const beam_eff = numberKeyword("beam_eff", "The main-beam efficiency, for Tmb. By default 1.28 · ap_eff.");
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
  ...opacityKeywords,
  ...apertureKeywords,
  beam_eff,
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
