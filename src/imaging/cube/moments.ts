/** What `momentMap` can compute: integrated intensity, mean velocity, velocity dispersion and peak intensity. */
export const MOMENTS = ["0", "1", "2", "peak"] as const;
/** One of `MOMENTS`. */
export type Moment = (typeof MOMENTS)[number];

export const MOMENT_NAMES: Record<Moment, string> = {
  0: "Integrated intensity",
  1: "Mean velocity",
  2: "Velocity dispersion",
  peak: "Peak intensity",
};

/** Running moments of many spectra at once, a channel at a time. Values below the threshold count as 0. */
export class MomentSums {
  private readonly sums: Float64Array[];
  private readonly peaks: Float32Array;
  /** Velocities are counted from here, so that their squares lose no digits. */
  private originKmps: number | undefined;

  constructor(
    pixelCount: number,
    private readonly threshold = -Infinity,
  ) {
    this.sums = [0, 1, 2].map(() => new Float64Array(pixelCount));
    this.peaks = new Float32Array(pixelCount).fill(NaN);
  }

  add(plane: Float32Array, velocityKmps: number, widthKmps: number): void {
    const offsetKmps = velocityKmps - (this.originKmps ??= velocityKmps);
    const { peaks, threshold } = this;
    const [zeroth, first, second] = this.sums;
    for (let i = 0; i < plane.length; i++) {
      const value = plane[i];
      if (Number.isNaN(value)) continue;
      if (!(peaks[i] >= value)) peaks[i] = value;
      if (value < threshold) continue;
      zeroth[i] += value * widthKmps;
      first[i] += value * widthKmps * offsetKmps;
      second[i] += value * widthKmps * offsetKmps ** 2;
    }
  }

  /**
   * Blank where every channel was. Moments 1 and 2 are also blank where the integral is not positive, and the peak
   * where it is below the threshold.
   */
  map(moment: Moment): Float32Array {
    const [zeroth, first, second] = this.sums;
    return this.peaks.map((peak, i) => {
      if (Number.isNaN(peak)) return NaN;
      if (moment === "peak") return peak < this.threshold ? NaN : peak;
      if (moment === "0") return zeroth[i];
      const meanKmps = zeroth[i] > 0 ? first[i] / zeroth[i] : NaN;
      if (moment === "1") return (this.originKmps ?? 0) + meanKmps;
      const variance = second[i] / zeroth[i] - meanKmps ** 2;
      return Math.abs(variance) < 1e-12 * meanKmps ** 2 ? 0 : Math.sqrt(variance);
    });
  }
}
