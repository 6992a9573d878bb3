import { GBT_DIAMETER_M, beamFwhmDeg } from "../../sky/beam";
import { parseQuantity } from "../../sky/quantity";
import { UserError } from "../../support/user-error";

/** By a part of TELESCOP; for Arecibo and FAST, the illuminated diameter. */
const DIAMETERS_M: readonly (readonly [RegExp, number])[] = [
  [/20\s*M/i, 20],
  [/GBT/i, GBT_DIAMETER_M],
  [/PKS|PARKES/i, 64],
  [/MOPRA/i, 22],
  [/ARECIBO/i, 260],
  [/^FAST/i, 300],
];

/** The FWHM of the telescope's own beam, if it is given or known. */
export function telescopeBeamDeg(
  given: string | undefined,
  telescope: string,
  frequencyHz: number,
): number | undefined {
  if (given) {
    const { value } = parseQuantity(given, ["angle"], "arcmin");
    if (value > 0) return value;
    throw new UserError(`beam cannot be '${given}'.`, "Give a positive angle, such as '9arcmin'.");
  }
  const diameterM = DIAMETERS_M.find(([name]) => name.test(telescope))?.[1];
  return diameterM === undefined ? undefined : beamFwhmDeg(frequencyHz, diameterM);
}
