import { GBT_DIAMETER_M, beamFwhmDeg } from "../../sky/beam";
import { parseQuantity } from "../../sky/quantity";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { MapRow } from "../rows/map-rows";

/** By a part of TELESCOP; for Arecibo and FAST, the illuminated diameter. */
const DIAMETERS_M: readonly (readonly [RegExp, number])[] = [
  [/20\s*M/i, 20],
  [/GBT/i, GBT_DIAMETER_M],
  [/PKS|PARKES/i, 64],
  [/MOPRA/i, 22],
  [/ARECIBO/i, 260],
  [/^FAST/i, 300],
];

/** A given beam that differs from the telescope's by more than this factor may be in the wrong unit. */
const SUSPECT_FACTOR = 10;

const describeAngle = (deg: number) => `${Number((3600 * deg).toPrecision(3))} arcsec`;

/** The FWHM of the beam of the rows' telescope, if it is given or known. */
export function telescopeBeamDeg(
  given: string | undefined,
  rows: readonly MapRow[],
  frequencyHz: number,
  reporter: Reporter,
): number | undefined {
  const statedM = new Map<string, number | undefined>();
  for (const row of rows) statedM.set(row.telescope, row.diameterM);
  const telescopes = [...statedM.keys()].sort();
  const diameterOf = (telescope: string) =>
    statedM.get(telescope) ?? DIAMETERS_M.find(([name]) => name.test(telescope))?.[1];
  const diametersM = [...new Set(telescopes.flatMap((telescope) => diameterOf(telescope) ?? []))];
  const ownDeg = diametersM.length === 1 ? beamFwhmDeg(frequencyHz, diametersM[0]) : undefined;
  if (given) {
    const { value } = parseQuantity(given, ["angle"], "arcmin");
    if (!(value > 0)) throw new UserError(`beam cannot be '${given}'.`, "Give a positive angle, such as '9arcmin'.");
    if (ownDeg && Number.isFinite(Number(given)) && Math.max(value / ownDeg, ownDeg / value) > SUSPECT_FACTOR)
      reporter.warn(
        `beam=${given} is taken in arcmin, but the telescope's beam is ${describeAngle(ownDeg)}. Write the unit.`,
      );
    return value;
  }
  const names = telescopes.map((telescope) => `'${telescope}'`).join(", ");
  if (diametersM.length > 1)
    throw new UserError(
      `The rows come from telescopes with different beams: ${names}.`,
      "Grid each on its own, choosing it with antenna; or give beam to average them all the same.",
    );
  if (ownDeg && telescopes.some((telescope) => !diameterOf(telescope)))
    reporter.warn(`The rows name the telescopes ${names}. All are taken to have a beam of ${describeAngle(ownDeg)}.`);
  return ownDeg;
}
