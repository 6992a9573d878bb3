import { formatSexagesimal } from "../../../sky/sexagesimal";
import { PythonException, requireNumber, requireText } from "../../python-signature";
import { decimationOf, subbandCountOf, type Mode } from "./modes";
import { FILTERS_MHZ, STOKES_COUNTS, defaultParameters, parameterRules, parsePosition } from "./parameters";
import type { Parameters } from "./parameters";
import { pythonFloat, type StatusMemory } from "./status-memory";
import { MAX_STATES, statesOfGbtSignal, timingOf, type SwitchingState, type Timing } from "./switching";

/** What `prepare` worked out for a spectral mode, and a scan records. */
export interface Spectrometer {
  readonly parameters: Parameters;
  readonly bandwidthHz: number;
  /** Of each sub-band, from the middle of the sampled band. */
  readonly offsetsHz: readonly number[];
  readonly timing: Timing;
}

/** A loaded mode, with its parameters and switching states. */
export class Backend {
  readonly parameters: Parameters;
  /** Undefined in a pulsar mode. */
  prepared?: Spectrometer;
  private states: SwitchingState[] = [{ durationS: 1, blank: false, cal: false, reference: false }];

  constructor(
    readonly mode: Mode,
    private readonly status: StatusMemory,
  ) {
    this.parameters = defaultParameters(mode);
  }

  setParameter(name: string, value: unknown): true | [false, string] {
    const [, accept] = this.rule(name);
    if (name === "filter_bw" && !FILTERS_MHZ.includes(value as number)) {
      return [false, `filter_bw must be one of ${FILTERS_MHZ.join(", ")}`];
    }
    const accepted = accept(name, value);
    const names = name === "scale" ? [name, "scale_i", "scale_q", "scale_u", "scale_v"] : [name];
    for (const each of names) Object.assign(this.parameters, { [each]: accepted });
    return true;
  }

  getParameter(name: unknown): unknown {
    return this.oneOrAll(name, (key) => this.parameters[key as keyof Parameters]);
  }

  helpParameter(name: unknown): unknown {
    return this.oneOrAll(name, (key) => this.rule(key)[0]);
  }

  clearStates(): [true, number] {
    return this.setStates([]);
  }

  addState(duration: unknown, blank: unknown, cal: unknown, reference: unknown): [true, number] {
    const durationS = requireNumber("duration", duration, 0, 3600);
    const state = { durationS, blank: Boolean(blank), cal: Boolean(cal), reference: Boolean(reference) };
    return this.setStates([...this.states, state]);
  }

  setGbtSignal(period: unknown, list: unknown): [true, number] {
    return this.setStates(statesOfGbtSignal(period, list));
  }

  prepare(): void {
    const { mode, parameters, status } = this;
    const ownKeys = mode.pulsar ? pulsarStatus(mode, parameters) : this.prepareSpectrometer();
    for (const key of [...status.keys()].filter((name) => /^_S(PHS|BLK|CAL|SRF)_/.test(name))) status.delete(key);
    status.update({ ...commonStatus(mode, parameters), ...ownKeys, ...mode.statusKeys });
  }

  private prepareSpectrometer(): Record<string, string | number> {
    const { mode } = this;
    const parameters = { ...this.parameters };
    requireEverySubband(mode, parameters);
    const frequencyHz = 1e6 * mode.frequencyMhz;
    const bandwidthHz = frequencyHz / decimationOf(mode);
    const { nchan } = parameters;
    const [highBandwidth, channelWidthHz] = [decimationOf(mode) === 1, bandwidthHz / nchan];
    const clocking = {
      frequencyHz,
      highBandwidth,
      modeNchan: mode.nchan,
      nchan,
      channelWidthHz,
      hwexposrS: parameters.hwexposr,
    };
    const timing = timingOf(this.states, parameters.exposure, clocking);
    const stepHz = (2 * frequencyHz) / 16_384;
    const centresHz = parameters.subband_freq
      .slice(0, subbandCountOf(mode))
      .map((given) => Math.round((given <= 5000 ? 1e6 * given : given) / stepHz) * stepHz);
    this.prepared = { parameters, bandwidthHz, timing, offsetsHz: centresHz.map((hz) => hz - frequencyHz / 2) };
    const centres = Array.from({ length: 8 }, (_, n) => [`SUB${n}FREQ`, pythonFloat(centresHz[n] ?? centresHz[0])]);
    return {
      BACKEND: "VEGAS",
      OBS_MODE: highBandwidth ? "HBW" : "LBW",
      BW_MODE: highBandwidth ? "high" : "low",
      PKTFMT: "SPEAD",
      POLARIZE: parameters.polarization,
      NMSTOKES: STOKES_COUNTS[parameters.polarization],
      NPOL: 2,
      NCHAN: nchan,
      OBSNCHAN: nchan,
      CRPIX1: Math.floor(nchan / 2) + 1,
      NSUBBAND: centresHz.length,
      OBSBW: pythonFloat(bandwidthHz),
      CHAN_BW: pythonFloat(channelWidthHz),
      EFSAMPFR: pythonFloat(2 * bandwidthHz),
      FPGACLK: pythonFloat(frequencyHz / 8),
      ...Object.fromEntries(centres),
      ...timingStatus(timing),
    };
  }

