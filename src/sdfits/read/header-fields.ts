// From the GBT's columns to the fields of a container.
import { dependingOn } from "../../fits/column-values";
import type { SpectrumHeader } from "../../spectrum/header";
import { computedFields } from "./computed-fields";
import { derivedNumbers } from "./derived-numbers";
import type { RecordTimes } from "./record-times";
import { PASCALS_PER_MMHG, conversionOf, type Measure } from "./units";
import { constant, converted, mapReader, mapRepeating } from "./virtual-columns";
import type { Reader, VirtualColumns, Warn } from "./virtual-columns";

export type FieldReaders = { readonly [Field in keyof SpectrumHeader]: Reader<SpectrumHeader[Field]> };

const ON_STATE = /^(T|TRUE|1|ON|Y|YES)$/i;
/** U stands for "unknown" in old GBT files, which count it as signal. */
const KNOWN_STATE = /^(T|TRUE|1|ON|Y|YES|F|FALSE|0|OFF|N|NO|U|)$/i;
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
    quantity: (measure: Measure, ...names: string[]) => columns.quantity(measure, ...names) ?? constant(0),
    quantityOrBlank: (measure: Measure, name: string) => columns.quantity(measure, name) ?? constant(NaN),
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

function switchingStates(columns: VirtualColumns, warn: Warn) {
  const stateOf = (name: string, isOn: (text: string) => boolean) =>
    mapRepeating(columns.texts(name) ?? constant("T"), (stored) => {
      const text = stored.trim();
      if (!KNOWN_STATE.test(text)) warn(`${name} holds '${text}', which is neither T nor F and is taken as F`);
      return Number(isOn(text));
    });
  return {
    sig_state: stateOf("SIG", (text) => text === "U" || ON_STATE.test(text)),
    cal_state: stateOf("CAL", (text) => ON_STATE.test(text)),
  };
}

function signalFields(columns: VirtualColumns) {
  const { text, real, integer, quantity, quantityOrBlank } = withDefaults(columns);
  return {
    units: text("TUNIT7", ""),
    exposure: quantity("time", "EXPOSURE"),
    duration: quantity("time", "DURATION", "EXPOSURE"),
    tsys: quantity("noise temperature", "TSYS"),
    tsysref: quantity("noise temperature", "TSYSREF"),
    mean_tcal: quantity("noise temperature", "TCAL"),
    caltype: text("CALTYPE", ""),
    twarm: quantityOrBlank("temperature", "TWARM"),
    tcold: quantityOrBlank("temperature", "TCOLD"),
    calposition: text("CALPOSITION", "Unknown"),
    polarization: mapReader(integer("CRVAL4", 0), (code) => POLARIZATIONS[code + 8] ?? "?"),
    feed: integer("FEED"),
    srfeed: integer("SRFEED"),
    sampler_name: text("SAMPLER"),
    sideband: text("SIDEBAND"),
    zero_channel: real("ZEROCHAN", NaN),
    adcsampf: quantityOrBlank("frequency", "ADCSAMPF"),
    vspdelt: real("VSPDELT", NaN),
    vsprval: real("VSPRVAL", NaN),
    vsprpix: mapReader(real("VSPRPIX", NaN), (pixel) => pixel - 1),
  };
}

/** Spectra can do without the weather, so an unknown unit costs only its own column. */
function weatherFields(columns: VirtualColumns, warn: Warn) {
  const reading = (name: string, measure: Measure, defaultScale = 1): Reader<number> => {
    const column = columns.find(name);
    if (!column) return constant(NaN);
    const conversion = column.unit === "" ? { scale: defaultScale } : conversionOf(column.unit, measure);
    if (conversion) return converted(column.numbers(), conversion);
    warn(`${name} is in '${column.unit}', which is no unit of ${measure} that gbt knows, so it is left blank`);
    return constant(NaN);
  };
  return {
    tambient: reading("TAMBIENT", "temperature"),
    pressure: reading("PRESSURE", "pressure", PASCALS_PER_MMHG),
    humidity: reading("HUMIDITY", "humidity"),
  };
}

function pointingFields(columns: VirtualColumns) {
  const { text, real, integer, quantity, quantityOrBlank } = withDefaults(columns);
  const axisName = (name: string) => mapRepeating(text(name), (type) => type.toUpperCase().split("-")[0]);
  const [longitudeType, latitudeType] = [axisName("CTYPE2"), axisName("CTYPE3")];
  const coordinate_mode = dependingOn(
    [longitudeType, latitudeType],
    (record) => COORDINATE_MODES.get(`${longitudeType(record)}/${latitudeType(record)}`) ?? "OTHER",
  );
  const system = columns.texts("RADESYS", "RADECSYS") ?? constant("");
  const equinoxOfSystem = mapRepeating(system, (name) => (name.startsWith("FK4") ? "1950" : "2000"));
  const equinox = mapRepeating(columns.texts("EQUINOX", "EPOCH") ?? equinoxOfSystem, (year) =>
    Number(year.replace(/^[JB]/, "")),
  );
  const usualSystem = (year: number) => (year === 2000 ? "FK5" : year === 1950 ? "FK4" : "GAPPT");

  const [telescope, longitude, latitude] = [
    text("TELESCOP"),
    quantity("angle", "SITELONG"),
    quantity("angle", "SITELAT"),
  ];
  const heightM = quantity("length", "SITEELEV");
  const eastDeg = (record: number) =>
    telescope(record) === "NRAO_GBT" ? -Math.abs(longitude(record)) : longitude(record);
  return {
    site_location: (record: number) => [eastDeg(record), latitude(record), heightM(record)],
    coordinate_mode,
    equinox,
    radesys: dependingOn(
      [system, coordinate_mode, equinox],
      (record) => system(record) || (coordinate_mode(record) === "RADEC" ? usualSystem(equinox(record)) : ""),
    ),
    longitude_axis: real("CRVAL2"),
    latitude_axis: real("CRVAL3"),
    target_longitude: quantity("angle", "TRGTLONG", "OBJ-RA", "CRVAL2"),
    target_latitude: quantity("angle", "TRGTLAT", "OBJ-DEC", "CRVAL3"),
    feedxoff: quantity("angle", "FEEDXOFF", "BEAMXOFF"),
    feedeoff: quantity("angle", "FEEDEOFF", "BEAMEOFF"),
    subref_state: integer("SUBREF_STATE", 1),
    qd_el: quantityOrBlank("angle", "QD_EL"),
    qd_xel: quantityOrBlank("angle", "QD_XEL"),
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

export function fieldReaders(
  columns: VirtualColumns,
  times: RecordTimes,
  { recordCount, channelCount }: { recordCount: number; channelCount: Reader<number> },
  warn: Warn,
): FieldReaders {
  const stored = {
    ...observationFields(columns),
    ...signalFields(columns),
    ...switchingStates(columns, warn),
    ...weatherFields(columns, warn),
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
  const inputNumbers = {
    if_number: storedOr("IFNUM", derived.if_number),
    polarization_num: storedOr("PLNUM", derived.polarization_num),
    feed_num: storedOr("FDNUM", derived.feed_num),
  };
  return {
    ...stored,
    ...inputNumbers,
    ...computedFields(columns, stored),
    integration: storedOr("INT", derived.integrationWithin(Object.values(inputNumbers))),
  };
}
