import path from "node:path";
import type { IndexColumn, NumberColumn, NumberField, TextColumn, TextField } from "../record-source";
import type { RecordTable } from "./record-table";
import { constant, mapReader, type Reader } from "./virtual-columns";

/** In the order of GBTIDL's index. */
export const COLUMN_KINDS = {
  index: "integer",
  project: "text",
  file: "text",
  extension: "integer",
  row: "integer",
  firstrow: "integer",
  numrows: "integer",
  stride: "integer",
  source: "text",
  procedure: "text",
  obsid: "text",
  e2escan: "integer",
  procseqn: "integer",
  scan: "integer",
  polarization: "text",
  plnum: "integer",
  ifnum: "integer",
  feed: "integer",
  fdnum: "integer",
  int: "integer",
  numchn: "integer",
  sig: "text",
  cal: "text",
  sampler: "text",
  azimuth: "real",
  elevation: "real",
  longitude: "real",
  latitude: "real",
  trgtlong: "real",
  trgtlat: "real",
  subref: "integer",
  lst: "real",
  centfreq: "real",
  restfreq: "real",
  velocity: "real",
  freqint: "real",
  freqres: "real",
  dateobs: "text",
  timestamp: "text",
  bandwidth: "real",
  exposure: "real",
  tsys: "real",
  nsave: "integer",
  procscan: "text",
  proctype: "text",
  wcalpos: "text",
} as const satisfies Record<IndexColumn, "integer" | "real" | "text">;

export const INDEX_COLUMNS = Object.keys(COLUMN_KINDS) as readonly IndexColumn[];
export const LINE_COLUMNS = INDEX_COLUMNS.filter((name) => !["firstrow", "numrows", "stride"].includes(name));

type Origin<Field, Value> = Field | ((table: RecordTable) => Reader<Value>);

/** The header field that each column shows, or else how to read it. */
export const NUMBER_ORIGINS: Record<Exclude<NumberColumn, "index">, Origin<NumberField, number>> = {
  extension: (table) => constant(table.extension),
  row: (table) => table.row,
  e2escan: () => constant(0),
  numchn: (table) => table.channelCount,
  procseqn: "procseqn",
  scan: "scan_number",
  plnum: "polarization_num",
  ifnum: "if_number",
  feed: "feed",
  fdnum: "feed_num",
  int: "integration",
  azimuth: "azimuth",
  elevation: "elevation",
  longitude: "longitude_axis",
  latitude: "latitude_axis",
  trgtlong: "target_longitude",
  trgtlat: "target_latitude",
  subref: "subref_state",
  lst: "lst",
  centfreq: "center_frequency",
  restfreq: "line_rest_frequency",
  velocity: "source_velocity",
  freqint: "frequency_interval",
  freqres: "frequency_resolution",
  bandwidth: "bandwidth",
  exposure: "exposure",
  tsys: "tsys",
  nsave: "nsave",
};

const asLetter = (field: NumberField) => (table: RecordTable) =>
  mapReader(table.fields[field], (state) => (state ? "T" : "F"));

export const TEXT_ORIGINS: Record<TextColumn, Origin<TextField, string>> = {
  file: (table) => constant(path.basename(table.path)),
  dateobs: (table) => table.dateObs,
  sig: asLetter("sig_state"),
  cal: asLetter("cal_state"),
  project: "projid",
  source: "source",
  procedure: "procedure",
  obsid: "obsid",
  polarization: "polarization",
  sampler: "sampler_name",
  timestamp: "timestamp",
  procscan: "procscan",
  proctype: "proctype",
  wcalpos: "calposition",
};
