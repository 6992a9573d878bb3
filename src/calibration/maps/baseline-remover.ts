import { choleskySolver } from "../../numeric/fitting/cholesky";

/** With fewer channels than this for each term, a baseline follows the noise. */
const LEAST_CHANNELS_PER_TERM = 4;

/** Legendre polynomials at every channel, with −1 and 1 at the ends of the channels that are fitted. */
function legendreTable(order: number, channelCount: number, first: number, last: number): Float64Array[] {
  const x = new Float64Array(channelCount).map((_, channel) => (2 * channel - first - last) / (last - first || 1));
  const table = [new Float64Array(channelCount).fill(1), x];
  for (let n = 1; n < order; n++)
    table.push(x.map((at, i) => ((2 * n + 1) * at * table[n][i] - n * table[n - 1][i]) / (n + 1)));
  return table.slice(0, order + 1);
}

function sumOfProducts(a: Float64Array, b: Float32Array | Float64Array, channels: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < channels.length; i++) sum += a[channels[i]] * b[channels[i]];
  return sum;
}

/** Subtracts least-squares polynomials from many spectra. Those that are fitted in the usual channels share the work. */
export class BaselineRemover {
  private readonly terms: readonly Float64Array[];
  private readonly solveUsual: ReturnType<typeof choleskySolver>;

  constructor(
    order: number,
    channelCount: number,
    private readonly usual: Int32Array,
  ) {
    this.terms = legendreTable(order, channelCount, usual[0], usual[usual.length - 1]);
    this.solveUsual = this.solverFor(usual);
  }

  /** `channels` must all be finite. Returns false, and changes nothing, if they do not determine the polynomial. */
  subtract(samples: Float32Array, channels: Int32Array): boolean {
    const solve = channels === this.usual ? this.solveUsual : this.solverFor(channels);
    if (!solve) return false;
    const coefficients = solve(Float64Array.from(this.terms, (term) => sumOfProducts(term, samples, channels)));
    this.terms.forEach((term, n) => {
      const coefficient = coefficients[n];
      for (let i = 0; i < samples.length; i++) samples[i] -= coefficient * term[i];
    });
    return true;
  }

  private solverFor(channels: Int32Array) {
    const { terms } = this;
    if (channels.length < LEAST_CHANNELS_PER_TERM * terms.length) return undefined;
    return choleskySolver(
      terms.map((a, n) => Float64Array.from(terms.slice(0, n + 1), (b) => sumOfProducts(a, b, channels))),
    );
  }
}
