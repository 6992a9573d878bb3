import { parseQuantity } from "../../sky/quantity";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { SpectralOptions } from "../options";
import type { MapRow } from "../rows/map-rows";

// A slip of the unit is a factor of 1000. These limits leave room for any redshift that a line has been seen at.
const MOST_REDSHIFT = 30;
const MOST_BLUESHIFT_FACTOR = 2;
/** A rest frequency that the rows do not confirm, and that means a greater redshift than this, is worth a word. */
const NOTABLE_REDSHIFT = 0.1;

const inMHz = (hz: number) => `${Number((hz / 1e6).toPrecision(7))} MHz`;

function bandOf(rows: readonly MapRow[]): { lowHz: number; highHz: number } {
  let lowHz = Infinity;
  let highHz = -Infinity;
  for (const { firstHz, frequency_interval, channelCount } of rows) {
    const lastHz = firstHz + (channelCount - 1) * frequency_interval;
    lowHz = Math.min(lowHz, firstHz, lastHz);
    highHz = Math.max(highHz, firstHz, lastHz);
  }
  return { lowHz, highHz };
}

export function isAbsurdRestFrequency(restHz: number, bandHz: readonly [number, number]): boolean {
  return restHz < Math.min(...bandHz) / MOST_BLUESHIFT_FACTOR || restHz > Math.max(...bandHz) * (1 + MOST_REDSHIFT);
}

/** The cube's rest frequency: `restfreq`, or else that of the leading row. It is 0 if there is none. */
export function restFrequencyHz(
  rows: readonly MapRow[],
  lead: MapRow,
  { restfreq, mode }: SpectralOptions,
  reporter: Reporter,
): number {
  const { lowHz, highHz } = bandOf(rows);
  const band = `the band, ${inMHz(lowHz)} to ${inMHz(highHz)}`;
  const isAbsurd = (hz: number) => isAbsurdRestFrequency(hz, [lowHz, highHz]);
  const ownHz = lead.line_rest_frequency;
  if (restfreq) {
    const givenHz = parseQuantity(restfreq, ["frequency"], "Hz").value;
    if (givenHz === 0) return 0;
    if (isAbsurd(givenHz))
      throw new UserError(
        `restfreq ${restfreq} is ${inMHz(givenHz)}, absurdly far from ${band}.`,
        "A bare number is in Hz. Write the unit, as in restfreq='1420.4MHz'.",
      );
    const redshift = givenHz / Math.min(Math.max(givenHz, lowHz), highHz) - 1;
    if (Math.abs(redshift) > NOTABLE_REDSHIFT && !(Math.abs(givenHz / ownHz - 1) < NOTABLE_REDSHIFT))
      reporter.warn(`restfreq ${inMHz(givenHz)} puts ${band}, at a redshift of ${redshift.toFixed(2)}.`);
    return givenHz;
  }
  if (!(ownHz > 0)) return 0;
  if (isAbsurd(ownHz)) {
    const problem = `The rows' rest frequency, ${inMHz(ownHz)}, is absurdly far from ${band}.`;
    if (mode === "velocity") throw new UserError(problem, "Give restfreq.");
    reporter.warn(`${problem} It is not used, so there are no velocities unless sdimaging is given restfreq.`);
    return 0;
  }
  if (rows.some((row) => Math.abs(row.line_rest_frequency - ownHz) > 1))
    reporter.warn(
      `The rows have several rest frequencies; the cube takes ${ownHz / 1e6} MHz. Choose one with spw or restfreq.`,
    );
  return ownHz;
}