  private setStates(states: SwitchingState[]): [true, number] {
    if (this.mode.pulsar) throw new PythonException("Exception", "A pulsar mode has no switching states");
    if (states.length > MAX_STATES) throw new PythonException("Exception", `At most ${MAX_STATES} switching states`);
    this.states = states;
    return [true, states.length];
  }

  private oneOrAll(name: unknown, describe: (name: string) => unknown): unknown {
    if (name === null)
      return Object.fromEntries([...parameterRules(this.mode).keys()].map((key) => [key, describe(key)]));
    const key = requireText("name", name);
    this.rule(key);
    return describe(key);
  }

  private rule(name: string) {
    const rules = parameterRules(this.mode);
    const rule = rules.get(name);
    if (rule) return rule;
    const legal = [...rules.keys()].map((key) => `'${key}'`).join(", ");
    throw new PythonException(
      "Exception",
      `No such parameter '${name}'. Legal parameters in this mode are: [${legal}]`,
    );
  }
}

/** A real Player takes one value where it needs eight, and fails only at `prepare`. */
function requireEverySubband(mode: Mode, { subband_freq, gain }: Parameters): void {
  const count = subbandCountOf(mode);
  if (subband_freq.length < count) {
    throw new PythonException("Exception", `The number of subband frequencies is not ${count}`);
  }
  if (gain.length < count)
    throw new PythonException("IndexError", `list index out of range (gain needs ${count} values)`);
}

function commonStatus(mode: Mode, parameters: Parameters): Record<string, string | number> {
  const position = parameters.source_ra_dec === null ? undefined : parsePosition(parameters.source_ra_dec);
  const style = { separator: ":", decimals: 3 };
  return {
    MODENUM: mode.name,
    MODENAME: mode.design,
    BOFFILE: "simulated",
    NBITS: 8,
    BASE_BW: parameters.filter_bw,
    SCANLEN: pythonFloat(parameters.scan_length),
    OBSERVER: parameters.observer,
    SRC_NAME: parameters.source,
    TELESCOP: parameters.telescope,
    CAL_FREQ: parameters.cal_freq,
    PROJID: parameters.project_id,
    RA: position ? pythonFloat(position.raDeg) : "unspecified",
    DEC: position ? pythonFloat(position.decDeg) : "unspecified",
    RA_STR: position ? formatSexagesimal(position.raDeg / 15, style) : "unspecified",
    DEC_STR: position ? formatSexagesimal(position.decDeg, { ...style, signed: true }) : "unspecified",
  };
}

function timingStatus({ phases, periodS, ...timing }: Timing): Record<string, string | number> {
  const perPhase = phases.flatMap((phase, index) => {
    const number = String(index + 1).padStart(2, "0");
    return [
      [`_SPHS_${number}`, pythonFloat(phase.startFraction)],
      [`_SBLK_${number}`, pythonFloat(phase.blankingS)],
      [`_SCAL_${number}`, Number(phase.cal)],
      [`_SSRF_${number}`, Number(phase.reference)],
    ];
  });
  return {
    EXPOSURE: pythonFloat(timing.exposureS),
    HWEXPOSR: pythonFloat(timing.hwexposrS),
    NUMPHASE: phases.length,
    SWPERIOD: periodS === undefined ? 1 : pythonFloat(periodS),
    SWPERINT: timing.periodsPerExposure,
    ...Object.fromEntries(perPhase),
  };
}

function pulsarStatus(mode: Mode, parameters: Parameters): Record<string, string | number> {
  return {
    BACKEND: "GUPPI",
    OBS_MODE: parameters.obs_mode,
    OBSNCHAN: parameters.num_channels,
    FD_POLN: parameters.feed_polarization,
    ONLY_I: /SEARCH$/i.test(parameters.obs_mode) ? parameters.only_i : 0,
    OBSBW: pythonFloat(mode.frequencyMhz),
    OBSFREQ: pythonFloat(parameters.obs_frequency),
    TBIN: pythonFloat(parameters.integration_time),
    NBIN: parameters.nbin,
    TFOLD: pythonFloat(parameters.tfold),
    PARFILE: parameters.par_file,
    DM: pythonFloat(parameters.dm),
  };
}
