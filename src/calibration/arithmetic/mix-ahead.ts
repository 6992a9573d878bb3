// Most of the time of a large calibration goes into reading the two rows of each phase and mixing them. Helper threads
// do that for the phases to come, with the same kernel as this thread. All that follows stays here and in order, so
// sums, warnings and errors cannot depend on the number of threads, and no observing mode need know of them.
import os from "node:os";
import { RingOwner } from "../../fits/ahead/task-ring";
import type { RecordSource } from "../../sdfits/record-source";
import type { Region } from "../../spectrum/regions";
import { withCleanup } from "../../support/cleanup";
import { startThread, threadCount } from "../../support/threads";
import { MIX_TASK } from "./mix-task";

const MB = 2 ** 20;
const RING_BYTES = 32 * MB;
/** Handing over a shorter row costs as much as mixing it. */
const SHORTEST_ROW_BYTES = 16384;
/** Less is done here before a helper has woken up. */
const SMALLEST_PLAN_BYTES = 2 * MB;
/** One helper is started for each time that so much is to be read without a pause, in one command or in many. */
const BYTES_PER_HELPER = 64 * MB;
const PAUSE_S = 1;
/** For about this long after the start V8's compiler needs a core, and only a long scan gains by taking that one. */
const WARM_UP_S = 1.5;
const LONG_SCAN_BYTES = 256 * MB;
/** More would only wait for this thread to add up what they give. */
const MAX_HELPERS = 7;
/** Few enough that the mixed rows are still in the processor's cache when they are taken. */
const TASKS_PER_HELPER = 24;
/** How far on in the plan a phase is looked for. */
const SEARCHED_PHASES = 16;

export interface RecordPair {
  readonly off: number;
  readonly on?: number;
}

/** All that decides a mixed row, besides its two records. */
export interface MixSettings {
  readonly channelCount: number;
  readonly offFactor: number;
  flaggedChannels(record: number): readonly Region[];
}

export interface MixedRow {
  /** The row is at `offset` in these bytes, until the next is taken. */
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly offOverStep: number;
}

interface LinedUp {
  readonly step: number;
  readonly settings: MixSettings;
  readonly flagged: readonly (readonly Region[])[];
}

let current: MixAhead | undefined;
let sharedRing: RingOwner | undefined;
let threadLimit: number | undefined;
let helperCount = 0;
let areCoresTaken = false;
const recentWork = { bytes: 0, lastS: -Infinity };

/** Starts as many helpers as the work deserves, and returns how many may be used. */
function helpersFor(byteCount: number): number {
  if (process.uptime() - recentWork.lastS > PAUSE_S) recentWork.bytes = 0;
  recentWork.bytes += byteCount;
  const deserved = Math.min(MAX_HELPERS, Math.floor(recentWork.bytes / BYTES_PER_HELPER));
  if (deserved <= helperCount) return helperCount;
  const busyCores = process.uptime() < WARM_UP_S && byteCount < LONG_SCAN_BYTES ? 2 : 1;
  const allowed = Math.min(deserved, (threadLimit ??= threadCount()) - 1, os.availableParallelism() - busyCores);
  for (; helperCount < allowed; helperCount++) startThread("mixing", (sharedRing ??= new RingOwner(RING_BYTES)).shared);
  return helperCount;
}

function areSameRanges(a: readonly Region[], b: readonly Region[]): boolean {
  return a === b || (a.length === b.length && a.every(([first, last], i) => first === b[i][0] && last === b[i][1]));
}

export class MixAhead {
  /** How many tasks to keep lined up. It is settled when the first phase shows how long the rows are. */
  private depth: number | undefined;
  private linedUp: LinedUp[] = [];
  private step = 0;
  private nextStep = 0;

  constructor(
    private readonly source: RecordSource,
    private readonly phases: readonly RecordPair[],
  ) {}

  /** Only the phases that are read in `work` are served. */
  during<T>(work: () => T): T {
    const outer = current;
    return withCleanup(
      () => {
        current = outer;
        recentWork.lastS = process.uptime();
      },
      () => {
        // eslint-disable-next-line @typescript-eslint/no-this-alias
        current = this;
        return work();
      },
    );
  }

