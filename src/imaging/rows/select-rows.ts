import path from "node:path";
import type { RecordSource } from "../../sdfits/record-source";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { SelectionPerInput, RecordSubset, RowSelection } from "../options";
import { channelChooser, windowReader, type ChannelChoice } from "./channel-choice";
import { ON_SOURCE, recordLabels } from "./record-labels";
import { parseIdsOrNames, parseIntents, parseScans, parseWindows, type Term } from "./selection-syntax";
import { describeTimes, parseTimeRanges } from "./time-ranges";

export interface SelectedRows {
  readonly source: RecordSource;
  readonly records: readonly number[];
  channelsOf(record: number): ChannelChoice;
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
  reporter: Reporter,
): SelectedRows {
  const scans = source.numbers("scan");
  const feeds = source.numbers("fdnum");
  const labels = recordLabels(source);
  const windowOf = windowReader(source);
  const windows = parseWindows(expression("spw"));
  let records: readonly number[] = Array.from(given);
  records = tally.filter("scan", parseScans(expression("scan")), records, {
    keyOf: (r) => scans[r],
    of: (r) => scans[r],
    describe: describeIntegers,
  });
  records = tally.filter("field", parseIdsOrNames("field", expression("field")), records, {
    keyOf: labels.fieldId,
    of: (r) => ({ id: labels.fieldId(r), name: labels.fieldNames[labels.fieldId(r)] }),
    describe: (ids) =>
      ids
        .slice(0, 20)
        .map((id) => `${id} (${labels.fieldNames[id]})`)
        .join(", "),
  });
  records = tally.filter("antenna", parseIdsOrNames("antenna", expression("antenna")), records, {
    keyOf: (r) => feeds[r],
    of: (r) => ({ id: feeds[r], name: labels.antennaName(r) }),
    describe: describeIntegers,
  });
  records = tally.filter("spw", windows, records, {
    keyOf: (r) => `${windowOf(r).id} (${(windowOf(r).centreHz / 1e6).toFixed(3)} MHz)`,
    of: windowOf,
    describe: (keys) => [...new Map(keys.map((key) => [parseInt(key), key])).values()].join(", "),
  });
  const timerange = source.recordCount > 0 ? expression("timerange") : "";
  const times = timerange ? parseTimeRanges(timerange, labels.integration(0).middleS) : [];
  records = tally.filter("timerange", times, records, {
    keyOf: (r) => labels.integration(r).middleS,
    of: labels.integration,
    describe: describeTimes,
  });
  let intents = parseIntents(expression("intent"));
  if (expression("intent") === ON_SOURCE && records.length > 0 && records.every((r) => labels.intent(r) === "")) {
    reporter.warn(`${path.basename(source.path)} gives its rows no intents, so all are taken to be on source.`);
    intents = [];
  }
  records = tally.filter("intent", intents, records, {
    keyOf: labels.intent,
    of: labels.intent,
    describe: (lists) => [...new Set(lists.flatMap((list) => list.split(",")))].map((name) => name || "''").join(", "),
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
    return selectFrom(input, expression, tally, reporter);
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
