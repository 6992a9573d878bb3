import type { DataPoints } from "../interpolation";
import { addScaled } from "./least-squares";
import type { Derivative, Model } from "./levenberg-marquardt";
import { countBelow } from "../statistics";

export const FOUR_LN_2 = 4 * Math.LN2;
const REACH_IN_FWHM = 3.5; // Further out a Gaussian is below 2e-15 of its height.

/** One component of unit height at the ascending x within its reach, which begin at index `start`. */
function profile(x: Float64Array, centre: number, fwhm: number): Derivative {
  const reach = REACH_IN_FWHM * Math.abs(fwhm);
  const start = countBelow(x, centre - reach);
  const values = new Float64Array(Math.max(0, countBelow(x, centre + reach) - start));
  const rate = -FOUR_LN_2 / (fwhm * fwhm);
  for (let i = 0; i < values.length; i++) {
    const offset = x[start + i] - centre;
    values[i] = Math.exp(rate * offset * offset);
  }
  return { start, values };
}

/** Σ h·exp(−4 ln 2·(x − c)²/w²) at ascending x. The parameters are height, centre and FWHM of each component in turn. */
export function sumOfGaussians(x: Float64Array, parameters: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(x.length);
  for (let k = 0; k < parameters.length; k += 3) {
    const { start, values } = profile(x, parameters[k + 1], parameters[k + 2]);
    addScaled(sum.subarray(start, start + values.length), parameters[k], values);
  }
  return sum;
}

/** The sum of Gaussians as a model of the points, for `fitNonlinear`. */
export function gaussianModel({ x, y }: DataPoints): Model {
  return (parameters) => {
    const residuals = y.slice();
    const components = Array.from({ length: parameters.length / 3 }, (_, k) => {
      const [height, centre, fwhm] = parameters.subarray(3 * k);
      const byHeight = profile(x, centre, fwhm);
      addScaled(residuals.subarray(byHeight.start, byHeight.start + byHeight.values.length), -height, byHeight.values);
      return () => [byHeight, ...shapeDerivatives(x, byHeight, height, centre, fwhm)];
    });
    if (!parameters.every(Number.isFinite)) residuals.fill(NaN);
    return { residuals, derivatives: () => components.flatMap((derivatives) => derivatives()) };
  };
}

function shapeDerivatives(
  x: Float64Array,
  { start, values }: Derivative,
  height: number,
  centre: number,
  fwhm: number,
) {
  const byCentre = new Float64Array(values.length);
  const byFwhm = new Float64Array(values.length);
  const factor = (2 * FOUR_LN_2 * height) / fwhm;
  for (let i = 0; i < values.length; i++) {
    const offset = (x[start + i] - centre) / fwhm;
    byCentre[i] = factor * offset * values[i];
    byFwhm[i] = byCentre[i] * offset;
  }
  return [
    { start, values: byCentre },
    { start, values: byFwhm },
  ];
}
