// Every offset that is fitted adds noise, and an array's many sweeps can add more than weak stripes cost. The damping
// that leaves the least error is λ² = noise variance / offset variance (a Wiener filter), so each plane gets its own.
// What the plain fit leaves unexplained measures the noise, and the rest of the difference measures the offsets.
import { dot } from "../../numeric/fitting/least-squares";
import { LEAST_DAMPING, type Difference, type OffsetFit } from "./offset-fit";

/** λ² is rounded to one of these, times the mean diagonal of MᵀWM, so that planes share their factorizations. */
const STEPS = [0.1, 0.4, 1.6, 6.4];
const STEP_FACTOR = 4;
export const DAMPING_COUNT = STEPS.length + 1;
/** How many maps of pure noise show what noise does to the fit. */
const NOISE_TRIALS = 8;

/** |D − Mp|², from the equation that p solves. */
function unexplainedPower({ overlaps, power }: Difference, offsets: Float64Array): number {
  return Math.max(0, power - dot(offsets, overlaps) - LEAST_DAMPING * dot(offsets, offsets));
}

/** `noiseMap` gives the difference map of one trial with nothing but noise. */
export function autoDampedSolver(
  fit: OffsetFit,
  noiseMap: (seed: number) => Float64Array,
): (difference: Difference) => Float64Array {
  const { offsetPower } = fit;
  const noise = { power: 0, unexplained: 0, overlapPower: 0 };
  for (let seed = 1; seed <= NOISE_TRIALS; seed++) {
    const trial = fit.measure(noiseMap(seed));
    noise.power += trial.power;
    noise.unexplained += unexplainedPower(trial, fit.solve(trial));
    noise.overlapPower += dot(trial.overlaps, trial.overlaps);
  }
  return (difference) => {
    const plain = fit.solve(difference);
    const noiseLevel = unexplainedPower(difference, plain) / noise.unexplained;
    const offsetVariance = Math.max(0, difference.power - noiseLevel * noise.power) / offsetPower;
    const noiseVariance = (noiseLevel * noise.overlapPower) / offsetPower;
    const meanDiagonal = offsetPower / plain.length;
    const best = noiseVariance / offsetVariance / meanDiagonal;
    if (!(best > STEPS[0] / Math.sqrt(STEP_FACTOR))) return plain;
    const step = STEPS.find((each) => best < each * Math.sqrt(STEP_FACTOR)) ?? STEPS[STEPS.length - 1];
    return fit.solve(difference, step * meanDiagonal);
  };
}
