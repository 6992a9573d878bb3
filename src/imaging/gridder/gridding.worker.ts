import { workerData, type MessagePort } from "node:worker_threads";
import { griddingKernels } from "../../numeric/gridding-kernels";
import { gridBands } from "./band-gridder";
import { FAILED, type GridJob } from "./grid-job";

const { job, failures } = workerData as { job: GridJob; failures: MessagePort };
try {
  gridBands(job, griddingKernels(job.threadBytes));
} catch (error) {
  const { message, remedy } = error as { message: string; remedy?: string };
  failures.postMessage({ message, remedy });
  Atomics.store(job.counters, FAILED, 1);
}
