import { groupsOf } from "../../support/groups";
import { firstAtLeast } from "../tables/storage";
import type { Table } from "../tables/table";

/** Some rows of a subtable in order of TIME, such as the pointings of one antenna. A place counts along that order. */
export class Timeline {
  readonly timesS: Float64Array;
  readonly intervalsS: Float64Array;
  /** The latest end of any row so far, and the earliest start of any row from here on. Both ascend. */
  private readonly reachS: Float64Array;
  private readonly comingS: Float64Array;

  constructor(
    readonly rows: number[],
    timesS: Float64Array,
    intervalsS: Float64Array,
  ) {
    rows.sort((a, b) => timesS[a] - timesS[b]);
    this.timesS = new Float64Array(rows.length).map((_, place) => timesS[rows[place]]);
    // A negative interval means that the row holds at all times.
    this.intervalsS = this.timesS.map((_, place) => (intervalsS[rows[place]] < 0 ? Infinity : intervalsS[rows[place]] || 0));
    this.reachS = new Float64Array(rows.length);
    this.comingS = new Float64Array(rows.length);
    for (let place = 0, latest = -Infinity; place < rows.length; place++)
      this.reachS[place] = latest = Math.max(latest, this.timesS[place] + this.intervalsS[place] / 2);
    for (let place = rows.length - 1, earliest = Infinity; place >= 0; place--)
      this.comingS[place] = earliest = Math.min(earliest, this.timesS[place] - this.intervalsS[place] / 2);
  }

  /** The first place whose interval, widened at each end by `marginS`, holds a time. */
  covering(timeS: number, marginS = 0): number | undefined {
    const { timesS, intervalsS, reachS, comingS } = this;
    for (let place = firstAtLeast(reachS, timeS - marginS); comingS[place] <= timeS + marginS; place++) {
      const reach = intervalsS[place] / 2 + marginS;
      if (timeS >= timesS[place] - reach && timeS <= timesS[place] + reach) return place;
    }
    return undefined;
  }

  /** The row that lies nearest in time. */
  nearestRow(timeS: number): number {
    const after = Math.min(firstAtLeast(this.timesS, timeS), this.rows.length - 1);
    const isEarlierNearer = after > 0 && timeS - this.timesS[after - 1] < this.timesS[after] - timeS;
    return this.rows[isEarlierNearer ? after - 1 : after];
  }
}

/** A subtable's rows, divided by a key such as their antenna. Rows with no time are left out. */
export function timelines<Key extends string | number>(table: Table, keyOf: (row: number) => Key): Map<Key, Timeline> {
  const timesS = table.numbers("TIME");
  const intervalsS = table.numbers("INTERVAL");
  const timed = [...timesS.keys()].filter((row) => Number.isFinite(timesS[row]));
  return new Map(groupsOf(timed, keyOf).map((rows) => [keyOf(rows[0]), new Timeline(rows, timesS, intervalsS)]));
}
