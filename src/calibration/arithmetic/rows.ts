// Spectra in the memory of the SIMD kernels. Every row lasts until the enclosing `withRows` ends.
import { Kernel, type KernelShare } from "../../numeric/kernel";
import { centralChannels } from "./formulas";

/** See numeric/assembly/switching.kernel.ts. */
interface SwitchingKernels {
  fillBytes(address: number, byte: number, size: number): void;
  swapBytes(row: number, size: number): void;
  isPlainPower(row: number, channelCount: number): number;
  combineDiodePhases(off: number, on: number, size: number, from: number, to: number, f: number, sums: number): number;
  evaluate(out: number, sig: number, ref: number, size: number, scale: number): number;
  accumulate(sums: number, missed: number, sig: number, ref: number, size: number, f: number, weight: number): number;
  finishSum(out: number, sums: number, missed: number, size: number, totalWeight: number): void;
  blend(out: number, a: number, b: number, size: number, share: number): void;
  boxcar(out: number, row: number, channelCount: number, reach: number): void;
  haveSameBlanks(a: number, b: number, size: number): number;
}

export interface Row {
  readonly address: number;
  readonly channelCount: number;
  /** With the blanks that pad it to whole SIMD vectors. */
  readonly byteCount: number;
}

/** scale · row, or scale · (row − reference) / reference. It is left unevaluated so that a sum can fuse it. */
export interface Samples {
  readonly row: Row;
  readonly reference?: Row;
  readonly scale: number;
}

const SAMPLE_BYTES = 4;
const VECTOR_BYTES = 16;
/** Four of these are a NaN in either byte order. */
const BLANK_BYTE = 0xff;

/** Set aside for mix-crew.ts. Pages that are never touched cost nothing. */
export const COMMON_BYTES = 48 * 2 ** 20;

let loaded: Kernel<SwitchingKernels> | undefined;
export const kernel = () => (loaded ??= new Kernel<SwitchingKernels>("switching", { commonBytes: COMMON_BYTES }));

/** Makes a helper thread keep its rows in the main thread's memory. */
export function joinRows(share: KernelShare): void {
  loaded = new Kernel(share);
}

export function withRows<T>(work: () => T): T {
  return kernel().scope(work);
}

export function paddedBytes(channelCount: number): number {
  return Math.ceil((channelCount * SAMPLE_BYTES) / VECTOR_BYTES) * VECTOR_BYTES;
}

/** By default it takes new memory. Its samples are whatever was there. */
export function newRow(channelCount: number, at?: number): Row {
  const byteCount = paddedBytes(channelCount);
  const address = at ?? kernel().allocate(byteCount);
  const sampleBytes = channelCount * SAMPLE_BYTES;
  if (byteCount > sampleBytes) kernel().run.fillBytes(address + sampleBytes, BLANK_BYTE, byteCount - sampleBytes);
  return { address, channelCount, byteCount };
}

/** Valid only until the next row is made. */
export function viewOf(row: Row): Float32Array {
  return kernel().float32(row.address, row.channelCount);
}

export function rowOf(samples: ArrayLike<number>): Row {
  const row = newRow(samples.length);
  viewOf(row).set(samples);
  return row;
}

/** The result is `undefined` if every channel is blank. */
export function evaluate({ row, reference, scale }: Samples, out = newRow(row.channelCount)): Row | undefined {
  return kernel().run.evaluate(out.address, row.address, reference?.address ?? 0, row.byteCount, scale) > 0
    ? out
    : undefined;
}

export function toArray(samples: Samples): Float32Array {
  return withRows(() => {
    const out = newRow(samples.row.channelCount);
    evaluate(samples, out);
    return viewOf(out).slice();
  });
}

/** (1 − share) · a + share · b, and where one is blank the other. */
export function blend(a: Row, b: Row, share: number): Row {
  const out = newRow(a.channelCount);
  kernel().run.blend(out.address, a.address, b.address, a.byteCount, share);
  return out;
}

