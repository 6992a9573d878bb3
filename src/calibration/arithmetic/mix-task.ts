// One phase as a task in a ring: its two rows are read, flagged and mixed, by whichever thread gets to it first.
import type { RingPlace, TaskRing } from "../../fits/ahead/task-ring";
import type { KernelShare } from "../../numeric/kernel";
import { blankChannels, isPlainPower, mixDiodePhases, newRow, withRows, type Row } from "./rows";

/**
 * The numbers of a task. Its bytes are the mixed row, and then the flagged ranges of the two records, each as its first
 * and last channel in 32 bits.
 */
export const MIX_TASK = {
  offPosition: 0,
  onPosition: 1,
  channelCount: 2,
  offFactor: 3,
  offRangeCount: 4,
  onRangeCount: 5,
  offOverStep: 6,
} as const;

export const RANGE_BYTES = 8;

/** What threads/mixing.worker.ts is given. The ring lies in the kernel's memory, so no row need be copied. */
export interface MixingJob {
  readonly share: KernelShare;
  readonly place: RingPlace;
}

/** Fills the row from the task's file, or throws. */
export type ReadRow = (task: number, row: Row, position: number) => void;

function blankRanges({ bytes }: TaskRing, row: Row, start: number, rangeCount: number): void {
  for (let at = start; at < start + RANGE_BYTES * rangeCount; at += RANGE_BYTES) {
    blankChannels(row, bytes.readInt32LE(at), bytes.readInt32LE(at + 4));
  }
}

/** Returns a function that does a task. It fails at whatever is out of the ordinary, which the reader then meets itself. */
export function mixer(ring: TaskRing, read: ReadRow): (task: number) => boolean {
  const mix = (task: number) => {
    const channelCount = ring.number(task, MIX_TASK.channelCount);
    const off = newRow(channelCount, ring.offsetOf(task));
    const on = newRow(channelCount);
    read(task, off, ring.number(task, MIX_TASK.offPosition));
    read(task, on, ring.number(task, MIX_TASK.onPosition));
    const ranges = off.address + off.byteCount;
    const offRangeCount = ring.number(task, MIX_TASK.offRangeCount);
    blankRanges(ring, off, ranges, offRangeCount);
    blankRanges(ring, on, ranges + RANGE_BYTES * offRangeCount, ring.number(task, MIX_TASK.onRangeCount));
    if (!isPlainPower(off) || !isPlainPower(on)) return false;
    ring.setNumber(task, MIX_TASK.offOverStep, mixDiodePhases(off, on, ring.number(task, MIX_TASK.offFactor)));
    return true;
  };
  return (task) => {
    try {
      return withRows(() => mix(task));
    } catch {
      return false;
    }
  };
}
