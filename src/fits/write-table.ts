import { UserError } from "../support/user-error";
import { fitsText, formatCard, type Card } from "./write-header";

interface Named {
  readonly name: string;
  readonly unit?: string;
}

/** A column of a binary table, and how to take its value from a row. */
export type OutputColumn<Row> = Named &
  (
    | { readonly type: "A"; readonly repeat: number; value(row: Row): string }
    | { readonly type: "I" | "J" | "E" | "D"; readonly repeat?: undefined; value(row: Row): number }
    | { readonly type: "E"; readonly repeat: number; value(row: Row): Float32Array }
  );

const SPACE = 0x20;
const TYPE_BYTES = { A: 1, I: 2, J: 4, E: 4, D: 8 };

function columnForm({ repeat, type }: { repeat?: number; type: string }): string {
  return `${repeat ?? 1}${type}`;
}

/** Writes the header cards and the rows of a binary table with fixed-width columns. */
export class TableEncoder<Row> {
  readonly rowBytes: number;
  private readonly widths: readonly number[];

  constructor(
    readonly columns: readonly OutputColumn<Row>[],
    readonly keywords: readonly Card[],
  ) {
    this.widths = columns.map(({ type, repeat = 1 }) => TYPE_BYTES[type] * repeat);
    this.rowBytes = this.widths.reduce((sum, width) => sum + width, 0);
  }

  /** Where a column's cell lies in a row. */
  spanOf(name: string): { offset: number; bytes: number } {
    let [position, offset] = [0, 0];
    while (this.columns[position].name !== name) offset += this.widths[position++];
    return { offset, bytes: this.widths[position] };
  }

  cards(rowCount: number): Card[] {
    return [
      ["XTENSION", "BINTABLE"],
      ["BITPIX", 8],
      ["NAXIS", 2],
      ["NAXIS1", this.rowBytes],
      ["NAXIS2", rowCount],
      ["PCOUNT", 0],
      ["GCOUNT", 1],
      ["TFIELDS", this.columns.length],
      ...this.keywords,
      ...this.columns.flatMap((column, i): Card[] => [
        [`TTYPE${i + 1}`, column.name],
        [`TFORM${i + 1}`, columnForm(column)],
        [`TUNIT${i + 1}`, column.unit],
      ]),
    ];
  }

  cardImages(rowCount: number): string {
    return this.cards(rowCount).map(formatCard).join("");
  }

  /** Text is cut to its column. */
  encode(row: Row, into: Buffer, rowOffset: number): void {
    let offset = rowOffset;
    this.columns.forEach((column, i) => {
      const width = this.widths[i];
      if (column.type === "A") encodeText(column.value(row), into, offset, width);
      else if (column.repeat !== undefined) encodeSamples(column.value(row), into.subarray(offset, offset + width));
      else if (column.type === "D") into.writeDoubleBE(column.value(row), offset);
      else if (column.type === "E") into.writeFloatBE(column.value(row), offset);
      else into.writeIntBE(checkedInteger(column.name, column.value(row), width), offset, width);
      offset += width;
    });
  }
}

/** Cells are short, so a loop is quicker than a call into Node. */
function encodeText(given: string, into: Buffer, offset: number, width: number): void {
  const text = fitsText(given);
  const length = Math.min(text.length, width);
  for (let i = 0; i < length; i++) into[offset + i] = text.charCodeAt(i);
  for (let i = length; i < width; i++) into[offset + i] = SPACE;
}

function encodeSamples(given: ArrayLike<number>, into: Buffer): void {
  // Scripts can put an array of any type behind a container's pointer.
  const samples = given instanceof Float32Array ? given : Float32Array.from(given);
  into.set(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
  into.swap32();
}

function checkedInteger(name: string, value: number, bytes: number): number {
  const limit = 2 ** (8 * bytes - 1);
  if (value >= -limit && value < limit) return Math.trunc(value);
  throw new UserError(`Cannot store ${value} as ${name}.`, `It must be an integer from ${-limit} to ${limit - 1}.`);
}
