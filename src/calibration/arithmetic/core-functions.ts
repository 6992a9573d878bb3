// dysh's core functions, on plain arrays. Blanks (NaN) get no weight.
import { parseQuantity } from "../../sky/quantity";
import { radiometerWeight } from "../../spectrum/averaging/weights";
import { asGiven, asStrictNumber, checkedOptions, quoted, requireNumber, type Check } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { centralMean, diodeTsysK, levelOverStep } from "./formulas";

/** An array of numbers, plain or typed. */
export type NumberArray = ArrayLike<number>;

/** The options of `average` and `sq_weighted_avg`. */
export interface ArrayAverageOptions {
  /** With 0, the default, the rows are averaged into one. With 1 each row is averaged along its length. */
  readonly axis?: 0 | 1;
  /** One weight for each element along that axis. By default they are equal. */
  readonly weights?: NumberArray;
}

const asZeroOrOne = asStrictNumber({ min: 0, max: 1, whole: true }) as Check<0 | 1>;

function requireLength(name: string, values: NumberArray, length: number): void {
  if (typeof values?.[0] !== "number") {
    throw new UserError(
      `${name} is not an array of numbers, but ${quoted(values)}.`,
      "Give one that is not empty; of a spectrum, its data.",
    );
  }
  if (values.length === length) return;
  throw new UserError(`${name} has ${values.length} elements, not ${length}.`, "Give arrays that match in length.");
}

function weightedMean(count: number, valueAt: (index: number) => number, weights: NumberArray | undefined): number {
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

function meanOfPower(data: NumberArray | readonly NumberArray[], power: 1 | 2, options: ArrayAverageOptions) {
  const { weights, axis = 0 } = checkedOptions(power === 1 ? "average" : "sq_weighted_avg", options, {
    axis: asZeroOrOne,
    weights: asGiven,
  });
  const mean = (count: number, valueAt: (index: number) => number) =>
    weightedMean(count, (i) => valueAt(i) ** power, weights) ** (1 / power);
  if (typeof data?.[0] !== "object") {
    requireLength("data", data as NumberArray, data?.length);
    return mean(data.length, (i) => (data as NumberArray)[i]);
  }
  const rows = data as readonly NumberArray[];
  for (const row of rows) requireLength("A row", row, rows[0].length);
  if (axis === 1) return Float64Array.from(rows, (row) => mean(row.length, (i) => row[i]));
  return Float64Array.from(rows[0], (_, channel) => mean(rows.length, (i) => rows[i][channel]));
}

/** The weighted mean of numbers, or of rows of numbers. */
export function average(data: readonly NumberArray[], options?: ArrayAverageOptions): Float64Array;
export function average(data: NumberArray, options?: ArrayAverageOptions): number;
export function average(
  data: NumberArray | readonly NumberArray[],
  options: ArrayAverageOptions = {},
): number | Float64Array {
  return meanOfPower(data, 1, options);
}

/** The weighted root mean square, √(Σ w·a² / Σ w), which is how system temperatures are averaged. */
export function sq_weighted_avg(data: readonly NumberArray[], options?: ArrayAverageOptions): Float64Array;
export function sq_weighted_avg(data: NumberArray, options?: ArrayAverageOptions): number;
export function sq_weighted_avg(
  data: NumberArray | readonly NumberArray[],
  options: ArrayAverageOptions = {},
): number | Float64Array {
  return meanOfPower(data, 2, options);
}

/** The options of `mean_tsys`. */
export interface MeanTsysOptions {
  /** With 0, the default, the means are divided, as in GBTIDL. With 1 the quotients are averaged. */
  readonly mode?: 0 | 1;
  /** The part of the band left out at each end; 0.1 unless given. */
  readonly fedge?: number;
  /** How many channels are left out at each end. It overrides `fedge`. */
  readonly nedge?: number;
}

/** The system temperature in K, tcal · mean(caloff) / mean(calon − caloff) + tcal/2, over the centre of the band. */
export function mean_tsys(
  calon: NumberArray,
  caloff: NumberArray,
  tcal: number,
  options: MeanTsysOptions = {},
): number {
  const checked = checkedOptions("mean_tsys", options, {
    mode: asZeroOrOne,
    fedge: requireNumber,
    nedge: requireNumber,
  });
  requireLength("calon", calon, calon?.length);
  requireLength("caloff", caloff, calon.length);
  requireNumber("tcal", tcal);
  const { mode = 0, fedge, nedge = fedge === undefined ? undefined : Math.floor(fedge * caloff.length) } = checked;
  if (nedge !== undefined && !(Number.isInteger(nedge) && nedge >= 0 && 2 * nedge <= caloff.length)) {
    throw new UserError(`Edges of ${nedge} channels do not fit in ${caloff.length}.`, "Give a smaller nedge or fedge.");
  }
  const quotientAt = (i: number) => caloff[i] / (calon[i] - caloff[i]);
  return diodeTsysK(
    mode === 1 ? centralMean(caloff.length, quotientAt, nedge) : levelOverStep(caloff, calon, nedge),
    tcal,
  );
}

/**
 * The radiometer weight, exposure · |delta_freq| / tsys². They are in s, Hz (or a quantity such as '1.4kHz') and K, and
 * any of them may be an array.
 */
export function tsys_weight(exposure: number, delta_freq: number | string, tsys: number): number;
export function tsys_weight(
  exposure: number | NumberArray,
  delta_freq: number | string | NumberArray,
  tsys: number | NumberArray,
): Float64Array;
export function tsys_weight(
  exposure: number | NumberArray,
  delta_freq: number | string | NumberArray,
  tsys: number | NumberArray,
): number | Float64Array {
  const widthHz = typeof delta_freq === "string" ? parseQuantity(delta_freq, ["frequency"], "Hz").value : delta_freq;
  const at = (values: number | NumberArray, i: number) => (typeof values === "number" ? values : values[i]);
  const weightAt = (i: number) => radiometerWeight(at(exposure, i), at(widthHz, i), at(tsys, i));
  const arrays = [exposure, widthHz, tsys].filter((values) => typeof values !== "number");
  for (const values of arrays) requireLength("An argument", values, arrays[0].length);
  return arrays.length === 0 ? weightAt(0) : Float64Array.from(arrays[0], (_, i) => weightAt(i));
}
