import type { GriddingKernels } from "../../numeric/gridding-kernels";
import { withCleanup } from "../../support/cleanup";
import { CasaBoxGridder, sumsAsCasa } from "./casa-box-gridder";
import { FAILED, LINES_DONE, forEachLine, windowSize, type GridJob } from "./grid-job";
import { claimBand, claimLine } from "./line-claims";
import { kernelResponse } from "../plan/kernel";
import { RowLoader, type WholeRowReader } from "./row-loader";

const TERM_WORDS = 4;
const PLACE_FIELDS = 4;
/** Rows of 2ⁿ channels, laid end to end, would all compete for the same lines of the processor's cache. */
const STAGGER_WORDS = 16;
const roundUp = (count: number, multiple: number) => Math.ceil(count / multiple) * multiple;

/** What one thread holds for each channel of a slab: its window of rows with their shares, and lines of pixels. */
export function threadBytesPerChannel(windowRows: number, nx: number): number {
  return 4 * (2 * windowRows + 3 * roundUp(nx, 4) + 8);
}

/** What it holds however few the channels: for each row, two terms, two staggers, a place and a mark. */
export function threadFixedBytes(windowRows: number): number {
  return windowRows * (8 * (TERM_WORDS + STAGGER_WORDS + PLACE_FIELDS) + 1);
}

function layOutMemory(kernels: GriddingKernels, job: GridJob, windowRows: number, padded: number) {
  const longestRow = job.rows.channelCount.reduce((a, b) => Math.max(a, b), 0);
  const reserve = (words: number) => kernels.allocate(4 * words);
  const line = roundUp(job.size[0], 4) * padded;
  return {
    zeros: reserve(padded),
    ones: reserve(padded),
    valueSums: reserve(2 * padded),
    weightSums: reserve(2 * padded),
    terms: reserve(TERM_WORDS * (windowRows + 8)),
    partialTerms: reserve(TERM_WORDS * (windowRows + 8)),
    lineMeans: reserve(line),
    lineWeights: reserve(line),
    transposed: reserve(line),
    centres: reserve(2 * padded),
    scratch: reserve(longestRow + 4),
    values: reserve(windowRows * (padded + STAGGER_WORDS)),
    shares: reserve(windowRows * (padded + STAGGER_WORDS)),
  };
}

/**
 * Grids lines of pixels. A window of rows slides up the map, so each row is read once; each pixel then gathers
 * the rows within the kernel's reach, with the sums running across channels.
 */
class BandGridder {
  readonly loader: RowLoader;
  private readonly at: ReturnType<typeof layOutMemory>;
  private readonly words: Uint32Array;
  private readonly floats: Float32Array;
  private readonly padded: number;
  /** Row r lives in slot r % slotCount. */
  private readonly slotCount: number;
  private readonly slotBytes: number;
  private readonly isWhole: Uint8Array;
  /** The window's rows in order of x, each as x, y, weight and slot; and where each column of pixels starts among them. */
  private readonly byColumn: Float64Array;
  private readonly columnStarts: Int32Array;
  private readonly margin: number;
  private readonly responseAt: ReturnType<typeof kernelResponse>;

  constructor(
    private readonly job: GridJob,
    private readonly kernels: GriddingKernels,
    readWholeRow?: WholeRowReader,
  ) {
    this.padded = roundUp(job.channels.centresHz.length, 4);
    this.slotBytes = 4 * (this.padded + STAGGER_WORDS);
    this.slotCount = windowSize(job.rows.y, job.kernel.reachPixels[1], job.size[1]);
    const addresses = (this.at = layOutMemory(kernels, job, this.slotCount, this.padded));
    const { buffer } = kernels.heap;
    this.words = new Uint32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.floats.fill(0, addresses.zeros / 4, addresses.terms / 4);
    this.floats.fill(1, addresses.ones / 4, addresses.ones / 4 + this.padded);
    this.loader = new RowLoader(job, this.kernels, addresses.scratch, addresses.centres, readWholeRow);
    this.isWhole = new Uint8Array(this.slotCount);
    this.byColumn = new Float64Array(PLACE_FIELDS * this.slotCount);
    this.responseAt = kernelResponse(job.kernel);
    this.margin = Math.ceil(job.kernel.reachPixels[0]) + 1;
    this.columnStarts = new Int32Array(job.size[0] + 2 * this.margin + 2);
  }

  /** `lineDone` tells whether to go on. */
  gridLines(lines: readonly [number, number], lineDone: (line: number) => boolean): void {
    const { rows, kernel } = this.job;
    let firstRow = Infinity;
    let endRow = 0;
    forEachLine(rows.y, kernel.reachPixels[1], lines, (_, first, end) => {
      firstRow = Math.min(firstRow, first);
      endRow = end;
    });
    this.loader.rowsAhead(firstRow, endRow).during(() => this.slideWindow(lines, lineDone));
  }

