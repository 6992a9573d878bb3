// Presents any SDFITS table as the GBT's: one spectrum a record, on the axes frequency, longitude, latitude, Stokes.
import { dependingOn, distinctValues } from "../../fits/column-values";
import type { DataAxes } from "./data-axes";
import type { Planes } from "./planes";
import { frequencyColumns, type AxisColumns } from "./spectral-columns";
import { conversionOf, type Measure } from "./units";
import { VirtualColumns, constant, converted, mapReader, numberColumn } from "./virtual-columns";
import { requireConversion, type Reader, type Warn } from "./virtual-columns";

/** No row has more polarizations than this. */
const MAX_POLARIZATIONS = 4;

/** A record takes its row's values; of a small array, the element for its polarization. */
function perRecord(rowColumns: VirtualColumns, planes: Planes, axes: DataAxes): VirtualColumns {
  const { rows } = planes;
  if (!rows) return rowColumns;
  const ofRow = <T>(reader: Reader<T>): Reader<T> => mapReader((record) => rows[record], reader);
  const polarization = planes.pixel(axes.stokes);
  return new VirtualColumns((name) => {
    const column = rowColumns.find(name);
    if (!column) return undefined;
    const numbers = (): Reader<number> => {
      if (column.elementCount === 1) return ofRow(column.numbers());
      const elements: Reader<number>[] = [];
      return (record) => {
        const element = polarization(record);
        return (elements[element] ??= column.numbers(element))(rows[record]);
      };
    };
    return { unit: column.unit, elementCount: 1, numbers, texts: () => ofRow(column.texts()) };
  });
}

/** An axis is in its CUNIT, which may differ from row to row, or else in the unit of its columns. */
function axisColumns(
  columns: VirtualColumns,
  axis: number,
  measure: Measure | undefined,
  { recordCount }: Planes,
  warn: Warn,
): AxisColumns {
  const axisUnitOf = columns.texts(`CUNIT${axis}`) ?? constant("");
  const scaled = (...names: string[]): Reader<number> | undefined => {
    const column = columns.find(...names);
    if (!column || !measure) return column?.numbers();
    const [name] = names;
    const columnUnit = column.unit || (columns.find(`CRVAL${axis}`)?.unit ?? "");
    const scaleIn = (axisUnit: string) => {
      const ofAxis = requireConversion(`axis ${axis}`, axisUnit, measure);
      if (!ofAxis) return requireConversion(name, columnUnit, measure)?.scale ?? 1;
      if (column.unit !== "" && conversionOf(column.unit, measure)?.scale !== ofAxis.scale) {
        warn(`${name} is in ${column.unit} but CUNIT${axis} is ${axisUnit}; ${axisUnit} is used`);
      }
      return ofAxis.scale;
    };
    const scales = new Map(distinctValues(axisUnitOf, recordCount).map((unit) => [unit, scaleIn(unit)]));
    const stored = column.numbers();
    if (scales.size <= 1) return converted(stored, { scale: scales.get(axisUnitOf(0)) ?? 1 });
    return (record) => stored(record) * (scales.get(axisUnitOf(record)) ?? NaN);
  };
  return {
    value: scaled(`CRVAL${axis}`),
    pixel: columns.numbers(`CRPIX${axis}`),
    step: scaled(`CDELT${axis}`, `CD${axis}_${axis}`),
  };
}

function warnOfLongArrays(rowColumns: VirtualColumns, warn: Warn): void {
  for (const name of ["TSYS", "TCAL", "EXPOSURE"]) {
    const count = rowColumns.find(name)?.elementCount ?? 1;
    if (count > MAX_POLARIZATIONS && count < Infinity) {
      warn(`${name} has ${count} values in each row, of which only the first for each polarization is used`);
    }
  }
}

/** CRVAL + (p + 1 − CRPIX) · CDELT at each record's pixel p. */
function coordinate({ value, pixel = constant(1), step }: AxisColumns, at: Reader<number>, defaultStep: number) {
  if (!value) return undefined;
  return dependingOn([value, pixel, at, step ?? value], (record) => {
    const distance = at(record) + 1 - pixel(record);
    return value(record) + (distance && distance * (step ? step(record) : defaultStep));
  });
}

export function gbtColumns(rowColumns: VirtualColumns, planes: Planes, axes: DataAxes, warn: Warn): VirtualColumns {
  warnOfLongArrays(rowColumns, warn);
  const stored = perRecord(rowColumns, planes, axes);
  const columns = new VirtualColumns((name) => stored.find(name));
  const along = (axis: number | undefined, measure?: Measure, defaultStep = 0) => {
    const world = axis && coordinate(axisColumns(stored, axis, measure, planes, warn), planes.pixel(axis), defaultStep);
    return world ? numberColumn(world) : undefined;
  };

  frequencyColumns(columns, stored.find(`CTYPE${axes.spectral}`), planes, warn, (measure) =>
    axisColumns(stored, axes.spectral, measure, planes, warn),
  );
  columns.define("CTYPE2", stored.find(`CTYPE${axes.longitude}`));
  columns.define("CRVAL2", along(axes.longitude, "angle"));
  columns.define("CTYPE3", stored.find(`CTYPE${axes.latitude}`));
  columns.define("CRVAL3", along(axes.latitude, "angle"));
  const stokesStep = (stored.numbers(`CRVAL${axes.stokes}`)?.(0) ?? 1) < 0 ? -1 : 1;
  columns.define("CRVAL4", along(axes.stokes, undefined, stokesStep) ?? numberColumn(constant(1)));
  columns.define("TIME", along(axes.time, "time of day") ?? stored.find("TIME"));
  if (axes.time) columns.define("TIME_AXIS", columns.find("TIME"));
  columns.supply("FEED", along(axes.beam, undefined, 1) ?? stored.find("BEAM"));

  if (planes.rows) {
    const polarization = planes.pixel(axes.stokes);
    const hasSeveral = planes.rows.some((_, record) => polarization(record) > 0);
    if (hasSeveral) columns.define("PLNUM", numberColumn(polarization));
    const dump = planes.pixel(axes.time);
    // The row's own integration number would be shared by all of its dumps.
    if (planes.rows.some((_, record) => dump(record) > 0)) {
      columns.define("INT", undefined);
      columns.define("DUMP", numberColumn(dump));
    }
  }
  return columns;
}
