import { MessageChannel, receiveMessageOnPort, type MessagePort, type Worker } from "node:worker_threads";
import type { GriddingKernels } from "../../numeric/gridding-kernels";
import { withCleanup } from "../../support/cleanup";
import { startThread } from "../../support/threads";
import { UserError } from "../../support/user-error";
import { gridBands } from "./band-gridder";
import { FAILED, LINES_DONE, type GridJob } from "./grid-job";
import type { WholeRowReader } from "./row-loader";

/** A thread that cannot start has taken no band, so the others do its work. */
function startHelper(job: GridJob): { worker: Worker | undefined; failures: MessagePort } {
  const { port1, port2 } = new MessageChannel();
  return { worker: startThread("gridding", { job, failures: port2 }, [port2]), failures: port1 };
}

/** Grids one slab on this thread and `threadCount - 1` others, and returns when all of it is done. */
export function gridSlab(
  job: GridJob,
  threadCount: number,
  kernels: GriddingKernels,
  readWholeRow: WholeRowReader,
  onProgress: (lines: number) => void,
): void {
  const { counters, size } = job;
  const helpers = Array.from({ length: threadCount - 1 }, () => startHelper(job));
  const stop = () =>
    helpers.forEach(({ worker, failures }) => {
      failures.close();
      void worker?.terminate();
    });
  withCleanup(stop, () => {
    kernels.scope(() => gridBands(job, kernels, readWholeRow, () => onProgress(Atomics.load(counters, LINES_DONE))));
    for (let done; (done = Atomics.load(counters, LINES_DONE)) < size[1] && !Atomics.load(counters, FAILED);) {
      onProgress(done);
      Atomics.wait(counters, LINES_DONE, done, 100);
    }
    for (const { failures } of helpers) {
      const failure = receiveMessageOnPort(failures)?.message as { message: string; remedy?: string } | undefined;
      if (failure) throw failure.remedy ? new UserError(failure.message, failure.remedy) : new Error(failure.message);
    }
  });
}
