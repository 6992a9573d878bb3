import fs from "node:fs";
import { workerData } from "node:worker_threads";
import { READS_IN_FLIGHT, READ_TASK } from "./reading-thread";
import { RingHelper, type RingPlace } from "./task-ring";

const ring = new RingHelper(workerData as RingPlace);
let unfinished = 0;

function startRead(task: number): void {
  const position = ring.number(task, READ_TASK.position);
  const length = ring.number(task, READ_TASK.length);
  const count = ring.number(task, READ_TASK.count);
  const strideBytes = ring.number(task, READ_TASK.strideBytes);
  let underWay = 0;
  let isWhole = true;
  const onRead = (error: Error | null, byteCount: number) => {
    isWhole &&= !error && byteCount === length;
    unfinished--;
    if (--underWay > 0) return;
    ring.finish(task, isWhole);
    startReads();
  };
  try {
    const [descriptor, offset] = [ring.descriptorOf(task), ring.offsetOf(task)];
    for (; underWay < count; underWay++, unfinished++) {
      fs.read(descriptor, ring.bytes, offset + underWay * length, length, position + underWay * strideBytes, onRead);
    }
  } catch {
    // The owner meets the same fault when it reads for itself, and explains it.
    isWhole = false;
    if (underWay === 0) ring.finish(task, false);
  }
}

/** Twice as many reads are queued as can run, so that the pool never waits for this thread. */
function startReads(): void {
  while (unfinished < 2 * READS_IN_FLIGHT) {
    const task = ring.claim(1);
    if (task !== undefined) startRead(task);
    else if (unfinished === 0) ring.rest();
    else return;
  }
}

startReads();
