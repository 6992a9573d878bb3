import { parseSexagesimal } from "../../../sky/sexagesimal";
import { PythonException, requireInteger, requireNumber, requireOneOf, requireText } from "../../python-signature";
import { MAX_CHANNELS, decimationOf, subbandCountOf, type Mode } from "./modes";

export const STOKES_COUNTS = { CROSS: 4, SELF: 2, SELF1: 1, SELF2: 1 };
export const FILTERS_MHZ = [450, 1450, 1900];

const isCoherent = ({ name, design }: Mode) => /CODD/i.test(`${name} ${design}`);

export function defaultParameters(mode: Mode) {
  return {
    exposure: 1,
    scan_length: 30,
    observer: "unspecified",
    source: "unspecified",
    telescope: "unspecified",
    cal_freq: "unspecified",
    project_id: "JUNK",
    source_ra_dec: null as string | null,
    polarization: "SELF" as keyof typeof STOKES_COUNTS,
    filter_bw: mode.filterMhz,
    nchan: mode.nchan,
    hwexposr: mode.hwexposrS,
    num_spectra: 1,
    noise_source: 0,
    noise_tone_1: 0,
    noise_tone_2: 0,
    gain: Array<number>(subbandCountOf(mode)).fill(1024),
    subband_freq: Array<number>(subbandCountOf(mode)).fill(mode.frequencyMhz / 2),
    obs_mode: isCoherent(mode) ? "COHERENT_SEARCH" : "SEARCH",
    obs_frequency: 1500,
    integration_time: 40.96e-6,
    nbin: 256,
    tfold: 1,
    par_file: "",
    dm: 0,
    num_channels: mode.nchan,
    only_i: 0,
    feed_polarization: "LIN",
    scale: 1,
    scale_i: 1,
    scale_q: 1,
    scale_u: 1,
    scale_v: 1,
    scale_p0: 1,
    scale_p1: 1,
  };
}

export type Parameters = ReturnType<typeof defaultParameters>;
type Rule<Value> = readonly [help: string, accept: (name: string, value: unknown) => Value];
type Rules = { readonly [Name in keyof Parameters]?: Rule<Parameters[Name]> };

const within = (min: number, max: number) => (name: string, value: unknown) => requireNumber(name, value, min, max);
const label = (name: string, value: unknown) => requireText(name, value);
const bit = (name: string, value: unknown) => requireInteger(name, value, 0, 1);

/** The project names a folder, so it can be nothing that leads out of the data folder. */
function projectId(name: string, value: unknown): string {
  const text = requireText(name, value, 32);
  if (/^[A-Za-z\d][\w+.-]*$/.test(text)) return text;
  throw new PythonException("ValueError", `${name} must be letters, digits and _ + - . after a letter or digit`);
}

function perSubband(name: string, value: unknown): number[] {
  if (!Array.isArray(value) || (value.length !== 1 && value.length !== 8)) {
    throw new PythonException("Exception", `${name} must be a list of 1 or 8 values`);
  }
  return value.map((item) => requireNumber(name, item, 0, 5e9));
}

function feedPolarization(name: string, value: unknown): string {
  if (typeof value === "string" && /^(LIN|CIRC)$/i.test(value)) return value;
  throw new PythonException("Exception", `${name} must be LIN or CIRC`);
}

function polarization(_: string, value: unknown): keyof typeof STOKES_COUNTS {
  if (typeof value === "string" && Object.hasOwn(STOKES_COUNTS, value)) return value as keyof typeof STOKES_COUNTS;
  throw new PythonException("Exception", "polarization must be one of CROSS, SELF, SELF1 or SELF2");
}

export function parsePosition(text: string): { raDeg: number; decDeg: number } {
  const spaced = text.trim().replace(/^J(\d\d)(\d\d)([\d.]+)([+-]\d\d)(\d\d)([\d.]+)$/, "$1:$2:$3 $4:$5:$6");
  const [hours = NaN, decDeg = NaN, ...surplus] = spaced.split(/\s+/).map(parseSexagesimal);
  if (hours >= 0 && hours < 24 && Math.abs(decDeg) <= 90 && surplus.length === 0) return { raDeg: 15 * hours, decDeg };
  throw new PythonException("Exception", "source_ra_dec must be 'hh:mm:ss.s +dd:mm:ss.s' or 'Jhhmmss.ss+ddmmss.ss'");
}

