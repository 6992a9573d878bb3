// Most of the time of a large calibration goes into reading the two rows of each phase and mixing them. All threads
// share that work for the phases to come, with one kernel and in one memory. All that follows stays here and in order, so
// sums, warnings and errors cannot depend on the number of threads, and no observing mode need know of them.
import { MAX_TASKS } from "../../fits/ahead/task-ring";
import type { FlagChoice, RecordSource } from "../../sdfits/record-source";
import { withCleanup } from "../../support/cleanup";
import { LONGEST_ROW_BYTES, crewFor, noteWorkEnded, type MixCrew } from "./mix-crew";
import { MIX_TASK, RANGE_BYTES } from "./mix-task";
import { kernel, newRow, paddedBytes, type Row } from "./rows";

const MB = 2 ** 20;
/** Handing over a shorter row costs as much as mixing it. */
const SHORTEST_ROW_BYTES = 16384;
/** Less is done here before a helper has woken up. */
const SMALLEST_PLAN_BYTES = 2 * MB;
/** Few enough that the mixed rows are still in the processor's cache when they are taken. */
const TASKS_PER_THREAD = 16;
const MOST_BYTES_PER_THREAD = 8 * MB;
/** How far on in the plan a phase is looked for. */
const SEARCHED_PHASES = 16;

export interface RecordPair {
  readonly off: number;
  readonly on?: number;
}

/** All that decides a mixed row, besides its two records and the flag rules. */
export interface MixSettings {
  readonly channelCount: number;
  readonly offFactor: number;
  readonly flags: FlagChoice;
}

export interface MixedRow {
  readonly row: Row;
  /** mean(off) / mean(on − off) over the central channels. */
  readonly offOverStep: number;
}

let current: MixAhead | undefined;
let areCoresTaken = false;
/** For each place in the ring, its task's step in the plan and the settings that it was lined up with. */
const taskSteps = new Int32Array(MAX_TASKS);
const taskSettings = new Array<MixSettings>(MAX_TASKS);

const areAlike = (a: MixSettings, b: MixSettings) =>
  a.channelCount === b.channelCount &&
  a.offFactor === b.offFactor &&
  areSameIds(a.flags.useflag, b.flags.useflag) &&
  areSameIds(a.flags.skipflag, b.flags.skipflag);

const areSameIds = (a: FlagChoice["useflag"], b: FlagChoice["useflag"]) =>
  a === b || JSON.stringify(a) === JSON.stringify(b);

function ringBytesFor({ helperCount }: MixCrew, { channelCount }: MixSettings): number {
  const threadBytes = Math.min(MOST_BYTES_PER_THREAD, TASKS_PER_THREAD * paddedBytes(channelCount));
  // The extra half is for the flagged ranges.
  return Math.ceil((threadBytes * (helperCount + 1)) / MB + 0.5) * MB;
}

