// The subreflector moves the source in and out of a feed within one scan.
import { requireWord } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import { scaled, smoothed, type Measurement, type Weigh } from "../measurement";
import { meanOf, weighing } from "../measurement-sum";
import { PROCEDURES, hasProcedure } from "../observing-mode";
import type { SubBeamNodOptions } from "../options";
import { ScanRows, phasesOf, type Phase } from "../scan-rows";
import type { Observation } from "../scan-search";
import { TemperatureScale } from "../temperature-scale";

const KA_RECEIVER = "Rcvr26_40";

const byExposure: Weigh = ({ exposure }) => exposure || 1;
const recordsOf = ({ off, on }: Phase) => (on === undefined ? [off] : [off, on]);

/** The SUBREF_STATE in which this feed is on the source. */
function signalState({ source, reporter }: Observation, rows: ScanRows, { subref }: SubBeamNodOptions): number {
  if (subref === 1 || subref === -1) return subref;
  if (subref !== undefined)
    throw new UserError(`subref cannot be ${subref}.`, "Give the state on the source, 1 or -1.");
  const { frontend, feed_num } = source.header(rows.records[0]);
  if (frontend.startsWith("RcvrArray") || feed_num > 1) {
    reporter.warn("The feed is taken to be on the source at SUBREF_STATE -1. If the line is negative, give subref=1.");
    return -1;
  }
  return (feed_num === 1) === (frontend === KA_RECEIVER) ? -1 : 1;
}

/** The runs of integrations at the signal position, and those at the reference position. */
function subreflectorRuns(
  observation: Observation,
  rows: ScanRows,
  phases: readonly Phase[],
  options: SubBeamNodOptions,
) {
  const states = observation.source.numbers("subref");
  const runs: Phase[][] = [];
  phases.forEach((phase, i) => {
    if (i === 0 || states[phase.off] !== states[phases[i - 1].off]) runs.push([]);
    runs[runs.length - 1].push(phase);
  });
  const runsIn = (state: number) => runs.filter(([{ off }]) => states[off] === state);
  if (runsIn(1).length === 0 || runsIn(-1).length === 0) {
    throw new UserError(`${rows.name} lacks one of the two subreflector positions.`, "Give a whole SubBeamNod scan.");
  }
  const signal = signalState(observation, rows, options);
  return [runsIn(signal), runsIn(-signal)];
}

function subBeamNod(
  observation: Observation,
  rows: ScanRows,
  options: SubBeamNodOptions,
  asSnodka: boolean,
): Calibration {
  const method = asSnodka ? "scan" : requireWord("method", options.method ?? "cycle", ["cycle", "scan"]);
  if (rows.sigStates.length > 1) throw new UserError(`${rows.name} has two signal states.`, "Use getfs or gettp.");
  const phases = phasesOf(rows, options.intnum, observation.reporter);
  const [sigRuns, refRuns] = subreflectorRuns(observation, rows, phases, options);
  const scale = new TemperatureScale(observation, rows, options, { referencePhases: () => refRuns.flat() });
  const reader = scale.readerOf(rows);
  const powerOf = (phase: Phase) => scale.reference(reader, phase);
  const meanPower = (run: readonly Phase[]) => meanOf(rows, weighing(options.eqweight), run, powerOf);
  const calibrate = (sig: Measurement, ref: Measurement) =>
    scale.convert(scale.difference(sig, smoothed(ref, options.smthoff)));

  if (method === "cycle") {
    const count = Math.min(sigRuns.length, refRuns.length);
    const unpaired = [...sigRuns.slice(count), ...refRuns.slice(count)].flat().length;
    if (unpaired > 0)
      observation.reporter.warn(`${rows.name}: dropped ${unpaired} integrations of an incomplete cycle.`);
    return { rows, scale, count, measure: (i) => calibrate(meanPower(sigRuns[i]), meanPower(refRuns[i])) };
  }
  const measure = () => {
    // One state of the diode without the other would move the level by half of Tcal, so phases go or stay whole.
    const usable = new Set<Phase>();
    const whole = meanOf(rows, weighing(options.eqweight), phases, (phase) => {
      const power = powerOf(phase);
      if (!power.isUnusable) usable.add(phase);
      return power;
    });
    const [sigRecords, refRecords] = [sigRuns, refRuns].map((runs) =>
      runs.flat().flatMap((phase) => (usable.has(phase) ? recordsOf(phase) : [])),
    );
    if (sigRecords.length === 0 || refRecords.length === 0) return scaled(whole, NaN);
    const meanOfRows = (records: number[]) =>
      meanOf(
        rows,
        byExposure,
        records.map((off) => ({ off })),
        ({ off }) => reader.raw(off),
      );
    const sig = meanOfRows(sigRecords);
    const result = calibrate(sig, { ...meanOfRows(refRecords), tsys: whole.tsys, faults: whole.faults });
    return asSnodka ? { ...result, exposure: sig.exposure } : result;
  };
  return { rows, scale, count: 1, measure };
}

/** `asSnodka` takes the scan as a whole and keeps the exposure of the signal alone, as the observatory's script does. */
export function subBeamNodMode({ asSnodka }: { readonly asSnodka: boolean }): ModeMaker<SubBeamNodOptions> {
  return (observation, options) => ({
    suits: ({ records }) => hasProcedure(observation.source, records[0], PROCEDURES.subBeamNodding),
    calibrate: ([scan], selection) =>
      subBeamNod(observation, new ScanRows(observation.source, scan, selection), options, asSnodka),
  });
}
