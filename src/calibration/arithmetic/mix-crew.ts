// The helper threads that mix phases, and the ring of tasks that they share with this thread. They last for the process.
import os from "node:os";
import { MAX_TASKS, RingOwner } from "../../fits/ahead/task-ring";
import type { PacedFile } from "../../fits/ahead/read-ahead";
import { COMMON_ADDRESS, type KernelShare } from "../../numeric/kernel";
import { startThread, threadCount } from "../../support/threads";
import { mixer, type MixingJob } from "./mix-task";
import { COMMON_BYTES, kernel } from "./rows";

const MB = 2 ** 20;
/** One helper is started for each time that so much is to be read without a pause, in one command or in many. */
const BYTES_PER_HELPER = 64 * MB;
const PAUSE_S = 1;
/** For about this long after the start V8's compiler needs a core, and only a long scan gains by taking that one. */
const WARM_UP_S = 1;
const LONG_SCAN_BYTES = 256 * MB;
/** More would only wait for this thread to add up what they give. */
const MAX_HELPERS = 7;
/** The longest that VEGAS writes. */
export const LONGEST_ROW_BYTES = 2 * MB;
/** One row, and the kernel's scratch. */
const HELPER_STACK_BYTES = LONGEST_ROW_BYTES + 4096;
const STACKS_BYTES = MAX_HELPERS * HELPER_STACK_BYTES;

export class MixCrew {
  helperCount = 0;
  readonly ring: RingOwner;
  /** The file of each task, by its place in the ring. */
  readonly files = new Array<PacedFile>(MAX_TASKS);
  /** Does a task on this thread. */
  readonly succeedsAt: (task: number) => boolean;
  private readonly share: KernelShare;

  constructor() {
    this.share = kernel().share(COMMON_ADDRESS);
    const shared = this.share.memory.buffer as SharedArrayBuffer;
    this.ring = new RingOwner({ shared, start: COMMON_ADDRESS + STACKS_BYTES, byteCount: COMMON_BYTES - STACKS_BYTES });
    this.succeedsAt = mixer(this.ring, (task, { address, channelCount }, position) =>
      this.files[task % MAX_TASKS].readNow(kernel().heap, position, address, 4 * channelCount),
    );
  }

  /** Under `ulimit -v` the kernel's memory may move, and leave the helpers behind. */
  get isUsable(): boolean {
    return kernel().isSharedBy(this.share);
  }

  growTo(helperCount: number): void {
    for (; this.helperCount < helperCount; this.helperCount++) {
      const share = { ...this.share, stackAddress: COMMON_ADDRESS + this.helperCount * HELPER_STACK_BYTES };
      startThread("mixing", { share, place: this.ring.place } satisfies MixingJob);
    }
  }
}

let crew: MixCrew | undefined;
let threadLimit: number | undefined;
const recentWork = { bytes: 0, lastS: -Infinity };

/** Starts as many helpers as the work deserves. Undefined while there is none. */
export function crewFor(byteCount: number): MixCrew | undefined {
  if (process.uptime() - recentWork.lastS > PAUSE_S) recentWork.bytes = 0;
  recentWork.bytes += byteCount;
  const deserved = Math.min(MAX_HELPERS, Math.floor(recentWork.bytes / BYTES_PER_HELPER));
  if (deserved <= (crew?.helperCount ?? 0)) return crew;
  const busyCores = process.uptime() < WARM_UP_S && byteCount < LONG_SCAN_BYTES ? 2 : 1;
  const allowed = Math.min(deserved, (threadLimit ??= threadCount()) - 1, os.availableParallelism() - busyCores);
  if (allowed > 0) (crew ??= new MixCrew()).growTo(allowed);
  return crew;
}

/** A pause is counted from the last call of this. */
export function noteWorkEnded(): void {
  recentWork.lastS = process.uptime();
}
