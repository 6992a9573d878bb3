// Two feeds that take turns on the source: getnod, and with a beam switch as well, getbs.
import type { ScanInstance } from "../../sdfits/record-source";
import { UserError } from "../../support/user-error";
import type { Calibration, ModeMaker } from "../calibration";
import { meanOfBeams, scaled, smoothed } from "../measurement";
import { weighing } from "../measurement-sum";
import { PROCEDURES, hasProcedure } from "../observing-mode";
import { listOf, type BeamSwitchOptions, type NodOptions, type Selection } from "../options";
import { ScanRows, distinctValues, matchIntegrations, matchingRecords, type PhaseSeries } from "../scan-rows";
import { pairOf, requireProcedure, type Observation } from "../scan-search";
import { requireSameDiode } from "../setup-checks";
import { TemperatureScale } from "../temperature-scale";
import { checkBeams, nodBeams } from "./nod-beams";

/** The rows of the first scan for beams A and B, then those of the second. */
function nodRows(observation: Observation, scans: readonly ScanInstance[], selection: Selection, options: NodOptions) {
  const { source } = observation;
  const { fdnum, trackfdnum } = options;
  if (fdnum !== undefined && (new Set(listOf(fdnum)).size !== 2 || fdnum.length !== 2 || trackfdnum !== undefined)) {
    throw new UserError("A nod has two feeds.", "Give fdnum=[first, second], or the first alone as trackfdnum.");
  }
  const bySampler = selection.sampler === undefined ? undefined : new ScanRows(source, scans[0], selection).selection;
  const beams = fdnum ?? nodBeams(observation, scans, trackfdnum ?? bySampler?.fdnum);
  for (const beam of beams) matchingRecords(source, scans[0], { fdnum: beam });
  checkBeams(observation, scans, beams);
  const settled = new ScanRows(source, scans[0], { ...(bySampler ?? selection), fdnum: beams[0] }).selection;
  // The feeds of the Ka receiver have one polarization each, and not the same one.
  const plnums = beams.map((beam) =>
    distinctValues(source.numbers("plnum"), matchingRecords(source, scans[0], { ifnum: settled.ifnum, fdnum: beam })),
  );
  const takesEachOwn = options.plnum === undefined && plnums.every(({ length }) => length === 1);
  return scans.flatMap((scan) =>
    beams.map(
      (beam, i) =>
        new ScanRows(source, scan, { ...settled, fdnum: beam, plnum: takesEachOwn ? plnums[i][0] : settled.plnum }),
    ),
  );
}

function beamScales(observation: Observation, signal: ScanRows, referenceRows: readonly ScanRows[], options: NodOptions) {
  const tsysK = options.tsys === undefined ? [] : listOf(options.tsys);
  if (tsysK.length > 2) throw new UserError("A nod has two beams.", "Give one tsys for both, or one for each.");
  const feeds = referenceRows.map(({ selection }) => selection.fdnum);
  return referenceRows.map(
    (rows, beam) => new TemperatureScale(observation, rows, { ...options, feeds, tsys: tsysK[beam] ?? tsysK[0] }, { signal }),
  );
}

/** The signal states that getbs averages for each value of bswitch. The source is in the other beam in state 0. */
const BEAM_SWITCH_STATES = [[0, 1], [0], [1]];

function statesToUse(rows: ScanRows, bswitch: number | undefined): readonly number[] {
  const isSwitched = rows.sigStates.length > 1;
  if (bswitch === undefined) {
    if (isSwitched) throw new UserError(`${rows.name} has two signal states.`, "Use getbs if it is beam switched.");
    return rows.sigStates;
  }
  if (!isSwitched) throw new UserError(`${rows.name} is not beam switched.`, "Use getnod.");
  return BEAM_SWITCH_STATES[bswitch];
}

function nod(
  observation: Observation,
  scans: readonly ScanInstance[],
  selection: Selection,
  options: BeamSwitchOptions,
): Calibration {
  const rows = nodRows(observation, scans, selection, options);
  const [firstA, firstB, secondA, secondB] = rows;
  requireSameDiode(firstA, secondA);
  requireSameDiode(firstB, secondB);
  const header = firstA.selection.plnum === firstB.selection.plnum ? undefined : { polarization: "I" };
  const groups = statesToUse(firstA, options.bswitch).flatMap((state) =>
    matchIntegrations(
      rows.map((each): PhaseSeries => [each, state]),
      options.intnum,
      observation.reporter,
    ),
  );
  const scales = beamScales(observation, firstA, [secondA, firstB], options);
  const readers = rows.map((each, i) => scales[i % 2].readerOf(each));
  const weigh = weighing(options.eqweight);
  const measure = (index: number) => {
    const powers = groups[index].map((phase, i) => {
      const scale = scales[i % 2];
      const isOnSource = rows[i] === firstA || rows[i] === secondB;
      return isOnSource ? scale.withTsys(readers[i].power(phase)) : scale.reference(readers[i], phase);
    });
    const [onA, offB, offA, onB] = powers;
    const a = scales[0].difference(onA, smoothed(offA, options.smthoff));
    const b = scales[1].difference(onB, smoothed(offB, options.smthoff));
    const sign = options.bswitch !== undefined && groups[index][0].sigState === 0 ? -1 : 1;
    const sideTsysK = powers.map(({ tsys }) => tsys);
    return scales[0].convert(scaled({ ...meanOfBeams(a, b, weigh), record: onA.record, header, sideTsysK }, sign));
  };
  return {
    rows: firstA,
    lastPhase: groups.at(-1)?.at(-1),
    scale: scales[0],
    count: groups.length,
    phases: groups.flat(),
    measure,
  };
}

/** With `bswitch` among the options this is getbs. */
export const nodMode: ModeMaker<BeamSwitchOptions> = (observation, options) => ({
  suits: ({ records }) => hasProcedure(observation.source, records[0], PROCEDURES.nodding),
  group(scan) {
    requireProcedure(observation, scan, PROCEDURES.nodding, "Use getps, getfs, subbeamnod or getsigref.");
    return pairOf(observation, scan, options.file);
  },
  calibrate: (scans, selection) => nod(observation, scans, selection, options),
});

export const beamSwitchMode: ModeMaker<BeamSwitchOptions> = (observation, options) =>
  nodMode(observation, { ...options, bswitch: options.bswitch ?? 0 });
