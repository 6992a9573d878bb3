// The records of one scan, IF, feed and polarization, sorted into integrations and switching phases.
import type { RecordSource, ScanInstance } from "../sdfits/record-source";
import { describeIntegers } from "../support/number-lists";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { takesBothStates } from "./observing-mode";
import { listOf, type OneOrMore, type Selection } from "./options";

/** One signal state of one integration: its record with the noise diode off, and with it on if there is a diode. */
export interface Phase {
  readonly integration: number;
  /** Tells apart rows that share an integration number, as they do in some written files. */
  readonly repeat: number;
  readonly sigState: number;
  readonly off: number;
  readonly on?: number;
}

const SELECTION_ORDER = ["ifnum", "fdnum", "plnum"] as const;

export function distinctValues<T>(column: ArrayLike<T>, records: ArrayLike<number>): T[] {
  const values = new Set<T>();
  for (let i = 0; i < records.length; i++) values.add(column[records[i]]);
  return [...values];
}

function recordsWith<T>(column: ArrayLike<T>, records: Int32Array, value: T): Int32Array {
  const matching = new Int32Array(records.length);
  let count = 0;
  for (let i = 0; i < records.length; i++) if (column[records[i]] === value) matching[count++] = records[i];
  return matching.subarray(0, count);
}

function recordsOfSampler(source: RecordSource, scan: ScanInstance, selection: Selection): Int32Array {
  if (SELECTION_ORDER.some((name) => selection[name] !== undefined)) {
    throw new UserError("sampler already fixes the IF, feed and polarization.", "Leave out ifnum, fdnum and plnum.");
  }
  const samplers = source.texts("sampler");
  const records = recordsWith(samplers, scan.records, selection.sampler);
  if (records.length > 0) return records;
  const known = distinctValues(samplers, scan.records).join(", ");
  throw new UserError(`Scan ${scan.scan} has no sampler ${selection.sampler}.`, `Choose one of ${known}.`);
}

/** The scan's records that match whatever the selection gives. */
export function matchingRecords(source: RecordSource, scan: ScanInstance, selection: Selection): Int32Array {
  if (selection.sampler !== undefined) return recordsOfSampler(source, scan, selection);
  let records = scan.records;
  const settled: string[] = [];
  for (const name of SELECTION_ORDER) {
    const wanted = selection[name];
    if (wanted === undefined) continue;
    const matching = recordsWith(source.numbers(name), records, wanted);
    if (matching.length === 0) {
      const known = describeIntegers(distinctValues(source.numbers(name), records));
      const context = settled.length > 0 ? ` for ${settled.join(", ")}` : "";
      throw new UserError(`Scan ${scan.scan} has no ${name}=${wanted}${context}.`, `Choose one of ${known}.`);
    }
    records = matching;
    settled.push(`${name}=${wanted}`);
  }
  return records;
}

export class ScanRows {
  readonly records: Int32Array;
  readonly selection: Required<Omit<Selection, "sampler">>;
  readonly channelCount: number;
  readonly hasDiode: boolean;
  /** 1 for SIG T, then 0 for SIG F, as far as they occur. */
  readonly sigStates: readonly number[];
  /** Those that are complete, in order of integration. */
  readonly phases: readonly Phase[];

  constructor(
    readonly source: RecordSource,
    readonly scan: ScanInstance,
    selection: Selection,
  ) {
    let records = matchingRecords(source, scan, selection);
    const [ifnum, fdnum, plnum] = SELECTION_ORDER.map((name) => {
      if (selection[name] !== undefined) return selection[name];
      const lowest = Math.min(...distinctValues(source.numbers(name), records));
      records = recordsWith(source.numbers(name), records, lowest);
      return lowest;
    });
    this.records = records;
    this.selection = { ifnum, fdnum, plnum };
    const channelCounts = distinctValues(source.numbers("numchn"), records);
    if (channelCounts.length > 1) {
      throw new UserError(
        `${this.name} mixes spectra of ${channelCounts.join(" and ")} channels.`,
        "Choose one file with file=, or fetch the records with getrec.",
      );
    }
    this.channelCount = channelCounts[0];
    this.hasDiode = takesBothStates(source, records, "cal");
    this.phases = this.completePhases();
    this.sigStates = [...new Set(distinctValues(source.texts("sig"), records).map(sigStateOf))].sort().reverse();
  }

  get name(): string {
    return `Scan ${this.scan.scan}`;
  }

  /** Complete or not. */
  get integrations(): number[] {
    return distinctValues(this.source.numbers("int"), this.records);
  }

