// Numbers and units as the report writes them.
import type { XUnit } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";

export const digits = (value: number | undefined, count = 3) =>
  value === undefined || !Number.isFinite(value) ? "–" : String(Number(value.toPrecision(count)));
export const fixed = (value: number, decimals: number) => (Number.isFinite(value) ? value.toFixed(decimals) : "–");
const KELVIN_SCALES = new Map([
  ["ta", "K"],
  ["ta*", "K (Ta*)"],
  ["tmb", "K (Tmb)"],
]);
export const unitOf = ({ units }: Spectrum) => KELVIN_SCALES.get(units.toLowerCase()) ?? units;
export const hasRest = (spectrum: Spectrum) => spectrum.line_rest_frequency > 0;

/** Velocity, if there is a line to count it from. */
export const reducedUnit = (spectrum: Spectrum): XUnit => (hasRest(spectrum) ? "km/s" : "MHz");
