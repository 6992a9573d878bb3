import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import type { DiodeMix } from "../formulas";
import type { Measurement } from "../measurement";
import { isFrequencySwitched } from "../observing-mode";
import type { TotalPowerOptions } from "../options";
import { withRows } from "../rows";
import { ScanRows, phasesOf, type Phase } from "../scan-rows";
import type { Observation } from "../scan-search";
import { PowerReader } from "../total-power";

function chosenSigStates({ reporter }: Observation, rows: ScanRows, { sig_state }: TotalPowerOptions) {
  if (sig_state === undefined) {
    const complete = rows.sigStates.filter((state) => rows.phases.some(({ sigState }) => sigState === state));
    if (rows.sigStates.length > 1 && complete.length === 1) {
      reporter.warn(`${rows.name}: sig_state=${1 - complete[0]} lacks a state of the noise diode, and was left out.`);
      return complete;
    }
    if (complete.length > 1 && isFrequencySwitched(rows.source, rows.records[0])) {
      reporter.warn(`${rows.name}: its two tunings were averaged channel by channel. Choose one with sig_state=.`);
    }
    return rows.sigStates;
  }
  if (rows.sigStates.length === 1)
    throw new UserError(`${rows.name} has only one signal state.`, "Leave out sig_state.");
  if (rows.sigStates.includes(sig_state)) return [sig_state];
  throw new UserError(`sig_state cannot be ${sig_state}.`, "Give 1 for the signal phase or 0 for the reference.");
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
  if (cal_state !== undefined && cal_state !== 0 && cal_state !== 1) {
    throw new UserError(`cal_state cannot be ${cal_state}.`, "Give 1 for the diode on or 0 for off.");
  }
  if (!rows.hasDiode && (cal_state !== undefined || mix === "deflection")) {
    throw new UserError(`${rows.name} has only one state of the noise diode.`, "Use gettp, without cal_state.");
  }
  if (!rows.hasDiode && !(observation.source.value("tsys", rows.records[0]) > 1)) {
    observation.reporter.warn(`${rows.name} has no noise diode, so Tsys is unknown; the 1 K shown is a placeholder.`);
  }
  const phases = chosenPhases(observation, rows, options);
  const reader = new PowerReader(rows, options, observation.reporter);
  // A diode that adds exactly nothing gives an infinite Tsys, and so no weight, although the counts are good.
  let isDiodeDead: boolean | undefined;
  const diodeIsDead = () =>
    (isDiodeDead ??= phases.every((phase) => withRows(() => reader.power(phase).tsys) === Infinity));
  const measure = (index: number): Measurement => {
    const phase = phases[index];
    const power = reader.power(phase, mix);
    const tsys = power.tsys === Infinity && diodeIsDead() ? 1 : power.tsys;
    if (cal_state === undefined) return { ...power, tsys };
    return { ...reader.raw(cal_state === 1 ? (phase.on ?? phase.off) : phase.off), tsys, mean_tcal: power.mean_tcal };
  };
  return { rows, count: phases.length, measure };
}

/** gettp, or with the mix "deflection" getcal. */
export function totalPowerMode(mix: DiodeMix): ModeMaker<TotalPowerOptions> {
  return (observation, options) => ({
    calibrate: ([scan], selection) =>
      totalPower(observation, new ScanRows(observation.source, scan, selection), options, mix),
  });
}
