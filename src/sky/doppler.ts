import { UserError } from "../support/user-error";

export const LIGHT_SPEED_MPS = 299_792_458;

/** The ways of turning a frequency into a velocity. TRUE is the relativistic one. */
export const VELOCITY_DEFINITIONS = ["RADIO", "OPTICAL", "TRUE"] as const;
/** One of `VELOCITY_DEFINITIONS`. */
export type VelocityDefinition = (typeof VELOCITY_DEFINITIONS)[number];

/** The first four characters of a VELDEF. */
export const DEFINITION_CODES: Record<VelocityDefinition, string> = { RADIO: "RADI", OPTICAL: "OPTI", TRUE: "RELA" };

export function findVelocityDefinition(name: string): VelocityDefinition | undefined {
  const word = name.trim().toUpperCase();
  if (word === "RELATIVISTIC" || word === "VELO") return "TRUE";
  return VELOCITY_DEFINITIONS.find((definition) => definition === word || DEFINITION_CODES[definition] === word);
}

export function requireVelocityDefinition(name: string): VelocityDefinition {
  const definition = typeof name === "string" ? findVelocityDefinition(name) : undefined;
  if (definition) return definition;
  throw new UserError(`There is no velocity definition '${name}'.`, "Choose RADIO, OPTICAL or TRUE (relativistic).");
}

/**
 * Text or an array would pass through the arithmetic unnoticed. The plotter's page loads this file, so it cannot use
 * the checks in support/arguments.ts, which need Node.
 */
function requireScalar(name: string, value: number): void {
  if (typeof value === "number") return;
  throw new UserError(`${name} cannot be '${String(value).slice(0, 40)}'.`, "Give one number, in Hz or m/s.");
}

/** The velocity (m/s) at which a line of the rest frequency `restHz` appears at `frequencyHz`. */
export function velocityMps(frequencyHz: number, restHz: number, definition: VelocityDefinition): number {
  requireScalar("The frequency", frequencyHz);
  requireScalar("The rest frequency", restHz);
  switch (definition) {
    case "RADIO":
      return LIGHT_SPEED_MPS * (1 - frequencyHz / restHz);
    case "OPTICAL":
      return LIGHT_SPEED_MPS * (restHz / frequencyHz - 1);
    case "TRUE":
      return (LIGHT_SPEED_MPS * (restHz - frequencyHz) * (restHz + frequencyHz)) / (restHz ** 2 + frequencyHz ** 2);
    default:
      return velocityMps(frequencyHz, restHz, requireVelocityDefinition(definition));
  }
}

/** The frequency (Hz) of a line of the rest frequency `restHz` whose source recedes at `velocityMps`. */
export function frequencyHz(velocityMps: number, restHz: number, definition: VelocityDefinition): number {
  requireScalar("The velocity", velocityMps);
  requireScalar("The rest frequency", restHz);
  const beta = velocityMps / LIGHT_SPEED_MPS;
  switch (definition) {
    case "RADIO":
      return restHz * (1 - beta);
    case "OPTICAL":
      return restHz / (1 + beta);
    case "TRUE":
      return restHz * Math.sqrt((1 - beta) / (1 + beta));
    default:
      return frequencyHz(velocityMps, restHz, requireVelocityDefinition(definition));
  }
}

/** A velocity (m/s) in the definition `from`, restated in the definition `to`. */
export function convertVelocityMps(velocity: number, from: VelocityDefinition, to: VelocityDefinition): number {
  const ratio = frequencyHz(velocity, 1, from);
  return requireVelocityDefinition(from) === requireVelocityDefinition(to) ? velocity : velocityMps(ratio, 1, to);
}

/** √((c+v)/(c−v)): what a frequency is multiplied by when a recession speed v is taken out. */
export function dopplerFactor(velocityMps: number): number {
  return Math.sqrt((LIGHT_SPEED_MPS + velocityMps) / (LIGHT_SPEED_MPS - velocityMps));
}

/** a − b, relativistically. */
export function subtractVelocitiesMps(a: number, b: number): number {
  return (a - b) / (1 - (a * b) / LIGHT_SPEED_MPS ** 2);
}
