// A helper of arithmetic/mix-ahead.ts. Whatever is out of the ordinary it leaves to the main thread.
import fs from "node:fs";
import { workerData } from "node:worker_threads";
import { RingHelper, copyBytes } from "../../fits/ahead/task-ring";
import { MIX_TASK } from "../arithmetic/mix-task";
import { blankChannels, bytesOf, isPlainPower, mixDiodePhases, newRow, withRows, type Row } from "../arithmetic/rows";

/** The main thread would get to the nearest tasks before a helper had finished them. */
const LEAD_TASKS = 4;

const ring = new RingHelper(workerData as SharedArrayBuffer);

function readRow(task: number, position: number, firstRange: number, rangeCount: number): Row | undefined {
  const row = newRow(ring.number(task, MIX_TASK.channelCount));
  const bytes = bytesOf(row);
  if (fs.readSync(ring.descriptorOf(task), bytes, 0, bytes.length, position) < bytes.length) return undefined;
  for (let range = firstRange; range < firstRange + rangeCount; range++) {
    const at = ring.offsetOf(task) + 8 * range;
    blankChannels(row, ring.bytes.readInt32LE(at), ring.bytes.readInt32LE(at + 4));
  }
  return isPlainPower(row) ? row : undefined;
}

function mix(task: number): boolean {
  const offRangeCount = ring.number(task, MIX_TASK.offRangeCount);
  const off = readRow(task, ring.number(task, MIX_TASK.offPosition), 0, offRangeCount);
  const on = readRow(
    task,
    ring.number(task, MIX_TASK.onPosition),
    offRangeCount,
    ring.number(task, MIX_TASK.onRangeCount),
  );
  if (!off || !on) return false;
  ring.setNumber(task, MIX_TASK.offOverStep, mixDiodePhases(off, on, ring.number(task, MIX_TASK.offFactor)));
  copyBytes(bytesOf(off), 0, ring.bytes, ring.offsetOf(task), 4 * off.channelCount);
  return true;
}

function succeedsAt(task: number): boolean {
  try {
    return withRows(() => mix(task));
  } catch {
    // The main thread meets the same fault when it reads for itself, and explains it.
    return false;
  }
}

withRows(() => {
  for (;;) {
    const task = ring.claim(LEAD_TASKS);
    if (task === undefined) ring.rest();
    else ring.finish(task, succeedsAt(task));
  }
});
