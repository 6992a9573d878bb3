import { GBT_SITE } from "../sky/beam";
import { horizonPosition } from "../sky/coordinates";
import { dopplerFactor, frequencyHz } from "../sky/doppler";
import { apparentSiderealTimeDeg } from "../sky/earth-rotation";
import { parseVeldef } from "../sky/frame-names";
import { frameVelocityMps } from "../sky/frames";
import { SECONDS_PER_DAY, formatDateTime, formatTimestamp, parseDateTime } from "../sky/time";
import type { Direction } from "../sky/vectors";
import { spectralAxis } from "../spectrum/axis";
import { emptyHeader, type SpectrumHeader } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import { RadiometerNoise } from "./noise";
import { DEFAULT_SETUP, type SimulatedSetup } from "./setup";
import { antennaTemperatureK, beamResponse, positionOf, type SimulatedSource } from "./source";

export const AMBIENT_K = 280;
const COUNTS_PER_K = 1e6;

/** What one feed looks at during one signal state of an integration. */
export interface Look {
  readonly pointing: Direction;
  /** Added to the tuning, for frequency switching. */
  readonly throwHz?: number;
  /** A load in front of the feed: the source is hidden, and this is added to the system temperature. */
  readonly loadK?: number;
  /** A false signal of this height, half of it level and half a standing wave across the band. */
  readonly stripeK?: number;
  /** What is wrong with these rows: they are zeros, three times too noisy, or have a ripple of five times the noise. */
  readonly defect?: "zeros" | "noise" | "ripple";
  /** Overrides, such as feed_num, sig_state or subref_state. With cal_state, only that diode state is made. */
  readonly header?: Partial<SpectrumHeader>;
}

interface Tuning {
  readonly header: SpectrumHeader;
  readonly sourceK: Float64Array;
}

/** Makes raw rows: counts = gain · (Tsys ± Tcal/2 + source) · (1 + noise), with noise by the radiometer equation. */
export class SimulatedTelescope {
  readonly setup: SimulatedSetup;
  private readonly noise: RadiometerNoise | undefined;
  private readonly gains = new Map<number, Float64Array>();
  private firstMjd: number | undefined;

  constructor(setup: Partial<SimulatedSetup> = {}) {
    this.setup = { ...DEFAULT_SETUP, ...setup };
    this.noise = this.setup.noise ? new RadiometerNoise(this.setup.seed, this.setup.channelCount) : undefined;
  }

  /** Starts a scan, Doppler-tracked for its first moment. The function returned gives the rows of an integration. */
  startScan(source: SimulatedSource, startMjd: number, header: Partial<SpectrumHeader>) {
    const firstMjd = (this.firstMjd ??= startMjd);
    const scanHeader = { ...this.scanHeader(source, startMjd), ...header };
    const tunings = new Map<number, Tuning[]>();
    const tuningsAt = (throwHz: number) => {
      const found =
        tunings.get(throwHz) ??
        this.setup.restFrequenciesHz.map((_, index) => this.tune(scanHeader, source, index, throwHz));
      tunings.set(throwHz, found);
      return found;
    };
    return (integration: number, looks: readonly Look[]): Spectrum[] => {
      const mjd = startMjd + (integration * this.setup.integrationSeconds) / SECONDS_PER_DAY;
      const signalStateCount = new Set(looks.map((look) => look.header?.sig_state ?? 1)).size;
      const phaseSeconds = this.setup.integrationSeconds / signalStateCount / this.calStates.length;
      const drift = 1 + this.setup.gainDriftPerHour * 24 * (mjd - firstMjd);
      return looks.flatMap((look) => {
        const moment = {
          ...pointingHeader(look.pointing, mjd),
          integration,
          exposure: phaseSeconds,
          duration: phaseSeconds,
          ...look.header,
        };
        return tuningsAt(look.throwHz ?? 0).flatMap((tuning) => {
          const response =
            look.loadK === undefined ? beamResponse(source, look.pointing, tuning.header.observed_frequency) : 0;
          return this.rows({ ...tuning.header, ...moment }, tuning.sourceK, { response, drift }, look);
        });
      });
    };
  }

  private get calStates(): number[] {
    return this.setup.tcalK > 0 ? [1, 0] : [0];
  }

  private rows(
    header: SpectrumHeader,
    sourceK: Float64Array,
    { response, drift }: { response: number; drift: number },
    look: Look,
  ): Spectrum[] {
    const { polarizations, tsysK, tcalK } = this.setup;
    const { loadK = 0, header: { cal_state: onlyCalState } = {} } = look;
    const calStates = onlyCalState === undefined ? this.calStates : [onlyCalState];
    const relativeSigma = 1 / Math.sqrt(header.frequency_resolution * header.exposure);
    const falseK = falseSignalK(look, sourceK.length, tsysK * relativeSigma);
    const level = look.defect === "zeros" ? 0 : drift;
    return polarizations.flatMap((polarization, polarization_num) => {
      const sampler = polarization_num + 2 * header.if_number + 64 * header.feed_num;
      const gain = this.gainOf(sampler);
      return calStates.map((cal_state) => {
        const systemK = tsysK + loadK + (cal_state - 0.5) * tcalK;
        const counts = new Float32Array(gain.length);
        for (let i = 0; i < counts.length; i++)
          counts[i] = level * gain[i] * (systemK + response * sourceK[i] + (falseK ? falseK[i] : 0));
        this.noise?.apply(counts, (look.defect === "noise" ? 3 : 1) * relativeSigma);
        const sampler_name = `${String.fromCharCode(65 + (header.feed_num % 26))}${polarization_num + 1}_${header.if_number}`;
        return Object.assign(new Spectrum(counts, header), {
          polarization,
          polarization_num,
          cal_state,
          sampler_name,
          feed: header.feed_num + 1,
        });
      });
    });
  }