  private slideWindow(lines: readonly [number, number], lineDone: (line: number) => boolean): void {
    const { rows, kernel, size, values, weights } = this.job;
    let loaded = 0;
    forEachLine(rows.y, kernel.reachPixels[1], lines, (line, first, end) => {
      for (loaded = Math.max(loaded, first); loaded < end; loaded++) {
        const offset = this.slotBytes * (loaded % this.slotCount);
        this.isWhole[loaded % this.slotCount] = Number(
          this.loader.load(loaded, this.at.values + offset, this.at.shares + offset),
        );
      }
      this.sortIntoColumns(first, end);
      for (let column = 0; column < size[0]; column++) this.gridPixel(column, line);
      this.store(this.at.lineMeans, values, line);
      this.store(this.at.lineWeights, weights, line);
      return lineDone(line);
    });
  }

  private sortIntoColumns(first: number, end: number): void {
    const { columnStarts: starts, byColumn, margin } = this;
    const { x, y, weight } = this.job.rows;
    starts.fill(0);
    for (let row = first; row < end; row++) starts[Math.floor(x[row]) + margin + 2]++;
    for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
    for (let row = first; row < end; row++) {
      const place = PLACE_FIELDS * starts[Math.floor(x[row]) + margin + 1]++;
      byColumn[place] = x[row];
      byColumn[place + 1] = y[row];
      byColumn[place + 2] = weight[row];
      byColumn[place + 3] = row % this.slotCount;
    }
  }

  private gridPixel(column: number, line: number): void {
    const { at, padded, job, byColumn, responseAt } = this;
    const kernels = this.kernels.run;
    const reach = job.kernel.reachPixels[0];
    const end = this.columnStarts[Math.floor(column + reach) + this.margin + 1];
    let termCount = 0;
    let partialCount = 0;
    let evenWeight = 0;
    for (let i = this.columnStarts[Math.floor(column - reach) + this.margin]; i < end; i++) {
      const place = PLACE_FIELDS * i;
      const response = responseAt(byColumn[place] - column, byColumn[place + 1] - line);
      const termWeight = Math.fround(byColumn[place + 2] * response);
      if (termWeight === 0) continue;
      const slot = byColumn[place + 3] | 0;
      const offset = this.slotBytes * slot;
      this.putTerm(
        at.terms,
        termCount++,
        at.values + offset,
        this.isWhole[slot] ? at.ones : at.shares + offset,
        termWeight,
      );
      if (this.isWhole[slot]) evenWeight += termWeight;
      else this.putTerm(at.partialTerms, partialCount++, at.zeros, at.shares + offset, termWeight);
    }
    if (job.clipsExtremes) {
      kernels.addClippedTerms(at.terms, termCount, at.valueSums, at.weightSums, padded);
    } else {
      kernels.addTerms(at.terms, this.padTerms(at.terms, termCount), 0, at.valueSums, padded);
      kernels.addTerms(at.partialTerms, this.padTerms(at.partialTerms, partialCount), 4, at.weightSums, padded);
    }
    const offset = 4 * padded * column;
    kernels.takeMeans(
      at.valueSums,
      at.weightSums,
      job.clipsExtremes ? 0 : evenWeight,
      at.lineMeans + offset,
      at.lineWeights + offset,
      padded,
    );
  }

  private putTerm(list: number, index: number, values: number, shares: number, weight: number): void {
    const word = (list >>> 2) + TERM_WORDS * index;
    this.words[word] = values;
    this.words[word + 1] = shares;
    this.floats[word + 2] = weight;
  }

  private padTerms(list: number, count: number): number {
    while (count % 8 !== 0) this.putTerm(list, count++, this.at.zeros, this.at.zeros, 0);
    return count;
  }

  /** Turns a line from pixel by pixel to channel by channel, and copies it into the slab. */
  private store(from: number, slab: Float32Array, line: number): void {
    const [nx, ny] = this.job.size;
    const stride = roundUp(nx, 4);
    this.kernels.run.transpose(from, this.at.transposed, stride, this.padded);
    const { floats } = this;
    for (let channel = 0; channel < this.job.channels.centresHz.length; channel++) {
      const source = this.at.transposed / 4 + channel * stride;
      const target = (channel * ny + line) * nx;
      for (let column = 0; column < nx; column++) slab[target + column] = floats[source + column];
    }
  }
}

/** Takes bands of the job until none is left. Every thread runs this. */
export function gridBands(
  job: GridJob,
  kernels: GriddingKernels,
  readWholeRow?: WholeRowReader,
  onLine?: () => void,
): void {
  const { counters, takenLines } = job;
  const gridder = sumsAsCasa(job) ? new CasaBoxGridder(job, kernels) : new BandGridder(job, kernels, readWholeRow);
  const lineDone = (line: number) => {
    Atomics.add(counters, LINES_DONE, 1);
    Atomics.notify(counters, LINES_DONE);
    onLine?.();
    return !Atomics.load(counters, FAILED) && claimLine(takenLines, line + 1);
  };
  withCleanup(
    () => gridder.loader.close(),
    () => {
      for (let band; !Atomics.load(counters, FAILED) && (band = claimBand(takenLines));)
        gridder.gridLines(band, lineDone);
    },
  );
}
