// A row's DATA array may hold several spectra: polarizations, dumps or beams. Each of these planes is one record.
import { columnValues, dependingOn, distinctValues } from "../../fits/column-values";
import type { TableColumn } from "../../fits/table-columns";
import { MAX_ROWS, type TableReader } from "../../fits/table-reader";
import { UserError } from "../../support/user-error";
import { MAX_AXES, type DataAxes } from "./data-axes";
import { constant, mapReader, type Reader, type VirtualColumns } from "./virtual-columns";

const MAX_CHANNELS = 2 ** 26;

interface Shape {
  /** The first varies fastest. */
  readonly lengths: readonly number[];
  readonly channelCount: number;
  /** Elements from one channel to the next. */
  readonly stride: number;
  readonly planeCount: number;
}

/** The elements of a row's array that make up one spectrum. */
export interface PlaneSlice {
  readonly first: number;
  readonly stride: number;
  readonly count: number;
}

export interface Planes {
  readonly recordCount: number;
  /** Undefined where each row is one record. */
  readonly rows?: Int32Array;
  readonly channelCount: Reader<number>;
  readonly slice: Reader<PlaneSlice>;
  /** Each record's pixel, from 0, along an axis. */
  pixel(axis: number | undefined): Reader<number>;
}

const product = (values: readonly number[]) => values.reduce((a, b) => a * b, 1);

/** Undefined if TDIM asks for more than the array holds. */
function shapeOf(tdim: string, elementCount: number, spectralAxis: number, mayBePadded: boolean): Shape | undefined {
  const whole = { lengths: [], channelCount: elementCount, stride: 1, planeCount: Math.min(1, elementCount) };
  const lengths = tdim
    .replace(/[()\s]/g, "")
    .split(",")
    .map(Number);
  if (elementCount === 0 || !lengths.every((length) => Number.isInteger(length) && length > 0)) return whole;
  const size = product(lengths);
  // A single spectrum is all of its array unless TDIM shows padding: programs that resample leave a stale TDIM.
  if (size === Math.max(...lengths) && (spectralAxis > lengths.length || size === lengths[spectralAxis - 1])) {
    return mayBePadded && size < elementCount ? { ...whole, channelCount: size } : whole;
  }
  if (size > elementCount) return undefined;
  const channelCount = lengths[spectralAxis - 1] ?? 1;
  return {
    lengths,
    channelCount,
    stride: product(lengths.slice(0, spectralAxis - 1)),
    planeCount: size / channelCount,
  };
}

/** TDIM, or the convention's older MAXISn where TDIM is absent or gives only a length. */
function declaredShape(data: TableColumn, columns: VirtualColumns): Reader<string> {
  const tdimOf = columns.texts(`TDIM${data.number}`) ?? constant("");
  if (!columns.find("MAXIS1") || tdimOf(0).includes(",")) return tdimOf;
  const lengths = Array.from({ length: MAX_AXES }, (_, i) => columns.numbers(`MAXIS${i + 1}`));
  const declared = lengths.slice(0, lengths.findLastIndex(Boolean) + 1).map((length) => length ?? constant(1));
  return dependingOn(declared, (row) => `(${declared.map((length) => length(row)).join()})`);
}

function shapeReader(table: TableReader, data: TableColumn, columns: VirtualColumns, axes: DataAxes): Reader<Shape> {
  const tdimOf = declaredShape(data, columns);
  const arrayOf = data.descriptor && table.arrays(data);
  const mayBePadded = columns.firstText("TELESCOP") !== "NRAO_GBT";
  let last: { tdim: string; count: number; shape: Shape } | undefined;
  return dependingOn(arrayOf ? [tdimOf, arrayOf] : [tdimOf], (row) => {
    const [tdim, count] = [tdimOf(row), arrayOf ? arrayOf(row).count : data.repeat];
    if (last?.tdim === tdim && last.count === count) return last.shape;
    const shape = shapeOf(tdim, count, axes.spectral, mayBePadded);
    const place = `Row ${row} of extension ${table.hdu.index} of ${table.source.path}`;
    if (!shape)
      throw new UserError(`${place} has the shape ${tdim} but only ${count} values.`, "Mend its TDIM or MAXISn.");
    if (shape.channelCount > MAX_CHANNELS) {
      throw new UserError(`${place} has more than ${MAX_CHANNELS} channels.`, "Check that the file is undamaged.");
    }
    last = { tdim, count, shape };
    return shape;
  });
}

export function findPlanes(table: TableReader, data: TableColumn, columns: VirtualColumns, axes: DataAxes): Planes {
  const shapeOfRow = shapeReader(table, data, columns, axes);
  const shapes = distinctValues(shapeOfRow, table.rowCount);
  const [firstShape] = shapes;
  const isUniform = shapes.length === 1;
  const isOneToOne = shapes.every(({ planeCount }) => planeCount === 1);
  const recordCount = isOneToOne
    ? table.rowCount
    : columnValues(shapeOfRow, table.rowCount).reduce((sum, { planeCount }) => sum + planeCount, 0);
  if (recordCount > MAX_ROWS) {
    throw new UserError(`${table.source.path} holds more than ${MAX_ROWS} spectra.`, "Split it into parts.");
  }
  const { rows, planes } = isOneToOne ? {} : enumeratePlanes(table.rowCount, recordCount, shapeOfRow);
  const shape = isUniform ? constant(firstShape) : (record: number) => shapeOfRow(rows ? rows[record] : record);

  const slice = (record: number): PlaneSlice => {
    const { channelCount, stride } = shape(record);
    const plane = planes ? planes[record] : 0;
    const first = (plane % stride) + Math.floor(plane / stride) * stride * channelCount;
    return { first, stride, count: channelCount };
  };
  const pixel = (axis: number | undefined): Reader<number> => {
    if (!planes || axis === undefined) return constant(0);
    return (record) => {
      const { lengths } = shape(record);
      return Math.floor(slice(record).first / product(lengths.slice(0, axis - 1))) % (lengths[axis - 1] ?? 1);
    };
  };
  const channelCount = mapReader(shape, (each) => each.channelCount);
  return { recordCount, rows, channelCount, slice: isUniform && isOneToOne ? constant(slice(0)) : slice, pixel };
}

function enumeratePlanes(rowCount: number, recordCount: number, shapeOfRow: Reader<Shape>) {
  const [rows, planes] = [new Int32Array(recordCount), new Int32Array(recordCount)];
  for (let row = 0, record = 0; row < rowCount; row++) {
    for (let plane = 0; plane < shapeOfRow(row).planeCount; plane++, record++) {
      rows[record] = row;
      planes[record] = plane;
    }
  }
  return { rows, planes };
}
