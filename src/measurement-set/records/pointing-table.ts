import type { Direction } from "../../sky/vectors";
import { UserError } from "../../support/user-error";
import type { Table } from "../tables/table";
import { DirectionColumn, NOWHERE } from "./direction-column";
import { POINTING_COLUMNS, type PointingColumn } from "./pointing-columns";
import { skyTrack } from "./sky-track";
import { timelines, type Timeline } from "./timeline";

export interface FramedDirection {
  readonly direction: Direction;
  /** casacore's name for the frame. */
  readonly frame: string;
}

/** Where an antenna pointed during an integration, given by its middle and its length. Undefined if nothing says. */
export type PointingFinder = (antenna: number, timeS: number, intervalS: number) => FramedDirection | undefined;

/** The POINTING table, matched to spectra by the rules of CASA's sdimaging. */
export class PointingTable {
  private readonly byAntenna: Map<number, Timeline>;
  private readonly finders = new Map<PointingColumn, PointingFinder>();

  constructor(private readonly table: Table) {
    const antennas = table.numbers("ANTENNA_ID");
    this.byAntenna = timelines(table, (row) => antennas[row]);
  }

  finder(name: PointingColumn): PointingFinder {
    const finder = this.finders.get(name) ?? this.makeFinder(name);
    this.finders.set(name, finder);
    return finder;
  }

  private makeFinder(name: PointingColumn): PointingFinder {
    const { table } = this;
    if (!table.has(name.toUpperCase())) {
      const present = POINTING_COLUMNS.filter((other) => table.has(other.toUpperCase()));
      throw new UserError(
        `${table.path} has no column ${name.toUpperCase()}.`,
        `For pointingcolumn it offers ${present.join(", ") || "nothing"}.`,
      );
    }
    const column = new DirectionColumn(table, name.toUpperCase());
    const tracks = new Map<string, (timeS: number) => Direction>();
    return (antenna, timeS, intervalS) => {
      const timeline = this.byAntenna.get(antenna);
      const place = timeline?.covering(timeS) ?? timeline?.covering(timeS, intervalS / 2);
      if (!timeline || place === undefined) return undefined;
      const { rows, timesS, intervalsS } = timeline;
      const frame = column.frame(rows[place]);
      const isCoarser = intervalsS[place] > intervalS && intervalsS[place] < Infinity;
      if (!isCoarser) return { direction: column.direction(rows[place]), frame };
      const inFrame = (at: number) => (column.frame(rows[at]) === frame ? column.direction(rows[at]) : NOWHERE);
      const track = tracks.get(`${antenna} ${frame}`) ?? skyTrack(timesS, inFrame);
      tracks.set(`${antenna} ${frame}`, track);
      return { direction: track(timeS), frame };
    };
  }
}
