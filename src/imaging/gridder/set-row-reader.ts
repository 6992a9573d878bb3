import { SetSamples } from "../../measurement-set/records/set-samples";
import { Table } from "../../measurement-set/tables/table";
import { TableFiles } from "../../measurement-set/tables/table-files";
import type { GridRows } from "./grid-job";

/** Reads the rows that lie in MeasurementSets. Each thread opens the sets for itself. */
export class SetRowReader {
  private readonly files = new TableFiles();
  private readonly sets = new Map<number, SetSamples>();
  private weights = new Float32Array(0);

  constructor(private readonly rows: GridRows) {}

  /** Fills `into` with a row's channels from `first` on. It leaves them big-endian, as they come from a FITS file. */
  read(row: number, first: number, into: Float32Array): void {
    this.samplesOf(row).read(this.placeOf(row), first, into);
    Buffer.from(into.buffer, into.byteOffset, into.byteLength).swap32();
  }

  /** The weights of some channels over the row's own weight, by which the gridder multiplies them again. */
  relativeWeights(row: number, first: number, count: number): Float32Array {
    if (this.weights.length < count) this.weights = new Float32Array(count);
    const weights = this.weights.subarray(0, count);
    const rowWeight = this.rows.weight[row];
    this.samplesOf(row).readChannelWeights(this.placeOf(row), this.rows.weightPartner[row], first, weights);
    for (let i = 0; i < count; i++) weights[i] /= rowWeight;
    return weights;
  }

  close(): void {
    this.files.close();
  }

  private placeOf(row: number) {
    const { setRow, hand, channelCount } = this.rows;
    return { row: setRow[row], hand: hand[row], channelCount: channelCount[row] };
  }

  private samplesOf(row: number): SetSamples {
    const file = this.rows.file[row];
    const samples = this.sets.get(file) ?? new SetSamples(new Table(this.rows.files[file], this.files));
    this.sets.set(file, samples);
    return samples;
  }
}
