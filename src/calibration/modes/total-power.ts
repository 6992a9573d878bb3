import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import type { DiodeMix } from "../arithmetic/formulas";
import { givenTcal } from "../scale/given-tcal";
import type { Measurement } from "../measurement";
import { isFrequencySwitched } from "../observing-mode";
import type { TotalPowerOptions } from "../options";
import { ScanRows, phasesOf, type Phase } from "../scan-rows";
import type { Observation } from "../scan-search";
import { PowerReader, hasStoredTsys } from "../total-power";

function chosenSigStates({ reporter }: Observation, rows: ScanRows, { sig_state }: TotalPowerOptions) {
  if (sig_state === undefined) {
    const complete = rows.sigStates.filter((state) => rows.phases.some(({ sigState }) => sigState === state));
    if (rows.sigStates.length > 1 && complete.length === 1) {
      reporter.warn(`${rows.name}: sig_state=${1 - complete[0]} lacks a state of the noise diode, and was left out.`);
      return complete;
    }
    if (complete.length > 1 && isFrequencySwitched(rows.source, rows.records[0])) {
      reporter.warn("The scan's two tunings were averaged channel by channel. Choose one with sig_state=.");
    }
    return rows.sigStates;
  }
  if (rows.sigStates.length === 1)
    throw new UserError(`${rows.name} has only one signal state.`, "Leave out sig_state.");
  return [sig_state];
}

function phasesWhere<T>(rows: ScanRows, phases: Phase[], name: string, column: ArrayLike<T>, wanted: T): Phase[] {
  const matching = phases.filter(({ off }) => column[off] === wanted);
  if (matching.length > 0) return matching;
  const known = [...new Set(phases.map(({ off }) => column[off]))];
  throw new UserError(`${rows.name} has no ${name}=${wanted}.`, `Choose one of ${known.join(", ")}.`);
}

function chosenPhases(observation: Observation, rows: ScanRows, options: TotalPowerOptions): Phase[] {
  const { source, reporter } = observation;
  const { intnum, wcalpos, subref } = options;
  let phases = phasesOf(rows, intnum, reporter, chosenSigStates(observation, rows, options));
  if (intnum !== undefined && new Set(phases.map(({ integration }) => integration)).size === 1) {
    if ((wcalpos ?? subref) !== undefined && !options.quiet) {
      reporter.warn(
        `wcalpos and subref are ignored, since intnum=${describeIntegers([phases[0].integration])} is given.`,
      );
    }
    return phases;
  }
  if (wcalpos !== undefined) phases = phasesWhere(rows, phases, "wcalpos", source.texts("wcalpos"), wcalpos);
  return subref === undefined ? phases : phasesWhere(rows, phases, "subref", source.numbers("subref"), subref);
}

function totalPower(observation: Observation, rows: ScanRows, options: TotalPowerOptions, mix: DiodeMix): Calibration {
  const { cal_state } = options;
  if (!rows.hasDiode && (cal_state !== undefined || mix === "deflection")) {
    throw new UserError(`${rows.name} has only one state of the noise diode.`, "Use gettp, without cal_state.");
  }
  if (!rows.hasDiode && !hasStoredTsys(rows)) {
    // It names no scan or feed, so that a loop over them repeats it word for word, and it is shown once.
    observation.reporter.warn("These data have no noise diode, so Tsys is unknown; the 1 K shown is a placeholder.");
  }
  const phases = chosenPhases(observation, rows, options);
  const { useflag, skipflag } = options;
  const tcal = givenTcal(rows, options, observation.reporter)?.meanK;
  const reader = new PowerReader(rows, { tcal, useflag, skipflag, watchesDiode: true }, observation.reporter);
  const countsOf = reader.countsOf(phases, mix);
  const measure = (index: number): Measurement => {
    const phase = phases[index];
    const power = countsOf(phase);
    if (cal_state === undefined || power.isUnusable) return power;
    const { tsys, mean_tcal } = power;
    return { ...reader.raw(cal_state === 1 ? (phase.on ?? phase.off) : phase.off), tsys, mean_tcal };
  };
  return { rows, lastPhase: phases.at(-1), count: phases.length, phases, measure };
}

/** gettp, or with the mix "deflection" getcal. */
export function totalPowerMode(mix: DiodeMix): ModeMaker<TotalPowerOptions> {
  return (observation, options) => ({
    calibrate: ([scan], selection) =>
      totalPower(observation, new ScanRows(observation.source, scan, selection), options, mix),
  });
}
