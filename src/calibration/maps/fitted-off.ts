// A reference that follows the drift of the gain: in each channel, a straight line in time through the ends of a row.
import { blend, evaluate, rowOf, viewOf, withRows } from "../arithmetic/rows";
import { smoothed, type Measurement } from "../measurement";
import { weighing } from "../measurement-sum";
import type { SwitchedOptions } from "../options";
import type { Phase, ScanRows } from "../scan-rows";

/** The sums of a weighted least-squares line y = a + b·t, in every channel. Blank samples have no weight. */
class LineSums {
  private readonly sums: Record<"w" | "wt" | "wtt" | "wy" | "wty", Float64Array>;
  /** Bit 1 is set if the channel has data from the start of the row, and bit 2 from its end. */
  private readonly ends: Uint8Array;

  constructor(channelCount: number) {
    const zeros = () => new Float64Array(channelCount);
    this.sums = { w: zeros(), wt: zeros(), wtt: zeros(), wy: zeros(), wty: zeros() };
    this.ends = new Uint8Array(channelCount);
  }

  add(samples: Float32Array, t: number, weight: number, end: 1 | 2): void {
    const { w, wt, wtt, wy, wty } = this.sums;
    for (let i = 0; i < samples.length; i++) {
      if (!Number.isFinite(samples[i])) continue;
      w[i] += weight;
      wt[i] += weight * t;
      wtt[i] += weight * t * t;
      wy[i] += weight * samples[i];
      wty[i] += weight * t * samples[i];
      this.ends[i] |= end;
    }
  }

  /** One end alone would give a slope that is mostly noise, so its mean stands for the whole row. */
  valuesAt(t: number): Float32Array {
    const { w, wt, wtt, wy, wty } = this.sums;
    const values = new Float32Array(w.length);
    for (let i = 0; i < values.length; i++) {
      const slope = this.ends[i] === 3 ? (w[i] * wty[i] - wt[i] * wy[i]) / (w[i] * wtt[i] - wt[i] ** 2) : 0;
      values[i] = (wy[i] + slope * (w[i] * t - wt[i])) / w[i];
    }
    return values;
  }
}

/** Where each phase lies in the row, from 0 to 1: by its time, or by its number if the times do not rise. */
function placesInTime({ source }: ScanRows, phases: readonly Phase[]): Map<Phase, number> {
  const mjds = phases.map(({ off }) => source.field("mjd")[off]);
  const times = mjds.every((mjd, i) => i === 0 || mjd > mjds[i - 1]) ? mjds : phases.map((_, i) => i);
  return new Map(phases.map((phase, i) => [phase, (times[i] - times[0]) / (times[times.length - 1] - times[0])]));
}

/** Turns the mean of the row's ends into the reference at the time of one phase. Call it inside `withRows`. */
export type FittedOff = (mean: Measurement, phase: Phase) => Measurement;

/** Fits the `endCount` phases at each end of a row, which `powerOf` reads. */
export function fitOff(
  rows: ScanRows,
  phases: readonly Phase[],
  endCount: number,
  powerOf: (phase: Phase) => Measurement,
  { eqweight, smthoff }: Pick<SwitchedOptions, "eqweight" | "smthoff">,
): FittedOff {
  const places = placesInTime(rows, phases);
  const line = new LineSums(rows.channelCount);
  const used: { t: number; weight: number; end: 1 | 2 }[] = [];
  [...phases.slice(0, endCount), ...phases.slice(-endCount)].forEach((phase, i) =>
    withRows(() => {
      const power = powerOf(phase);
      const row = !power.isUnusable && evaluate(smoothed(power, smthoff).samples);
      if (!row) return;
      const point = {
        t: places.get(phase) ?? NaN,
        weight: weighing(eqweight)(power),
        end: i < endCount ? 1 : 2,
      } as const;
      line.add(viewOf(row), point.t, point.weight, point.end);
      used.push(point);
    }),
  );
  const [atStart, atEnd] = [0, 1].map((t) => line.valuesAt(t));
  const meanOf = (valueAt: (t: number) => number) =>
    used.reduce((sum, { t, weight }) => sum + weight * valueAt(t), 0) /
    used.reduce((sum, { weight }) => sum + weight, 0);
  const middle = meanOf((t) => t);
  const spread = used[0]?.end === used.at(-1)?.end ? Infinity : meanOf((t) => (t - middle) ** 2);
  return (mean, phase) => {
    const t = places.get(phase) ?? NaN;
    // Away from the middle the slope adds its own noise to that of the mean.
    const exposure = mean.exposure / (1 + (t - middle) ** 2 / spread);
    return { ...mean, samples: { row: blend(rowOf(atStart), rowOf(atEnd), t), scale: 1 }, exposure };
  };
}
