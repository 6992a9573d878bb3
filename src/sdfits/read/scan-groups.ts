import type { ScanInstance } from "../record-source";

/** Gathers the records that share a scan number and a timestamp, in order of first appearance. */
export function groupScans(scans: ArrayLike<number>, timestamps: ArrayLike<string>): ScanInstance[] {
  const recordCount = scans.length;
  const groups = new Map<string, { scan: number; timestamp: string; runs: number[]; size: number }>();
  for (let start = 0, end = 0; start < recordCount; start = end) {
    const [scan, timestamp] = [scans[start], timestamps[start]];
    for (end++; end < recordCount && scans[end] === scan && timestamps[end] === timestamp;) end++;
    const key = `${scan} ${timestamp}`;
    const group = groups.get(key) ?? { scan, timestamp, runs: [], size: 0 };
    groups.set(key, group);
    group.runs.push(start, end);
    group.size += end - start;
  }
  const all = new Int32Array(recordCount);
  let filled = 0;
  return Array.from(groups.values(), ({ scan, timestamp, runs, size }) => {
    for (let i = 0; i < runs.length; i += 2) {
      for (let record = runs[i]; record < runs[i + 1]; record++) all[filled++] = record;
    }
    return { scan, timestamp, records: all.subarray(filled - size, filled) };
  });
}
