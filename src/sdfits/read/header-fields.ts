// From the GBT's columns to the fields of a container.
import { dependingOn } from "../../fits/column-values";
import { parseVeldef } from "../../sky/frame-names";
import { frameVelocityMps } from "../../sky/frames";
import { j2000Position } from "../../sky/coordinates";
import type { Dimension } from "../../sky/quantity";
import type { SpectrumHeader } from "../../spectrum/header";
import { derivedNumbers } from "./derived-numbers";
import type { RecordTimes } from "./record-times";
import { constant, mapReader, mapRepeating, type Reader, type VirtualColumns, type Warn } from "./virtual-columns";

export type FieldReaders = { readonly [Field in keyof SpectrumHeader]: Reader<SpectrumHeader[Field]> };

export const PASCALS_PER_MMHG = 133.322368;
const PASCALS_PER_UNIT: Record<string, number> = { pa: 1, pascal: 1, hpa: 100, mbar: 100, kpa: 1000 };
const ZERO_CELSIUS_K = 273.15;
/** By FITS Stokes code, from −8. */
export const POLARIZATIONS = ["YX", "XY", "YY", "XX", "LR", "RL", "LL", "RR", "?", "I", "Q", "U", "V"];
export const COORDINATE_MODES = new Map([
  ["RA/DEC", "RADEC"],
  ["GLON/GLAT", "GALACTIC"],
  ["HA/DEC", "HADEC"],
  ["AZ/EL", "AZEL"],
]);

/** Readers with GBTIDL's defaults for what is missing. */
function withDefaults(columns: VirtualColumns) {
  const toInteger = (fallback: number) => (value: number) => (Math.abs(value) < 2 ** 31 ? Math.round(value) : fallback);
  return {
    text: (name: string, fallback = "default") => columns.texts(name) ?? constant(fallback),
    real: (name: string, fallback = 0) => columns.numbers(name) ?? constant(fallback),
    integer: (name: string, fallback = -1) =>
      mapReader(columns.numbers(name) ?? constant(fallback), toInteger(fallback)),
    quantity: (dimension: Dimension, ...names: string[]) => columns.quantity(dimension, ...names) ?? constant(0),
  };
}

function observationFields(columns: VirtualColumns) {
  const { text, integer } = withDefaults(columns);
  const mode = mapRepeating(text("OBSMODE"), (obsmode) => {
    const parts = obsmode.split(":");
    return parts.length === 3 ? parts : [obsmode, "unknown", "unknown"];
  });
  return {
    source: text("OBJECT"),
    projid: text("PROJID"),
    backend: text("BACKEND"),
    observer: text("OBSERVER"),
    telescope: text("TELESCOP"),
    frontend: text("FRONTEND"),
    obsid: text("OBSID"),
    scan_number: integer("SCAN"),
    procedure: mapReader(mode, (parts) => parts[0]),
    switch_state: mapReader(mode, (parts) => parts[1]),
    switch_sig: mapReader(mode, (parts) => parts[2]),
    procseqn: integer("PROCSEQN", 0),
    procsize: integer("PROCSIZE", 0),
    procscan: text("PROCSCAN", "Unknown"),
    proctype: text("PROCTYPE", "Unknown"),
    nsave: integer("NSAVE"),
  };
}

