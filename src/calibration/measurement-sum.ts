import { HeaderTotals, type AveragedFields } from "../spectrum/averaging/header-totals";
import { tsysWeightOf } from "../spectrum/averaging/weights";
import type { Fault } from "./faults";
import type { Measurement, Weigh } from "./measurement";
import { RowSum, withRows } from "./arithmetic/rows";
import type { RecordPair } from "./arithmetic/mix-ahead";
import { phasesAhead } from "./phases-ahead";
import type { ScanRows } from "./scan-rows";

export function weighing(eqweight: boolean | undefined): Weigh {
  return eqweight ? () => 1 : tsysWeightOf;
}

/** The streaming average: the samples are summed in the kernels' memory, and the header as an Accumulator does. */
export class MeasurementSum {
  readonly rows: RowSum;
  readonly totals = new HeaderTotals();
  private readonly faults = new Set<Fault>();
  private first: Measurement | undefined;
  private lastBlank: Measurement | undefined;

  constructor(
    channelCount: number,
    readonly weigh: Weigh,
    private readonly watch?: (measurement: Measurement, used: boolean) => void,
  ) {
    this.rows = new RowSum(channelCount);
  }

  add(measurement: Measurement): void {
    this.note(measurement, !measurement.isUnusable && this.rows.add(measurement.samples, this.weigh(measurement)));
  }

  addEach<Item>(items: Iterable<Item>, measure: (item: Item) => Measurement): this {
    for (const item of items) withRows(() => this.add(measure(item)));
    return this;
  }

  /** Counts a measurement whose samples the caller adds to `rows`, or one that was left out. */
  note(measurement: Measurement, used: boolean): void {
    this.watch?.(measurement, used);
    measurement.faults?.forEach((fault) => this.faults.add(fault));
    if (used) {
      this.first ??= measurement;
      this.totals.addHeader(measurement, this.weigh(measurement));
    } else {
      this.lastBlank = measurement;
    }
  }

  /** The average, with the header of the first measurement used; blank and of no exposure if none was. */
  finish(): { mean: Measurement; weights: Float64Array } {
    const header = this.first ?? this.lastBlank;
    if (!header) throw new Error("A sum of no measurements has no header.");
    const { means, weights } = this.rows.finish();
    const fields: Partial<AveragedFields> = this.first ? this.totals.averagedFields() : { tsys: NaN, exposure: 0 };
    const faults = this.faults.size > 0 ? [...this.faults] : undefined;
    const samples = { row: means, scale: 1 };
    return { mean: { ...header, ...fields, samples, isUnusable: !this.first, faults }, weights };
  }
}

/**
 * The weighted mean of the measurements of some phases, of which only one is held at a time. No summary line counts the
 * blank ones within such a mean, so they join its faults.
 */
export function meanOf<Item extends RecordPair>(
  rows: ScanRows,
  weigh: Weigh,
  items: readonly Item[],
  measure: (item: Item) => Measurement,
): Measurement {
  const blanks: Fault[] = [];
  const noteBlank = ({ faults, record }: Measurement, used: boolean) => {
    if (!used && !faults) blanks.push({ reason: "blank", rows, record });
  };
  const sum = new MeasurementSum(rows.channelCount, weigh, noteBlank);
  const { mean } = phasesAhead(rows.source, items)(() => sum.addEach(items, measure).finish());
  return blanks.length === 0 ? mean : { ...mean, faults: [...(mean.faults ?? []), ...blanks] };
}
