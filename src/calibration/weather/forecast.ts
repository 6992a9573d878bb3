// A forecast of the zenith opacity and of the atmosphere's temperature, and its interpolation in frequency and time.
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";

export type WeatherQuantity = "Opacity" | "Tatm";

export interface WeatherQuestion {
  readonly quantity: WeatherQuantity;
  readonly frequencyGHz: number;
  readonly mjd: number;
}

/** Answers, or throws a UserError. It never extrapolates. */
export type Forecast = (question: WeatherQuestion, reporter: Reporter) => number;

/** One quantity at one time. An unknown value is NaN. */
export interface ForecastEpoch {
  readonly mjd: number;
  /** By frequency in GHz. */
  readonly values: Map<number, number>;
  /** A polynomial in GHz for each band, with the constant first. */
  polynomials?: readonly (readonly number[])[];
}

export const LOWEST_FORECAST_GHZ = 2;
/** The bands of the polynomials. Between the last two, oxygen makes the sky opaque. */
const BANDS_GHZ = [
  [LOWEST_FORECAST_GHZ, 22],
  [22, 50],
  [67, 116],
];
/** A saved value serves this far from its frequency, and two this far apart are interpolated. */
const NEAR_GHZ = 0.1;
const WIDEST_STEP_GHZ = 2;
/** Times are printed with few decimals. */
const SAME_TIME_DAYS = 1 / 1440;
/** The observatory's program does not bridge a longer gap. */
const LONGEST_GAP_DAYS = 4 / 24 + SAME_TIME_DAYS;
const PLAUSIBLE = { Opacity: [0, 10], Tatm: [150, 350] };
const REMEDIES = { Opacity: "give tau=", Tatm: "give tatm=" };

export const bandOf = (frequencyGHz: number) =>
  BANDS_GHZ.findIndex(([low, high]) => Math.max(frequencyGHz, LOWEST_FORECAST_GHZ) >= low && frequencyGHz <= high);

export function requireAnswerable({ quantity, frequencyGHz, mjd }: WeatherQuestion): void {
  const remedy = `Instead, ${REMEDIES[quantity]}.`;
  if (!(mjd > 0)) throw new UserError("The data have no date, so they have no forecast.", remedy);
  if (frequencyGHz > 0 && bandOf(frequencyGHz) >= 0) return;
  throw new UserError(`Forecasts cover up to 50 GHz and 67 to 116 GHz, not ${frequencyGHz.toFixed(1)} GHz.`, remedy);
}

/** Undefined if the epoch says nothing of that frequency. */
function valueAt({ values, polynomials }: ForecastEpoch, frequencyGHz: number): number | undefined {
  let below = -Infinity;
  let above = Infinity;
  for (const saved of values.keys()) {
    if (saved <= frequencyGHz) below = Math.max(below, saved);
    if (saved >= frequencyGHz) above = Math.min(above, saved);
  }
  if (below < above && above - below <= WIDEST_STEP_GHZ) {
    const [low = NaN, high = NaN] = [below, above].map((saved) => values.get(saved));
    return low + ((high - low) * (frequencyGHz - below)) / (above - below);
  }
  const nearest = frequencyGHz - below < above - frequencyGHz ? below : above;
  if (Math.abs(nearest - frequencyGHz) <= NEAR_GHZ) return values.get(nearest);
  if (frequencyGHz < LOWEST_FORECAST_GHZ) return valueAt({ mjd: NaN, values, polynomials }, LOWEST_FORECAST_GHZ);
  return polynomials?.[bandOf(frequencyGHz)].reduceRight((sum, coefficient) => sum * frequencyGHz + coefficient);
}

/** The nearest epoch that has the frequency, going from `start` by `step`. */
function neighbour(epochs: readonly ForecastEpoch[], start: number, step: number, frequencyGHz: number) {
  for (let i = start; i >= 0 && i < epochs.length; i += step) {
    const value = valueAt(epochs[i], frequencyGHz);
    if (value !== undefined) return { mjd: epochs[i].mjd, value };
  }
  return undefined;
}

function firstAfter(epochs: readonly ForecastEpoch[], mjd: number): number {
  let low = 0;
  for (let high = epochs.length; low < high;) {
    const middle = (low + high) >> 1;
    if (epochs[middle].mjd > mjd) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Linear in time between `epochs`, which are in order. `name` is what errors call the forecast. */
export function interpolated(
  name: string,
  epochs: readonly ForecastEpoch[],
  question: WeatherQuestion,
  reporter: Reporter,
): number {
  requireAnswerable(question);
  const { quantity, frequencyGHz, mjd } = question;
  const refusal = (problem: string) =>
    new UserError(
      `${name} ${problem}.`,
      `The data need ${quantity} at ${frequencyGHz.toFixed(2)} GHz and MJD ${mjd.toFixed(4)}. Add that, or ${REMEDIES[quantity]}.`,
    );
  const next = firstAfter(epochs, mjd);
  const before = neighbour(epochs, next - 1, -1, frequencyGHz);
  const after = neighbour(epochs, next, 1, frequencyGHz);
  const only = before ?? after;
  if (!only) throw refusal(`has no ${quantity}${epochs.length > 0 ? " at that frequency" : " for that time"}`);
  let { value } = only;
  if (before && after && before.mjd < mjd) {
    value += ((after.value - before.value) * (mjd - before.mjd)) / (after.mjd - before.mjd);
    if (after.mjd - before.mjd > LONGEST_GAP_DAYS && !Number.isNaN(value)) {
      const hours = Math.round(24 * (after.mjd - before.mjd));
      reporter.warn(`${name} has no ${quantity} for ${hours} hours after MJD ${before.mjd}; it was interpolated.`);
    }
  } else if (Math.abs(only.mjd - mjd) > SAME_TIME_DAYS) {
    throw refusal(`${before ? "ends" : "begins"} at MJD ${only.mjd}`);
  }
  if (Number.isNaN(value)) throw refusal(`marks the ${quantity} as unknown (-9999)`);
  const [lowest, highest] = PLAUSIBLE[quantity];
  if (value >= lowest && value <= highest) return value;
  throw refusal(`gives ${quantity} = ${Number(value.toPrecision(4))}, which cannot be`);
}
