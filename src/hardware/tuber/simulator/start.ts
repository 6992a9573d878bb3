import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { builtFile } from "../../../support/paths";
import { UserError } from "../../../support/user-error";
import type { TuberServerFamily } from "./protocol";

const MAX_BOARDS = 256;

/** The simulated boards that `simulateBoards` starts. */
export interface BoardSimulation {
  /** How many boards there are, from 1, which is the default, to 256. */
  readonly boards?: number;
  /** Which kind of server they imitate; `tuberd` by default. */
  readonly family?: TuberServerFamily;
  /** How long a board takes over each request, in milliseconds; 0 by default. */
  readonly latencyMs?: number;
}

/** Simulated boards that are running. */
export interface SimulatedBoards {
  /** The address of each, as `127.0.0.1:PORT`, to give as the `hostname` of a board. */
  readonly hostnames: readonly string[];
  /** Ends the boards. They also end with this process, and never keep it alive. */
  close(): Promise<void>;
}

/** Starts simulated IceBoards on free loopback ports. */
export async function simulateBoards(simulation: BoardSimulation = {}): Promise<SimulatedBoards> {
  const { boards = 1, family = "tuberd", latencyMs = 0 } = simulation;
  if (!Number.isInteger(boards) || boards < 1 || boards > MAX_BOARDS) {
    throw new UserError(`Cannot simulate ${boards} boards.`, `Ask for 1 to ${MAX_BOARDS}.`);
  }
  if (family !== "old" && family !== "tuberd") {
    throw new UserError(`There is no server family '${String(family)}'.`, "Choose 'old' or 'tuberd'.");
  }
  const worker = new Worker(builtFile("boards.worker.cjs"), { workerData: { boards, family, latencyMs } });
  const [hostnames] = (await once(worker, "message")) as [string[]];
  worker.unref();
  return { hostnames, close: async () => void (await worker.terminate()) };
}
