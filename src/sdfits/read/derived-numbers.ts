// INT, FDNUM, PLNUM and IFNUM for tables that lack those columns. Each counts within one scan of one table.
import { codedColumn, columnValues, dependingOn, readRows } from "../../fits/column-values";
import { describeIntegers } from "../../support/number-lists";
import type { ScanInstance } from "../record-source";
import { numberWithinInputs } from "./integration-numbers";
import { groupScans } from "./scan-groups";
import { constant, type Reader, type VirtualColumns, type Warn } from "./virtual-columns";

interface StoredFields {
  readonly scan_number: Reader<number>;
  readonly timestamp: Reader<string>;
  readonly mjd: Reader<number>;
  readonly duration: Reader<number>;
  readonly feed: Reader<number>;
  readonly polarization: Reader<string>;
  readonly sig_state: Reader<number>;
  readonly cal_state: Reader<number>;
}

type CodedColumn = ReturnType<typeof codedColumn<number | string>>;

/** Returns a function that ranks some records by their values, and returns how many distinct ones they have. */
function rankerOf({ values, codes }: CodedColumn, ranks: Int32Array): (records: Int32Array) => number {
  const rankOfCode = new Int32Array(values.length).fill(-1);
  return (records) => {
    const present = codesAmong(records, codes, rankOfCode);
    present.sort((a, b) => (values[a] < values[b] ? -1 : 1)).forEach((code, rank) => (rankOfCode[code] = rank));
    translate(records, codes, rankOfCode, ranks);
    for (const code of present) rankOfCode[code] = -1;
    return present.length;
  };
}

/** In order of appearance. `places` must hold −1 for every code, and is given the place of each that is found. */
function codesAmong(records: Int32Array, codes: Int32Array, places: Int32Array): number[] {
  const present: number[] = [];
  for (let i = 0; i < records.length; i++) {
    const code = codes[records[i]];
    if (places[code] < 0) places[code] = present.push(code) - 1;
  }
  return present;
}

function translate(records: Int32Array, codes: Int32Array, meanings: Int32Array, into: Int32Array): void {
  for (let i = 0; i < records.length; i++) into[records[i]] = meanings[codes[records[i]]];
}

/** Whether every input has a record at each of the times, which are given by rank. */
function isEveryTimeShared(records: Int32Array, inputs: CodedColumn, ranks: Int32Array, timeCount: number): boolean {
  const { codes } = inputs;
  const places = new Int32Array(inputs.values.length).fill(-1);
  const inputCount = codesAmong(records, codes, places).length;
  if (inputCount * timeCount > records.length) return false;
  const seen = new Uint8Array(inputCount * timeCount);
  for (let i = 0; i < records.length; i++) seen[places[codes[records[i]]] + inputCount * ranks[records[i]]] = 1;
  return !seen.includes(0);
}

function startMjd(columns: VirtualColumns, { mjd }: StoredFields): Reader<number> {
  const dump = columns.numbers("DUMP");
  // Dumps that share a row may share its time too. A millisecond sets them apart.
  return dump ? (record) => mjd(record) + 1e-8 * dump(record) : mjd;
}

/** Something that sorts as the records' times do. A whole DATE-OBS does so without being parsed. */
function timeOrder(columns: VirtualColumns, fields: StoredFields): Reader<number | string> {
  const isWhole = !columns.find("TIME", "DUMP") && /^\d{4}-\d\d-\d\dT\d\d:/.test(columns.firstText("DATE-OBS"));
  return (isWhole && columns.texts("DATE-OBS")) || startMjd(columns, fields);
}

/** Without sampler names, the n-th tuning of a feed and polarization in each phase stands for one. */
function impliedSamplers(records: Int32Array, fields: StoredFields, tuningOf: Reader<string>): string[] {
  const tuningsByPhase = new Map<string, Map<string, number>>();
  return Array.from(records, (record) => {
    const input = `${fields.feed(record)} ${fields.polarization(record)}`;
    const phase = `${input} ${fields.mjd(record)} ${fields.sig_state(record)} ${fields.cal_state(record)}`;
    const tunings = tuningsByPhase.get(phase) ?? new Map<string, number>();
    tuningsByPhase.set(phase, tunings);
    const tuning = tuningOf(record);
    if (!tunings.has(tuning)) tunings.set(tuning, tunings.size);
    return `${input} ${tunings.get(tuning)}`;
  });
}

