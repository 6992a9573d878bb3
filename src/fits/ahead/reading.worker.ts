import fs from "node:fs";
import { workerData } from "node:worker_threads";
import { READS_IN_FLIGHT, READ_LENGTH, READ_POSITION } from "./reading-thread";
import { RingHelper, type RingPlace } from "./task-ring";

const ring = new RingHelper(workerData as RingPlace);
let unfinished = 0;

function startRead(task: number): void {
  const length = ring.number(task, READ_LENGTH);
  const position = ring.number(task, READ_POSITION);
  try {
    fs.read(ring.descriptorOf(task), ring.bytes, ring.offsetOf(task), length, position, (error, count) => {
      ring.finish(task, !error && count === length);
      unfinished--;
      startReads();
    });
    unfinished++;
  } catch {
    // The owner meets the same fault when it reads for itself, and explains it.
    ring.finish(task, false);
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
