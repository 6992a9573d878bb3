// The switching signal as the FPGA realises it, in whole ticks. The order of the arithmetic is the real Player's,
// whose truncations lose a tick in places.
import { PythonException, requireNumber } from "../../python-signature";

export const MAX_STATES = 198;

export interface SwitchingState {
  readonly durationS: number;
  readonly blank: boolean;
  readonly cal: boolean;
  readonly reference: boolean;
}

export interface Clocking {
  readonly frequencyHz: number;
  readonly highBandwidth: boolean;
  /** Those of the mode, which fix the tick for as long as it is loaded. */
  readonly modeNchan: number;
  readonly nchan: number;
  readonly channelWidthHz: number;
  readonly hwexposrS: number;
}

/** Neighbouring states with the same cal and sig/ref. */
export interface Phase {
  readonly cal: boolean;
  readonly reference: boolean;
  readonly startFraction: number;
  /** Of its first state. */
  readonly blankingS: number;
  /** Over a whole integration, with and without the blanked time. */
  durationS: number;
  exposureS: number;
}

export interface Timing {
  readonly hwexposrS: number;
  /** Undefined if there is only one state, so that nothing switches. */
  readonly periodS?: number;
  readonly periodsPerExposure: number;
  readonly exposureS: number;
  readonly phases: readonly Phase[];
}

export function timingOf(states: readonly SwitchingState[], wantedExposureS: number, clocking: Clocking): Timing {
  if (states.length === 0) throw new PythonException("IndexError", "list index out of range (no switching states)");
  const { frequencyHz, highBandwidth, channelWidthHz } = clocking;
  const tickS = (highBandwidth ? clocking.modeNchan : 1024) / frequencyHz;
  const hwexposrS = Math.max(1, Math.round(clocking.hwexposrS / tickS)) * tickS;

  if (states.length === 1) {
    const count = wholeCount(wantedExposureS / hwexposrS, wantedExposureS / 100);
    const fpgaHz = frequencyHz / 8;
    const exposureS = Math.trunc(count * hwexposrS * fpgaHz) / fpgaHz;
    return { hwexposrS, periodsPerExposure: 1, exposureS, phases: phasesOf(states, [1], exposureS, 1) };
  }

  const ticks = states.map(({ durationS, blank }) =>
    Math.trunc(
      blank && !highBandwidth
        ? Math.ceil(durationS * channelWidthHz) / (tickS * channelWidthHz)
        : (Math.ceil(durationS / hwexposrS) * hwexposrS) / tickS,
    ),
  );
  const periodS = sum(ticks) * tickS;
  if (periodS === 0) throw new PythonException("ZeroDivisionError", "the switching period is zero");
  // The Player turns ticks into FPGA clocks by the present nchan, so changing nchan stretches the exposure.
  const stretch = highBandwidth ? Math.floor(clocking.nchan / 8) / Math.floor(clocking.modeNchan / 8) : 1;
  const periods = wholeCount(wantedExposureS / periodS, periodS / 100) * stretch;
  const phases = phasesOf(states, ticks, tickS, periods);
  return { hwexposrS, periodS, periodsPerExposure: Math.round(periods), exposureS: periods * periodS, phases };
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

function wholeCount(ratio: number, ignoredFraction: number): number {
  return Math.max(1, Math.floor(ratio) + (ratio % 1 > ignoredFraction ? 1 : 0));
}

function phasesOf(
  states: readonly SwitchingState[],
  ticks: readonly number[],
  tickS: number,
  periods: number,
): Phase[] {
  const phases: Phase[] = [];
  states.forEach(({ cal, reference, blank }, index) => {
    const lengthS = ticks[index] * tickS;
    let phase = phases.at(-1);
    if (phase?.cal !== cal || phase.reference !== reference) {
      const startFraction = sum(ticks.slice(0, index)) / sum(ticks);
      phase = { cal, reference, startFraction, blankingS: blank ? lengthS : 0, durationS: 0, exposureS: 0 };
      phases.push(phase);
    }
    phase.durationS += periods * lengthS;
    if (!blank) phase.exposureS += periods * lengthS;
  });
  return phases;
}

/** Each `[start_fraction, sig_ref, cal, blanking_s]` becomes a blanked state and the rest of its phase. */
export function statesOfGbtSignal(period: unknown, list: unknown): SwitchingState[] {
  const periodS = requireNumber("period", period, 0, 3600);
  const isPhase = (entry: unknown) => Array.isArray(entry) && entry.length === 4;
  if (!Array.isArray(list) || 2 * list.length > MAX_STATES || !list.every(isPhase)) {
    throw new PythonException("TypeError", `ss_list must hold up to ${MAX_STATES / 2} [start, sig_ref, cal, blanking]`);
  }
  const entries = list as unknown[][];
  const starts = [...entries.map(([start]) => requireNumber("A phase's start", start, 0, 1)), 1];
  return entries.flatMap(([, sigRef, cal, blanking], index) => {
    const lengthS = periodS * (starts[index + 1] - starts[index]);
    if (lengthS < 0) throw new PythonException("ValueError", "the phases must be in order of their starts");
    const blankingS = requireNumber("A phase's blanking", blanking, 0, lengthS);
    const levels = { cal: Boolean(cal), reference: Boolean(sigRef) };
    return [
      { ...levels, blank: true, durationS: blankingS },
      { ...levels, blank: false, durationS: lengthS - blankingS },
    ];
  });
}
