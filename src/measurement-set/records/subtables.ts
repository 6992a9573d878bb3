// The small subtables, which the main table refers to by row number.
import type { Frame } from "../../sky/frame-names";
import { siteFromGeocentric } from "../../sky/geodetic";
import { directionOf, type Vector } from "../../sky/vectors";
import { damaged } from "../tables/faults";
import type { Table } from "../tables/table";
import type { Site } from "./casa-frames";
import { DirectionColumn } from "./direction-column";
import type { FramedDirection } from "./pointing-table";

/** By MEAS_FREQ_REF. Code 0 is the source's rest frame, which cannot be converted to any other. */
const FRAMES: readonly Frame[] = ["UNKNOWN", "LSR", "LSD", "BAR", "GEO", "TOPO", "GAL", "LGR", "CMB"];
/** By CORR_TYPE. */
const POLARIZATIONS = ["?", "I", "Q", "U", "V", "RR", "RL", "LR", "LL", "XX", "XY", "YX", "YY"];
const MAX_POLARIZATIONS = 4;
/** In channels: how far a channel's frequency may lie from an evenly spaced axis. */
const AXIS_TOLERANCE = 0.01;

export interface SpectralWindow {
  readonly id: number;
  readonly channelCount: number;
  readonly firstHz: number;
  /** NaN if the channels are not evenly spaced. */
  readonly intervalHz: number;
  readonly resolutionHz: number;
  readonly bandwidthHz: number;
  readonly frame: Frame;
  /** U, L, or nothing if it is not known. */
  readonly sideband: string;
}

/** What a DATA_DESC_ID stands for. */
export interface DataDescription {
  readonly window: SpectralWindow;
  readonly polarizations: readonly string[];
}

export interface Antenna extends Site {
  readonly name: string;
  readonly diameterM: number;
}

export interface Field extends FramedDirection {
  readonly name: string;
  readonly sourceId: number;
  /** If so, its direction is only an offset from a body whose ephemeris lies in a table of its own. */
  readonly followsEphemeris: boolean;
}

export function requireRow(table: Table, id: number, referrer: string): number {
  if (Number.isInteger(id) && id >= 0 && id < table.rowCount) return id;
  throw damaged(table.path, `${referrer} refers to its row ${id}, but it has ${table.rowCount} rows`);
}

function readWindow(table: Table, id: number): SpectralWindow {
  const first = (name: string) => table.column(name).number(id);
  const centresHz = table.column("CHAN_FREQ").array(id);
  const channelCount = centresHz.length;
  if (channelCount === 0 || channelCount !== first("NUM_CHAN"))
    throw damaged(table.path, `window ${id} has ${channelCount} frequencies for ${first("NUM_CHAN")} channels`);
  const [firstHz] = centresHz;
  const stepHz = channelCount > 1 ? (centresHz[channelCount - 1] - firstHz) / (channelCount - 1) : first("CHAN_WIDTH");
  const isEven = centresHz.every((hz, i) => Math.abs(hz - firstHz - i * stepHz) <= AXIS_TOLERANCE * Math.abs(stepHz));
  return {
    id,
    channelCount,
    firstHz,
    intervalHz: isEven ? stepHz : NaN,
    resolutionHz: Math.abs(first("RESOLUTION") || stepHz),
    bandwidthHz: Math.abs(first("TOTAL_BANDWIDTH") || channelCount * stepHz),
    frame: FRAMES[first("MEAS_FREQ_REF")] ?? "UNKNOWN",
    // Writers disagree on the codes of NET_SIDEBAND, but an axis descends only in a lower sideband.
    sideband: stepHz < 0 ? "L" : "",
  };
}

/** The descriptions that the main table uses, by their numbers. */
export function readDataDescriptions(main: Table, used: Iterable<number>): Map<number, DataDescription> {
  const descriptions = main.subtable("DATA_DESCRIPTION");
  const windows = main.subtable("SPECTRAL_WINDOW");
  const products = main.subtable("POLARIZATION");
  const describe = (id: number): DataDescription => {
    const row = requireRow(descriptions, id, "DATA_DESC_ID");
    const rowIn = (table: Table, name: string) => requireRow(table, descriptions.column(name).number(row), name);
    const codes = products.column("CORR_TYPE").array(rowIn(products, "POLARIZATION_ID"));
    if (codes.length === 0 || codes.length > MAX_POLARIZATIONS)
      throw damaged(products.path, `it lists ${codes.length} polarizations for one spectrum`);
    return {
      window: readWindow(windows, rowIn(windows, "SPECTRAL_WINDOW_ID")),
      polarizations: Array.from(codes, (code) => POLARIZATIONS[code] ?? "?"),
    };
  };
  return new Map(Array.from(used, (id) => [id, describe(id)]));
}

export function readAntennas(table: Table): Antenna[] {
  const positions = table.column("POSITION");
  const diametersM = table.numbers("DISH_DIAMETER");
  return table.texts("NAME").map((name, id) => {
    const positionM: Vector = [positions.number(id, 0), positions.number(id, 1), positions.number(id, 2)];
    return {
      name,
      diameterM: diametersM[id],
      location: Math.hypot(...positionM) > 0 ? siteFromGeocentric(positionM) : [0, 0, 0],
      geocentricLatitudeDeg: directionOf(positionM).latitudeDeg,
    };
  });
}

export function readFields(table: Table): Field[] {
  const directions = new DirectionColumn(table, "PHASE_DIR");
  const sourceIds = table.numbers("SOURCE_ID");
  const ephemerides = table.optionalColumn("EPHEMERIS_ID");
  return table.texts("NAME").map((name, id) => ({
    name,
    sourceId: sourceIds[id],
    direction: directions.direction(id),
    frame: directions.frame(id),
    followsEphemeris: (ephemerides?.number(id) ?? -1) >= 0,
  }));
}

export interface SourceLine {
  /** 0 if the set gives none. */
  readonly restHz: number;
  readonly velocityMps: number;
}

/** The first line that the SOURCE table lists for a source in a window. A window of -1 there stands for all. */
export function sourceLines(table: Table | undefined): (sourceId: number, windowId: number) => SourceLine {
  const lines = new Map<string, SourceLine>();
  if (table) {
    const windowIds = table.numbers("SPECTRAL_WINDOW_ID");
    const restsHz = table.optionalColumn("REST_FREQUENCY");
    const velocitiesMps = table.optionalColumn("SYSVEL");
    table.numbers("SOURCE_ID").forEach((sourceId, row) => {
      const line = { restHz: restsHz?.number(row) || 0, velocityMps: velocitiesMps?.number(row) || 0 };
      const key = `${sourceId} ${windowIds[row]}`;
      if (!lines.get(key)?.restHz) lines.set(key, line);
    });
  }
  return (sourceId, windowId) =>
    lines.get(`${sourceId} ${windowId}`) ?? lines.get(`${sourceId} -1`) ?? { restHz: 0, velocityMps: 0 };
}
