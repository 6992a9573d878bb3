// INT, FDNUM, PLNUM and IFNUM for tables that lack those columns. Each counts within one scan of one table.
import { columnValues, dependingOn, readRows } from "../../fits/column-values";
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

/** Returns the number of distinct values. */
function rankWithin(records: Int32Array, values: readonly (number | string)[], ranks: Int32Array): number {
  // Each record first gets its value's place in order of appearance, which is usually its rank already.
  const places = new Map<number | string, number>();
  let previous: number | string | undefined;
  for (let i = 0, place = 0; i < records.length; i++) {
    const value = values[records[i]];
    if (value !== previous) places.set(value, (place = places.get(value) ?? places.size));
    previous = value;
    ranks[records[i]] = place;
  }
  const rankOfPlace = new Int32Array(places.size);
  [...places].sort(([a], [b]) => (a < b ? -1 : 1)).forEach(([, place], rank) => (rankOfPlace[place] = rank));
  for (let i = 0; i < records.length; i++) ranks[records[i]] = rankOfPlace[ranks[records[i]]];
  return places.size;
}

/** Whether every input has a record at each of the times, which are given by rank. */
function isEveryTimeShared(records: Int32Array, inputs: Float64Array, ranks: Int32Array, timeCount: number) {
  const seenByInput = new Map<number, Uint8Array>();
  for (let i = 0; i < records.length; i++) {
    const record = records[i];
    let seen = seenByInput.get(inputs[record]);
    if (!seen) {
      if ((seenByInput.size + 1) * timeCount > records.length) return false;
      seenByInput.set(inputs[record], (seen = new Uint8Array(timeCount)));
    }
    seen[ranks[record]] = 1;
  }
  return [...seenByInput.values()].every((seen) => !seen.includes(0));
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
  const scans = () =>
    (groups ??= groupScans(columnValues(fields.scan_number, recordCount), columnValues(fields.timestamp, recordCount)));

  const onFirstUse = (derive: (numbers: Int32Array) => void): Reader<number> => {
    let derived: Int32Array | undefined;
    const compute = () => {
      const numbers = new Int32Array(recordCount);
      derive(numbers);
      return numbers;
    };
    return (record) => (derived ??= compute())[record];
  };
  const rankOf = (valueOf: Reader<number | string>) =>
    onFirstUse((ranks) => {
      const values = columnValues(valueOf, recordCount);
      for (const { records } of scans()) rankWithin(records, values, ranks);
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
      const times = columnValues(timeOrder(columns, fields), recordCount);
      const input = dependingOn(inputNumbers, (record) =>
        inputNumbers.reduce((key, numberOf) => key * 2 ** 16 + numberOf(record), 0),
      );
      const inputs = new Float64Array(recordCount);
      readRows(input, 0, recordCount, inputs);
      for (const { records } of scans()) {
        const timeCount = rankWithin(records, times, numbers);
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
