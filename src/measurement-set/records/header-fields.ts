// From a MeasurementSet to the fields of a container.
import { horizonPosition } from "../../sky/coordinates";
import { apparentSiderealTimeDeg } from "../../sky/earth-rotation";
import { formatVeldef } from "../../sky/frame-names";
import { canComputeFrames, frameVelocityMps } from "../../sky/frames";
import { SECONDS_PER_DAY, formatDateTime, formatTimestamp } from "../../sky/time";
import { wrap, type Direction } from "../../sky/vectors";
import { HEADER_FIELDS, emptyHeader, type SpectrumHeader } from "../../spectrum/header";
import { groupsOf } from "../../support/groups";
import { weatherFinder, type WeatherColumn, type WeatherFinder } from "./conditions";
import type { MeasurementSet } from "./measurement-set";

/** Each takes the number of a record, or in this file that of a row of the main table. */
type FieldReaders = { readonly [Field in keyof SpectrumHeader]: (number: number) => SpectrumHeader[Field] };

const SECONDS_PER_DEGREE = 240;

/** Every position of a set is given in these coordinates. */
export const J2000 = { coordinate_mode: "RADEC", equinox: 2000, radesys: "FK5" } as const;

/** Several fields of a header, and the records of a row, ask for the same thing in turn. */
function rememberingLast<T>(compute: (row: number) => T): (row: number) => T {
  let last: { row: number; value: T } | undefined;
  return (row) => (last = last?.row === row ? last : { row, value: compute(row) }).value;
}

/** For each row, the start of its scan, and its number among that scan's rows of one antenna, feed and window. */
function placesInScans(set: MeasurementSet) {
  const keyOf = (...names: string[]) => {
    const columns = names.map((name) => set.numbers(name));
    return (row: number) => columns.map((column) => column[row]).join();
  };
  const timesS = set.numbers("TIME");
  const timestamps = new Array<string>(timesS.length).fill("");
  const integrations = new Int32Array(timesS.length);
  const inputOf = keyOf("ANTENNA1", "FEED1", "DATA_DESC_ID");
  for (const rows of groupsOf(new Set(set.rows), keyOf("OBSERVATION_ID", "SCAN_NUMBER"))) {
    rows.sort((a, b) => timesS[a] - timesS[b]);
    const timestamp = formatTimestamp(set.startMjd(rows[0]));
    for (const row of rows) timestamps[row] = timestamp;
    for (const ofInput of groupsOf(rows, inputOf)) ofInput.forEach((row, rank) => (integrations[row] = rank));
  }
  return { timestamps, integrations };
}

function observationFields(set: MeasurementSet) {
  const column = (name: string) => (row: number) => set.numbers(name)[row];
  let places: ReturnType<typeof placesInScans> | undefined;
  let weather: WeatherFinder | undefined;
  const reading = (name: WeatherColumn) => (row: number) =>
    (weather ??= weatherFinder(set.table.optionalSubtable("WEATHER")))(name, set.numbers("TIME")[row]);
  return {
    units: () => set.samples.unit,
    source: (row) => set.field(row).name,
    projid: (row) => set.observation(row, "PROJECT"),
    observer: (row) => set.observation(row, "OBSERVER"),
    telescope: (row) => set.observation(row, "TELESCOPE_NAME"),
    scan_number: column("SCAN_NUMBER"),
    procedure: () => "Unknown",
    obsid: (row) => set.intent(row),
    procscan: (row) => /\b(ON|OFF)_SOURCE/.exec(set.intent(row))?.[1] ?? "Unknown",
    integration: (row) => (places ??= placesInScans(set)).integrations[row],
    timestamp: (row) => (places ??= placesInScans(set)).timestamps[row],
    feed_num: column("ANTENNA1"),
    feed: column("FEED1"),
    sampler_name: (row) => set.antenna(row).name,
    exposure: column("EXPOSURE"),
    duration: column("INTERVAL"),
    mjd: (row) => set.startMjd(row),
    date: (row) => formatDateTime(Math.floor(set.startMjd(row))).slice(0, 10),
    utc: (row) => wrap(set.startMjd(row), 1) * SECONDS_PER_DAY,
    tambient: reading("TEMPERATURE"),
    pressure: reading("PRESSURE"),
    humidity: reading("REL_HUMIDITY"),
  } satisfies Partial<FieldReaders>;
}

