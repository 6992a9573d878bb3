import { colourFromIdl, type Colour } from "../../../plot/colours";
import type { Figure } from "../../../plot/figure";
import { packed, partsOf } from "./colour-names";
import { TABLE_SIZE } from "./colour-tables";
import { WHITE } from "./settings";
import { Sheet } from "./sheet";

export const hexOf = (colour: number): Colour =>
  `#${partsOf(colour)
    .map((part) => part.toString(16).padStart(2, "0"))
    .join("")}`;

/** The red, green and blue that tvlct and loadct set. */
export class ColourTable {
  readonly levels = [0, 1, 2].map(() => new Uint8Array(TABLE_SIZE).map((_, i) => i));
  isLoaded = false;

  /** 0xBBGGRR. */
  at(index: number): number {
    const [red, green, blue] = this.levels.map((levels) => levels[index & (TABLE_SIZE - 1)]);
    return packed(red, green, blue);
  }

  load(levels: readonly ArrayLike<number>[], start = 0): void {
    this.levels.forEach((own, part) => own.set(Array.from(levels[part]).slice(0, TABLE_SIZE - start), start));
    this.isLoaded = true;
  }
}

/** Where set_plot sends the graphics. */
export abstract class Device {
  abstract readonly name: string;
  /** The width of a character and the spacing of lines, in the device's units. */
  abstract character: readonly [width: number, height: number];
  abstract readonly unitsPerCm: number;
  /** Whether a colour is a number 0xBBGGRR, and not an index into the colour table. */
  isDecomposed = false;
  isGrey = false;
  /** What !p.color and !p.background become when the device is chosen. */
  abstract readonly usualColours: readonly [ink: number, background: number];

  /** The sheet that is drawn on, which is opened if there is none. */
  abstract get sheet(): Sheet;

  /** Unlike `sheet`, it opens nothing. */
  get size(): Sheet["size"] {
    return this.sheet.size;
  }

  /** Starts a fresh page. */
  erase(background: number): void {
    this.sheet.erase(background);
  }

  /** Called after each change to the sheet. */
  changed(): void {}

  /** White and black are left to the theme. */
  backgroundOf({ background }: Sheet): Colour | undefined {
    return background === undefined || background === 0 || background === WHITE ? undefined : hexOf(background);
  }

  figureOf(sheet: Sheet, options?: { mayBeFree: boolean }): Figure {
    return sheet.figure(this.character[0], this.backgroundOf(sheet), options);
  }

  /** 0xBBGGRR as it is drawn. A screen has shades of the pure colours that suit its theme. */
  shown(colour: number): Colour {
    const [red, green, blue] = partsOf(colour);
    const grey = Math.round(0.3 * red + 0.59 * green + 0.11 * blue);
    if (this.isGrey) return hexOf(packed(grey, grey, grey));
    return this.name === "X" && colour !== 0 && colour !== WHITE ? colourFromIdl(colour) : hexOf(colour);
  }
}

/** A picture in memory, which tvrd reads. The device NULL is one that nobody reads. */
export class MemoryDevice extends Device {
  character: Device["character"] = [8, 12];
  readonly unitsPerCm = 26;
  readonly sheet = new Sheet({ width: 640, height: 480 });

  constructor(readonly name: string) {
    super();
  }

  get usualColours(): Device["usualColours"] {
    return [this.isDecomposed ? WHITE : 255, 0];
  }
}
