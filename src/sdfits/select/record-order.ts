// The order of selected records, which is GBTIDL's. Scripts rely on it: getchunk(scan=[on, off]) gives the On first.
import { groupsOf } from "../../support/groups";
import type { IndexColumn, RecordIndex } from "../record-source";
import type { Term } from "./criteria";

// prettier-ignore
const AFTER_SCAN: readonly IndexColumn[] = [
  "polarization", "plnum", "ifnum", "feed", "fdnum", "int", "numchn", "sig", "cal", "wcalpos", "sampler", "azimuth",
  "elevation", "longitude", "latitude", "trgtlong", "trgtlat", "subref", "lst", "centfreq", "restfreq", "velocity",
  "freqint", "freqres", "dateobs", "timestamp", "bandwidth", "exposure", "tsys", "nsave",
];
// prettier-ignore
const BEFORE_SCAN: readonly IndexColumn[] = [
  "index", "project", "file", "extension", "row", "firstrow", "numrows", "stride", "source", "procedure", "obsid",
  "procscan", "proctype",
];

/** Criteria apply in this sequence, however they were typed. So the list that comes latest varies slowest. */
export function criterionSequence({ columns }: RecordIndex): IndexColumn[] {
  const isContinuum = columns.includes("numrows");
  const ofScan: IndexColumn[] = isContinuum ? ["scan", "procseqn", "e2escan"] : ["e2escan", "procseqn", "scan"];
  return [...BEFORE_SCAN, ...ofScan, ...AFTER_SCAN];
}

/** For each term in turn, the records whose value matches it, in their present order. */
export function inListOrder(records: Int32Array, values: ArrayLike<number | string>, terms: readonly Term[]) {
  const groups = groupsOf(records, (record) => values[record]);
  const byValue = new Map(groups.map((group) => [values[group[0]], group]));
  const matchesOf = (term: Term) =>
    term.only === undefined
      ? Array.from(records.filter((record) => term.matches(values[record])))
      : (byValue.get(term.only) ?? []);
  return Int32Array.from(terms.flatMap(matchesOf));
}

/** Groups records by the name of their file, ascending, and keeps their order within each file. */
export function inFileOrder(source: RecordIndex, records: Int32Array): Int32Array {
  const names = source.column("file");
  if (records.every((record) => names[record] === names[records[0]])) return records;
  const groups = groupsOf(records, (record) => names[record]);
  return Int32Array.from(groups.sort(([a], [b]) => (names[a] < names[b] ? -1 : 1)).flat());
}
