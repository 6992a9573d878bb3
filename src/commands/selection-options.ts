import type { Criterion } from "../sdfits/select/criteria";
import type { IndexColumn } from "../sdfits/record-source";
import { parameter, type ParameterKind, type Parameter } from "./parameters";

const MEANINGS: Record<IndexColumn, string> = {
  index: "record number",
  project: "project",
  file: "FITS file name",
  extension: "table, from 1",
  row: "row within its table",
  firstrow: "first row (continuum)",
  numrows: "number of samples (continuum)",
  stride: "rows from one sample to the next (continuum)",
  source: "source name",
  procedure: "observing procedure",
  obsid: "observation id",
  e2escan: "end-to-end scan number (always 0)",
  procseqn: "place in the procedure, from 1",
  scan: "scan number",
  polarization: "polarization, such as 'XX'",
  plnum: "polarization number",
  ifnum: "spectral window number",
  feed: "physical feed",
  fdnum: "feed number",
  int: "integration number",
  numchn: "number of channels",
  sig: "signal phase, 'T' or 'F'",
  cal: "noise diode state, 'T' or 'F'",
  sampler: "sampler name",
  azimuth: "azimuth in degrees",
  elevation: "elevation in degrees",
  longitude: "longitude-like coordinate in degrees",
  latitude: "latitude-like coordinate in degrees",
  trgtlong: "target longitude in degrees",
  trgtlat: "target latitude in degrees",
  subref: "subreflector state",
  lst: "sidereal time in seconds",
  centfreq: "centre frequency in Hz",
  restfreq: "rest frequency in Hz",
  velocity: "source velocity in m/s",
  freqint: "channel spacing in Hz",
  freqres: "resolution in Hz",
  dateobs: "start of the integration",
  timestamp: "start of the scan",
  bandwidth: "bandwidth in Hz",
  exposure: "exposure in seconds",
  tsys: "system temperature in K",
  nsave: "nsave number",
  procscan: "role of the scan in its procedure",
  proctype: "type of procedure",
  wcalpos: "position of the calibration wheel",
};

const isScalar = (value: unknown) => ["number", "string", "boolean", "bigint"].includes(typeof value);

function scalarsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.flatMap(scalarsOf);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : [value];
}

const criterion: ParameterKind<Criterion> = {
  expects: "a value, an array, or text such as '3:9,14' or 'NGC*'",
  coerce: (value) => (scalarsOf(value).every(isScalar) ? (scalarsOf(value) as Criterion) : undefined),
};

/** GBTIDL's selection keywords. Spread them into a command's options, and give its values to `selectRecords`. */
export const selectionOptions = Object.fromEntries(
  Object.entries(MEANINGS).map(([name, meaning]) => [name, parameter(criterion, { help: `Select by ${meaning}.` })]),
) as Record<IndexColumn, Parameter<Criterion, { help: string }>>;

/**
 * The value of `useflag` or `skipflag`: true for all flag rules, false if it is not set, or the idstrings of some
 * rules.
 */
export type FlagIds = boolean | readonly string[];

const flagIds: ParameterKind<FlagIds, FlagIds | number | string> = {
  expects: "true or false (1 or 0), or one or more idstrings",
  isToggle: true,
  coerce(value) {
    const scalars = scalarsOf(value);
    if (scalars.every((scalar) => typeof scalar === "string")) return scalars;
    return scalars.length === 1 && isScalar(scalars[0]) ? Number(scalars[0]) !== 0 : undefined;
  },
};

/** The keywords `useflag` and `skipflag`, to spread into the options of a command that reads data. */
export const flagOptions = {
  useflag: parameter(flagIds, { help: "Apply only the flag rules with these idstrings. By default all apply." }),
  skipflag: parameter(flagIds, { help: "Ignore all flag rules, or those with these idstrings." }),
};
