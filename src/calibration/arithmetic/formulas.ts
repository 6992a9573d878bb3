// The arithmetic of calibration on plain arrays. The SIMD kernels in rows.ts are tested against these.
import { UserError } from "../../support/user-error";

type Samples = ArrayLike<number>;

/** GBTIDL's inner 80%: channels e to N − e, both included, with e = floor(N/10). `end` is one past the last. */
export function centralChannels(channelCount: number, edge = Math.floor(channelCount / 10)) {
  return { first: edge, end: Math.min(channelCount, channelCount - edge + 1) };
}

/** The mean over the central channels, without blanks. */
export function centralMean(channelCount: number, valueAt: (channel: number) => number, edge?: number): number {
  const { first, end } = centralChannels(channelCount, edge);
  let sum = 0;
  let count = 0;
  for (let channel = first; channel < end; channel++) {
    const value = valueAt(channel);
    if (!Number.isFinite(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** mean(low) / mean(high − low): the level in units of the step that a diode or a load adds. */
export function levelOverStep(low: Samples, high: Samples, edge?: number): number {
  return centralMean(low.length, (i) => low[i], edge) / centralMean(low.length, (i) => high[i] - low[i], edge);
}

/** Tsys = Tcal · mean(off) / mean(on − off) + Tcal/2, since the diode is on for half of the time. */
export function diodeTsysK(offOverStep: number, tcalK: number): number {
  return tcalK * offOverStep + tcalK / 2;
}

/**
 * A diode adds some tenth of the system temperature. A step below this part of it cannot be told from none: four times
 * the radiometer noise of a difference over the central 80% of the band, and at least 10⁻⁴.
 */
export function faintestDiodeStep(bandwidthHz: number, phaseS: number): number {
  const samples = 0.8 * bandwidthHz * phaseS;
  return samples > 0 ? Math.max(1e-4, 4 * Math.sqrt(2 / samples)) : 1e-4;
}

/** What is made of the two diode phases: (on + off)/2 or (on − off)/2. The value is the factor of `off`. */
export const DIODE_MIXES = { totalPower: 0.5, deflection: -0.5 } as const;
export type DiodeMix = keyof typeof DIODE_MIXES;

export function mixDiodePhases(off: Float32Array, on: Samples, mix: DiodeMix): Float32Array {
  return off.map((level, i) => DIODE_MIXES[mix] * level + 0.5 * on[i]);
}

/** Ta = Tsys · (sig − ref) / ref. A channel that is blank in either, or has no reference power, is blank. */
export function antennaTemperatureK(sigCounts: Float32Array, refCounts: Samples, tsysK: number): Float32Array {
  return sigCounts.map((sig, i) => {
    const taK = (tsysK * (sig - refCounts[i])) / refCounts[i];
    return Number.isFinite(taK) ? taK : NaN;
  });
}

/** The time of a single spectrum that would be as noisy as the difference of two. */
export function differenceExposureS(sigS: number, refS: number): number {
  return (sigS * refS) / (sigS + refS);
}

/** How many channels a reference is smoothed over: an even width takes in one more, as IDL's SMOOTH does. */
export function referenceWindow(width: number, channelCount: number): number {
  if (width < channelCount) return width | 1;
  throw new UserError(`The reference cannot be smoothed over ${width} channels.`, `It has only ${channelCount}.`);
}
