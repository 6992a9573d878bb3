// Code that is about to read many pieces of files says so, and then reads them one by one as it would anyway. While the
// page cache answers, that is all. Once the storage proves slow, the coming pieces are joined and read side by side.
// A plan that is wrong or incomplete costs only time.
import { withCleanup } from "../../support/cleanup";
import { READ_TASK, RING_BYTES, hasReadingThread, readingRing, startReadingThread } from "./reading-thread";
import type { StoragePace } from "./storage-pace";
import { copyBytes, type RingOwner, type TaskFile } from "./task-ring";

/** This bridges the small cells between the spectra of neighbouring rows. */
const USUAL_GAP_BYTES = 2048;
const MAX_JOINED_BYTES = 2 ** 19;
/** A piece may join any of this many reads, as when the rows of a signal and its reference alternate. */
const OPEN_READS = 4;
/** How many reads are lined up at first. It grows with each that is used, so a plan that is dropped wastes few. */
const FIRST_DEPTH = 16;
/** Starting the thread pays once this much waiting has been done or is in sight. */
const THREAD_WORTH_S = 0.08;
/** After this many reads in a row that were not lined up, the reader is looked for further on in the plan. */
const MISSES_BEFORE_SEARCH = 4;
const MAX_FAILED_SEARCHES = 8;
/** So often one small read tests whether the storage is still slow. The system may have fetched the rest by itself. */
const PROBE_INTERVAL_S = 0.05;
const PROBE = new Uint8Array(64);

/** A file on disk. */
export interface PacedFile extends TaskFile {
  readonly pace: StoragePace;
  /** Reads from the storage itself. */
  readNow(into: Uint8Array, position: number, offset: number, length: number): void;
  readStripNow(strip: Strip, into: Uint8Array, offset: number): void;
}

export interface FileSpan {
  readonly file: PacedFile;
  readonly position: number;
  readonly length: number;
}

/** Pieces of one length at even steps, which are read into one place, end to end. */
export interface Strip {
  readonly position: number;
  readonly length: number;
  readonly count: number;
  readonly strideBytes: number;
}

export type PlannedSpan = FileSpan & Partial<Strip>;

export interface ReadPlan {
  /** How many steps there are, such as rows. */
  readonly count: number;
  /** What one step reads. It is asked only if the storage is slow. */
  spansAt(step: number): readonly PlannedSpan[];
  /** Pieces that lie no further apart than this are read as one. */
  readonly gapBytes?: number;
}

interface JoinedRead {
  readonly file: PacedFile;
  readonly firstStep: number;
  start: number;
  end: number;
  /** More than 1 for a strip, whose first piece `start` and `end` give. Nothing is joined to one. */
  readonly count: number;
  readonly strideBytes: number;
  isLoaded: boolean;
}

let current: ReadAhead | undefined;

export class ReadAhead {
  /** Those in the ring, oldest first, and those that wait for room or for more pieces. */
  private linedUp: JoinedRead[] = [];
  private waiting: JoinedRead[] = [];
  private nextStep = 0;
  private depth = 0;
  private misses = 0;
  private failedSearches = 0;
  private isPlanning = false;
  private probedS = 0;

  constructor(private readonly plan: ReadPlan) {}

  /** Only the reads made in `work` are served. A generator calls this for each item, so it may be dropped at any time. */
  during<T>(work: () => T): T {
    const outer = current;
    return withCleanup(
      () => (current = outer),
      () => {
        // eslint-disable-next-line @typescript-eslint/no-this-alias
        current = this;
        return work();
      },
    );
  }

  /** Whether there is any point in asking it for bytes of this file. */
  isOfUse(file: PacedFile): boolean {
    return (this.linedUp.length > 0 || file.pace.isSlow) && !this.isPlanning;
  }

  /** Returns false if the caller must read the bytes itself. */
  serve(wanted: PlannedSpan, into: Uint8Array, offset: number): boolean {
    const { file, position, length, count = 1, strideBytes = 0 } = wanted;
    const ring = readingRing();
    const holds = (read: JoinedRead) =>
      read.file === file &&
      read.count === count &&
      (count === 1
        ? read.start <= position && position + length <= read.end
        : read.start === position && read.end === position + length && read.strideBytes === strideBytes);
    let index = ring.user === this ? this.linedUp.findIndex(holds) : -1;
    if (index < 0) {
      // One quick read is reason enough to try the next without help.
      if (!file.pace.isSlow || !file.pace.wasLastSlow) return false;
      if (ring.user === this && ++this.misses < MISSES_BEFORE_SEARCH) return false;
      if (!this.resumeAt(ring, wanted)) return false;
      index = this.linedUp.findIndex(holds);
      if (index < 0) return false;
    }
    this.misses = 0;
    const read = this.linedUp[index];
    const task = ring.oldest + index;
    if (!read.isLoaded) {
      const passed = Math.max(0, index - OPEN_READS);
      ring.releaseBefore(ring.oldest + passed);
      this.linedUp.splice(0, passed);
      this.depth += 2;
      this.probe();
      if (file.pace.isSlow) this.lineUp(ring);
      const strip = { position: read.start, length: read.end - read.start, count, strideBytes };
      if (!ring.collect(task)) file.readStripNow(strip, ring.bytes, ring.offsetOf(task));
      read.isLoaded = true;
    }
    copyBytes(ring.bytes, ring.offsetOf(task) + position - read.start, into, offset, length * count);
    return true;
  }

