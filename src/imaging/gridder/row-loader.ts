import { ReadAhead, type FileSpan } from "../../fits/ahead/read-ahead";
import { openBytes, spansIn, type ByteSource } from "../../fits/byte-source";
import type { GriddingKernels } from "../../numeric/gridding-kernels";
import type { GridJob } from "./grid-job";
import { SetRowReader } from "./set-row-reader";
import { alignedStart, positionInRow, regrid } from "../plan/regrid";

/** Writes all of a row's samples as big-endian float32. */
export type WholeRowReader = (row: number, into: Uint8Array) => void;

/** Cubic interpolation looks two channels to either side. */
const MARGIN_CHANNELS = 3;

/** Reads the part of a row that a slab needs, and puts it on the slab's channels in the kernels' memory. */
export class RowLoader {
  private readonly files = new Map<number, ByteSource>();
  private sets?: SetRowReader;
  private readonly bytes: Uint8Array;
  private readonly floats: Float32Array;

  constructor(
    private readonly job: GridJob,
    private readonly kernels: GriddingKernels,
    /** The address of room for the longest row, and 16 bytes more. */
    private readonly scratch: number,
    /** The address of room for the slab's frequencies. */
    private readonly centres: number,
    private readonly readWholeRow?: WholeRowReader,
  ) {
    this.bytes = kernels.heap;
    this.floats = new Float32Array(this.bytes.buffer);
    kernels.float64(centres, job.channels.centresHz.length).set(job.channels.centresHz);
  }

  /** Returns whether the row covers every channel; only if not are its shares written. */
  load(row: number, values: number, shares: number): boolean {
    const { rows, channels, interpolation } = this.job;
    const axis = { firstHz: rows.firstHz[row], intervalHz: rows.intervalHz[row] };
    const count = channels.centresHz.length;
    const { first, length, isAligned } = this.neededChannels(row);
    if (isAligned) {
      if (this.read(row, first, count, values)) return true;
      this.splitOffBlanks(values >>> 2, shares >>> 2, count);
      return false;
    }
    if (length > 0) this.read(row, first, length, this.scratch);
    axis.firstHz += first * axis.intervalHz;
    const { scratch, centres, kernels } = this;
    const into = { values: this.view(values, count), shares: this.view(shares, count) };
    const interpolateFast = (channel: number) =>
      kernels.run.interpolateLinearly(scratch, length, axis.firstHz, axis.intervalHz, centres, values, channel, count);
    const weights = rows.weightPartner[row] < 0 ? undefined : this.sets?.relativeWeights(row, first, length);
    return regrid(this.view(scratch, length), axis, channels, interpolation, into, interpolateFast, weights);
  }

  /** For loading the rows from `first` up to `end`, in order. */
  rowsAhead(first: number, end: number): ReadAhead {
    return new ReadAhead({ count: end - first, spansAt: (step) => this.spansOf(first + step) });
  }

  close(): void {
    for (const file of this.files.values()) file.close();
    this.sets?.close();
  }

  /** The channels of a row that the slab needs. If they are aligned with the slab's, they need no interpolation. */
  private neededChannels(row: number): { first: number; length: number; isAligned: boolean } {
    const { rows, channels } = this.job;
    const axis = { firstHz: rows.firstHz[row], intervalHz: rows.intervalHz[row] };
    const count = channels.centresHz.length;
    const rowLength = rows.channelCount[row];
    const start = alignedStart(axis, channels);
    if (start !== undefined && start >= 0 && start + count <= rowLength && rows.weightPartner[row] < 0) {
      return { first: start, length: count, isAligned: true };
    }
    const ends = [positionInRow(axis, channels.edgesHz[0]), positionInRow(axis, channels.edgesHz[count])];
    const first = Math.max(0, Math.floor(Math.min(...ends)) - MARGIN_CHANNELS);
    const length = Math.max(0, Math.min(rowLength, Math.ceil(Math.max(...ends)) + MARGIN_CHANNELS) - first);
    return { first, length, isAligned: false };
  }

  private spansOf(row: number): FileSpan[] {
    const { file, byteOffset, setRow } = this.job.rows;
    if (file[row] < 0 || setRow[row] >= 0) return [];
    const { first, length } = this.neededChannels(row);
    return spansIn(this.fileOf(file[row]), byteOffset[row] + 4 * first, 4 * length);
  }

  private view(address: number, count: number): Float32Array {
    return this.floats.subarray(address >>> 2, (address >>> 2) + count);
  }

  private splitOffBlanks(values: number, shares: number, count: number): void {
    const { floats } = this;
    for (let i = 0; i < count; i++) {
      const good = Number.isFinite(floats[values + i]);
      floats[shares + i] = good ? 1 : 0;
      if (!good) floats[values + i] = 0;
    }
  }

  /** Returns whether all the samples are good. */
  private read(row: number, first: number, count: number, address: number): boolean {
    const { rows } = this.job;
    if (rows.setRow[row] >= 0) {
      (this.sets ??= new SetRowReader(rows)).read(row, first, this.view(address, count));
    } else if (rows.file[row] >= 0) {
      this.fileOf(rows.file[row]).read(this.bytes, rows.byteOffset[row] + 4 * first, address, 4 * count);
    } else {
      this.readWholeRow?.(row, this.bytes.subarray(this.scratch, this.scratch + 4 * rows.channelCount[row]));
      this.bytes.copyWithin(address, this.scratch + 4 * first, this.scratch + 4 * (first + count));
    }
    const padded = (count + 3) & ~3;
    const at = address >>> 2;
    for (let i = count; i < padded; i++) this.floats[at + i] = 0;
    let allGood = this.kernels.run.swapAndCheck(address, padded) !== 0;
    for (const [low, high] of rows.blankSets[rows.blankSet[row]]) {
      if (high < first || low >= first + count) continue;
      this.floats.fill(NaN, at + Math.max(0, low - first), at + Math.min(count, high + 1 - first));
      allGood = false;
    }
    return allGood;
  }

  private fileOf(number: number): ByteSource {
    let file = this.files.get(number);
    if (!file) this.files.set(number, (file = openBytes(this.job.rows.files[number])));
    return file;
  }
}
