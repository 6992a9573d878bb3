// Checks the description of a simulation, at every depth. A simulation that ignored a word would have the wrong truth.
import { parseVeldef } from "../sky/frame-names";
import { asList, asNumber, asOptions, asText, asToggle, asWord, badValue } from "../support/arguments";
import type { Check, Checks } from "../support/arguments";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import type { SimulatedMode, SimulatedProcedure } from "./procedures";
import type { SimulatedSetup } from "./setup";
import type { SimulatedLine, SimulatedSource } from "./source";

const asCount = asNumber({ min: 1, whole: true });
const asIndex = asNumber({ min: 0, whole: true });
const asPositive = asNumber({ positive: true });

const asLine = asOptions<SimulatedLine>(
  { peakK: asNumber(), fwhmKmps: asPositive, offsetKmps: asNumber(), doubleHorn: asToggle },
  ["peakK", "fwhmKmps"],
);

const asSource = asOptions<SimulatedSource>(
  {
    name: asText,
    raDeg: asNumber(),
    decDeg: asNumber({ min: -90, max: 90 }),
    velocityKmps: asNumber(),
    lines: asList(asLine),
    continuumK: asNumber(),
    sizeDeg: asNumber({ min: 0 }),
  },
  ["name", "raDeg", "decDeg"],
);

const MODE_SETTING_CHECKS = {
  throwHz: asNumber(),
  fdnums: asList(asIndex),
  integrationsPerPosition: asCount,
  rows: asCount,
  spacingDeg: asNumber(),
  direction: asWord(["RA", "Dec"]),
  feedSpacingDeg: asNumber(),
  stripeK: asNumber({ min: 0 }),
  badFraction: asNumber({ min: 0, max: 1 }),
};
type ModeSetting = keyof typeof MODE_SETTING_CHECKS;

const MODES: Record<SimulatedMode["mode"], Partial<Record<ModeSetting, "required" | "optional">>> = {
  OnOff: {},
  OffOn: {},
  Track: {},
  Off: { fdnums: "optional" },
  FSwitch: { throwHz: "required" },
  Nod: { fdnums: "optional" },
  BeamSwitch: { fdnums: "optional" },
  SubBeamNod: { integrationsPerPosition: "optional" },
  Vane: { fdnums: "optional" },
  Calseq: {},
  Map: {
    rows: "required",
    spacingDeg: "required",
    direction: "optional",
    fdnums: "optional",
    feedSpacingDeg: "optional",
    throwHz: "optional",
    stripeK: "optional",
    badFraction: "optional",
  },
};

type AnyProcedure = Pick<SimulatedProcedure, "mode" | "source" | "integrations"> & Record<ModeSetting, unknown>;

const asAnyProcedure = asOptions<AnyProcedure>(
  {
    mode: asWord(Object.keys(MODES) as SimulatedMode["mode"][]),
    source: asSource,
    integrations: asCount,
    ...MODE_SETTING_CHECKS,
  },
  ["mode", "source"],
);

export const asProcedure: Check<SimulatedProcedure> = (_, given) => {
  const procedure = asAnyProcedure("A simulated procedure", given);
  const { mode } = procedure;
  for (const setting of Object.keys(MODE_SETTING_CHECKS) as ModeSetting[]) {
    const need = MODES[mode][setting];
    if (setting in procedure && !need) defaultReporter.warn(`The simulated mode ${mode} makes no use of ${setting}.`);
    if (!(setting in procedure) && need === "required")
      throw new UserError(`The simulated mode ${mode} needs ${setting}.`, "Give it beside the mode.");
  }
  return procedure as SimulatedProcedure;
};

const asVeldef: Check<string> = (name, given) => {
  const veldef = asText(name, given).toUpperCase();
  if (parseVeldef(veldef).understood) return veldef;
  throw badValue(name, given, "a definition and a frame, such as 'RADI-LSR' or 'OPTI-HEL'");
};

export const SETUP_CHECKS: Checks<SimulatedSetup> = {
  project: asText,
  frontend: asText,
  channelCount: asCount,
  bandwidthHz: asNumber(),
  restFrequenciesHz: asList(asPositive),
  polarizations: asList(asWord(["XX", "YY", "XY", "YX", "RR", "LL", "RL", "LR", "I", "Q", "U", "V"])),
  firstIfNumber: asIndex,
  veldef: asVeldef,
  tsysK: asNumber({ min: 0 }),
  tcalK: asNumber({ min: 0 }),
  integrationSeconds: asPositive,
  bandpass: asToggle,
  noise: asToggle,
  gainDriftPerHour: asNumber(),
  seed: asNumber(),
};