  /** The mixed row, if a helper has made it, and found both of its records to be plain total power. */
  take(source: object, off: number, on: number, settings: MixSettings): MixedRow | undefined {
    const rowBytes = 4 * settings.channelCount;
    this.depth ??= this.depthFor(off, rowBytes);
    const ring = sharedRing;
    if (!ring || !this.depth || source !== this.source || !this.advanceTo(off, on)) return undefined;
    if (ring.user !== this) {
      this.linedUp = [];
      ring.restart(this, Math.ceil(((this.depth + 2) * rowBytes) / MB) * MB);
      this.nextStep = 0;
    }
    const { linedUp } = this;
    while (linedUp.length > 0 && linedUp[0].step < this.step) {
      ring.releaseBefore(ring.oldest + 1);
      linedUp.shift();
    }
    // Waking a helper is slow, so tasks are handed out in batches.
    if (3 * linedUp.length <= 2 * this.depth) this.lineUp(ring, settings, this.depth);
    const first = linedUp[0];
    const task = ring.oldest;
    if (first?.step !== this.step++ || !ring.collect(task)) return undefined;
    const isAsWanted =
      first.settings.channelCount === settings.channelCount &&
      first.settings.offFactor === settings.offFactor &&
      areSameRanges(first.flagged[0], settings.flaggedChannels(off)) &&
      areSameRanges(first.flagged[1], settings.flaggedChannels(on));
    if (!isAsWanted) return undefined;
    return { bytes: ring.bytes, offset: ring.offsetOf(task), offOverStep: ring.number(task, MIX_TASK.offOverStep) };
  }

  /** Undefined while the storage is slow, which may pass. */
  private depthFor(record: number, rowBytes: number): number | undefined {
    const planBytes = 2 * rowBytes * this.phases.length;
    const span = rowBytes >= SHORTEST_ROW_BYTES && planBytes >= SMALLEST_PLAN_BYTES && this.source.floatSpan?.(record);
    if (!span) return 0;
    return span.file.pace.isSlow ? undefined : TASKS_PER_HELPER * helpersFor(planBytes);
  }

  private advanceTo(off: number, on: number): boolean {
    const { phases } = this;
    for (let step = this.step; step < Math.min(phases.length, this.step + SEARCHED_PHASES); step++) {
      if (phases[step].off !== off || phases[step].on !== on) continue;
      this.step = step;
      return true;
    }
    return false;
  }

  private lineUp(ring: RingOwner, settings: MixSettings, depth: number): void {
    const { source, phases, linedUp } = this;
    const rowBytes = 4 * settings.channelCount;
    let step = Math.max(this.nextStep, this.step + 1);
    for (; step < Math.min(phases.length, this.step + depth); step++) {
      const { off, on } = phases[step];
      if (on === undefined) continue;
      const offSpan = source.floatSpan?.(off);
      const onSpan = source.floatSpan?.(on);
      if (offSpan?.length !== rowBytes || onSpan?.length !== rowBytes || offSpan.file !== onSpan.file) continue;
      // Slow storage is better served by many reads in flight than by a few threads that each wait for one.
      if (offSpan.file.pace.isSlow) break;
      const flagged = [settings.flaggedChannels(off), settings.flaggedChannels(on)];
      const rangeCount = flagged[0].length + flagged[1].length;
      const task = ring.add(offSpan.file, Math.max(rowBytes, 8 * rangeCount));
      if (task === undefined) break;
      ring.setNumber(task, MIX_TASK.offPosition, offSpan.position);
      ring.setNumber(task, MIX_TASK.onPosition, onSpan.position);
      ring.setNumber(task, MIX_TASK.channelCount, settings.channelCount);
      ring.setNumber(task, MIX_TASK.offFactor, settings.offFactor);
      ring.setNumber(task, MIX_TASK.offRangeCount, flagged[0].length);
      ring.setNumber(task, MIX_TASK.onRangeCount, flagged[1].length);
      if (rangeCount > 0) {
        const ends = new Int32Array(ring.shared, ring.offsetOf(task), 2 * rangeCount);
        let at = 0;
        for (const ranges of flagged) for (const range of ranges) for (const end of range) ends[at++] = end;
      }
      linedUp.push({ step, settings, flagged });
    }
    this.nextStep = step;
    ring.publish();
  }
}

/** The plan under which phases are being read, if any. */
export function currentMixAhead(): MixAhead | undefined {
  return areCoresTaken ? undefined : current;
}

/** For work that is spread over the cores in another way. */
export function withoutMixingAhead<T>(work: () => T): T {
  const before = areCoresTaken;
  return withCleanup(
    () => (areCoresTaken = before),
    () => {
      areCoresTaken = true;
      return work();
    },
  );
}
