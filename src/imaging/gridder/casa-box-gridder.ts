// CASA adds spectra in single precision, in the order of the table's rows. Doing the same for BOX maps of
// MeasurementSets gives CASA's cubes to the last bit, at the price of CASA's rounding: some 3e-7 of the values.
import type { GriddingKernels } from "../../numeric/gridding-kernels";
import { forEachLine, type GridJob } from "./grid-job";
import { RowLoader } from "./row-loader";

export function sumsAsCasa({ kernel, clipsExtremes }: GridJob): boolean {
  return kernel.followsCasa === true && !kernel.table && !clipsExtremes;
}

function addScaled(sums: Float32Array, at: number, terms: Float32Array, weight: number): void {
  for (let channel = 0; channel < terms.length; channel++) sums[at + channel] += Math.fround(weight * terms[channel]);
}

/** Each row goes to the one pixel that holds it, so only one row is in memory at a time. */
export class CasaBoxGridder {
  readonly loader: RowLoader;
  /** The addresses of that row's values and shares. */
  private readonly valuesAt: number;
  private readonly sharesAt: number;
  private readonly ones: Float32Array;
  /** One line of pixels, each with all its channels. */
  private readonly valueSums: Float32Array;
  private readonly weightSums: Float32Array;

  constructor(
    private readonly job: GridJob,
    private readonly kernels: GriddingKernels,
  ) {
    const count = job.channels.centresHz.length;
    const longestRow = job.rows.channelCount.reduce((a, b) => Math.max(a, b), 0);
    const reserve = (words: number) => kernels.allocate(4 * (words + 4));
    this.valuesAt = reserve(count);
    this.sharesAt = reserve(count);
    this.loader = new RowLoader(job, kernels, reserve(longestRow), reserve(2 * count));
    this.ones = new Float32Array(count).fill(1);
    this.valueSums = new Float32Array(job.size[0] * count);
    this.weightSums = new Float32Array(job.size[0] * count);
  }

  gridLines(lines: readonly [number, number], lineDone: (line: number) => boolean): void {
    const { y, file, setRow, hand } = this.job.rows;
    forEachLine(y, 0.5, lines, (line, first, end) => {
      const near = Array.from({ length: end - first }, (_, i) => first + i);
      const inLine = near.filter((row) => y[row] < line + 0.5);
      this.addRows(inLine.sort((a, b) => file[a] - file[b] || setRow[a] - setRow[b] || hand[a] - hand[b]));
      this.storeLine(line);
      return lineDone(line);
    });
  }

  private addRows(rows: readonly number[]): void {
    const { job, ones, valuesAt, sharesAt } = this;
    const count = ones.length;
    const values = new Float32Array(this.kernels.heap.buffer, valuesAt, count);
    const shares = new Float32Array(this.kernels.heap.buffer, sharesAt, count);
    for (const row of rows) {
      const column = Math.floor(job.rows.x[row] + 0.5);
      if (column < 0 || column >= job.size[0]) continue;
      const weight = Math.fround(job.rows.weight[row]);
      const isWhole = this.loader.load(row, valuesAt, sharesAt);
      addScaled(this.valueSums, column * count, values, weight);
      addScaled(this.weightSums, column * count, isWhole ? ones : shares, weight);
    }
  }

  private storeLine(line: number): void {
    const { valueSums, weightSums } = this;
    const { size, values, weights } = this.job;
    const count = this.ones.length;
    for (let channel = 0; channel < count; channel++) {
      const start = (channel * size[1] + line) * size[0];
      for (let column = 0; column < size[0]; column++) {
        const weight = weightSums[column * count + channel];
        values[start + column] = weight === 0 ? NaN : valueSums[column * count + channel] / weight;
        weights[start + column] = weight;
      }
    }
    valueSums.fill(0);
    weightSums.fill(0);
  }
}
