import type { ScanInstance } from "../record-source";

// These two loops are functions of their own so that V8 can optimise them early, and cheaply.
function endOfRun(scans: ArrayLike<number>, timestamps: ArrayLike<string>, start: number): number {
  let end = start + 1;
  while (end < scans.length && scans[end] === scans[start] && timestamps[end] === timestamps[start]) end++;
  return end;
}

function writeRun(into: Int32Array, at: number, start: number, end: number): number {
  for (let record = start; record < end; record++) into[at++] = record;
  return at;
}

/** Gathers the records that share a scan number and a timestamp, in order of first appearance. */
export function groupScans(scans: ArrayLike<number>, timestamps: ArrayLike<string>): ScanInstance[] {
  const recordCount = scans.length;
  const groups = new Map<string, { scan: number; timestamp: string; runs: number[]; size: number }>();
  for (let start = 0, end = 0; start < recordCount; start = end) {
    const [scan, timestamp] = [scans[start], timestamps[start]];
    end = endOfRun(scans, timestamps, start);
    const key = `${scan} ${timestamp}`;
    const group = groups.get(key) ?? { scan, timestamp, runs: [], size: 0 };
    groups.set(key, group);
    group.runs.push(start, end);
    group.size += end - start;
  }
  const all = new Int32Array(recordCount);
  let filled = 0;
  return Array.from(groups.values(), ({ scan, timestamp, runs, size }) => {
    for (let i = 0; i < runs.length; i += 2) filled = writeRun(all, filled, runs[i], runs[i + 1]);
    return { scan, timestamp, records: all.subarray(filled - size, filled) };
  });
}
