import { dot, leastSquares } from "./least-squares";
import { summarize } from "../statistics";

/** Powers of t = (x − centre)/reach, and for each power of x how much of it every power of t holds. */
export function scaledPowers(x: Float64Array, terms: number): { columns: Float64Array[]; expansion: Float64Array[] } {
  const { min, max } = summarize(x);
  const centre = (min + max) / 2;
  const reach = (max - min) / 2 || 1;
  const expansion = Array.from({ length: terms }, () => new Float64Array(terms));
  expansion[0][0] = 1;
  for (let k = 1; k < terms; k++) {
    for (let j = 0; j <= k; j++)
      expansion[j][k] = ((expansion[j - 1]?.[k - 1] ?? 0) - centre * expansion[j][k - 1]) / reach;
  }
  return { columns: expansion.map((_, k) => x.map((value) => ((value - centre) / reach) ** k)), expansion };
}

/** The polynomial that minimises Σ (scaleᵢ · residualᵢ)², with its own residuals. Undefined if the points do not fix it. */
export function fitPowers(x: Float64Array, y: Float64Array, terms: number, scales?: Float64Array) {
  const { columns, expansion } = scaledPowers(x, terms);
  const scaled = (values: Float64Array) => (scales ? values.map((value, i) => value * scales[i]) : values);
  const fit = leastSquares(columns.map(scaled), scaled(y));
  if (!fit) return undefined;
  return {
    coefficients: Float64Array.from(expansion, (row) => dot(row, fit.coefficients)),
    residuals: y.map((value, i) => columns.reduce((left, column, k) => left - fit.coefficients[k] * column[i], value)),
  };
}
