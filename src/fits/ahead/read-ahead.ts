// Code that is about to read many pieces of files says so, and then reads them one by one as it would anyway. While the
// page cache answers, that is all. Once the storage proves slow, the coming pieces are joined and read side by side.
// A plan that is wrong or incomplete costs only time.
import { withCleanup } from "../../support/cleanup";
import { READ_LENGTH, READ_POSITION, RING_BYTES, readingRing, startReadingThread } from "./reading-thread";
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

/** A file on disk. */
export interface PacedFile extends TaskFile {
  readonly pace: StoragePace;
  /** Reads from the storage itself. */
  readNow(into: Uint8Array, position: number, offset: number, length: number): void;
}

export interface FileSpan {
  readonly file: PacedFile;
  readonly position: number;
  readonly length: number;
}

export interface ReadPlan {
  /** How many steps there are, such as rows. */
  readonly count: number;
  /** What one step reads. It is asked only if the storage is slow. */
  spansAt(step: number): readonly FileSpan[];
  /** Pieces that lie no further apart than this are read as one. */
  readonly gapBytes?: number;
}

interface JoinedRead {
  readonly file: PacedFile;
  readonly firstStep: number;
  start: number;
  end: number;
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

  /** Returns false if the caller must read the bytes itself. */
  serve(file: PacedFile, into: Uint8Array, position: number, offset: number, length: number): boolean {
    if (this.isPlanning || (this.linedUp.length === 0 && !file.pace.isSlow)) return false;
    const ring = readingRing();
    const holds = (read: JoinedRead) => read.file === file && read.start <= position && position + length <= read.end;
    let index = ring.user === this ? this.linedUp.findIndex(holds) : -1;
    if (index < 0) {
      if (ring.user === this && ++this.misses < MISSES_BEFORE_SEARCH) return false;
      if (!this.resumeAt(ring, { file, position, length })) return false;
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
      this.lineUp(ring);
      if (!ring.collect(task)) file.readNow(ring.bytes, read.start, ring.offsetOf(task), read.end - read.start);
      read.isLoaded = true;
    }
    copyBytes(ring.bytes, ring.offsetOf(task) + position - read.start, into, offset, length);
    return true;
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
      const task = read && ring.add(read.file, read.end - read.start);
      if (task === undefined) break;
      ring.setNumber(task, READ_POSITION, read.start);
      ring.setNumber(task, READ_LENGTH, read.end - read.start);
      linedUp.push(read);
      waiting.shift();
    }
    ring.publish();
    if (linedUp.length > 1 && this.expectedWaitS() > THREAD_WORTH_S) startReadingThread();
  }

  /** The plan may itself read to answer, as when it opens a file. */
  private spansAt(step: number): readonly FileSpan[] {
    this.isPlanning = true;
    const spans = this.plan.spansAt(step);
    this.isPlanning = false;
    return spans;
  }

  private expectedWaitS(): number {
    const [{ file, firstStep }] = this.linedUp;
    const readsPerStep = (this.linedUp.length + this.waiting.length) / (this.nextStep - firstStep);
    return file.pace.waitedS + file.pace.waitS * readsPerStep * (this.plan.count - firstStep);
  }

  private join({ file, position, length }: FileSpan): void {
    if (length === 0 || length > RING_BYTES / (OPEN_READS + 3)) return;
    const { gapBytes = USUAL_GAP_BYTES } = this.plan;
    const end = position + length;
    for (const read of this.waiting.slice(-OPEN_READS)) {
      const isNear = read.file === file && position <= read.end + gapBytes && read.start <= end + gapBytes;
      if (!isNear || Math.max(read.end, end) - Math.min(read.start, position) > MAX_JOINED_BYTES) continue;
      read.start = Math.min(read.start, position);
      read.end = Math.max(read.end, end);
      return;
    }
    this.waiting.push({ file, firstStep: this.nextStep, start: position, end, isLoaded: false });
  }
}

/** The plan under which reads are being made, if any. */
export function currentReadAhead(): ReadAhead | undefined {
  return current;
}