/** Samplers with complementary polarizations of one tuning share a number; a further set takes the next. */
function numberSamplers(records: Int32Array, samplers: string[], fields: StoredFields, tuningOf: Reader<string>) {
  const numbers = new Map<string, number>();
  const feeds = new Map<number, { count: number; windows: Map<string, { number: number; held: string[] }[]> }>();
  const hasSignal = records.some((record) => fields.sig_state(record) === 1);
  records.forEach((record, i) => {
    if (numbers.has(samplers[i]) || (hasSignal && fields.sig_state(record) !== 1)) return;
    const feed = feeds.get(fields.feed(record)) ?? { count: 0, windows: new Map() };
    feeds.set(fields.feed(record), feed);
    const [tuning, polarization] = [tuningOf(record), fields.polarization(record)];
    const windows: { number: number; held: string[] }[] = feed.windows.get(tuning) ?? [];
    feed.windows.set(tuning, windows);
    let window = windows.find(({ held }) => !held.includes(polarization));
    if (!window) windows.push((window = { number: feed.count++, held: [] }));
    window.held.push(polarization);
    numbers.set(samplers[i], window.number);
  });
  return numbers;
}

export function derivedNumbers(columns: VirtualColumns, fields: StoredFields, recordCount: number, warn: Warn) {
  let groups: ScanInstance[] | undefined;
  const scans = () => {
    if (groups) return groups;
    const numbers = new Int32Array(recordCount);
    readRows(fields.scan_number, 0, recordCount, numbers);
    return (groups = groupScans(numbers, columnValues(fields.timestamp, recordCount)));
  };

  const onFirstUse = (derive: (numbers: Int32Array) => void): Reader<number> => {
    let derived: Int32Array | undefined;
    const compute = () => {
      const numbers = new Int32Array(recordCount);
      derive(numbers);
      return numbers;
    };
    const all = () => (derived ??= compute());
    return Object.assign((record: number) => all()[record], { all });
  };
  const rankOf = (valueOf: Reader<number>) =>
    onFirstUse((ranks) => {
      const rankWithin = rankerOf(codedColumn(valueOf, recordCount), ranks);
      for (const { records } of scans()) rankWithin(records);
    });

  const if_number = onFirstUse((numbers) => {
    const axis = ["CTYPE1", "CRVAL1", "CDELT1", "CRPIX1"].map((name) => columns.texts(name) ?? constant(""));
    const tuningOf = (record: number) => axis.map((part) => part(record)).join();
    const samplerOf = columns.firstText("SAMPLER") === "" ? undefined : columns.texts("SAMPLER");
    const failed: number[] = [];
    for (const { scan, records } of scans()) {
      const samplers = samplerOf ? Array.from(records, samplerOf) : impliedSamplers(records, fields, tuningOf);
      const known = numberSamplers(records, samplers, fields, tuningOf);
      records.forEach((record, i) => (numbers[record] = known.get(samplers[i]) ?? -1));
      if (records.some((record) => numbers[record] < 0)) failed.push(scan);
    }
    if (failed.length === 0) return;
    warn(`a sampler of scan ${describeIntegers(failed)} has no signal phase to tell its IF by, so its IFNUM is -1`);
  });

  /** `inputNumbers` are the IF, polarization and feed numbers, each of which fits in 16 bits. */
  const integrationWithin = (inputNumbers: readonly Reader<number>[]) =>
    onFirstUse((numbers) => {
      const rankWithin = rankerOf(codedColumn(timeOrder(columns, fields), recordCount), numbers);
      const input = dependingOn(inputNumbers, (record) =>
        inputNumbers.reduce((key, numberOf) => key * 2 ** 16 + numberOf(record), 0),
      );
      const inputs = codedColumn(input, recordCount);
      for (const { records } of scans()) {
        const timeCount = rankWithin(records);
        if (isEveryTimeShared(records, inputs, numbers, timeCount)) continue;
        numberWithinInputs(records, { input, start: startMjd(columns, fields), durationS: fields.duration }, numbers);
      }
    });

  return {
    integrationWithin,
    feed_num: rankOf(fields.feed),
    polarization_num: rankOf(columns.numbers("CRVAL4") ?? constant(0)),
    if_number,
  };
}
