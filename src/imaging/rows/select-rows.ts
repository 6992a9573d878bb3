import path from "node:path";
import type { RecordSource } from "../../sdfits/record-source";
import type { Region } from "../../spectrum/regions";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { PerInput, RecordSubset, RowSelection } from "../options";
import {
  parseIdsOrNames,
  parseIntents,
  parseScans,
  parseWindows,
  type SelectionTerm,
  type Term,
  type WindowTerm,
} from "./selection-syntax";

export const ON_SOURCE = "OBSERVE_TARGET#ON_SOURCE";

export interface SelectedRows {
  readonly source: RecordSource;
  readonly records: readonly number[];
  /** The channels of a record that `spw` leaves out, in order. */
  deselectedChannels(record: number): readonly Region[];
}

/** SDFITS stores no intents, so they follow from the procedure. */
function intentReader(source: RecordSource): (record: number) => string {
  const [names, procedures, procscans] = [source.texts("source"), source.texts("procedure"), source.texts("procscan")];
  const switchStates = source.textField("switch_state");
  return (record) => {
    if (names[record] === "VANE" || procedures[record] === "CALSEQ") return "CALIBRATE_ATMOSPHERE#HOT";
    if (names[record] === "SKY") return "CALIBRATE_ATMOSPHERE#OFF_SOURCE";
    return procscans[record] === "OFF" || switchStates[record] === "PSWITCHOFF"
      ? "OBSERVE_TARGET#OFF_SOURCE"
      : ON_SOURCE;
  };
}

/** Sources are numbered from 0 in order of first appearance. */
export function fieldNames(source: RecordSource): string[] {
  return [...new Set(source.texts("source"))];
}

function expressionFor(name: string, given: PerInput, input: number, inputCount: number): string {
  if (typeof given === "string") return given;
  if (given.length <= 1) return given[0] ?? "";
  if (given.length === inputCount) return given[input];
  if (inputCount === 1) return given.join(",");
  throw new UserError(
    `${name} has ${given.length} entries for ${inputCount} input files.`,
    "Give one for all of them, or one for each.",
  );
}

/** What each parameter's terms met, over all inputs, for saying what matched nothing and what exists. */
class Tally {
  private readonly matched = new Map<string, boolean>();
  readonly emptied: string[] = [];

  /** Keeps the records whose subject a term takes. `keyOf` names the subject, so that each is judged once. */
  filter<Key extends string | number, Subject>(
    parameter: string,
    terms: readonly Term<Subject>[],
    records: readonly number[],
    subjects: { keyOf(record: number): Key; of(record: number): Subject; describe(keys: Key[]): string },
  ): readonly number[] {
    if (terms.length === 0 || records.length === 0) return records;
    const labels = terms.map(({ text }) => `${parameter}='${text}'`);
    labels.forEach((label) => this.matched.set(label, this.matched.get(label) ?? false));
    const judge = (subject: Subject) => {
      const hits = terms.filter((term, i) => term.matches(subject) && this.matched.set(labels[i], true));
      return !hits.some((term) => term.excludes) && (hits.length > 0 || terms.every((term) => term.excludes));
    };
    const verdicts = new Map<Key, boolean>();
    const kept = records.filter((record) => {
      const key = subjects.keyOf(record);
      if (!verdicts.has(key)) verdicts.set(key, judge(subjects.of(record)));
      return verdicts.get(key);
    });
    if (kept.length === 0) this.emptied.push(`${parameter}: ${subjects.describe([...verdicts.keys()])}`);
    return kept;
  }

  get unmatched(): string[] {
    return [...this.matched].flatMap(([label, matched]) => (matched ? [] : label));
  }
}

function channelsLeftOut(
  spans: readonly SelectionTerm[],
  channelCount: number,
  channelAt: (hz: number) => number,
): Region[] {
  const chosen = new Uint8Array(channelCount);
  for (const { low, high, inHz, step } of spans) {
    const ends = inHz ? [channelAt(low), channelAt(high)] : [low, high];
    const last = Math.min(channelCount - 1, Math.round(Math.max(...ends)));
    for (let channel = Math.max(0, Math.round(Math.min(...ends))); channel <= last; channel += step)
      chosen[channel] = 1;
  }
  const gaps: Region[] = [];
  for (let first = chosen.indexOf(0); first >= 0;) {
    const end = chosen.indexOf(1, first);
    gaps.push([first, end < 0 ? channelCount - 1 : end - 1]);
    first = end < 0 ? -1 : chosen.indexOf(0, end);
  }
  return gaps;
}