function signalFields(columns: VirtualColumns) {
  const { text, real, integer } = withDefaults(columns);
  const state = (name: string, on: string[]) => mapRepeating(text(name, "T"), (value) => Number(on.includes(value)));
  return {
    units: text("TUNIT7", ""),
    exposure: real("EXPOSURE"),
    duration: columns.numbers("DURATION", "EXPOSURE") ?? constant(0),
    tsys: real("TSYS"),
    tsysref: real("TSYSREF"),
    mean_tcal: real("TCAL"),
    caltype: text("CALTYPE", ""),
    twarm: real("TWARM", NaN),
    tcold: real("TCOLD", NaN),
    calposition: text("CALPOSITION", "Unknown"),
    sig_state: state("SIG", ["T", "U", "1"]),
    cal_state: state("CAL", ["T", "1"]),
    polarization: mapReader(integer("CRVAL4", 0), (code) => POLARIZATIONS[code + 8] ?? "?"),
    feed: integer("FEED"),
    srfeed: integer("SRFEED"),
    sampler_name: text("SAMPLER"),
    sideband: text("SIDEBAND"),
    zero_channel: real("ZEROCHAN", NaN),
    adcsampf: real("ADCSAMPF", NaN),
    vspdelt: real("VSPDELT", NaN),
    vsprval: real("VSPRVAL", NaN),
    vsprpix: mapReader(real("VSPRPIX", NaN), (pixel) => pixel - 1),
  };
}

function weatherFields(columns: VirtualColumns) {
  const { real } = withDefaults(columns);
  const unitOf = (name: string) => columns.find(name)?.unit.toLowerCase() ?? "";
  const zeroK = /^(deg ?)?c(elsius)?$/.test(unitOf("TAMBIENT")) ? ZERO_CELSIUS_K : 0;
  const pascals = Object.hasOwn(PASCALS_PER_UNIT, unitOf("PRESSURE"))
    ? PASCALS_PER_UNIT[unitOf("PRESSURE")]
    : PASCALS_PER_MMHG;
  const saturated = /^(%|percent)$/.test(unitOf("HUMIDITY")) ? 100 : 1;
  return {
    tambient: mapReader(real("TAMBIENT", NaN), (value) => value + zeroK),
    pressure: mapReader(real("PRESSURE", NaN), (value) => value * pascals),
    humidity: mapReader(real("HUMIDITY", NaN), (value) => value / saturated),
  };
}

function pointingFields(columns: VirtualColumns) {
  const { text, real, integer, quantity } = withDefaults(columns);
  const axisName = (name: string) => mapRepeating(text(name), (type) => type.toUpperCase().split("-")[0]);
  const [longitudeType, latitudeType] = [axisName("CTYPE2"), axisName("CTYPE3")];
  const coordinate_mode = (record: number) =>
    COORDINATE_MODES.get(`${longitudeType(record)}/${latitudeType(record)}`) ?? "OTHER";
  const equinox = mapRepeating(columns.texts("EQUINOX", "EPOCH") ?? constant("2000"), (year) =>
    Number(year.replace(/^[JB]/, "")),
  );
  const system = columns.texts("RADESYS", "RADECSYS") ?? constant("");
  const usualSystem = (year: number) => (year === 2000 ? "FK5" : year === 1950 ? "FK4" : "GAPPT");

  const [telescope, longitude, latitude] = [
    text("TELESCOP"),
    quantity("angle", "SITELONG"),
    quantity("angle", "SITELAT"),
  ];
  const heightM = real("SITEELEV");
  const eastDeg = (record: number) =>
    telescope(record) === "NRAO_GBT" ? -Math.abs(longitude(record)) : longitude(record);
  return {
    site_location: (record: number) => [eastDeg(record), latitude(record), heightM(record)],
    coordinate_mode,
    equinox,
    radesys: (record: number) =>
      system(record) || (coordinate_mode(record) === "RADEC" ? usualSystem(equinox(record)) : ""),
    longitude_axis: real("CRVAL2"),
    latitude_axis: real("CRVAL3"),
    target_longitude: quantity("angle", "TRGTLONG", "OBJ-RA", "CRVAL2"),
    target_latitude: quantity("angle", "TRGTLAT", "OBJ-DEC", "CRVAL3"),
    azimuth: quantity("angle", "AZIMUTH"),
    elevation: quantity("angle", "ELEVATIO"),
    feedxoff: quantity("angle", "FEEDXOFF", "BEAMXOFF"),
    feedeoff: quantity("angle", "FEEDEOFF", "BEAMEOFF"),
    lst: real("LST"),
    subref_state: integer("SUBREF_STATE", 1),
    qd_el: real("QD_EL", NaN),
    qd_xel: real("QD_XEL", NaN),
    qd_bad: integer("QD_BAD"),
    qd_method: text("QD_METHOD", ""),
  };
}