export class MixAhead {
  /** Null if this plan is not worth sharing. It is settled when the first phase shows how long the rows are. */
  private crew: MixCrew | null | undefined;
  private flagRevision = NaN;
  /** The first task that has not been taken or passed over. */
  private task = 0;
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
        noteWorkEnded();
      },
      () => {
        // eslint-disable-next-line @typescript-eslint/no-this-alias
        current = this;
        return work();
      },
    );
  }

  /** The mixed row, if it was lined up and both of its records are plain total power. It lasts as any other row does. */
  take(source: object, off: number, on: number, settings: MixSettings): MixedRow | undefined {
    const crew = this.crew === undefined ? this.findCrew(off, settings) : this.crew;
    if (!crew?.isUsable || source !== this.source || !this.advanceTo(off, on)) return undefined;
    const { ring } = crew;
    const memory = kernel();
    const depth = TASKS_PER_THREAD * (crew.helperCount + 1);
    // A script may flag between two spectra.
    if (ring.user !== this || this.flagRevision !== this.source.flags.revision) {
      if (memory.loanCount > 0) return undefined;
      ring.restart(this, ringBytesFor(crew, settings));
      this.flagRevision = this.source.flags.revision;
      this.task = ring.next;
      this.nextStep = 0;
    }
    while (this.task < ring.next && taskSteps[this.task % MAX_TASKS] < this.step) this.task++;
    if (memory.loanCount === 0) ring.releaseBefore(this.task);
    // Waking a helper is slow, so tasks are handed out in batches.
    if (3 * (ring.next - this.task) <= 2 * depth) this.lineUp(crew, settings, depth);
    const { task } = this;
    const step = this.step++;
    if (task === ring.next || taskSteps[task % MAX_TASKS] !== step) return undefined;
    if (!areAlike(taskSettings[task % MAX_TASKS], settings)) return undefined;
    if (!ring.collectWorking(task, crew.succeedsAt)) return undefined;
    memory.loanCount++;
    const row = newRow(settings.channelCount, ring.offsetOf(task));
    return { row, offOverStep: ring.number(task, MIX_TASK.offOverStep) };
  }

  /** It stays unsettled while the storage is slow, which may pass. */
  private findCrew(record: number, { channelCount }: MixSettings): MixCrew | null {
    const rowBytes = 4 * channelCount;
    const planBytes = 2 * rowBytes * this.phases.length;
    const span = rowBytes >= SHORTEST_ROW_BYTES && planBytes >= SMALLEST_PLAN_BYTES && this.source.floatSpan?.(record);
    if (span && span.file.pace.isSlow) return null;
    return (this.crew = (span && crewFor(planBytes)) || null);
  }

  private advanceTo(off: number, on: number): boolean {
    const { phases } = this;
    const end = Math.min(phases.length, this.step + SEARCHED_PHASES);
    for (let step = this.step; step < end; step++) {
      if (phases[step].off !== off || phases[step].on !== on) continue;
      this.step = step;
      return true;
    }
    return false;
  }

  private lineUp({ ring, files }: MixCrew, settings: MixSettings, depth: number): void {
    const { source, phases } = this;
    const { channelCount, offFactor, flags } = settings;
    const rowBytes = 4 * channelCount;
    const end = rowBytes > LONGEST_ROW_BYTES ? 0 : Math.min(phases.length, this.step + depth);
    let step = Math.max(this.nextStep, this.step);
    for (; step < end; step++) {
      const { off, on } = phases[step];
      if (on === undefined) continue;
      const offSpan = source.floatSpan?.(off);
      const onSpan = source.floatSpan?.(on);
      if (offSpan?.length !== rowBytes || onSpan?.length !== rowBytes || offSpan.file !== onSpan.file) continue;
      // Slow storage is better served by many reads in flight than by a few threads that each wait for one.
      if (offSpan.file.pace.isSlow) break;
      const offRanges = source.flaggedChannels(off, flags);
      const onRanges = source.flaggedChannels(on, flags);
      const rangeCount = offRanges.length + onRanges.length;
      const task = ring.add(offSpan.file, paddedBytes(channelCount) + RANGE_BYTES * rangeCount);
      if (task === undefined) break;
      ring.setNumber(task, MIX_TASK.offPosition, offSpan.position);
      ring.setNumber(task, MIX_TASK.onPosition, onSpan.position);
      ring.setNumber(task, MIX_TASK.channelCount, channelCount);
      ring.setNumber(task, MIX_TASK.offFactor, offFactor);
      ring.setNumber(task, MIX_TASK.offRangeCount, offRanges.length);
      ring.setNumber(task, MIX_TASK.onRangeCount, onRanges.length);
      if (rangeCount > 0) {
        const ends = kernel().int32(ring.offsetOf(task) + paddedBytes(channelCount), 2 * rangeCount);
        let at = 0;
        for (const [first, last] of offRanges.concat(onRanges)) {
          ends[at++] = first;
          ends[at++] = last;
        }
      }
      files[task % MAX_TASKS] = offSpan.file;
      taskSteps[task % MAX_TASKS] = step;
      taskSettings[task % MAX_TASKS] = settings;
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
