// Work on pieces of files, which one thread lines up and helper threads do before it gets there. All of it lies in
// shared memory, so the owner never needs its event loop. A task that no helper has begun, or at which a helper
// failed, falls back to the owner. So results and errors are the same with any number of helpers, or none.
import fs from "node:fs";

export const MAX_TASKS = 256;
const MAX_FILES = 64;
const PATH_BYTES = 4096;
const CACHE_LINE_BYTES = 64;
/** A helper that has had nothing to do for this long closes its files. */
const IDLE_MS = 100;

/** The counters, each on a cache line of its own. Tasks are numbered from 0 for as long as the ring lasts. */
const PUBLISHED = 0;
const WANTED = 16;
const NEXT_TO_CLAIM = 32;
const STATES = 48;

const OWNERS = 0;
const OFFERED = 1;
const BUSY = 2;
const DONE = 3;

/** The numbers of a task. The first three are the ring's own, and `TaskRing.number` gives the rest. */
const FILE = 0;
const INODE = 1;
const OFFSET = 2;
const OWN_NUMBERS = 3;
const TASK_NUMBERS = 16;

const NUMBERS_START = 4 * (STATES + MAX_TASKS);
const PATHS_START = NUMBERS_START + 8 * TASK_NUMBERS * MAX_TASKS;
const DATA_START = PATHS_START + MAX_FILES * PATH_BYTES;

/** Where a ring lies. It starts on a cache line. */
export interface RingPlace {
  readonly shared: SharedArrayBuffer;
  readonly start: number;
  readonly byteCount: number;
}

export interface TaskFile {
  readonly path: string;
  readonly stats: { readonly ino: number };
}

export class TaskRing {
  protected readonly words: Int32Array;
  protected readonly reals: Float64Array;
  protected seenPublished = 0;
  /** All of the shared memory. `offsetOf` says where a task's bytes start. */
  readonly bytes: Buffer;

  constructor(readonly place: RingPlace) {
    const { shared, start } = place;
    this.words = new Int32Array(shared, start, STATES + MAX_TASKS);
    this.reals = new Float64Array(shared, start + NUMBERS_START, TASK_NUMBERS * MAX_TASKS);
    this.bytes = Buffer.from(shared);
  }

  /** Reads one of the numbers that describe a task or its result. */
  number(task: number, index: number): number {
    return this.reals[numbersOf(task) + OWN_NUMBERS + index];
  }

  setNumber(task: number, index: number, value: number): void {
    this.reals[numbersOf(task) + OWN_NUMBERS + index] = value;
  }

  offsetOf(task: number): number {
    return this.reals[numbersOf(task) + OFFSET];
  }

  /** Puts the next task that is on offer into a state, if there is one. It passes over `lead` from the one that is wanted. */
  protected claimAs(state: number, lead: number): number | undefined {
    const { words } = this;
    for (;;) {
      const next = Atomics.load(words, NEXT_TO_CLAIM);
      const task = Math.max(next, Atomics.load(words, WANTED) + lead);
      this.seenPublished = Atomics.load(words, PUBLISHED);
      if (task >= this.seenPublished) return undefined;
      if (Atomics.compareExchange(words, NEXT_TO_CLAIM, next, task + 1) !== next) continue;
      if (Atomics.compareExchange(words, stateOf(task), OFFERED, state) === OFFERED) return task;
    }
  }

  protected pathStart(file: number): number {
    return this.place.start + PATHS_START + PATH_BYTES * (file % MAX_FILES);
  }
}

const numbersOf = (task: number) => TASK_NUMBERS * (task % MAX_TASKS);
const stateOf = (task: number) => STATES + (task % MAX_TASKS);

/** Copies bytes to or from a ring. `set` would move shared memory a word or even a byte at a time. */
export function copyBytes(from: Uint8Array, start: number, into: Uint8Array, at: number, count: number): void {
  if (count > 0) Buffer.from(into.buffer, into.byteOffset + at, count).fill(from.subarray(start, start + count));
}

/** The ring as the thread that needs the results sees it. */
export class RingOwner extends TaskRing {
  /** Whose tasks the ring holds. */
  user: object | undefined;
  /** The tasks from `oldest` up to `next` hold their bytes. */
  oldest = 0;
  next = 0;
  private usableBytes = 0;
  /** Where each task starts, and where the last ends, counted as if the ring never wrapped. */
  private readonly starts = new Float64Array(MAX_TASKS);
  private end = 0;
  private readonly fileNumbers = new Map<TaskFile, number>();
  private fileCount = 0;

  /** Withdraws all tasks. It trusts only the shared states, because Ctrl-C may have stopped this thread anywhere. */
  restart(user: object, usableBytes = Infinity): void {
    this.user = undefined;
    for (let task = 0; task < MAX_TASKS; task++) Atomics.compareExchange(this.words, stateOf(task), OFFERED, OWNERS);
    for (let task = 0; task < MAX_TASKS; task++) this.settle(task);
    this.oldest = this.next;
    this.end = 0;
    this.usableBytes = Math.min(usableBytes, this.place.byteCount - DATA_START);
    if (this.fileNumbers.size > MAX_FILES / 2) this.fileNumbers.clear();
    Atomics.store(this.words, WANTED, this.next);
    Atomics.store(this.words, PUBLISHED, this.next);
    this.user = user;
  }

