// The one place that decides how many threads may compute, and that starts them.
import os from "node:os";
import { Worker, type MessagePort } from "node:worker_threads";
import { affordableThreads } from "./address-space";
import { builtFile } from "./paths";
import { UserError } from "./user-error";

/**
 * The default code range is so large that a thread may not start under ulimit -v. With a small heap V8 collects garbage
 * sooner, which saves tens of megabytes.
 */
const THREAD_LIMITS = { codeRangeSizeMb: 32, maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 384 };

function userLimit(): number {
  const text = process.env.GBT_THREADS?.trim();
  if (!text) return Infinity;
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new UserError(`GBT_THREADS is '${text}', which is no number of threads.`, "Set it to 1 or more, or unset it.");
}

/** Slurm does not always bind a job to the cores that it was granted, so the system may show more. */
function slurmLimit(): number {
  const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE, SLURM_JOB_CPUS_PER_NODE } = process.env;
  const counts = [SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE, SLURM_JOB_CPUS_PER_NODE].map((text) => parseInt(text ?? ""));
  return counts.find((count) => count > 0) ?? Infinity;
}

/** How many threads may compute at once, this one included. By default one is wanted for each core. */
export function threadCount(wanted = os.availableParallelism()): number {
  return Math.min(wanted, userLimit(), slurmLimit(), affordableThreads());
}

/**
 * Runs `NAME.worker.ts` on a thread that does not keep the process alive. The caller must be able to do the work
 * alone, because a thread may fail to start, at once or later.
 */
export function startThread(name: string, workerData: unknown, transferList: MessagePort[] = []): Worker | undefined {
  try {
    const worker = new Worker(builtFile(`${name}.worker.cjs`), {
      workerData,
      transferList,
      execArgv: [],
      // The thread prints nothing, and joining its streams to ours takes time.
      stdout: true,
      stderr: true,
      resourceLimits: THREAD_LIMITS,
    });
    worker.on("error", () => undefined).unref();
    return worker;
  } catch {
    return undefined;
  }
}
