import path from "node:path";
import { hasProcedure, isOffPosition, isSky, isVane } from "../../calibration/observing-mode";
import type { RecordSource } from "../../sdfits/record-source";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { SelectionPerInput, RecordSubset, RowSelection } from "../options";
import { channelChooser, windowReader, type ChannelChoice } from "./channel-choice";
import { parseIdsOrNames, parseIntents, parseScans, parseWindows, type Term } from "./selection-syntax";

const ON_SOURCE = "OBSERVE_TARGET#ON_SOURCE";

export interface SelectedRows {
  readonly source: RecordSource;
  readonly records: readonly number[];
  channelsOf(record: number): ChannelChoice;
}

/** SDFITS stores no intents, so they follow from the procedure. */
function intentOfRecord(source: RecordSource, record: number): string {
  if (isVane(source, record) || hasProcedure(source, record, ["CALSEQ"])) return "CALIBRATE_ATMOSPHERE#HOT";
  if (isSky(source, record)) return "CALIBRATE_ATMOSPHERE#OFF_SOURCE";
  return isOffPosition(source, record) ? "OBSERVE_TARGET#OFF_SOURCE" : ON_SOURCE;
}

/** Judging a record is slow, so one that is labelled like the last takes its intent. */
function intentReader(source: RecordSource): (record: number) => string {
  const labels = [source.texts("source"), source.texts("procedure"), source.texts("procscan"), source.texts("wcalpos")];
  labels.push(source.textField("switch_state"));
  let last = { record: -1, intent: "" };
  return (record) => {
    if (labels.some((column) => column[record] !== column[last.record]))
      last = { record, intent: intentOfRecord(source, record) };
    return last.intent;
  };
}

/** Sources are numbered from 0 in order of first appearance. */
export function fieldNames(source: RecordSource): string[] {
  return [...new Set(source.texts("source"))];
}

function expressionFor(name: string, given: SelectionPerInput, input: number, inputCount: number): string {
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
  return { source, records, channelsOf: channelChooser(source, windows) };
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
