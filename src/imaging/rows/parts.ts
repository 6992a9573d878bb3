// A part is what a cube took from one file of spectra. Cubes list their parts so that no row goes in twice.
import { createHash } from "node:crypto";
import path from "node:path";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { RecordSource } from "../../sdfits/record-source";
import { recordsAhead } from "../../sdfits/records-ahead";
import { groupsOf } from "../../support/groups";
import type { Reporter } from "../../support/reporter";
import type { MapRow } from "./map-rows";

export interface Part {
  /** Depends on the file's contents and the channels taken, so it is the same for a copy or a link. */
  readonly id: string;
  readonly name: string;
  /** Which of the file's records were taken: a byte of 0 or 1 for each, deflated, in base64. Empty if not known. */
  readonly records: string;
}

/**
 * An id rests on this many records, spread evenly, since reading all of them again would slow the gridding.
 * Stored cubes hold ids, so a change to how they are made needs a new cube format.
 */
const RECORDS_IN_ID = 256;
const FIELDS_IN_ID = [
  "mjd",
  "scan_number",
  "polarization",
  "longitude_axis",
  "latitude_axis",
  "reference_frequency",
  "tsys",
  "exposure",
  "units",
] as const;
const MOST_RECORDS = 2 ** 28;

function idOf(source: RecordSource, records: readonly number[], { channels }: MapRow): string {
  const hash = createHash("sha1").update(`${records.length} ${channels.deselected}`);
  const channelCounts = source.numbers("numchn");
  const step = Math.ceil(records.length / RECORDS_IN_ID);
  const sampled = records.filter((_, i) => i % step === step >> 1);
  const ahead = recordsAhead(source, sampled);
  for (const record of sampled) {
    const samples = new Uint8Array(4 * channelCounts[record]);
    ahead.during(() => source.readBigEndian(record, samples));
    hash.update(String(FIELDS_IN_ID.map((name) => source.value(name, record)))).update(samples);
  }
  return hash.digest("hex").slice(0, 16);
}

/** Divides rows of one input by file. `places` counts each record of the input from the start of its own file. */
function byFile(rows: readonly MapRow[]) {
  const { source } = rows[0];
  const names = source.files.length > 1 ? source.texts("file") : undefined;
  const nameOf = (record: number) => names?.[record] ?? source.files[0];
  const recordsOfFile = new Map<string, number[]>();
  const places = new Int32Array(source.recordCount);
  for (let record = 0; record < places.length; record++) {
    const records = recordsOfFile.get(nameOf(record)) ?? [];
    if (records.length === 0) recordsOfFile.set(nameOf(record), records);
    places[record] = records.push(record) - 1;
  }
  return (names ? groupsOf(rows, (row) => nameOf(row.record)) : [rows]).map((ofFile) => {
    const name = nameOf(ofFile[0].record);
    const records = recordsOfFile.get(name) ?? [];
    return {
      rows: ofFile,
      name: path.basename(name),
      id: idOf(source, records, ofFile[0]),
      count: records.length,
      places,
    };
  });
}

/** The rows of all inputs and the parts that they form. A row that comes a second time is left out, with a warning. */
export function distinctRows(
  inputs: readonly (readonly MapRow[])[],
  reporter: Reporter,
): { rows: MapRow[]; parts: Part[] } {
  const files = new Map<string, { name: string; isTaken: Uint8Array }>();
  const distinct: MapRow[] = [];
  for (const { rows, name, id, count, places } of inputs.filter((rows) => rows.length > 0).flatMap(byFile)) {
    const file = files.get(id) ?? { name, isTaken: new Uint8Array(count) };
    files.set(id, file);
    let repeats = 0;
    for (const row of rows) {
      if (file.isTaken[places[row.record]]) repeats++;
      else distinct.push(row);
      file.isTaken[places[row.record]] = 1;
    }
    const repeated = name === file.name ? `${name} is named twice` : `${name} is a copy of ${file.name}`;
    if (repeats > 0) reporter.warn(`${repeated}. The rows that come twice (${repeats}) are used once.`);
  }
  const parts = [...files].map(([id, { name, isTaken }]) => ({
    id,
    name,
    records: deflateRawSync(isTaken).toString("base64"),
  }));
  return { rows: distinct, parts };
}

function takenRecords({ records }: Part): Uint8Array | undefined {
  try {
    return inflateRawSync(Buffer.from(records, "base64"), { maxOutputLength: MOST_RECORDS });
  } catch {
    return undefined;
  }
}

/** Whether two parts have a row in common. Where the list of records is missing or damaged, the id alone decides. */
export function partsOverlap(a: Part, b: Part): boolean {
  if (a.id !== b.id) return false;
  const [inA, inB] = [a, b].map(takenRecords);
  return !inA || !inB || inA.some((isTaken, record) => isTaken && inB[record]);
}