  /** A new task with room for so many bytes, or undefined if the ring is full. Helpers see it after `publish`. */
  add(file: TaskFile, byteCount: number): number | undefined {
    const { usableBytes, next: task } = this;
    const bytesBeforeWrap = usableBytes - (this.end % usableBytes);
    const start = byteCount > bytesBeforeWrap ? this.end + bytesBeforeWrap : this.end;
    const oldestStart = task === this.oldest ? start : this.starts[this.oldest % MAX_TASKS];
    if (task - this.oldest === MAX_TASKS || start + byteCount - oldestStart > usableBytes) return undefined;
    const fileNumber = this.fileNumbers.get(file) ?? this.addFile(file);
    if (fileNumber === undefined) return undefined;
    Atomics.store(this.words, stateOf(task), OWNERS);
    this.starts[task % MAX_TASKS] = start;
    this.end = start + Math.ceil(byteCount / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    this.reals[numbersOf(task) + FILE] = fileNumber;
    this.reals[numbersOf(task) + INODE] = file.stats.ino;
    this.reals[numbersOf(task) + OFFSET] = this.place.start + DATA_START + (start % usableBytes);
    return this.next++;
  }

  publish(): void {
    const first = Atomics.load(this.words, PUBLISHED);
    if (first === this.next) return;
    for (let task = first; task < this.next; task++) Atomics.store(this.words, stateOf(task), OFFERED);
    Atomics.store(this.words, PUBLISHED, this.next);
    Atomics.notify(this.words, PUBLISHED);
  }

  /** Whether a helper has done the task, after waiting for one that is at it. If not, none will touch it any more. */
  collect(task: number): boolean {
    Atomics.store(this.words, WANTED, task);
    return this.settle(task);
  }

  /**
   * Whether the task is done. Rather than wait for a helper, this thread does later tasks, and the task itself if no helper
   * has begun it. Those are never marked as busy, because Ctrl-C may leave them unfinished.
   */
  collectWorking(task: number, succeedsAt: (task: number) => boolean): boolean {
    const { words } = this;
    Atomics.store(words, WANTED, task);
    for (;;) {
      const state = Atomics.compareExchange(words, stateOf(task), OFFERED, OWNERS);
      if (state === OFFERED) return succeedsAt(task);
      const later = state === BUSY ? this.claimAs(OWNERS, 0) : undefined;
      if (later === undefined) return this.settle(task);
      if (succeedsAt(later)) Atomics.store(words, stateOf(later), DONE);
    }
  }

  /** Frees the bytes of all earlier tasks. */
  releaseBefore(task: number): void {
    for (; this.oldest < task; this.oldest++) this.settle(this.oldest);
  }

  private settle(task: number): boolean {
    let state = Atomics.compareExchange(this.words, stateOf(task), OFFERED, OWNERS);
    for (; state === BUSY; state = Atomics.load(this.words, stateOf(task))) {
      Atomics.wait(this.words, stateOf(task), BUSY);
    }
    return state === DONE;
  }

  private addFile(file: TaskFile): number | undefined {
    if (this.fileNumbers.size === MAX_FILES) return undefined;
    const number = this.fileCount++;
    this.bytes.write(`${file.path}\0`, this.pathStart(number), PATH_BYTES);
    this.fileNumbers.set(file, number);
    return number;
  }
}

/** The ring as a helper thread sees it. */
export class RingHelper extends TaskRing {
  private readonly descriptors = new Map<number, number>();

  /** Takes the next task, if there is one. The `lead` tasks from the one that the owner has reached are left to it. */
  claim(lead: number): number | undefined {
    return this.claimAs(BUSY, lead);
  }

  finish(task: number, hasSucceeded: boolean): void {
    Atomics.store(this.words, stateOf(task), hasSucceeded ? DONE : OWNERS);
    Atomics.notify(this.words, stateOf(task));
  }

  /** Sleeps until more is published than `claim` last saw. Call it only while no read is under way. */
  rest(): void {
    const timeoutMs = this.descriptors.size > 0 ? IDLE_MS : Infinity;
    const isIdle = Atomics.wait(this.words, PUBLISHED, this.seenPublished, timeoutMs) === "timed-out";
    if (!isIdle && this.descriptors.size < MAX_FILES) return;
    for (const descriptor of this.descriptors.values()) fs.closeSync(descriptor);
    this.descriptors.clear();
  }

  /** A helper opens files for itself, because the owner may close its descriptors at any time. */
  descriptorOf(task: number): number {
    const file = this.reals[numbersOf(task) + FILE];
    const known = this.descriptors.get(file);
    if (known !== undefined) return known;
    const start = this.pathStart(file);
    const path = this.bytes.toString("utf8", start, this.bytes.indexOf(0, start));
    const descriptor = fs.openSync(path, "r");
    if (fs.fstatSync(descriptor).ino !== this.reals[numbersOf(task) + INODE]) {
      fs.closeSync(descriptor);
      throw new Error(`${path} was replaced.`);
    }
    this.descriptors.set(file, descriptor);
    return descriptor;
  }
}
