import { damaged } from "./faults";
import type { Keywords } from "./keywords";
import { product, type Cell, type CellFinder } from "./storage";
import { COMPLEX64, FLOAT32, type NumberType } from "./value-types";

/** The most values in one cell. */
export const MAX_CELL_ELEMENTS = 2 ** 26;

export interface ColumnSetting {
  readonly name: string;
  readonly keywords: Keywords;
  readonly type: number;
  readonly numberType: NumberType;
  readonly littleEndian: boolean;
  readonly rowCount: number;
  readonly cells: CellFinder;
}

/** A column of numbers, or of arrays of them. A Bool reads as 0 or 1, and a complex number as its real part. */
export class Column {
  readonly name: string;
  readonly keywords: Keywords;
  /** Where a row's cell lies, and its shape. It is undefined if the cell was never written. */
  readonly cell: CellFinder;
  private readonly isFloat32: boolean;

  constructor(private readonly setting: ColumnSetting) {
    this.name = setting.name;
    this.keywords = setting.keywords;
    this.cell = setting.cells;
    this.isFloat32 = setting.type === FLOAT32 || setting.type === COMPLEX64;
  }

  /** One element of a row's cell, counting with the first axis fastest. It is NaN if there is no such element. */
  number(row: number, index = 0): number {
    const cell = this.cell(row);
    return cell && index < product(cell.shape) ? this.element(cell, index) : NaN;
  }

  /** The first element of every row. */
  all(): Float64Array {
    const numbers = new Float64Array(this.setting.rowCount);
    for (let row = 0; row < numbers.length; row++) numbers[row] = this.number(row);
    return numbers;
  }

  /** All the elements of a row's cell. There are none if it was never written. */
  array(row: number): Float64Array {
    const cell = this.cell(row);
    if (!cell) return new Float64Array(0);
    const count = product(cell.shape);
    if (count > Math.min(MAX_CELL_ELEMENTS, 8 * cell.file.size))
      throw damaged(cell.file.path, `row ${row} of ${this.name} claims to hold ${count} values`);
    return new Float64Array(count).map((_, index) => this.element(cell, index));
  }

  /** Fills `into` with the elements [line, first], [line, first + 1] and so on of a cell that has two axes. */
  readLine(cell: Cell, line: number, first: number, into: Float32Array): void {
    const { file, shape, tileShape, tileBytes } = cell;
    const { numberType, littleEndian } = this.setting;
    const { bytes } = numberType;
    const stride = tileShape[0];
    const tilesAcross = Math.ceil(shape[0] / stride);
    for (let done = 0; done < into.length;) {
      const inTile = (first + done) % tileShape[1];
      const tile = Math.floor(line / stride) + tilesAcross * Math.floor((first + done) / tileShape[1]);
      const position = cell.position + tile * tileBytes;
      const start = cell.skipped + (line % stride) + stride * inTile;
      const count = Math.min(into.length - done, tileShape[1] - inTile);
      const span = (count - 1) * stride + 1;
      if (bytes === 0) {
        const at = file.load(position + Math.floor(start / 8), Math.ceil(((start % 8) + span) / 8));
        copyBits(file.view, 8 * at + (start % 8), stride, into, done, count);
      } else {
        const at = file.load(position + start * bytes, span * bytes);
        if (this.isFloat32) copyFloats(file.view, at, stride * bytes, littleEndian, into, done, count);
        else
          for (let i = 0; i < count; i++) into[done + i] = numberType.read(file.view, at + i * stride * bytes, littleEndian);
      }
      done += count;
    }
  }

  /** A quick look at whole bytes. False means only that the cell may hold something other than zeros. */
  isPlainlyZero({ file, shape, tileShape, position, tileBytes, skipped }: Cell): boolean {
    const bytes = this.setting.numberType.bytes || 1 / 8;
    const start = Math.floor(skipped * bytes);
    const length = Math.ceil((skipped + product(tileShape)) * bytes) - start;
    const tileCount = shape.reduce((count, extent, axis) => count * Math.ceil(extent / tileShape[axis]), 1);
    for (let tile = 0; tile < tileCount; tile++) {
      let at = file.load(position + tile * tileBytes + start, length);
      const end = at + length;
      const { view } = file;
      for (; at + 4 <= end; at += 4) if (view.getInt32(at, true) !== 0) return false;
      for (; at < end; at++) if (view.getUint8(at) !== 0) return false;
    }
    return true;
  }

  private element({ file, shape, tileShape, position, tileBytes, skipped }: Cell, index: number): number {
    let start = position;
    let inTile = skipped;
    if (shape === tileShape) inTile += index;
    else {
      for (let axis = 0, rest = index, tileStep = tileBytes, step = 1; axis < shape.length; axis++) {
        const along = rest % shape[axis];
        start += tileStep * Math.floor(along / tileShape[axis]);
        inTile += step * (along % tileShape[axis]);
        rest = Math.floor(rest / shape[axis]);
        tileStep *= Math.ceil(shape[axis] / tileShape[axis]);
        step *= tileShape[axis];
      }
    }
    const { numberType, littleEndian } = this.setting;
    const { bytes } = numberType;
    const at = bytes === 0 ? file.load(start + Math.floor(inTile / 8), 1) : file.load(start + inTile * bytes, bytes);
    const value = numberType.read(file.view, at, littleEndian);
    return bytes === 0 ? (value >> (inTile % 8)) & 1 : value;
  }
}

function copyBits(view: DataView, firstBit: number, stride: number, into: Float32Array, at: number, count: number) {
  for (let i = 0, bit = firstBit; i < count; i++, bit += stride)
    into[at + i] = (view.getUint8(bit >>> 3) >> (bit & 7)) & 1;
}

function copyFloats(
  view: DataView,
  firstByte: number,
  strideBytes: number,
  littleEndian: boolean,
  into: Float32Array,
  at: number,
  count: number,
) {
  for (let i = 0, byte = firstByte; i < count; i++, byte += strideBytes)
    into[at + i] = view.getFloat32(byte, littleEndian);
}