  /** Each sampler has its own level, slope and ripple, under a roll-off at the band's edges. */
  private gainOf(sampler: number): Float64Array {
    const { channelCount, bandpass } = this.setup;
    const shape = (x: number) => (1 + 0.1 * x + 0.03 * Math.sin(9 * x + sampler)) / (1 + (x / 0.96) ** 40);
    const level = COUNTS_PER_K * (1 + 0.1 * (sampler % 5));
    const gain =
      this.gains.get(sampler) ??
      new Float64Array(channelCount).map((_, i) => level * (bandpass ? shape((2 * i) / channelCount - 1) : 1));
    this.gains.set(sampler, gain);
    return gain;
  }

  private scanHeader(source: SimulatedSource, startMjd: number): SpectrumHeader {
    const { project, frontend, veldef, tcalK } = this.setup;
    const header: SpectrumHeader = {
      ...emptyHeader(),
      ...pointingHeader(positionOf(source), startMjd),
      units: "Counts",
      source: source.name,
      projid: project,
      backend: "VEGAS",
      observer: "Simulated",
      obsid: "simulated",
      telescope: "NRAO_GBT",
      frontend,
      site_location: [...GBT_SITE],
      coordinate_mode: "RADEC",
      radesys: "FK5",
      target_longitude: source.raDeg,
      target_latitude: source.decDeg,
      timestamp: formatTimestamp(startMjd),
      procedure: "Track",
      procseqn: 1,
      procsize: 1,
      procscan: "ON",
      proctype: "SIMPLE",
      switch_state: "NONE",
      switch_sig: tcalK > 0 ? "TPWCAL" : "TPNOCAL",
      tsys: 1,
      mean_tcal: tcalK > 0 ? tcalK : 1,
      caltype: "LOW",
      tambient: AMBIENT_K,
      pressure: 92_000,
      humidity: 0.5,
      velocity_definition: veldef,
      source_velocity: 1000 * (source.velocityKmps ?? 0),
    };
    return {
      ...header,
      frame_velocity: frameVelocityMps(header, parseVeldef(veldef).frame, "TOPO", { anchored: false }),
    };
  }

  private tune(scanHeader: SpectrumHeader, source: SimulatedSource, ifIndex: number, throwHz: number): Tuning {
    const { channelCount, bandwidthHz, restFrequenciesHz, firstIfNumber, veldef } = this.setup;
    const restHz = restFrequenciesHz[ifIndex];
    const inFrameHz = frequencyHz(scanHeader.source_velocity, restHz, parseVeldef(veldef).definition);
    const skyHz = inFrameHz / dopplerFactor(scanHeader.frame_velocity) + throwHz;
    const intervalHz = bandwidthHz / channelCount;
    const header: SpectrumHeader = {
      ...scanHeader,
      if_number: firstIfNumber + ifIndex,
      bandwidth: Math.abs(bandwidthHz),
      sideband: bandwidthHz < 0 ? "L" : "U",
      reference_frequency: skyHz,
      reference_channel: channelCount / 2,
      frequency_interval: intervalHz,
      frequency_resolution: Math.abs(intervalHz),
      center_frequency: skyHz - intervalHz / 2,
      observed_frequency: skyHz,
      line_rest_frequency: restHz,
      doppler_frequency: restFrequenciesHz[0],
    };
    const velocitiesKmps = spectralAxis(header, { unit: "km/s" }).values(channelCount);
    return { header, sourceK: velocitiesKmps.map((velocityKmps) => antennaTemperatureK(source, velocityKmps)) };
  }
}

function falseSignalK({ stripeK = 0, defect }: Look, channelCount: number, noiseK: number): Float64Array | undefined {
  const rippleK = defect === "ripple" ? 5 * noiseK : 0;
  if (stripeK === 0 && rippleK === 0) return undefined;
  return new Float64Array(channelCount).map((_, channel) => {
    const turn = (2 * Math.PI * channel) / channelCount;
    return (stripeK * (1 + Math.cos(3 * turn))) / 2 + rippleK * Math.sin(4 * turn);
  });
}

function pointingHeader(pointing: Direction, mjd: number): Partial<SpectrumHeader> {
  const horizon = horizonPosition(pointing, mjd, GBT_SITE);
  return {
    ...parseDateTime(formatDateTime(mjd)),
    lst: 240 * apparentSiderealTimeDeg(mjd, GBT_SITE[0]),
    longitude_axis: pointing.longitudeDeg,
    latitude_axis: pointing.latitudeDeg,
    azimuth: horizon.longitudeDeg,
    elevation: horizon.latitudeDeg,
  };
}
