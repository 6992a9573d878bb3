import { HeaderTotals, type AveragedFields } from "../spectrum/averaging/accumulator";
import { tsysWeightOf } from "../spectrum/averaging/weights";
import type { Measurement, Weigh } from "./measurement";
import { RowSum, withRows } from "./rows";

export function weighing(eqweight: boolean | undefined): Weigh {
  return eqweight ? () => 1 : tsysWeightOf;
}

/** The streaming average: the samples are summed in the kernels' memory, and the header as an Accumulator does. */
export class MeasurementSum {
  readonly rows: RowSum;
  readonly totals = new HeaderTotals();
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
    this.note(measurement, this.rows.add(measurement.samples, this.weigh(measurement)));
  }

  addEach<Item>(items: Iterable<Item>, measure: (item: Item) => Measurement): this {
    for (const item of items) withRows(() => this.add(measure(item)));
    return this;
  }

  /** Counts a measurement whose samples the caller adds to `rows`, or one that was left out. */
  note(measurement: Measurement, used: boolean): void {
    this.watch?.(measurement, used);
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
    return { mean: { ...header, ...fields, samples: { row: means, scale: 1 } }, weights };
  }
}
