// Ends gbt when Python has died, even in the middle of a command, when the main thread cannot see its pipe close.
import { workerData } from "node:worker_threads";

const CHECK_INTERVAL_MS = 250;
/** Ctrl-C comes first, so that the command removes its temporary files. */
const CHECKS_BEFORE_KILLING = 20;

let checksAsOrphan = 0;
setInterval(() => {
  if (process.ppid === workerData.parentId) return;
  process.kill(process.pid, ++checksAsOrphan > CHECKS_BEFORE_KILLING ? "SIGKILL" : "SIGINT");
}, CHECK_INTERVAL_MS);