  /** Reads from the middle of what is to be lined up next, because the ends of a spectrum came in with its header. */
  private probe(): void {
    const next = this.waiting.at(-1);
    if (!next || process.uptime() < this.probedS + PROBE_INTERVAL_S) return;
    const { file, start, end } = next;
    const length = Math.min(PROBE.length, end - start);
    try {
      file.readNow(PROBE, Math.floor((start + end - length) / 2), 0, length);
      if (!file.pace.wasLastSlow) file.pace.forget();
    } catch {
      // The fault is met again, and explained, when these bytes are wanted.
    }
    this.probedS = process.uptime();
  }

  /** Finds the step that reads these bytes, and lines up the plan from there. */
  private resumeAt(ring: RingOwner, { file, position, length }: FileSpan): boolean {
    const { plan } = this;
    this.misses = 0;
    if (this.failedSearches === MAX_FAILED_SEARCHES) return false;
    const holds = (span: FileSpan) =>
      span.file === file && span.position <= position && position + length <= span.position + span.length;
    let step = this.linedUp[0]?.firstStep ?? 0;
    while (step < plan.count && !this.spansAt(step).some(holds)) step++;
    if (step === plan.count) {
      this.failedSearches++;
      return false;
    }
    this.linedUp = [];
    this.waiting = [];
    this.nextStep = step;
    const spans = this.spansAt(step);
    for (const span of spans.slice(spans.findIndex(holds))) this.join(span);
    this.nextStep++;
    this.depth = FIRST_DEPTH;
    this.probedS = process.uptime();
    ring.restart(this);
    this.lineUp(ring);
    return true;
  }

  private lineUp(ring: RingOwner): void {
    const { plan, linedUp, waiting } = this;
    while (linedUp.length < this.depth) {
      while (waiting.length <= OPEN_READS && this.nextStep < plan.count) {
        for (const span of this.spansAt(this.nextStep)) this.join(span);
        this.nextStep++;
      }
      const [read] = waiting;
      const task = read && ring.add(read.file, (read.end - read.start) * read.count);
      if (task === undefined) break;
      ring.setNumber(task, READ_TASK.position, read.start);
      ring.setNumber(task, READ_TASK.length, read.end - read.start);
      ring.setNumber(task, READ_TASK.count, read.count);
      ring.setNumber(task, READ_TASK.strideBytes, read.strideBytes);
      linedUp.push(read);
      waiting.shift();
    }
    ring.publish();
    if (linedUp.length > 1 && !hasReadingThread() && this.expectedWaitS() > THREAD_WORTH_S) startReadingThread();
  }

  /** The plan may itself read to answer, as when it opens a file. */
  private spansAt(step: number): readonly PlannedSpan[] {
    this.isPlanning = true;
    const spans = this.plan.spansAt(step);
    this.isPlanning = false;
    return spans;
  }

  private expectedWaitS(): number {
    const [{ file, firstStep }] = this.linedUp;
    const readCount = [...this.linedUp, ...this.waiting].reduce((sum, { count }) => sum + count, 0);
    const readsPerStep = readCount / (this.nextStep - firstStep);
    return file.pace.waitedS + file.pace.waitS * readsPerStep * (this.plan.count - firstStep);
  }

  private join({ file, position, length, count = 1, strideBytes = 0 }: PlannedSpan): void {
    if (length === 0 || length * count > RING_BYTES / (OPEN_READS + 3)) return;
    const { gapBytes = USUAL_GAP_BYTES } = this.plan;
    const end = position + length;
    for (const read of count === 1 ? this.waiting.slice(-OPEN_READS) : []) {
      if (read.count > 1) continue;
      const isNear = read.file === file && position <= read.end + gapBytes && read.start <= end + gapBytes;
      if (!isNear || Math.max(read.end, end) - Math.min(read.start, position) > MAX_JOINED_BYTES) continue;
      read.start = Math.min(read.start, position);
      read.end = Math.max(read.end, end);
      return;
    }
    this.waiting.push({ file, firstStep: this.nextStep, start: position, end, count, strideBytes, isLoaded: false });
  }
}

/** The plan under which reads are being made, if any. */
export function currentReadAhead(): ReadAhead | undefined {
  return current;
}