function position(name: string, value: unknown): string {
  const text = requireText(name, value);
  parsePosition(text);
  return text;
}

const COMMON: Rules = {
  scan_length: ["Length of a scan, in seconds.", within(0, 86_400)],
  observer: ["The observer's name.", label],
  source: ["The source's name.", label],
  telescope: ["The telescope's name.", label],
  cal_freq: ["The frequency of the cal signal, as a label.", label],
  project_id: ["The project, which names the data folder and files.", projectId],
  source_ra_dec: ["J2000 position: 'hh:mm:ss.s +dd:mm:ss.s' or 'Jhhmmss.ss+ddmmss.ss'.", position],
  filter_bw: ["Analogue filter in MHz: 450, 1450 or 1900.", (name, value) => requireOneOf(name, value, FILTERS_MHZ)],
  noise_source: ["Test noise source: 0 or 1.", bit],
  noise_tone_1: ["First test tone: 0 or 1.", bit],
  noise_tone_2: ["Second test tone: 0 or 1.", bit],
};

const SPECTRAL: Rules = {
  exposure: ["Length of an integration in seconds, rounded to whole switching periods.", within(0, 3600)],
  polarization: ["The products recorded: CROSS, SELF, SELF1 or SELF2.", polarization],
  nchan: ["Channels in each sub-band.", (name, value) => requireInteger(name, value, 16, MAX_CHANNELS)],
  hwexposr: ["Length of a hardware accumulation, in seconds.", within(1e-5, 10)],
  num_spectra: ["Not used.", (name, value) => requireNumber(name, value)],
};

const PULSAR: Rules = {
  obs_mode: ["SEARCH, FOLD, CAL or RAW, or a COHERENT_ form.", label],
  obs_frequency: ["Sky frequency of the band's centre, in MHz.", within(0, 1e6)],
  integration_time: ["Time resolution, in seconds.", within(0, 10)],
  nbin: ["Bins of pulse phase.", (name, value) => requireInteger(name, value, 1, 65_536)],
  tfold: ["Length of a folded sub-integration, in seconds.", within(0, 3600)],
  par_file: ["The name of the pulsar's ephemeris. The simulated bank does not open it.", label],
  only_i: ["1 records only the total intensity, in a search mode.", (name, value) => bit(name, Number(value))],
  feed_polarization: ["The feed's polarization: LIN or CIRC.", feedPolarization],
};

const scaleOf = (what: string): Rule<number> => [`The hardware's scale factor for ${what}.`, within(0, 65_535)];

const INCOHERENT: Rules = {
  scale: scaleOf("all four Stokes parameters"),
  scale_i: scaleOf("Stokes I"),
  scale_q: scaleOf("Stokes Q"),
  scale_u: scaleOf("Stokes U"),
  scale_v: scaleOf("Stokes V"),
};

const COHERENT: Rules = {
  dm: ["Dispersion measure, in pc/cm^3.", within(0, 1e5)],
  num_channels: ["Channels over the whole band.", (name, value) => requireInteger(name, value, 1, MAX_CHANNELS)],
  scale_p0: scaleOf("the first polarization"),
  scale_p1: scaleOf("the second polarization"),
};

const GAIN: Rules = { gain: ["Digital gain of each sub-band.", (name, value) => perSubband(name, [value].flat())] };
const TUNING: Rules = { subband_freq: ["A list of the sub-bands' centres: MHz up to 5000, else Hz.", perSubband] };

/** The parameters that a mode has. */
export function parameterRules(mode: Mode): ReadonlyMap<string, Rule<unknown>> {
  const narrow = { 1: {}, 8: GAIN, 64: { ...GAIN, ...TUNING } }[decimationOf(mode)];
  const pulsar = { ...PULSAR, ...(isCoherent(mode) ? COHERENT : INCOHERENT) };
  return new Map(Object.entries({ ...COMMON, ...(mode.pulsar ? pulsar : { ...SPECTRAL, ...narrow }) }));
}
