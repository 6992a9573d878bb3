// A helper of arithmetic/mix-ahead.ts.
import fs from "node:fs";
import { workerData } from "node:worker_threads";
import { RingHelper } from "../../fits/ahead/task-ring";
import { mixer, type MixingJob } from "../arithmetic/mix-task";
import { joinRows, withRows } from "../arithmetic/rows";

const { share, place } = workerData as MixingJob;
joinRows(share);
const ring = new RingHelper(place);

const succeedsAt = mixer(ring, (task, { address, channelCount }, position) => {
  const length = 4 * channelCount;
  if (fs.readSync(ring.descriptorOf(task), ring.bytes, address, length, position) < length) {
    throw new Error("The file ends within the row.");
  }
});

withRows(() => {
  for (;;) {
    const task = ring.claim(0);
    if (task === undefined) ring.rest();
    else ring.finish(task, succeedsAt(task));
  }
});