function frequencyFields(columns: VirtualColumns, channelCount: Reader<number>) {
  const { text, real, quantity } = withDefaults(columns);
  const [reference_frequency, frequency_interval] = [real("CRVAL1"), real("CDELT1")];
  const reference_channel = mapReader(real("CRPIX1"), (pixel) => pixel - 1);
  const resolution = quantity("frequency", "FREQRES");
  return {
    frequency_type: mapRepeating(text("CTYPE1"), (type) => type.slice("FREQ-".length)),
    reference_frequency,
    reference_channel,
    frequency_interval,
    frequency_resolution: dependingOn([resolution, frequency_interval], (record) =>
      Math.abs(resolution(record) || frequency_interval(record)),
    ),
    center_frequency: (record: number) =>
      reference_frequency(record) +
      ((channelCount(record) - 1) / 2 - reference_channel(record)) * frequency_interval(record),
    bandwidth: quantity("frequency", "BANDWID"),
    observed_frequency: quantity("frequency", "OBSFREQ", "CRVAL1"),
    line_rest_frequency: quantity("frequency", "RESTFREQ", "RESTFRQ"),
    doppler_frequency: quantity("frequency", "DOPFREQ"),
    freq_switch_offset: quantity("frequency", "FOFFREF1"),
    velocity_definition: text("VELDEF"),
    source_velocity: quantity("velocity", "VELOCITY"),
  };
}

type PlaceFields = Omit<FieldReaders, "frame_velocity">;

export function pointingOf(fields: PlaceFields, record: number) {
  return {
    coordinate_mode: fields.coordinate_mode(record),
    longitude_axis: fields.longitude_axis(record),
    latitude_axis: fields.latitude_axis(record),
    equinox: fields.equinox(record),
    radesys: fields.radesys(record),
    mjd: fields.mjd(record),
    site_location: fields.site_location(record),
  };
}

/** Stands in for a missing VFRAME, since a 0 there would be believed. */
function computedFrameVelocity(fields: PlaceFields): Reader<number> {
  return (record) => {
    const velocity_definition = fields.velocity_definition(record);
    const { frame } = parseVeldef(velocity_definition);
    const header = { ...pointingOf(fields, record), velocity_definition, frame_velocity: 0, scan_number: 0 };
    const isComputable = header.mjd > 15_020 && header.mjd < 124_593 && j2000Position(header);
    return isComputable ? frameVelocityMps(header, frame, "TOPO", { anchored: false }) : 0;
  };
}

export function fieldReaders(
  columns: VirtualColumns,
  times: RecordTimes,
  { recordCount, channelCount }: { recordCount: number; channelCount: Reader<number> },
  warn: Warn,
): FieldReaders {
  const stored = {
    ...observationFields(columns),
    ...signalFields(columns),
    ...weatherFields(columns),
    ...pointingFields(columns),
    ...frequencyFields(columns, channelCount),
    timestamp: times.timestamp,
    date: mapReader(times.start, ({ date }) => date),
    utc: mapReader(times.start, ({ utc }) => utc),
    mjd: mapReader(times.start, ({ mjd }) => mjd),
  };
  const { integer } = withDefaults(columns);
  const derived = derivedNumbers(columns, stored, recordCount, warn);
  const storedOr = (name: string, fallback: Reader<number>) => (columns.find(name) ? integer(name) : fallback);
  const fields = {
    ...stored,
    integration: storedOr("INT", derived.integration),
    if_number: storedOr("IFNUM", derived.if_number),
    polarization_num: storedOr("PLNUM", derived.polarization_num),
    feed_num: storedOr("FDNUM", derived.feed_num),
  };
  return { ...fields, frame_velocity: columns.quantity("velocity", "VFRAME") ?? computedFrameVelocity(fields) };
}