  private completePhases(): Phase[] {
    const [numbers, sig, cal] = [this.source.numbers("int"), this.source.texts("sig"), this.source.texts("cal")];
    const placeOf = (record: number) => 2 * numbers[record] + 1 - sigStateOf(sig[record]);
    const inOrder = (diode: boolean) =>
      this.records
        .filter((record) => (this.hasDiode && cal[record] === "T") === diode)
        .sort((a, b) => placeOf(a) - placeOf(b));
    const ons = inOrder(true);
    const phases: Phase[] = [];
    let [next, lastPlace, repeat] = [0, NaN, 0];
    const offs = inOrder(false);
    for (let i = 0; i < offs.length; i++) {
      const off = offs[i];
      const place = placeOf(off);
      while (next < ons.length && placeOf(ons[next]) < place) next++;
      const on = next < ons.length && placeOf(ons[next]) === place ? ons[next++] : undefined;
      if (this.hasDiode && on === undefined) continue;
      repeat = place === lastPlace ? repeat + 1 : 0;
      lastPlace = place;
      phases.push({ integration: numbers[off], repeat, sigState: sigStateOf(sig[off]), off, on });
    }
    return phases;
  }
}

const sigStateOf = (sig: string) => (sig === "F" ? 0 : 1);

export function requireSameChannels(first: ScanRows, second: ScanRows): void {
  if (first.channelCount === second.channelCount) return;
  throw new UserError(
    `${first.name} has ${first.channelCount} channels, but scan ${second.scan.scan} has ${second.channelCount}.`,
    "Choose scans with the same set-up.",
  );
}

/** The integration numbers that `intnum` leaves. */
function chosenIntegrations(present: Set<number>, intnum: OneOrMore | undefined, name: string, reporter: Reporter) {
  if (intnum === undefined) return present;
  const missing = listOf(intnum).filter((number) => !present.has(number));
  const chosen = new Set(listOf(intnum).filter((number) => present.has(number)));
  const problem = `${name} has no intnum=${describeIntegers(missing)}.`;
  if (chosen.size === 0) throw new UserError(problem, `Choose from ${describeIntegers(present)}.`);
  if (missing.length > 0) reporter.warn(`${problem} The others were used.`);
  return chosen;
}

export type PhaseSeries = readonly [rows: ScanRows, sigState: number];

const orderOf = (a: Phase, b: Phase) => a.integration - b.integration || a.repeat - b.repeat;

/** For each integration that is complete in every series, its phase in each. Says which integrations were not. */
export function matchIntegrations(series: readonly PhaseSeries[], intnum: OneOrMore | undefined, reporter: Reporter) {
  const [[first]] = series;
  for (const [rows] of series) requireSameChannels(first, rows);
  const known = new Set(series.flatMap(([rows]) => rows.integrations));
  const chosen = chosenIntegrations(known, intnum, first.name, reporter);
  const lists = series.map(([rows, state]) => rows.phases.filter(({ sigState }) => sigState === state));
  const positions = lists.map(() => 0);
  const matched: Phase[][] = [];
  for (const phase of lists[0]) {
    // Every list is in the same order, so one pass through each finds the partners.
    const partners = lists.map((list, i) => {
      while (positions[i] < list.length && orderOf(list[positions[i]], phase) < 0) positions[i]++;
      return list[positions[i]];
    });
    const isComplete = partners.every((partner) => partner !== undefined && orderOf(partner, phase) === 0);
    if (isComplete && chosen.has(phase.integration)) matched.push(partners);
  }
  const dropped = new Set(chosen);
  for (const phases of matched) dropped.delete(phases[0].integration);
  const numbers = describeIntegers(dropped);
  if (matched.length === 0) {
    throw new UserError(
      `${first.name} has nothing to calibrate: a switching phase or the partner scan lacks intnum=${numbers}.`,
      "See which rows exist with list.",
    );
  }
  if (dropped.size > 0) {
    reporter.warn(
      `${first.name}: dropped ${dropped.size} of ${chosen.size} integrations (intnum=${numbers}), ` +
        "which lack a switching phase or a partner.",
    );
  }
  return matched;
}

/** The complete phases of one scan in the given signal states, in order of time. */
export function phasesOf(rows: ScanRows, intnum: OneOrMore | undefined, reporter: Reporter, states = rows.sigStates) {
  return states
    .flatMap((state) => matchIntegrations([[rows, state]], intnum, reporter).flat())
    .sort((a, b) => a.integration - b.integration);
}
