// The thread that keeps many reads in flight. It hands them to libuv's pool, whose threads only wait for the storage.
import fs from "node:fs";
import { affordableThreads } from "../../support/address-space";
import { startThread } from "../../support/threads";
import { RingOwner } from "./task-ring";

export const READS_IN_FLIGHT = 32;
export const RING_BYTES = 16 * 2 ** 20;

/** The numbers of a task, which reads a strip. */
export const READ_TASK = { position: 0, length: 1, count: 2, strideBytes: 3 } as const;

let ring: RingOwner | undefined;
let isStarted = false;

export function readingRing(): RingOwner {
  return (ring ??= new RingOwner({ shared: new SharedArrayBuffer(RING_BYTES), start: 0, byteCount: RING_BYTES }));
}

/** libuv sizes its pool, to 4 unless told otherwise, when it is first used. Child processes keep their own default. */
function widenThreadPool(): void {
  if (process.env.UV_THREADPOOL_SIZE !== undefined) return;
  process.env.UV_THREADPOOL_SIZE = String(READS_IN_FLIGHT);
  fs.access(process.execPath, () => undefined);
  delete process.env.UV_THREADPOOL_SIZE;
}

export const hasReadingThread = () => isStarted;

export function startReadingThread(): void {
  isStarted = true;
  if (affordableThreads() === 1) return;
  widenThreadPool();
  startThread("reading", readingRing().place);
}