function pointingFields(set: MeasurementSet) {
  const position = rememberingLast((row) => set.position(row));
  const target = (row: number): Direction => set.fieldPosition(set.field(row), row) ?? position(row);
  const middleMjd = (row: number) => set.numbers("TIME")[row] / SECONDS_PER_DAY;
  const horizon = rememberingLast((row) => horizonPosition(position(row), middleMjd(row), set.antenna(row).location));
  const frameVelocity = (row: number) => {
    const { frame } = set.description(row).window;
    if (frame === "TOPO" || frame === "UNKNOWN") return 0;
    const header = {
      ...J2000,
      longitude_axis: position(row).longitudeDeg,
      latitude_axis: position(row).latitudeDeg,
      mjd: set.startMjd(row),
      site_location: set.antenna(row).location,
      velocity_definition: "",
      frame_velocity: NaN,
      scan_number: 0,
    };
    return canComputeFrames(header) ? frameVelocityMps(header, frame) : NaN;
  };
  return {
    coordinate_mode: () => J2000.coordinate_mode,
    radesys: () => J2000.radesys,
    site_location: (row) => [...set.antenna(row).location],
    longitude_axis: (row) => position(row).longitudeDeg,
    latitude_axis: (row) => position(row).latitudeDeg,
    target_longitude: (row) => target(row).longitudeDeg,
    target_latitude: (row) => target(row).latitudeDeg,
    azimuth: (row) => horizon(row).longitudeDeg,
    elevation: (row) => horizon(row).latitudeDeg,
    lst: (row) => SECONDS_PER_DEGREE * apparentSiderealTimeDeg(set.startMjd(row), set.antenna(row).location[0]),
    frame_velocity: rememberingLast(frameVelocity),
  } satisfies Partial<FieldReaders>;
}

function frequencyFields(set: MeasurementSet) {
  const windowOf = (row: number) => set.description(row).window;
  const centreHz = (row: number) => {
    const { firstHz, channelCount, intervalHz } = windowOf(row);
    return firstHz + ((channelCount - 1) / 2) * intervalHz;
  };
  return {
    if_number: (row) => windowOf(row).id,
    frequency_type: (row) => windowOf(row).frame,
    velocity_definition: (row) => formatVeldef("RADIO", windowOf(row).frame),
    reference_frequency: (row) => windowOf(row).firstHz,
    frequency_interval: (row) => windowOf(row).intervalHz,
    frequency_resolution: (row) => windowOf(row).resolutionHz,
    bandwidth: (row) => windowOf(row).bandwidthHz,
    sideband: (row) => windowOf(row).sideband,
    center_frequency: centreHz,
    observed_frequency: centreHz,
    line_rest_frequency: (row) => set.line(row).restHz,
    source_velocity: (row) => set.line(row).velocityMps,
  } satisfies Partial<FieldReaders>;
}

/** Reads each header field of a record. What a set does not hold stays as in an empty container. */
export function fieldReaders(set: MeasurementSet): FieldReaders {
  const { rows, hands } = set;
  const empty = emptyHeader();
  const byRow: Partial<FieldReaders> = { ...observationFields(set), ...pointingFields(set), ...frequencyFields(set) };
  const entries = HEADER_FIELDS.map((name) => {
    const read = byRow[name];
    return [name, read ? (record: number) => read(rows[record]) : () => empty[name]];
  });
  return {
    ...(Object.fromEntries(entries) as FieldReaders),
    polarization: (record) => set.description(rows[record]).polarizations[hands[record]],
    polarization_num: (record) => hands[record],
    tsys: (record) => set.tsysK(rows[record], hands[record]),
  };
}
