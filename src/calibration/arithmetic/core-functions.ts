// dysh's core functions, on plain arrays. Blanks (NaN) get no weight.
import { parseQuantity } from "../../sky/quantity";
import { radiometerWeight } from "../../spectrum/averaging/weights";
import { requireInteger, requireKnownOptions } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { centralMean, diodeTsysK, levelOverStep } from "./formulas";

type Numbers = ArrayLike<number>;

export interface ArrayAverageOptions {
  /** 0 averages the rows into one, 1 averages along each row. */
  readonly axis?: 0 | 1;
  /** One for each element along that axis; equal if left out. */
  readonly weights?: Numbers;
}

function requireLength(name: string, values: Numbers, length: number): void {
  if (typeof values?.[0] !== "number") {
    throw new UserError(`${name} is not an array of numbers.`, "Give one that is not empty; of a spectrum, its data.");
  }
  if (values.length === length) return;
  throw new UserError(`${name} has ${values.length} elements, not ${length}.`, "Give arrays that match in length.");
}

function weightedMean(count: number, valueAt: (index: number) => number, weights: Numbers | undefined): number {
  if (weights) requireLength("weights", weights, count);
  let sum = 0;
  let totalWeight = 0;
  for (let i = 0; i < count; i++) {
    const weight = weights ? weights[i] : 1;
    const term = weight * valueAt(i);
    if (!Number.isFinite(term)) continue;
    sum += term;
    totalWeight += weight;
  }
  return sum / totalWeight;
}

function meanOfPower(data: Numbers | readonly Numbers[], power: 1 | 2, options: ArrayAverageOptions) {
  requireKnownOptions("An average", options, ["axis", "weights"]);
  const { weights } = options;
  const axis = requireInteger("axis", options.axis ?? 0, 0, 1);
  const mean = (count: number, valueAt: (index: number) => number) =>
    weightedMean(count, (i) => valueAt(i) ** power, weights) ** (1 / power);
  if (typeof data?.[0] !== "object") {
    requireLength("data", data as Numbers, data?.length);
    return mean(data.length, (i) => (data as Numbers)[i]);
  }
  const rows = data as readonly Numbers[];
  for (const row of rows) requireLength("A row", row, rows[0].length);
  if (axis === 1) return Float64Array.from(rows, (row) => mean(row.length, (i) => row[i]));
  return Float64Array.from(rows[0], (_, channel) => mean(rows.length, (i) => rows[i][channel]));
}

/** The weighted mean of numbers, or of rows of numbers. */
export function average(data: readonly Numbers[], options?: ArrayAverageOptions): Float64Array;
export function average(data: Numbers, options?: ArrayAverageOptions): number;
export function average(data: Numbers | readonly Numbers[], options: ArrayAverageOptions = {}): number | Float64Array {
  return meanOfPower(data, 1, options);
}

/** √(Σ w·a² / Σ w), which is how system temperatures are averaged. */
export function sq_weighted_avg(data: readonly Numbers[], options?: ArrayAverageOptions): Float64Array;
export function sq_weighted_avg(data: Numbers, options?: ArrayAverageOptions): number;
export function sq_weighted_avg(
  data: Numbers | readonly Numbers[],
  options: ArrayAverageOptions = {},
): number | Float64Array {
  return meanOfPower(data, 2, options);
}

export interface MeanTsysOptions {
  /** 0 divides the means, as GBTIDL does; 1 takes the mean of the quotients. */
  readonly mode?: 0 | 1;
  /** The part of the band left out at each end; 0.1 unless given. */
  readonly fedge?: number;
  /** The same in channels. */
  readonly nedge?: number;
}

/** Tsys = tcal · mean(caloff) / mean(calon − caloff) + tcal/2, over the centre of the band. */
export function mean_tsys(calon: Numbers, caloff: Numbers, tcal: number, options: MeanTsysOptions = {}): number {
  requireKnownOptions("mean_tsys", options, ["mode", "fedge", "nedge"]);
  requireLength("calon", calon, calon?.length);
  requireLength("caloff", caloff, calon.length);
  if (typeof tcal !== "number") throw new UserError("mean_tsys needs tcal.", "Give the diode's temperature in K.");
  const { mode = 0, fedge, nedge = fedge === undefined ? undefined : Math.floor(fedge * caloff.length) } = options;
  if (nedge !== undefined && !(Number.isInteger(nedge) && nedge >= 0 && 2 * nedge <= caloff.length)) {
    throw new UserError(`Edges of ${nedge} channels do not fit in ${caloff.length}.`, "Give a smaller nedge or fedge.");
  }
  const quotientAt = (i: number) => caloff[i] / (calon[i] - caloff[i]);
  return diodeTsysK(
    mode === 1 ? centralMean(caloff.length, quotientAt, nedge) : levelOverStep(caloff, calon, nedge),
    tcal,
  );
}

/** exposure · |delta_freq| / tsys², in s, Hz (or a quantity such as '1.4kHz') and K. Any of them may be an array. */
export function tsys_weight(exposure: number, delta_freq: number | string, tsys: number): number;
export function tsys_weight(
  exposure: number | Numbers,
  delta_freq: number | string | Numbers,
  tsys: number | Numbers,
): Float64Array;
export function tsys_weight(
  exposure: number | Numbers,
  delta_freq: number | string | Numbers,
  tsys: number | Numbers,
): number | Float64Array {
  const widthHz = typeof delta_freq === "string" ? parseQuantity(delta_freq, ["frequency"], "Hz").value : delta_freq;
  const at = (values: number | Numbers, i: number) => (typeof values === "number" ? values : values[i]);
  const weightAt = (i: number) => radiometerWeight(at(exposure, i), at(widthHz, i), at(tsys, i));
  const arrays = [exposure, widthHz, tsys].filter((values) => typeof values !== "number");
  for (const values of arrays) requireLength("An argument", values, arrays[0].length);
  return arrays.length === 0 ? weightAt(0) : Float64Array.from(arrays[0], (_, i) => weightAt(i));
}