function windowReader(source: RecordSource) {
  const [ifnums, centresHz] = [source.numbers("ifnum"), source.field("center_frequency")];
  return (record: number) => ({ id: ifnums[record], centreHz: centresHz[record] });
}

function deselection(source: RecordSource, windows: readonly WindowTerm[]): SelectedRows["deselectedChannels"] {
  const none: readonly Region[] = [];
  if (windows.every(({ channels }) => !channels)) return () => none;
  const [windowOf, counts, intervalsHz] = [
    windowReader(source),
    source.numbers("numchn"),
    source.field("frequency_interval"),
  ];
  const known = new Map<string, readonly Region[]>();
  return (record) => {
    const window = windowOf(record);
    const key = `${window.id} ${window.centreHz} ${intervalsHz[record]} ${counts[record]}`;
    const terms = windows.filter((term) => term.matches(window));
    if (terms.some(({ channels }) => !channels)) return none;
    const channelAt = (hz: number) => (hz - window.centreHz) / intervalsHz[record] + (counts[record] - 1) / 2;
    const gaps =
      known.get(key) ??
      channelsLeftOut(
        terms.flatMap(({ channels }) => channels ?? []),
        counts[record],
        channelAt,
      );
    known.set(key, gaps);
    return gaps;
  };
}

function selectFrom(
  { source, records: given }: RecordSubset,
  expression: (name: keyof RowSelection) => string,
  tally: Tally,
): SelectedRows {
  const [scans, feeds, names, fields] = [
    source.numbers("scan"),
    source.numbers("fdnum"),
    source.texts("source"),
    fieldNames(source),
  ];
  const [telescopes, intentOf, windowOf] = [source.textField("telescope"), intentReader(source), windowReader(source)];
  const windows = parseWindows(expression("spw"));
  let records: readonly number[] = Array.from(given);
  records = tally.filter("scan", parseScans(expression("scan")), records, {
    keyOf: (r) => scans[r],
    of: (r) => scans[r],
    describe: describeIntegers,
  });
  records = tally.filter("field", parseIdsOrNames("field", expression("field")), records, {
    keyOf: (r) => names[r],
    of: (r) => ({ id: fields.indexOf(names[r]), name: names[r] }),
    describe: (keys) =>
      keys
        .slice(0, 20)
        .map((name) => `${fields.indexOf(name)} (${name})`)
        .join(", "),
  });
  records = tally.filter("antenna", parseIdsOrNames("antenna", expression("antenna")), records, {
    keyOf: (r) => feeds[r],
    of: (r) => ({ id: feeds[r], name: telescopes[r] }),
    describe: describeIntegers,
  });
  records = tally.filter("spw", windows, records, {
    keyOf: (r) => `${windowOf(r).id} (${(windowOf(r).centreHz / 1e6).toFixed(3)} MHz)`,
    of: windowOf,
    describe: (keys) => [...new Map(keys.map((key) => [parseInt(key), key])).values()].join(", "),
  });
  records = tally.filter("intent", parseIntents(expression("intent")), records, {
    keyOf: intentOf,
    of: intentOf,
    describe: (keys) => keys.join(", "),
  });
  return { source, records, deselectedChannels: deselection(source, windows) };
}

/** Applies CASA's selection to each input. Inputs of which nothing is selected are left out. */
export function selectRows(
  inputs: readonly RecordSubset[],
  selection: RowSelection,
  reporter: Reporter,
): SelectedRows[] {
  const tally = new Tally();
  const selected = inputs.map((input, index) => {
    const expression = (name: keyof RowSelection) =>
      expressionFor(name, selection[name] ?? (name === "intent" ? ON_SOURCE : ""), index, inputs.length);
    return selectFrom(input, expression, tally);
  });
  const used = selected.filter(({ records }) => records.length > 0);
  const unmatched = tally.unmatched.join(", ");
  if (used.length === 0) {
    const existing = [...new Set(tally.emptied)].join("; ");
    throw new UserError(
      `No rows are selected${unmatched && ` by ${unmatched}`}.`,
      existing ? `Choose from ${existing}.` : "Give an input that holds spectra.",
    );
  }
  const idle = selected.filter(({ records }) => records.length === 0).map(({ source }) => path.basename(source.path));
  const remarks = [
    unmatched && `Nothing matches ${unmatched}.`,
    idle.length > 0 && `No rows of ${idle.join(", ")} are selected.`,
  ];
  if (remarks.some(Boolean)) reporter.warn(remarks.filter(Boolean).join(" "));
  return used;
}