/** The running mean over an odd number of channels, without blanks, and with the end channels repeated. */
export function boxcar(row: Row, width: number): Row {
  const out = newRow(row.channelCount);
  kernel().run.boxcar(out.address, row.address, row.channelCount, width >> 1);
  return out;
}

export function haveSameBlanks(a: Row, b: Row): boolean {
  return kernel().run.haveSameBlanks(a.address, b.address, a.byteCount) !== 0;
}

/** A quick look at a big-endian row: whether it is positive and not constant. */
export function isPlainPower({ address, channelCount }: Row): boolean {
  return channelCount > 0 && kernel().run.isPlainPower(address, channelCount) !== 0;
}

/** Valid only until the next row is made. */
export function bytesOf({ address, channelCount }: Row): Uint8Array {
  return kernel().bytes(address, channelCount * SAMPLE_BYTES);
}

/** Works in either byte order. */
export function blankChannels({ address, byteCount }: Row, first: number, last: number): void {
  const start = Math.max(0, first * SAMPLE_BYTES);
  const end = Math.min((last + 1) * SAMPLE_BYTES, byteCount);
  if (end > start) kernel().run.fillBytes(address + start, BLANK_BYTE, end - start);
}

export function swapBytes({ address, byteCount }: Row): void {
  kernel().run.swapBytes(address, byteCount);
}

/**
 * Takes two big-endian rows, and makes `off` offFactor · off + on / 2 in this machine's byte order. Returns
 * mean(off) / mean(on − off) over the central channels.
 */
export function mixDiodePhases(off: Row, on: Row, offFactor: number): number {
  const { first, end } = centralChannels(off.channelCount);
  const sums = kernel().allocate(4 * Float64Array.BYTES_PER_ELEMENT);
  const { run } = kernel();
  return run.combineDiodePhases(
    off.address,
    on.address,
    off.byteCount,
    first * SAMPLE_BYTES,
    end * SAMPLE_BYTES,
    offFactor,
    sums,
  );
}

/** A weighted sum in float64, in which a blank channel gets no weight. */
export class RowSum {
  totalWeight = 0;
  /** Whether every channel has had the whole weight. */
  isEven = true;
  private readonly means: Row;
  private readonly sums: number;
  private readonly missedWeights: number;

  constructor(channelCount: number) {
    this.means = newRow(channelCount);
    this.sums = kernel().allocate(2 * this.means.byteCount);
    this.missedWeights = kernel().allocate(2 * this.means.byteCount);
    this.clear();
  }

  clear(): void {
    this.totalWeight = 0;
    this.isEven = true;
    for (const address of [this.sums, this.missedWeights]) kernel().run.fillBytes(address, 0, 2 * this.means.byteCount);
  }

  /** Returns false, and leaves the means as they were, if the samples are all blank or the weight is unusable. */
  add({ row, reference, scale }: Samples, weight: number): boolean {
    if (!(weight > 0 && Number.isFinite(weight * scale))) return false;
    const { sums, missedWeights } = this;
    const { address, byteCount } = row;
    const blankCount = kernel().run.accumulate(
      sums,
      missedWeights,
      address,
      reference?.address ?? 0,
      byteCount,
      weight * scale,
      weight,
    );
    this.totalWeight += weight;
    if (blankCount > byteCount / SAMPLE_BYTES - row.channelCount) this.isEven = false;
    return blankCount < byteCount / SAMPLE_BYTES;
  }

  /** Ends the sum. `weights` is a view, valid until the next row is made. */
  finish(): { means: Row; weights: Float64Array } {
    const { means, sums, missedWeights } = this;
    kernel().run.finishSum(means.address, sums, missedWeights, means.byteCount, this.totalWeight);
    return { means, weights: kernel().float64(missedWeights, means.channelCount) };
  }
}
