// !p, !x, !y and !z: the defaults of the graphics keywords, and the scales of the last plot.
import { numbersOf, toNumber } from "../../values/convert";
import { RecordStructure } from "../../values/structures";
import { fitted } from "../../values/subscripts";
import { DOUBLE, FLOAT, LONG, STRING } from "../../values/types";
import { allocate, fromNumbers, IdlArray, long, scalar, type Value } from "../../values/values";

export const WHITE = 0xffffff;
const MOST_TICKS = 60;

/** A system variable, with the same access to its fields for us as for scripts. */
export class Settings extends RecordStructure {
  constructor(
    name: string,
    fields: Record<string, Value>,
    /** Brings the fields up to date before a script reads one. */
    private readonly refresh?: (tag: string) => void,
  ) {
    super(name, Object.keys(fields), Object.values(fields));
  }

  override get(tag: string): Value | undefined {
    this.refresh?.(tag);
    return super.get(tag);
  }

  override copy(): RecordStructure {
    for (const tag of this.tags) this.refresh?.(tag);
    return super.copy() as RecordStructure;
  }

  field(tag: string): Value {
    return super.get(tag) as Value;
  }

  number(tag: string): number {
    return toNumber(this.field(tag));
  }

  numbers(tag: string): number[] {
    return Array.from(numbersOf(this.field(tag)));
  }

  /** The field keeps its type. */
  store(tag: string, value: number | readonly number[]): void {
    this.set(
      tag,
      fitted(this.field(tag), typeof value === "number" ? scalar(DOUBLE, value) : fromNumbers(DOUBLE, value)),
    );
  }
}

const zero = scalar(FLOAT, 0);
const texts = (count: number) => new IdlArray(STRING, new Array<string>(count).fill(""));

export function plotSettings(): Settings {
  return new Settings("!plt", {
    background: long(0),
    charsize: zero,
    charthick: zero,
    clip: allocate(LONG, [6]),
    color: long(WHITE),
    font: long(-1),
    linestyle: long(0),
    multi: allocate(LONG, [5]),
    noclip: long(0),
    noerase: long(0),
    nsum: long(0),
    position: allocate(FLOAT, [4]),
    psym: long(0),
    region: allocate(FLOAT, [4]),
    subtitle: "",
    symsize: zero,
    thick: zero,
    title: "",
    ticklen: scalar(FLOAT, 0.02),
  });
}

/** The margins are in characters. */
export function axisSettings(margins: readonly number[], refresh?: (tag: string) => void): Settings {
  const fields = {
    title: "",
    type: long(0),
    style: long(0),
    ticks: long(0),
    ticklen: zero,
    thick: zero,
    range: allocate(DOUBLE, [2]),
    crange: allocate(DOUBLE, [2]),
    s: allocate(DOUBLE, [2]),
    margin: fromNumbers(FLOAT, margins),
    omargin: allocate(FLOAT, [2]),
    window: allocate(FLOAT, [2]),
    region: allocate(FLOAT, [2]),
    charsize: zero,
    minor: long(0),
    tickv: allocate(DOUBLE, [MOST_TICKS]),
    tickname: texts(MOST_TICKS),
    gridstyle: long(0),
    tickformat: texts(10),
    tickinterval: scalar(DOUBLE, 0),
  };
  return new Settings("!axis", fields, refresh);
}
