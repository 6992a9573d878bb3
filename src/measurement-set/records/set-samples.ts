// The gridder's threads load this file, so it imports nothing heavy.
import { UserError } from "../../support/user-error";
import type { Column } from "../tables/column";
import { damaged } from "../tables/faults";
import { keywordText } from "../tables/keywords";
import type { Cell } from "../tables/storage";
import type { Table } from "../tables/table";

/** In CASA's order of preference. */
const DATA_COLUMNS = ["CORRECTED_DATA", "FLOAT_DATA", "DATA"];

/** One spectrum of the main table. */
export interface SpectrumPlace {
  readonly row: number;
  /** Its place among the row's polarizations. */
  readonly hand: number;
  readonly channelCount: number;
}

type ChannelRange = readonly [first: number, last: number];
const NO_CHANNELS: readonly ChannelRange[] = [];

/** What CASA gives each of two parallel hands: the weight of their plain mean. */
function pairedWeight(a: number, b: number): number {
  return a > 0 && b > 0 ? (4 * a * b) / (a + b) : 0;
}

/** The spectra of a MeasurementSet, with their flags and weights. It keeps nothing but a few pages of each file. */
export class SetSamples {
  private readonly columns = new Map<string, Column | undefined>();
  private readonly dataName: string;
  private scratch = new Float32Array(0);

  constructor(private readonly table: Table) {
    const name = DATA_COLUMNS.find((candidate) => table.has(candidate));
    if (!name)
      throw new UserError(
        `${table.path} holds no spectra: it has none of the columns ${DATA_COLUMNS.join(", ")}.`,
        "Name a single-dish MeasurementSet.",
      );
    this.dataName = name;
  }

  /** The unit of the samples, or nothing if the set names none. */
  get unit(): string {
    const { keywords } = this.column(this.dataName);
    return keywordText(keywords, "UNIT") ?? keywordText(keywords, "QuantumUnits") ?? "";
  }

  /** Fills `into` with the channels from `first` on. Flags are not applied. A cell that was never written is blank. */
  read(place: SpectrumPlace, first: number, into: Float32Array): void {
    const data = this.column(this.dataName);
    const cell = this.cellOf(data, place);
    if (cell) data.readLine(cell, place.hand, first, into);
    else into.fill(NaN);
  }

  /** What FLAG and FLAG_ROW blank. */
  flaggedChannels(place: SpectrumPlace): readonly ChannelRange[] {
    const { row, hand, channelCount } = place;
    if (this.column("FLAG_ROW").number(row)) return [[0, channelCount - 1]];
    const column = this.column("FLAG");
    const cell = this.cellOf(column, place);
    if (!cell || column.isPlainlyZero(cell)) return NO_CHANNELS;
    const flags = this.room(channelCount);
    column.readLine(cell, hand, 0, flags);
    const ranges: ChannelRange[] = [];
    for (let first = flags.indexOf(1); first >= 0;) {
      const good = flags.indexOf(0, first);
      ranges.push([first, (good < 0 ? channelCount : good) - 1]);
      first = good < 0 ? -1 : flags.indexOf(1, good);
    }
    return ranges;
  }

  /** From WEIGHT. `partner` is the other parallel hand, or this one again if there is none. */
  weight({ row, hand }: SpectrumPlace, partner: number): number {
    const column = this.column("WEIGHT");
    const own = column.number(row, hand);
    return partner === hand ? own : pairedWeight(own, column.number(row, partner));
  }

  /** Many sets have a WEIGHT_SPECTRUM column that was never filled. */
  hasChannelWeights(row: number): boolean {
    return this.optionalColumn("WEIGHT_SPECTRUM")?.cell(row) !== undefined;
  }

  /** Like `weight`, for the channels from `first` on of a row that has such weights. An unusable one is given as 0. */
  readChannelWeights(place: SpectrumPlace, partner: number, first: number, into: Float32Array): void {
    const column = this.column("WEIGHT_SPECTRUM");
    const cell = this.cellOf(column, { ...place, hand: Math.max(place.hand, partner) });
    if (!cell) return void into.fill(0);
    column.readLine(cell, place.hand, first, into);
    const others = partner === place.hand ? undefined : this.room(into.length);
    if (others) column.readLine(cell, partner, first, others);
    for (let i = 0; i < into.length; i++) {
      const weight = others ? pairedWeight(into[i], others[i]) : into[i];
      into[i] = weight > 0 && weight < Infinity ? weight : 0;
    }
  }

  private optionalColumn(name: string): Column | undefined {
    if (!this.columns.has(name)) this.columns.set(name, this.table.optionalColumn(name));
    return this.columns.get(name);
  }

  private column(name: string): Column {
    return this.optionalColumn(name) ?? this.table.column(name);
  }

  private cellOf(column: Column, { row, hand, channelCount }: SpectrumPlace): Cell | undefined {
    const cell = column.cell(row);
    if (!cell || (cell.shape.length === 2 && hand < cell.shape[0] && cell.shape[1] === channelCount)) return cell;
    throw damaged(
      this.table.path,
      `${column.name} of row ${row} has the shape [${cell.shape.join(", ")}], which does not fit its polarizations and ${channelCount} channels`,
    );
  }

  private room(count: number): Float32Array {
    if (this.scratch.length !== count) this.scratch = new Float32Array(count);
    return this.scratch;
  }
}
