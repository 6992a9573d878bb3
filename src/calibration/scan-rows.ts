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
  for (let i = 0; i < records.length; i++) {
    if (i === 0 || column[records[i]] !== column[records[i - 1]]) values.add(column[records[i]]);
  }
  return [...values];
}

/** Room for the matches, so that a long scan does not take fresh memory at every call. */
let matches = new Int32Array(0);

function recordsWith<T>(column: ArrayLike<T>, records: Int32Array, value: T): Int32Array {
  if (matches.length < records.length) matches = new Int32Array(records.length);
  const into = matches;
  let count = 0;
  for (let i = 0; i < records.length; i++) if (column[records[i]] === value) into[count++] = records[i];
  return count === records.length ? records : into.slice(0, count);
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
    const { records, hasDiode } = this;
    const { offs, ons } = hasDiode ? byDiodeState(records, cal) : { offs: Array.from(records), ons: [] };
    return pairedPhases(inPhaseOrder(offs, numbers, sig), hasDiode ? inPhaseOrder(ons, numbers, sig) : undefined);
  }
}

function byDiodeState(records: Int32Array, cal: readonly string[]) {
  const states = { offs: [] as number[], ons: [] as number[] };
  for (let i = 0; i < records.length; i++) (cal[records[i]] === "T" ? states.ons : states.offs).push(records[i]);
  return states;
}

interface OrderedRecords {
  readonly records: readonly number[];
  /** Twice the integration, plus 1 for the reference state. */
  readonly places: readonly number[];
}

function inPhaseOrder(records: readonly number[], numbers: ArrayLike<number>, sig: readonly string[]): OrderedRecords {
  const places: number[] = [];
  let isSorted = true;
  for (let i = 0; i < records.length; i++) {
    places.push(2 * numbers[records[i]] + 1 - sigStateOf(sig[records[i]]));
    if (i > 0 && places[i] < places[i - 1]) isSorted = false;
  }
  if (isSorted) return { records, places };
  const order = [...places.keys()].sort((a, b) => places[a] - places[b]);
  return { records: order.map((i) => records[i]), places: order.map((i) => places[i]) };
}

/** `ons` is left out if there is no diode. */
function pairedPhases(offs: OrderedRecords, ons?: OrderedRecords): Phase[] {
  const phases: Phase[] = [];
  let [next, lastPlace, repeat] = [0, NaN, 0];
  for (let i = 0; i < offs.places.length; i++) {
    const place = offs.places[i];
    while (ons && next < ons.places.length && ons.places[next] < place) next++;
    if (ons && ons.places[next] !== place) continue;
    repeat = place === lastPlace ? repeat + 1 : 0;
    lastPlace = place;
    const integration = Math.floor(place / 2);
    const sigState = 1 + 2 * integration - place;
    phases.push({ integration, repeat, sigState, off: offs.records[i], on: ons?.records[next++] });
  }
  return phases;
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

/** The phases that every list has. The lists are in the same order, so one pass through each finds the partners. */
function commonPhases(lists: readonly (readonly Phase[])[], chosen: ReadonlySet<number>): Phase[][] {
  const positions = new Int32Array(lists.length);
  const matched: Phase[][] = [];
  for (let first = 0; first < lists[0].length; first++) {
    const { integration, repeat } = lists[0][first];
    const partners: Phase[] = [];
    for (let i = 0; i < lists.length; i++) {
      for (const list = lists[i]; positions[i] < list.length; positions[i]++) {
        const phase = list[positions[i]];
        const order = phase.integration - integration || phase.repeat - repeat;
        if (order === 0) partners.push(phase);
        if (order >= 0) break;
      }
    }
    if (partners.length === lists.length && chosen.has(integration)) matched.push(partners);
  }
  return matched;
}

/** For each integration that is complete in every series, its phase in each. Says which integrations were not. */
export function matchIntegrations(series: readonly PhaseSeries[], intnum: OneOrMore | undefined, reporter: Reporter) {
  const [[first]] = series;
  for (const [rows] of series) requireSameChannels(first, rows);
  const known = new Set(([] as number[]).concat(...series.map(([rows]) => rows.integrations)));
  const chosen = chosenIntegrations(known, intnum, first.name, reporter);
  const lists = series.map(([{ phases, sigStates }, state]) =>
    sigStates.length === 1 && sigStates[0] === state ? phases : phases.filter(({ sigState }) => sigState === state),
  );
  const matched = commonPhases(lists, chosen);
  const dropped = new Set(chosen);
  for (let i = 0; i < matched.length; i++) dropped.delete(matched[i][0].integration);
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
