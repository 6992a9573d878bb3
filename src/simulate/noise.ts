import { uniformDeviates } from "../numeric/deviates";

const POOL_SIZE = 2 ** 18;

export { uniformDeviates };

/**
 * Gaussian noise fast enough for gigabytes. Each spectrum gets the sum of two stretches, chosen at random, of one
 * pool of deviates, which is as good as fresh ones for any two spectra that share no starting point.
 */
export class RadiometerNoise {
  private readonly uniform: () => number;
  private readonly pool: Float32Array;

  constructor(seed: number, channelCount: number) {
    const uniform = (this.uniform = uniformDeviates(seed));
    this.pool = new Float32Array(POOL_SIZE + channelCount);
    for (let i = 0; i < this.pool.length; i++)
      this.pool[i] = Math.sqrt(-Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  }

  /** Multiplies each sample by 1 + n·relativeSigma, with n a unit normal deviate. */
  apply(samples: Float32Array, relativeSigma: number): void {
    const [a, b] = [0, 1].map(() => this.pool.subarray(Math.floor(this.uniform() * POOL_SIZE)));
    for (let i = 0; i < samples.length; i++) samples[i] *= 1 + relativeSigma * (a[i] + b[i]);
  }
}
